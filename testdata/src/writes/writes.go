package writes

import (
	"fmt"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C = shop.Customer
	E = shop.Event
)

func rename(c *C, name string) { c.Name = name }

//linq:query
func throughHelper(db shop.DB, name string) int {
	return db.Customers.Update(func(c *C) {
		if c.Region != nil {
			rename(c, name)
			*c.Region += "!"
		}
		c.Nick.String, c.Nick.Valid = c.Name, true
	})
}

//linq:query
func insert(db shop.DB, c C) C { return db.Customers.Insert(c) }

//linq:query
func filteredInsert(db shop.DB, c C) C {
	return db.Customers.Take(1).Insert(c) // want `Insert works on a table itself.* \[write\]`
}

//linq:query
func projected(db shop.DB) int {
	return linq.Select(db.Customers, C.Key).Delete() // want `Delete works on a table that is only filtered`
}

//linq:query
func noKey(db shop.DB) E {
	return db.Events.Upsert(E{}) // want `Upsert needs a key`
}

//linq:query
func swapWithNoKey(db shop.DB) int {
	return db.Events.Update(func(e *E) { e.A, e.B = e.B, e.A }) // want `on mysql this Update has to find its rows`
}

//linq:query
func needsGo(db shop.DB) int {
	return db.Customers.Update(func(c *C) { c.Name = fmt.Sprint(c.ID) }) // want `fmt.Sprint`
}

//linq:query
func unmapped(db shop.DB) int {
	return db.Customers.Update(func(c *C) { c.Score = 1 }) // want `field Score has no column, so assigning`
}

//linq:query
func unknownChange(db shop.DB, change func(*C)) int {
	return db.Customers.Update(change) // want `change is a structural parameter`
}

//linq:query
func aliases(db shop.DB) {
	db.Customers.Update(func(c *C) { c.Region = &c.City; c.Name = "" })
	db.Customers.Update(func(c *C) { c.Region = &c.City; c.City = "" })                // want `c.City is changed while a pointer refers to it`
	db.Customers.Update(func(c *C) { old := c.Region; *c.Region = ""; c.City = *old }) // want `\*c.Region is changed while a pointer refers to it`
}

func pointerTo(s string) *string { return &s }
func copyOf(p *string) *string   { q := pointerTo(*p); return q }
func passOn(p *string) *string   { q := p; return q }

//linq:query
func returnedPointers(db shop.DB) {
	db.Customers.Update(func(c *C) { p := copyOf(&c.City); c.City = ""; c.Name = *p })
	db.Customers.Update(func(c *C) { p := passOn(&c.City); c.City = ""; c.Name = *p }) // want `c.City is changed while a pointer refers to it`
}

//linq:query
func readsLate(db shop.DB) (n int) {
	for e := range db.Events.All() {
		db.Events.Insert(e)
	}
	events := db.Events.All()
	db.Events.Insert(E{}) // want `this write comes after All made events`
	for range events {
		n++
	}
	return n
}

//linq:query
func subqueryAfterChange(db shop.DB) {
	db.Customers.Update(func(c *C) {
		peers := db.Customers.Where(func(d C) bool { return d.City == c.City })
		c.Name = ""
		c.City = "" // want `c.City is changed after a query's lambda captured it`
		if peers.Any() {
			c.Region = nil
		}
	})
}
