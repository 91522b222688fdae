// Package analytics has windows, recursions and whole SELECTs.
package analytics

import (
	"fmt"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	O     = shop.Order
	Frame = linq.Frame[O]
)

func buyer(o O) int64 { return o.CustomerID }

func unordered(db shop.DB) linq.Query[[3]int] {
	return linq.Window(db.Orders, buyer, func(_ O, f Frame) [3]int {
		return [3]int{
			f.Number() + f.All().Count(),
			f.Rank(),          // want `Rank compares the keys of an OrderBy, and this query has none`
			f.SoFar().Count(), // want `SoFar needs an ordered query.*call OrderBy before Window`
		}
	})
}

func tiesAreLost(db shop.DB) linq.Query[int] {
	buyers := linq.Select(linq.OrderBy(db.Orders, O.Key), buyer).Distinct()
	return linq.Window(buyers, func(int64) bool { return true }, func(_ int64, f linq.Frame[int64]) int {
		return f.Around(1, 1).Count() + f.DenseRank() // want `DenseRank compares the keys of an OrderBy`
	})
}

func frameInGo(db shop.DB) []string {
	return linq.Window(db.Orders, buyer, func(_ O, f Frame) string { return fmt.Sprint(f) }).Slice() // want `a frame exists only in SQL`
}

func writesAWindow(db shop.DB) int {
	return linq.Window(db.Orders, buyer, func(o O, _ Frame) O { return o }).Delete() // want `Delete works on a table that is only filtered`
}

func later(db shop.DB, id int64) linq.Query[int64] {
	return linq.Select(linq.OrderBy(db.Orders.Where(func(o O) bool { return o.ID > id }), O.Key), O.Key)
}

func steps(db shop.DB) (int, int) {
	every := linq.Recurse(later(db, 0), func(id int64) linq.Query[int64] { return later(db, id) })
	next := linq.Recurse(later(db, 0), func(id int64) linq.Query[int64] { return later(db, id).Take(1) }) // want `on sqlite the step of Recurse cannot .* \(also on mysql\)`
	return every.Count(), next.Count()
}

func locked(db shop.DB) int {
	return linq.Recurse(later(db, 0), func(id int64) linq.Query[int64] { return later(db, id) }).ForUpdate().Count() // want `the rows of Recurse cannot be locked`
}

func tokens(db shop.DB, first shop.Token) (int, int) {
	all := linq.Select(db.Customers, func(c shop.Customer) shop.Token { return c.Token })
	step := func(shop.Token) linq.Query[shop.Token] { return all }
	fromTable := linq.Recurse(all, step)
	fromGo := linq.Recurse(linq.Select(db.Orders, func(O) shop.Token { return first }), step) // want `cannot tell the SQL type of a Valuer`
	return fromTable.Count(), fromGo.Count()
}

//linq:sql SELECT a, b FROM events WHERE a > {1}
func eventsAfter(db shop.DB, a int) linq.Query[shop.Event] {
	return db.Events.Where(func(e shop.Event) bool { return e.A > a })
}

//linq:sql SELECT a, b FROM {0}
func fromSchema(db shop.DB) linq.Query[shop.Event] { return db.Events }

//linq:sql a + b // want `a function that returns a query needs one whole SELECT`
func notWhole(db shop.DB) linq.Query[shop.Event] { return db.Events }

func wholeSelects(db shop.DB) []int {
	after := func(e shop.Event) linq.Query[shop.Event] { return eventsAfter(db, e.A) }
	return []int{
		eventsAfter(db, 1).Count(),
		fromSchema(db).Count(),                    // want `uses \{0\}, which is a shop.DB and has no value in SQL`
		eventsAfter(db, 1).ForUpdate().Count(),    // want `write the lock in its SELECT`
		eventsAfter(db, 1).Delete(),               // want `Delete works on a table`
		linq.SelectMany(db.Events, after).Count(), // want `on sqlite a //linq:sql function that returns a query cannot take an argument from a row here.*\(also on mysql\)`
	}
}
