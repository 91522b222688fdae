package concurrency

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

// A native is a pool of one connection of pgx, and what goes over it.
type native struct {
	*database
	pool       *pgxpool.Pool
	roundTrips atomic.Int64
	sent       []string // the first word of each statement, and "!" after one that failed
	options    []linqrt.Option
}

// A countingConn counts how often the client speaks after the server has.
type countingConn struct {
	net.Conn
	roundTrips *atomic.Int64
	isWaiting  atomic.Bool
}

func (c *countingConn) Write(p []byte) (int, error) {
	if !c.isWaiting.Swap(true) {
		c.roundTrips.Add(1)
	}
	return c.Conn.Write(p)
}

func (c *countingConn) Read(p []byte) (int, error) {
	defer c.isWaiting.Store(false)
	return c.Conn.Read(p)
}

func openNative(t *testing.T, mode pgx.QueryExecMode) *native {
	n := &native{database: open(t, testdb.Postgres)}
	config := must(pgxpool.ParseConfig(n.DSN))(t)
	config.MaxConns = 1
	config.ShouldPing = func(context.Context, pgxpool.ShouldPingParams) bool { return false }
	config.ConnConfig.DefaultQueryExecMode = mode
	config.ConnConfig.DialFunc = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := new(net.Dialer).DialContext(ctx, network, address)
		return &countingConn{Conn: conn, roundTrips: &n.roundTrips}, err
	}
	n.pool = must(pgxpool.NewWithConfig(t.Context(), config))(t)
	t.Cleanup(n.pool.Close)
	n.options = []linqrt.Option{linqrt.WithHook(func(_ context.Context, e linqrt.Event) func(error) {
		return func(err error) {
			word := strings.Fields(e.SQL)[0]
			if err != nil {
				word += "!"
			}
			n.sent = append(n.sent, word)
		}
	})}
	n.q = NewPgx(n.pool, n.options...)
	return n
}

func inEachMode(t *testing.T, test func(*testing.T, *native)) {
	for mode := pgx.QueryExecModeCacheStatement; mode <= pgx.QueryExecModeSimpleProtocol; mode++ {
		t.Run(mode.String(), func(t *testing.T) { test(t, openNative(t, mode)) })
	}
}

// expect checks the statements since the last call, with repeats left out, and then the number of notes.
func (n *native) expect(statements string, notes int) {
	n.t.Helper()
	got := strings.Join(slices.Compact(n.sent), " ")
	if stored := len(must(n.q.AllNotes(n.t.Context()))(n.t)); got != statements || stored != notes {
		n.t.Errorf("%q has left %d notes; want %q and %d", got, stored, statements, notes)
	}
	n.sent = nil
}

// notesWithTokens returns notes that all leave the same columns to the database.
func notesWithTokens(prefix string, count int) (notes []Note) {
	for i := range count {
		notes = append(notes, Note{Body: "a\\N\tb\r\n\\.", Token: fmt.Sprint(prefix, i)})
	}
	return notes
}

func TestPgxSavesRoundTrips(t *testing.T) {
	for _, mode := range []pgx.QueryExecMode{pgx.QueryExecModeCacheStatement, pgx.QueryExecModeSimpleProtocol} {
		n := openNative(t, mode)
		n.openAccounts()
		expect := func(what string, want int64, call func(round int) error) {
			for round := range 2 { // the first prepares
				n.roundTrips.Store(0)
				if err := call(round); err != nil {
					t.Fatal(err)
				}
			}
			if got := n.roundTrips.Load(); got != want {
				t.Errorf("in mode %v, %s takes %d round trips, want %d", mode, what, got, want)
			}
		}
		expect("a loop of 20 writes", 2, func(round int) error {
			_, err := n.q.AddEach(t.Context(), notesWithTokens(fmt.Sprint(round, "-"), 20))
			return err
		})
		expect("a read, a loop and a write", 4, func(round int) error { return n.q.Pay(t.Context(), Transfer{ID: int64(round), Payee: 1}) })
	}
}

func TestABatchFailsAsItsLoopWould(t *testing.T) {
	inEachMode(t, func(t *testing.T, n *native) {
		ctx := t.Context()
		notes := notesWithTokens("a", 4)
		count, err := n.q.AddEach(ctx, append(notes, Note{}))
		if count != 4 || !errors.Is(err, errNoBody) {
			t.Errorf("the function's own failure gave %d and %v", count, err)
		}
		n.expect("INSERT", 0)

		count, err = n.q.AddEach(ctx, []Note{notes[0], notes[0], notes[1], {}})
		if _, isFromServer := errors.AsType[*pgconn.PgError](err); count != 0 || !isFromServer || !errors.Is(err, linq.ErrDuplicate) {
			t.Errorf("a duplicate before that gave %d and %v", count, err)
		}
		n.expect("INSERT INSERT!", 0)

		must(n.q.AddEach(ctx, notesWithTokens("b", 1100)))(t)
		n.expect("INSERT", 1100)

		n.Script(t, `CREATE FUNCTION swallow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
CREATE TRIGGER swallow BEFORE INSERT ON notes FOR EACH ROW EXECUTE FUNCTION swallow();
`)
		if _, err := n.q.AddEach(ctx, notes); !errors.Is(err, sql.ErrNoRows) {
			t.Errorf("an insert that gives no row: %v", err)
		}
	})
}

