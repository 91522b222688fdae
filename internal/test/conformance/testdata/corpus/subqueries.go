package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func exists(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.Orders(db).Any() })
}

//linq:query
func notExists(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		return !c.Orders(db).Where(func(o Order) bool { return o.Status == Open }).Any()
	})
}

//linq:query
func correlatedEvery(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		return c.Orders(db).Every(func(o Order) bool { return o.Discount != nil && *o.Discount > 0 })
	})
}

//linq:query
func correlatedCount(db DB) linq.Query[Pair[int64, int]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, int] { return pair(c.ID, c.Orders(db).Count()) })
}

//linq:query
func countInFilter(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.Orders(db).Count() > 1 })
}

//linq:query
func correlatedAggregates(db DB) linq.Query[Triple[float64, *float64, *time.Time]] {
	return linq.Select(db.Customers, func(c Customer) Triple[float64, *float64, *time.Time] {
		return triple(linq.Sum(c.Orders(db), total), linq.Average(c.Orders(db), total), linq.Min(c.Orders(db), func(o Order) time.Time { return o.Placed }))
	})
}

//linq:query
func aggregateOfOuterColumnOnly(db DB) linq.Query[Pair[int64, *string]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, *string] {
		return pair(linq.Sum(c.Orders(db), func(o Order) int64 { return c.ID }), linq.Max(c.Orders(db), func(o Order) string { return c.Name }))
	})
}

//linq:query
func sumDividesAsInteger(db DB) linq.Query[int] {
	return linq.Select(db.Customers, func(c Customer) int { return linq.Sum(c.Orders(db), func(o Order) int { return o.Qty }) / 4 }).Distinct()
}

//linq:query
func uncorrelatedAggregate(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.Total == *linq.Max(db.Orders, total) })
}

//linq:query
func guardedAggregate(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		best := linq.Max(c.Orders(db), total)
		return best == nil || *best < 100
	})
}

//linq:query
func inSubquery(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return linq.Select(db.Orders, customerOf).Contains(c.ID) })
}

//linq:query
func nilInSubquery(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] {
		return pair(markNumbers(db).Contains(s.N), !markNumbers(db).Contains(s.M))
	})
}

//linq:query
func valueInNullableSubquery(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return markNumbers(db).Contains(&s.A) })
}

//linq:query
func structInSubquery(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return db.Blanks.Contains(Blank{s.N, s.Note}) })
}

//linq:query
func inCorrelatedPage(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool {
		return linq.Select(linq.OrderBy(db.Orders.Where(func(o2 Order) bool { return o2.CustomerID == o.CustomerID }), orderID).Take(2), orderID).Contains(o.ID)
	})
}

//linq:query
func inUnion(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool {
		return markNumbers(db).Union(linq.Select(db.Customers, func(c Customer) *int { return c.Rating })).Contains(s.N)
	})
}

//linq:query
func fieldOfFirst(db DB) linq.Query[Pair[int64, Status]] {
	return linq.Select(db.Customers.Where(func(c Customer) bool { return c.Orders(db).Any() }), func(c Customer) Pair[int64, Status] {
		return pair(c.ID, linq.OrderBy(c.Orders(db), orderID).First().Status)
	})
}

//linq:query
func fieldOfLastInFilter(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		latest := linq.OrderBy(c.Orders(db), orderID).Last()
		return latest != nil && latest.Qty > 1 && latest.Status == Paid
	})
}

//linq:query
func wholeFirstRow(db DB) linq.Query[maybeOrder] {
	return linq.Select(db.Customers, func(c Customer) maybeOrder { return pair(c, linq.OrderByDesc(c.Orders(db), orderID).First()) })
}

// Which row comes first is open, but its fields must come from the same one.
//
//linq:query
func fieldsOfUnorderedFirstAgree(db DB) linq.Query[bool] {
	return linq.Select(db.Customers, func(c Customer) bool {
		o := c.Orders(db).First()
		return o == nil || db.Orders.Where(func(o2 Order) bool { return o2.ID == o.ID && o2.Total == o.Total }).Any()
	})
}

//linq:query
func firstIsNil(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.Orders(db).First() == nil })
}

//linq:query
func firstOfNullableValues(db DB) linq.Query[Pair[int64, **float64]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, **float64] {
		return pair(c.ID, linq.Select(linq.OrderBy(c.Orders(db), orderID), func(o Order) *float64 { return o.Discount }).First())
	})
}

