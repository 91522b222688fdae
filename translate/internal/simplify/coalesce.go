package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropCoalesce removes the COALESCE of a column that a neighbouring test shows not to be NULL.
//
//	x IS NOT NULL AND COALESCE(x, 0) = 5  =>  x IS NOT NULL AND x = 5
//	x IS NULL OR COALESCE(x, 0) = 5       =>  x IS NULL OR x = 5
//
// It leaves one inside an aggregate or a window function, which also sees other rows.
func dropCoalesce(s *sqlir.Select, _ site) *sqlir.Select { return s.MapExprs(dropCoalesceIn) }

func dropCoalesceIn(e sqlir.Expr) sqlir.Expr {
	e = sqlir.MapOperands(e, dropCoalesceIn)
	var terms []sqlir.Expr
	switch e := e.(type) {
	case *sqlir.AndExpr:
		terms = withoutCoalesce(e.Args, sqlir.TestedForNotNull)
	case *sqlir.OrExpr:
		terms = withoutCoalesce(e.Args, sqlir.TestedForNull)
	default:
		return e
	}
	i := -1
	return sqlir.MapOperands(e, func(sqlir.Expr) sqlir.Expr {
		i++
		return terms[i]
	})
}

// dropCoalesceInFilter does the same between the terms of a filter, which may come from several calls of Where.
//
//	WHERE x IS NOT NULL AND COALESCE(x, 0) = 5  =>  WHERE x IS NOT NULL AND x = 5
func dropCoalesceInFilter(terms []sqlir.Expr, _ site) []sqlir.Expr {
	return withoutCoalesce(terms, sqlir.TestedForNotNull)
}

// withoutCoalesce returns terms without the COALESCE of any column that tested finds in one of them.
func withoutCoalesce(terms []sqlir.Expr, tested func(sqlir.Expr) sqlir.Expr) []sqlir.Expr {
	for i := range terms {
		if column := tested(terms[i]); sqlir.IsRef(column) {
			terms = sqlir.MapList(terms, func(term sqlir.Expr) sqlir.Expr { return uncoalesced(term, column) })
		}
	}
	return terms
}

func uncoalesced(e, column sqlir.Expr) sqlir.Expr {
	switch e := e.(type) {
	case *sqlir.Aggregate, *sqlir.Window:
		return e
	case *sqlir.CoalesceExpr:
		if sqlir.Equal(e.X, column) {
			return sqlir.Replacing(e, e.X)
		}
	}
	return sqlir.MapOperands(e, func(operand sqlir.Expr) sqlir.Expr { return uncoalesced(operand, column) })
}
