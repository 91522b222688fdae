package pull

import (
	"cmp"
	"context"
	"fmt"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// probe finds how SQLite holds the values of the columns of db.
func (p *Puller) probe(ctx context.Context, dir string, schema *plan.Schema, db *dbschema.Database) ([]*engine.Probe, error) {
	probes := engine.Probes(db, schema.Tables)
	var files []engine.DatabaseFile
	if p.dsn != nil {
		files = p.dsn.Files(dir)
	}
	if err := engine.Sample(ctx, files, probes, p.limit); err != nil {
		return nil, fmt.Errorf("cannot read the rows: %w", err)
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
