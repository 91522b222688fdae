// Package nodatabase has queries on schemas that are zero, each beside those that may not be.
package nodatabase

import (
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

var (
	never    shop.DB
	later    shop.DB
	Exported shop.DB
)

func fill(db *shop.DB) { db.Orders = linq.Of[shop.Order]() }

func open() shop.DB { return later }

func init() { later.Orders = linq.Of[shop.Order]() }

func variables(given shop.DB) {
	never.Orders.Count() // want `this query would panic: never has no database behind it.*; move the query into a //linq:query function.* \[nodatabase\]`
	later.Orders.Count()
	Exported.Orders.Count()
	given.Orders.Count()
	open().Orders.Count()

	var local shop.DB
	for range local.Orders.All() { // want `local has no database`
	}
	copied := never
	orders := copied.Orders.Take(1) // want `copied has no database`
	orders.Delete()
	_ = local.Orders.Take(1) // it never runs

	var addressed, assigned shop.DB
	fill(&addressed)
	addressed.Orders.Count()
	func() { assigned = given }()
	assigned.Orders.Count()
	for _, each := range []shop.DB{given} {
		each.Orders.Count()
	}
}

func pointers() {
	fresh := new(shop.DB)
	fresh.Orders.Count() // want `fresh has no database`
	shared := &shop.DB{}
	fill(shared)
	shared.Orders.Count()
	overwritten := &shop.DB{}
	*overwritten = later
	overwritten.Orders.Count()
}

func literals() {
	shop.DB{}.Orders.Count() // want `shop.DB{} has no database`
	half := shop.DB{Orders: linq.Of[shop.Order]()}
	half.Orders.Count()
	half.Customers.Count() // want `half has no database`
	countOrders(half)
}

//linq:query
func countOrders(db shop.DB) int { return db.Orders.Count() }

func allOrders(db shop.DB) linq.Query[shop.Order] { return db.Orders }

func calls(given shop.DB) {
	countOrders(never) // want `never has no database behind it.*; countOrders runs in memory when it is called, so call its generated method`
	countOrders(given)
	allOrders(shop.DB{}).Slice() // want `move the query into a //linq:query function`
	allOrders(never)
	summary(never) // want `never has no database`
	withFixture(never)
}

func summary(db shop.DB) []int { return []int{customers(db)} }
func customers(db shop.DB) int { return db.Customers.Count() }

func withFixture(db shop.DB) int {
	db.Orders = linq.Of[shop.Order]()
	return db.Orders.Count()
}

type server struct {
	unset, zeroed, keyed, assigned, addressed shop.DB
	missing                                   *shop.DB
	Exported                                  shop.DB
}

func newServer(db shop.DB) *server {
	s := &server{keyed: db, zeroed: shop.DB{}}
	s.assigned = db
	fill(&s.addressed)
	return s
}

func (s *server) handle() {
	s.unset.Orders.Count()   // want `s.unset has no database`
	s.zeroed.Orders.Count()  // want `s.zeroed has no database`
	s.missing.Orders.Count() // want `s.missing has no database`
	s.keyed.Orders.Count()
	s.assigned.Orders.Count()
	s.addressed.Orders.Count()
	s.Exported.Orders.Count()
}

type (
	positional struct{ db shop.DB }
	converted  struct{ db shop.DB }
)

func (p positional) count() int { return p.db.Orders.Count() }
func (c converted) count() int  { return c.db.Orders.Count() }

func convert(db shop.DB) converted { return converted(positional{db}) }
