package pull

import (
	"cmp"
	"context"
	"fmt"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A question is what a probe asks.
type question struct {
	dir     string // decides which file a relative path means
	table   dbschema.Name
	column  string
	meaning engine.Meaning
}

func questionOf(dir string, p *engine.Probe) question {
	return question{dir, p.Table.FullName(), p.Column.Name, p.Meaning}
}

// probe finds how SQLite holds the values of the columns of db. It reads no rows for a question that it has had before.
func (p *Puller) probe(ctx context.Context, dir string, declared []plan.Table, db *dbschema.Database) ([]*engine.Probe, error) {
	probes := engine.Probes(db, declared)
	var open []*engine.Probe
	for _, probe := range probes {
		if answer := p.sampled[questionOf(dir, probe)]; answer != nil {
			probe.Answer = answer.Answer
		} else {
			open = append(open, probe)
		}
	}
	var files []engine.DatabaseFile
	if p.dsn != nil {
		files = p.dsn.Files(dir)
	}
	if err := engine.Sample(ctx, files, open, p.limit); err != nil {
		return nil, fmt.Errorf("cannot read the rows: %w", err)
	}
	for _, probe := range open {
		if p.dsn != nil { // each schema struct may have DDL of its own
			p.sampled[questionOf(dir, probe)] = probe
		}
	}
	return probes, nil
}

// recordForms records in the column of a probe what it has found, or else what an earlier pull
// had sampled. It does the same in tolerated, unless the sample has only lost forms since.
func recordForms(probe *engine.Probe, old, tolerated *dbschema.Database) {
	column := probe.Column
	column.Charset = cmp.Or(probe.Charset, column.Charset)
	column.Holds, column.Sampled = probe.Holds()
	earlier := probe.In(old)
	if earlier != nil && earlier.Sampled && probe.Seen == nil {
		column.Holds = earlier.Holds
		column.Sampled = true
	}
	compared := probe.In(tolerated)
	*compared = *column
	if earlier != nil && probe.Seen != nil && probe.AgreesWith(earlier.Holds) {
		compared.Holds = earlier.Holds
		compared.Sampled = earlier.Sampled
	}
}
