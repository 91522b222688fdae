package linqrt

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/internal/sqldriver"
)

// A Conn is a *sql.DB, a *sql.Tx or a *sql.Conn, or a type that embeds one.
type Conn interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
}

// A DB runs statements on a [Conn]. It is safe for concurrent use.
type DB struct {
	settings
	conn    driver.Conn
	traits  driver.Traits
	isOwn   bool // conn is a transaction that this package has begun, and ends on any error
	dialect Dialect
	engine  *engine
	queue   *queue // set if writes wait for [DB.Flush]
}

// Tx is [sql.Tx]. Generated code has it by this name, which leaves the name sql to its package's tests.
type Tx = sql.Tx

// NewDB returns a DB on conn. It does not touch the database.
//
// On a pool, a statement is prepared on first use, and the DBs of one *sql.DB
// share their statements, as do those of a type that embeds it. A transaction reuses those of the DB it came from.
// Otherwise a statement on a *sql.Tx or a SQLite *sql.Conn is prepared on second
// use. On another *sql.Conn it is left to the driver: closing it later could
// disturb whoever has the connection by then.
func NewDB(conn Conn, d Dialect, opts ...Option) *DB {
	if int(d) >= len(engines) {
		panic(fmt.Sprintf("linq: unknown %v", d))
	}
	if conn == nil {
		panic("linq: the connection is nil")
	}
	db := &DB{settings: settingsOf(opts), dialect: d, engine: &engines[d]}
	return db.WithDriver(sqldriver.Open(conn, db.engine.Engine, db.cacheSize))
}

// OnDriver is [NewDB] for package linqpgx.
func OnDriver(conn driver.Conn, d Dialect, opts ...Option) *DB {
	db := &DB{settings: settingsOf(opts), dialect: d, engine: &engines[d]}
	return db.WithDriver(conn)
}

// WithDriver returns a DB with the same options that runs on conn. It is for package linqpgx.
func (db *DB) WithDriver(conn driver.Conn) *DB {
	return &DB{settings: db.settings, conn: conn, traits: conn.Traits(), dialect: db.dialect, engine: db.engine}
}

// Dialect returns the dialect that db was opened with.
func (db *DB) Dialect() Dialect { return db.dialect }

// WithTx returns a DB with the same options that runs in tx. It needs no Close.
func (db *DB) WithTx(tx *sql.Tx) *DB {
	if lender, ok := db.conn.(*sqldriver.Conn); ok {
		return db.WithDriver(lender.WithTx(tx))
	}
	return db.WithDriver(sqldriver.Open(tx, db.engine.Engine, db.cacheSize))
}

// Close closes the prepared statements, each once it is no longer running, and
// never the [Conn]. Afterwards db runs its statements unprepared. Without
// Close, they are closed some time after the last DB on the Conn is unreachable.
func (db *DB) Close() error {
	if err := db.conn.Close(); err != nil {
		return fmt.Errorf("linq: closing prepared statements: %w", err)
	}
	return nil
}

func (db *DB) isPool() bool        { return db.traits.Kind == driver.Pool }
func (db *DB) isTransaction() bool { return db.traits.Kind == driver.Transaction }
