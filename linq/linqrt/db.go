package linqrt

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"strings"
	"sync/atomic"
)

// A Conn is a *sql.DB, a *sql.Tx or a *sql.Conn, or a type that embeds one.
type Conn interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
}

// The kinds of Conn are told apart by their methods, so that wrappers count too.
type (
	beginner interface {
		BeginTx(context.Context, *sql.TxOptions) (*sql.Tx, error)
	}
	pool interface {
		beginner
		Stats() sql.DBStats
	}
	transaction interface{ Rollback() error }
	connection  interface {
		Raw(func(any) error) error
	}
)

type connKind uint8

const (
	kindUnknown connKind = iota
	kindPool
	kindTransaction
	kindConnection
)

// A DB runs statements on a [Conn]. It is safe for concurrent use.
type DB struct {
	settings
	conn     Conn
	kind     connKind
	isOwn    bool // conn is a transaction that this package has begun, and ends on any error
	resends  bool // a statement outside a transaction may run twice, if its answer is lost
	identity any  // comparable, and the same for all DBs on one Conn where that can be known
	dialect  Dialect
	engine   *engine

	statements *cacheOwner                // nil if nothing is prepared
	lender     atomic.Pointer[cacheOwner] // in a transaction, the statements of its pool
	closed     atomic.Bool
}

// Tx is [sql.Tx]. Generated code has it by this name, which leaves the name sql to its package's tests.
type Tx = sql.Tx

// NewDB returns a DB on conn. It does not touch the database.
//
// On a pool, a statement is prepared on first use, and the DBs of one *sql.DB
// share their statements. A transaction reuses those of the DB it came from.
// Otherwise a statement on a *sql.Tx or a SQLite *sql.Conn is prepared on second
// use. On another *sql.Conn it is left to the driver: closing it later could
// disturb whoever has the connection by then.
func NewDB(conn Conn, d Dialect, opts ...Option) *DB {
	if int(d) >= len(engines) {
		panic(fmt.Sprintf("linq: unknown %v", d))
	}
	s := defaults
	s.server = new(server)
	for _, opt := range opts {
		opt(&s)
	}
	return open(conn, d, s)
}

func open(conn Conn, d Dialect, s settings) *DB {
	db := &DB{settings: s, conn: conn, identity: conn, dialect: d, engine: &engines[d]}
	if !isStandard(conn) {
		db.identity = new(byte) // a wrapper may not be comparable
	}
	switch conn.(type) {
	case nil:
		panic("linq: the connection is nil")
	case pool:
		db.kind = kindPool
		db.resends = d == Postgres && isLibPQ(conn)
	case transaction:
		db.kind = kindTransaction
	case connection:
		db.kind = kindConnection
	}
	leftToDriver := db.kind == kindConnection && !db.engine.interleaves // see NewDB
	if s.cacheSize < 1 || leftToDriver {
		return db
	}
	if db.kind == kindTransaction {
		db.statements = &cacheOwner{new(cache)} // the end of the transaction closes them
	} else {
		db.statements = sharedCache(db.identity)
	}
	return db
}

// isLibPQ reports whether a pool has the driver lib/pq. That calls a connection bad even
// after it has sent a statement, and then database/sql sends the statement again.
func isLibPQ(conn Conn) bool {
	pool, ok := conn.(interface{ Driver() driver.Driver })
	return ok && strings.TrimPrefix(fmt.Sprintf("%T", pool.Driver()), "*") == "pq.Driver"
}

// isStandard reports whether conn is of a type of database/sql itself.
func isStandard(conn Conn) bool {
	switch conn.(type) {
	case *sql.DB, *sql.Tx, *sql.Conn:
		return true
	}
	return false
}

// Dialect returns the dialect that db was opened with.
func (db *DB) Dialect() Dialect { return db.dialect }

// WithTx returns a DB with the same options that runs in tx. It needs no Close.
func (db *DB) WithTx(tx *sql.Tx) *DB {
	child := open(tx, db.dialect, db.settings)
	if db.kind == kindPool && !db.closed.Load() {
		child.lender.Store(db.statements)
	} else {
		child.lender.Store(db.lender.Load())
	}
	return child
}

// Close closes the prepared statements, each once it is no longer running, and
// never the [Conn]. Afterwards db runs its statements unprepared. Without
// Close, they are closed some time after the last DB on the Conn is unreachable.
func (db *DB) Close() error {
	if db.closed.Swap(true) || db.statements == nil {
		return nil
	}
	if err := db.statements.clear(); err != nil {
		return fmt.Errorf("linq: closing prepared statements: %w", err)
	}
	return nil
}

// pinned reports whether all statements are known to run on one connection.
func (db *DB) pinned() bool { return db.kind == kindTransaction || db.kind == kindConnection }
