package corpus

import (
	"math"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func buyerOf(o Order) int64  { return o.CustomerID }
func qtyOf(o Order) int      { return o.Qty }
func oneFrame[T any](T) bool { return true }

func ordersByID(db DB) linq.Query[Order] {
	return linq.OrderBy(db.Orders, func(o Order) int64 { return o.ID })
}

type Standing struct {
	ID                      int64
	Number, Rank, DenseRank int
}

// case () = [{2 1 1 1} {5 2 1 1} {7 3 3 2} {1 4 4 3} {6 5 4 3} {9 6 6 4} {4 7 7 5} {3 8 8 6}]
//
//linq:query
func ranksOfAll(db DB) linq.Query[Standing] {
	byTotal := linq.OrderByDesc(ordersByID(db), func(o Order) float64 { return o.Total })
	return linq.Window(byTotal, oneFrame, func(o Order, f linq.Frame[Order]) Standing {
		return Standing{ID: o.ID, Number: f.Number(), Rank: f.Rank(), DenseRank: f.DenseRank()}
	})
}

// case (1)
// case (2)
//
//linq:query
func topOrdersOfEach(db DB, n int) linq.Query[int64] {
	byTotal := linq.ThenBy(linq.OrderByDesc(db.Orders, func(o Order) float64 { return o.Total }), func(o Order) int64 { return o.ID })
	numbered := linq.Window(byTotal, buyerOf, func(o Order, f linq.Frame[Order]) linq.Pair[Order, int] { return linq.PairOf(o, f.Number()) })
	top := numbered.Where(func(p linq.Pair[Order, int]) bool { return p.B <= n })
	return linq.Select(top, func(p linq.Pair[Order, int]) int64 { return p.A.ID })
}

// A Where before a Window hides rows from its frames, and one after it does not.
//
// case () = [{2 2} {5 3}]
//
//linq:query
func filtersAroundWindow(db DB) linq.Query[Pair[int64, int]] {
	paid := ordersByID(db).Where(func(o Order) bool { return o.Status == Paid })
	numbered := linq.Window(paid, oneFrame, func(o Order, f linq.Frame[Order]) Pair[int64, int] { return pair(o.ID, f.Number()) })
	return numbered.Where(func(p Pair[int64, int]) bool { return p.A == 2 || p.A == 5 })
}

// case () = [{1 2 6} {2 7 6} {3 6 6} {4 0 7} {5 7 7} {6 2 2} {7 2 2} {9 1 1}]
//
//linq:query
func runningAndWholeSums(db DB) linq.Query[Triple[int64, int, int]] {
	return linq.Window(ordersByID(db), buyerOf, func(o Order, f linq.Frame[Order]) Triple[int64, int, int] {
		return triple(o.ID, linq.Sum(f.SoFar(), qtyOf), linq.Sum(f.All(), qtyOf))
	})
}

type Moving struct {
	Count      int
	Average    *float64
	Discounts  float64
	Least      *time.Time
	AnyRush    *bool
	Paid, Open bool
}

// case (1, 1)
// case (0, 2)
// case (-3, 0)
// case (math.MaxInt, math.MaxInt)
//
//linq:query
func movingAggregates(db DB, before, after int) linq.Query[Moving] {
	return linq.Window(ordersByID(db), oneFrame, func(_ Order, f linq.Frame[Order]) Moving {
		near := f.Around(before, after)
		return Moving{
			Count:     near.Where(func(o Order) bool { return o.Shipped != nil }).Count(),
			Average:   linq.Average(near, func(o Order) float64 { return o.Total }),
			Discounts: linq.Sum(linq.NonNil(near, func(o Order) *float64 { return o.Discount }), func(d float64) float64 { return d }),
			Least:     linq.Min(near, func(o Order) time.Time { return o.Placed }),
			AnyRush:   linq.Max(linq.NonNil(near, func(o Order) *bool { return o.Rush }), func(rush bool) bool { return rush }),
			Paid:      near.Every(func(o Order) bool { return o.Status == Paid }),
			Open:      linq.Select(near, func(o Order) Status { return o.Status }).Contains(Open),
		}
	})
}

//linq:query
func fixedBounds(db DB) linq.Query[Triple[int, int, int]] {
	return linq.Window(ordersByID(db), oneFrame, func(_ Order, f linq.Frame[Order]) Triple[int, int, int] {
		return triple(linq.Sum(f.Around(2, 0), qtyOf), linq.Sum(f.Around(-1, 1), qtyOf), linq.Sum(f.Around(0, math.MaxInt), qtyOf))
	})
}

//linq:query
func gapsBetweenOrders(db DB) linq.Query[Pair[int64, time.Duration]] {
	byTime := linq.ThenBy(linq.OrderBy(db.Orders, func(o Order) time.Time { return o.Placed }), func(o Order) int64 { return o.ID })
	return linq.Window(byTime, buyerOf, func(o Order, f linq.Frame[Order]) Pair[int64, time.Duration] {
		if previous := f.At(-1); previous != nil {
			return pair(o.ID, o.Placed.Sub(previous.Placed))
		}
		return pair(o.ID, time.Duration(0))
	})
}

// case (-1)
// case (0)
// case (2)
// case (math.MinInt)
// case (math.MaxInt)
//
//linq:query
func wholeRowAt(db DB, offset int) linq.Query[Pair[*Sample, *Sample]] {
	byID := linq.OrderBy(db.Samples, func(s Sample) int { return s.ID })
	return linq.Window(byID, func(s Sample) bool { return s.Flag }, func(_ Sample, f linq.Frame[Sample]) Pair[*Sample, *Sample] {
		return pair(f.At(offset), f.At(1))
	})
}

// A row that is all NULL is still there, and equal rows of a table with no key get numbers of their own.
//
//linq:query
func neighboursOfBlanks(db DB) linq.Query[Triple[int, *Blank, int]] {
	sorted := linq.ThenBy(linq.OrderBy(db.Blanks, func(b Blank) *int { return b.N }), func(b Blank) *string { return b.S })
	return linq.Window(sorted, oneFrame, func(_ Blank, f linq.Frame[Blank]) Triple[int, *Blank, int] {
		return triple(f.Number(), f.At(-1), f.SoFar().Count())
	})
}

//linq:query
func edgesOfFrames(db DB) linq.Query[Triple[int64, *Order, *float64]] {
	return linq.Window(ordersByID(db), buyerOf, func(_ Order, f linq.Frame[Order]) Triple[int64, *Order, *float64] {
		return triple(f.SoFar().First().ID, f.All().Last(), linq.Select(f.Around(1, 1), func(o Order) float64 { return o.Total }).Last())
	})
}

type Neighbourhood struct {
	Larger, Statuses, ByQty int
	Earlier                 []int64
	Far, LatestPaid         *Order
}

// No window function can say these, so each reads the rows again.
//
//linq:query
func framesAsSubqueries(db DB) linq.Query[Neighbourhood] {
	return linq.Window(ordersByID(db), buyerOf, func(o Order, f linq.Frame[Order]) Neighbourhood {
		return Neighbourhood{
			Larger:     f.All().Where(func(other Order) bool { return other.Total > o.Total }).Count(),
			Statuses:   linq.Select(f.SoFar(), func(other Order) Status { return other.Status }).Distinct().Count(),
			ByQty:      f.Around(o.Qty, o.Qty-1).Count(),
			Earlier:    linq.Select(f.SoFar(), func(other Order) int64 { return other.ID }).Slice(),
			Far:        f.At(o.Qty),
			LatestPaid: f.SoFar().Where(func(other Order) bool { return other.Status == Paid }).Last(),
		}
	})
}

//linq:query
func frameAfterItsWindow(db DB) linq.Query[Triple[int, int, *Order]] {
	framed := linq.Window(ordersByID(db), buyerOf, linq.PairOf)
	large := framed.Where(func(p linq.Pair[Order, linq.Frame[Order]]) bool { return p.A.Total > 10 })
	return linq.Select(large, func(p linq.Pair[Order, linq.Frame[Order]]) Triple[int, int, *Order] {
		return triple(p.B.Rank(), linq.Sum(p.B.SoFar(), qtyOf), p.B.At(-1))
	})
}

func shareOf[T any](value int, f linq.Frame[T], of func(T) int) int {
	return 100 * value / max(linq.Sum(f.All(), of), 1)
}

//linq:query
func frameInHelper(db DB) linq.Query[Pair[int64, int]] {
	type key struct {
		Rush   *bool
		Status Status
	}
	return linq.Window(db.Orders, func(o Order) key { return key{o.Rush, o.Status} }, func(o Order, f linq.Frame[Order]) Pair[int64, int] {
		return pair(o.ID, shareOf(o.Qty, f, qtyOf))
	})
}

//linq:query
func windowsOverGroups(db DB) linq.Query[Triple[int64, int, int]] {
	sums := linq.GroupBy(db.Orders, buyerOf, func(id int64, orders linq.Query[Order]) Pair[int64, int] { return pair(id, linq.Sum(orders, qtyOf)) })
	bySum := linq.OrderByDesc(sums, func(p Pair[int64, int]) int { return p.B })
	ranked := linq.Window(bySum, oneFrame, func(p Pair[int64, int], f linq.Frame[Pair[int64, int]]) Pair[int64, int] {
		return pair(p.A, f.DenseRank())
	})
	return linq.Window(ranked, func(p Pair[int64, int]) int { return p.B }, func(p Pair[int64, int], f linq.Frame[Pair[int64, int]]) Triple[int64, int, int] {
		return triple(p.A, p.B, f.All().Count())
	})
}

// case (false, false)
// case (true, false)
// case (false, true)
// case (true, true)
// any order
//
//linq:query
func rankByLatestOrder(db DB, byQty, byStatus bool) linq.Query[Pair[int64, int]] {
	q := db.Orders
	if byQty {
		q = linq.OrderBy(q, qtyOf)
	}
	if byStatus {
		q = linq.OrderBy(q, func(o Order) Status { return o.Status })
	}
	return linq.Window(q, oneFrame, func(o Order, f linq.Frame[Order]) Pair[int64, int] { return pair(o.ID, f.Rank()) })
}

// case ([]int{3, 1, 3, 2}) = [{1 1} {2 2} {3 3} {3 3}]
//
//linq:query
func rankOfList(db DB, values []int) linq.Query[Pair[int, int]] {
	sorted := linq.OrderBy(linq.Of(values...), func(v int) int { return v })
	return linq.Window(sorted, func(int) bool { return db.Orders.Any() }, func(v int, f linq.Frame[int]) Pair[int, int] { return pair(v, f.Rank()) })
}

//linq:query
func windowInNestedCollection(db DB) linq.Query[Pair[int64, []int]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, []int] {
		own := ordersByID(db).Where(func(o Order) bool { return o.CustomerID <= c.ID })
		return pair(c.ID, linq.Window(own, oneFrame, func(_ Order, f linq.Frame[Order]) int { return linq.Sum(f.SoFar(), qtyOf) }).Slice())
	})
}

