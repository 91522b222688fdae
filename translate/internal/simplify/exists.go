package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropExists removes from a filter each EXISTS whose rows another term
// aggregates. Without rows the aggregate is NULL, and that term fails anyway.
//
//	EXISTS (rows) AND x > (SELECT COALESCE(SUM(y), 0) rows)  =>  x > (SELECT SUM(y) rows)
//
// A sum of values that may be NULL keeps its COALESCE, and so the EXISTS.
func dropExists(terms []*sqlir.Expr) []*sqlir.Expr {
	for i := len(terms) - 1; i >= 0; i-- {
		if terms[i].Op != sqlir.OpExists || !terms[i].Select.IsPlain() {
			continue
		}
		for j, term := range terms {
			if failing := nullWithout(terms[i].Select, term); failing != nil {
				terms[j] = failing
				terms = slices.Delete(terms, i, i+1)
				break
			}
		}
	}
	return terms
}

// nullWithout returns an expression that equals e if there are rows, and is NULL if there are none; or nil.
func nullWithout(rows *sqlir.Select, e *sqlir.Expr) *sqlir.Expr {
	switch {
	case !e.Has(sqlir.HasSubquery):
	case e.Op == sqlir.OpScalar:
		return bareAggregate(rows, e)
	case e.Op == sqlir.OpCompare, e.Op == sqlir.OpArith, e.Op == sqlir.OpNegate:
		for i, arg := range e.Args {
			if null := nullWithout(rows, arg); null != nil {
				c := *e
				c.Args = slices.Clone(e.Args)
				c.Args[i] = null
				return c.With(sqlir.Nullable, 0)
			}
		}
	}
	return nil
}

func bareAggregate(rows *sqlir.Select, scalar *sqlir.Expr) *sqlir.Expr {
	s := *scalar.Select
	if !s.Grouped || len(s.GroupBy) > 0 || len(s.Having) > 0 || s.IsLimited() || !(match{}).rows(rows, &s) {
		return nil
	}
	value := s.Columns[0].Expr
	if value.Op == sqlir.OpCoalesce && isAggregate(value.Args[0], "sum/int", "sum/float") && !value.Args[0].Is(sqlir.Nullable) {
		value = value.Args[0].With(sqlir.Nullable, value.Notes)
	} else if !isAggregate(value, "average", "minimum", "maximum") {
		return nil
	}
	s.Columns = []*sqlir.Column{{Name: s.Columns[0].Name, Expr: value}}
	out := *scalar
	out.Select = &s
	return out.With(sqlir.Nullable, 0)
}

func isAggregate(e *sqlir.Expr, forms ...string) bool {
	return e.Op == sqlir.OpAggregate && slices.Contains(forms, e.Form.Name)
}
