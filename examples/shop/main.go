// Shop is a small program whose queries are Go lambdas. It runs them on SQLite.
package main

import (
	"context"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"log"
	"time"

	_ "github.com/mattn/go-sqlite3"
)

//go:embed schema.sql
var schema string

var customers = []Customer{
	{Name: "Harbour Books", City: "London", Country: "UK", Credit: 10_000},
	{Name: "Café du Pont", City: "Lyon", Country: "France", Region: new("Rhône"), Credit: 5_000},
	{Name: "Canal Cycles", City: "London", Country: "UK", Credit: 500},
}

func main() {
	if err := run(context.Background()); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context) (err error) {
	db, err := sql.Open("sqlite3", ":memory:")
	if err != nil {
		return err
	}
	db.SetMaxOpenConns(1) // each connection would have a database of its own
	q := NewSQLite(db)
	defer func() { err = errors.Join(err, q.Close(), db.Close()) }()

	if _, err := db.ExecContext(ctx, schema); err != nil {
		return err
	}
	if err := fill(ctx, q); err != nil {
		return err
	}
	return report(ctx, q)
}

func fill(ctx context.Context, q *Queries) error {
	if _, err := q.AddCustomers(ctx, customers); err != nil {
		return err
	}
	for _, order := range []Order{
		{CustomerID: 1, Item: "oak shelf", Cents: 6_450},
		{CustomerID: 1, Item: "reading lamp", Cents: 1_999},
		{CustomerID: 2, Item: "oak stool", Cents: 3_200},
		{CustomerID: 3, Item: "oak workbench", Cents: 24_000},
	} {
		order.Placed = time.Now()
		if _, err := q.Buy(ctx, order); errors.Is(err, errNoCredit) {
			fmt.Printf("Refused: %s (%v)\n", order.Item, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func report(ctx context.Context, q *Queries) error {
	contacts, err := q.ContactsIn(ctx, "London")
	if err != nil {
		return err
	}
	fmt.Println("In London:", contacts)

	for s, err := range q.StatementsSeq(ctx) {
		if err != nil {
			return err
		}
		fmt.Printf("%s spent %s on %q\n", s.Name, s.Total, s.Items)
	}

	items, err := q.Search(ctx, Filter{Words: []string{"oak"}, Dearest: true})
	if err == nil {
		fmt.Printf("Oak, dearest first: %q\n", items)
	}
	return err
}
