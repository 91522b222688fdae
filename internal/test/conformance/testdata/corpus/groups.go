package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

type tally[K any] = Pair[K, int]

//linq:inline
func countBy[T, K any](q linq.Query[T], key func(T) K) linq.Query[tally[K]] {
	return linq.GroupBy(q, key, func(k K, g linq.Query[T]) tally[K] { return pair(k, g.Count()) })
}

func customerOf(o Order) int64 { return o.CustomerID }

func total(o Order) float64 { return o.Total }

//linq:query
func groupByColumn(db DB) linq.Query[tally[string]] {
	return countBy(db.Customers, func(c Customer) string { return c.City })
}

//linq:query
func groupByNullable(db DB) linq.Query[tally[*string]] {
	return countBy(db.Customers, func(c Customer) *string { return c.Region })
}

//linq:query
func groupByStruct(db DB) linq.Query[tally[Pair[string, *int]]] {
	return countBy(db.Marks, func(m Mark) Pair[string, *int] { return pair(m.Word, m.N) })
}

//linq:query
func groupByWholeRow(db DB) linq.Query[tally[Blank]] {
	return countBy(db.Blanks, func(b Blank) Blank { return b })
}

//linq:query
func groupByComputed(db DB) linq.Query[tally[int]] {
	return countBy(db.Orders, func(o Order) int { return o.Placed.Year()*100 + int(o.Placed.Month()) })
}

//linq:query
func groupByCondition(db DB) linq.Query[tally[bool]] {
	return countBy(db.Orders, func(o Order) bool { return o.Rush != nil && *o.Rush })
}

//linq:query
func groupByConstant(db DB) linq.Query[tally[int]] {
	return countBy(db.Orders, func(o Order) int { return 2 })
}

// case ("k")
//
//linq:query
func groupByParameter(db DB, key string) linq.Query[tally[string]] {
	return countBy(db.Orders, func(o Order) string { return key })
}

//linq:query
func groupByEmptyStruct(db DB) linq.Query[tally[struct{}]] {
	return countBy(db.Orders, func(o Order) struct{} { return struct{}{} })
}

//linq:query
func groupBySubquery(db DB) linq.Query[tally[int]] {
	return countBy(db.Customers, func(c Customer) int { return c.Orders(db).Count() })
}

//linq:query
func groupKeysOnly(db DB) linq.Query[Status] {
	return linq.GroupBy(db.Orders, func(o Order) Status { return o.Status }, func(k Status, g linq.Query[Order]) Status { return k })
}

//linq:query
func groupWithoutItsKey(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) int { return g.Count() })
}

//linq:query
func groupComputesOnKey(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, func(o Order) int { return o.Qty / 2 }, func(k int, g linq.Query[Order]) int { return k*10 + g.Count() }).Distinct()
}

//linq:query
func groupAggregates(db DB) linq.Query[Triple[float64, *float64, *time.Time]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Triple[float64, *float64, *time.Time] {
		return triple(linq.Sum(g, total), linq.Average(g, func(o Order) int { return o.Qty }), linq.Max(g, func(o Order) time.Time { return o.Placed }))
	})
}

//linq:query
func having(db DB) linq.Query[tally[int64]] {
	return countBy(db.Orders, customerOf).Where(func(r tally[int64]) bool { return r.B > 1 })
}

//linq:query
func havingOnKey(db DB) linq.Query[tally[int]] {
	return countBy(db.Orders, func(o Order) int { return o.Qty % 3 }).Where(func(r tally[int]) bool { return r.A > 0 || r.B > 1 })
}

//linq:query
func conditionalCount(db DB) linq.Query[Pair[int64, int]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Pair[int64, int] {
		return pair(k, g.Where(func(o Order) bool { return o.Status == Paid }).Count())
	})
}

//linq:query
func conditionalSumAndMin(db DB) linq.Query[Pair[float64, *float64]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Pair[float64, *float64] {
		shipped := g.Where(func(o Order) bool { return o.Shipped != nil })
		return pair(linq.Sum(shipped, total), linq.Min(shipped, total))
	})
}

//linq:query
func groupAnyAndEvery(db DB) linq.Query[Triple[int64, bool, bool]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Triple[int64, bool, bool] {
		return triple(k, g.Where(func(o Order) bool { return o.Qty > 4 }).Any(), g.Every(func(o Order) bool { return o.Rush != nil && *o.Rush }))
	})
}

