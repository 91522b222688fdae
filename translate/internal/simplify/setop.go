package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// absorbSetOp merges a SELECT that only passes on the rows of a set operation.
//
//	SELECT DISTINCT * FROM (a UNION ALL b)  =>  a UNION b
func absorbSetOp(s *sqlir.Select, r role) {
	source := s.From[0]
	inner := source.Select
	sameColumns := slices.EqualFunc(s.Columns, inner.Columns, func(c, in *sqlir.Column) bool { return c.Expr.Column == in })
	paged := s.IsLimited() || len(s.Order) > 0
	if !sameColumns || len(s.Where) > 0 || r == part || r == subquery || paged && (r != root || !sortsByColumns(s, source)) {
		return
	}
	s.Order = sqlir.MapKeys(s.Order, func(e *sqlir.Expr) *sqlir.Expr { return e.Column.Expr })
	for i, c := range s.Columns {
		c.Expr = inner.Columns[i].Expr
	}
	s.From, s.SetOp, s.Parts = nil, inner.SetOp, inner.Parts
	if s.Distinct && s.SetOp == sqlir.UnionAll {
		s.SetOp = "UNION"
	}
	s.Distinct = false
}

// flattenUnion: (a UNION ALL b) UNION ALL c => a UNION ALL b UNION ALL c.
func flattenUnion(s *sqlir.Select) {
	if s.SetOp != sqlir.UnionAll && s.SetOp != "UNION" {
		return
	}
	var parts []*sqlir.Select
	for _, p := range s.Parts {
		if len(p.From) != 1 || p.From[0].Select == nil || !p.IsPlain() || len(p.Where) > 0 {
			parts = append(parts, p)
			continue
		}
		inner := p.From[0].Select
		same := slices.EqualFunc(p.Columns, inner.Columns, func(c, in *sqlir.Column) bool { return c.Expr.Column == in })
		if same && (inner.SetOp == sqlir.UnionAll || inner.SetOp == s.SetOp) {
			parts = append(parts, inner.Parts...)
		} else {
			parts = append(parts, p)
		}
	}
	s.Parts = parts
}
