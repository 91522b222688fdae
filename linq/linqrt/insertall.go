package linqrt

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"sync"
)

// maxBatch is the most rows in a statement. More would gain little speed.
const maxBatch = 1000

// InsertAll inserts all of the rows or none, in batches, and returns their number.
//
// head is the statement up to and including "VALUES ". appendArgs appends the
// arguments of a row, one for each of its columns. With no columns, head names
// the auto column, which is left to the database.
func InsertAll[T any](ctx context.Context, db *DB, query, head string, columns int, rows []T,
	appendArgs func([]any, T) []any,
) (int, error) {
	if len(rows) == 0 {
		return 0, nil
	}
	buffers := insertBufferPool.Get().(*insertBuffers)
	defer buffers.recycle()
	in := insertion{
		insertBuffers: buffers,
		engine:        db.engine,
		query:         query,
		head:          head,
		columns:       columns,
		total:         len(rows),
		appendRow:     func(args []any, i int) []any { return appendArgs(args, rows[i]) },
	}
	if err := in.run(ctx, db); err != nil {
		return 0, err
	}
	return len(rows), nil
}

// An insertion cuts rows into batches. It encodes only one batch ahead.
type insertion struct {
	engine      *engine
	query, head string
	columns     int
	total       int
	appendRow   func(args []any, i int) []any

	sent, encoded int // numbers of rows
	*insertBuffers
}

// insertBuffers are what one insertion leaves to the next.
type insertBuffers struct {
	args  []any // of the rows that are encoded and not sent
	texts map[batch]string
}

// A batch is all that the text of a statement depends on.
type batch struct {
	engine        *engine
	head          string
	columns, rows int
}

var insertBufferPool = sync.Pool{New: func() any { return &insertBuffers{texts: map[batch]string{}} }}

func (b *insertBuffers) recycle() {
	b.drop(len(b.args))
	insertBufferPool.Put(b)
}

// drop removes the first n arguments, and keeps no reference to them.
func (b *insertBuffers) drop(n int) { b.args = slices.Delete(b.args, 0, n) }

func (b *insertBuffers) text(key batch) string {
	const maxTexts = 32
	if b.texts[key] == "" {
		if len(b.texts) == maxTexts {
			clear(b.texts)
		}
		b.texts[key] = key.sql()
	}
	return b.texts[key]
}

func (in *insertion) run(ctx context.Context, db *DB) error {
	in.args = slices.Grow(in.args, min(in.total, maxBatch)*in.columns)
	n, err := in.plan()
	if err != nil {
		return err
	}
	if n == in.total {
		return in.send(ctx, db, n) // one statement is atomic as it is
	}
	return db.atomically(ctx, in.query, sql.LevelDefault, func(tx *DB) error {
		if in.sent > 0 { // this is a retry
			in.sent = 0
			in.encoded = 0
			in.drop(len(in.args))
		}
		for in.sent < in.total {
			n, err := in.plan()
			if err != nil {
				return err
			}
			if err := in.send(ctx, tx, n); err != nil {
				return err
			}
		}
		return nil
	})
}

// plan encodes the next batch, and returns its number of rows.
func (in *insertion) plan() (int, error) {
	withinArgumentLimit := max(in.engine.maxArguments/max(in.columns, 1), 1)
	most := batchSize(min(in.total-in.sent, maxBatch, withinArgumentLimit))
	size := 0
	for n := range most {
		if in.sent+n == in.encoded {
			in.args = in.appendRow(in.args, in.encoded)
			in.encoded++
			if got := len(in.args) - n*in.columns; got != in.columns {
				return 0, &runError{query: in.query, err: fmt.Errorf("a row has %d values for %d columns", got, in.columns)}
			}
		}
		for _, arg := range in.args[n*in.columns:][:in.columns] {
			size += wireSize(arg)
		}
		if size > in.engine.maxBatchBytes {
			return batchSize(max(n, 1)), nil
		}
	}
	return most, nil
}

// batchSize rounds down to the leading digit. So a table has at most 28
// distinct statements, and any remainder takes at most three round trips.
func batchSize(rows int) int {
	unit := 1
	for rows >= 10*unit {
		unit *= 10
	}
	return rows - rows%unit
}

// wireSize estimates the bytes that arg adds to a request.
func wireSize(arg any) int {
	const overhead = 16
	switch arg := arg.(type) {
	case string:
		return overhead + len(arg)
	case []byte:
		return overhead + len(arg)
	}
	return overhead
}

func (in *insertion) send(ctx context.Context, db *DB, rows int) error {
	s := db.Statement(in.query)
	text := in.text(batch{engine: in.engine, head: in.head, columns: in.columns, rows: rows})
	s.Set(text, in.args[:rows*in.columns]...)
	if _, err := s.exec(ctx); err != nil {
		return err
	}
	in.sent += rows
	in.drop(rows * in.columns)
	return nil
}

func (b batch) sql() string {
	text := append(make([]byte, 0, len(b.head)+b.rows*(b.columns+1)*len("$1000, ")), b.head...)
	for row := range b.rows {
		if row > 0 {
			text = append(text, ", "...)
		}
		text = append(text, '(')
		if b.columns == 0 {
			text = append(text, b.engine.defaultValue...)
		}
		for column := range b.columns {
			if column > 0 {
				text = append(text, ", "...)
			}
			text = b.engine.appendPlaceholder(text, row*b.columns+column+1)
		}
		text = append(text, ')')
	}
	return string(text)
}
