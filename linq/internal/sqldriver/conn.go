package sqldriver

import (
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"fmt"
	"strings"
	"sync/atomic"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/internal/fault"
)

// A Handle is a *sql.DB, a *sql.Tx or a *sql.Conn, or a type that wraps one.
type Handle interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
	ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error)
	PrepareContext(ctx context.Context, query string) (*sql.Stmt, error)
}

// The kinds of Handle are told apart by their methods, so that wrappers count too.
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

// A Conn is a [driver.Conn] on a Handle.
type Conn struct {
	handle    Handle
	engine    *Engine
	traits    driver.Traits
	cacheSize int

	// isBrief says that many Conns may follow each other on the same connections, each
	// with a cache of its own. Preparing a statement that runs once would then only cost.
	isBrief bool
	isOwn   bool // it is the Conn of an ownTx

	*shared
	lender atomic.Pointer[shared] // in a transaction, that of its pool
	closed atomic.Bool
}

// Open returns a Conn that keeps at most cacheSize statements. It does not touch the database.
func Open(h Handle, engine *Engine, cacheSize int) *Conn {
	c := &Conn{handle: h, engine: engine, cacheSize: cacheSize}
	identity, isPlain := identityOf(h)
	c.traits = driver.Traits{Kind: kindOf(h), Identity: identity, Resends: isLibPQ(h)}
	c.isBrief = c.traits.IsPinned() || !isPlain
	if c.traits.Kind == driver.Transaction {
		c.shared = &shared{statements: new(cache)} // the end of the transaction closes them
	} else {
		c.shared = sharedBy(identity)
	}
	return c
}

func kindOf(h Handle) driver.Kind {
	switch h.(type) {
	case pool:
		return driver.Pool
	case transaction:
		return driver.Transaction
	case connection:
		return driver.Connection
	}
	return driver.Unknown
}

// isLibPQ reports whether h is a pool with the driver lib/pq. That calls a connection bad
// even after it has sent a statement, and then database/sql sends the statement again.
func isLibPQ(h Handle) bool {
	pool, ok := h.(interface{ Driver() sqldriver.Driver })
	return ok && strings.TrimPrefix(fmt.Sprintf("%T", pool.Driver()), "*") == "pq.Driver"
}

// prepares reports whether c keeps any statement. On a *sql.Conn of a server it does
// not: closing one later could disturb whoever has the connection by then.
func (c *Conn) prepares() bool {
	return c.cacheSize > 0 && (c.traits.Kind != driver.Connection || c.engine.Interleaves)
}

// Traits implements [driver.Conn].
func (c *Conn) Traits() driver.Traits { return c.traits }

// Close implements [driver.Conn]. Afterwards c runs its statements unprepared.
func (c *Conn) Close() error {
	if c.closed.Swap(true) || !c.prepares() {
		return nil
	}
	return c.statements.clear()
}

// Exec implements [driver.Conn].
func (c *Conn) Exec(ctx context.Context, r driver.Request) (result sql.Result, err error) {
	if c.awaitTurn(ctx) {
		defer c.endTurn()
	}
	used, err := c.send(ctx, r, func(stmt *sql.Stmt) (err error) {
		if stmt != nil {
			result, err = stmt.ExecContext(ctx, r.Args...)
		} else {
			result, err = c.handle.ExecContext(ctx, c.textOf(r.SQL), r.Args...)
		}
		return err
	})
	c.statements.release(used)
	return result, err
}

// Query implements [driver.Conn].
func (c *Conn) Query(ctx context.Context, r driver.Request) (_ driver.Rows, err error) {
	result := newRows(c, r.Columns)
	result.hasTurn = r.Writes && c.awaitTurn(ctx)
	defer func() {
		if result.source == nil {
			result.release()
		}
	}()
	result.entry, err = c.send(ctx, r, func(stmt *sql.Stmt) (err error) {
		if stmt != nil {
			result.source, err = stmt.QueryContext(ctx, r.Args...) //nolint:rowserrcheck // Close does
		} else {
			result.source, err = c.handle.QueryContext(ctx, c.textOf(r.SQL), r.Args...) //nolint:rowserrcheck // Close does
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return result, nil
}

// A sender hands a statement to database/sql: stmt or, if that is nil, its text.
type sender func(stmt *sql.Stmt) error

// send calls call, and again where the failure was only that of a preparation.
// It returns the entry that the run holds, which may be nil and must be released.
func (c *Conn) send(ctx context.Context, r driver.Request, call sender) (*entry, error) {
	var renewed bool
	for waits := 0; ; {
		l, err := c.lease(ctx, r)
		if err == nil {
			err = call(l.stmt())
		}
		if err == nil {
			return l.entry, nil
		}
		kind := c.engine.Diagnose(err)
		isStale := kind == fault.Outdated || kind == fault.Mistyped && l.reused
		c.settle(l, kind)
		switch {
		case l.borrowed && isForeign(err):
			c.lender.Store(nil)
		case kind == fault.Full && c.makeRoom(ctx, waits):
			waits++
		case !isStale:
			return nil, err
		case renewed || c.traits.Kind != driver.Pool: // elsewhere the failure may have ended a transaction
			return nil, driver.StaleError{Err: err}
		default:
			renewed = true
		}
	}
}

// isForeign reports whether err says that a transaction is not from the lender's pool. database/sql gives it no type.
func isForeign(err error) bool {
	return strings.Contains(err.Error(), "statement from different database")
}
