package simplify

import (
	"cmp"
	"math"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// absorbSource merges the only source of a SELECT where that groups, numbers,
// removes duplicates or pages.
//
//	SELECT * FROM (SELECT k, COUNT(*) AS n FROM a GROUP BY k) WHERE n > 1
//	=>  SELECT k, COUNT(*) AS n FROM a GROUP BY k HAVING COUNT(*) > 1
//
// One SELECT does its work in a fixed order, so all that the outer does must come
// after all that the inner does. mayFollow says what can.
func absorbSource(s *sqlir.Select, at site) *sqlir.Select {
	if len(s.From) != 1 {
		return s
	}
	inner := s.From[0].Select()
	if inner == nil || inner.IsPlain() {
		return s
	}
	m := merger{outer: s, source: s.From[0], inner: inner, at: at}
	if !m.inOrder() || !everyUsedColumn(s, 0, m.canMove) {
		return s
	}
	return m.merged()
}

// An action is something that the outer SELECT does with the rows of the inner.
// Every outer SELECT may also page, so far as otherPage allows.
type action uint16

const (
	filter       action = 1 << iota // it has a WHERE
	otherColumns                    // it selects other than exactly the inner's columns
	computedSort                    // it sorts by other than the inner's columns
	distinct                        // it removes duplicates
	otherPage                       // its order or its page cannot be joined with the inner's
	combine                         // it is a part of a set operation
	group                           // it groups
	window                          // it has a window function
)

// mayFollow is the merge table. Each of its rows that applies to the inner SELECT
// must list each action of the outer.
var mayFollow = []struct {
	innerHas func(*sqlir.Select) bool
	outerMay action
}{
	{innerHas: isGrouped, outerMay: filter | otherColumns | computedSort | distinct | otherPage | combine},
	{innerHas: (*sqlir.Select).HasWindow, outerMay: otherColumns | computedSort | distinct | otherPage | combine},
	{innerHas: isDistinct, outerMay: filter | distinct | otherPage | combine},
	{innerHas: (*sqlir.Select).IsLimited, outerMay: otherColumns | computedSort},
}

func isGrouped(s *sqlir.Select) bool  { return s.Grouped }
func isDistinct(s *sqlir.Select) bool { return s.Distinct }

// A merger is a SELECT with its only source, which is a SELECT too.
type merger struct {
	outer, inner *sqlir.Select
	source       sqlir.Source
	at           site
}

// inOrder reports whether the merge table allows the merge, and the dialect does too.
func (m merger) inOrder() bool {
	var forbidden action
	for _, row := range mayFollow {
		if row.innerHas(m.inner) {
			forbidden |= ^row.outerMay
		}
	}
	for a := filter; a <= window; a <<= 1 {
		if forbidden&a != 0 && m.outerDoes(a) {
			return false
		}
	}
	return !m.meetsPitfall()
}

func (m merger) outerDoes(a action) bool {
	switch a {
	case filter:
		return len(m.outer.Where) > 0
	case otherColumns:
		return !m.keepsColumns()
	case computedSort:
		return !sortsByColumns(m.outer, m.source)
	case distinct:
		return m.outer.Distinct
	case otherPage:
		return !m.keepsPage()
	case combine:
		return m.at.place == sqlir.InSetOp
	case group:
		return m.outer.Grouped
	case window:
		return m.outer.HasWindow()
	}
	panic("simplify: unknown action")
}

func (m merger) meetsPitfall() bool {
	avoids := m.at.dialect.Avoids
	switch {
	case m.inner.IsLimited() && m.at.place == sqlir.UnderTest && avoids(dialect.LimitUnderTest):
		return true
	case m.inner.Grouped && m.outer.Distinct && avoids(dialect.DistinctOverGroups):
		return true
	case m.inner.HasWindow() && avoids(dialect.WindowUnderJunction) && m.joinsWindowTests():
		return true
	}
	return m.inner.Grouped && avoids(dialect.OuterColumnInHaving) && slices.ContainsFunc(m.outer.Where, m.reachesOut)
}

// joinsWindowTests reports whether the outer has AND or OR around a window function of the inner.
func (m merger) joinsWindowTests() bool {
	isWindow := func(ref *sqlir.Ref) bool {
		return ref.Alias == m.source.Alias && m.inner.ValueOf(ref.Column).Has(sqlir.HasWindow)
	}
	isJunctionOfWindow := func(e sqlir.Expr) bool {
		switch e.(type) {
		case *sqlir.AndExpr, *sqlir.OrExpr:
			return sqlir.UsesAny(e, isWindow)
		}
		return false
	}
	for e := range sqlir.Exprs(m.outer) {
		if sqlir.Contains(e, isJunctionOfWindow) {
			return true
		}
	}
	return false
}

// canMove reports whether the value of a column of the inner SELECT may stand where the outer uses it.
func (m merger) canMove(value sqlir.Expr, use usage) bool {
	// In a subquery, an aggregate or a window would belong to that subquery.
	if use.inSubquery && (m.inner.Grouped || value.Has(sqlir.HasWindow)) {
		return false
	}
	// Engines recognise a computed key only where it stands alone.
	isComputedKey := m.inner.Grouped && !sqlir.IsRef(value) && !value.Has(sqlir.HasAggregate)
	if isComputedKey && !use.isOnlyWhole() {
		return false
	}
	return canCopy(value, use)
}

func (m merger) merged() *sqlir.Select {
	out := inlineColumns(m.outer, 0)
	if m.inner.Grouped {
		out.Having = concat(m.inner.Having, out.Where)
		out.Where = m.inner.Where
	} else {
		out.Where = concat(m.inner.Where, out.Where)
	}
	out.From = m.inner.From
	out.Grouped = m.inner.Grouped
	out.GroupBy = m.inner.GroupBy
	out.Distinct = out.Distinct || m.inner.Distinct
	if m.inner.IsLimited() {
		out.Paging, _ = joinPages(m.inner.Paging, m.outer.Paging)
	}
	return &out
}

// reachesOut reports whether e, once merged, would use a column of an enclosing query.
func (m merger) reachesOut(e sqlir.Expr) bool {
	return sqlir.UsesAny(e, func(ref *sqlir.Ref) bool {
		return ref.Alias != m.source.Alias || m.inner.UsesOuter(m.inner.ValueOf(ref.Column))
	})
}

// keepsColumns reports whether the outer selects all the columns of the inner, and nothing else.
func (m merger) keepsColumns() bool {
	for _, c := range m.outer.Columns {
		if !sqlir.IsRefTo(c.Value, m.source.Alias) {
			return false
		}
	}
	for _, wanted := range m.inner.Columns {
		if !slices.ContainsFunc(m.outer.Columns, func(c sqlir.Output) bool { return isColumn(c.Value, wanted.Column) }) {
			return false
		}
	}
	return true
}

func isColumn(e sqlir.Expr, column *sqlir.Column) bool {
	ref, ok := e.(*sqlir.Ref)
	return ok && ref.Column == column
}

// sortsByColumns reports whether each sort key of s is a column of source.
func sortsByColumns(s *sqlir.Select, source sqlir.Source) bool {
	return !slices.ContainsFunc(s.Order, func(key sqlir.Key) bool { return !sqlir.IsRefTo(key.Expr, source.Alias) })
}

// keepsPage reports whether the outer's order is a prefix of the inner's, and their pages can be joined.
func (m merger) keepsPage() bool {
	if _, ok := joinPages(m.inner.Paging, m.outer.Paging); !ok || len(m.outer.Order) > len(m.inner.Order) {
		return false
	}
	for i, key := range m.outer.Order {
		if key.Expr.Has(sqlir.HasSubquery) {
			return false
		}
		key.Expr = sqlir.Substitute(key.Expr, func(ref *sqlir.Ref) sqlir.Expr { return valueBehind(ref, m.source) })
		if !key.Equal(m.inner.Order[i]) {
			return false
		}
	}
	return true
}

// joinPages returns the one page that is the page of outer within that of inner,
// in the order of inner. It fails if that takes arithmetic on a count that is not a small literal.
//
//	(… LIMIT 9 OFFSET 2) LIMIT 20 OFFSET 3  =>  … LIMIT 6 OFFSET 5
func joinPages(inner, outer sqlir.Paging) (joined sqlir.Paging, ok bool) {
	joined = sqlir.Paging{Order: inner.Order, Offset: inner.Offset, Limit: cmp.Or(inner.Limit, outer.Limit)}
	if outer.Offset == nil && (inner.Limit == nil || outer.Limit == nil) {
		return joined, true
	}
	skipped, ok := smallCount(outer.Offset, 0)
	if !ok {
		return joined, false
	}
	if skipped > 0 {
		skippedBefore, ok := smallCount(inner.Offset, 0)
		if !ok {
			return joined, false
		}
		joined.Offset = sqlir.Integer(skippedBefore + skipped)
	}
	if inner.Limit == nil {
		return joined, true
	}
	available, innerOK := smallCount(inner.Limit, 0)
	wanted, outerOK := smallCount(outer.Limit, math.MaxInt64)
	joined.Limit = sqlir.Integer(min(max(available-skipped, 0), wanted))
	return joined, innerOK && outerOK
}

// smallCount returns the value of a LIMIT or an OFFSET, if it is absent or too small for a sum to overflow.
func smallCount(count sqlir.Expr, ifAbsent int64) (n int64, ok bool) {
	if count == nil {
		return ifAbsent, true
	}
	n, ok = sqlir.IntegerValue(count)
	return n, ok && n <= math.MaxInt32
}
