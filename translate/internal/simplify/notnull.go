package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// trustNotNull removes the care for NULL where the catalog says that a column has none, though its field is a pointer.
//
//	x IS NULL OR x > 5      =>  x > 5
//	COALESCE(x, 0)          =>  x
//	ORDER BY x NULLS FIRST  =>  ORDER BY x
//
// Under a left join any column may be NULL. A key of GROUP BY stays, since it must not become a constant.
func trustNotNull(s *sqlir.Select, _ site) *sqlir.Select {
	if !slices.ContainsFunc(s.From, hasNeedlessPointer) {
		return s
	}
	t := nullTruster{s}
	next := *s
	if s.Grouped {
		next.Where = sqlir.MapList(s.Where, t.expr)
		return s.Updated(next)
	}
	next = *s.MapExprs(t.expr)
	for i, key := range next.Order {
		if key.Nullable && t.isNeverNull(key.Expr) {
			next.Order = slices.Clone(next.Order)
			next.Order[i].Nullable = false
		}
	}
	return s.Updated(next)
}

func hasNeedlessPointer(source sqlir.Source) bool {
	return slices.ContainsFunc(source.ListedColumns(), func(c *sqlir.Column) bool { return c.NotNull && c.Traits&sqlir.Nullable != 0 })
}

type nullTruster struct{ query *sqlir.Select }

func (t nullTruster) isNeverNull(e sqlir.Expr) bool {
	ref, ok := e.(*sqlir.Ref)
	return ok && ref.Column.NotNull && t.query.Owns(ref) && t.query.From[t.query.SourceIndex(ref.Alias)].Join != sqlir.LeftJoin
}

func (t nullTruster) expr(old sqlir.Expr) sqlir.Expr {
	e := sqlir.MapOperands(old, t.expr)
	switch e := e.(type) {
	case *sqlir.IsNullExpr:
		if t.isNeverNull(e.X) {
			return sqlir.False
		}
	case *sqlir.CoalesceExpr:
		if t.isNeverNull(e.X) {
			return sqlir.Replacing(e, e.X)
		}
	case *sqlir.SameExpr:
		if t.isNeverNull(e.X) && t.isNeverNull(e.Y) {
			return sqlir.Replacing(e, sqlir.Compare(e.X, sqlir.Equals, e.Y))
		}
	}
	if e == old {
		return e
	}
	return refolded(e)
}

// refolded returns e without the constants that have replaced some of its operands.
func refolded(e sqlir.Expr) sqlir.Expr {
	switch e := e.(type) {
	case *sqlir.NotExpr:
		return sqlir.Not(e.X)
	case *sqlir.AndExpr:
		return sqlir.And(e.Args...)
	case *sqlir.OrExpr:
		return sqlir.Or(e.Args...)
	case *sqlir.CaseExpr:
		result := e.Else
		if result == nil {
			result = sqlir.Null(e.Type())
		}
		for _, arm := range slices.Backward(e.Arms) {
			result = sqlir.Case(arm.Test, arm.Value, result)
		}
		return sqlir.WithType(result, e.Type())
	}
	return e
}
