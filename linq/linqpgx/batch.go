package linqpgx

import (
	"cmp"
	"context"

	"github.com/jackc/pgx/v5"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// sendAfter sends statements in one batch, and returns their results. begin goes first, unless it is "".
func (l link) sendAfter(ctx context.Context, begin string, requests []driver.Request) (pgx.BatchResults, error) {
	batch := &pgx.Batch{QueuedQueries: make([]*pgx.QueuedQuery, 0, len(requests)+1)}
	if begin != "" {
		batch.Queue(begin)
	}
	for _, r := range requests {
		args, err := l.typed(ctx, r)
		if err != nil {
			return nil, err
		}
		batch.Queue(r.SQL, args...)
	}
	results := l.conn.SendBatch(ctx, batch)
	if begin == "" {
		return results, nil
	}
	if _, err := results.Exec(); err != nil {
		_ = results.Close() // it has the same error
		return nil, l.classified(err)
	}
	return results, nil
}

// execAfter runs statements after begin, and returns the rows affected by each, up to a failure.
func (l link) execAfter(ctx context.Context, begin string, requests []driver.Request) ([]int64, error) {
	results, err := l.sendAfter(ctx, begin, requests)
	if err != nil {
		return nil, err
	}
	affected := make([]int64, 0, len(requests))
	for range requests {
		tag, err := results.Exec()
		if err != nil {
			return affected, l.classified(cmp.Or(err, results.Close()))
		}
		affected = append(affected, tag.RowsAffected())
	}
	return affected, results.Close()
}

// queryAfter runs a query after begin.
func (l link) queryAfter(ctx context.Context, begin string, r driver.Request) (*rows, error) {
	results, err := l.sendAfter(ctx, begin, []driver.Request{r})
	if err != nil {
		return nil, err
	}
	source, _ := results.Query() // the rows have any error, and close it
	result, err := l.startReading(source, results)
	if err != nil {
		delete(l.batchable, r.SQL)
	}
	return result, l.classified(err)
}

// canBatchRows reports whether the rows of r can be read from a batch. There pgx asks for most types
// in binary, but a Scanner expects the server's own text. Only an earlier run tells which types there are.
func (k *knowledge) canBatchRows(r driver.Request) bool {
	return k.guessesTypes() || !r.Unprepared && k.batchable[r.SQL]
}

// learnRows notes whether the rows of a query could have been read from a batch.
func (k *knowledge) learnRows(text string, result *rows) {
	for _, column := range result.columns {
		if k.types.FormatCodeForOID(column.oid) != pgx.TextFormatCode && binaryReaders[column.oid] == nil {
			return
		}
	}
	remember(k.batchable, text, true)
}
