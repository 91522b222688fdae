package linqrt_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/mattn/go-sqlite3"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

const above = "SELECT n FROM numbers WHERE n > ? ORDER BY n"

func TestResultShapes(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(3)
		db := s.db()
		ctx := t.Context()
		same(t, s.ints(db, above, 1), []int{2, 3})
		same(t, s.ints(db, above, 3), nil)
		for after, want := range map[int]*int{1: new(2), 3: nil} {
			first, err := rt.First(ctx, statement(db, above, after), 1, readInt)
			s.must(err)
			same(t, first, want)
		}
		_, err := rt.One(ctx, statement(db, above, 3), 1, readInt)
		same(t, errors.Is(err, sql.ErrNoRows), true)
		empty, err := rt.Slice(ctx, statement(db, above, 1), 0, func(*rt.Row) bool { return true })
		s.must(err)
		same(t, empty, []bool{true, true})
		deleted, err := rt.Exec(ctx, statement(db, "DELETE FROM numbers WHERE n > ?", 1))
		s.must(err)
		same(t, deleted, 2)
	})
}

func TestErrorsNameTheirCause(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(3)
		db := s.db()
		ctx := t.Context()
		err := exec(ctx, db, "INSERT INTO numbers VALUES (?)", 1)
		fails(t, err, "linq: test: ")
		same(t, errors.As(err, []any{new(sqlite3.Error), new(*pgconn.PgError), new(*mysql.MySQLError)}[s.dialect]), true)
		fails(t, exec(ctx, db, "DELETE FROM missing"), "missing")

		const holed = "SELECT NULLIF(n, 2) AS holed FROM numbers ORDER BY n"
		for _, read := range []func(*rt.Row) int{readInt, func(r *rt.Row) int { return 1 / readInt(r) }} {
			var got []int
			err = rt.Each(ctx, statement(db, holed), 1, read, func(n int) bool {
				got = append(got, n)
				return true
			})
			fails(t, err, `linq: test: column "holed": cannot read NULL as int`)
			same(t, got, []int{1})
			values, err := rt.Slice(ctx, statement(db, holed), 1, read)
			fails(t, err, `column "holed"`)
			same(t, values, nil)
		}
		_, err = rt.One(ctx, statement(db, "SELECT 300 AS big"), 1, func(r *rt.Row) int8 { return rt.Int[int8](r, 0) })
		fails(t, err, `column "big": cannot read 300 as int8`)
	})
}

func TestOneReportsAFailedCommit(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(1)
		s.exec("CREATE TABLE child (n integer REFERENCES numbers DEFERRABLE INITIALLY DEFERRED)")
		_, err := rt.One(t.Context(), statement(s.db(), "INSERT INTO child VALUES (?) RETURNING n", 9), 1, readInt)
		fails(t, err, s.pick("FOREIGN KEY", "foreign key"))
	}, rt.SQLite, rt.Postgres)
}

func TestStreamsLeakNothing(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(120)
		s.pool.SetMaxOpenConns(1)
		var outcomes []error
		db := s.db(rt.WithHook(func(context.Context, rt.Event) func(error) {
			return func(err error) { outcomes = append(outcomes, err) }
		}))
		many := "SELECT a.n, '" + strings.Repeat("x", 100) + "' FROM numbers a, numbers b"
		stream := func(ctx context.Context, read func(*rt.Row) int, yield func(int) bool) error {
			return rt.Each(ctx, statement(db, many), 2, read, yield)
		}
		healthy := func(failed bool) {
			t.Helper()
			same(t, s.pool.Stats().InUse, 0)
			same(t, []bool{len(outcomes) == 1, outcomes[0] != nil}, []bool{true, failed})
			same(t, s.ints(db, above, 119), []int{120})
			outcomes = nil
		}

		s.must(stream(t.Context(), readInt, func(int) bool { return false }))
		healthy(false)
		same[any](t, recovered(func() { _ = stream(t.Context(), readInt, func(int) bool { panic("yield") }) }), "yield")
		healthy(true)
		same[any](t, recovered(func() { _ = stream(t.Context(), func(*rt.Row) int { panic("read") }, nil) }), "read")
		healthy(true)

		ctx, cancel := context.WithCancel(t.Context())
		seen := 0
		err := stream(ctx, readInt, func(int) bool {
			seen++
			cancel()
			return true
		})
		same(t, []any{errors.Is(err, context.Canceled), seen}, []any{true, 1})
		healthy(true)

		if s.dialect != rt.SQLite {
			cuts := func(int) bool {
				s.cut()
				return true
			}
			fails(t, stream(t.Context(), readInt, cuts), "linq: test: ")
			healthy(true)
		}
	})
}

