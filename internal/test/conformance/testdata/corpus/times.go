package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func timesCompare(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(s.At.Before(s.Until), s.At.After(s.Until), s.At.Equal(s.Until))
	})
}

//linq:query
func timeCompare(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return s.At.Compare(s.Until) })
}

// case (instant("2024-01-01T01:00:00Z"))
// case (instant("2023-12-31T13:00:00-12:00"))
// case (instant("2024-02-29T23:59:59.999Z"))
// case (instant("0001-01-01T00:00:00Z"))
// case (instant("9999-12-31T23:59:59Z"))
//
//linq:query
func timeAgainstParameter(db DB, t time.Time) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] { return triple(s.At.Before(t), t.Before(s.At), s.At.Equal(t)) })
}

// case (instant("2024-01-01T01:00:00Z"), instant("2024-01-01T08:00:00Z")) = [1 6]
// case (instant("2024-12-31T10:00:00Z"), instant("2024-12-31T10:00:00.001Z")) = [9]
// case (instant("2024-03-01T16:00:00+14:00"), instant("9999-12-31T23:59:59Z")) = [3 4 5 9]
//
//linq:query
func timeRange(db DB, from, to time.Time) linq.Query[int64] {
	inRange := db.Orders.Where(func(o Order) bool { return !o.Placed.Before(from) && o.Placed.Before(to) })
	return linq.Select(linq.OrderBy(inRange, orderID), orderID)
}

//linq:query
func timeAgainstDateCall(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.At.After(time.Date(2024, time.January, 1, 0, 0, 0, 0, time.UTC)) })
}

//linq:query
func timeAgainstNow(db DB) int {
	return db.Customers.Where(func(c Customer) bool { return c.Joined.Before(time.Now()) }).Count()
}

//linq:query
func yearMonthDay(db DB) linq.Query[Pair[int, Triple[int, time.Month, int]]] {
	return each(db, func(s Sample) Triple[int, time.Month, int] { return triple(s.At.Year(), s.At.Month(), s.At.Day()) })
}

//linq:query
func hourMinuteSecond(db DB) linq.Query[Pair[int, Triple[int, int, int]]] {
	return each(db, func(s Sample) Triple[int, int, int] { return triple(s.At.Hour(), s.At.Minute(), s.At.Second()) })
}

//linq:query
func weekdayAndYearDay(db DB) linq.Query[Pair[int, Triple[time.Weekday, int, bool]]] {
	return each(db, func(s Sample) Triple[time.Weekday, int, bool] {
		return triple(s.At.Weekday(), s.At.YearDay(), s.Until.Weekday() == time.Sunday)
	})
}

//linq:query
func unixRoundsDown(db DB) linq.Query[Pair[int, Pair[int64, int64]]] {
	return each(db, func(s Sample) Pair[int64, int64] { return pair(s.At.Unix(), s.Until.Unix()) })
}

//linq:query
func inUTC(db DB) linq.Query[Pair[int, Pair[time.Time, int]]] {
	return each(db, func(s Sample) Pair[time.Time, int] { return pair(s.At.UTC(), s.Until.UTC().Hour()) })
}

//linq:query
func addConstantDuration(db DB) linq.Query[Pair[int, Pair[time.Time, time.Time]]] {
	return each(db, func(s Sample) Pair[time.Time, time.Time] {
		return pair(s.At.Add(36*time.Hour), s.At.Add(-time.Millisecond))
	})
}

//linq:query
func addColumnDuration(db DB) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time { return s.At.Add(time.Duration(s.A) * time.Minute) })
}

// case (90 * time.Minute)
// case (-1500 * time.Millisecond)
//
//linq:query
func addParameterDuration(db DB, d time.Duration) linq.Query[Pair[int, Pair[time.Time, bool]]] {
	return each(db, func(s Sample) Pair[time.Time, bool] { return pair(s.At.Add(d), s.At.Add(d).After(s.Until)) })
}

