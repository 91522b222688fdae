package linqrt_test

import (
	"context"
	"database/sql"
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

func TestAtomicUndoesEveryFailure(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(1)
		s.pool.SetMaxOpenConns(1)
		refused := errors.New("refused")
		check := func(db *rt.DB) {
			write := func(then func(tx *rt.DB, cancel func()) error) error {
				ctx, cancel := context.WithCancel(t.Context())
				defer cancel()
				return db.Atomic(ctx, "test", func(tx *rt.DB) error {
					if err := exec(ctx, tx, "INSERT INTO numbers VALUES (?)", 2); err != nil {
						return err
					}
					return then(tx, cancel)
				})
			}
			same(t, write(func(*rt.DB, func()) error { return refused }), refused)
			same[any](t, recovered(func() { _ = write(func(*rt.DB, func()) error { panic("stop") }) }), "stop")
			var exiting sync.WaitGroup
			exits := func(*rt.DB, func()) error {
				runtime.Goexit()
				return nil
			}
			exiting.Go(func() { t.Error(write(exits)) })
			exiting.Wait()
			cancels := func(_ *rt.DB, cancel func()) error {
				cancel()
				return nil
			}
			same(t, errors.Is(write(cancels), context.Canceled), true)
			fails(t, write(func(tx *rt.DB, _ func()) error { return exec(t.Context(), tx, "INSERT INTO numbers VALUES (1)") }), "linq: test")
			same(t, s.ints(db, above, 0), []int{1})

			s.must(write(func(tx *rt.DB, _ func()) error {
				same(t, tx.Atomic(t.Context(), "inner", func(tx *rt.DB) error {
					s.must(exec(t.Context(), tx, "DELETE FROM numbers"))
					return refused
				}), refused)
				return nil
			}))
			same(t, s.ints(db, above, 0), []int{1, 2})
			s.must(exec(t.Context(), db, "DELETE FROM numbers WHERE n = 2"))
		}
		db := s.db()
		check(db)

		tx := s.begin()
		check(db.WithTx(tx))
		s.must(tx.Commit())

		conn, err := s.pool.Conn(t.Context())
		s.must(err)
		onConn := rt.NewDB(conn, s.dialect)
		check(onConn)
		s.must(errors.Join(onConn.Close(), conn.Close()))
	})
}

func TestCancellingKeepsAnInMemoryDatabase(t *testing.T) {
	pool, err := sql.Open("sqlite3", ":memory:")
	s := &server{TB: t, pool: pool}
	s.must(err)
	pool.SetMaxOpenConns(1)
	s.numbers(1)
	db := s.db()
	ctx, cancel := context.WithCancel(t.Context())
	cancels := func(*rt.DB) error {
		cancel()
		time.Sleep(5 * time.Millisecond)
		return nil
	}
	fails(t, db.Atomic(ctx, "test", cancels), "canceled")
	same(t, s.ints(db, above, 0), []int{1})

	// Waiting for the only connection can be cancelled too.
	tx := s.begin()
	ctx, cancel = context.WithTimeout(t.Context(), 5*time.Millisecond)
	defer cancel()
	same(t, errors.Is(db.Atomic(ctx, "test", nil), context.DeadlineExceeded), true)
	s.must(errors.Join(tx.Rollback(), pool.Close()))
}

func TestALostSavepointFailsTheTransaction(t *testing.T) {
	s := newServer(t, rt.SQLite, nil)
	var last string
	tx := s.begin()
	db := rt.NewDB(tx, rt.SQLite, rt.WithHook(func(_ context.Context, e rt.Event) func(error) {
		last = e.SQL
		return nil
	}))
	fails(t, db.Atomic(t.Context(), "test", func(*rt.DB) error {
		_, err := tx.Exec("RELEASE " + last)
		s.must(err)
		return errors.New("refused")
	}), "refused")
	same(t, tx.Commit(), sql.ErrTxDone)
}

func TestConcurrentTransfersNeverOverdraw(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.exec("CREATE TABLE accounts (id integer PRIMARY KEY, balance integer)")
		s.pool.SetMaxIdleConns(8)
		ctx := t.Context()
		insufficient := errors.New("insufficient funds")
		// race returns the numbers of transfers that were made and refused.
		race := func(db *rt.DB, workers int) []int64 {
			s.exec("DELETE FROM accounts", "INSERT INTO accounts VALUES (1, 30), (2, 0)")
			var made, refused atomic.Int64
			var running, reading sync.WaitGroup
			reading.Add(workers)
			for range workers {
				allHaveRead := sync.OnceFunc(func() {
					reading.Done()
					if s.dialect != rt.SQLite { // there the others wait for their turn
						reading.Wait()
					}
				})
				running.Go(func() {
					switch db.Atomic(ctx, "transfer", func(tx *rt.DB) error {
						balance, err := rt.One(ctx, statement(tx, "SELECT balance FROM accounts WHERE id = 1"), 1, readInt)
						allHaveRead()
						if err != nil {
							return err
						}
						if balance < 10 {
							return insufficient
						}
						if err := exec(ctx, tx, "UPDATE accounts SET balance = balance - 10 WHERE id = 1"); err != nil {
							return err
						}
						return exec(ctx, tx, "UPDATE accounts SET balance = balance + 10 WHERE id = 2")
					}) {
					case nil:
						made.Add(1)
					case insufficient: //nolint:errorlint // it must come back unwrapped
						refused.Add(1)
					}
				})
			}
			running.Wait()
			return []int64{made.Load(), refused.Load()}
		}
		db := s.db()
		same(t, race(db, 6), []int64{3, 3})
		same(t, s.ints(db, "SELECT balance FROM accounts ORDER BY id"), []int{0, 30})
		withoutRetries := []int64{1, 0}
		if s.dialect == rt.SQLite {
			withoutRetries = []int64{2, 0}
		}
		same(t, race(s.db(rt.WithRetries(0)), 2), withoutRetries)
	})
}

func TestEchoAndExecMatched(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.exec("CREATE TABLE items (name text, id serial, at datetime(6)) AUTO_INCREMENT = 300")
		db := s.db()
		ctx := t.Context()
		insert := statement(db, "INSERT INTO items (name, at) VALUES (?, ?)", sql.NullString{String: "a", Valid: true}, rt.MySQLTime(instant))
		got, err := rt.Echo(ctx, insert, 1, func(r *rt.Row) []any { return []any{rt.String[string](r, 0), rt.Int[int](r, 1), rt.Time(r, 2)} })
		s.must(err)
		same(t, got, []any{"a", 300, instant.Truncate(time.Microsecond)})
		_, err = rt.Echo(ctx, insert, 0, func(r *rt.Row) int8 { return 1 / rt.Int[int8](r, 0) })
		fails(t, err, "column 1: cannot read 301 as int8")

		update := func(db *rt.DB, name string) {
			n, err := rt.ExecMatched(ctx, statement(db, "SELECT COUNT(*) FROM items FOR UPDATE"), statement(db, "UPDATE items SET name = ?", name))
			s.must(err)
			same(t, n, 2)
			same(t, s.ints(db, "SELECT count(*) FROM items WHERE name = ?", name), []int{2})
		}
		update(db, "a")
		update(db, "b")
		tx := s.begin()
		update(db.WithTx(tx), "c")
		s.must(tx.Commit())
	}, rt.MySQL)
}
