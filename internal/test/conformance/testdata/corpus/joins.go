package corpus

import "github.com/linqvet/linqvet/linq"

func (c Customer) Orders(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
}

func (o Order) Lines(db DB) linq.Query[Line] {
	return db.Lines.Where(func(l Line) bool { return l.OrderID == o.ID })
}

func placed(c Customer, o Order) bool { return c.ID == o.CustomerID }

func ids(c Customer, o Order) Pair[int64, int64] { return pair(c.ID, o.ID) }

type maybeOrder = Pair[Customer, *Order]

func withOrders(db DB) linq.Query[maybeOrder] {
	return linq.LeftJoin(db.Customers, db.Orders, placed, pair[Customer, *Order])
}

//linq:query
func join(db DB) linq.Query[Pair[Customer, Order]] {
	return linq.Join(db.Customers, db.Orders, placed, pair[Customer, Order])
}

//linq:query
func joinOfFilters(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(db.Customers.Where(func(c Customer) bool { return c.VIP }), db.Orders.Where(func(o Order) bool { return o.Qty > 0 }), placed, ids)
}

//linq:query
func joinOnInequality(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(db.Customers, db.Orders, func(c Customer, o Order) bool { return c.ID > o.CustomerID || o.Qty < 0 }, ids)
}

//linq:query
func crossJoin(db DB) int {
	return linq.Join(db.Customers, db.Orders, func(c Customer, o Order) bool { return true }, ids).Count()
}

//linq:query
func selfJoinOnNullable(db DB) linq.Query[Pair[string, string]] {
	return linq.Join(db.Customers, db.Customers, func(c Customer, c2 Customer) bool { return c.ReferrerID != nil && *c.ReferrerID == c2.ID }, func(c Customer, c2 Customer) Pair[string, string] { return pair(c.Name, c2.Name) })
}

//linq:query
func joinThreeTables(db DB) linq.Query[Pair[string, string]] {
	return linq.Join(linq.Join(db.Customers, db.Orders, placed, pair[Customer, Order]), db.Lines, func(r Pair[Customer, Order], l Line) bool { return r.B.ID == l.OrderID }, func(r Pair[Customer, Order], l Line) Pair[string, string] { return pair(r.A.Name, l.Product) })
}

//linq:query
func joinNestsOnTheRight(db DB) linq.Query[Pair[string, string]] {
	return linq.Join(db.Customers, linq.Join(db.Orders, db.Lines, func(o Order, l Line) bool { return o.ID == l.OrderID }, pair[Order, Line]), func(c Customer, r Pair[Order, Line]) bool { return c.ID == r.A.CustomerID }, func(c Customer, r Pair[Order, Line]) Pair[string, string] { return pair(c.Name, r.B.Product) })
}

//linq:query
func joinKeepsLeftOrder(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(byID(db).Reverse(), db.Orders, placed, ids)
}

//linq:query
func joinOfTwoOrders(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(byID(db), linq.OrderByDesc(db.Orders, orderID), placed, ids)
}

//linq:query
func thenByAfterJoin(db DB) linq.Query[Pair[int64, int64]] {
	return linq.ThenByDesc(linq.Join(linq.OrderBy(db.Customers, func(c Customer) string { return c.City }), db.Orders, placed, ids), func(r Pair[int64, int64]) int64 { return r.B })
}

//linq:query
func joinOfPages(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(byID(db).Take(2), linq.OrderBy(db.Orders, orderID).Skip(1).Take(3), placed, ids)
}

//linq:query
func joinWithGroups(db DB) linq.Query[Pair[string, int]] {
	return linq.Join(db.Customers, countBy(db.Orders, customerOf), func(c Customer, r tally[int64]) bool { return c.ID == r.A }, func(c Customer, r tally[int64]) Pair[string, int] { return pair(c.Name, r.B) })
}

//linq:query
func joinWithDistinct(db DB) linq.Query[Pair[string, int64]] {
	return linq.Join(cities(db).Distinct(), db.Customers, func(city string, c Customer) bool { return city < c.City }, func(city string, c Customer) Pair[string, int64] { return pair(city, c.ID) })
}

//linq:query
func joinOnSubquery(db DB) linq.Query[Pair[int64, int64]] {
	return linq.Join(db.Customers, db.Orders, func(c Customer, o Order) bool { return o.Lines(db).Count() == int(c.ID) }, ids)
}

//linq:query
func groupAfterJoin(db DB) linq.Query[tally[string]] {
	return countBy(linq.Join(db.Customers, db.Orders, placed, pair[Customer, Order]), func(r Pair[Customer, Order]) string { return r.A.City })
}

