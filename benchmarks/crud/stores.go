package main

import (
	"context"
	"fmt"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// A store does the five jobs with one library.
type store interface {
	ByKey(ctx context.Context, id int64) (*Customer, error)
	PageAfter(ctx context.Context, id int64) ([]Customer, error)
	PurchasesIn(ctx context.Context, city string) ([]Purchase, error)
	Search(ctx context.Context, f Filter) ([]Customer, error)
	Record(ctx context.Context, events []Event) error
}

type namedStore struct {
	name string
	store
}

// The names that the targets refer to.
const (
	ours     = "linq"
	plain    = "plain"
	prepared = "prepared"
)

// openStores returns all stores, on the one connection of db.
func openStores(db *scratch.DB) ([]namedStore, error) {
	gorm, err := openGORM(db)
	if err != nil {
		return nil, fmt.Errorf("opening GORM: %w", err)
	}
	return []namedStore{
		{ours, openGenerated(db)},
		{prepared, newByHand(db, &statements{db: db.DB})},
		{plain, newByHand(db, db.DB)},
		{"sqlx", openSQLX(db)},
		{"gorm", gorm},
		{"bun", openBun(db)},
	}, nil
}
