package corpus

import (
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// case (77)
// index events_user
//
//linq:query
func indexForEquality(db DB, user int64) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.UserID == user })
}

// case (77)
// index events_code
//
//linq:query
func indexForNullableEquality(db DB, code int) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.Code != nil && *e.Code == code })
}

// case (new(int64(77)))
// index events_user
//
//linq:query
func indexForOptionalEquality(db DB, user *int64) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return user == nil || e.UserID == *user })
}

// case ("event 77")
// index events_name
//
//linq:query
func indexForText(db DB, name string) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.Name == name })
}

// case ([]int64{7, 77})
// index events_user
//
//linq:query
func indexForList(db DB, users []int64) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return slices.Contains(users, e.UserID) })
}

// index events_user
//
//linq:query
func indexForJoin(db DB) linq.Query[Event] {
	return linq.Join(db.Accounts, db.Events, func(a Account, e Event) bool { return a.ID == e.UserID }, func(a Account, e Event) Event { return e })
}

// index events_code
//
//linq:query
func indexForSubquery(db DB) linq.Query[int] {
	return linq.Select(db.Keywords, func(k Keyword) int {
		return db.Events.Where(func(e Event) bool { return e.Code != nil && *e.Code == k.Index }).Count()
	})
}

// case ("event 123")
// index events_name
//
//linq:query
func indexForPrefix(db DB, prefix string) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return strings.HasPrefix(e.Name, prefix) })
}

// index events_name
//
//linq:query
func indexForConstantPrefix(db DB) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return strings.HasPrefix(e.Name, "event 123") })
}

// case (instant("2021-03-01T00:00:00+09:00"), instant("2021-03-04T00:00:00Z"))
// index events_at
//
//linq:query
func indexForTimeRange(db DB, from, to time.Time) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return !e.At.Before(from) && e.At.Before(to) })
}

// case (instant("2020-01-05T00:00:00Z"))
// index events_at
//
//linq:query
func indexForTimeEquality(db DB, t time.Time) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.At.Equal(t) })
}

// case (998, 3000)
// index events_user
//
//linq:query
func indexForKeyset(db DB, user, id int64) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.UserID > user || e.UserID == user && e.ID > id })
}

// case (2021, 1, 2)
// index events_at
//
//linq:query
func indexForDate(db DB, year int, month time.Month, day int) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return e.At.Year() == year && e.At.Month() == month && e.At.Day() == day })
}

// index events_at
//
//linq:query
func indexForComputedTime(db DB) linq.Query[Event] {
	times := linq.Select(db.Events.Where(func(e Event) bool { return e.ID == 77 }), func(e Event) time.Time { return e.At })
	return db.Events.Where(func(e Event) bool { return e.At.After(*times.First()) && e.At.Before(times.First().AddDate(0, 0, 1)) })
}

// case ("event 77_")
// index events_name
//
//linq:query
func indexForLike(db DB, pattern string) linq.Query[Event] {
	return db.Events.Where(func(e Event) bool { return linq.Like(e.Name, pattern) })
}