//linq:query
func leftJoinWholeRows(db DB) linq.Query[maybeOrder] {
	return withOrders(db)
}

//linq:query
func leftJoinUnmatched(db DB) linq.Query[maybeOrder] {
	return withOrders(db).Where(func(r maybeOrder) bool { return r.B == nil })
}

//linq:query
func leftJoinFilterAfter(db DB) linq.Query[maybeOrder] {
	return withOrders(db).Where(func(r maybeOrder) bool { return r.B == nil || r.B.Qty > 2 })
}

//linq:query
func leftJoinNullableFieldOfMatch(db DB) linq.Query[maybeOrder] {
	return withOrders(db).Where(func(r maybeOrder) bool { return r.B != nil && r.B.Discount == nil })
}

//linq:query
func leftJoinFilterInside(db DB) linq.Query[maybeOrder] {
	return linq.LeftJoin(db.Customers, db.Orders.Where(func(o Order) bool { return o.Status == Paid }), placed, pair[Customer, *Order])
}

//linq:query
func leftJoinConditionOnLeft(db DB) linq.Query[maybeOrder] {
	return linq.LeftJoin(db.Customers, db.Orders, func(c Customer, o Order) bool { return c.VIP && placed(c, o) }, pair[Customer, *Order])
}

//linq:query
func leftJoinWithDefault(db DB) linq.Query[Pair[int64, float64]] {
	return linq.LeftJoin(db.Customers, db.Orders, placed, func(c Customer, o *Order) Pair[int64, float64] {
		if o == nil {
			return pair(c.ID, -1.0)
		}
		return pair(c.ID, o.Total)
	}).Distinct()
}

//linq:query
func leftJoinOfConstant(db DB) linq.Query[Pair[int64, *Pair[int64, string]]] {
	return linq.LeftJoin(db.Customers, linq.Select(db.Orders, func(o Order) Pair[int64, string] { return pair(o.CustomerID, "yes") }), func(c Customer, r Pair[int64, string]) bool { return c.ID == r.A }, func(c Customer, r *Pair[int64, string]) Pair[int64, *Pair[int64, string]] { return pair(c.ID, r) }).Distinct()
}

//linq:query
func leftJoinOfComputed(db DB) linq.Query[Pair[int, *int]] {
	return linq.LeftJoin(numbers(db), linq.Select(db.Samples, func(s Sample) int { return orElse(s.N, 2) }), func(i int, j int) bool { return i == j }, pair[int, *int])
}

//linq:query
func leftJoinOfNullableValues(db DB) linq.Query[Pair[int, bool]] {
	return linq.LeftJoin(db.Keywords, markNumbers(db), func(k Keyword, n *int) bool { return k.Index == 2 && n == nil }, func(k Keyword, n **int) Pair[int, bool] { return pair(k.Index, n != nil && *n == nil) })
}

//linq:query
func leftJoinOfAllNullRows(db DB) linq.Query[Pair[int, *Blank]] {
	return linq.LeftJoin(db.Keywords, db.Blanks, func(k Keyword, b Blank) bool { return k.Index == orElse(b.N, 2) }, func(k Keyword, b *Blank) Pair[int, *Blank] { return pair(k.Index, b) })
}

//linq:query
func leftJoinOfEmpty(db DB) linq.Query[Pair[Account, *Void]] {
	return linq.LeftJoin(db.Accounts, db.Voids, func(a Account, v Void) bool { return true }, pair[Account, *Void])
}

//linq:query
func leftJoinNeverMatches(db DB) linq.Query[maybeOrder] {
	return linq.LeftJoin(db.Customers, db.Orders, func(c Customer, o Order) bool { return false }, pair[Customer, *Order])
}

//linq:query
func leftJoinTwice(db DB) linq.Query[Pair[int64, *Line]] {
	return linq.LeftJoin(withOrders(db), db.Lines, func(r maybeOrder, l Line) bool { return r.B != nil && r.B.ID == l.OrderID }, func(r maybeOrder, l *Line) Pair[int64, *Line] { return pair(r.A.ID, l) })
}

//linq:query
func leftJoinOfLeftJoin(db DB) linq.Query[Pair[int, *maybeOrder]] {
	return linq.LeftJoin(oneToNine(db), withOrders(db), func(i int, r maybeOrder) bool { return int64(i) == r.A.ID }, pair[int, *maybeOrder])
}

//linq:query
func leftJoinOfGroups(db DB) linq.Query[Pair[int64, *tally[int64]]] {
	return linq.LeftJoin(db.Customers, countBy(db.Orders, customerOf), func(c Customer, r tally[int64]) bool { return c.ID == r.A }, func(c Customer, r *tally[int64]) Pair[int64, *tally[int64]] { return pair(c.ID, r) })
}

