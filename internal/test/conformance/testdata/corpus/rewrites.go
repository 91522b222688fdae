package corpus

import (
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// The queries here have shapes that are rewritten for speed, and near misses of them.

func totalOf(o Order) float64 { return o.Total }

func isPaidOrder(o Order) bool { return o.Status == Paid }

// case (0)
// case (3)
// case (1000)
//
//linq:query
func aggregatesTogether(db DB, least int) (int, float64, float64, *float64, *time.Time) {
	large := db.Orders.Where(func(o Order) bool { return o.Qty >= least })
	paid := large.Where(isPaidOrder)
	n := paid.Count()
	return n, linq.Sum(paid, totalOf), linq.Sum(large, totalOf), linq.Min(large, totalOf), linq.Max(paid, func(o Order) time.Time { return o.Placed })
}

//linq:query
func aggregatesTogetherOfPage(db DB) (int, int) {
	page := linq.OrderBy(db.Orders, orderID).Skip(1).Take(4)
	withLines := page.Where(func(o Order) bool { return db.Lines.Where(func(l Line) bool { return l.OrderID == o.ID }).Any() })
	return linq.Sum(page, func(o Order) int { return o.Qty }), withLines.Count()
}

//linq:query
func aggregateNeedsTheLast(db DB) int {
	paid := db.Orders.Where(isPaidOrder)
	total := linq.Sum(paid, totalOf)
	return paid.Where(func(o Order) bool { return 8*o.Total < total }).Count()
}

//linq:query
func aggregatesAroundWrite(db DB) (float64, int) {
	paid := db.Orders.Where(isPaidOrder)
	total := linq.Sum(paid, totalOf)
	paid.Update(func(o *Order) { o.Status = Open })
	return total, paid.Count()
}

func spending(db DB, least int) linq.Query[Pair[int64, float64]] {
	return linq.GroupBy(db.Orders.Where(func(o Order) bool { return o.Qty >= least }), func(o Order) int64 { return o.CustomerID },
		func(id int64, orders linq.Query[Order]) Pair[int64, float64] {
			return pair(id, linq.Sum(orders, totalOf))
		})
}

func amountOf(p Pair[int64, float64]) float64 { return p.B }

// case (0)
// case (3)
// case (1000)
//
//linq:query
func groupsShared(db DB, least int) linq.Query[Pair[int64, float64]] {
	all := spending(db, least)
	return all.Where(func(p Pair[int64, float64]) bool { return p.B == *linq.Max(all, amountOf) })
}

// case (0, 3)
// case (3, 0)
//
//linq:query
func groupsOfOtherRowsNotShared(db DB, least, other int) linq.Query[Pair[int64, float64]] {
	return spending(db, least).Where(func(p Pair[int64, float64]) bool { return p.B >= *linq.Max(spending(db, other), amountOf)/2 })
}

//linq:query
func groupsSharedWithOtherAggregates(db DB) linq.Query[Pair[int64, float64]] {
	counts := linq.GroupBy(db.Orders.Where(func(o Order) bool { return o.Qty >= 1 }), func(o Order) int64 { return o.CustomerID },
		func(id int64, orders linq.Query[Order]) Pair[int64, int] { return pair(id, orders.Count()) })
	best := linq.ThenBy(linq.OrderByDesc(spending(db, 1), amountOf), func(p Pair[int64, float64]) int64 { return p.A }).Take(3)
	return linq.Join(best, counts,
		func(p Pair[int64, float64], n Pair[int64, int]) bool { return p.A == n.A },
		func(p Pair[int64, float64], n Pair[int64, int]) Pair[int64, float64] {
			return pair(p.A, p.B*float64(n.B))
		})
}

// case (true)
// case (false)
//
//linq:query
func groupsUnderGuard(db DB, top bool) linq.Query[Pair[int64, float64]] {
	all := spending(db, 1)
	some := all
	if top {
		some = some.Where(func(p Pair[int64, float64]) bool { return p.B == *linq.Max(all, amountOf) })
	}
	return some
}

// On PostgreSQL the parameter must take the type of the key, which may be an enum or have no zone.
//
// case (instant("2024-01-01T08:00:00Z"))
//
//linq:query
func groupsSharedByTime(db DB, since time.Time) linq.Query[Pair[time.Time, int]] {
	counts := linq.GroupBy(db.Orders, func(o Order) time.Time { return o.Placed },
		func(t time.Time, orders linq.Query[Order]) Pair[time.Time, int] { return pair(t, orders.Count()) })
	return counts.Where(func(p Pair[time.Time, int]) bool {
		return p.A.After(since) && p.B == *linq.Min(counts, func(p Pair[time.Time, int]) int { return p.B })
	})
}

func customersWhose(db DB, test func(linq.Query[Order]) bool) linq.Query[int64] {
	found := db.Customers.Where(func(c Customer) bool {
		return test(db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID }))
	})
	return linq.Select(found, func(c Customer) int64 { return c.ID })
}

//linq:query
func anyBesideSum(db DB) linq.Query[int64] {
	return customersWhose(db, func(orders linq.Query[Order]) bool { return orders.Any() && linq.Sum(orders, totalOf) < 1e9 })
}

//linq:query
func anyBesideSumOfOtherRows(db DB) linq.Query[int64] {
	return customersWhose(db, func(orders linq.Query[Order]) bool {
		return orders.Any() && linq.Sum(orders.Where(func(o Order) bool { return o.Status == Refused }), totalOf) < 1e9
	})
}

//linq:query
func anyBesideCount(db DB) linq.Query[int64] {
	return customersWhose(db, func(orders linq.Query[Order]) bool { return orders.Any() && orders.Count() < 1000 })
}