//linq:query
func secondOfSubquery(db DB) linq.Query[*int64] {
	return linq.Select(db.Customers, func(c Customer) *int64 {
		return linq.Select(linq.OrderBy(c.Orders(db), orderID), orderID).Skip(1).First()
	})
}

//linq:query
func firstOrderedByOuterColumn(db DB) linq.Query[Pair[int, *int]] {
	return each(db, func(s Sample) *int {
		return linq.OrderBy(ascending(numbers(db)), func(i int) int { return (i - s.A) * (i - s.A) }).First()
	})
}

//linq:query
func countOfCorrelatedPage(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return numbers(db).Where(func(i int) bool { return i < s.A }).Skip(2).Take(5).Count()
	})
}

//linq:query
func sumOfCorrelatedPage(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.Sum(ascending(numbers(db).Where(func(i int) bool { return i > s.A })).Take(3), func(i int) int { return i })
	})
}

//linq:query
func countOfCorrelatedDistinct(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return db.Marks.Where(func(m Mark) bool { return orElse(m.N, 0) < s.A }).Distinct().Count()
	})
}

//linq:query
func countOfCorrelatedGroups(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return countBy(db.Orders.Where(func(o Order) bool { return o.Qty < s.A }), customerOf).Where(func(r tally[int64]) bool { return r.B < s.ID }).Count()
	})
}

//linq:query
func countOfCorrelatedExcept(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return numbers(db).Where(func(i int) bool { return i < s.A }).Except(linq.Select(db.Numbers, func(n Number) int { return n.ID * s.B })).Count()
	})
}

//linq:query
func correlatedJoin(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.Join(db.Customers, db.Orders, func(c Customer, o Order) bool { return placed(c, o) && o.Qty < s.A }, ids).Count()
	})
}

//linq:query
func correlatedOnNullableColumn(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return markNumbers(db).Where(func(n *int) bool { return (n == nil) == (s.N == nil) }).Distinct().Count()
	})
}

//linq:query
func threeLevels(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		return c.Orders(db).Where(func(o Order) bool {
			return o.Lines(db).Where(func(l Line) bool {
				return db.Numbers.Where(func(n Number) bool { return n.ID == l.Count+int(c.ID)+o.Qty }).Any()
			}).Count() > 1
		}).Any()
	})
}

//linq:query
func innermostUsesOutermost(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.Sum(linq.OrderBy(db.Keywords, func(k Keyword) int { return k.Index }).Take(2), func(k Keyword) int {
			return linq.Sum(ascending(numbers(db).Where(func(i int) bool { return i > s.A+k.Order })).Take(2), func(i int) int { return i })
		})
	})
}

//linq:query
func sameSubqueryTwice(db DB) linq.Query[Pair[int, bool]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int, bool] {
		orders := c.Orders(db)
		return pair(orders.Count(), orders.Where(func(o Order) bool { return o.Qty > orders.Count() }).Any())
	})
}

//linq:query
func filterOnProjectedSubquery(db DB) linq.Query[Pair[string, int]] {
	return linq.Select(db.Customers, func(c Customer) Pair[string, int] { return pair(c.Name, c.Orders(db).Count()) }).Where(func(r Pair[string, int]) bool { return r.B != 1 })
}

//linq:query
func queryKeptInProjection(db DB) linq.Query[int] {
	return linq.Select(linq.Select(db.Customers, func(c Customer) Pair[Customer, linq.Query[Order]] { return pair(c, c.Orders(db)) }).Where(func(r Pair[Customer, linq.Query[Order]]) bool { return r.B.Any() }), func(r Pair[Customer, linq.Query[Order]]) int { return r.B.Count() })
}

//linq:query
func subqueryOfEmptyTable(db DB) linq.Query[Pair[int, Triple[int, bool, *int]]] {
	return each(db, func(s Sample) Triple[int, bool, *int] {
		return triple(db.Voids.Count(), db.Voids.Every(func(v Void) bool { return v.N > s.A }), linq.Max(db.Voids, func(v Void) int { return v.N + s.A }))
	})
}

//linq:query
func subqueryChosenByRow(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		if s.Flag {
			return db.Orders.Where(func(o Order) bool { return o.Qty < s.A }).Count()
		}
		return db.Marks.Count()
	})
}
