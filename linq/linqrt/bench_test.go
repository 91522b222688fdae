package linqrt_test

import (
	"context"
	"fmt"
	"testing"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

// BenchmarkSlice compares Slice with a hand-written prepared statement and Scan.
func BenchmarkSlice(b *testing.B) {
	type row struct {
		n     int64
		name  string
		price float64
		note  *string
	}
	ctx := context.Background()
	for _, d := range []rt.Dialect{rt.SQLite, rt.Postgres, rt.MySQL} {
		b.Run(d.String(), func(b *testing.B) {
			s := newServer(b, d, nil)
			s.numbers(100)
			s.exec("CREATE TABLE items (n integer PRIMARY KEY, name text, price double precision, note text)",
				"INSERT INTO items SELECT n, 'some name', n * 1.5, CASE WHEN n > 50 THEN 'a note' END FROM numbers")
			text := "SELECT n, name, price, note FROM items WHERE n <= " + s.pick("?", "$1", "?")
			db := s.db()
			prepared, err := s.pool.Prepare(text)
			s.must(err)
			defer func() { s.must(prepared.Close()) }()

			byHand := func(count int) ([]row, error) {
				rows, err := prepared.QueryContext(ctx, count)
				if err != nil {
					return nil, err
				}
				defer func() { _ = rows.Close() }()
				var all []row
				for rows.Next() {
					var r row
					if err := rows.Scan(&r.n, &r.name, &r.price, &r.note); err != nil {
						return nil, err
					}
					all = append(all, r)
				}
				return all, rows.Err()
			}
			generated := func(count int) ([]row, error) {
				stmt := db.Statement("items")
				stmt.Set(text, rt.IntArg(count))
				return rt.Slice(ctx, &stmt, 4, func(r *rt.Row) row {
					return row{rt.Int[int64](r, 0), rt.String[string](r, 1), rt.Float[float64](r, 2), rt.Ptr(r, 3, rt.String[string])}
				})
			}
			for _, count := range []int{1, 100} {
				for i, run := range []func(int) ([]row, error){byHand, generated} {
					b.Run(fmt.Sprintf("rows=%d/by=%s", count, []string{"hand", "linqrt"}[i]), func(b *testing.B) {
						b.ReportAllocs()
						for b.Loop() {
							if all, err := run(count); err != nil || len(all) != count {
								b.Fatal(len(all), err)
							}
						}
					})
				}
			}
		})
	}
}
