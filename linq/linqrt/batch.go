package linqrt

import (
	"context"
	"database/sql"
	"fmt"
	"slices"
	"sync"
)

// maxBatch is the most rows in a statement, once one statement cannot take them all. More would gain little speed.
const maxBatch = 1000

// A batcher cuts the rows of an insert into statements. It encodes no more of them than one statement can take.
type batcher struct {
	engine    *engine
	query     string
	columns   int
	total     int
	appendRow func(args []any, i int) []any

	// fit returns how many of the first rows in args can share a statement. If it is nil, all can.
	fit func(args []any, rows int) int
	// send runs a statement for some rows. first is the index of the first of them.
	send func(db *DB, args []any, first, rows int) error
	// copying returns how the rows could be copied, or nil if they cannot. It may itself be nil.
	copying func() *copying

	reserved      int  // arguments that each statement has beside those of its rows
	takesSteps    bool // send may run several statements
	sent, encoded int  // numbers of rows
	*insertBuffers
}

// insertBuffers are what one insertion leaves to the next.
type insertBuffers struct {
	args  []any // of the rows that are encoded and not sent
	texts map[batch]string
}

var insertBufferPool = sync.Pool{New: func() any { return &insertBuffers{texts: map[batch]string{}} }}

func (b *insertBuffers) recycle() {
	b.drop(len(b.args))
	insertBufferPool.Put(b)
}

// drop removes the first n arguments, and keeps no reference to them.
func (b *insertBuffers) drop(n int) { b.args = slices.Delete(b.args, 0, n) }

// run sends all of the rows or none.
func (b *batcher) run(ctx context.Context, db *DB) error {
	if b.total == 0 {
		return nil
	}
	if copied, err := b.tryCopy(ctx, db); copied || err != nil {
		return err
	}
	b.insertBuffers = insertBufferPool.Get().(*insertBuffers)
	defer b.recycle()
	b.args = slices.Grow(b.args, min(b.total, maxBatch)*b.columns)
	if b.total <= b.mostRows() && !b.takesSteps {
		n, err := b.plan(b.total)
		if err != nil {
			return err
		}
		if n == b.total {
			return b.sendOnce(ctx, db, func(db *DB) error { return b.send(db, b.args, 0, b.total) })
		}
	}
	return db.atomically(ctx, b.query, sql.LevelDefault, b.sendAll)
}

// sendOnce calls send, which inserts all rows in one statement, and so is atomic as it is.
// Whether the caller's transaction outlives a failure must not depend on the number of batches.
func (b *batcher) sendOnce(ctx context.Context, db *DB, send func(*DB) error) error {
	if b.total > 1 && db.engine.failsWhole && !db.isOwn && db.queue == nil {
		switch begun, err := db.inTransaction(ctx, b.query); {
		case err != nil:
			return err
		case begun:
			return db.withSavepoint(ctx, b.query, send)
		}
	}
	return db.alone(ctx, b.query, send)
}

// mostRows returns how many rows the engine has arguments for.
func (b *batcher) mostRows() int {
	return max((b.engine.maxArguments-b.reserved)/max(b.columns, 1), 1)
}

func (b *batcher) sendAll(tx *DB) error {
	if b.sent > 0 { // this is a retry
		b.sent = 0
		b.encoded = 0
		b.drop(len(b.args))
	}
	for b.sent < b.total {
		n, err := b.nextBatch()
		if err != nil {
			return err
		}
		if err := b.send(tx, b.args[:n*b.columns], b.sent, n); err != nil {
			return err
		}
		b.sent += n
		b.drop(n * b.columns)
	}
	return nil
}

// nextBatch returns the number of rows for the next statement: all, if one can take them, and else a round number.
func (b *batcher) nextBatch() (int, error) {
	if b.sent == 0 && b.total <= b.mostRows() {
		if n, err := b.plan(b.total); err != nil || n == b.total {
			return n, err
		}
	}
	n, err := b.plan(roundDown(min(b.total-b.sent, maxBatch, b.mostRows())))
	return roundDown(n), err
}

// plan encodes up to so many rows, and returns how many of them the next statement can take.
func (b *batcher) plan(most int) (int, error) {
	size := 0
	n := 0
	for ; n < most; n++ {
		if b.sent+n == b.encoded {
			b.args = b.appendRow(b.args, b.encoded)
			b.encoded++
			if got := len(b.args) - n*b.columns; got != b.columns {
				return 0, &runError{query: b.query, err: fmt.Errorf("a row has %d values for %d columns", got, b.columns)}
			}
		}
		for _, arg := range b.args[n*b.columns:][:b.columns] {
			size += wireSize(arg)
		}
		if size > b.engine.maxBatchBytes && n > 0 {
			break
		}
	}
	if b.fit != nil {
		return b.fit(b.args, n), nil
	}
	return n, nil
}

// roundDown rounds to the leading digit. Only statements for such a number of rows, up to
// maxBatch, stay prepared. So a table has at most 28, and any remainder takes at most three.
func roundDown(rows int) int {
	unit := 1
	for rows >= 10*unit {
		unit *= 10
	}
	return rows - rows%unit
}

func staysPrepared(rows int) bool { return rows <= maxBatch && rows == roundDown(rows) }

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
