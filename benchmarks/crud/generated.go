package main

import (
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/linq"
)

func openGenerated(db *scratch.DB) *Queries {
	switch db.Engine {
	case scratch.Pgx:
		return NewPgx(db.Pool)
	case scratch.Postgres:
		return NewPostgres(db.DB)
	}
	return NewSQLite(db.DB)
}

//linq:query
func byKey(db Shop, id int64) *Customer {
	return db.Customers.Where(func(c Customer) bool { return c.ID == id }).First()
}

//linq:query
func pageAfter(db Shop, id int64) linq.Query[Customer] {
	later := db.Customers.Where(func(c Customer) bool { return c.ID > id })
	return linq.OrderBy(later, func(c Customer) int64 { return c.ID }).Take(100)
}

//linq:query
func purchasesIn(db Shop, city string) linq.Query[Purchase] {
	local := db.Customers.Where(func(c Customer) bool { return c.City == city })
	purchases := linq.Join(db.Orders, local,
		func(o Order, c Customer) bool { return o.CustomerID == c.ID },
		func(o Order, c Customer) Purchase { return Purchase{o.ID, c.Name, o.Placed, o.Total} })
	return linq.OrderBy(purchases, func(p Purchase) int64 { return p.ID })
}

//linq:query
func search(db Shop, f Filter) linq.Query[Customer] {
	found := db.Customers
	if f.City != "" {
		found = found.Where(func(c Customer) bool { return c.City == f.City })
	}
	if f.MinAge > 0 {
		found = found.Where(func(c Customer) bool { return c.Age >= f.MinAge })
	}
	if f.ActiveOnly {
		found = found.Where(func(c Customer) bool { return c.Active })
	}
	return linq.OrderBy(found, func(c Customer) int64 { return c.ID }).Take(20)
}

//linq:query
func record(db Shop, events []Event) {
	db.Events.InsertAll(events)
}

//linq:query
func recordEach(db Shop, events []Event) {
	for _, e := range events {
		db.Events.Insert(e)
	}
}

//linq:query
func buyersAfter(db Shop, id int64) linq.Query[Buyer] {
	return linq.Select(pageAfter(db, id), func(c Customer) Buyer {
		own := db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
		return Buyer{c.ID, c.Name, linq.OrderBy(own, func(o Order) int64 { return o.ID }).Slice()}
	})
}

//linq:query
func firstEvents(db Shop, count int) linq.Query[Event] { return db.Events.Take(count) }
