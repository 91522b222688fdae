package main

import (
	"context"
	"database/sql"
	"errors"

	"github.com/linqvet/linqvet/benchmarks/crud/sqlc/onsqlite"
	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// sqlcOnSQLite calls what sqlc has generated, as its manual shows.
type sqlcOnSQLite struct {
	*onsqlite.Queries
	pool *sql.DB
}

func openSQLCOnSQLite(ctx context.Context, db *scratch.DB) (plain, prepared sqlcOnSQLite, err error) {
	queries, err := onsqlite.Prepare(ctx, db.DB)
	return sqlcOnSQLite{onsqlite.New(db.DB), db.DB}, sqlcOnSQLite{queries, db.DB}, err
}

func (s sqlcOnSQLite) ByKey(ctx context.Context, id int64) (*onsqlite.Customer, error) {
	c, err := s.Queries.ByKey(ctx, id)
	return found(&c, err)
}

func (s sqlcOnSQLite) Search(ctx context.Context, f Filter) ([]onsqlite.Customer, error) {
	return s.Queries.Search(ctx, onsqlite.SearchParams{City: f.City, MinAge: int64(f.MinAge), ActiveOnly: f.ActiveOnly})
}

// Record is a loop, since sqlc has no bulk insert for SQLite.
func (s sqlcOnSQLite) Record(ctx context.Context, events []Event) error {
	return s.RecordEach(ctx, events)
}

func (s sqlcOnSQLite) RecordEach(ctx context.Context, events []Event) error {
	tx, err := s.pool.BeginTx(ctx, nil)
	if err != nil {
		return err
	}
	q := s.WithTx(tx)
	for _, e := range events {
		if err := q.AddEvent(ctx, onsqlite.AddEventParams(e)); err != nil {
			return errors.Join(err, tx.Rollback())
		}
	}
	return tx.Commit()
}

func (s sqlcOnSQLite) BuyersAfter(ctx context.Context, id int64) ([]Buyer, error) {
	rows, err := s.Queries.BuyersAfter(ctx, id)
	var buyers []Buyer
	for _, r := range rows {
		buyers = regrouped(buyers, r.ID, r.Name, r.OrderID, r.Placed, r.Total)
	}
	return buyers, err
}
