package differ

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C = shop.Customer
	O = shop.Order
)

func equality(db shop.DB, p *string, at time.Time, times []time.Time, other O) {
	db.Customers.Where(func(c C) bool { return c.Region == p }) // want `compares addresses.* \[pointereq\]`
	db.Customers.Where(func(c C) bool { return c.Region == nil || *c.Region == *p })
	db.Orders.Where(func(o O) bool { return o.Placed != at }) // want `use Equal \[timeeq\]`
	db.Orders.Where(func(o O) bool { return !o.Placed.Equal(at) })
	db.Orders.Where(func(o O) bool { return slices.Contains(times, o.Placed) }) // want `\[timeeq\]`
	db.Orders.Where(func(o O) bool { return linq.Of(times...).Contains(o.Placed) })
	db.Orders.Where(func(o O) bool { return o.Note == nil }) // want `test its len`
	db.Orders.Where(func(o O) bool { return len(o.Note) == 0 })
	linq.Select(db.Customers, func(c C) bool { return c.Region == p }) // want `\[pointereq\]`
}

var total int

func sideEffects(db shop.DB, ch chan int, seen map[int64]bool) {
	n := 0
	db.Customers.Where(func(c C) bool { n++; return true })                 // want `assigning to n is a side effect`
	db.Customers.Where(func(c C) bool { total += 2; return true })          // want `assigning to total is a side effect`
	db.Customers.Where(func(c C) bool { seen[c.ID] = true; return true })   // want `assigning to seen\[c.ID\] is a side effect`
	db.Customers.Where(func(c C) bool { fmt.Println(c.ID); return true })   // want `only for its side effects`
	db.Customers.Where(func(c C) bool { return c.ID == int64(<-ch) })       // want `\[sideeffect\]`
	db.Customers.Where(func(c C) bool { return c.Orders(db).Delete() > 0 }) // want `Delete changes a table from inside`
	linq.Select(db.Customers, func(c C) int { n++; return n })              // want `assigning to n is a side effect`
	linq.Select(db.Customers, func(c C) int64 { fmt.Println(c.ID); return c.ID })
	db.Customers.Where(func(c C) bool { m := c.ID; m++; c.ID = 7; return m > c.ID })
}

func captures(db shop.DB, city string, early bool) int {
	before := db.Customers.Where(func(c C) bool { return c.City == city }).Count()
	city = strings.ToLower(city)
	q := db.Customers.Where(func(c C) bool { return c.City == city })
	if early {
		city = "x"
		return before
	}
	if q.Any() {
		city = "y" // want `city is changed after a query's lambda captured it`
	}
	return q.Count()
}

func fields(db shop.DB, token shop.Token) {
	db.Customers.Where(func(c C) bool { return c.Score > 1 }) // want `field Score has no column.* \[unmapped\]`
	db.Customers.Where(func(c C) bool { return c.Token == token && c.Created.Year() > 2000 })
	db.Customers.Where(func(c C) bool { return c.Token.Text == "a" }) // want `Value method`
	linq.Select(db.Customers, func(c C) string { return c.Token.Text })
}

func orders(db shop.DB) {
	id := func(c C) int64 { return c.ID }
	linq.ThenBy(db.Customers, id) // want `ThenBy breaks the ties of an OrderBy.* \[unordered\]`
	linq.ThenBy(linq.OrderBy(db.Customers, id).Take(3), id)
	db.Customers.Reverse() // want `Reverse needs an ordered query`
	db.Customers.Last()    // want `Last needs an ordered query`
	linq.OrderBy(db.Customers, id).Reverse().Last()
	linq.OrderBy(db.Customers, func(c C) shop.Token { return c.Token }) // want `\[unorderable\]`
	linq.OrderBy(db.Events, func(e shop.Event) shop.Event { return e })
	linq.Max(db.Events, func(e shop.Event) shop.Event { return e }) // want `OrderBy and First \[unorderable\]`
	linq.Max(db.Orders, func(o O) *time.Time { return o.Shipped })  // want `take the values with NonNil first \[nullable\]`
	linq.Max(db.Orders, func(o O) time.Time { return o.Placed })
}

func elsewhere(q linq.Query[C]) linq.Query[C] {
	return linq.ThenBy(q, func(c C) int64 { return c.ID }).Reverse()
}

func dialects(db shop.DB) {
	db.Orders.Where(func(o O) bool { return math.Sqrt(o.Total) > 2 }) // want `sqlite has no function for math.Sqrt.* \[dialect\]`
	linq.Select(db.Orders, func(o O) float64 { return math.Sqrt(o.Total) })
}

type blog struct{ Posts linq.Table[post] }

type post struct {
	ID    int64          `db:"id,key"`
	Tags  map[int]bool   // want `field Tags of differ.post has type map\[int\]bool, which is no column type`
	Cache map[string]int `db:"-"`
}

//linq:query
func wholePosts(db blog) linq.Query[post] {
	return db.Posts // want `field Tags .* \[column\]`
}

//linq:query
func postIDs(db blog) linq.Query[int64] {
	return linq.Select(db.Posts, func(p post) int64 { return p.ID })
}

type tags struct{ Rows linq.Table[tagged] }

type tagged struct {
	A int    `db:"a,kye"` // want `unknown option "kye"`
	B string `db:",auto"` // want `is auto, so it must be an integer`
	C int    `db:"a"`     // want `maps to column "a", as field A does`
	D *int   `db:",key"`  // want `is a key, so it cannot be nullable`
}