//linq:query
func addDays(db DB) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time { return s.At.AddDate(0, 0, 30) })
}

//linq:query
func addMonthOverflowsIntoNext(db DB) linq.Query[Pair[int, Pair[time.Time, time.Time]]] {
	return each(db, func(s Sample) Pair[time.Time, time.Time] { return pair(s.At.AddDate(0, 1, 0), s.At.AddDate(0, -1, 0)) })
}

//linq:query
func addYearToLeapDay(db DB) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time { return s.At.AddDate(1, 0, 0) })
}

//linq:query
func addDateOfColumns(db DB) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time { return s.At.AddDate(s.B, s.A, -s.ID) })
}

//linq:query
func partsOfComputedTime(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] {
		return pair(s.At.AddDate(0, 1, 1).Add(time.Hour).Day(), s.At.Add(time.Millisecond).Second())
	})
}

//linq:query
func subtractTimes(db DB) linq.Query[Pair[int, Pair[time.Duration, bool]]] {
	return each(db, func(s Sample) Pair[time.Duration, bool] {
		return pair(s.Until.Sub(s.At), s.Until.Sub(s.At) > 6*time.Hour)
	})
}

//linq:query
func addDifference(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.At.Add(s.Until.Sub(s.At)).Equal(s.Until) })
}

//linq:query
func conditionalTime(db DB) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time {
		if s.At.After(s.Until) {
			return s.At
		}
		return s.Until
	})
}

//linq:query
func zeroTime(db DB) linq.Query[Pair[UUID, bool]] {
	return linq.Select(db.Gadgets, func(g Gadget) Pair[UUID, bool] { return pair(g.Serial, g.Created.IsZero()) }).Distinct()
}

//linq:query
func zeroTimeAsDefault(db DB) linq.Query[Pair[time.Time, bool]] {
	return linq.Select(db.Orders, func(o Order) Pair[time.Time, bool] {
		return pair(orElse(o.Shipped, time.Time{}), orElse(o.Shipped, time.Time{}).IsZero())
	}).Distinct()
}

//linq:query
func nullableTime(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.Shipped != nil && o.Shipped.Sub(o.Placed) < 24*time.Hour })
}

//linq:query
func negatedNullableTime(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return !(o.Shipped != nil && o.Shipped.Day() == 1) })
}

//linq:query
func orderByInstant(db DB) linq.Query[int64] {
	return linq.Select(linq.ThenBy(linq.OrderBy(db.Orders, func(o Order) time.Time { return o.Placed }), func(o Order) int64 { return -o.ID }), orderID)
}

// case () = 7
//
//linq:query
func distinctInstants(db DB) int {
	return linq.Select(db.Orders, func(o Order) time.Time { return o.Placed }).Distinct().Count()
}

//linq:query
func groupByInstant(db DB) linq.Query[tally[time.Time]] {
	return countBy(db.Customers, func(c Customer) time.Time { return c.Joined })
}

//linq:query
func joinOnInstant(db DB) linq.Query[Pair[int, int64]] {
	return linq.Join(db.Samples, db.Orders, func(s Sample, o Order) bool { return s.Until.Equal(o.Placed) }, func(s Sample, o Order) Pair[int, int64] { return pair(s.ID, o.ID) })
}

//linq:query
func intersectInstants(db DB) linq.Query[time.Time] {
	return linq.Select(db.Samples, func(s Sample) time.Time { return s.Until }).Intersect(linq.Select(db.Samples, func(s Sample) time.Time { return s.At }))
}

//linq:query
func containsInstant(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool {
		return linq.Select(db.Samples, func(s2 Sample) time.Time { return s2.At }).Contains(s.Until)
	})
}

//linq:query
func earliestAndLatest(db DB) (*time.Time, *time.Time) {
	return linq.Min(db.Orders, func(o Order) time.Time { return o.Placed }), linq.Max(linq.NonNil(db.Orders, func(o Order) *time.Time { return o.Shipped }), func(t time.Time) time.Time { return t })
}
