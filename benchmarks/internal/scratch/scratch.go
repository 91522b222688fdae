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

	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3" // registers sqlite3
)

// The engines, named as their dialects are.
const (
	SQLite   = "sqlite"
	Postgres = "postgres"
	Pgx      = "pgx" // PostgreSQL, with a pool of pgx's own too
)

// ErrNoServer says that the environment names no PostgreSQL server.
var ErrNoServer = errors.New("LINQ_POSTGRES_DSN is not set")

// A DB is a pool of one connection, on a database that Close removes.
type DB struct {
	*sql.DB
	Engine string
	Pool   *pgxpool.Pool // for Pgx
	remove func() error
}

// Open returns a new database of the given engine.
func Open(engine string) (*DB, error) {
	switch engine {
	case SQLite:
		return OpenSQLite("sqlite3")
	case Postgres, Pgx:
		return openPostgres(engine)
	}
	return nil, fmt.Errorf("unknown engine %q; there are %s, %s and %s", engine, SQLite, Postgres, Pgx)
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
	return start(&DB{DB: pool, Engine: SQLite, remove: remove}, "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA cache_size = -262144")
}

func openPostgres(engine string) (*DB, error) {
	dsn := os.Getenv("LINQ_POSTGRES_DSN")
	if dsn == "" {
		return nil, ErrNoServer
	}
	pooled, err := pgxpool.ParseConfig(dsn)
	if err != nil {
		return nil, fmt.Errorf("LINQ_POSTGRES_DSN: %w", err)
	}
	pooled.MaxConns = 1
	config := pooled.ConnConfig
	schema := "linq_bench_" + strings.ToLower(rand.Text()[:12])
	config.RuntimeParams["search_path"] = schema
	config.RuntimeParams["synchronous_commit"] = "off"
	remove := func() error {
		server := stdlib.OpenDB(*config)
		_, err := server.Exec("DROP SCHEMA IF EXISTS " + schema + " CASCADE")
		return errors.Join(err, server.Close())
	}
	db := &DB{DB: stdlib.OpenDB(*config), Engine: engine, remove: remove}
	if engine == Pgx {
		if db.Pool, err = pgxpool.NewWithConfig(context.Background(), pooled); err != nil {
			return nil, errors.Join(err, db.Close())
		}
	}
	return start(db, "CREATE SCHEMA "+schema)
}

func start(db *DB, setup string) (*DB, error) {
	db.SetMaxOpenConns(1)
	if _, err := db.Exec(setup); err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return db, nil
}

// Close closes the pool and removes the database.
func (db *DB) Close() error {
	if db.Pool != nil {
		db.Pool.Close()
	}
	return errors.Join(db.DB.Close(), db.remove())
}
