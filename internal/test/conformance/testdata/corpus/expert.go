package corpus

import (
	"math"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// These are the queries whose SQL has a better form than a clause for each operator.

//linq:query
func firstByKey(db DB) linq.Query[Triple[int64, string, *int]] {
	return linq.Select(db.Orders, func(o Order) Triple[int64, string, *int] {
		if c := db.Customers.Where(func(c Customer) bool { return c.ID == o.CustomerID }).First(); c != nil {
			return triple(o.ID, c.Name+"!", c.Rating)
		}
		return triple(o.ID, "nobody", (*int)(nil))
	})
}

//linq:query
func firstByTwoKeysInFilter(db DB) int {
	return db.Orders.Where(func(o Order) bool {
		own := db.Lines.Where(func(l Line) bool { return l.OrderID == o.ID && l.No == 1 })
		return orElse(linq.Select(own, func(l Line) int { return min(l.Count, 3) + 1 }).First(), 2) == 2
	}).Count()
}

func latestOrderOf(db DB, c Customer) *Order {
	own := db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
	return linq.OrderByDesc(own, func(o Order) time.Time { return o.Placed }).First()
}

//linq:query
func fieldsOfOneFirst(db DB) linq.Query[Pair[int64, *Order]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, *Order] { return pair(c.ID, latestOrderOf(db, c)) })
}

// case (4)
//
//linq:query
func firstsOfOnePage(db DB, size int) linq.Query[Pair[int64, *Order]] {
	sorted := linq.ThenBy(linq.OrderByDesc(db.Customers, func(c Customer) string { return c.City }), func(c Customer) int64 { return c.ID })
	return linq.Select(sorted.Take(size), func(c Customer) Pair[int64, *Order] { return pair(c.ID, latestOrderOf(db, c)) })
}

//linq:query
func countsAgainstZero(db DB) linq.Query[Triple[bool, bool, bool]] {
	return linq.Select(db.Customers, func(c Customer) Triple[bool, bool, bool] {
		own := db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
		return triple(own.Count() > 0, 1 > len(own.Slice()), own.Skip(1).Count() != 0)
	})
}

// case (1) = {true false false}
// case (42) = {false true false}
//
//linq:query
func countsAgainstZeroInHost(db DB, id int64) Triple[bool, bool, bool] {
	own := db.Orders.Where(func(o Order) bool { return o.CustomerID == id })
	return triple(own.Count() > 0, own.Count() == 0, own.Count() > 3)
}

// case (nil)
// case (&Order{CustomerID: 1, ID: 2})
//
//linq:query
func pageAfter(db DB, last *Order) linq.Query[int64] {
	rest := db.Orders.Where(func(o Order) bool {
		return last == nil || o.CustomerID > last.CustomerID || o.CustomerID == last.CustomerID && o.ID > last.ID
	})
	sorted := linq.ThenBy(linq.OrderBy(rest, func(o Order) int64 { return o.CustomerID }), func(o Order) int64 { return o.ID })
	return linq.Select(sorted.Take(3), func(o Order) int64 { return o.ID })
}

// case (instant("2024-01-01T01:00:00Z"), 1)
//
//linq:query
func pageBeforeTime(db DB, at time.Time, id int64) int {
	return db.Orders.Where(func(o Order) bool { return at.After(o.Placed) || o.Placed.Equal(at) && o.ID > id }).Count()
}

// case (2024, 1, 1)
// case (2024, 3, 1)
// case (2024, 2, 30)
// case (2023, 13, 1)
// case (1, 1, 1)
// case (0, 0, 0)
// case (9999, 12, 31)
// case (math.MaxInt, 1, 1)
// case (math.MinInt, 1, 1)
//
//linq:query
func periods(db DB, year int, month time.Month, day int) []int {
	count := func(in func(time.Time) bool) int {
		return db.Orders.Where(func(o Order) bool { return in(o.Placed) }).Count()
	}
	return []int{
		count(func(t time.Time) bool { return t.Year() == year }),
		count(func(t time.Time) bool { return t.Month() == month && t.Year() == year }),
		count(func(t time.Time) bool { return t.Year() == year && t.Month() == month && day == t.Day() }),
		count(func(t time.Time) bool { return t.Year() == year && t.Day() == day }),
		count(func(t time.Time) bool { return t.Year() < year }),
		count(func(t time.Time) bool { return t.Year() >= year }),
		count(func(t time.Time) bool { return t.Year() > year || t.Year() <= 2023 }),
		count(func(t time.Time) bool { return t.Year() > 2023 && t.Year() < math.MaxInt32 }),
	}
}

// case (instant("2024-01-01T00:00:00Z")) = 3
// case (instant("2024-01-01T02:00:00+02:00")) = 3
// case (instant("2024-01-01T01:00:00Z")) = 0
//
//linq:query
func placedOnDay(db DB, day time.Time) int {
	return db.Orders.Where(func(o Order) bool { return o.Placed.Truncate(24 * time.Hour).Equal(day) }).Count()
}
