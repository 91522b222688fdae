package corpus

import "github.com/linqvet/linqvet/linq"

// Locks change no result. The tests of package concurrency show what they do.

// case (1)
//
//linq:query
func lockOneRow(db DB, id int64) *Account {
	return account(db, id).ForUpdate().First()
}

//linq:query
func lockAPage(db DB) linq.Query[Account] {
	return linq.OrderBy(db.Accounts.SkipLocked(), accountID).Take(2)
}

//linq:query
func lockAndCount(db DB) int {
	return db.Accounts.Where(func(a Account) bool { return a.Balance > 50 }).ForUpdate().Count()
}

//linq:query
func lockGroups(db DB) linq.Query[Pair[int64, int]] {
	return linq.GroupBy(db.Orders.ForUpdate(), func(o Order) int64 { return o.CustomerID },
		func(id int64, orders linq.Query[Order]) Pair[int64, int] { return pair(id, orders.Count()) })
}

//linq:query
func lockOneSideOfAJoin(db DB) linq.Query[Pair[string, int]] {
	return linq.Join(db.Customers, db.Orders.SkipLocked(), func(c Customer, o Order) bool { return o.CustomerID == c.ID },
		func(c Customer, o Order) Pair[string, int] { return pair(c.Name, o.Qty) })
}

//linq:query
func lockALeftJoin(db DB) linq.Query[Pair[string, bool]] {
	return linq.LeftJoin(db.Customers, db.Orders, func(c Customer, o Order) bool { return o.CustomerID == c.ID },
		func(c Customer, o *Order) Pair[string, bool] { return pair(c.Name, o != nil) }).ForUpdate()
}

// any order
//
//linq:query
func lockAUnion(db DB) linq.Query[int64] {
	return linq.Select(db.Accounts, accountID).Union(linq.Select(db.Orders, func(o Order) int64 { return o.ID })).ForUpdate()
}

// case (true)
// case (false)
//
//linq:query
func lockIfAsked(db DB, locks bool) bool {
	q := db.Accounts
	if locks {
		q = q.ForUpdate()
	}
	return q.Any()
}
