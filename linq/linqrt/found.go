package linqrt

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// Found is an UPDATE or a DELETE in steps, for MySQL, which can neither return
// the rows of one nor have it pass over locked rows. All run in one transaction.
type Found struct {
	Find   *Statement // locks the rows, and gives their keys
	Write  *Statement // changes the rows that have those
	Reread *Statement // gives those rows; nil if only their number is wanted

	Keys    int  // the number of columns in a key
	Rekeys  bool // Find also gives each row's key after the change
	Deletes bool // so the rows must be read before they are written
	Whole   bool // Write reads the table as it was before, and so cannot be cut into batches
}

type foundKey struct{}

// FoundKey is bound once for each column of the key, in Write and Reread of a [Found]. The tuple
// that those placeholders make is repeated for each row.
func FoundKey() any { return foundKey{} }

// ExecFound runs f, and returns the number of rows.
func ExecFound(ctx context.Context, f Found) (int, error) { return f.run(ctx, nil) }

// ReturningFound runs f, and returns read of each row.
func ReturningFound[T any](ctx context.Context, f Found, columns int, read func(*Row) T) ([]T, error) {
	var rows []T
	_, err := f.run(ctx, func(tx *DB, keys []key) error {
		rows = nil // this may be a second attempt
		for batch := range slices.Chunk(keys, f.batchSize()) {
			more, err := Slice(ctx, f.Reread.withKeys(tx, batch), columns, read)
			if err != nil {
				return err
			}
			rows = append(rows, more...)
		}
		if len(rows) != len(keys) {
			return &runError{query: f.Find.query, err: fmt.Errorf("%d rows have the keys of the %d that were found", len(rows), len(keys))}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	return rows, nil
}

// A key has the values of a row's key, as the driver gave them.
type key []any

// batchSize leaves half of the engine's arguments for the rest of the statement. It is a power of two.
func (f Found) batchSize() int {
	return 1 << (bits.Len(uint((f.Find.db.engine.maxArguments+1)/2/f.Keys)) - 1)
}

// run calls reread, unless that is nil, when the rows are as they are to be returned.
func (f Found) run(ctx context.Context, reread func(*DB, []key) error) (count int, err error) {
	if err := cmp.Or(f.Find.check(), f.Write.check()); err != nil {
		return 0, err
	}
	if reread == nil {
		reread = func(*DB, []key) error { return nil }
	}
	err = f.Find.db.atomically(ctx, f.Find.query, sql.LevelDefault, func(tx *DB) error {
		before, after, err := f.find(ctx, tx)
		if err != nil {
			return err
		}
		count = len(before)
		if f.Deletes {
			if err := reread(tx, before); err != nil {
				return err
			}
			return f.write(ctx, tx, before)
		}
		if err := f.write(ctx, tx, before); err != nil {
			return err
		}
		return reread(tx, after)
	})
	if err != nil {
		return 0, err
	}
	return count, nil
}

// find returns the keys of the rows, before the change and after it.
func (f Found) find(ctx context.Context, tx *DB) (before, after []key, err error) {
	width := f.Keys
	if f.Rekeys {
		width *= 2
	}
	err = Each(ctx, f.Find.on(tx), width, driverValues, func(values key) bool {
		before = append(before, values[:f.Keys])
		after = append(after, values[width-f.Keys:])
		return true
	})
	return before, after, err
}

func driverValues(r *Row) key {
	values := make(key, len(r.cells))
	for i := range values {
		values[i] = r.cell(i).driverValue()
	}
	return values
}

var errTooManyFound = errors.New("MySQL cannot return so many rows of an update that reads its own table; update fewer at a time")

func (f Found) write(ctx context.Context, tx *DB, keys []key) error {
	if f.Whole && len(keys) > f.batchSize() {
		return &runError{query: f.Find.query, err: errTooManyFound}
	}
	for batch := range slices.Chunk(keys, f.batchSize()) {
		if _, err := f.Write.withKeys(tx, batch).exec(ctx); err != nil {
			return err
		}
	}
	return nil
}

// withKeys returns s with a tuple for each of keys, to run on db. The last is
// repeated up to a power of two, so that few distinct statements are prepared.
func (s *Statement) withKeys(db *DB, keys []key) *Statement {
	width := len(keys[0])
	tuples := 1 << bits.Len(uint(len(keys)-1))
	further := ", ?"
	if width > 1 {
		tuples = max(tuples, 2) // MySQL uses no index for a list of one
		further = "), (?" + strings.Repeat(", ?", width-1)
	}
	out := s.on(db)
	out.built = slices.Concat(s.built[:s.keysEnd], []byte(strings.Repeat(further, tuples-1)), s.built[s.keysEnd:])
	out.args = slices.Clone(s.args[:s.keysEndArg-width])
	for i := range tuples {
		out.args = append(out.args, keys[min(i, len(keys)-1)]...)
	}
	out.args = append(out.args, s.args[s.keysEndArg:]...)
	return out
}
