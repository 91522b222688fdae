package linqrt_test

import (
	"context"
	"crypto/rand"
	"database/sql"
	"database/sql/driver"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"
	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/mattn/go-sqlite3"

	rt "github.com/linqvet/linqvet/linq/linqrt"
)

// A server is a real engine with an empty namespace of its own. It counts the
// statements that are prepared on it, and can cut its connections.
type server struct {
	testing.TB
	dialect rt.Dialect
	pool    *sql.DB
	dial    func(context.Context) (driver.Conn, error)

	prepared, open atomic.Int64

	mu      sync.Mutex
	sockets []net.Conn
}

func onEngines(t *testing.T, test func(*testing.T, *server), dialects ...rt.Dialect) {
	if dialects == nil {
		dialects = []rt.Dialect{rt.SQLite, rt.Postgres, rt.MySQL}
	}
	for _, d := range dialects {
		t.Run(d.String(), func(t *testing.T) { test(t, newServer(t, d, nil)) })
	}
}

func newServer(t testing.TB, d rt.Dialect, configure func(*mysql.Config)) *server {
	s := &server{TB: t, dialect: d}
	name := "linqrt_" + strings.ToLower(rand.Text())
	switch d {
	case rt.SQLite:
		dsn := filepath.Join(t.TempDir(), "db") + "?_sync=off&_journal=wal&_fk=on"
		s.dial = func(context.Context) (driver.Conn, error) { return new(sqlite3.SQLiteDriver).Open(dsn) }
	case rt.Postgres:
		config, err := pgx.ParseConfig(s.namespace("pgx", "LINQ_POSTGRES_DSN", "SCHEMA "+name, " CASCADE"))
		s.must(err)
		config.RuntimeParams["search_path"] = name
		config.RuntimeParams["synchronous_commit"] = "off"
		config.DialFunc = s.dialSocket
		s.dial = stdlib.GetConnector(*config).Connect
	case rt.MySQL:
		config, err := mysql.ParseDSN(s.namespace("mysql", "LINQ_MYSQL_DSN", "DATABASE "+name, ""))
		s.must(err)
		config.DBName = name
		config.DialFunc = s.dialSocket
		config.Logger = &mysql.NopLogger{}
		if configure != nil {
			configure(config)
		}
		connector, err := mysql.NewConnector(config)
		s.must(err)
		s.dial = connector.Connect
	}
	s.pool = sql.OpenDB(s)
	t.Cleanup(func() {
		if n := s.pool.Stats().InUse; n != 0 {
			t.Errorf("%d connections are still in use", n)
		}
		if n := s.open.Load(); n != 0 {
			t.Errorf("%d statements are still open", n)
		}
		s.must(s.pool.Close())
	})
	return s
}

func (s *server) namespace(driverName, variable, object, dropOptions string) (dsn string) {
	dsn = os.Getenv(variable)
	if dsn == "" {
		s.Skip(variable + " is not set")
	}
	admin, err := sql.Open(driverName, dsn)
	s.must(err)
	_, err = admin.Exec("CREATE " + object)
	s.must(err)
	s.Cleanup(func() {
		s.cut() // or a leaked transaction would block the DROP
		_, err := admin.Exec("DROP " + object + dropOptions)
		s.must(err)
		s.must(admin.Close())
	})
	return dsn
}

func (s *server) dialSocket(ctx context.Context, network, address string) (net.Conn, error) {
	socket, err := new(net.Dialer).DialContext(ctx, network, address)
	if err == nil {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.sockets = append(s.sockets, socket)
	}
	return socket, err
}

func (s *server) cut() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, socket := range s.sockets {
		_ = socket.Close() // most are closed already
	}
}

func (s *server) Driver() driver.Driver { return nil }

func (s *server) Connect(ctx context.Context) (driver.Conn, error) {
	conn, err := s.dial(ctx)
	if err != nil {
		return nil, err
	}
	return countingConn{conn.(fullConn), s}, nil
}

type fullConn interface {
	driver.Conn
	driver.ConnBeginTx
	driver.ConnPrepareContext
	driver.QueryerContext
	driver.ExecerContext
}

type countingConn struct {
	fullConn
	server *server
}

func (c countingConn) ResetSession(ctx context.Context) error {
	if conn, ok := c.fullConn.(driver.SessionResetter); ok {
		return conn.ResetSession(ctx)
	}
	return nil
}

func (c countingConn) PrepareContext(ctx context.Context, text string) (driver.Stmt, error) {
	stmt, err := c.fullConn.PrepareContext(ctx, text)
	if err != nil {
		return nil, err
	}
	c.server.prepared.Add(1)
	c.server.open.Add(1)
	return countingStmt{stmt.(fullStmt), c.server}, nil
}

type fullStmt interface {
	driver.Stmt
	driver.StmtQueryContext
	driver.StmtExecContext
}

type countingStmt struct {
	fullStmt
	server *server
}

func (s countingStmt) Close() error {
	s.server.open.Add(-1)
	return s.fullStmt.Close()
}

func (s *server) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// pick returns the choice for SQLite, PostgreSQL or MySQL.
func (s *server) pick(choices ...string) string { return choices[s.dialect] }

func (s *server) exec(statements ...string) {
	s.Helper()
	for _, text := range statements {
		_, err := s.pool.Exec(text)
		s.must(err)
	}
}

// db returns a DB that is closed when the test ends.
func (s *server) db(opts ...rt.Option) *rt.DB {
	db := rt.NewDB(s.pool, s.dialect, opts...)
	s.Cleanup(func() { s.must(db.Close()) })
	return db
}

func (s *server) begin() *sql.Tx {
	tx, err := s.pool.Begin()
	s.must(err)
	return tx
}

// numbers makes the table numbers, with n from 1 to count.
func (s *server) numbers(count int) {
	values := make([]string, count)
	for i := range values {
		values[i] = fmt.Sprintf("(%d)", i+1)
	}
	s.exec("CREATE TABLE numbers (n integer PRIMARY KEY)", "INSERT INTO numbers VALUES "+strings.Join(values, ","))
}

func (s *server) ints(db *rt.DB, text string, args ...any) []int {
	s.Helper()
	values, err := rt.Slice(s.Context(), statement(db, text, args...), 1, readInt)
	s.must(err)
	return values
}

// statement binds args to the question marks in text.
func statement(db *rt.DB, text string, args ...any) *rt.Statement {
	stmt := db.Statement("test")
	for _, arg := range args {
		var before string
		before, text, _ = strings.Cut(text, "?")
		stmt.Write(before).Bind(arg)
	}
	return stmt.Write(text)
}

func exec(ctx context.Context, db *rt.DB, text string, args ...any) error {
	_, err := rt.Exec(ctx, statement(db, text, args...))
	return err
}

func readInt(r *rt.Row) int { return rt.Int[int](r, 0) }

func same[T any](t testing.TB, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func fails(t testing.TB, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("error %v, want one with %q", err, want)
	}
}

func recovered(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func eventually(t testing.TB, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the condition never held")
		}
	}
}
