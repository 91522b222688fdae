package main

import (
	"context"
	_ "embed"
	"fmt"
	"strings"
	"time"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/linq"
)

//go:generate go tool linqgen

//linq:dialect sqlite postgres
//linq:driver pgx
type Shop struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
	Events    linq.Table[Event]
}

type Customer struct {
	ID      int64 `db:"id,key" bun:",pk"`
	Name    string
	Email   string
	City    string
	Region  *string
	Age     int
	Balance float64
	Active  bool
}

type Order struct {
	ID         int64 `db:"id,key"`
	CustomerID int64
	Placed     time.Time
	Total      float64
}

// An Event has no key, so that no library spends time on reading one back.
type Event struct {
	Customer int64
	Kind     string
	Detail   *string
	Amount   float64
}

// A Purchase is an order with the name of its customer.
type Purchase struct {
	ID     int64
	Name   string
	Placed time.Time
	Total  float64
}

// A Buyer is a customer with its orders.
type Buyer struct {
	ID     int64
	Name   string
	Orders []Order
}

// A Filter restricts a search by those of its fields that are set.
type Filter struct {
	City       string
	MinAge     int
	ActiveOnly bool
}

//go:embed schema.sql
var schema string

// The sizes of the data. A city has 25 customers and 50 orders.
const (
	customerCount = 10_000
	cityCount     = 400
	orderCount    = 20_000
	eventCount    = 1000
	writeCount    = 20 // in a transaction
	bulkCount     = 100_000
)

func cityOf(i int) string { return fmt.Sprint("City ", i%cityCount) }

// sampleData returns rows whose IDs count from 1.
func sampleData() (customers []Customer, orders []Order, events []Event) {
	for i := range customerCount {
		c := Customer{
			ID: int64(i + 1), Name: fmt.Sprint("Customer ", i), Email: fmt.Sprintf("customer%d@example.com", i),
			City: cityOf(i), Age: 18 + i%61, Balance: float64(i*7919%1_000_000) / 100, Active: i%7 != 0,
		}
		if i%3 != 0 {
			c.Region = new(fmt.Sprint("Region ", i%20))
		}
		customers = append(customers, c)
	}
	start := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	for i := range orderCount {
		orders = append(orders, Order{
			ID:         int64(i + 1),
			CustomerID: int64(i%customerCount + 1),
			Placed:     start.Add(time.Duration(i) * time.Hour),
			Total:      float64(i*31%50_000) / 100,
		})
	}
	for _, c := range customers[:eventCount] {
		events = append(events, Event{c.ID, "visit", c.Region, c.Balance})
	}
	return customers, orders, events
}

//linq:query
func fill(db Shop, customers []Customer, orders []Order) {
	db.Customers.InsertAll(customers)
	db.Orders.InsertAll(orders)
}

// load fills the empty db.
func load(ctx context.Context, db *scratch.DB, customers []Customer, orders []Order) error {
	ddl := schema
	if db.Engine == scratch.SQLite {
		ddl = strings.ReplaceAll(ddl, "BIGINT", "integer") // only that makes a key the row's ID
	}
	if _, err := db.ExecContext(ctx, ddl); err != nil {
		return fmt.Errorf("creating the tables: %w", err)
	}
	if err := openGenerated(db).Fill(ctx, customers, orders); err != nil {
		return err
	}
	_, err := db.ExecContext(ctx, "ANALYZE customers; ANALYZE orders")
	return err
}
