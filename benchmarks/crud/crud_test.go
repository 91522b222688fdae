package main

import (
	"errors"
	"reflect"
	"slices"
	"testing"

	_ "modernc.org/sqlite" // registers sqlite

	"github.com/linqvet/linqvet/benchmarks/internal/scratch"
	"github.com/linqvet/linqvet/linq"
	"github.com/linqvet/linqvet/linq/linqrt"
)

func TestStoresAgreeWithMemory(t *testing.T) {
	for _, engine := range []string{scratch.SQLite, scratch.Postgres} {
		t.Run(engine, func(t *testing.T) {
			db, err := scratch.Open(engine)
			if errors.Is(err, scratch.ErrNoServer) {
				t.Skip(err)
			}
			f := newFixture(t, db, err)
			stores, err := openStores(db)
			must(t, err)
			for _, s := range stores {
				t.Run(s.name, func(t *testing.T) { f.check(t, s.store) })
			}
		})
	}
}

func TestGeneratedCodeOnModernc(t *testing.T) {
	db, err := scratch.OpenSQLite("sqlite")
	newFixture(t, db, err).check(t, openGenerated(db))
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
	orders = orders[:2000]
	must(t, load(t.Context(), db, customers, orders))
	return fixture{db, Shop{Customers: linq.Of(customers...), Orders: linq.Of(orders...)}, events}
}

func (f fixture) check(t *testing.T, s store) {
	ctx := t.Context()
	for _, id := range []int64{1, 2, -1} {
		got, err := s.ByKey(ctx, id)
		must(t, err)
		if want := byKey(f.memory, id); !reflect.DeepEqual(got, want) {
			t.Errorf("customer %d is %v, want %v", id, got, want)
		}
	}
	page, err := s.PageAfter(ctx, 250)
	sameRows(t, page, err, pageAfter(f.memory, 250).Slice())

	purchases, err := s.PurchasesIn(ctx, cityOf(7))
	for i, p := range purchases {
		purchases[i].Placed = p.Placed.UTC()
	}
	sameRows(t, purchases, err, purchasesIn(f.memory, cityOf(7)).Slice())

	for n := range 8 {
		found, err := s.Search(ctx, filter(n, cityOf(7)))
		sameRows(t, found, err, search(f.memory, filter(n, cityOf(7))).Slice())
	}

	must(t, clearEvents(ctx, f.db))
	must(t, s.Record(ctx, slices.Clone(f.events)))
	var stored []Event
	err = openSQLX(f.db).db.SelectContext(ctx, &stored, "SELECT * FROM events ORDER BY customer")
	sameRows(t, stored, err, f.events)
}

func sameRows[T any](t *testing.T, got []T, err error, want []T) {
	t.Helper()
	must(t, err)
	if len(want) == 0 || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v, and at least one row", got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
