package linqpgx

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// rows are the [driver.Rows] of a query, and what it holds until they are closed.
type rows struct {
	source  pgx.Rows
	batch   pgx.BatchResults // if they are the last result of one
	held    *pgxpool.Conn    // if they have a connection of a pool to themselves
	isFirst bool             // source is at the first row, which Next has not yet given
	err     error

	columns []column
	cells   []driver.Cell
}

// A column says how to fill the cells of one column.
type column struct {
	oid    uint32
	read   reader
	types  *pgtype.Map
	format int16
}

var spareRows = sync.Pool{New: func() any { return new(rows) }}

var errRetyped = errors.New("the type of a column has changed")

// startReading waits for the first row, which shows whether the statement has run. batch may be nil.
func (l link) startReading(source pgx.Rows, batch pgx.BatchResults) (*rows, error) {
	r := spareRows.Get().(*rows)
	r.source = source
	r.batch = batch
	if source.Err() != nil {
		return nil, r.Close()
	}
	for _, field := range source.FieldDescriptions() {
		read := readerFor(field.DataTypeOID, field.Format)
		if read == nil {
			r.err = driver.StaleError{Err: errRetyped}
			return nil, r.Close()
		}
		r.columns = append(r.columns, column{oid: field.DataTypeOID, read: read, types: l.types, format: field.Format})
	}
	r.isFirst = source.Next()
	if !r.isFirst && source.Err() != nil {
		return nil, r.Close()
	}
	r.cells = slices.Grow(r.cells, len(r.columns))[:len(r.columns)]
	return r, nil
}

func (r *rows) Next() ([]driver.Cell, bool) {
	if !r.isFirst && !r.source.Next() {
		return nil, false
	}
	r.isFirst = false
	for i, raw := range r.source.RawValues() {
		if raw == nil {
			r.cells[i].Form = driver.Null
		} else if err := r.columns[i].read(&r.columns[i], raw, &r.cells[i]); err != nil {
			r.err = fmt.Errorf("column %q: %w", r.Names()[i], err)
			return nil, false
		}
	}
	return r.cells, true
}

func (r *rows) Names() (names []string) {
	for _, field := range r.source.FieldDescriptions() {
		names = append(names, field.Name)
	}
	return names
}

func (r *rows) Close() error {
	r.source.Close()
	err := cmp.Or(r.err, r.source.Err())
	if r.batch != nil {
		err = cmp.Or(err, r.batch.Close())
	}
	if r.held != nil {
		r.held.Release()
	}
	clear(r.cells)
	clear(r.columns)
	*r = rows{columns: r.columns[:0], cells: r.cells[:0]}
	spareRows.Put(r)
	return err
}