// PostgreSQL would stop the window at the limit of the first customer.
//
//linq:query
func numberAgainstOuterRow(db DB) linq.Query[Pair[int64, int]] {
	numbers := linq.Window(ordersByID(db), oneFrame, func(_ Order, f linq.Frame[Order]) int { return f.Number() })
	return linq.Select(db.Customers, func(c Customer) Pair[int64, int] {
		return pair(c.ID, numbers.Where(func(n int) bool { return n <= int(c.ID) }).Count())
	})
}

//linq:query
func deleteAllButLatest(db DB) int {
	numbered := linq.Window(ordersByID(db).Reverse(), buyerOf, func(o Order, f linq.Frame[Order]) Pair[int64, int] { return pair(o.ID, f.Number()) })
	older := linq.Select(numbered.Where(func(p Pair[int64, int]) bool { return p.B > 1 }), func(p Pair[int64, int]) int64 { return p.A })
	return db.Orders.Where(func(o Order) bool { return older.Contains(o.ID) }).Delete()
}

// The rows of a group are all tied, so ThenBy sorts them afresh.
//
//linq:query
func thenByInGroup(db DB) linq.Query[[]int] {
	return linq.GroupBy(ordersByID(db), buyerOf, func(_ int64, orders linq.Query[Order]) []int {
		return linq.Select(linq.ThenBy(orders, qtyOf), qtyOf).Slice()
	})
}

