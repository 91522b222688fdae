package concurrency

import (
	"errors"
	"io"
	"net"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/go-sql-driver/mysql"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

// onDrivers gives test each engine's database, and the name of a driver for it.
func onDrivers(t *testing.T, test func(t *testing.T, db *database, driver string)) {
	engines := map[string]testdb.Engine{"sqlite3": testdb.SQLite, "pgx": testdb.Postgres, "postgres": testdb.Postgres, "mysql": testdb.MySQL}
	engines[oracle.NativePgx] = testdb.Postgres
	for driver, engine := range engines {
		t.Run(driver, func(t *testing.T) { test(t, open(t, engine), driver) })
	}
}

func (db *database) through(driver, dsn string, options ...linqrt.Option) *Queries {
	client := must(oracle.Connect(driver, dsn))(db.t)
	db.t.Cleanup(client.Close)
	if client.Pgx != nil {
		return NewPgx(client.Pgx, options...)
	}
	return db.on(client.SQL, options...)
}

// conditions names the errors of package linq that err is.
func conditions(err error) (names string) {
	for _, condition := range []error{linq.ErrDuplicate, linq.ErrForeignKey, linq.ErrCommitUnknown} {
		if errors.Is(err, condition) {
			names += condition.Error()
		}
	}
	return names
}

func expectCondition(t *testing.T, what string, err, want error) {
	t.Helper()
	if err == nil || conditions(err) != conditions(want) {
		t.Errorf("%s: %v is %q, want %q", what, err, conditions(err), conditions(want))
	}
}

func TestEveryDriverNamesABrokenConstraint(t *testing.T) {
	onDrivers(t, func(t *testing.T, db *database, driver string) {
		db.openAccounts()
		ctx := t.Context()
		q := db.through(driver, db.DSN)
		must(q.Record(ctx, Transfer{ID: 1}))(t)

		_, err := q.Record(ctx, Transfer{ID: 1})
		expectCondition(t, "a key", err, linq.ErrDuplicate)
		expectCondition(t, "a key in a transaction", q.Pay(ctx, Transfer{ID: 1, Payee: 1}), linq.ErrDuplicate)
		_, err = q.AddNotes(ctx, []Note{{Token: "a"}, {Token: "a"}})
		expectCondition(t, "a unique index", err, linq.ErrDuplicate)
		_, err = q.Record(ctx, Transfer{ID: 2, Payer: -1})
		expectCondition(t, "a missing parent", err, linq.ErrForeignKey)
		_, err = q.CloseAccount(ctx, 0)
		expectCondition(t, "a parent in use", err, linq.ErrForeignKey)
		db.Script(t, "DROP TABLE transfers;\n")
		_, err = q.Record(ctx, Transfer{ID: 2})
		expectCondition(t, "a missing table", err, nil)
	})
}

func TestALostAnswerLeavesTheCommitUnknown(t *testing.T) {
	onDrivers(t, func(t *testing.T, db *database, driver string) {
		if db.Engine == testdb.SQLite {
			return // it has no connection to lose
		}
		db.openAccounts()
		ctx := t.Context()
		link := db.lossyLink()
		q := db.through(driver, link.dsn)

		link.losesAnswerTo.Store("insert into transfers")
		expectCondition(t, "before the commit", q.Pay(ctx, Transfer{ID: 1, Payee: 1}), nil)
		must(q.AllCounters(ctx))(t) // it connects anew, in a request that names synchronous_commit
		link.losesAnswerTo.Store("commit")
		expectCondition(t, "at the commit", q.Pay(ctx, Transfer{ID: 2, Payee: 1}), linq.ErrCommitUnknown)
		link.losesAnswerTo.Store("lone write")
		if driver == "postgres" { // there it runs in a transaction, or database/sql would send it twice
			must(q.AllCounters(ctx))(t)
			link.losesAnswerTo.Store("commit")
		}
		_, err := q.Increment(ctx, []Counter{{Name: "lone write", Hits: 1}})
		expectCondition(t, "outside a transaction", err, linq.ErrCommitUnknown)

		link.losesAnswerTo.Store("only once")
		_, err = q.Increment(ctx, []Counter{{Name: "only once", Hits: 1}})
		if err == nil {
			t.Error("a write whose answer was lost has no error")
		}

		_, ledger, err := db.q.Books(ctx)
		counters := must(db.q.AllCounters(ctx))(t)
		isRepeated := func(c Counter) bool { return c.Hits != 1 }
		if err != nil || len(ledger) != 1 || ledger[0].ID != 2 || len(counters) == 0 || slices.ContainsFunc(counters, isRepeated) {
			t.Errorf("the ledger has %v and the counters are %v: %v", ledger, counters, err)
		}
	})
}

// A link is a relay to the test's server that cuts a connection in place of one answer.
type link struct {
	dsn           string
	losesAnswerTo atomic.Value // a text in the request, in lower case
}

func (db *database) lossyLink() *link {
	t := db.t
	listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	t.Cleanup(func() { _ = listener.Close() })
	l := new(link)
	var server string
	if db.Engine == testdb.MySQL {
		config := must(mysql.ParseDSN(db.DSN))(t)
		server = config.Addr
		config.Addr = listener.Addr().String()
		l.dsn = config.FormatDSN()
	} else {
		address := must(url.Parse(db.DSNWith("sslmode=disable")))(t)
		server = address.Host
		address.Host = listener.Addr().String()
		l.dsn = address.String()
	}
	if _, _, err := net.SplitHostPort(server); err != nil {
		t.Skipf("the DSN has no host and port: %v", err)
	}
	go func() {
		for client, err := listener.Accept(); err == nil; client, err = listener.Accept() {
			go l.relay(client, server)
		}
	}()
	return l
}

func (l *link) relay(client net.Conn, address string) {
	defer func() { _ = client.Close() }()
	server, err := net.Dial("tcp", address)
	if err != nil {
		return
	}
	defer func() { _ = server.Close() }()
	var isDoomed atomic.Bool
	go pass(server, client, func(request string) bool {
		text, _ := l.losesAnswerTo.Load().(string)
		if text != "" && strings.Contains(strings.ToLower(request), text) {
			l.losesAnswerTo.Store("")
			isDoomed.Store(true)
		}
		return true
	})
	pass(client, server, func(string) bool { return !isDoomed.Load() })
}

// pass copies for as long as lets agrees, and then closes the receiver.
func pass(to io.WriteCloser, from io.Reader, lets func(string) bool) {
	defer func() { _ = to.Close() }()
	buffer := make([]byte, 1<<16)
	for {
		n, err := from.Read(buffer)
		if err != nil || !lets(string(buffer[:n])) {
			return
		}
		if _, err := to.Write(buffer[:n]); err != nil {
			return
		}
	}
}
