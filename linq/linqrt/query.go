package linqrt

import (
	"context"
	"database/sql"
	"errors"
	"iter"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// Each runs s, whose rows have that many columns, and yields read of each
// until yield returns false. It holds one row at a time, and closes the rows
// however it ends. The Row is valid only during read.
func Each[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T, yield func(T) bool) error {
	return s.scan(ctx, columns, func(r *Row) step {
		if value := read(r); r.err == nil && yield(value) {
			return nextRow
		}
		return abandon
	})
}

// Slice runs s and returns read of each row, or nil if there are none.
func Slice[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T) ([]T, error) {
	var values []T
	err := s.scan(ctx, columns, func(r *Row) step {
		values = append(values, read(r))
		return nextRow
	})
	if err != nil {
		return nil, err
	}
	return values, nil
}

// First runs s and returns read of its first row, or nil if there is none.
func First[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T) (*T, error) {
	var first *T
	err := s.scan(ctx, columns, func(r *Row) step {
		first = new(read(r))
		return finish
	})
	if err != nil {
		return nil, err
	}
	return first, nil
}

// One runs s and returns read of its first row. If there is none, the error wraps [sql.ErrNoRows].
func One[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T) (T, error) {
	var value, zero T
	if s.db.queue != nil {
		s.mustHit = true
		return zero, s.db.enqueue(ctx, s)
	}
	found := false
	err := s.scan(ctx, columns, func(r *Row) step {
		value = read(r)
		found = true
		return finish
	})
	switch {
	case err != nil:
		return zero, err
	case !found:
		return zero, &runError{query: s.query, err: sql.ErrNoRows}
	}
	return value, nil
}

// A step says how to go on after a row.
type step uint8

const (
	nextRow step = iota
	finish       // stop, but the statement must still succeed: a write commits as its rows close
	abandon      // stop, whatever becomes of the statement
)

// scan runs s, and calls visit for each row. A read on a pool is tried again after a conflict, unless it has given a row.
func (s *Statement) scan(ctx context.Context, columns int, visit func(*Row) step) error {
	if s.db.queue != nil {
		return s.db.enqueue(ctx, s)
	}
	if err := s.check(); err != nil {
		return err
	}
	if s.writes || !s.db.isPool() {
		return s.scanOnce(ctx, columns, visit)
	}
	return s.db.retrying(ctx, s.query, func() error { return s.scanOnce(ctx, columns, visit) })
}

func (s *Statement) scanOnce(ctx context.Context, columns int, visit func(*Row) step) (err error) {
	var x execution
	x.begin(ctx, s)
	x.request.Columns = columns
	var rows driver.Rows
	row := newRow(s.db.engine)
	outcome := errInterrupted
	last := abandon
	defer func() {
		if row.err != nil {
			_ = recover() // a panic now comes from the zero value that stood in for the bad cell
			outcome = row.err.named(rows.Names())
		}
		if rows != nil {
			closeErr := rows.Close()
			if outcome == nil && last != abandon {
				outcome = closeErr
			}
		}
		err = x.end(ctx, outcome)
		if failure, ok := errors.AsType[*runError](err); ok && row.index > 0 && s.db.isPool() && !s.writes {
			failure.transient = false
		}
		row.recycle()
	}()
	if err := x.enter(opensRows); err != nil {
		outcome = err
		return nil
	}
	if rows, err = s.db.conn.Query(ctx, x.request); err != nil {
		outcome = err
		return nil
	}
	last, outcome = visitRows(ctx, rows, row, visit)
	return nil
}

// visitRows returns the step that ended it.
func visitRows(ctx context.Context, rows driver.Rows, row *Row, visit func(*Row) step) (step, error) {
	for {
		cells, ok := rows.Next()
		if !ok {
			return finish, nil
		}
		// A driver notices a cancellation only some rows later.
		if err := ctx.Err(); err != nil {
			return abandon, err
		}
		row.cells = cells
		next := visit(row)
		row.index++
		if next != nextRow || row.err != nil {
			return next, nil
		}
	}
}

// Stream returns an iterator that calls run each time it is ranged over.
// An error is yielded last, with a zero T, unless the consumer has stopped.
func Stream[T any](run func(yield func(T) bool) error) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		wanted := true
		err := run(func(value T) bool {
			wanted = wanted && yield(value, nil)
			return wanted
		})
		if err != nil && wanted {
			var zero T
			yield(zero, err)
		}
	}
}
