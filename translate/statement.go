package translate

import (
	"errors"
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/change"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/dump"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/indexuse"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/simplify"
	"github.com/linqvet/linqvet/translate/internal/sqlcheck"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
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
			s := c.statement(q, modelled, dialect.Lookup(name))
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
		q.Findings.Add(f)
	}
	if bound == nil || findings.Blocks() {
		return nil
	}
	s, err := backEnd{dialect: d, opts: c.opts}.finish(bound)
	if errors.Is(err, change.ErrNeedsKey) {
		q.Findings.Addf(modelled.Info().Origin, finding.Write,
			"on %s this %s has to find its rows before it changes them, and table %s has no key to name them by; tag its key fields with `db:\",key\"`",
			d.Name, bound.Op, bound.Change.Table.Name)
	}
	return s
}

func (c *compiler) bindOptions(q *plan.Query, d *dialect.Dialect) bind.Options {
	catalog := func(schema *tree.Schema) *dbschema.Database { return c.Catalog(schema, d.Name) }
	return bind.Options{Dialect: d, PkgPath: c.Pkg.Path(), Runs: runs(q.Run), Terms: c.opts.Terms, Catalog: catalog}
}

// A backEnd runs the stages after binding.
type backEnd struct {
	dialect *dialect.Dialect
	opts    plan.Options
}

// finish simplifies, plans and prints a bound statement.
func (b backEnd) finish(bound *bind.Statement) (*plan.Statement, error) {
	s := &plan.Statement{
		Dialect:   b.dialect.Name,
		Op:        bound.Op,
		Projector: bound.Projector,
		Write:     bound.Write,
		InGo:      slices.Compact(bound.InGo),
	}
	for _, column := range bound.Real {
		s.Real = append(s.Real, column.Facts)
	}
	stmt, err := b.plan(bound, s)
	if err != nil {
		return nil, err
	}
	printed := format.Statement(stmt, b.dialect)
	s.SQL = printed.Text
	s.Notes = printed.Notes.Texts()
	s.Terms = printed.Terms
	s.Filters = indexuse.Filters(stmt, printed.Cases)
	if b.opts.Stages {
		sql := s.SQL.Preview().SQL
		s.Stages = map[string]string{"bound": sql, "sql": sql}
		if bound.Rows != nil {
			s.Stages["bound"] = b.naiveSQL(bound.Rows)
		}
	}
	if bound.Fallback != nil {
		s.Write.Fallback, err = b.finish(bound.Fallback)
	}
	return s, err
}

// plan returns the statement to send. It fills in what s says of its result, and of what runs beside it.
func (b backEnd) plan(bound *bind.Statement, s *plan.Statement) (sqlir.Statement, error) {
	if insert := bound.Insert; insert != nil {
		s.Columns = len(insert.Returns)
		s.Write.Head = format.InsertHead(insert, b.dialect)
		for _, assignment := range insert.Values {
			s.Write.Args = append(s.Write.Args, format.Arg(assignment.Value.(*sqlir.Param)))
		}
		return insert, nil
	}
	query := b.simplified(bound)
	if bound.Change == nil {
		s.Columns = query.Width()
		return b.read(query), nil
	}
	rows := change.Checked(query.(*sqlir.Select), b.dialect)
	if count := change.Count(bound.Change, rows, b.dialect); count != nil {
		s.Write.Count = format.Statement(count, b.dialect).Text
	}
	return change.Plan(bound.Change, rows, b.dialect)
}

func (b backEnd) read(q sqlir.Query) *sqlir.Read {
	return &sqlir.Read{Settings: b.dialect.Settings(q), Query: q}
}

func (b backEnd) simplified(bound *bind.Statement) sqlir.Query {
	opts := simplify.Options{Dialect: b.dialect, ForWrite: bound.Change != nil}
	if !b.opts.Check {
		return simplify.Query(bound.Rows, opts)
	}
	b.mustHold("binding", sqlcheck.Bound(bound.Rows))
	opts.Observe = b.checkStep
	query := simplify.Query(bound.Rows, opts)
	b.mustHold("all rewrites", sqlcheck.Finished(query, b.dialect.Queries))
	return query
}

func (b backEnd) checkStep(step simplify.Step) {
	b.mustHold(step.Rewrite, sqlcheck.Rewrite(step.Before, step.After))
	if step.OfFilter { // other rewrites drop unused columns, and rightly their notes
		b.mustHold(step.Rewrite, sqlcheck.KeepsNotes(step.Before, step.After))
	}
}

// mustHold turns a fault that the checker found after a stage into an internal finding.
func (b backEnd) mustHold(stage string, fault error) {
	if fault != nil {
		panic(fmt.Sprintf("after %s, for %s, %v", stage, b.dialect.Name, fault))
	}
}

// naiveSQL prints a query as the binder left it, which may be far larger than what it simplifies to.
func (b backEnd) naiveSQL(q sqlir.Query) (sql string) {
	defer func() {
		if r := recover(); r == (sqlir.TooLarge{}) {
			sql = "-- too large to show"
		} else if r != nil {
			panic(r)
		}
	}()
	return format.Statement(b.read(q), b.dialect).Text.Preview().SQL
}
