package main

import (
	"context"
	_ "embed"
	"fmt"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

var (
	//go:embed schema.sql
	schemaSQL string
	//go:embed indexes.sql
	indexesSQL string
)

//linq:query
func fill(db Warehouse, rows Rows) {
	db.Regions.InsertAll(rows.Regions)
	db.Nations.InsertAll(rows.Nations)
	db.Parts.InsertAll(rows.Parts)
	db.Suppliers.InsertAll(rows.Suppliers)
	db.Offers.InsertAll(rows.Offers)
	db.Customers.InsertAll(rows.Customers)
	db.Orders.InsertAll(rows.Orders)
	db.Lines.InsertAll(rows.Lines)
}

// bareDates cuts SQLite's times to the dates that the hand-written SQL compares as text.
const bareDates = `
UPDATE orders SET o_orderdate = date(o_orderdate);
UPDATE lineitem SET l_shipdate = date(l_shipdate), l_commitdate = date(l_commitdate), l_receiptdate = date(l_receiptdate)`

// load fills the empty db, and returns the generated queries on it.
func load(ctx context.Context, db *scratch.DB, rows Rows) (*Queries, error) {
	q := NewSQLite(db.DB)
	finish := []string{bareDates, indexesSQL, "VACUUM", "ANALYZE"}
	if db.Engine == scratch.Postgres {
		q = NewPostgres(db.DB)
		finish = []string{indexesSQL, "VACUUM ANALYZE region, nation, part, supplier, partsupp, customer, orders, lineitem"}
	}
	if _, err := db.ExecContext(ctx, schemaSQL); err != nil {
		return nil, fmt.Errorf("creating the tables: %w", err)
	}
	if err := q.Fill(ctx, rows); err != nil {
		return nil, err
	}
	for _, script := range finish {
		if _, err := db.ExecContext(ctx, script); err != nil {
			return nil, fmt.Errorf("%s: %w", script, err)
		}
	}
	return q, nil
}
