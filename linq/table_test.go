package linq_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"net/netip"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/linqvet/linqvet/linq"
)

type item struct {
	ID int `db:"id,key,auto"`
	N  int
}

func withID(id int) func(item) bool { return func(i item) bool { return i.ID == id } }

type audit struct {
	At   time.Time
	note string
}

type money struct{ cents int }

func (m money) Value() (driver.Value, error) { return int64(m.cents), nil }

type tags []string

func (t tags) Value() (driver.Value, error) { return strings.Join(t, ","), nil }

func TestRowsAreNormalised(t *testing.T) {
	type stamp time.Time
	type row struct {
		audit
		Stamp   *stamp
		Blob    []byte
		Absent  sql.NullString
		Present sql.NullTime
		Price   money
		Addr    netip.Addr
		Times   []time.Time
		Skipped int `db:"-"`
		hidden  int
	}
	addr := netip.MustParseAddr("::1")
	given := row{
		audit{noonInJST, "x"}, new(stamp(noonInJST)), nil, sql.NullString{String: "x"},
		sql.NullTime{Time: noonInJST, Valid: true}, money{5}, addr, []time.Time{noonInJST}, 1, 2,
	}
	want := row{
		audit: audit{At: noon}, Stamp: new(stamp(noon)), Blob: []byte{},
		Present: sql.NullTime{Time: noon, Valid: true}, Price: money{5}, Addr: addr, Times: []time.Time{noon},
	}
	table := linq.Of(given)
	rows(t, table, want)
	same(t, table.Insert(given), want)
	table.Update(func(r *row) { *r = given })
	rows(t, table, want, want)
	same(t, table.First().Addr == addr, true)
	same(t, given.Times[0], noonInJST)

	now := time.Now()
	rows(t, linq.Of(now), now.Round(0).UTC())
	rows(t, linq.Of(money{5}), money{5})
	rows(t, linq.Of(nil, &noonInJST), nil, &noon)
}

func TestStoreSharesNothing(t *testing.T) {
	type inner struct{ P *int }
	type row struct {
		inner
		Blob   []byte
		Tags   tags
		Null   sql.Null[[]byte]
		Map    map[string][]int
		Nested [1][]inner
		Any    any
	}
	fresh := func() row {
		return row{
			inner{new(1)}, []byte{1}, tags{"a"}, sql.Null[[]byte]{V: []byte{1}, Valid: true},
			map[string][]int{"a": {1}}, [1][]inner{{{new(1)}}}, []int{1},
		}
	}
	spoil := func(r row) {
		*r.P = 9
		r.Blob[0] = 9
		r.Tags[0] = "z"
		r.Null.V[0] = 9
		r.Map["a"][0] = 9
		*r.Nested[0][0].P = 9
		r.Any.([]int)[0] = 9
	}
	given := fresh()
	table := linq.Of(given)
	spoil(given)
	spoil(*table.First())
	spoil(table.Insert(fresh()))
	var kept row
	table.Take(1).Update(func(r *row) { kept = *r })
	spoil(kept)
	spoilAndPanic := func(r *row) {
		spoil(*r)
		panic("stop")
	}
	panics(t, "stop", func() { table.Update(spoilAndPanic) })
	rows(t, table, fresh(), fresh())
}

func TestAutoColumns(t *testing.T) {
	table := linq.Of(item{}, item{ID: 1}, item{ID: 7})
	rows(t, table, item{ID: 8}, item{ID: 1}, item{ID: 7})
	table.Where(withID(8)).Delete()
	same(t, table.Insert(item{ID: 1}), item{ID: 9})
	table.Where(withID(9)).Update(func(i *item) { i.ID = 20 })
	same(t, table.InsertAll([]item{{ID: 1}, {ID: 1}}), 2)
	rows(t, table.Skip(2), item{ID: 20}, item{ID: 21}, item{ID: 22})

	type nullable struct {
		P *uint         `db:",auto"`
		N sql.NullInt32 `db:",auto"`
	}
	rows(t, linq.Of(nullable{}), nullable{new(uint(1)), sql.NullInt32{Int32: 1, Valid: true}})

	type small struct {
		ID int8 `db:",auto"`
	}
	panics(t, "small.ID has no value left after 127", func() { linq.Of(small{127}).Insert(small{}) })
	type text struct {
		ID string `db:",auto"`
	}
	panics(t, "text.ID is not an integer", func() { linq.Of(text{"a"}).Insert(text{}) })
}

type pair struct {
	A      int    `db:",key"`
	B      string `db:",key"`
	Serial int    `db:",auto"`
	N      int
}

func TestDuplicateKeyChangesNothing(t *testing.T) {
	panics(t, "Of: duplicate key", func() { linq.Of(item{ID: 1}, item{ID: 1}) })
	table := linq.Of(pair{A: 1, B: "a"}, pair{A: 2, B: "a"})
	panics(t, "Insert: duplicate key in the table of linq_test.pair: A = 1, B = a", func() { table.Insert(pair{A: 1, B: "a"}) })
	panics(t, "InsertAll: duplicate key", func() { table.InsertAll([]pair{{A: 3}, {A: 3}}) })
	panics(t, "Update: duplicate key", func() { table.Update(func(p *pair) { p.A = 5 }) })
	panics(t, "Update: duplicate key", func() { table.Take(1).Update(func(p *pair) { p.A = 2 }) })
	table.Insert(pair{A: 3})
	table.Take(2).Update(func(p *pair) { p.A = 3 - p.A })
	rows(t, table, pair{2, "a", 1, 0}, pair{1, "a", 2, 0}, pair{3, "", 3, 0})

	type untagged struct{ ID int }
	same(t, linq.Of(untagged{1}, untagged{1}).Count(), 2)
	panics(t, "Upsert needs a key", func() { linq.Of[untagged]().Upsert(untagged{}) })
}

