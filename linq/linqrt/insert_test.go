package linqrt_test

import (
	"context"
	"slices"
	"strings"
	"testing"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

func TestInsertAll(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.exec("CREATE TABLE items (id " + s.pick("integer", "serial", "serial") + " PRIMARY KEY, n integer UNIQUE, s " + s.pick("text", "text", "longtext") + ")")
		var batches []int
		db := s.db(rt.WithHook(func(_ context.Context, e rt.Event) func(error) {
			if strings.HasPrefix(e.SQL, "INSERT") {
				batches = append(batches, strings.Count(e.SQL, "(")-1)
			}
			return nil
		}))
		insert := func(db *rt.DB, rows []int, text string) (int, error) {
			batches = nil
			return rt.InsertAll(t.Context(), db, "load", "INSERT INTO items (n, s) VALUES ", 2, rows,
				func(args []any, n int) []any { return append(args, rt.IntArg(n), text) })
		}
		loads := func(rows []int, text string, want ...int) {
			t.Helper()
			n, err := insert(db, rows, text)
			s.must(err)
			same(t, n, len(rows))
			same(t, batches, want)
			same(t, s.ints(db, "SELECT n FROM items ORDER BY id"), rows)
			s.exec("DELETE FROM items")
		}
		rows := make([]int, 33234)
		for i := range rows {
			rows[i] = -i
		}
		loads(nil, "")
		loads(rows[:7], "", 7)
		loads(rows[:2234], "", 2234)
		loads(rows, "", append(slices.Repeat([]int{1000}, 33), 200, 30, 4)...)
		if s.dialect == rt.MySQL {
			loads(rows[:5], strings.Repeat("x", 200<<10), 2, 2, 1)
			loads(rows[:2], strings.Repeat("x", 600<<10), 1, 1)
		}

		for _, size := range []int{40, len(rows)} {
			clashing := append(rows[:size:size], rows[0])
			_, err := insert(db, clashing, "")
			fails(t, err, "linq: load: ")
			tx := s.begin()
			_, err = insert(db.WithTx(tx), clashing, "")
			fails(t, err, "linq: load: ")
			s.must(tx.Commit())
			same(t, s.ints(db, "SELECT count(*) FROM items"), []int{0})
		}

		_, err := rt.InsertAll(t.Context(), db, "load", "INSERT INTO items (id) VALUES ", 0, rows[:20],
			func(args []any, _ int) []any { return args })
		s.must(err)
		same(t, s.ints(db, "SELECT count(DISTINCT id) FROM items"), []int{20})
	})
}

func TestInsertAllKeepsToTheArgumentLimit(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		const columns, rows = 132, 500
		var names []string
		for i := range columns {
			names = append(names, "c"+string(rune('a'+i/26))+string(rune('a'+i%26))+"_")
		}
		s.exec("CREATE TABLE wide (" + strings.Join(names, " integer, ") + " integer)")
		db := s.db()
		_, err := rt.InsertAll(t.Context(), db, "load", "INSERT INTO wide VALUES ", columns, make([]int, rows),
			func(args []any, _ int) []any { return append(args, make([]any, columns)...) })
		s.must(err)
		same(t, s.ints(db, "SELECT count(*) FROM wide"), []int{rows})
	})
}
