package corpus

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/test/conformance/corpus/goods"
	"github.com/linqvet/linqvet/linq"
)

func inCity(city string) func(Customer) bool {
	return func(c Customer) bool { return c.City == city }
}

func both[T any](p, q func(T) bool) func(T) bool {
	return func(row T) bool { return p(row) && q(row) }
}

func not[T any](p func(T) bool) func(T) bool {
	return func(row T) bool { return !p(row) }
}

func (c Customer) Important() bool { return c.VIP || orElse(c.Rating, 0) > 3 }

func (o *Order) Net() float64 { return o.Total * (1 - orElse(o.Discount, 0)) }

func clamp[N cmp.Ordered](v, lo, hi N) N { return max(lo, min(v, hi)) }

func divide(a, b int) (quotient int, ok bool) {
	if b == 0 {
		return 0, false
	}
	return a / b, true
}

type span struct{ lo, hi int }

func (r span) holds(o Order) bool { return r.lo <= o.Qty && o.Qty <= r.hi }

// case ("Paris")
//
//linq:query
func predicateFactory(db DB, city string) linq.Query[Customer] {
	return db.Customers.Where(inCity(city))
}

//linq:query
func predicateCombinators(db DB) linq.Query[Customer] {
	return db.Customers.Where(both(not(inCity("Paris")), not(Customer.Important)))
}

//linq:query
func factoryCalledTwice(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return inCity("Paris")(c) || inCity(c.Name)(c) || inCity("london")(c) })
}

//linq:query
func methodExpression(db DB) linq.Query[Customer] {
	return db.Customers.Where(Customer.Important)
}

//linq:query
func pointerMethod(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.Net() > 10 })
}

// case (span{1, 2})
//
//linq:query
func methodValue(db DB, r span) linq.Query[Order] {
	return db.Orders.Where(r.holds)
}

//linq:query
func genericHelper(db DB) linq.Query[Pair[int, Pair[int, string]]] {
	return each(db, func(s Sample) Pair[int, string] { return pair(clamp(s.A, 0, 10), clamp(s.S, "B", "b")) })
}

//linq:query
func helperWithTwoResults(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		if quotient, ok := divide(s.A, s.B); ok {
			return quotient
		}
		return 1000
	})
}

// case (2)
//
//linq:query
func localClosure(db DB, factor int) linq.Query[Order] {
	scaled := func(qty int) int { return qty * factor }
	return db.Orders.Where(func(o Order) bool { return scaled(scaled(o.Qty)) > 5 })
}

//linq:query
func predicateFromAnotherPackage(db DB) linq.Query[int64] {
	return linq.Select(db.Products.Where(goods.Available).Where(goods.Mentions("TEA")), func(p goods.Product) int64 { return p.ID })
}

//linq:query
func methodFromAnotherPackage(db DB) int {
	return db.Products.Where(goods.Product.Scarce).Count()
}

// case (1, 2)
//
//linq:query
func queryHelperFromAnotherPackage(db DB, number, size int) linq.Query[Customer] {
	return goods.Page(byID(db), number, size)
}

//linq:query
func queryFunctionAsHelper(db DB) int {
	return predicateFactory(db, "London").Count()
}

var smallestQty = 2

//linq:query
func packageVariable(db DB) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.Qty >= smallestQty })
}

//linq:sql abs({0} - {1})
func distance(a, b int) int { return max(a-b, b-a) }

//linq:sql sqlite: lower(hex({0}))
//linq:sql postgres: encode({0}, 'hex')
//linq:sql mysql: lower(hex({0}))
func hexOf(data []byte) string { return fmt.Sprintf("%x", data) }

//linq:query
func mappedFunction(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int { return 2 * distance(s.A, s.B-1) })
}

//linq:query
func mappedFunctionPerDialect(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return hexOf(s.Data) })
}

// case (1, "Ann", 2, true)
//
//linq:query
func namesLikeOurs(db DB, ctx int64, q string, err int, rows bool) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.ID >= ctx && c.Name == q && len(c.Name) > err && c.VIP == rows })
}

// case (1, 3)
// case ()
//
//linq:query
func variadicParameter(db DB, wanted ...int64) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return slices.Contains(wanted, c.ID) })
}