//linq:query
func groupContains(db DB) linq.Query[Pair[string, bool]] {
	return linq.GroupBy(db.Marks, func(m Mark) string { return m.Kind }, func(k string, g linq.Query[Mark]) Pair[string, bool] {
		return pair(k, linq.Select(g, func(m Mark) *int { return m.N }).Contains(nil))
	})
}

//linq:query
func groupCountsDistinct(db DB) linq.Query[Pair[string, int]] {
	return linq.GroupBy(db.Marks, func(m Mark) string { return m.Kind }, func(k string, g linq.Query[Mark]) Pair[string, int] {
		return pair(k, linq.Select(g, func(m Mark) *int { return m.N }).Distinct().Count())
	})
}

//linq:query
func groupAveragesNonNil(db DB) linq.Query[*float64] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) *float64 {
		return linq.Average(linq.NonNil(g, func(o Order) *float64 { return o.Discount }), func(f float64) float64 { return f })
	})
}

//linq:query
func groupAggregateUsesKey(db DB) linq.Query[int64] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) int64 {
		return linq.Sum(g, func(o Order) int64 { return k }) + linq.Sum(g, func(o Order) int64 { return o.ID * k })
	})
}

//linq:query
func groupFirst(db DB) linq.Query[Pair[int64, *Order]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Pair[int64, *Order] {
		return pair(k, linq.OrderByDesc(g, orderID).First())
	})
}

//linq:query
func groupKeepsOrderOfRows(db DB) linq.Query[string] {
	return linq.GroupBy(byID(db), func(c Customer) *string { return c.Region }, func(k *string, g linq.Query[Customer]) string { return g.First().Name })
}

//linq:query
func groupSumsTopTwo(db DB) linq.Query[float64] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) float64 { return linq.Sum(linq.OrderBy(g, orderID).Take(2), total) })
}

//linq:query
func groupComparesWithOwnAverage(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) int {
		return g.Where(func(o Order) bool { return o.Total >= *linq.Average(g, total) }).Count()
	})
}

//linq:query
func groupWithSubqueryOnKey(db DB) linq.Query[Pair[int, int]] {
	return linq.GroupBy(db.Orders, func(o Order) int64 { return o.CustomerID + 1 }, func(k int64, g linq.Query[Order]) Pair[int, int] {
		return pair(g.Count(), db.Customers.Where(func(c Customer) bool { return c.ID == k }).Count())
	})
}

//linq:query
func groupAggregateInsideSubquery(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) int {
		return db.Numbers.Where(func(n Number) bool { return n.ID <= g.Count() }).Count()
	})
}

//linq:query
func groupSumsSubquery(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) int {
		return linq.Sum(g, func(o Order) int { return o.Lines(db).Count() })
	})
}

//linq:query
func groupOfGroups(db DB) linq.Query[tally[int]] {
	return countBy(countBy(db.Orders, customerOf), func(r tally[int64]) int { return r.B })
}

//linq:query
func groupInsideGroup(db DB) linq.Query[Pair[int64, int]] {
	return linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) Pair[int64, int] {
		return pair(k, countBy(g, func(o Order) Status { return o.Status }).Count())
	})
}

//linq:query
func groupAfterTake(db DB) linq.Query[tally[string]] {
	return countBy(byID(db).Take(4), func(c Customer) string { return c.City })
}

//linq:query
func groupAfterDistinct(db DB) linq.Query[tally[string]] {
	return countBy(db.Marks.Distinct(), func(m Mark) string { return m.Kind })
}

//linq:query
func groupsKeepFirstOccurrence(db DB) linq.Query[tally[Status]] {
	return countBy(linq.OrderByDesc(db.Orders, orderID), func(o Order) Status { return o.Status })
}

//linq:query
func topGroups(db DB) linq.Query[tally[int64]] {
	return linq.ThenBy(linq.OrderByDesc(countBy(db.Orders, customerOf), func(r tally[int64]) int { return r.B }), func(r tally[int64]) int64 { return r.A }).Take(3)
}

//linq:query
func countOfGroups(db DB) int {
	return countBy(db.Orders, customerOf).Count()
}

//linq:query
func maxOfGroupCounts(db DB) *int {
	return linq.Max(countBy(db.Orders, customerOf), func(r tally[int64]) int { return r.B })
}

//linq:query
func groupsFlattened(db DB) linq.Query[Order] {
	return linq.SelectMany(linq.GroupBy(db.Orders, customerOf, func(k int64, g linq.Query[Order]) linq.Query[Order] { return linq.OrderBy(g, orderID).Take(1) }), func(g linq.Query[Order]) linq.Query[Order] { return g })
}
