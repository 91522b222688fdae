// Package scratch gives a benchmark an empty database of its own.
package scratch

import (
	"context"
	"crypto/rand"
	"database/sql"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3" // registers sqlite3
)

// The engines, named as their dialects are.
const (
	SQLite   = "sqlite"
	Postgres = "postgres"
)

// ErrNoServer says that the environment names no PostgreSQL server.
var ErrNoServer = errors.New("LINQ_POSTGRES_DSN is not set")

// A DB is a pool of one connection, on a database that Close removes.
type DB struct {
	*sql.DB
	Engine string
	remove func() error
}

// Open returns a new database of the given engine.
func Open(engine string) (*DB, error) {
	switch engine {
	case SQLite:
		return OpenSQLite("sqlite3")
	case Postgres:
		return openPostgres()
	}
	return nil, fmt.Errorf("unknown engine %q; there are %s and %s", engine, SQLite, Postgres)
}

// Each calls use on a new database of each of the comma-separated engines, and
// joins the errors. An interrupt only ends the context, so that the database is still removed.
func Each(engines string, use func(interrupt context.Context, db *DB) error) (err error) {
	interrupt, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	on := func(engine string) (err error) {
		db, err := Open(engine)
		if err != nil {
			return err
		}
		defer func() { err = errors.Join(err, db.Close()) }()
		return use(interrupt, db)
	}
	for engine := range strings.SplitSeq(engines, ",") {
		if failure := on(engine); failure != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", engine, failure))
		}
	}
	return err
}

// OpenSQLite returns a new SQLite file through the named driver. Its pages stay
// in memory and its commits do not wait for the disk, which would hide all else.
func OpenSQLite(driver string) (*DB, error) {
	dir, err := os.MkdirTemp("", "linq-bench-")
	if err != nil {
		return nil, err
	}
	remove := func() error { return os.RemoveAll(dir) }
	pool, err := sql.Open(driver, filepath.Join(dir, "bench.db"))
	if err != nil {
		return nil, errors.Join(err, remove())
	}
	return start(&DB{pool, SQLite, remove}, "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA cache_size = -262144")
}

func openPostgres() (*DB, error) {
	dsn := os.Getenv("LINQ_POSTGRES_DSN")
	if dsn == "" {
		return nil, ErrNoServer
	}
	config, err := pgx.ParseConfig(dsn)
	if err != nil {
		return nil, fmt.Errorf("LINQ_POSTGRES_DSN: %w", err)
	}
	schema := "linq_bench_" + strings.ToLower(rand.Text()[:12])
	config.RuntimeParams["search_path"] = schema
	config.RuntimeParams["synchronous_commit"] = "off"
	remove := func() error {
		server := stdlib.OpenDB(*config)
		_, err := server.Exec("DROP SCHEMA IF EXISTS " + schema + " CASCADE")
		return errors.Join(err, server.Close())
	}
	return start(&DB{stdlib.OpenDB(*config), Postgres, remove}, "CREATE SCHEMA "+schema)
}

func start(db *DB, setup string) (*DB, error) {
	db.SetMaxOpenConns(1)
	if _, err := db.Exec(setup); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// Close closes the pool and removes the database.
func (db *DB) Close() error { return errors.Join(db.DB.Close(), db.remove()) }
