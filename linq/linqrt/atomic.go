package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync/atomic"
	"time"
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
	case db.kind == kindTransaction || ctx.Err() != nil:
		return write(db)
	case db.kind != kindPool: // a conflict may have ended a transaction that the caller began
		return db.whileCommitting(write(db))
	case db.resends:
		return db.transact(ctx, query, sql.LevelDefault, write)
	}
	return db.retrying(ctx, query, func() error { return db.whileCommitting(write(db)) })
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
	return db.retrying(ctx, query, func() error {
		tx, err := db.attempt(ctx, query, level, f)
		if _, failed := errors.AsType[*runError](err); tx != nil && !failed {
			db.warm(ctx, tx)
		}
		return err
	})
}

// retrying calls try until no other transaction is in its way.
func (db *DB) retrying(ctx context.Context, query string, try func() error) error {
	start := time.Now()
	pause := firstPause
	for retries := 0; ; retries++ {
		err := try()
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
			return db.wrap(ctx, query, failure.err)
		}
		pause = min(2*pause, maxPause)
	}
}

// attempt runs f in one transaction, and returns the DB that it had.
func (db *DB) attempt(ctx context.Context, query string, level sql.IsolationLevel, f func(*DB) error) (*DB, error) {
	conn, ok := db.conn.(beginner)
	if !ok {
		return nil, &runError{query: query, err: fmt.Errorf("it needs a transaction, and %T has no BeginTx method", db.conn)}
	}
	if _, _, err := db.enter(query, "", opensNoRows); err != nil {
		return nil, db.wrap(ctx, query, err)
	}
	if err := ctx.Err(); err != nil {
		return nil, db.wrap(ctx, query, err)
	}

	// ctx interrupts only the beginning and the commit. Given ctx itself,
	// database/sql would roll back in the background, after Atomic has
	// returned, and drop the connection, with any in-memory database on it.
	txCtx, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	stop := context.AfterFunc(ctx, cancel)
	tx, err := conn.BeginTx(txCtx, &sql.TxOptions{Isolation: level})
	stop()
	if err != nil {
		return nil, db.wrap(ctx, query, err)
	}
	defer func() { _ = tx.Rollback() }() // if it fails, the transaction or its connection is gone

	child := db.WithTx(tx)
	child.isOwn = true
	if err := f(child); err != nil {
		return child, err
	}
	if err := ctx.Err(); err != nil {
		return child, db.wrap(ctx, query, err)
	}
	defer context.AfterFunc(ctx, cancel)()
	if err := tx.Commit(); err != nil {
		return child, db.whileCommitting(db.wrap(ctx, query, err))
	}
	return child, nil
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
		if tx, isTx := db.conn.(transaction); !undone && isTx {
			_ = tx.Rollback() // its owner learns of this from Commit
		} else if !undone {
			_ = run(uncancelled, "ROLLBACK")
		}
	}()
	if err := f(db); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return db.wrap(ctx, query, err)
	}
	err := run(uncancelled, "RELEASE "+savepoint)
	released = err == nil
	return err
}
