package simplify

import (
	"cmp"
	"math"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A role is where a SELECT stands.
type role uint8

const (
	root role = iota
	derived
	part
	subquery
)

// mergeAll merges SELECTs from the inside out.
func mergeAll(s *sqlir.Select, r role) {
	for _, p := range s.Parts {
		mergeAll(p, part)
	}
	for _, source := range s.From {
		if source.Select != nil {
			mergeAll(source.Select, derived)
		}
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr {
		sqlir.Subqueries(e, func(sub *sqlir.Select) { mergeAll(sub, subquery) })
		return e
	})
	groupToDistinct(s, r)
	for i := len(s.From) - 1; i >= 0; i-- {
		if source := s.From[i]; source.Select != nil && !splice(s, i) && len(s.From) == 1 {
			absorb(s, r)
		}
	}
	flattenUnion(s)
	if r == root {
		unwrapAggregate(s)
	}
}

// inline replaces the references to source in s by its columns' expressions.
func inline(s *sqlir.Select, source *sqlir.Source) {
	replace := resolver(source)
	for _, later := range s.From[slices.Index(s.From, source)+1:] {
		if later.Select != nil {
			later.Select.Substitute(replace)
		}
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr { return sqlir.Substitute(e, replace) })
	s.Notes |= source.Select.Notes
}

func resolver(source *sqlir.Source) func(*sqlir.Expr) *sqlir.Expr {
	return func(ref *sqlir.Expr) *sqlir.Expr {
		if ref.Source != source {
			return ref
		}
		e := ref.Column.Expr.With(ref.Traits&sqlir.Nullable, ref.Notes)
		if ref.Terms != nil {
			marked := *e
			marked.Terms = slices.Concat(e.Terms, ref.Terms)
			return &marked
		}
		return e
	}
}

// splice merges a derived table that only joins, filters and projects.
//
//	FROM a, (SELECT f(x) AS y FROM b WHERE p) AS t WHERE q(t.y)  =>  FROM a, b WHERE p AND q(f(x))
//
// Under a left join only plain columns merge: a computed one would not become NULL.
func splice(s *sqlir.Select, i int) bool {
	source := s.From[i]
	inner := source.Select
	if s.Tested && !s.Grouped && !s.IsLimited() && !source.Left && !inner.IsLimited() {
		inner.Distinct = false // duplicates change no test
	}
	if !inner.IsPlain() || len(inner.From) == 0 && len(s.From) > 1 || source.Left && len(inner.From) != 1 {
		return false
	}
	fits := usagesOf(s, source).all(func(e *sqlir.Expr, use usage) bool {
		return canCopy(e, use) && (!source.Left || e.Op == sqlir.OpRef && inner.Owns(e.Source))
	})
	if !fits || s.Grouped && !keepsAggregates(s, source) {
		return false
	}
	inline(s, source)
	if source.Left {
		inner.From[0].Left, inner.From[0].On = true, append(source.On, inner.Where...)
	} else {
		s.Where = append(inner.Where, s.Where...)
	}
	s.From = slices.Concat(s.From[:i], inner.From, s.From[i+1:])
	return true
}

// keepsAggregates reports whether the aggregates of s would stay its own, and
// its keys its own too. SQL gives an aggregate of only outer columns to the outer query.
func keepsAggregates(s *sqlir.Select, source *sqlir.Source) bool {
	ok := true
	check := func(e *sqlir.Expr) {
		isLocal := func(ref *sqlir.Expr) bool { return s.Owns(ref.Source) || source.Select.Owns(ref.Source) }
		merged := func(ref *sqlir.Expr) *sqlir.Expr {
			if ref.Source == source {
				return ref.Column.Expr
			}
			return ref
		}
		// A use inside a subquery does not count as local: it may be in a column that is yet to be dropped.
		local, outer := false, false
		sqlir.Inspect(e, func(e *sqlir.Expr) bool {
			if e.Op == sqlir.OpRef {
				sqlir.Inspect(merged(e), func(e *sqlir.Expr) bool { local = local || e.Op == sqlir.OpRef && isLocal(e); return !local })
			}
			return !local
		})
		for _, ref := range sqlir.FreeRefs(e) {
			outer = outer || slices.ContainsFunc(sqlir.FreeRefs(merged(ref)), func(ref *sqlir.Expr) bool { return !isLocal(ref) })
			ok = ok && !aggregatesOuterColumn(merged(ref))
		}
		ok = ok && (local || !outer)
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr {
		sqlir.Inspect(e, func(e *sqlir.Expr) bool {
			if e.Op == sqlir.OpAggregate {
				check(e)
			}
			return e.Has(sqlir.HasAggregate)
		})
		return e
	})
	for _, key := range s.GroupBy {
		check(key)
	}
	return ok
}

// aggregatesOuterColumn reports whether an aggregate in a subquery of e uses a column from
// outside its SELECT. Inside another aggregate, MariaDB gives that one to the wrong query.
func aggregatesOuterColumn(e *sqlir.Expr) (found bool) {
	sqlir.Subqueries(e, func(sub *sqlir.Select) {
		sub.Walk(func(s *sqlir.Select) {
			for _, c := range s.Columns {
				found = found || c.Expr.Has(sqlir.HasAggregate) &&
					slices.ContainsFunc(sqlir.FreeRefs(c.Expr), func(ref *sqlir.Expr) bool { return !s.Owns(ref.Source) })
			}
		})
	})
	return found
}

// absorb merges the only source of s where that groups, numbers, removes
// duplicates or pages. The clauses of s must all come later in SQL's own order:
//
//	inner has    s may have
//	GROUP BY     WHERE (as HAVING), any columns, ORDER BY, LIMIT
//	a window     any columns, DISTINCT, ORDER BY, LIMIT
//	DISTINCT     WHERE, the same columns, ORDER BY of them, LIMIT
//	OFFSET       any columns, the same ORDER BY, LIMIT
//	LIMIT        any columns, the same ORDER BY, a constant page
func absorb(s *sqlir.Select, r role) {
	source := s.From[0]
	inner := source.Select
	if s.Grouped || s.HasWindow() || inner.IsPlain() {
		return
	}
	if inner.SetOp != "" {
		absorbSetOp(s, r)
		return
	}
	uses := usagesOf(s, source)
	fits := uses.all(func(e *sqlir.Expr, use usage) bool {
		computedKey := inner.Grouped && e.Op != sqlir.OpRef && !e.Has(sqlir.HasAggregate)
		misplaced := use.inSubquery && (inner.Grouped || e.Has(sqlir.HasWindow)) || computedKey && use.bare < use.count
		return canCopy(e, use) && !misplaced
	})
	switch {
	case !fits, len(s.Where) > 0 && (inner.IsLimited() || inner.HasWindow()):
		return
	case inner.Distinct && (!keepsColumns(s, source) || !sortsByColumns(s, source)):
		return
	case inner.IsLimited() && (s.Distinct || s.Tested || r == part || !keepsPage(s, source)):
		return
	case inner.Grouped && slices.ContainsFunc(s.Where, func(e *sqlir.Expr) bool { return reachesOut(e, source) }):
		return // MariaDB cannot find outer columns from a HAVING
	case inner.Grouped && s.Distinct:
		return // MariaDB takes rows that differ only in an expression on an aggregate for duplicates
	}
	inline(s, source)
	if inner.Grouped {
		s.Where, s.Having = inner.Where, append(inner.Having, s.Where...)
	} else {
		s.Where = append(inner.Where, s.Where...)
	}
	s.From, s.Grouped, s.GroupBy, s.Distinct = inner.From, inner.Grouped, inner.GroupBy, s.Distinct || inner.Distinct
	if inner.IsLimited() {
		s.Order = inner.Order
		s.Offset, s.Limit, _ = joinPages(inner, s)
	}
}

// reachesOut reports whether e, once source is merged, would use a column from outside it.
func reachesOut(e *sqlir.Expr, source *sqlir.Source) bool {
	return slices.ContainsFunc(sqlir.FreeRefs(e), func(ref *sqlir.Expr) bool {
		return ref.Source != source || slices.ContainsFunc(sqlir.FreeRefs(ref.Column.Expr), func(inner *sqlir.Expr) bool {
			return !source.Select.Owns(inner.Source)
		})
	})
}

func isColumnOf(e *sqlir.Expr, source *sqlir.Source) bool {
	return e.Op == sqlir.OpRef && e.Source == source
}

// keepsColumns reports whether s selects all the columns of source, and nothing else.
func keepsColumns(s *sqlir.Select, source *sqlir.Source) bool {
	return !slices.ContainsFunc(s.Columns, func(c *sqlir.Column) bool { return !isColumnOf(c.Expr, source) }) &&
		!slices.ContainsFunc(source.Select.Columns, func(inner *sqlir.Column) bool {
			return !slices.ContainsFunc(s.Columns, func(c *sqlir.Column) bool { return c.Expr.Column == inner })
		})
}

func sortsByColumns(s *sqlir.Select, source *sqlir.Source) bool {
	return !slices.ContainsFunc(s.Order, func(k sqlir.Key) bool { return !isColumnOf(k.Expr, source) })
}

// keepsPage reports whether the order and limit of s can join those of its source.
func keepsPage(s *sqlir.Select, source *sqlir.Source) bool {
	inner := source.Select
	if _, _, ok := joinPages(inner, s); !ok || len(s.Order) > len(inner.Order) {
		return false
	}
	for i, k := range s.Order {
		if k.Expr.Has(sqlir.HasSubquery) {
			return false
		}
		if k.Expr = sqlir.Substitute(k.Expr, resolver(source)); !k.Equal(inner.Order[i]) {
			return false
		}
	}
	return true
}

// joinPages returns the one page that is the page of outer within that of inner, if that can be told.
//
//	(… LIMIT 9 OFFSET 2) LIMIT 20 OFFSET 3  =>  … LIMIT 6 OFFSET 5
func joinPages(inner, outer *sqlir.Select) (offset, limit *sqlir.Expr, ok bool) {
	if outer.Offset == nil && (inner.Limit == nil || outer.Limit == nil) {
		return inner.Offset, cmp.Or(inner.Limit, outer.Limit), true
	}
	ok = true
	count := func(e *sqlir.Expr, absent int64) int64 {
		if e == nil {
			return absent
		}
		n, fixed := e.Integer()
		ok = ok && fixed && n <= math.MaxInt32
		return n
	}
	skipped := count(outer.Offset, 0)
	if offset = inner.Offset; skipped > 0 {
		offset = sqlir.Integer(count(inner.Offset, 0) + skipped)
	}
	if limit = outer.Limit; inner.Limit != nil {
		limit = sqlir.Integer(min(max(count(inner.Limit, 0)-skipped, 0), count(outer.Limit, math.MaxInt64)))
	}
	return offset, limit, ok
}

// groupToDistinct: SELECT a, b … GROUP BY a, b => SELECT DISTINCT a, b.
func groupToDistinct(s *sqlir.Select, r role) {
	isKey := func(e *sqlir.Expr) bool {
		return slices.ContainsFunc(s.GroupBy, func(key *sqlir.Expr) bool { return sqlir.Equal(key, e) })
	}
	if r != derived || len(s.GroupBy) == 0 || len(s.Having) > 0 || s.Distinct || s.IsLimited() ||
		slices.ContainsFunc(s.Columns, func(c *sqlir.Column) bool { return !isKey(c.Expr) }) {
		return
	}
	for _, key := range s.GroupBy {
		s.Declare("key", key)
	}
	s.Grouped, s.GroupBy, s.Distinct = false, nil, true
}

// unwrapAggregate: SELECT (SELECT COUNT(*) FROM a) => SELECT COUNT(*) FROM a.
func unwrapAggregate(s *sqlir.Select) {
	if len(s.From) > 0 || len(s.Columns) != 1 || !s.IsPlain() || len(s.Where) > 0 || s.Columns[0].Expr.Op != sqlir.OpScalar {
		return
	}
	if inner := s.Columns[0].Expr.Select; inner.Grouped && len(inner.GroupBy) == 0 {
		*s = *inner
	}
}
