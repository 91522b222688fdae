package linqrt_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"runtime"
	"sync"
	"testing"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

func TestCacheKeepsTheRecentlyUsed(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.pool.SetMaxOpenConns(1)
		same(t, s.ints(s.db(rt.WithoutPrepare()), "SELECT 1"), []int{1})
		same(t, s.prepared.Load(), 0)

		db := s.db(rt.WithCacheSize(2))
		for _, n := range []int{1, 2, 1, 3, 1, 3} {
			same(t, s.ints(db, fmt.Sprint("SELECT ", n)), []int{n})
		}
		same(t, []int64{s.prepared.Load(), s.open.Load()}, []int64{3, 2})
		s.must(db.Close())
		same(t, s.ints(db, "SELECT 1"), []int{1})
		same(t, s.open.Load(), 0)
	})
}

func TestEvictionAndCloseSpareRunningStatements(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(20)
		s.pool.SetMaxOpenConns(3)
		s.pool.SetMaxIdleConns(3)
		db := s.db(rt.WithCacheSize(2))
		var workers sync.WaitGroup
		for worker := range 6 {
			workers.Go(func() {
				for i := range 40 {
					n := (worker + i*i) % 7
					got, err := rt.Slice(t.Context(), statement(db, fmt.Sprint("SELECT n FROM numbers WHERE n > ", n)), 1, readInt)
					if worker == 0 && i == 30 && err == nil {
						err = db.Close()
					}
					if err != nil || len(got) != 20-n {
						t.Errorf("above %d: %v, %v", n, got, err)
					}
				}
			})
		}
		workers.Wait()
	})
}

func TestThrowawaysShareAndAreCleanedUp(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.pool.SetMaxOpenConns(1)
		first := rt.NewDB(s.pool, s.dialect)
		for range 20 {
			same(t, s.ints(rt.NewDB(s.pool, s.dialect), "SELECT 1"), []int{1})
		}
		same(t, []int64{s.prepared.Load(), s.open.Load()}, []int64{1, 1})
		runtime.KeepAlive(first)
		eventually(t, func() bool {
			runtime.GC()
			return s.open.Load() == 0
		})
	})
}

func TestTransactionsOnAPoolOfOne(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(3)
		s.pool.SetMaxOpenConns(1)
		db := s.db()
		thrice := func(tx *rt.DB) error {
			for range 3 {
				same(t, s.ints(tx, above, 2), []int{3})
			}
			return nil
		}
		s.must(db.Atomic(t.Context(), "cold", thrice))
		same(t, s.open.Load(), 1)

		warm := s.prepared.Load()
		s.must(db.Atomic(t.Context(), "warm", thrice))
		tx := s.begin()
		s.must(thrice(db.WithTx(tx)))
		same(t, s.prepared.Load(), warm)

		for range 5 {
			same(t, s.ints(rt.NewDB(tx, s.dialect), "SELECT 1"), []int{1})
		}
		same(t, s.open.Load(), 1)
		s.must(db.Close())
		s.must(thrice(db.WithTx(tx)))
		s.must(tx.Commit())
	})
}

func TestTransactionOfAnotherPool(t *testing.T) {
	mine := newServer(t, rt.SQLite, nil)
	other := newServer(t, rt.SQLite, nil)
	mine.numbers(1)
	other.numbers(2)
	db := mine.db()
	same(t, mine.ints(db, above, 0), []int{1})
	tx := other.begin()
	same(t, mine.ints(db.WithTx(tx), above, 0), []int{1, 2})
	mine.must(tx.Rollback())
}

func TestCancelledBorrowDoesNotStick(t *testing.T) {
	s := newServer(t, rt.SQLite, nil)
	db := s.db()
	s.ints(db, "SELECT 1")
	tx := s.begin()
	inTx := db.WithTx(tx)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := rt.One(ctx, statement(inTx, "SELECT 1"), 1, readInt)
	fails(t, err, "canceled")
	same(t, s.ints(inTx, "SELECT 1"), []int{1})
	s.must(tx.Commit())
}

func TestQueryInsideAStream(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(3)
		db := s.db()
		nest := func(open func() *rt.DB) {
			outer := open()
			s.ints(outer, above, 0)
			s.ints(outer, above, 0)
			var got [][]int
			s.must(rt.Each(t.Context(), statement(outer, above, 0), 1, readInt, func(n int) bool {
				for _, inner := range []*rt.DB{outer, open()} {
					values, err := rt.Slice(t.Context(), statement(inner, above, n), 1, readInt)
					got = append(got, values)
					if s.dialect != rt.SQLite {
						fails(t, err, "still streaming the rows of test")
					}
				}
				return len(got) < 20
			}))
			same(t, len(got), 6)
			if s.dialect == rt.SQLite {
				same(t, got, [][]int{{2, 3}, {2, 3}, {3}, {3}, nil, nil})
			}
			same(t, s.ints(outer, above, 2), []int{3})
			s.must(outer.Close())
		}
		s.ints(db, above, 0)
		tx := s.begin()
		nest(func() *rt.DB { return db.WithTx(tx) })
		s.must(tx.Commit())

		conn, err := s.pool.Conn(t.Context())
		s.must(err)
		nest(func() *rt.DB { return rt.NewDB(conn, s.dialect) })
		s.must(conn.Close())
	})
}

