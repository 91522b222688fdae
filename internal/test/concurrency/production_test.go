package concurrency

import (
	"context"
	"database/sql"
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	_ "time/tzdata" // for loc

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

var alone = flag.Bool("alone", false, "also run the tests that need all of the MySQL server to themselves")

func onPostgresDrivers(t *testing.T, test func(t *testing.T, db *database, driver string)) {
	for _, driver := range []string{"pgx", "postgres", oracle.NativePgx} {
		t.Run(driver, func(t *testing.T) { test(t, open(t, testdb.Postgres), driver) })
	}
}

// crowd runs work in so many goroutines, and fails the test on any error.
func crowd(t *testing.T, size int, work func(number int) error) {
	t.Helper()
	var running sync.WaitGroup
	failures := make([]error, size)
	for i := range size {
		running.Go(func() { failures[i] = work(i) })
	}
	running.Wait()
	if err := errors.Join(failures...); err != nil {
		t.Fatalf("%.1000v", err)
	}
}

func TestAMigrationFailsNoCall(t *testing.T) {
	onPostgresDrivers(t, func(t *testing.T, db *database, driver string) {
		client := must(oracle.Connect(driver, db.DSN))(t)
		defer client.Close()
		var q *Queries
		if client.Pgx != nil {
			q = NewPgx(client.Pgx)
		} else {
			client.SQL.SetMaxOpenConns(8)
			client.SQL.SetMaxIdleConns(8)
			q = db.on(client.SQL)
		}
		must(q.Increment(t.Context(), []Counter{{Name: "a", Hits: 1}}))(t)
		var calls atomic.Int64
		crowd(t, 32, func(int) error {
			for n := calls.Add(1); n < 2000; n = calls.Add(1) {
				if n == 500 {
					if _, err := db.Exec("ALTER TABLE counters ALTER name TYPE varchar(50)"); err != nil {
						return err
					}
				}
				if _, err := q.AllCounters(t.Context()); err != nil {
					return err
				}
			}
			return nil
		})
	})
}

func TestACommitOutlastsItsDeadlineOrIsUnknown(t *testing.T) {
	onPostgresDrivers(t, func(t *testing.T, db *database, driver string) {
		t.Parallel()
		db.openAccounts()
		db.Script(t, `CREATE FUNCTION slow() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(NEW.amount / 10.0); RETURN NULL; END';
CREATE CONSTRAINT TRIGGER slow AFTER INSERT ON transfers INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION slow();
`)
		payWhileEnding := func(payment Transfer) error {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			go func() {
				const isSleeping = "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND pid IN (SELECT pid FROM pg_locks WHERE relation = 'transfers'::regclass)"
				for db.QueryRowContext(ctx, isSleeping).Scan() != nil && ctx.Err() == nil {
					time.Sleep(5 * time.Millisecond)
				}
				cancel()
			}()
			return db.through(driver, db.DSN).Pay(ctx, payment)
		}
		if err := payWhileEnding(Transfer{ID: 1, Payee: 1, Amount: 3}); err != nil {
			t.Errorf("a commit of 0.3 s gave %v", err)
		}
		expectCondition(t, "a commit of 3 s", payWhileEnding(Transfer{ID: 2, Payee: 1, Amount: 30}), linq.ErrCommitUnknown)
	})
}

func TestFinerDigitsOfATimeAreCut(t *testing.T) {
	onPostgresDrivers(t, func(t *testing.T, db *database, driver string) {
		q := db.through(driver, db.DSN)
		late := time.Date(2024, 12, 31, 23, 59, 59, 999_999_900, time.UTC)
		must(q.AddNotes(t.Context(), []Note{{Made: late}}))(t)
		found := must(q.NotesMadeAt(t.Context(), []time.Time{late}))(t)
		if len(found) != 1 || !found[0].Equal(late.Truncate(time.Microsecond)) {
			t.Errorf("found %v", found)
		}
	})
}

func TestParseTimeMovesNoTime(t *testing.T) {
	db := open(t, testdb.MySQL)
	q := db.through("mysql", db.DSNWith("parseTime=true", "loc=America/New_York"))
	skipped := time.Date(2024, 3, 10, 2, 30, 0, 0, time.UTC) // no clock in New York showed this
	notes := must(q.AddNotes(t.Context(), []Note{{Made: skipped}}))(t)
	notes = append(notes, must(q.AllNotes(t.Context()))(t)...)
	notes = append(notes, must(q.ReplaceNote(t.Context(), notes[0].ID, notes[0]))(t)...)
	for i, n := range notes {
		if !n.Made.Equal(skipped) {
			t.Errorf("reading %d gave %v", i+1, n.Made)
		}
	}
}

func TestWritersShareACacheOfSQLite(t *testing.T) {
	db := &database{t: t, DB: &testdb.DB{Engine: testdb.SQLite}}
	db.DB.DB = must(sql.Open("sqlite3", "file:writers?mode=memory&cache=shared"))(t)
	defer func() { _ = db.Close() }()
	db.createTables()
	db.q = db.on(db.DB.DB)
	db.openAccounts()
	crowd(t, 32, func(number int) error {
		for i := range 40 {
			_, err := db.q.Increment(t.Context(), []Counter{{Name: "a", Hits: 1}})
			if err == nil {
				err = db.q.Pay(t.Context(), Transfer{ID: int64(100*number + i), Payee: 1})
			}
			if err == nil {
				_, err = db.q.AllNotes(t.Context())
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
	if counters := must(db.q.AllCounters(t.Context()))(t); counters[0].Hits != 32*40 {
		t.Errorf("the counters are %v", counters)
	}
}

func TestATransactionWaitsForSQLitesLock(t *testing.T) {
	db := open(t, testdb.SQLite)
	db.openAccounts()
	other := must(db.Begin())(t)
	must(other.Exec("UPDATE accounts SET balance = balance + 1"))(t)
	committed := make(chan error)
	time.AfterFunc(200*time.Millisecond, func() { committed <- other.Commit() })
	// With no retry, only the busy timeout can make it wait.
	q := db.through("sqlite3", db.DSNWith("_busy_timeout=30000"), linqrt.WithRetries(0))
	if err := errors.Join(q.Pay(t.Context(), Transfer{ID: 1, Payee: 1, Amount: firstBalance + 1}), <-committed); err != nil {
		t.Error(err)
	}
}

func TestManyShapesLeaveRoomOnMySQL(t *testing.T) {
	if !*alone {
		t.Skip("it needs -alone")
	}
	db := open(t, testdb.MySQL)
	var limit int
	if err := db.QueryRow("SELECT @@max_prepared_stmt_count").Scan(&limit); err != nil {
		t.Fatal(err)
	}
	defer func() { must(db.Exec(fmt.Sprint("SET GLOBAL max_prepared_stmt_count = ", limit)))(t) }()
	const connections = 80
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	search := func(number int) error {
		random := rand.New(rand.NewPCG(*seed, uint64(number)))
		for range 1000 {
			if _, err := db.q.SearchNotes(t.Context(), uint8(random.Uint32()), 1); err != nil {
				return err
			}
		}
		return nil
	}
	crowd(t, connections, search)
	var name string
	var held int
	if err := db.QueryRow("SHOW GLOBAL STATUS LIKE 'Prepared_stmt_count'").Scan(&name, &held); err != nil || held == 0 || held > limit/2 {
		t.Errorf("the server holds %d statements of %d: %v", held, limit, err)
	}

	// As if other clients had taken the rest.
	must(db.Exec(fmt.Sprint("SET GLOBAL max_prepared_stmt_count = ", 2*connections)))(t)
	crowd(t, connections, search)
}
