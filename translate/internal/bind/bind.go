// Package bind turns the model of a query into SQL and a Go projector.
//
// It binds naively: each operator wraps a new SELECT around the last, and the
// simplifier merges them. A lambda's parameter stands for a value, a tree whose
// leaves are SQL expressions, so member access through nested struct literals
// simply finds the leaf. What cannot be SQL stays in that tree as Go, and
// becomes a finding only when an operator needs it in SQL.
package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxSteps is the most nodes that one query may make the binder visit.
const maxSteps = 500_000

// Options say what a query is bound for.
type Options struct {
	Dialect *dialect.Dialect
	PkgPath string
	Runs    bool // the query runs as it is, and is not only a part to be checked
	Terms   bool
}

// A Result is a bound query.
type Result struct {
	Statement *sqlir.Statement
	Projector tree.Expr
	InGo      []string
	Write     *plan.Write
	Fallback  *Result // of an Upsert
	Findings  finding.List
}

type binder struct {
	Options
	d        *dialect.Dialect
	findings finding.List
	sources  int
	steps    int
}

// Query binds q, the model of a whole query.
func Query(q tree.Expr, opts Options) *Result {
	b := &binder{Options: opts, d: opts.Dialect}
	out := b.statement(q)
	out.Findings = b.findings
	return out
}

func (b *binder) statement(e tree.Expr) *Result {
	q, ok := e.(*tree.Query)
	if !ok || len(q.Clauses) == 0 || !last(q).Op.Ends() {
		if !e.Info().Type.IsQuery() {
			b.sql(b.expr(e, nil), e)
			b.reportf(e, finding.Unsupported, "this call ends a query, but no operator gives it a meaning")
			return new(Result)
		}
		return b.rows(tree.ToSlice, b.query(e, nil), e)
	}
	switch c := last(q); {
	case c.Op.Writes():
		return b.write(q)
	case c.Op == tree.ToSlice:
		return b.rows(c.Op, b.query(front(q), nil), q)
	case c.Op == tree.Together:
		return b.rows(c.Op, b.together(b.query(front(q), nil), c), q)
	case c.Op == tree.First || c.Op == tree.Last:
		return b.rows(tree.First, b.first(b.query(front(q), nil), c), q)
	}
	return b.rows(last(q).Op, &rel{sel: new(sqlir.Select), row: b.expr(q, nil)}, q)
}

// rows finishes r as a statement that gives its rows.
func (b *binder) rows(op tree.Op, r *rel, at tree.Expr) *Result {
	if r.order.matters && !r.sel.IsLimited() {
		r.sel.Order = b.keys(r)
	}
	out := &Result{Statement: &sqlir.Statement{Op: op, Select: r.sel}}
	out.Projector = b.project(r.row, at, r.sel.Declare, &out.InGo)
	return out
}

func last(q *tree.Query) *tree.Clause { return &q.Clauses[len(q.Clauses)-1] }

// front returns q without its last clause.
func front(q *tree.Query) tree.Expr { return prefix(q, len(q.Clauses)-1) }

// prefix returns q with only its first n clauses.
func prefix(q *tree.Query, n int) tree.Expr {
	if n == 0 {
		return q.Source
	}
	return &tree.Query{Meta: q.Clauses[n-1].Meta, Source: q.Source, Clauses: q.Clauses[:n:n]}
}

// A place is a node or clause that a finding can be about.
type place interface{ Info() *tree.Meta }

func (b *binder) reportf(at place, code finding.Code, format string, args ...any) {
	b.findings.Addf(at.Info().Origin, code, format, args...)
}

// attempt runs f and returns the findings that it gave, without reporting them.
func (b *binder) attempt(f func()) finding.List {
	outer := b.findings
	b.findings = nil
	f()
	found := b.findings
	b.findings = outer
	return found
}

func (b *binder) step() {
	if b.steps++; b.steps > maxSteps {
		panic(sqlir.TooLarge{})
	}
}

func (b *binder) source(s *sqlir.Source) *sqlir.Source {
	b.sources++
	s.ID = b.sources
	return s
}
