package linqrt

import (
	"context"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// minCopied is the fewest rows that go by COPY, where the driver has that.
const minCopied = 100

// A copying is an insert as a COPY.
type copying struct {
	target    driver.Target
	appendRow func(args []any, i int) []any
}

// copyingFor returns the copying for an INSERT whose text up to the first tuple is head.
func copyingFor(e *engine, head string, columns int, appendRow func([]any, int) []any) *copying {
	if columns == 0 {
		return nil
	}
	into := strings.TrimPrefix(head[:strings.LastIndexByte(head, ')')+1], "INSERT INTO ")
	target := driver.Target{
		Table:  tableIn(into),
		Copy:   "COPY " + into + " FROM STDIN",
		Insert: batch{engine: e, head: head, columns: columns, rows: 1}.sql(),
	}
	return &copying{target: target, appendRow: appendRow}
}

// tableIn returns what precedes the list of columns.
func tableIn(into string) string {
	isQuoted := false
	for i, r := range into {
		if r == '(' && !isQuoted {
			return strings.TrimSpace(into[:i])
		}
		isQuoted = isQuoted != (r == '"')
	}
	return into
}

// copyingOmitted is copyingFor an [Insert]. COPY can leave a column to the database only in
// all rows, so it returns nil if the rows differ in that.
func copyingOmitted(e *engine, into string, columns []string, values string, rows int, appendRow func([]any, int) []any) *copying {
	first := appendRow(nil, 0)
	var tuple []any
	for i := 1; i < rows; i++ {
		tuple = appendRow(tuple[:0], i)
		if !leaveOutAlike(first, tuple) {
			return nil
		}
	}
	var given []string
	for i, name := range columns {
		if !isLeftOut(first[i]) {
			given = append(given, name)
		}
	}
	appendGiven := func(args []any, i int) []any { return slices.DeleteFunc(appendRow(args, i), isLeftOut) }
	return copyingFor(e, into+" ("+strings.Join(given, ", ")+")"+values, len(given), appendGiven)
}

// tryCopy sends the rows by COPY, if that is quicker and does the same.
func (b *batcher) tryCopy(ctx context.Context, db *DB) (copied bool, err error) {
	copier, canCopy := db.conn.(driver.Copier)
	if !canCopy || b.total < minCopied || b.copying == nil {
		return false, nil
	}
	c := b.copying()
	if c == nil {
		return false, nil
	}
	if err := db.Flush(ctx); err != nil {
		return false, err
	}
	if err := db.checkFree(ctx, b.query); err != nil {
		return false, err
	}
	switch isAlike, err := copier.CanCopy(ctx, c.target); {
	case err != nil:
		return false, db.wrap(ctx, b.query, err)
	case !isAlike:
		return false, nil
	}
	return true, b.sendOnce(ctx, db, func(db *DB) error { return c.send(ctx, db, b.query, b.total) })
}

func (c *copying) send(ctx context.Context, db *DB, query string, rows int) (err error) {
	var x execution
	x.begin(ctx, &Statement{db: db, query: query, text: c.target.Copy})
	outcome := errInterrupted
	defer func() { err = x.end(ctx, outcome) }()
	var args []any
	outcome = db.conn.(driver.Copier).Copy(ctx, c.target, rows, func(i int) ([]any, error) {
		args = c.appendRow(args[:0], i)
		return args, firstBad(args)
	})
	return nil
}
