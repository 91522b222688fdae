package main

import (
	"context"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// byPgx uses only pgx.
type byPgx struct {
	texts
	pool *pgxpool.Pool
}

func newByPgx(db *scratch.DB) byPgx { return byPgx{textsFor(scratch.Postgres), db.Pool} }

func scanCustomer(row pgx.CollectableRow) (c Customer, err error) {
	err = row.Scan(&c.ID, &c.Name, &c.Email, &c.City, &c.Region, &c.Age, &c.Balance, &c.Active)
	return c, err
}

func scanPurchase(row pgx.CollectableRow) (p Purchase, err error) {
	err = row.Scan(&p.ID, &p.Name, &p.Placed, &p.Total)
	return p, err
}

// query leaves its error to the rows.
func (h byPgx) query(ctx context.Context, text string, args ...any) pgx.Rows {
	rows, _ := h.pool.Query(ctx, text, args...)
	return rows
}

func (h byPgx) ByKey(ctx context.Context, id int64) (*Customer, error) {
	c, err := pgx.CollectOneRow(h.query(ctx, h.byKey, id), scanCustomer)
	return found(&c, err)
}

func (h byPgx) PageAfter(ctx context.Context, id int64) ([]Customer, error) {
	return pgx.CollectRows(h.query(ctx, h.pageAfter, id), scanCustomer)
}

func (h byPgx) PurchasesIn(ctx context.Context, city string) ([]Purchase, error) {
	return pgx.CollectRows(h.query(ctx, h.purchasesIn, city), scanPurchase)
}

func (h byPgx) Search(ctx context.Context, f Filter) ([]Customer, error) {
	text, args := h.search(f)
	return pgx.CollectRows(h.query(ctx, text, args...), scanCustomer)
}

func (h byPgx) Record(ctx context.Context, events []Event) error {
	values := make([]any, 0, 4)
	_, err := h.pool.CopyFrom(ctx, pgx.Identifier{"events"}, []string{"customer", "kind", "detail", "amount"},
		pgx.CopyFromSlice(len(events), func(i int) ([]any, error) {
			e := &events[i]
			return append(values, e.Customer, e.Kind, e.Detail, e.Amount), nil
		}))
	return err
}
