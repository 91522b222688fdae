package main

import "context"

// A job is one case of the benchmark. Its arguments change with the number of the run.
type job struct {
	name       string
	run        func(ctx context.Context, s store, n int) error
	writes     bool
	maxOfPlain float64 // the target on SQLite, if there is one
}

func jobs(events []Event) []job {
	cities := make([]string, cityCount)
	for i := range cities {
		cities[i] = cityOf(i)
	}
	// A prime stride visits the keys out of order.
	key := func(n int) int64 { return int64(n * 7919 % (customerCount - 100)) }
	return []job{
		{name: "OneRow", maxOfPlain: 0.5, run: func(ctx context.Context, s store, n int) error {
			_, err := s.ByKey(ctx, key(n)+1)
			return err
		}},
		{name: "HundredRows", maxOfPlain: 0.7, run: func(ctx context.Context, s store, n int) error {
			_, err := s.PageAfter(ctx, key(n))
			return err
		}},
		{name: "Join", run: func(ctx context.Context, s store, n int) error {
			_, err := s.PurchasesIn(ctx, cities[n%cityCount])
			return err
		}},
		{name: "Search", run: func(ctx context.Context, s store, n int) error {
			_, err := s.Search(ctx, filter(n, cities[n/8%cityCount]))
			return err
		}},
		{name: "Insert", writes: true, run: func(ctx context.Context, s store, _ int) error { return s.Record(ctx, events) }},
	}
}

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