func TestSchemaChange(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.numbers(2)
		s.pool.SetMaxOpenConns(1)
		db := s.db()
		retype := func(to string) {
			s.exec("DROP TABLE numbers", "CREATE TABLE numbers (n "+to+")", "INSERT INTO numbers VALUES (7)")
		}
		s.ints(db, above, 0)
		retype("bigint")
		same(t, s.ints(db, above, 0), []int{7})

		retype("numeric")
		s.must(db.Atomic(t.Context(), "test", func(tx *rt.DB) error {
			_, err := rt.One(t.Context(), statement(tx, above, 0), 1, readInt)
			return err
		}))

		retype("smallint")
		for attempt := range 2 { // the caller's transaction cannot be repeated, so only the second must succeed
			tx := s.begin()
			_, err := rt.One(t.Context(), statement(db.WithTx(tx), above, 0), 1, readInt)
			s.must(tx.Rollback())
			if attempt == 1 {
				s.must(err)
			}
		}
	})
}

func TestWrappedConns(t *testing.T) {
	s := newServer(t, rt.SQLite, nil)
	type uncomparable struct {
		*sql.DB
		_ []int
	}
	query := func(db *rt.DB) error {
		same(t, s.ints(db, "SELECT 1"), []int{1})
		return nil
	}
	embedding := rt.NewDB(uncomparable{DB: s.pool}, rt.SQLite)
	bare := rt.NewDB(struct{ rt.Conn }{s.pool}, rt.SQLite)
	defer func() { s.must(errors.Join(embedding.Close(), bare.Close())) }()
	s.must(embedding.Atomic(t.Context(), "test", query))
	s.must(query(bare))
	fails(t, bare.Atomic(t.Context(), "test", query), "has no BeginTx method")
}

type (
	embedder     struct{ *sql.DB }
	deepEmbedder struct {
		*embedder
		_ []int
	}
	// A router prepares on another pool than the one that it embeds.
	router struct {
		*sql.DB
		target *sql.DB
	}
)

func (r router) PrepareContext(ctx context.Context, text string) (*sql.Stmt, error) {
	return r.target.PrepareContext(ctx, text)
}

func (r router) QueryContext(ctx context.Context, text string, args ...any) (*sql.Rows, error) {
	return r.target.QueryContext(ctx, text, args...)
}

func TestWrappersOfAPoolShareItsCache(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.pool.SetMaxOpenConns(1)
		s.ints(s.db(), "SELECT 1")
		for _, conn := range []rt.Conn{embedder{s.pool}, &embedder{s.pool}, deepEmbedder{embedder: &embedder{s.pool}}} {
			s.ints(rt.NewDB(conn, s.dialect), "SELECT 1")
			s.ints(rt.NewDB(conn, s.dialect), "SELECT 2")
		}
		same(t, s.prepared.Load(), 2)
	})
}

func TestAWrapperThatPreparesHasItsOwnCache(t *testing.T) {
	embedded := newServer(t, rt.SQLite, nil)
	target := newServer(t, rt.SQLite, nil)
	embedded.numbers(1)
	target.numbers(2)
	same(t, embedded.ints(embedded.db(), above, 0), []int{1})
	for _, conn := range []rt.Conn{router{embedded.pool, target.pool}, &router{embedded.pool, target.pool}} {
		before := target.prepared.Load()
		first := rt.NewDB(conn, rt.SQLite)
		for range 5 {
			same(t, target.ints(rt.NewDB(conn, rt.SQLite), above, 0), []int{1, 2})
		}
		same(t, target.prepared.Load(), before+1)
		target.must(first.Close())
	}
}

func TestAPoolKeepsToItsShareOfMySQL(t *testing.T) {
	s := newServer(t, rt.MySQL, nil)
	db := s.db()
	limits := s.ints(db, "SELECT @@max_prepared_stmt_count DIV (2 * @@max_connections)")
	for n := range 256 {
		s.ints(db, fmt.Sprint("SELECT ", n))
	}
	same(t, s.open.Load(), int64(min(limits[0], 256)))
}

func TestALostTransactionFreesWhatItBorrowed(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		db := s.db()
		s.ints(db, "SELECT 1")
		fails(t, db.Atomic(t.Context(), "test", func(tx *rt.DB) error {
			s.ints(tx, "SELECT 1")
			s.cut()
			s.ints(db, "SELECT 1") // on a new connection
			return nil
		}), "linq: test: ")
	}, rt.MySQL) // the server's cleanup counts the open statements
}

const twoSelects = "SELECT (SELECT 1)"

func TestSingleUseIsNeverKept(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		db := s.db()
		for range 2 {
			got, err := rt.Slice(t.Context(), statement(db, twoSelects).SingleUse(), 1, readInt)
			s.must(err)
			same(t, got, []int{1})
		}
		same(t, s.open.Load(), 0)

		same(t, s.ints(db, twoSelects), []int{1})
		same(t, s.open.Load(), 1) // without the mark, the text decides nothing
	})
}

func TestReleasedFilesAreStillProtectedOnMySQL(t *testing.T) {
	onEngines(t, func(t *testing.T, s *server) {
		s.pool.SetMaxOpenConns(1)
		db := rt.Open(s.pool, s.dialect)
		defer func() { s.must(db.Close()) }()
		same(t, s.ints(db, "SELECT 1"), []int{1})
		same(t, s.ints(db, twoSelects), []int{1})

		tx := s.begin()
		inTx := db.WithTx(tx)
		for range 3 {
			same(t, s.ints(inTx, twoSelects), []int{1})
		}
		s.must(tx.Commit())

		want := int64(2)
		if s.dialect == rt.MySQL {
			want = 1
		}
		same(t, s.prepared.Load(), want)
	})
}
