package corpus

import (
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func accountID(a Account) int64 { return a.ID }

// case (50)
// case (5000) = []
// any order
//
//linq:query
func updateReturning(db DB, least int64) []Account {
	return db.Accounts.Where(func(a Account) bool { return a.Balance >= least }).UpdateReturning(func(a *Account) { a.Balance -= least })
}

// any order
//
//linq:query
func updateReturningEveryType(db DB) []Gadget {
	return db.Gadgets.UpdateReturning(func(g *Gadget) { g.Author += "!" })
}

// any order
//
//linq:query
func updateReturningUnchangedRows(db DB) []Keyword {
	return db.Keywords.UpdateReturning(func(*Keyword) {})
}

// any order
//
//linq:query
func updateReturningNewKeys(db DB) []Line {
	return db.Lines.Where(func(l Line) bool { return l.OrderID <= 2 }).UpdateReturning(func(l *Line) { l.No += 10 })
}

// case (1)
// case (0) = []
// case (3)
// any order
//
//linq:query
func claimAPage(db DB, n int) []Order {
	open := linq.OrderBy(db.Orders.Where(func(o Order) bool { return o.Status != Refused }), func(o Order) int64 { return o.ID })
	return open.SkipLocked().Take(n).UpdateReturning(func(o *Order) { o.Status = Refused })
}

//linq:query
func claimWithoutReturning(db DB) int {
	return linq.OrderBy(db.Accounts, accountID).Take(2).SkipLocked().Update(func(a *Account) { a.Limit = a.Balance })
}

// any order
//
//linq:query
func updateReturningFromItsOwnTable(db DB) []Account {
	return db.Accounts.UpdateReturning(func(a *Account) {
		a.Balance = linq.Sum(db.Accounts.Where(func(b Account) bool { return b.ID <= a.ID }), func(b Account) int64 { return b.Balance })
	})
}

// any order
//
//linq:query
func swapReturning(db DB) []Account {
	return db.Accounts.UpdateReturning(func(a *Account) { a.Balance, a.Limit = a.Limit, a.Balance })
}

// any order
//
//linq:query
func deleteReturning(db DB) []Sample {
	return db.Samples.Where(func(s Sample) bool { return s.Flag }).DeleteReturning()
}

// case () = [{1 2 "cup_%" 2 4}]
//
//linq:query
func deleteReturningByTwoKeys(db DB) []Line {
	byKey := linq.ThenBy(linq.OrderBy(db.Lines, func(l Line) int64 { return l.OrderID }), func(l Line) int { return l.No })
	return byKey.Skip(1).Take(1).DeleteReturning()
}

//linq:query
func deleteSkippingLocked(db DB) int {
	return db.Lines.Where(func(l Line) bool { return l.Count > 1 }).SkipLocked().Delete()
}

//linq:query
func claimByASubquery(db DB) int {
	poor := db.Accounts.Where(func(a Account) bool { return a.Balance < 500 })
	return db.Accounts.Where(func(a Account) bool {
		first := linq.Min(poor, accountID)
		return first != nil && a.ID == *first
	}).Update(func(a *Account) { a.Balance = 500 })
}

//linq:query
func claimByAPageInASubquery(db DB) int {
	poor := linq.OrderBy(db.Accounts.Where(func(a Account) bool { return a.Balance < 500 }), accountID)
	return db.Accounts.Where(func(a Account) bool { return linq.Select(poor.Take(1), accountID).Contains(a.ID) }).Delete()
}

// case ([]Void{{ID: 9, N: 1}, {S: "b"}, {N: 3}}) = [{1 1 ""} {2 0 "b"} {3 3 ""}]
//
//linq:query
func insertReturning(db DB, rows []Void) []Void {
	return db.Voids.InsertReturning(rows)
}

// case ([]Gadget{awkwardGadget(UUID{9}), awkwardGadget(UUID{8})})
// case ([]Gadget{awkwardGadget(UUID{9}), awkwardGadget(UUID{9})}) = duplicate key
//
//linq:query
func insertReturningEveryType(db DB, rows []Gadget) []Gadget {
	return db.Gadgets.InsertReturning(rows)
}

// case (" (copy)")
//
//linq:query
func insertFromItsOwnTable(db DB, suffix string) int {
	return db.Samples.InsertFrom(linq.Select(db.Samples, func(s Sample) Sample {
		s.ID += 100
		s.S += suffix
		return s
	}))
}

// case ("x", instant("2024-05-06T07:08:09.5+02:00"))
//
//linq:query
func insertFromGroups(db DB, region string, joined time.Time) int {
	cities := linq.OrderBy(linq.Select(db.Customers, func(c Customer) string { return c.City }).Distinct(), func(city string) string { return city })
	return db.Customers.InsertFrom(linq.Select(cities, func(city string) Customer {
		return Customer{Name: strings.TrimSpace(city), City: city, Region: &region, Joined: joined}
	}))
}

//linq:query
func insertFromAUnion(db DB) int {
	names := linq.Select(db.Customers, func(c Customer) string { return c.Name }).Union(linq.Select(db.Accounts, func(a Account) string { return a.Owner }))
	return db.Blanks.InsertFrom(linq.Select(names, func(name string) Blank { return Blank{S: &name} }))
}

// case ([]Number{{100}, {101}}) = 2
// case ([]Number{{100}, {9}}) = duplicate key
//
//linq:query
func insertFromAList(db DB, numbers []Number) int {
	return db.Numbers.InsertFrom(linq.Of(numbers...))
}

// case ([]Account{{ID: 1, Owner: "taken"}, {ID: 7, Owner: "first"}, {ID: 7, Owner: "second"}, {ID: 8}}) = [{7 "first" 0 0} {8 "" 0 0}]
// case ([]Account{{ID: 9}, {ID: 10}})
// case ([]Account{{ID: 1}}) = []
//
//linq:query
func insertNew(db DB, rows []Account) []Account {
	return linq.InsertNew(db.Accounts, rows, accountID)
}

// case ([]Account{{ID: 1, Balance: 5}, {ID: 7, Balance: 1}, {ID: 1, Balance: 6}, {ID: 7, Balance: 2}}, 9) = [{1 "ann" 105 9} {7 "" 1 0} {1 "ann" 111 9} {7 "" 3 9}]
//
//linq:query
func mergeOneAfterTheOther(db DB, rows []Account, limit int64) []Account {
	return linq.Merge(db.Accounts, rows, accountID, func(stored *Account, proposed Account) {
		stored.Balance += proposed.Balance
		stored.Limit = limit
	})
}

// case ([]Line{{OrderID: 2, No: 1, Product: "new", Count: 9}, {OrderID: 2, No: 2, Count: 1}, {OrderID: 9, No: 1}})
//
//linq:query
func mergeUnderATest(db DB, rows []Line) []Line {
	key := func(l Line) Pair[int64, int] { return pair(l.OrderID, l.No) }
	return linq.Merge(db.Lines, rows, key, func(stored *Line, proposed Line) {
		if proposed.Count > stored.Count {
			*stored = proposed
		}
	})
}

// case ([]Account{{ID: 1}, {ID: 5}})
//
//linq:query
func mergeThatChangesNothing(db DB, rows []Account) []Account {
	return linq.Merge(db.Accounts, rows, accountID, func(*Account, Account) {})
}

// case ([]Account{{ID: 1}, {ID: 2}})
//
//linq:query
func mergeWithASubquery(db DB, rows []Account) []Account {
	return linq.Merge(db.Accounts, rows, accountID, func(stored *Account, _ Account) {
		stored.Limit = int64(db.Orders.Where(func(o Order) bool { return o.CustomerID == stored.ID }).Count())
	})
}

// case ([]Void{{N: 1}, {ID: 1, N: 2}, {ID: 1, N: 3}}) = [{1 1 ""} {1 3 ""} {1 6 ""}]
//
//linq:query
func mergeByAnAutoKey(db DB, rows []Void) []Void {
	first := linq.Merge(db.Voids, rows[:1], func(v Void) int { return v.ID }, func(*Void, Void) {})
	return append(first, linq.Merge(db.Voids, rows[1:], func(v Void) int { return v.ID }, func(stored *Void, proposed Void) { stored.N += proposed.N })...)
}

// MariaDB keeps the proposed and the new value of a blob in one buffer.
// case ([]Sample{{ID: 1, Data: []byte("proposed"), At: time.Unix(0, 0), Until: time.Unix(0, 0)}})
//
//linq:query
func mergeReadsAProposedBlobLate(db DB, rows []Sample) []Sample {
	return linq.Merge(db.Samples, rows, func(s Sample) int { return s.ID }, func(stored *Sample, proposed Sample) {
		stored.Data = []byte("zz")
		stored.Flag = string(proposed.Data) == "proposed"
	})
}