func TestALargeInsertIsACopy(t *testing.T) {
	inEachMode(t, func(t *testing.T, n *native) {
		ctx := t.Context()
		notes := notesWithTokens("a", 3000)
		must(n.q.AddAllNotes(ctx, notes))(t)
		n.expect("COPY", 3000)
		if last := must(n.q.AllNotes(ctx))(t)[2999]; last.Body != notes[0].Body || last.Token != "a2999" || time.Since(last.Made) > time.Hour {
			t.Errorf("the last note is %+v", last)
		}
		n.sent = nil

		_, err := n.q.AddAllNotes(ctx, append(notesWithTokens("b", 200), notes[0]))
		expectCondition(t, "a duplicate", err, linq.ErrDuplicate)
		n.expect("COPY!", 3000)

		must(n.q.AddAllNotes(ctx, append(notesWithTokens("c", 199), Note{})))(t) // only the last takes a default
		n.expect("INSERT", 3200)
	})
}

func TestWhatCopyWouldPassOverIsInserted(t *testing.T) {
	for ddl, stored := range map[string]int{
		"CREATE RULE dropped AS ON INSERT TO notes DO INSTEAD NOTHING":                 0,
		"ALTER TABLE notes RENAME TO plain;\nCREATE VIEW notes AS SELECT * FROM plain": 200,
		"ALTER TABLE notes ENABLE ROW LEVEL SECURITY":                                  200,
	} {
		n := openNative(t, pgx.QueryExecModeCacheStatement)
		n.Script(t, ddl)
		must(n.q.AddAllNotes(t.Context(), notesWithTokens("a", 200)))(t)
		n.expect("INSERT", stored)
	}
}

func TestTheCallersTransactionOutlivesAFailureOnPgx(t *testing.T) {
	inEachMode(t, func(t *testing.T, n *native) {
		ctx := t.Context()
		failAndGoOn := func(q *Queries) {
			notes := notesWithTokens("a", 200)
			must(q.AddEach(ctx, notes[:1]))(t)
			_, err := q.AddEach(ctx, []Note{notes[1], notes[0]})
			expectCondition(t, "a batch", err, linq.ErrDuplicate)
			_, err = q.AddAllNotes(ctx, notes)
			expectCondition(t, "a copy", err, linq.ErrDuplicate)
			if stored := must(q.AllNotes(ctx))(t); len(stored) != 1 {
				t.Errorf("the transaction has %d notes", len(stored))
			}
			n.sent = nil
		}
		tx := must(n.pool.Begin(ctx))(t)
		defer func() { _ = tx.Rollback(ctx) }() // or a failed test could not close the pool
		inTx := n.q.WithPgxTx(tx)
		failAndGoOn(inTx)
		if err := tx.Rollback(ctx); err != nil {
			t.Error(err)
		}
		if _, err := inTx.AddAllNotes(ctx, notesWithTokens("b", 200)); !errors.Is(err, pgx.ErrTxClosed) {
			t.Errorf("an ended transaction gave %v", err)
		}
		n.expect("", 0)

		held := must(n.pool.Acquire(ctx))(t)
		defer held.Release()
		must(held.Exec(ctx, "BEGIN"))(t)
		failAndGoOn(NewPgx(held.Conn()))
		must(held.Exec(ctx, "ROLLBACK"))(t)
		must(NewPgx(held).AddEach(ctx, notesWithTokens("c", 2)))(t)
		held.Release()
		n.expect("", 2)
	})
}

func TestPgxTakesTheChosenIsolation(t *testing.T) {
	inEachMode(t, func(t *testing.T, n *native) {
		n.Script(t, "ALTER TABLE notes ADD isolation text DEFAULT current_setting('transaction_isolation');\n")
		must(n.q.AddEach(t.Context(), notesWithTokens("a", 1)))(t)
		must(NewPgx(n.pool, linqrt.WithIsolation(sql.LevelRepeatableRead)).AddEach(t.Context(), notesWithTokens("b", 1)))(t)
		var got string
		err := n.QueryRow("SELECT string_agg(isolation, ', ' ORDER BY id) FROM notes").Scan(&got)
		if want := "serializable, repeatable read"; got != want {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	})
}
