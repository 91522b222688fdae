package linqrt

import (
	"cmp"
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"
	"slices"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// Exec runs the write s and returns the number of rows affected.
func Exec(ctx context.Context, s *Statement) (int, error) {
	result, err := s.execAlone(ctx)
	if err != nil {
		return 0, err
	}
	return s.affected(ctx, result)
}

func (s *Statement) affected(ctx context.Context, result sql.Result) (int, error) {
	n, err := result.RowsAffected()
	if err != nil {
		return 0, s.db.wrap(ctx, s.query, err)
	}
	return int(n), nil
}

// Returning is [Slice] for a write that returns rows.
func Returning[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T) (rows []T, err error) {
	err = s.db.alone(ctx, s.query, func(db *DB) (err error) {
		rows, err = Slice(ctx, s.writingOn(db), columns, read)
		return err
	})
	return rows, err
}

// ReturningOne is [One] for a write that returns a row.
func ReturningOne[T any](ctx context.Context, s *Statement, columns int, read func(*Row) T) (row T, err error) {
	err = s.db.alone(ctx, s.query, func(db *DB) (err error) {
		row, err = One(ctx, s.writingOn(db), columns, read)
		return err
	})
	return row, err
}

func (s *Statement) execAlone(ctx context.Context) (result sql.Result, err error) {
	err = s.db.alone(ctx, s.query, func(db *DB) (err error) {
		result, err = s.on(db).exec(ctx)
		return err
	})
	return result, err
}

func (s *Statement) exec(ctx context.Context) (result sql.Result, err error) {
	if s.db.queue != nil {
		return sqldriver.RowsAffected(0), s.db.enqueue(ctx, s)
	}
	if err := s.check(); err != nil {
		return nil, err
	}
	var x execution
	x.begin(ctx, s)
	x.request.Writes = true
	outcome := errInterrupted
	defer func() { err = x.end(ctx, outcome) }()
	if err := x.enter(opensNoRows); err != nil {
		outcome = err
		return nil, nil
	}
	result, outcome = s.db.conn.Exec(ctx, x.request)
	return result, nil
}

// ExecMatched runs count, a SELECT COUNT(*) ... FOR UPDATE, and then update in
// one transaction, and returns the count. It serves MySQL, which reports the
// rows that an UPDATE changed and not those that it matched.
func ExecMatched(ctx context.Context, count, update *Statement) (int, error) {
	if err := cmp.Or(count.check(), update.check()); err != nil {
		return 0, err
	}
	var matched int
	err := update.db.together(ctx, update.query, func(tx *DB) (err error) {
		matched, err = One(ctx, count.on(tx), 1, func(r *Row) int { return Int[int](r, 0) })
		if err != nil {
			return err
		}
		changed, err := Exec(ctx, update.on(tx))
		matched = max(matched, changed) // where reads lock no gaps, a row may have come in between
		return err
	})
	if err != nil {
		return 0, err
	}
	return matched, nil
}

// Echo runs the INSERT s where there is no RETURNING. It returns read of a Row
// made of the arguments of s, with the new ID inserted at index autoAt, unless
// that is negative.
func Echo[T any](ctx context.Context, s *Statement, autoAt int, read func(*Row) T) (value T, err error) {
	if err := s.check(); err != nil {
		return value, err
	}
	if autoAt > len(s.args) {
		return value, &runError{query: s.query, err: errors.New("the auto column lies beyond the inserted row")}
	}
	row := &Row{engine: s.db.engine, cells: make([]driver.Cell, len(s.args), len(s.args)+1)}
	for i, arg := range s.args {
		plain, err := resolve(arg)
		if err != nil {
			return value, &runError{query: s.query, err: err}
		}
		row.cells[i].Set(plain)
	}
	result, err := s.execAlone(ctx)
	if err != nil {
		return value, err
	}
	if autoAt >= 0 {
		id, err := result.LastInsertId()
		if err != nil {
			return value, s.db.wrap(ctx, s.query, err)
		}
		row.cells = slices.Insert(row.cells, autoAt, driver.Cell{Form: driver.Integer, Int: id})
	}
	defer func() {
		if row.err != nil {
			_ = recover() // a panic now comes from the zero value that stood in for the bad cell
			var zero T
			value = zero
			err = &runError{query: s.query, err: row.err}
		}
	}()
	return read(row), nil
}
