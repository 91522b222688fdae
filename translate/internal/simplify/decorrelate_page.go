package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// numberRows turns the page of s into a filter, which can then apply to each outer row's share.
//
//	… ORDER BY k LIMIT n  =>  SELECT … FROM (SELECT …, ROW_NUMBER() OVER (ORDER BY k) AS i …) WHERE i <= n
func numberRows(s *sqlir.Select, d *dialect.Dialect) *sqlir.Select {
	unpaged := *s
	unpaged.Paging = sqlir.Paging{}
	rows := &unpaged
	keys := s.Order
	if !canNumberInPlace(s) {
		rows, keys = keysAsColumns(rows, keys)
	}
	out := pushDown(rows)
	numbered := extend(out.From[0])
	number := numbered.declare("n", sqlir.RowNumber(keys))
	return withWhere(withSource(out, 0, numbered.extended()), pageFilter(number, s.Paging, d))
}

// canNumberInPlace reports whether a row number can be one more column of s.
func canNumberInPlace(s *sqlir.Select) bool {
	isSubquery := func(key sqlir.Key) bool { return key.IsStatic() && key.Expr.Has(sqlir.HasSubquery) }
	return !s.Distinct && !s.Grouped && !s.HasWindow() && !slices.ContainsFunc(s.Order, isSubquery)
}

// keysAsColumns returns a SELECT that reads s as a derived table, and the sort keys as that one sees them.
func keysAsColumns(s *sqlir.Select, keys []sqlir.Key) (*sqlir.Select, []sqlir.Key) {
	out := pushDown(s)
	table := extend(out.From[0])
	keys = sqlir.MapKeys(keys, func(key sqlir.Expr) sqlir.Expr {
		// A parameter may exist only under the guard of its key, so it stays in the key where that is possible.
		isOfOneRow := !key.Has(sqlir.HasAggregate|sqlir.HasWindow|sqlir.HasSubquery) && !s.Distinct && !s.Grouped
		if key.Has(sqlir.HasParam) && isOfOneRow {
			return table.exposeRefs(key)
		}
		return table.declare("sort_key", key)
	})
	return withSource(out, 0, table.extended()), keys
}

// pageFilter returns the conditions under which the row of that number is on the page.
func pageFilter(number sqlir.Expr, page sqlir.Paging, d *dialect.Dialect) []sqlir.Expr {
	var conds []sqlir.Expr
	if page.Offset != nil {
		guard, skipped := sqlir.Unguarded(page.Offset)
		if guard.Cond != nil {
			skipped = sqlir.Either(guard, skipped, sqlir.Integer(0))
		}
		conds = append(conds, sqlir.Compare(number, sqlir.Greater, skipped))
		// The sum of the offset and the limit could overflow.
		number = sqlir.Arith(d.Apply(dialect.ToSigned, sqlir.Int, number), sqlir.Minus, skipped)
	}
	if page.Limit != nil {
		guard, limit := sqlir.Unguarded(page.Limit)
		conds = append(conds, sqlir.When(guard, sqlir.Compare(number, sqlir.AtMost, limit)))
	}
	return conds
}
