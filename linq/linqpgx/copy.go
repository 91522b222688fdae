package linqpgx

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"strconv"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

// A table is what the server said of a target.
type table struct {
	askedAt time.Time
	canCopy bool
	types   []uint32 // of the columns
}

// tableLifetime is how long an answer is trusted. It only has to spare a busy loop the question.
const tableLifetime = time.Second

// isOrdinary asks whether COPY does what INSERT does. It ignores rules, and refuses views and row security.
const isOrdinary = `SELECT EXISTS (SELECT FROM pg_catalog.pg_class
WHERE oid = pg_catalog.to_regclass($1) AND relkind IN ('r', 'p') AND NOT relhasrules AND NOT relrowsecurity)`

func (l link) tableOf(ctx context.Context, into driver.Target) (*table, error) {
	if err := l.checkOpen(ctx); err != nil {
		return nil, err
	}
	if known := l.tables[into]; known != nil && time.Since(known.askedAt) < tableLifetime {
		return known, nil
	}
	t := &table{askedAt: time.Now()}
	answer, _ := l.conn.Query(ctx, isOrdinary, into.Table) // the rows have any error, and are collected
	var err error
	if t.canCopy, err = pgx.CollectOneRow(answer, pgx.RowTo[bool]); err != nil {
		return nil, err
	}
	if t.canCopy {
		if t.types, err = l.parameterTypes(ctx, into.Insert); err != nil {
			return nil, err
		}
	}
	remember(l.tables, into, t)
	return t, nil
}

func (l link) canCopy(ctx context.Context, into driver.Target) (bool, error) {
	t, err := l.tableOf(ctx, into)
	return err == nil && t.canCopy, err
}

// copy sends the rows as text, which the server can read for a column of any type. pgx's own
// CopyFrom sends binary, and so needs each type to be registered.
func (l link) copy(ctx context.Context, into driver.Target, count int, row func(int) ([]any, error)) error {
	t, err := l.tableOf(ctx, into)
	if err != nil {
		return driver.UnsentError{Err: err}
	}
	if !t.canCopy { // since another connection was asked
		return driver.StaleError{Err: fmt.Errorf("the table %s has changed", into.Table)}
	}
	source := &copySource{typeMap: l.types, types: t.types, count: count, row: row}
	_, err = l.pg.CopyFrom(ctx, source, into.Copy)
	source.mu.Lock()
	defer source.mu.Unlock()
	source.count = 0 // after a lost connection, pgx may go on reading
	if source.panicked != nil {
		panic(source.panicked)
	}
	if source.err != nil {
		return source.err
	}
	return err
}

// A copySource is the data of a COPY. pgx reads it in a goroutine of its own.
type copySource struct {
	typeMap *pgtype.Map
	types   []uint32
	count   int
	row     func(int) ([]any, error)

	mu       sync.Mutex // held during a Read
	next     int
	text     bytes.Buffer // encoded, and not yet read
	scratch  []byte
	err      error
	panicked any // in a Valuer, to go on in the caller's goroutine
}

func (s *copySource) Read(p []byte) (n int, err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer func() {
		s.panicked = recover()
		if s.panicked != nil {
			err = io.ErrUnexpectedEOF
		}
	}()
	for ; s.next < s.count && s.text.Len() < len(p); s.next++ {
		s.err = s.writeRow()
		if s.err != nil {
			return 0, s.err
		}
	}
	return s.text.Read(p)
}

func (s *copySource) writeRow() error {
	args, err := s.row(s.next)
	if err != nil {
		return err
	}
	line := s.text.AvailableBuffer()
	for i, arg := range args {
		if line, err = s.appendValue(line, s.types[i], arg); err != nil {
			return fmt.Errorf("row %d: %w", s.next+1, err)
		}
		line = append(line, '\t')
	}
	line[len(line)-1] = '\n'
	s.text.Write(line)
	return nil
}

func (s *copySource) appendValue(line []byte, oid uint32, arg any) ([]byte, error) {
	const null = `\N`
	switch v := arg.(type) {
	case nil:
		return append(line, null...), nil
	case string:
		return appendEscaped(line, v), nil
	case int64:
		return strconv.AppendInt(line, v, 10), nil
	case float64:
		if oid == pgtype.Float8OID {
			return strconv.AppendFloat(line, v, 'g', -1, 64), nil
		}
	}
	text, err := s.typeMap.Encode(oid, pgx.TextFormatCode, arg, append(s.scratch[:0], '-')) // nil would mean NULL
	switch {
	case err != nil:
		return nil, err
	case text == nil:
		return append(line, null...), nil
	}
	s.scratch = text
	return appendEscaped(line, text[1:]), nil
}

func appendEscaped[T string | []byte](line []byte, text T) []byte {
	for i := range len(text) {
		switch b := text[i]; b {
		case '\\':
			line = append(line, `\\`...)
		case '\t':
			line = append(line, `\t`...)
		case '\n':
			line = append(line, `\n`...)
		case '\r':
			line = append(line, `\r`...)
		default:
			line = append(line, b)
		}
	}
	return line
}
