package linqrt

import (
	"context"
	"database/sql"
	"iter"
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

func (s *Statement) scan(ctx context.Context, columns int, visit func(*Row) step) (err error) {
	var x execution
	if err := x.begin(ctx, s); err != nil {
		return err
	}
	var rows *sql.Rows
	row := newRow(x.db.engine, columns)
	outcome := errInterrupted
	defer func() {
		if row.err != nil {
			_ = recover() // a panic now comes from the zero value that stood in for the bad cell
			outcome = row.err.named(rows)
		}
		if rows != nil {
			_ = rows.Close() // visitRows has closed them where the result matters
		}
		row.recycle()
		err = x.end(ctx, outcome)
	}()
	query := func(stmt *sql.Stmt) (err error) {
		if stmt != nil {
			rows, err = stmt.QueryContext(ctx, s.args...) //nolint:rowserrcheck // visitRows does
		} else {
			rows, err = x.db.conn.QueryContext(ctx, x.text, s.args...) //nolint:rowserrcheck // visitRows does
		}
		return err
	}
	if err := x.send(ctx, opensRows, query); err != nil {
		outcome = err
		return nil
	}
	outcome = visitRows(ctx, rows, row, visit)
	return nil
}

func visitRows(ctx context.Context, rows *sql.Rows, row *Row, visit func(*Row) step) error {
	for rows.Next() {
		// database/sql notices a cancellation only some rows later.
		if err := ctx.Err(); err != nil {
			return err
		}
		if len(row.targets) > 0 { // SQL cannot select nothing, so a row without columns has a dummy
			if err := rows.Scan(row.targets...); err != nil {
				return err
			}
		}
		switch next := visit(row); {
		case row.err != nil, next == abandon:
			return nil
		case next == finish:
			if err := rows.Close(); err != nil {
				return err
			}
			return rows.Err()
		}
	}
	return rows.Err()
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
