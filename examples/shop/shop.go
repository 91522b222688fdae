package main

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

// Shop is the database: each field is a table.
//
//linq:ddl schema.sql
type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
}

// A Customer is a row of the table customers.
type Customer struct {
	ID      int64 `db:"id,key,auto"`
	Name    string
	City    string
	Country string
	Region  *string // nullable
	Credit  int64   // in cents
}

// An Order is a row of the table orders.
type Order struct {
	ID         int64 `db:"id,key,auto"`
	CustomerID int64
	Item       string
	Cents      int64
	Placed     time.Time
}

// Orders returns the customer's orders. It is an ordinary helper, which queries inline.
func (c Customer) Orders(db Shop) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.CustomerID == c.ID })
}
