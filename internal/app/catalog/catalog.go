package catalog

import (
	"cmp"
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// DSNVariable is the environment variable that names a live database.
const DSNVariable = "LINQVET_DSN"

// DefaultTimeout is the time limit of a [Config] that sets none.
const DefaultTimeout = 10 * time.Second

// Config holds the settings of a [Checker].
type Config struct {
	DSN      string                       // a live database; empty for $LINQVET_DSN
	Scans    bool                         // report filters and joins that scan a whole table
	Timeout  time.Duration                // for loading DDL, and for each request to a database
	ReadFile func(string) ([]byte, error) // nil for os.ReadFile
}

// A Checker checks packages. It is safe for concurrent use.
type Checker struct {
	config Config
	loaded loadCache
	server server
}

// New returns a Checker. It opens nothing until a package needs it.
func New(config Config) *Checker {
	config.DSN = cmp.Or(config.DSN, os.Getenv(DSNVariable))
	config.Timeout = cmp.Or(config.Timeout, DefaultTimeout)
	return &Checker{config: config, server: server{slots: make(chan struct{}, maxConnections)}}
}

// Close frees the loaded schemas.
func (c *Checker) Close() error { return c.loaded.close() }

// Check returns the findings of a package, and the codes whose checks ran in
// full. If ctx ends first it returns neither.
func (c *Checker) Check(ctx context.Context, in plan.Input, p *plan.Package) (found finding.List, checked []finding.Code) {
	targets := c.targets(ctx, in, p, queries(p))
	if len(targets) == 0 {
		return nil, nil
	}
	run := &check{Checker: c, ctx: ctx, in: in, fixes: newFixer(in), finder: catalogfile.NewFinder(in), advised: map[string]bool{}}
	defer run.release()
	checked = []finding.Code{finding.DDL, finding.Schema, finding.NullColumn}
	if c.config.Scans {
		checked = append(checked, finding.TableScan)
	}
	for _, t := range targets {
		run.findCatalogs(t, p)
		unchecked := run.checkTarget(t)
		checked = slices.DeleteFunc(checked, func(code finding.Code) bool { return slices.Contains(unchecked, code) })
	}
	if ctx.Err() != nil {
		return nil, nil
	}
	return run.findings(), checked
}

// Explain returns the engine's plan for s, or "" if there is no DDL or DSN for
// its dialect. Of a dynamic query it explains the longest form.
func (c *Checker) Explain(ctx context.Context, in plan.Input, p *plan.Package, q *plan.Query, s *plan.Statement) (string, error) {
	text, err := c.explain(ctx, in, p, q, s)
	if errors.Is(err, errNoSource) || errors.Is(err, errNoSchema) {
		return "", nil
	}
	return text, err
}

// PlanOrReason is Explain for a user who asked for a plan, and so is told why there is none.
func (c *Checker) PlanOrReason(
	ctx context.Context, in plan.Input, p *plan.Package, q *plan.Query, s *plan.Statement,
) (text, reason string) {
	text, err := c.explain(ctx, in, p, q, s)
	if err != nil {
		return "", err.Error()
	}
	return text, ""
}

var (
	errNoSchema = errors.New("the query's tables are not all in sight")
	errNoSource = errors.New("set " + DSNVariable + " to a database of this dialect or, for sqlite, add //linq:ddl to the schema struct")
)

func (c *Checker) explain(ctx context.Context, in plan.Input, p *plan.Package, q *plan.Query, s *plan.Statement) (string, error) {
	run := &check{Checker: c, ctx: ctx, in: in}
	defer run.release()
	for _, t := range c.targets(ctx, in, p, []*plan.Query{q}) {
		if len(t.queries) == 0 {
			continue
		}
		source, err := run.planSource(t, s.Dialect)
		if source == nil {
			return "", cmp.Or(err, errNoSource)
		}
		longest := slices.MaxFunc(forms(s), func(a, b engine.Statement) int { return len(a.SQL) - len(b.SQL) })
		text, err := source.Explain(ctx, longest)
		if err != nil {
			return "", errors.New(source.name + ": " + err.Error())
		}
		return text, nil
	}
	return "", errNoSchema
}

// NeedsCgo reports whether f says that this build has no SQLite.
func NeedsCgo(f finding.Finding) bool { return f.Message == engine.ErrNoCgo.Error() }

func queries(p *plan.Package) []*plan.Query {
	var all []*plan.Query
	for _, f := range p.Functions {
		all = append(all, slices.DeleteFunc(slices.Clone(f.Queries), func(q *plan.Query) bool { return q.Probe })...)
	}
	return all
}
