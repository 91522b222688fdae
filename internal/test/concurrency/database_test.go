package concurrency

import (
	"database/sql"
	"errors"
	"flag"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/go-sql-driver/mysql"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

var seed = flag.Uint64("seed", 1, "the seed of the work")

func init() { _ = mysql.SetLogger(new(mysql.NopLogger)) } // it would log each connection that a test cuts

const workers = 16

// A database has the tables of DB, and is dropped when its test ends.
type database struct {
	*testdb.DB
	t *testing.T
	q *Queries
}

var constructors = map[testdb.Engine]func(linqrt.Conn, ...linqrt.Option) *Queries{
	testdb.SQLite: NewSQLite, testdb.Postgres: NewPostgres, testdb.MySQL: NewMySQL,
}

var spellings = map[testdb.Engine]*strings.Replacer{
	testdb.SQLite: strings.NewReplacer("{auto}", "INTEGER", "{time}", "DATETIME", "{token}", "(hex(randomblob(16)))", "{now}", "CURRENT_TIMESTAMP"),
	testdb.Postgres: strings.NewReplacer("{auto}", "bigint GENERATED ALWAYS AS IDENTITY", "{time}", "timestamptz",
		"{token}", "gen_random_uuid()", "{now}", "now()"),
	testdb.MySQL: strings.NewReplacer("{auto}", "bigint AUTO_INCREMENT", "{time}", "datetime(6)", "{token}", "(uuid())", "{now}", "(utc_timestamp(6))"),
}

func onEngines(t *testing.T, test func(*testing.T, *database)) {
	for _, engine := range testdb.Engines {
		t.Run(string(engine), func(t *testing.T) { test(t, open(t, engine)) })
	}
}

func open(t *testing.T, engine testdb.Engine) *database {
	db := &database{t: t}
	settings := map[testdb.Engine][]string{
		testdb.SQLite:   {"_journal=wal", "_fk=on"},
		testdb.Postgres: {"synchronous_commit=off"},
	}
	db.DB = testdb.New(t, engine, settings[engine]...)
	db.SetMaxIdleConns(workers)
	db.createTables()
	db.q = db.on(db.DB.DB)
	return db
}

func (db *database) createTables() {
	db.Script(db.t, spellings[db.Engine].Replace(string(must(os.ReadFile("testdata/schema.sql"))(db.t))))
}

// on returns the queries on conn.
func (db *database) on(conn linqrt.Conn, options ...linqrt.Option) *Queries {
	q := constructors[db.Engine](conn, options...)
	db.t.Cleanup(func() { _ = q.Close() }) // its connection may be gone
	return q
}

// inTransaction calls f in a transaction of the engine's default isolation, as a careful caller would: again after a deadlock.
func (db *database) inTransaction(f func(*Queries) error) error {
	for {
		tx, err := db.BeginTx(db.t.Context(), new(sql.TxOptions))
		if err != nil {
			return err
		}
		err = f(db.q.WithTx(tx))
		if err == nil {
			return tx.Commit()
		}
		_ = tx.Rollback() // the engine may have done so
		if text := strings.ToLower(err.Error()); !strings.Contains(text, "deadlock") && !strings.Contains(text, "database is locked") {
			return err
		}
	}
}

// together runs work in a goroutine for each worker. They are numbered from 1, and each has a seeded generator of its own.
func together(t *testing.T, work func(worker int, random *rand.Rand) error) {
	t.Helper()
	var running sync.WaitGroup
	failures := make([]error, workers)
	for i := range workers {
		running.Go(func() { failures[i] = work(i+1, rand.New(rand.NewPCG(*seed, uint64(i)))) })
	}
	running.Wait()
	if err := errors.Join(failures...); err != nil {
		t.Fatalf("with -seed %d: %v", *seed, err)
	}
}

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
