package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"slices"
)

// errInterrupted is what a hook is told if a run does not return.
var errInterrupted = errors.New("interrupted by a panic or by runtime.Goexit")

// An execution is one run of a statement, and what it holds until it ends.
type execution struct {
	db         *DB
	query      string
	text       string
	unprepared bool
	stale      bool // the prepared statement no longer fitted the schema
	lease      lease
	stream     stream
	done       func(error)
}

// begin must be followed by end, unless it fails.
func (x *execution) begin(ctx context.Context, s *Statement) error {
	if err := s.check(); err != nil {
		return err
	}
	*x = execution{db: s.db, query: s.query, text: s.sql(), unprepared: s.unprepared}
	if hook := x.db.hook; hook != nil && !s.isProbe {
		x.done = hook(ctx, Event{Query: x.query, SQL: x.text, Args: slices.Clone(s.args)})
	}
	return nil
}

// send hands the statement to the driver through call, whose argument is nil
// if it is to run unprepared.
func (x *execution) send(ctx context.Context, use rowsUse, call func(*sql.Stmt) error) (err error) {
	db := x.db
	var inUse bool
	if x.stream, inUse, err = db.enter(x.query, x.text, use); err != nil {
		return err
	}
	if inUse || x.unprepared {
		return call(nil)
	}
	for retried := false; ; retried = true {
		if x.lease, err = db.lease(ctx, x.text); err != nil {
			return err
		}
		if x.lease.entry == nil {
			return call(nil)
		}
		if err = call(x.lease.entry.stmt); err == nil {
			return nil
		}
		failed := x.lease
		x.lease = lease{}
		if failed.borrowed && isForeign(err) {
			db.lender.Store(nil)
			db.statements.discard(failed.entry)
			continue
		}
		x.stale = db.settle(failed, err)
		// Only a pool tries again: elsewhere the failure may have aborted a transaction.
		if !x.stale || retried || db.kind != kindPool {
			return err
		}
	}
}

// end gives back what x holds, and returns err as the caller is to see it.
func (x *execution) end(ctx context.Context, err error) error {
	if x.lease.entry != nil {
		x.db.statements.release(x.lease.entry)
	}
	x.stream.leave()
	if err != nil {
		wrapped := x.db.wrap(ctx, x.query, err)
		wrapped.transient = wrapped.transient || x.stale
		err = wrapped
	}
	if x.done != nil {
		x.done(err)
	}
	return err
}