//linq:query
func leftJoinCountsMatches(db DB) linq.Query[Pair[int64, int]] {
	return linq.GroupBy(withOrders(db), func(r maybeOrder) int64 { return r.A.ID }, func(k int64, g linq.Query[maybeOrder]) Pair[int64, int] {
		return pair(k, g.Where(func(r maybeOrder) bool { return r.B != nil }).Count())
	})
}

//linq:query
func leftJoinSortsMissingFirst(db DB) linq.Query[*int64] {
	return linq.OrderBy(linq.Select(withOrders(db), func(r maybeOrder) *int64 {
		if r.B == nil {
			return nil
		}
		return &r.B.ID
	}), func(id *int64) *int64 { return id })
}

//linq:query
func distinctOptionalRows(db DB) linq.Query[*Order] {
	return linq.Select(withOrders(db), func(r maybeOrder) *Order { return r.B }).Distinct()
}

//linq:query
func selectMany(db DB) linq.Query[Order] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Order] { return c.Orders(db) })
}

//linq:query
func selectManyUsesBothRows(db DB) linq.Query[Pair[string, int]] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Pair[string, int]] {
		return linq.Select(c.Orders(db), func(o Order) Pair[string, int] { return pair(c.Name, o.Qty) })
	})
}

//linq:query
func selectManyThreeDeep(db DB) linq.Query[Triple[int64, int64, string]] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Triple[int64, int64, string]] {
		return linq.SelectMany(c.Orders(db), func(o Order) linq.Query[Triple[int64, int64, string]] {
			return linq.Select(o.Lines(db).Where(func(l Line) bool { return l.Count < len(c.Name) }), func(l Line) Triple[int64, int64, string] { return triple(c.ID, o.ID, l.Product) })
		})
	})
}

// any order
//
//linq:query
func selectManyUncorrelated(db DB) linq.Query[Account] {
	return linq.SelectMany(db.Keywords, func(k Keyword) linq.Query[Account] { return db.Accounts })
}

//linq:query
func topTwoPerParent(db DB) linq.Query[Order] {
	return linq.SelectMany(byID(db), func(c Customer) linq.Query[Order] {
		return linq.ThenBy(linq.OrderByDesc(c.Orders(db), total), orderID).Take(2)
	})
}

// case (1, 1)
// case (-1, 2)
// case (1, math.MaxInt)
// any order
//
//linq:query
func pagePerParent(db DB, skip, take int) linq.Query[Order] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Order] { return linq.OrderBy(c.Orders(db), orderID).Skip(skip).Take(take) })
}

// any order
//
//linq:query
func topPerParentByInequality(db DB) linq.Query[Pair[int64, int64]] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Pair[int64, int64]] {
		return linq.Select(linq.OrderBy(db.Orders.Where(func(o Order) bool { return o.CustomerID > c.ID }), orderID).Take(2), func(o Order) Pair[int64, int64] { return ids(c, o) })
	})
}

// any order
//
//linq:query
func topPerDuplicateParent(db DB) linq.Query[int] {
	return linq.SelectMany(db.Marks, func(m Mark) linq.Query[int] {
		return ascending(numbers(db).Where(func(i int) bool { return i > orElse(m.N, 12) })).Take(2)
	})
}

// any order
//
//linq:query
func takeCountFromParent(db DB) linq.Query[int] {
	return linq.SelectMany(db.Keywords, func(k Keyword) linq.Query[int] { return ascending(numbers(db)).Take(k.Order) })
}

//linq:query
func distinctPerParent(db DB) linq.Query[Status] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Status] {
		return linq.Select(c.Orders(db), func(o Order) Status { return o.Status }).Distinct()
	})
}

//linq:query
func groupsPerParent(db DB) linq.Query[tally[Status]] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[tally[Status]] {
		return countBy(c.Orders(db), func(o Order) Status { return o.Status })
	})
}

// any order
//
//linq:query
func unionPerParent(db DB) linq.Query[int64] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[int64] {
		return linq.Select(c.Orders(db), orderID).Union(linq.Select(c.Orders(db), customerOf))
	})
}

//linq:query
func leftJoinPerParent(db DB) linq.Query[Pair[int64, *Line]] {
	return linq.SelectMany(db.Customers, func(c Customer) linq.Query[Pair[int64, *Line]] {
		return linq.LeftJoin(c.Orders(db), db.Lines, func(o Order, l Line) bool { return o.ID == l.OrderID && int64(l.No) == c.ID }, func(o Order, l *Line) Pair[int64, *Line] { return pair(o.ID, l) })
	})
}