func TestStatementBuilding(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(5)
		var log []string
		hook := func(name string) rt.Option {
			return rt.WithHook(func(_ context.Context, e rt.Event) func(error) {
				log = append(log, fmt.Sprint(name, e))
				return func(error) { log = append(log, name+" done") }
			})
		}
		db := s.db(hook("a"), hook("b"))
		stmt := db.Statement("search")
		started := false
		stmt.Set("SELECT n FROM numbers")
		stmt.Separate(&started, " WHERE ", " AND ").Write("n > ").Bind(1)
		stmt.Separate(&started, " WHERE ", " AND ").Write("n < ").Bind(3)
		same(t, stmt.Which(strings.ToUpper, strings.ToLower, strings.ToUpper), 1)
		same(t, stmt.Among(7, 5, 6, 7), 2)
		got, err := rt.Slice(t.Context(), &stmt, 1, readInt)
		s.must(err)
		same(t, got, []int{2})
		event := "{search SELECT n FROM numbers WHERE " + s.pick("n > ? AND n < ?", "n > $1 AND n < $2", "n > ? AND n < ?") + " [1 3]}"
		same(t, log, []string{"a" + event, "b" + event, "b done", "a done"})

		log = nil
		for want, spoil := range map[string]func(*rt.Statement){
			"none of its candidates":         func(stmt *rt.Statement) { same(t, stmt.Which(strings.TrimSpace, strings.ToLower), 0) },
			"the query calls a nil function": func(stmt *rt.Statement) { same(t, stmt.Among(0, 1, 2), 0) },
			"does not fit a signed":          func(stmt *rt.Statement) { stmt.Bind(rt.UintArg[uint64](math.MaxUint64)) },
		} {
			stmt := statement(db, "DELETE FROM numbers")
			spoil(stmt)
			_, err := rt.Exec(t.Context(), stmt)
			fails(t, err, want)
		}
		same(t, log, nil)
	})
}

func TestStreamAndCollect(t *testing.T) {
	broken := errors.New("broken")
	run := func(yield func(int) bool) error {
		yield(1)
		yield(2)
		return broken
	}
	var got []any
	for n, err := range rt.Stream(run) {
		got = append(got, n, err)
	}
	for n, err := range rt.Stream(run) {
		got = append(got, n, err)
		break
	}
	same(t, got, []any{1, nil, 2, nil, 0, broken, 1, nil})

	values, err := rt.Collect(run)
	same(t, []any{values, err}, []any{[]int(nil), broken})
	values, err = rt.Collect(func(yield func(int) bool) error {
		yield(1)
		return nil
	})
	same(t, []any{values, err}, []any{[]int{1}, nil})
}

func TestExpressionHelpers(t *testing.T) {
	var missing *int
	calls := 0
	once := rt.Once(func() int {
		calls++
		return 7
	})
	same(t, []int{
		rt.Try(func() int { return *missing }), rt.Try(once), once(), calls,
		rt.Deref(missing), rt.Deref(rt.Ref(rt.Value(3))),
	}, []int{0, 7, 7, 1, 0, 3})
}
