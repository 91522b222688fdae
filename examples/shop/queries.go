package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// A Contact is a customer's name and whereabouts.
type Contact struct {
	Name     string
	Location Location
}

// A Location is a city in a country.
type Location struct{ City, Country string }

// contactsIn filters on a field of a nested struct, and still becomes one flat SELECT.
//
//linq:query
func contactsIn(db Shop, city string) linq.Query[Contact] {
	contacts := linq.Select(db.Customers, func(c Customer) Contact {
		return Contact{c.Name, Location{c.City, c.Country}}
	})
	return contacts.Where(func(x Contact) bool { return x.Location.City == city })
}

// A Statement is what a customer has bought.
type Statement struct {
	Name  string
	Total string
	Items []string
}

// statements fetches nested collections in one round trip. Sprintf has no SQL, so it runs in Go.
//
//linq:query
func statements(db Shop) linq.Query[Statement] {
	buyers := db.Customers.Where(func(c Customer) bool { return c.Orders(db).Any() })
	byName := linq.OrderBy(buyers, func(c Customer) string { return c.Name })
	return linq.Select(byName, func(c Customer) Statement {
		orders := linq.OrderByDesc(c.Orders(db), func(o Order) int64 { return o.Cents })
		cents := linq.Sum(orders, func(o Order) int64 { return o.Cents })
		return Statement{
			Name:  c.Name,
			Total: fmt.Sprintf("%.2f", float64(cents)/100),
			Items: linq.Select(orders, func(o Order) string { return o.Item }).Slice(),
		}
	})
}

// A Filter narrows a search. Its zero value finds everything.
type Filter struct {
	MinCents int64
	Words    []string
	Dearest  bool
}

// search is dynamic: the SQL that runs holds only the parts that apply.
//
//linq:query
func search(db Shop, f Filter) linq.Query[string] {
	q := db.Orders
	if f.MinCents > 0 {
		q = q.Where(func(o Order) bool { return o.Cents >= f.MinCents })
	}
	for _, word := range f.Words {
		q = q.Where(func(o Order) bool { return strings.Contains(o.Item, word) })
	}
	q = linq.OrderBy(q, func(o Order) int64 { return o.ID })
	if f.Dearest {
		q = linq.OrderByDesc(q, func(o Order) int64 { return o.Cents })
	}
	return linq.Select(q.Take(10), func(o Order) string { return o.Item })
}

var errNoCredit = errors.New("not enough credit")

// buy runs in a transaction: its error rolls the insert back.
//
//linq:query
func buy(db Shop, order Order) (Order, error) {
	placed := db.Orders.Insert(order)
	payer := db.Customers.Where(func(c Customer) bool { return c.ID == order.CustomerID && c.Credit >= order.Cents })
	if payer.Update(func(c *Customer) { c.Credit -= order.Cents }) == 0 {
		return Order{}, errNoCredit
	}
	return placed, nil
}

//linq:query
func addCustomers(db Shop, customers []Customer) int { return db.Customers.InsertAll(customers) }
