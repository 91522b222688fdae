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
			all := pairs(t.Context(), q)
			statements := handwritten(engine)
			if len(all) != 22 || len(statements) != 22 {
				t.Fatalf("%d queries and %d statements", len(all), len(statements))
			}
			for i, p := range all {
				t.Run(fmt.Sprint("Q", i+1), func(t *testing.T) {
					stmt, err := prepare(t.Context(), db, statements[i], false)
					must(t, err)
					_, err = p.compare(t.Context(), stmt)
					must(t, err)
				})
			}
		})
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
