package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	_ "modernc.org/sqlite" // registers sqlite

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/internal/test/soak"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

func TestStoresAgreeWithMemory(t *testing.T) {
	for _, engine := range []string{scratch.SQLite, scratch.Postgres, scratch.Pgx} {
		t.Run(engine, func(t *testing.T) {
			db, err := scratch.Open(engine)
			if errors.Is(err, scratch.ErrNoServer) {
				t.Skip(err)
			}
			f := newFixture(t, db, err)
			peers, err := openPeers(t.Context(), db)
			must(t, err)
			for _, p := range peers {
				t.Run(p.name, func(t *testing.T) { f.check(t, p) })
			}
		})
	}
}

func TestGeneratedCodeOnModernc(t *testing.T) {
	db, err := scratch.OpenSQLite("sqlite")
	newFixture(t, db, err).check(t, peerOf(ours, openGenerated(db)))
}

var period = flag.Duration("period", 150*time.Millisecond, "the length of each period of the soak")

func TestSoakOnModernc(t *testing.T) {
	settings := []string{"_pragma=busy_timeout(5000)", "_pragma=journal_mode(wal)", "_pragma=synchronous(off)"}
	soak.Run(t, soak.Options{Engine: testdb.SQLite, Driver: "sqlite", Settings: settings, Period: *period, Seed: 1})
}

func TestErrorsOnModernc(t *testing.T) {
	db, err := scratch.OpenSQLite("sqlite")
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	_, err = db.Exec("PRAGMA foreign_keys = ON; CREATE TABLE t (id INTEGER PRIMARY KEY, parent REFERENCES t); INSERT INTO t VALUES (1, NULL)")
	must(t, err)
	for values, want := range map[string]error{"(1, NULL)": linq.ErrDuplicate, "(2, 3)": linq.ErrForeignKey} {
		insert := linqrt.NewDB(db.DB, linqrt.SQLite).Statement("test")
		if _, err := linqrt.Exec(t.Context(), insert.Write("INSERT INTO t VALUES "+values)); !errors.Is(err, want) {
			t.Errorf("%v is not %v", err, want)
		}
	}
}

// A fixture is a database, and the same rows in memory.
type fixture struct {
	db     *scratch.DB
	memory Shop
	events []Event
}

func newFixture(t *testing.T, db *scratch.DB, err error) fixture {
	t.Helper()
	must(t, err)
	t.Cleanup(func() { must(t, db.Close()) })
	customers, orders, events := sampleData()
	customers = customers[:2000]
	orders = slices.Concat(orders[:1000], orders[customerCount:][:1000])
	must(t, load(t.Context(), db, customers, orders))
	return fixture{db, Shop{Customers: linq.Of(customers...), Orders: linq.Of(orders...)}, events}
}

func (f fixture) check(t *testing.T, p peer) {
	ctx := t.Context()
	for _, id := range []int64{1, 2, -1} {
		got, err := p.byKey(ctx, id)
		must(t, err)
		if want := byKey(f.memory, id); asJSON(t, got) != asJSON(t, want) {
			t.Errorf("customer %d is %v, want %v", id, got, want)
		}
	}
	page, err := p.pageAfter(ctx, 250)
	sameRows(t, page, err, pageAfter(f.memory, 250).Slice())

	purchases, err := p.purchasesIn(ctx, cityOf(7))
	sameRows(t, purchases, err, purchasesIn(f.memory, cityOf(7)).Slice())

	for n := range 8 {
		found, err := p.search(ctx, filter(n, cityOf(7)))
		sameRows(t, found, err, search(f.memory, filter(n, cityOf(7))).Slice())
	}
	f.checkWrite(t, p.record)

	if p.recordEach != nil {
		f.checkWrite(t, p.recordEach)
		buyers, err := p.buyersAfter(ctx, 950)
		sameRows(t, buyers, err, buyersAfter(f.memory, 950).Slice())
	}
}

func (f fixture) checkWrite(t *testing.T, write func(context.Context, []Event) error) {
	must(t, clearEvents(t.Context(), f.db))
	must(t, write(t.Context(), slices.Clone(f.events)))
	var stored []Event
	err := openSQLX(f.db).db.SelectContext(t.Context(), &stored, "SELECT * FROM events ORDER BY customer")
	sameRows(t, stored, err, f.events)
}

func sameRows[T any](t *testing.T, got any, err error, want []T) {
	t.Helper()
	must(t, err)
	if len(want) == 0 || asJSON(t, got) != asJSON(t, want) {
		t.Errorf("got %.500s, want %.500s, and at least one row", asJSON(t, got), asJSON(t, want))
	}
}

// asJSON is the same for the types of all peers. pgx leaves out the zone of a timestamp.
func asJSON(t *testing.T, value any) string {
	text, err := json.Marshal(value)
	must(t, err)
	return strings.ReplaceAll(string(text), `Z"`, `"`)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