// MariaDB would give the outer window the frame of the one in its partition key.
//
//linq:query
func frameInPartitionKey(db DB) linq.Query[Pair[int64, int]] {
	pairs := linq.Window(ordersByID(db), oneFrame, func(_ Order, f linq.Frame[Order]) int { return f.Around(0, 1).Count() })
	keyOf := func(o Order) bool { return pairs.Where(func(n int) bool { return n <= o.Qty }).Any() }
	return linq.Window(ordersByID(db), keyOf, func(o Order, f linq.Frame[Order]) Pair[int64, int] {
		return pair(o.ID, linq.Sum(f.All(), qtyOf)*100+f.Number())
	})
}

// PostgreSQL would take a bare NULL for text.
//
//linq:query
func sumOfNoRowsOfGroup(db DB) linq.Query[int] {
	return linq.GroupBy(db.Orders, oneFrame, func(_ bool, orders linq.Query[Order]) int {
		return linq.Sum(orders.Where(func(o Order) bool { return new(o.ID) == nil }), qtyOf)
	})
}

// MariaDB would take the sums for NULL.
//
//linq:query
func windowUnderTwoJunctions(db DB) linq.Query[Pair[int64, int]] {
	return linq.Window(ordersByID(db), buyerOf, func(o Order, f linq.Frame[Order]) Pair[int64, int] {
		total := linq.Sum(f.All(), qtyOf)
		score := 0
		if (total > 100 || total < -100) != (o.ID > 0) || o.Qty == 7 {
			score = 1
		}
		return pair(o.ID, score*2+o.Qty)
	})
}

//linq:query
func windowTestsAsNumber(db DB) linq.Query[Pair[int64, bool]] {
	return linq.Window(ordersByID(db), buyerOf, func(o Order, f linq.Frame[Order]) Pair[int64, bool] {
		total := linq.Sum(f.All(), qtyOf)
		return pair(o.ID, ((total > 100 || total < -100) != (o.ID > 0) || o.Qty == 7) == (o.Qty > 1))
	})
}