//linq:query
func nilTestOfAverage(db DB) linq.Query[int64] {
	return customersWhose(db, func(orders linq.Query[Order]) bool {
		mean := linq.Average(orders, totalOf)
		return mean != nil && *mean < 1e9
	})
}

//linq:query
func nilTestOfOtherAverage(db DB) linq.Query[int64] {
	return customersWhose(db, func(orders linq.Query[Order]) bool {
		return linq.Average(orders.Where(isPaidOrder), totalOf) != nil && *linq.Average(orders, totalOf) < 1e9
	})
}

//linq:query
func neitherOfNullables(db DB) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return !(s.N != nil && *s.N > 2 || s.M == nil || s.A < 0) })
}

// case (Paid, 2)
// case (Open, 0)
//
//linq:query
func orAcrossJoin(db DB, status Status, qty int) linq.Query[int64] {
	return linq.Join(db.Customers, db.Orders,
		func(c Customer, o Order) bool {
			return c.ID == o.CustomerID && (c.VIP && o.Status == status || c.Region == nil && o.Qty > qty || c.Rating != nil && *c.Rating < o.Qty)
		},
		func(_ Customer, o Order) int64 { return o.ID })
}

// case ("")
// case ("%") = [4]
// case ("_") = [1]
// case ("\\") = [8]
// case ("AB") = [9]
// case ("本") = [6]
//
//linq:query
func filterContainsParameter(db DB, part string) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return strings.Contains(s.S, part) })
}

//linq:query
func filterContainsConstant(db DB) ([]int, []int, []int, []int) {
	return idsWhere(db, func(s Sample) bool { return strings.Contains(s.S, "'s") }).Slice(),
		idsWhere(db, func(s Sample) bool { return strings.Contains(s.S, "a_") }).Slice(),
		idsWhere(db, func(s Sample) bool { return strings.Contains(s.S, `\`) }).Slice(),
		idsWhere(db, func(s Sample) bool { return strings.Contains(s.S, "") }).Slice()
}

//linq:query
func filterOnTwoTimes(db DB) ([]int, []int, []int, []int) {
	return idsWhere(db, func(s Sample) bool { return s.At.Before(s.Until) }).Slice(),
		idsWhere(db, func(s Sample) bool { return !s.At.Before(s.Until) }).Slice(),
		idsWhere(db, func(s Sample) bool { return s.At.After(s.Until) }).Slice(),
		idsWhere(db, func(s Sample) bool { return !s.At.After(s.Until) }).Slice()
}

// case (instant("2024-01-01T00:00:00Z"))
// case (instant("2024-01-01T01:00:00Z"))
// case (instant("2024-01-02T00:00:00Z"))
// case (instant("2024-02-29T23:59:59.999Z"))
// case (instant("2024-03-01T00:00:00Z"))
// case (instant("2024-12-31T10:00:00Z"))
// case (instant("0001-01-01T00:00:00Z"))
// case (instant("9999-12-31T23:59:59Z"))
//
//linq:query
func filterOnTimeAndParameter(db DB, t time.Time) ([]int, []int, []int, []int, []int) {
	return idsWhere(db, func(s Sample) bool { return s.At.Before(t) }).Slice(),
		idsWhere(db, func(s Sample) bool { return !s.At.Before(t) }).Slice(),
		idsWhere(db, func(s Sample) bool { return t.Before(s.At) }).Slice(),
		idsWhere(db, func(s Sample) bool { return !t.Before(s.At) || s.ID == 1 }).Slice(),
		idsWhere(db, func(s Sample) bool { return s.At.Equal(t) }).Slice()
}

// case ("")
// case ("a")
// case ("A")
// case ("é")
// case ("%")
// case (" ")
//
//linq:query
func cutAtParameter(db DB, sep string) linq.Query[Pair[int, Triple[string, string, bool]]] {
	return each(db, func(s Sample) Triple[string, string, bool] { return triple(strings.Cut(s.S, sep)) })
}

//linq:query
func cutAtColumn(db DB) linq.Query[Pair[int, Triple[string, string, bool]]] {
	return each(db, func(s Sample) Triple[string, string, bool] { return triple(strings.Cut(s.S, s.T)) })
}

//linq:query
func cutSlicedText(db DB) linq.Query[Pair[int, Triple[string, string, bool]]] {
	return each(db, func(s Sample) Triple[string, string, bool] { return triple(strings.Cut(s.S[len(s.S)/2:], s.T)) })
}

//linq:query
func cutPrefixAndSuffix(db DB) linq.Query[Pair[int, Pair[Pair[string, bool], Pair[string, bool]]]] {
	return each(db, func(s Sample) Pair[Pair[string, bool], Pair[string, bool]] {
		return pair(pair(strings.CutPrefix(s.S, s.T)), pair(strings.CutSuffix(s.S, s.T)))
	})
}

//linq:query
func cutInLastProjection(db DB) linq.Query[Pair[int, string]] {
	return linq.Select(db.Samples, func(s Sample) Pair[int, string] {
		before, after, _ := strings.Cut(s.S, "a")
		return pair(s.ID, after+before)
	})
}

type billed struct {
	Order
	Payer string
}

func (o Order) unitsSold() int { return o.Qty }

//linq:query
func promotedMethodExpression(db DB) (int, []int) {
	bills := linq.Select(db.Orders, func(o Order) billed { return billed{o, "x"} })
	pointers := linq.Select(db.Orders, func(o Order) *Order { return &o })
	return linq.Sum(bills, billed.unitsSold), linq.OrderBy(linq.Select(pointers, (*Order).unitsSold), func(n int) int { return n }).Slice()
}
