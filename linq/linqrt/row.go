package linqrt

import (
	"errors"
	"fmt"
	"strings"
	"sync"
	"time"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A Row is one result row, whose cells are numbered from 0.
//
// A reader that meets NULL, a value of the wrong type or one that does not fit
// returns a zero value. The Row keeps the first such failure, which becomes
// the error of the run.
type Row struct {
	engine *engine
	cells  []driver.Cell
	index  int // how many rows came before
	err    *columnError

	// A row of a nested collection reports its failures to the row around it.
	outer       *Row
	outerColumn int
	names       []string // of its cells; a released file gives none
}

// A cell is a value as the driver gave it, with the ways to read that.
type cell driver.Cell

// other returns the value if it has the form [driver.Other], and else nil.
func (c *cell) other() any {
	if c.Form != driver.Other {
		return nil
	}
	return c.Other
}

// text returns the cell's content if it is textual. It does not allocate for
// short content, so long as the caller does not keep the result.
func (c *cell) text() (string, bool) {
	if c.hasBytes() {
		return string(c.Bytes), true
	}
	s, ok := c.other().(string)
	return s, ok
}

func (c *cell) hasBytes() bool { return (*driver.Cell)(c).HasBytes() }

// describe shows the cell in an error.
func (c *cell) describe() string {
	const limit = 40
	t, isTime := c.other().(time.Time)
	switch text, isText := c.text(); {
	case c.Form == driver.Null:
		return "NULL"
	case c.Form == driver.JSONNumber:
		return text
	case isTime:
		return "the time " + t.Format(time.RFC3339Nano)
	case !isText:
		return fmt.Sprint(c.driverValue())
	case len(text) > limit:
		return fmt.Sprintf("%q...", text[:limit])
	default:
		return fmt.Sprintf("%q", text)
	}
}

var spareRows = sync.Pool{New: func() any { return new(Row) }}

func newRow(e *engine) *Row {
	r := spareRows.Get().(*Row)
	r.engine = e
	return r
}

func (r *Row) recycle() {
	*r = Row{}
	spareRows.Put(r)
}

// Null reports whether cell i is NULL.
func (r *Row) Null(i int) bool { return r.cell(i).Form == driver.Null }

var errNoCell = errors.New("the row has no such column")

func (r *Row) cell(i int) *cell {
	if uint(i) < uint(len(r.cells)) {
		return (*cell)(&r.cells[i])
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
	if c := r.cell(i); c.Form == driver.Null {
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

// named adds the column's name, if it is among names.
func (e *columnError) named(names []string) error {
	if uint(e.index) < uint(len(names)) {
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
