package writes

import (
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func lockInLambda(db shop.DB) {
	db.Customers.Where(func(c C) bool { return c.Orders(db).Any() }).ForUpdate().Slice()
	db.Customers.Where(func(c C) bool { return c.Orders(db).ForUpdate().Any() }).Slice() // want `ForUpdate cannot stand inside a lambda`
}

//linq:query
func lockInLeftJoin(db shop.DB) {
	owns := func(c C, o shop.Order) bool { return o.CustomerID == c.ID }
	hasOrder := func(_ C, o *shop.Order) bool { return o != nil }
	linq.LeftJoin(db.Customers.SkipLocked(), db.Orders, owns, hasOrder).Slice()
	linq.LeftJoin(db.Customers, db.Orders.SkipLocked(), owns, hasOrder).Slice() // want `right side of a LeftJoin`
}

//linq:query
func claimWithNoKey(db shop.DB) {
	db.Customers.DeleteReturning()
	db.Events.DeleteReturning() // want `on mysql this DeleteReturning has to find its rows before it changes them`
}
