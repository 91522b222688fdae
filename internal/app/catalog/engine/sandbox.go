//go:build cgo

package engine

import (
	"context"
	"database/sql/driver"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"github.com/mattn/go-sqlite3"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// The limits of a sandbox, besides that of time.
const (
	maxHeap      = 256 << 20 // for all of SQLite in this process
	maxStatement = 1 << 20
	pageSize     = 512 // every table and index has a page, and no rows
	maxPages     = 1 << 16
	maxAttached  = 10
)

// A sandbox is an in-memory SQLite database for SQL that is not trusted. It
// has three lines of defence: no statement that reads or writes rows is run,
// an authorizer refuses whatever could reach a file, and SQLite's limits
// bound the rest.
type sandbox struct {
	limit time.Duration

	mu      sync.Mutex
	conn    *sqlite3.SQLiteConn
	ctx     context.Context // of the request that holds mu
	trusted bool            // the statement is our own, and may be a PRAGMA or an ATTACH
	denied  string          // why the authorizer last refused
}

func newSandbox(ctx context.Context, limit time.Duration) (*sandbox, error) {
	conn, err := (&sqlite3.SQLiteDriver{}).Open(":memory:")
	if err != nil {
		return nil, err
	}
	b := &sandbox{limit: limit, conn: conn.(*sqlite3.SQLiteConn)}
	b.conn.SetLimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
	b.conn.SetLimit(sqlite3.SQLITE_LIMIT_LENGTH, 2*maxStatement)
	err = b.within(ctx, func() error {
		_, err := b.conn.Exec(fmt.Sprintf(
			"PRAGMA hard_heap_limit = %d; PRAGMA temp_store = MEMORY; PRAGMA page_size = %d; PRAGMA max_page_count = %d",
			maxHeap, pageSize, maxPages), nil)
		b.conn.RegisterAuthorizer(b.authorize)
		return err
	})
	if err != nil {
		return nil, errors.Join(err, b.Close())
	}
	return b, nil
}

// within gives request the connection until the time is up.
func (b *sandbox) within(ctx context.Context, request func() error) error {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.conn == nil {
		return errors.New("the database is closed")
	}
	limited, cancel := context.WithTimeoutCause(ctx, b.limit, timeLimitError(b.limit))
	defer cancel()
	b.ctx = limited
	return request()
}

func (b *sandbox) authorize(action int, first, second, _ string) int {
	switch {
	case b.ctx.Err() != nil: // the only way to stop SQLite while it compiles
		return sqlite3.SQLITE_DENY
	case action == sqlite3.SQLITE_ATTACH && !b.trusted:
		b.denied = "ATTACH is not allowed, since it opens a file"
	case action == sqlite3.SQLITE_FUNCTION && second == "load_extension":
		b.denied = "load_extension is not allowed"
	case action == sqlite3.SQLITE_CREATE_VTABLE:
		b.denied = "this virtual table is not allowed"
	case action == sqlite3.SQLITE_PRAGMA && !b.trusted && first != "legacy_alter_table":
		b.denied = "PRAGMA " + first + " is not allowed"
	default:
		return sqlite3.SQLITE_OK
	}
	return sqlite3.SQLITE_DENY
}

// use compiles the first statement of sql, and hands it to f.
func (b *sandbox) use(sql string, f func(*sqlite3.SQLiteStmt) error) error {
	b.denied = ""
	stmt, err := b.conn.Prepare(sql)
	if err == nil {
		err = f(stmt.(*sqlite3.SQLiteStmt))
		_ = stmt.Close() // repeats the error of the last step
	}
	code, _ := errors.AsType[sqlite3.Error](err)
	switch {
	case b.ctx.Err() != nil:
		return context.Cause(b.ctx)
	case err == nil:
		return nil
	case b.denied != "":
		return &Refusal{b.denied}
	case code.Code == sqlite3.ErrNomem || code.Code == sqlite3.ErrFull:
		return errors.New("it ran past the memory limit")
	}
	return &Refusal{err.Error()}
}

func (b *sandbox) compile(sql string) error {
	return b.use(sql, func(*sqlite3.SQLiteStmt) error { return nil })
}

func (b *sandbox) exec(sql string) error {
	return b.use(sql, func(stmt *sqlite3.SQLiteStmt) error {
		_, err := stmt.ExecContext(b.ctx, nil)
		return err
	})
}

// query returns the rows of a result, as text.
func (b *sandbox) query(sql string, args ...any) (table [][]string, err error) {
	err = b.use(sql, func(stmt *sqlite3.SQLiteStmt) (err error) {
		table, err = readRows(b.ctx, stmt, args)
		return err
	})
	return table, err
}

// pragma is query for our own statements.
func (b *sandbox) pragma(sql string) ([][]string, error) {
	b.trusted = true
	defer func() { b.trusted = false }()
	return b.query("PRAGMA " + sql)
}

// attachEmpty adds a database in memory, with the limits of the main one.
func (b *sandbox) attachEmpty(name string) error {
	b.trusted = true
	b.conn.SetLimit(sqlite3.SQLITE_LIMIT_ATTACHED, maxAttached)
	defer func() {
		b.trusted = false
		b.conn.SetLimit(sqlite3.SQLITE_LIMIT_ATTACHED, 0)
	}()
	name = sqltoken.Quote(name, `"`)
	return errors.Join(
		b.exec("ATTACH ':memory:' AS "+name),
		b.exec(fmt.Sprintf("PRAGMA %s.page_size = %d", name, pageSize)),
		b.exec(fmt.Sprintf("PRAGMA %s.max_page_count = %d", name, maxPages)),
	)
}

// startQuery binds args. It reads no row yet.
func startQuery(ctx context.Context, stmt *sqlite3.SQLiteStmt, args []any) (driver.Rows, error) {
	named := make([]driver.NamedValue, len(args))
	for i, arg := range args {
		value, err := driver.DefaultParameterConverter.ConvertValue(arg)
		if err != nil {
			return nil, err
		}
		named[i] = driver.NamedValue{Ordinal: i + 1, Value: value}
	}
	return stmt.QueryContext(ctx, named)
}

func readRows(ctx context.Context, stmt *sqlite3.SQLiteStmt, args []any) ([][]string, error) {
	rows, err := startQuery(ctx, stmt, args)
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var table [][]string
	for values := make([]driver.Value, len(rows.Columns())); ; {
		if err := rows.Next(values); errors.Is(err, io.EOF) {
			return table, nil
		} else if err != nil {
			return nil, err
		}
		row := make([]string, len(values))
		for i, value := range values {
			if value != nil {
				row[i] = fmt.Sprint(value)
			}
		}
		table = append(table, row)
	}
}

func (b *sandbox) Close() error {
	b.mu.Lock()
	defer b.mu.Unlock()
	conn := b.conn
	b.conn = nil
	if conn == nil {
		return nil
	}
	return conn.Close()
}
