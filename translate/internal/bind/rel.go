package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A rel is a query as far as it is bound. Its SELECT has no columns yet: the
// next operator, or the projector, declares those that it needs.
type rel struct {
	sel      *sqlir.Select
	row      value
	order    order
	identity []*sqlir.Expr // what tells its rows apart, if that is known
	elements tree.Expr     // while it is only a list of values, the Go slice
	problem  finding.List  // with using the list as rows
	target   *target       // while its rows are still those of one table
}

// A target is a table that rows can be written to.
type target struct {
	table   *tree.Table
	columns []mapping.Column
}

// wrap returns r inside a new SELECT.
func (b *binder) wrap(r *rel) *rel {
	source := b.source(&sqlir.Source{Select: r.sel})
	out := b.through(r, source)
	out.sel = &sqlir.Select{From: []*sqlir.Source{source}}
	return out
}

// through returns r as it is seen from outside source, which holds its SELECT.
// This is the column projector: the largest expressions become columns.
func (b *binder) through(r *rel, source *sqlir.Source) *rel {
	b.findings = append(b.findings, r.problem...)
	m := remap{leaf: func(name string, e *sqlir.Expr) *sqlir.Expr { return expose(source, name, e) }}
	out := &rel{row: m.root(r.row), target: r.target}
	out.order = r.order.mapped(func(k sqlir.Key) *sqlir.Expr {
		if k.IsStatic() {
			return expose(source, "sort_key", k.Expr)
		}
		// Its parameters may exist only under its guard, so it moves out whole.
		return sqlir.Substitute(sqlir.CloneExpr(k.Expr), func(ref *sqlir.Expr) *sqlir.Expr { return expose(source, "", ref) })
	})
	for _, e := range r.identity {
		out.identity = append(out.identity, expose(source, "id", e))
	}
	return out
}

// expose makes e available outside source. What does not depend on its rows is left alone.
func expose(source *sqlir.Source, name string, e *sqlir.Expr) *sqlir.Expr {
	switch {
	case !dependsOn(e, source.Select):
		return e
	case e.Op == sqlir.OpNot && e.Args[0].Op == sqlir.OpIsNull && e.Args[0].Args[0].Op == sqlir.OpRef && !source.Left:
		return sqlir.NotNull(source.Declare(name, e.Args[0].Args[0]))
	}
	return source.Declare(name, e)
}

func dependsOn(e *sqlir.Expr, s *sqlir.Select) bool {
	if e.Op == sqlir.OpRef {
		return s.Owns(e.Source)
	}
	return e.Has(sqlir.HasAggregate|sqlir.HasWindow) ||
		slices.ContainsFunc(sqlir.FreeRefs(e), func(ref *sqlir.Expr) bool { return s.Owns(ref.Source) })
}
