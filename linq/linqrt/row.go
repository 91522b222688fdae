package linqrt

import (
	"database/sql"
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"
)

// A Row is one result row, whose cells are numbered from 0.
//
// A reader that meets NULL, a value of the wrong type or one that does not fit
// returns a zero value. The Row keeps the first such failure, which becomes
// the error of the run.
type Row struct {
	engine  *engine
	cells   []cell
	targets []any // pointers to the cells, for Scan
	err     *columnError

	// A row of a nested collection reports its failures to the row around it.
	outer       *Row
	outerColumn int
	index       int
	names       []string // of its cells; a released file gives none
}

// A cell holds a value as the driver gave it. If that is one of the marker
// types, the content is in bytes.
type cell struct {
	value any
	bytes []byte
}

type (
	rawBytes   struct{}
	jsonText   struct{} // a JSON string, unescaped
	jsonNumber struct{}
	jsonSource struct{} // a JSON array or object
)

// Scan implements [sql.Scanner].
func (c *cell) Scan(src any) error {
	c.set(src)
	return nil
}

func (c *cell) set(src any) {
	if b, ok := src.([]byte); ok {
		// The driver's buffer is not ours after Scan: cancelling may overwrite it.
		c.value = rawBytes{}
		c.bytes = append(c.bytes[:0], b...)
		return
	}
	c.value = src
}

// text returns the cell's content if it is textual. It does not allocate for
// short content, so long as the caller does not keep the result.
func (c *cell) text() (string, bool) {
	if s, ok := c.value.(string); ok {
		return s, true
	}
	if c.hasBytes() {
		return string(c.bytes), true
	}
	return "", false
}

func (c *cell) hasBytes() bool {
	switch c.value.(type) {
	case rawBytes, jsonText, jsonNumber, jsonSource:
		return true
	}
	return false
}

// describe shows the cell in an error.
func (c *cell) describe() string {
	const limit = 40
	switch v := c.value.(type) {
	case nil:
		return "NULL"
	case jsonNumber:
		return string(c.bytes)
	case time.Time:
		return "the time " + v.Format(time.RFC3339Nano)
	}
	switch text, ok := c.text(); {
	case !ok:
		return fmt.Sprint(c.value)
	case len(text) > limit:
		return fmt.Sprintf("%q...", text[:limit])
	default:
		return fmt.Sprintf("%q", text)
	}
}

var rowPool = sync.Pool{New: func() any { return new(Row) }}

func newRow(e *engine, columns int) *Row {
	r := rowPool.Get().(*Row)
	if cap(r.cells) < columns {
		r.cells = make([]cell, columns)
		r.targets = make([]any, columns)
		for i := range r.cells {
			r.targets[i] = &r.cells[i]
		}
	}
	r.engine = e
	r.cells = r.cells[:columns]
	r.targets = r.targets[:columns]
	return r
}

func (r *Row) recycle() {
	const maxKeptBytes = 16 << 10
	for i := range r.cells {
		c := &r.cells[i]
		c.value = nil
		if cap(c.bytes) > maxKeptBytes {
			c.bytes = nil
		}
	}
	r.err = nil
	rowPool.Put(r)
}

// Null reports whether cell i is NULL.
func (r *Row) Null(i int) bool { return r.cell(i).value == nil }

var errNoCell = errors.New("the row has no such column")

func (r *Row) cell(i int) *cell {
	if uint(i) < uint(len(r.cells)) {
		return &r.cells[i]
	}
	r.fail(i, errNoCell)
	return new(cell)
}

func (r *Row) fail(i int, err error) {
	if r.err != nil {
		return
	}
	r.err = &columnError{index: i, err: err}
	if uint(i) < uint(len(r.names)) {
		r.err.name = r.names[i]
	}
	if r.outer != nil {
		r.outer.fail(r.outerColumn, fmt.Errorf("nested row %d, %w", r.index+1, r.err))
	}
}

// mismatch records that cell i cannot be a T, and returns the zero T.
func mismatch[T any](r *Row, i int) (zero T) {
	if c := r.cell(i); c.value == nil {
		r.fail(i, fmt.Errorf("cannot read NULL as %T, which is not nullable", zero))
	} else {
		r.fail(i, fmt.Errorf("cannot read %s as %T", c.describe(), zero))
	}
	return zero
}

type columnError struct {
	index int
	name  string
	err   error
}

func (e *columnError) Error() string {
	if e.name != "" {
		return fmt.Sprintf("column %q: %v", e.name, e.err)
	}
	return fmt.Sprintf("column %d: %v", e.index+1, e.err)
}

func (e *columnError) Unwrap() error { return e.err }

// named adds the column's name, if rows still know it.
func (e *columnError) named(rows *sql.Rows) error {
	if names, err := rows.Columns(); err == nil && uint(e.index) < uint(len(names)) {
		e.name = names[e.index]
	}
	return e
}

// unreadableMark starts the message with which a write on SQLite stops at a value that
// it cannot read. SQLite has no function to raise an error, so it comes as a bad JSON path.
const unreadableMark = "unreadable: "

// An unreadableError is the error of the driver for that, without what would only confuse.
type unreadableError struct {
	message string
	cause   error
}

func (e *unreadableError) Error() string { return e.message }
func (e *unreadableError) Unwrap() error { return e.cause }

func explainUnreadable(err error) error {
	before, message, found := strings.Cut(err.Error(), unreadableMark)
	if !found || !strings.Contains(before, "JSON path") {
		return err
	}
	if end := strings.LastIndexByte(message, '\''); end >= 0 {
		message = message[:end]
	}
	return &unreadableError{message: strings.ReplaceAll(message, "''", "'"), cause: err}
}
