package linqrt

import (
	"context"
	"database/sql"
	"strings"
	"time"
)

// A lease is the use of a cache entry for one run. The zero lease runs unprepared.
type lease struct {
	entry    *entry
	reused   bool // prepared before this run, so perhaps before a schema change
	borrowed bool // taken from the lender for this run
}

func (db *DB) lease(ctx context.Context, text string) (lease, error) {
	if db.statements == nil || db.closed.Load() {
		return lease{}, nil
	}
	e := db.statements.acquire(text)
	if e != nil {
		if e.stmt != nil {
			return lease{entry: e, reused: true}, nil
		}
		db.statements.release(e)
	}
	if db.guessesSingleUse && hasSeveralSelects(text) {
		return lease{}, nil
	}
	if stmt := db.borrow(ctx, text); stmt != nil {
		return lease{entry: db.statements.add(text, stmt, db.cacheSize), reused: true, borrowed: true}, nil
	}
	if e == nil && db.pinned() {
		// A DB on one connection is mostly short-lived, and many may follow
		// each other there: preparing a statement that runs once only costs.
		db.statements.release(db.statements.add(text, nil, db.cacheSize))
		return lease{}, nil
	}
	stmt, err := db.conn.PrepareContext(ctx, text)
	if err != nil {
		return lease{}, err
	}
	e = db.statements.add(text, stmt, db.cacheSize)
	if db.closed.Load() {
		_ = db.statements.clear() // Close came while the statement was being prepared
	}
	return lease{entry: e}, nil
}

// borrow returns the pool's statement for use in db's transaction, or nil. It
// never prepares on the pool, whose only connection the transaction may hold.
func (db *DB) borrow(ctx context.Context, text string) *sql.Stmt {
	lender := db.lender.Load()
	if lender == nil {
		return nil
	}
	e := lender.acquire(text)
	if e == nil {
		return nil
	}
	defer lender.release(e)
	return db.conn.(*sql.Tx).StmtContext(ctx, e.stmt)
}

// settle ends the lease of a statement that failed with err, and reports
// whether preparing it anew is likely to help.
func (db *DB) settle(l lease, err error) (stale bool) {
	if l.entry == nil {
		return false
	}
	switch fault := db.engine.diagnose(err); {
	case fault == faultStale, fault == faultSuspect:
		db.statements.discard(l.entry)
		if lender := db.lender.Load(); lender != nil {
			if e := lender.acquire(l.entry.text); e != nil {
				lender.discard(e)
			}
		}
		return fault == faultStale && l.reused
	case l.borrowed:
		db.statements.discard(l.entry) // a failure to borrow sticks to the statement
	default:
		db.statements.release(l.entry)
	}
	return false
}

// isForeign reports whether err says that a transaction is not from the lender's pool.
func isForeign(err error) bool {
	return strings.Contains(err.Error(), "statement from different database")
}

// warmTimeout bounds the wait if another goroutine takes the idle connection first.
const warmTimeout = time.Second

// warm prepares on db's pool what the ended transaction ran, for the next one to borrow.
func (db *DB) warm(ctx context.Context, ended *DB) {
	if ended.lender.Load() == nil {
		return
	}
	for _, text := range ended.statements.texts() {
		if e := db.statements.acquire(text); e != nil {
			db.statements.release(e)
			continue
		}
		if db.conn.(pool).Stats().Idle == 0 {
			return
		}
		ctx, cancel := context.WithTimeout(ctx, warmTimeout)
		l, err := db.lease(ctx, text)
		cancel()
		if err != nil || l.entry == nil {
			return // the next transaction runs it unprepared, and reports any fault
		}
		db.statements.release(l.entry)
	}
}
