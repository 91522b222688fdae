package sqldriver

import (
	"cmp"
	"database/sql"
	"sync"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// rows are the [driver.Rows] of a query, and what it holds until they are closed.
type rows struct {
	conn    *Conn
	source  *sql.Rows
	entry   *entry
	hasTurn bool
	err     error

	cells    []driver.Cell
	scanners []scanner
	targets  []any // pointers to the scanners
}

// A scanner fills one cell.
type scanner struct {
	cell   *driver.Cell
	buffer []byte
}

// Scan implements [sql.Scanner].
func (s *scanner) Scan(value any) error {
	s.cell.Set(value)
	if s.cell.Form == driver.Binary { // the driver's bytes are not ours after Scan: cancelling may overwrite them
		s.buffer = append(s.buffer[:0], s.cell.Bytes...)
		s.cell.Bytes = s.buffer
	}
	return nil
}

var spareRows = sync.Pool{New: func() any { return new(rows) }}

func newRows(c *Conn, columns int) *rows {
	r := spareRows.Get().(*rows)
	if cap(r.cells) < columns {
		r.cells = make([]driver.Cell, columns)
		r.scanners = make([]scanner, columns)
		r.targets = make([]any, columns)
		for i := range r.cells {
			r.scanners[i].cell = &r.cells[i]
			r.targets[i] = &r.scanners[i]
		}
	}
	r.conn = c
	r.cells = r.cells[:columns]
	r.targets = r.targets[:columns]
	return r
}

func (r *rows) Next() ([]driver.Cell, bool) {
	if !r.source.Next() {
		return nil, false
	}
	if len(r.targets) > 0 { // SQL cannot select nothing, so a row without columns has a dummy
		r.err = r.source.Scan(r.targets...)
	}
	return r.cells, r.err == nil
}

func (r *rows) Names() []string {
	names, _ := r.source.Columns()
	return names
}

func (r *rows) Close() error {
	closeErr := r.source.Close()
	err := cmp.Or(r.err, closeErr, r.source.Err())
	r.release()
	return err
}

func (r *rows) release() {
	const maxKeptBytes = 16 << 10
	r.conn.statements.release(r.entry)
	if r.hasTurn {
		r.conn.endTurn()
	}
	clear(r.cells)
	for i := range r.cells {
		if cap(r.scanners[i].buffer) > maxKeptBytes {
			r.scanners[i].buffer = nil
		}
	}
	*r = rows{cells: r.cells, scanners: r.scanners, targets: r.targets}
	spareRows.Put(r)
}
