package main

import (
	"errors"
	"fmt"
	"testing"

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
)

// At a smaller scale, some queries find nothing.
const testScale = 0.01

func TestSameRows(t *testing.T) {
	data := generate(testScale, seed)
	for _, engine := range []string{scratch.SQLite, scratch.Postgres} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			db, err := scratch.Open(engine)
			if errors.Is(err, scratch.ErrNoServer) {
				t.Skip(err)
			}
			must(t, err)
			defer func() { must(t, db.Close()) }()
			q, err := load(t.Context(), db, data)
			must(t, err)
			for _, s := range suites {
				testSuite(t, db, q, s)
			}
		})
	}
}

func testSuite(t *testing.T, db *scratch.DB, q *Queries, s suite) {
	all := s.pairs(t.Context(), q)
	statements := handwritten(s.sql, db.Engine)
	if want := map[string]int{"Q": 22, "A": 12}[s.prefix]; len(all) != want || len(statements) != want {
		t.Fatalf("%d queries and %d statements, want %d", len(all), len(statements), want)
	}
	for i, p := range all {
		t.Run(fmt.Sprint(s.prefix, i+1), func(t *testing.T) {
			stmt, err := prepare(t.Context(), db, statements[i], false)
			must(t, err)
			_, err = p.compare(t.Context(), stmt)
			must(t, err)
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
