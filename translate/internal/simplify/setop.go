package simplify

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// absorbSetOp removes a SELECT that only passes on the rows of a set operation.
//
//	SELECT DISTINCT * FROM (a UNION ALL b)  =>  a UNION b
//
// A subquery and a part of another set operation must stay one SELECT. Only at
// the root may a set operation be sorted or paged, and only by its columns.
func absorbSetOp(q sqlir.Query, at site) sqlir.Query {
	s, ok := q.(*sqlir.Select)
	if !ok || at.place != sqlir.AtRoot && at.place != sqlir.InFrom {
		return q
	}
	inner := passedOn(s)
	if inner == nil || s.Grouped || inner.Op == sqlir.Recursion {
		return q
	}
	isPaged := s.IsLimited() || len(s.Order) > 0
	if isPaged && (at.place != sqlir.AtRoot || !sortsByColumns(s, s.From[0])) {
		return q
	}
	out := &sqlir.SetOp{Op: inner.Op, Parts: inner.Parts, Paging: s.Paging, Notes: s.Notes}
	if s.Distinct && out.Op == sqlir.UnionAll {
		out.Op = sqlir.Union
	}
	for _, c := range s.Columns {
		out.Columns = append(out.Columns, c.Column)
	}
	out.Order = sqlir.MapKeys(s.Order, func(e sqlir.Expr) sqlir.Expr {
		column := e.(*sqlir.Ref).Column
		return sqlir.PositionOf(sqlir.ColumnIndex(inner, column), column)
	})
	return out
}

// flattenUnion lifts the parts of a nested union.
//
//	(SELECT * FROM (a UNION ALL b)) UNION ALL c  =>  a UNION ALL b UNION ALL c
//
// A UNION inside a UNION ALL stays, or its duplicates would come back.
func flattenUnion(q sqlir.Query, _ site) sqlir.Query {
	union, ok := q.(*sqlir.SetOp)
	if !ok || union.Op != sqlir.UnionAll && union.Op != sqlir.Union {
		return q
	}
	var parts []*sqlir.Select
	for _, part := range union.Parts {
		inner := passedOn(part)
		if inner != nil && part.IsPlain() && (inner.Op == sqlir.UnionAll || inner.Op == union.Op) {
			parts = append(parts, inner.Parts...)
		} else {
			parts = append(parts, part)
		}
	}
	if len(parts) == len(union.Parts) {
		return q
	}
	out := *union
	out.Parts = parts
	return &out
}

// passedOn returns the set operation whose columns s selects, in order and with no filter, or nil.
func passedOn(s *sqlir.Select) *sqlir.SetOp {
	if len(s.From) != 1 || len(s.Where) > 0 {
		return nil
	}
	inner, ok := s.From[0].Query().(*sqlir.SetOp)
	if !ok || inner.Width() != s.Width() {
		return nil
	}
	for i, c := range s.Columns {
		if !isColumn(c.Value, inner.Columns[i]) {
			return nil
		}
	}
	return inner
}
