package main

import (
	"context"

	"github.com/uptrace/bun"
	"github.com/uptrace/bun/dialect/pgdialect"
	"github.com/uptrace/bun/dialect/sqlitedialect"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

type withBun struct{ db *bun.DB }

func openBun(db *scratch.DB) withBun {
	if db.Engine == scratch.Postgres {
		return withBun{bun.NewDB(db.DB, pgdialect.New())}
	}
	return withBun{bun.NewDB(db.DB, sqlitedialect.New())}
}

func (b withBun) ByKey(ctx context.Context, id int64) (*Customer, error) {
	c := Customer{ID: id}
	return found(&c, b.db.NewSelect().Model(&c).WherePK().Scan(ctx))
}

func (b withBun) PageAfter(ctx context.Context, id int64) (all []Customer, err error) {
	err = b.db.NewSelect().Model(&all).Where("id > ?", id).Order("id").Limit(100).Scan(ctx)
	return all, err
}

func (b withBun) PurchasesIn(ctx context.Context, city string) (all []Purchase, err error) {
	err = b.db.NewSelect().TableExpr("orders o").ColumnExpr("o.id, c.name, o.placed, o.total").
		Join("JOIN customers c ON o.customer_id = c.id").Where("c.city = ?", city).OrderExpr("o.id").Scan(ctx, &all)
	return all, err
}

func (b withBun) Search(ctx context.Context, f Filter) (all []Customer, err error) {
	q := b.db.NewSelect().Model(&all)
	if f.City != "" {
		q = q.Where("city = ?", f.City)
	}
	if f.MinAge > 0 {
		q = q.Where("age >= ?", f.MinAge)
	}
	if f.ActiveOnly {
		q = q.Where("active")
	}
	err = q.Order("id").Limit(20).Scan(ctx)
	return all, err
}

func (b withBun) Record(ctx context.Context, events []Event) error {
	_, err := b.db.NewInsert().Model(&events).Exec(ctx)
	return err
}
