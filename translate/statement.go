package translate

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/change"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/dump"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/simplify"
	"github.com/linqvet/linqvet/translate/tree"
)

// query translates one run, for each of its dialects.
func (c *compiler) query(run *tree.Run, method *plan.Method, parsed *tree.Lambda) *plan.Query {
	at := run.Origin
	for at.Via != nil {
		at = at.Via.Call
	}
	q := &plan.Query{Pos: at.Pos, End: at.End, Run: run, Probe: run.Probe, Schema: schemaOf(run, method)}
	contain(at, &q.Findings, func() {
		modelled := model.Build(run.Query, c.operators)
		q.Misjudged = func(db *dbschema.Database) string { return c.misjudged(q, modelled, db) }
		for _, name := range c.dialectsOf(q.Schema) {
			s := c.statement(q, modelled, c.dialectFor(q.Schema, name))
			if s == nil || run.Refused {
				continue
			}
			q.Statements = append(q.Statements, s)
			if c.opts.Stages {
				s.Stages["tree"] = dump.Tree(parsed)
				s.Stages["evaluated"] = dump.Tree(run.Query)
				s.Stages["model"] = model.Print(modelled)
			}
		}
	})
	for i := range q.Findings {
		if f := &q.Findings[i]; !f.Pos.IsValid() {
			f.Pos = at.Pos
			f.End = at.End
		}
	}
	return q
}

// dialectFor returns the named dialect, adapted to the catalog of schema, which may be nil.
func (c *compiler) dialectFor(schema *tree.Schema, name string) *dialect.Dialect {
	if schema == nil {
		return dialect.Lookup(name)
	}
	return dialect.Lookup(name).For(c.Catalog(schema, name))
}

// schemaOf returns the schema of a query function, or else that of the first table in a run. It is nil if none is in sight.
func schemaOf(run *tree.Run, method *plan.Method) *tree.Schema {
	if method != nil {
		return method.Schema.Schema
	}
	var schema *tree.Schema
	tree.Inspect(run.Query, func(e tree.Expr) bool {
		if table, ok := e.(*tree.Table); ok && schema == nil {
			schema = table.Schema
		}
		return schema == nil
	})
	return schema
}

// statement translates the model of q for one dialect. It returns nil if findings, which it adds to q, prevent that.
func (c *compiler) statement(q *plan.Query, modelled tree.Expr, d *dialect.Dialect) *plan.Statement {
	bound, findings := bind.Query(modelled, c.bindOptions(q, d))
	for _, f := range findings {
		addForDialect(&q.Findings, f, d)
	}
	if bound == nil || findings.Blocks() {
		return nil
	}
	s, err := backEnd{dialect: d, opts: c.opts}.finish(bound)
	at := modelled.Info().Origin
	switch {
	case errors.Is(err, change.ErrNeedsKey):
		addForDialect(&q.Findings, finding.At(at, finding.Write,
			"on %s this %s has to find its rows before it changes them, and table %s has no key to name them by; tag its key fields with `db:\",key\"`",
			d.Name, bound.Op, bound.Change.Table.Name), d)
	case errors.Is(err, change.ErrReadsOwnTable):
		q.Findings.Addf(at, finding.Write, "this Merge reads table %s as it changes it; compute that value before the Merge", bound.Change.Table.Name)
	case errors.Is(err, simplify.ErrStepNeedsLateral):
		addForDialect(&q.Findings, finding.At(bound.Recursion, finding.Dialect,
			"on %s the step of Recurse cannot group, page, number or combine rows that it relates to its argument other than by ==; "+
				"compare with == there, or do that to the result of Recurse", d.Name), d)
	case errors.Is(err, simplify.ErrSelectUsesRow):
		addForDialect(&q.Findings, finding.At(at, finding.Dialect,
			"on %s a //linq:sql function that returns a query cannot take an argument from a row here; "+
				"have its SELECT give that column, and use Where or Join on its rows", d.Name), d)
	case err != nil:
		addForDialect(&q.Findings, finding.At(at, finding.Dialect, "on %s this %s %v", d.Name, bound.Op, err), d)
	}
	return s
}

// addForDialect adds f, which was found for d. If another dialect has the same fault, the finding for that names d too.
func addForDialect(findings *finding.List, f finding.Finding, d *dialect.Dialect) {
	for _, other := range dialect.Names() {
		forOther := strings.ReplaceAll(f.Reason, d.Name, other)
		isSame := func(g finding.Finding) bool {
			return g.Pos == f.Pos && g.Cause.Pos == f.Cause.Pos && g.Reason == forOther
		}
		if i := slices.IndexFunc(*findings, isSame); i >= 0 && forOther != f.Reason {
			(*findings)[i].Message += " (also on " + d.Name + ")"
			return
		}
	}
	findings.Add(f)
}

func (c *compiler) bindOptions(q *plan.Query, d *dialect.Dialect) bind.Options {
	catalog := func(schema *tree.Schema) *dbschema.Database { return c.Catalog(schema, d.Name) }
	return bind.Options{Dialect: d, PkgPath: c.Pkg.Path(), Runs: runs(q.Run), Terms: c.opts.Terms, Catalog: catalog}
}
