package main

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/benchmarks/crud/sqlc/onpgx"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// sqlcOnPgx calls what sqlc has generated, as its manual shows.
type sqlcOnPgx struct {
	*onpgx.Queries
	pool *pgxpool.Pool
}

func newSQLCOnPgx(db *scratch.DB) sqlcOnPgx { return sqlcOnPgx{onpgx.New(db.Pool), db.Pool} }

func (s sqlcOnPgx) ByKey(ctx context.Context, id int64) (*onpgx.Customer, error) {
	c, err := s.Queries.ByKey(ctx, id)
	return found(&c, err)
}

func (s sqlcOnPgx) Search(ctx context.Context, f Filter) ([]onpgx.Customer, error) {
	return s.Queries.Search(ctx, onpgx.SearchParams{City: f.City, MinAge: int32(f.MinAge), ActiveOnly: f.ActiveOnly})
}

func (s sqlcOnPgx) Record(ctx context.Context, events []Event) error {
	rows := make([]onpgx.AddEventsParams, len(events))
	for i, e := range events {
		rows[i] = onpgx.AddEventsParams(e)
	}
	_, err := s.AddEvents(ctx, rows)
	return err
}

func (s sqlcOnPgx) RecordEach(ctx context.Context, events []Event) error {
	return pgx.BeginFunc(ctx, s.pool, func(tx pgx.Tx) error {
		q := s.WithTx(tx)
		for _, e := range events {
			if err := q.AddEvent(ctx, onpgx.AddEventParams(e)); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s sqlcOnPgx) BuyersAfter(ctx context.Context, id int64) ([]Buyer, error) {
	rows, err := s.Queries.BuyersAfter(ctx, id)
	var buyers []Buyer
	for _, r := range rows {
		buyers = regrouped(buyers, r.ID, r.Name, r.OrderID, &r.Placed.Time, r.Total)
	}
	return buyers, err
}

// regrouped adds one row of the join of customers and orders, which comes sorted by customer.
func regrouped(buyers []Buyer, id int64, name string, orderID *int64, placed *time.Time, total *float64) []Buyer {
	if len(buyers) == 0 || buyers[len(buyers)-1].ID != id {
		buyers = append(buyers, Buyer{ID: id, Name: name})
	}
	if orderID != nil {
		last := &buyers[len(buyers)-1]
		last.Orders = append(last.Orders, Order{ID: *orderID, CustomerID: id, Placed: *placed, Total: *total})
	}
	return buyers
}
