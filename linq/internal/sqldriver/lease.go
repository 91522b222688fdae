package sqldriver

import (
	"context"
	"database/sql"
	"runtime"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/linqvet/linqvet/linq/internal/driver"
	"github.com/linqvet/linqvet/linq/internal/fault"
)

// A lease is the use of a cache entry for one run. The zero lease runs unprepared.
type lease struct {
	entry    *entry
	reused   bool // prepared before this run, so perhaps before a schema change
	borrowed bool // taken from the lender for this run
}

func (l lease) stmt() *sql.Stmt {
	if l.entry == nil {
		return nil
	}
	return l.entry.stmt
}

func (c *Conn) lease(ctx context.Context, r driver.Request) (lease, error) {
	if r.Unprepared || !c.prepares() || c.closed.Load() {
		return lease{}, nil
	}
	e := c.statements.acquire(r.SQL)
	if e != nil && e.stmt != nil {
		return lease{entry: e, reused: true}, nil
	}
	c.statements.release(e)
	limit := c.limit(ctx)
	if limit == 0 {
		return lease{}, nil
	}
	if stmt := c.borrow(ctx, r.SQL); stmt != nil {
		return lease{entry: c.statements.add(r.SQL, stmt, limit), reused: true, borrowed: true}, nil
	}
	if isFirstUse := e == nil; isFirstUse && c.isBrief {
		c.statements.release(c.statements.add(r.SQL, nil, limit))
		return lease{}, nil
	}
	stmt, err := c.handle.PrepareContext(ctx, c.textOf(r.SQL))
	if err != nil {
		return lease{}, err
	}
	e = c.statements.add(r.SQL, stmt, limit)
	if c.closed.Load() {
		_ = c.statements.clear() // Close came while the statement was being prepared
	}
	return lease{entry: e}, nil
}

// generations is the latest generation of any cache.
var generations atomic.Uint64

// renew starts a new generation of statements. pgx knows a statement by its text, and keeps it
// while anyone holds it, which under load is for ever. So a new one needs a new text.
func (c *Conn) renew() {
	if !c.engine.keepsByText {
		return
	}
	next := generations.Add(1)
	c.generation.Store(next)
	if lender := c.lender.Load(); lender != nil {
		lender.generation.Store(next)
	}
}

// textOf returns what to send for a statement, in the current generation.
func (c *Conn) textOf(text string) string {
	generation := c.generation.Load()
	if generation == 0 {
		return text
	}
	return text + "\n/* " + strconv.FormatUint(generation, 10) + " */"
}

// borrow returns the pool's statement for use in c's transaction, or nil. It
// never prepares on the pool, whose only connection the transaction may hold.
func (c *Conn) borrow(ctx context.Context, text string) *sql.Stmt {
	lender := c.lender.Load()
	if lender == nil {
		return nil
	}
	e := lender.statements.acquire(text)
	defer lender.statements.release(e)
	if e == nil || e.stmt == nil {
		return nil
	}
	stmt := c.handle.(*sql.Tx).StmtContext(ctx, e.stmt)
	if !c.isOwn {
		runtime.AddCleanup(c.shared, func(stmt *sql.Stmt) { go stmt.Close() }, stmt) //nolint:errcheck // see ownTx.Rollback
	}
	return stmt
}

// settle ends the lease of a statement that has failed.
func (c *Conn) settle(l lease, kind fault.Kind) {
	switch {
	case l.entry == nil:
		if kind == fault.Outdated { // it was the driver's own
			c.renew()
		}
	case kind == fault.Outdated, kind == fault.Mistyped, kind == fault.Suspect:
		c.renew()
		c.statements.discard(l.entry)
		if lender := c.lender.Load(); lender != nil {
			lender.statements.discard(lender.statements.acquire(l.entry.text))
		}
	case l.borrowed:
		c.statements.discard(l.entry) // a failure to borrow sticks to the statement
	default:
		c.statements.release(l.entry)
	}
}

// warmTimeout bounds the wait if another goroutine takes the idle connection first.
const warmTimeout = time.Second

// warm prepares on c's pool what an ended transaction ran, for the next one to borrow.
func (c *Conn) warm(ctx context.Context, ended *Conn) {
	if ended.lender.Load() == nil {
		return
	}
	for _, text := range ended.statements.texts() {
		e := c.statements.acquire(text)
		c.statements.release(e)
		if e != nil && e.stmt != nil {
			continue
		}
		if c.handle.(pool).Stats().Idle == 0 {
			return
		}
		ctx, cancel := context.WithTimeout(ctx, warmTimeout)
		l, err := c.lease(ctx, driver.Request{SQL: text})
		cancel()
		if err != nil {
			return // the next transaction runs it unprepared, and reports any fault
		}
		c.statements.release(l.entry)
	}
}
