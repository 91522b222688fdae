package main

import (
	"context"
	"slices"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// A job is one case of the benchmark. Its arguments change with the number of the run.
type job struct {
	name    string
	run     func(ctx context.Context, p peer, n int) error
	writes  bool
	turns   int                    // in a sample, if not the usual number
	isFor   func(peer) bool        // nil for all
	targets map[comparison]float64 // the greatest ratios that are wanted
}

// A comparison is with one peer on one engine.
type comparison struct{ engine, peer string }

var (
	sqlcOnPostgres = comparison{scratch.Pgx, sqlc}
	noSlower       = map[comparison]float64{sqlcOnPostgres: 1, {scratch.SQLite, sqlc}: 1}
)

func jobs(events []Event) []job {
	cities := make([]string, cityCount)
	for i := range cities {
		cities[i] = cityOf(i)
	}
	bulk := slices.Repeat(events, bulkCount/len(events))
	// A prime stride visits the keys out of order.
	key := func(n int) int64 { return int64(n * 7919 % (customerCount - 100)) }
	isFull := func(p peer) bool { return p.recordEach != nil }
	return []job{
		{name: "OneRow", targets: noSlower, run: func(ctx context.Context, p peer, n int) error {
			return errorOf(p.byKey(ctx, key(n)+1))
		}},
		{
			name:    "HundredRows",
			targets: map[comparison]float64{sqlcOnPostgres: 1, {scratch.SQLite, sqlc}: 1, {scratch.SQLite, sqlcPrepared}: 0.8},
			run:     func(ctx context.Context, p peer, n int) error { return errorOf(p.pageAfter(ctx, key(n))) },
		},
		{name: "Join", targets: noSlower, run: func(ctx context.Context, p peer, n int) error {
			return errorOf(p.purchasesIn(ctx, cities[n%cityCount]))
		}},
		{name: "Search", targets: noSlower, run: func(ctx context.Context, p peer, n int) error {
			return errorOf(p.search(ctx, filter(n, cities[n/8%cityCount])))
		}},
		{name: "Insert", writes: true, targets: noSlower, run: func(ctx context.Context, p peer, _ int) error {
			return p.record(ctx, events)
		}},
		{
			name: "Transaction", writes: true, isFor: isFull, targets: map[comparison]float64{sqlcOnPostgres: 0.4},
			run: func(ctx context.Context, p peer, _ int) error { return p.recordEach(ctx, events[:writeCount]) },
		},
		{name: "Children", isFor: isFull, targets: noSlower, run: func(ctx context.Context, p peer, n int) error {
			return errorOf(p.buyersAfter(ctx, key(n)))
		}},
		{
			name: "Bulk", writes: true, turns: 3, targets: map[comparison]float64{{scratch.Pgx, handPgx}: 1.05},
			isFor: func(p peer) bool { return p.name == ours || p.name == handPgx },
			run:   func(ctx context.Context, p peer, _ int) error { return p.record(ctx, bulk) },
		},
	}
}

func errorOf[T any](_ T, err error) error { return err }

// filter goes through the eight shapes of a search.
func filter(n int, city string) (f Filter) {
	if n&1 != 0 {
		f.City = city
	}
	if n&2 != 0 {
		f.MinAge = 40
	}
	f.ActiveOnly = n&4 != 0
	return f
}
