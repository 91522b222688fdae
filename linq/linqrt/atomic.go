package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"math/rand/v2"
	"strconv"
	"sync/atomic"
	"time"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// Atomic calls f with a DB whose writes are all kept or all undone. They are
// undone if f returns an error, which Atomic returns as it is, if f panics or
// ends its goroutine, and if ctx is cancelled.
//
// Outside a transaction Atomic begins a serializable one, so that what f has read still
// holds when it writes; see [WithIsolation]. If the database refuses that because of a
// concurrent transaction, Atomic calls f again after a pause, for up to five
// seconds and as often as [WithRetries] allows. So f must be safe to repeat.
//
// Inside a transaction, also one that was begun by hand on a *sql.Conn, Atomic uses
// a savepoint and calls f once: isolation and retries are up to whoever began it. If the
// savepoint cannot be restored, the whole transaction is rolled back, so that half
// of f is never committed.
func (db *DB) Atomic(ctx context.Context, query string, f func(*DB) error) error {
	return db.atomically(ctx, query, db.engine.serializable, f)
}

func (db *DB) atomically(ctx context.Context, query string, level sql.IsolationLevel, f func(*DB) error) error {
	switch begun, err := db.inTransaction(ctx, query); {
	case err != nil:
		return err
	case db.queue != nil: // a failure undoes the whole query function
		return f(db)
	case begun:
		return db.withSavepoint(ctx, query, f)
	}
	return db.transact(ctx, query, level, f)
}

// together calls f in a transaction, to keep the locks that it takes. f writes
// once, and last, so inside the caller's transaction it needs no savepoint.
func (db *DB) together(ctx context.Context, query string, f func(*DB) error) error {
	switch begun, err := db.inTransaction(ctx, query); {
	case err != nil:
		return err
	case begun:
		return f(db)
	}
	return db.transact(ctx, query, sql.LevelDefault, f)
}

// alone calls write, which runs one statement. Outside a transaction that commits by itself, or has no effect.
func (db *DB) alone(ctx context.Context, query string, write func(*DB) error) error {
	switch {
	case db.isTransaction() || ctx.Err() != nil:
		return write(db)
	case !db.isPool(): // a conflict may have ended a transaction that the caller began
		return whileCommitting(write(db))
	case db.traits.Resends:
		return db.transact(ctx, query, sql.LevelDefault, write)
	}
	return db.retrying(ctx, query, func() error { return whileCommitting(write(db)) })
}

const (
	retryBudget = 5 * time.Second
	firstPause  = time.Millisecond
	maxPause    = 128 * time.Millisecond
)

func (db *DB) transact(ctx context.Context, query string, level sql.IsolationLevel, f func(*DB) error) error {
	if db.isolation != nil && db.engine.serializable != sql.LevelDefault {
		level = *db.isolation
	}
	return db.retrying(ctx, query, func() error { return db.attempt(ctx, query, level, f) })
}

// retrying calls try until no other transaction is in its way.
func (db *DB) retrying(ctx context.Context, query string, try func() error) error {
	start := time.Now()
	pause := firstPause
	for retries := 0; ; retries++ {
		err := try()
		if err == nil {
			return nil
		}
		failure, _ := errors.AsType[*runError](err)
		if failure == nil || !failure.transient {
			return err
		}
		if retries >= db.retries || time.Since(start) >= retryBudget {
			return err
		}
		select {
		case <-time.After(rand.N(pause)):
		case <-ctx.Done():
			return db.wrap(ctx, query, driver.UnsentError{Err: failure.err})
		}
		pause = min(2*pause, maxPause)
	}
}

// attempt runs f in one transaction.
func (db *DB) attempt(ctx context.Context, query string, level sql.IsolationLevel, f func(*DB) error) error {
	if err := db.checkFree(ctx, query); err != nil {
		return err
	}
	tx, err := db.conn.Begin(ctx, level)
	if err != nil {
		return db.wrap(ctx, query, err)
	}
	defer tx.Rollback()

	inner := db.WithDriver(tx)
	inner.isOwn = true
	if err := f(inner); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return db.wrap(ctx, query, err)
	}
	patient, cancel := outliving(ctx, commitGrace)
	defer cancel()
	if err := tx.Commit(patient); err != nil {
		return whileCommitting(db.wrap(ctx, query, err))
	}
	return nil
}

// commitGrace is how long a commit may go on after its context has ended. Its outcome is worth a short wait.
const commitGrace = time.Second

// outliving returns a context that ends some time after ctx.
func outliving(ctx context.Context, grace time.Duration) (context.Context, context.CancelFunc) {
	if ctx.Done() == nil {
		return ctx, func() {}
	}
	later, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return later, func() {
		stop()
		cancel()
	}
}

// savepoints numbers them, since in MySQL one replaces another of its name.
var savepoints atomic.Uint64

func (db *DB) withSavepoint(ctx context.Context, query string, f func(*DB) error) error {
	savepoint := "SAVEPOINT linq_" + strconv.FormatUint(savepoints.Add(1), 10)
	run := func(ctx context.Context, sql string) error {
		s := Statement{db: db, query: query, text: sql, unprepared: true}
		_, err := s.exec(ctx)
		return err
	}
	if err := run(ctx, savepoint); err != nil {
		return err
	}
	released := false
	uncancelled := context.WithoutCancel(ctx)
	defer func() {
		if released {
			return
		}
		undone := run(uncancelled, "ROLLBACK TO "+savepoint) == nil && run(uncancelled, "RELEASE "+savepoint) == nil
		if !undone {
			db.conn.Rollback()
		}
	}()
	inner := *db
	inner.traits.Kind = driver.Transaction // also on a connection
	if err := f(&inner); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return db.wrap(ctx, query, err)
	}
	err := run(uncancelled, "RELEASE "+savepoint)
	released = err == nil
	return err
}