func TestUpsert(t *testing.T) {
	items := linq.Of(item{1, 1}, item{2, 2})
	items.Take(1).Delete()
	same(t, items.Upsert(item{2, 5}), item{2, 5})
	same(t, items.Upsert(item{9, 6}), item{9, 6})
	same(t, items.Upsert(item{0, 7}), item{10, 7})
	rows(t, items, item{2, 5}, item{9, 6}, item{10, 7})

	pairs := linq.Of(pair{1, "a", 4, 0})
	same(t, pairs.Upsert(pair{1, "a", 99, 1}), pair{1, "a", 4, 1})
	same(t, pairs.Upsert(pair{0, "", 99, 2}), pair{0, "", 5, 2})
	same(t, pairs.Count(), 2)
}

func TestUpdateAndDelete(t *testing.T) {
	n := func(i item) int { return i.N }
	table := linq.Of(item{N: 3}, item{N: 1}, item{N: 2}, item{N: 4})
	same(t, table.Update(func(i *item) { i.N += linq.Sum(table, n) }), 4)
	rows(t, linq.Select(table, n), 13, 11, 12, 14)
	same(t, table.Where(func(i item) bool { return i.N == *linq.Min(table, n) }).Delete(), 1)
	same(t, table.Where(withID(0)).Delete(), 0)
	same(t, linq.OrderBy(table, n).Reverse().Skip(1).Take(2).Delete(), 2)
	rows(t, table, item{4, 14})

	panics(t, "Delete needs a table", func() { table.Distinct().Delete() })
	panics(t, "Update needs a table", func() { linq.Select(table, self).Where(withID(4)).Update(nil) })
	panics(t, "Insert needs a table", func() { table.Take(1).Insert(item{}) })
	panics(t, "must not write", func() { table.Update(func(*item) { table.Insert(item{}) }) })
	same(t, table.Delete(), 1)
}

func TestARunSeesASnapshot(t *testing.T) {
	table := linq.Of(item{N: 1}, item{N: 2})
	var seen []item
	for row := range table.All() {
		seen = append(seen, row)
		table.Upsert(item{2, 9})
		table.Insert(item{})
		table.Where(withID(1)).Delete()
	}
	same(t, seen, []item{{1, 1}, {2, 2}})
	rows(t, table, item{2, 9}, item{3, 0}, item{4, 0})
}

func TestConcurrentWritesAreNotLost(t *testing.T) {
	table := linq.Of(item{})
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() {
			for range 50 {
				table.Where(withID(1)).Update(func(i *item) {
					runtime.Gosched()
					i.N++
				})
				if row := table.Insert(item{}); !table.Contains(row) {
					t.Errorf("%v is missing", row)
				}
			}
		})
	}
	workers.Wait()
	same(t, []item{*table.First(), *table.Last()}, []item{{1, 400}, {401, 0}})
}

func TestInsertDoesNotCopyTheTable(t *testing.T) {
	table := linq.Of(make([]item, 20_000)...)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	const inserts = 2000
	for range inserts {
		table.Insert(item{})
		table.First()
	}
	runtime.ReadMemStats(&after)
	if each := (after.TotalAlloc - before.TotalAlloc) / inserts; each > 20_000 {
		t.Errorf("an insert allocates %d bytes", each)
	}
}

func TestAtomic(t *testing.T) {
	type base struct{ Inner linq.Table[item] }
	type extra struct{ Other linq.Table[item] }
	type schema struct {
		base
		*extra
		lower  linq.Table[item]
		Unused linq.Table[item]
	}
	db := schema{base: base{linq.Of(item{})}, extra: &extra{linq.Of(item{})}, lower: linq.Of(item{})}
	write := func() {
		db.Inner.Update(func(i *item) { i.N++ })
		db.Other.Delete()
		db.lower.Insert(item{})
	}
	unchanged := func() {
		t.Helper()
		rows(t, db.Inner.Concat(db.Other).Concat(db.lower), item{ID: 1}, item{ID: 1}, item{ID: 1})
	}
	refused := errors.New("refused")
	writeAndFail := func() error {
		write()
		return refused
	}
	writeAndPanic := func() error {
		write()
		panic("stop")
	}
	same(t, linq.Atomic(db, writeAndFail), refused)
	unchanged()
	panics(t, "stop", func() { _ = linq.Atomic(&db, writeAndPanic) })
	unchanged()

	same(t, linq.Atomic(db, func() error {
		db.Other.Upsert(item{1, 5})
		same(t, linq.Atomic(db, writeAndFail), refused)
		db.lower.Insert(item{})
		return nil
	}), nil)
	rows(t, db.Other, item{1, 5})
	rows(t, db.lower, item{ID: 1}, item{ID: 2})
	panics(t, "takes a schema struct", func() { _ = linq.Atomic((*schema)(nil), nil) })
}
