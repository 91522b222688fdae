package translate

import (
	"errors"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/bind"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/dump"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/model"
	"github.com/linqvet/linqvet/translate/internal/simplify"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// query translates one run, for each of its dialects.
func (c *compiler) query(run *tree.Run, method *plan.Method, parsed *tree.Lambda) *plan.Query {
	at := run.Origin
	for at.Via != nil {
		at = at.Via.Call
	}
	q := &plan.Query{Pos: at.Pos, End: at.End, Run: run, Probe: run.Probe}
	tree.Inspect(run.Query, func(e tree.Expr) bool {
		if table, ok := e.(*tree.Table); ok && q.Schema == nil {
			q.Schema = table.Schema
		}
		return q.Schema == nil
	})
	if method != nil {
		q.Schema = method.Schema.Schema
	}
	contain(at, &q.Findings, func() {
		modelled := model.Build(run.Query, c.operators)
		for _, name := range c.dialectsOf(q.Schema) {
			s := c.statement(q, modelled, dialect.Lookup(name))
			if s == nil || run.Refused {
				continue
			}
			if q.Statements = append(q.Statements, s); c.opts.Stages {
				s.Stages["tree"], s.Stages["evaluated"], s.Stages["model"] = dump.Tree(parsed), dump.Tree(run.Query), model.Print(modelled)
			}
		}
	})
	for i, f := range q.Findings {
		if !f.Pos.IsValid() {
			q.Findings[i].Pos, q.Findings[i].End = at.Pos, at.End
		}
	}
	return q
}

func (c *compiler) statement(q *plan.Query, modelled tree.Expr, d *dialect.Dialect) *plan.Statement {
	bound := bind.Query(modelled, bind.Options{Dialect: d, PkgPath: c.Pkg.Path(), Runs: runs(q.Run), Terms: c.opts.Terms})
	for _, f := range bound.Findings {
		q.Findings.Add(f)
	}
	if bound.Findings.Blocks() || bound.Statement == nil {
		return nil
	}
	s, err := c.format(bound, d)
	if errors.Is(err, format.ErrNeedsKey) {
		q.Findings.Addf(modelled.Info().Origin, finding.Write,
			"on %s this %s has to find its rows before it changes them, and table %s has no key to name them by; tag its key fields with `db:\",key\"`",
			d.Name, bound.Statement.Op, bound.Statement.Table)
		return nil
	}
	return s
}

func (c *compiler) format(bound *bind.Result, d *dialect.Dialect) (s *plan.Statement, err error) {
	stmt := *bound.Statement
	s = &plan.Statement{Dialect: d.Name, Op: stmt.Op, Projector: bound.Projector, Write: bound.Write, InGo: slices.Compact(bound.InGo)}
	if stmt.Select != nil {
		stmt.Select = simplify.Statement(&stmt, d)
	}
	var text format.Result
	switch {
	case stmt.Select == nil:
		text, s.Columns = format.Insert(&stmt, d, s.Write), len(stmt.Returns)
	case stmt.Op.Writes():
		if text, err = format.Change(&stmt, d, s.Write); err != nil {
			return nil, err
		}
	default:
		text, s.Columns = format.Select(stmt.Select, d), len(stmt.Select.Columns)
	}
	s.SQL, s.Notes, s.Filters, s.Terms = text.Text, text.Notes.Texts(), text.Filters, text.Terms
	if c.opts.Stages {
		s.Stages = map[string]string{"sql": s.SQL.Preview().SQL, "bound": s.SQL.Preview().SQL}
		if naive := bound.Statement.Select; naive != nil {
			s.Stages["bound"] = naiveSQL(naive, d)
		}
	}
	if bound.Fallback != nil {
		s.Write.Fallback, err = c.format(bound.Fallback, d)
	}
	return s, err
}

// naiveSQL formats a statement as the binder left it, which may be far larger than what it simplifies to.
func naiveSQL(s *sqlir.Select, d *dialect.Dialect) (sql string) {
	defer func() {
		if r := recover(); r == (sqlir.TooLarge{}) {
			sql = "-- too large to show"
		} else if r != nil {
			panic(r)
		}
	}()
	return format.Select(s, d).Text.Preview().SQL
}
