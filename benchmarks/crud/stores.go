package main

import (
	"context"
	"fmt"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// A store does the five common jobs with one library. C and P are its types for a customer and a purchase.
type store[C, P any] interface {
	ByKey(ctx context.Context, id int64) (*C, error)
	PageAfter(ctx context.Context, id int64) ([]C, error)
	PurchasesIn(ctx context.Context, city string) ([]P, error)
	Search(ctx context.Context, f Filter) ([]C, error)
	Record(ctx context.Context, events []Event) error
}

// A peer is a store of any types, so that none pays for a conversion. Its results are only looked at by tests.
type peer struct {
	name        string
	byKey       func(ctx context.Context, id int64) (any, error)
	pageAfter   func(ctx context.Context, id int64) (any, error)
	purchasesIn func(ctx context.Context, city string) (any, error)
	search      func(ctx context.Context, f Filter) (any, error)
	record      func(ctx context.Context, events []Event) error

	// These are nil for a store that lacks them.
	recordEach  func(ctx context.Context, events []Event) error
	buyersAfter func(ctx context.Context, id int64) ([]Buyer, error)
}

// A fullStore has the further jobs too.
type fullStore interface {
	RecordEach(ctx context.Context, events []Event) error
	BuyersAfter(ctx context.Context, id int64) ([]Buyer, error)
}

func peerOf[C, P any](name string, s store[C, P]) peer {
	p := peer{
		name:        name,
		byKey:       untyped(s.ByKey),
		pageAfter:   untyped(s.PageAfter),
		purchasesIn: untyped(s.PurchasesIn),
		search:      untyped(s.Search),
		record:      s.Record,
	}
	if full, ok := s.(fullStore); ok {
		p.recordEach = full.RecordEach
		p.buyersAfter = full.BuyersAfter
	}
	return p
}

func untyped[A, R any](f func(context.Context, A) (R, error)) func(context.Context, A) (any, error) {
	return func(ctx context.Context, arg A) (any, error) { return f(ctx, arg) }
}

// The names that the targets refer to.
const (
	ours         = "linq"
	sqlc         = "sqlc"
	sqlcPrepared = "sqlc-prepared"
	handPgx      = "pgx"
)

// openPeers returns ours, and then the others. All are on one connection of db.
func openPeers(ctx context.Context, db *scratch.DB) ([]peer, error) {
	peers := []peer{peerOf(ours, openGenerated(db))}
	if db.Engine == scratch.Pgx {
		return append(peers, peerOf(sqlc, newSQLCOnPgx(db)), peerOf(handPgx, newByPgx(db))), nil
	}
	if db.Engine == scratch.SQLite {
		plain, prepared, err := openSQLCOnSQLite(ctx, db)
		if err != nil {
			return nil, fmt.Errorf("preparing sqlc's statements: %w", err)
		}
		peers = append(peers, peerOf(sqlc, plain), peerOf(sqlcPrepared, prepared))
	}
	gorm, err := openGORM(db)
	if err != nil {
		return nil, fmt.Errorf("opening GORM: %w", err)
	}
	return append(peers,
		peerOf("prepared", newByHand(db, &statements{db: db.DB})),
		peerOf("sqlx", openSQLX(db)),
		peerOf("gorm", gorm),
		peerOf("bun", openBun(db)),
	), nil
}
