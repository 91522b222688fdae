package main

import (
	"context"

	"github.com/jmoiron/sqlx"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

type withSQLX struct {
	texts
	db *sqlx.DB
}

func openSQLX(db *scratch.DB) withSQLX {
	driver := "sqlite3"
	if db.Engine == scratch.Postgres {
		driver = "pgx"
	}
	return withSQLX{textsFor(db.Engine), sqlx.NewDb(db.DB, driver)}
}

func (s withSQLX) ByKey(ctx context.Context, id int64) (*Customer, error) {
	var c Customer
	return found(&c, s.db.GetContext(ctx, &c, s.byKey, id))
}

func (s withSQLX) PageAfter(ctx context.Context, id int64) (all []Customer, err error) {
	err = s.db.SelectContext(ctx, &all, s.pageAfter, id)
	return all, err
}

func (s withSQLX) PurchasesIn(ctx context.Context, city string) (all []Purchase, err error) {
	err = s.db.SelectContext(ctx, &all, s.purchasesIn, city)
	return all, err
}

func (s withSQLX) Search(ctx context.Context, f Filter) (all []Customer, err error) {
	text, args := s.search(f)
	err = s.db.SelectContext(ctx, &all, text, args...)
	return all, err
}

func (s withSQLX) Record(ctx context.Context, events []Event) error {
	_, err := s.db.NamedExecContext(ctx, "INSERT INTO events (customer, kind, detail, amount) VALUES (:customer, :kind, :detail, :amount)", events)
	return err
}
