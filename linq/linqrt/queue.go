package linqrt

import (
	"bytes"
	"cmp"
	"context"
	"database/sql"
	"errors"
	"slices"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A queue holds the writes of a loop, to send them in one round trip.
type queue struct {
	statements []Statement
	size       int // of their arguments, in bytes
}

// A queue is sent once it has so much, so that it takes little memory, and a failure ends even an endless loop.
const (
	maxQueued      = 1000
	maxQueuedBytes = 1 << 20
)

// errSkipped is what a hook is told of the statements of a batch that follow a failure.
var errSkipped = errors.New("not run, because an earlier statement of its batch failed")

// Batch returns a DB for a loop of writes whose results are unused, inside [DB.Atomic]. If the driver can
// send several at once, they wait for [DB.Flush], which returns the error of the first that fails.
// Until then nothing else may run in the transaction.
func (db *DB) Batch() *DB {
	if _, ok := db.conn.(driver.Batcher); !ok || !db.isTransaction() {
		return db
	}
	batch := *db
	batch.queue = new(queue)
	return &batch
}

func (db *DB) enqueue(ctx context.Context, s *Statement) error {
	if err := s.check(); err != nil {
		return cmp.Or(db.Flush(ctx), err)
	}
	queued := *s
	queued.text = s.sql()
	queued.built = nil
	queued.args = slices.Clone(s.args)
	for i, arg := range queued.args {
		if content, ok := arg.([]byte); ok { // the loop may fill the same buffer again
			queued.args[i] = bytes.Clone(content)
		}
		db.queue.size += wireSize(arg)
	}
	db.queue.statements = append(db.queue.statements, queued)
	if len(db.queue.statements) >= maxQueued || db.queue.size >= maxQueuedBytes {
		return db.Flush(ctx)
	}
	return nil
}

// Flush sends the writes that wait in a [DB.Batch].
func (db *DB) Flush(ctx context.Context) error {
	if db.queue == nil || len(db.queue.statements) == 0 {
		return nil
	}
	statements := db.queue.statements
	*db.queue = queue{}
	if err := db.checkFree(ctx, statements[0].query); err != nil {
		return err
	}
	runs := make([]execution, len(statements))
	requests := make([]driver.Request, len(statements))
	for i := range statements {
		runs[i].begin(ctx, &statements[i])
		requests[i] = runs[i].request
	}
	affected, batchErr := db.conn.(driver.Batcher).ExecBatch(ctx, requests)
	failed := min(len(affected), len(runs)-1) // a failure at the very end counts for the last

	var first error
	for i := range runs {
		var outcome error
		switch {
		case batchErr != nil && i == failed:
			outcome = batchErr
		case i > failed:
			outcome = errSkipped
		case statements[i].mustHit && affected[i] == 0:
			outcome = sql.ErrNoRows
		}
		first = cmp.Or(first, runs[i].end(ctx, outcome))
	}
	return first
}
