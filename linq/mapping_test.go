package linq_test

import (
	"database/sql"
	"encoding/json"
	"math"
	"net/netip"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"

	"github.com/linqvet/linqvet/linq"
)

func TestUnixTimesAreRoundedDown(t *testing.T) {
	type stamp time.Time
	type row struct {
		Seconds time.Time    `db:",unix,key"`
		Millis  stamp        `db:",unixmilli"`
		Pointer *time.Time   `db:",unix"`
		Null    sql.NullTime `db:",unixmilli"`
		Absent  *time.Time   `db:",unix"`
	}
	rowAt := func(seconds, millis time.Time) row {
		return row{seconds, stamp(millis), &seconds, sql.NullTime{Time: millis, Valid: true}, nil}
	}
	for _, second := range []int64{1_700_000_000, -1, -5_000_000_000} {
		at := time.Unix(second, 987_654_321)
		given := rowAt(at, at)
		want := rowAt(time.Unix(second, 0).UTC(), time.Unix(second, 987_000_000).UTC())
		table := linq.Of(given)
		rows(t, table, want)
		same(t, *given.Pointer, at)
		panics(t, "duplicate key", func() { table.Insert(rowAt(at.Add(time.Millisecond), at)) })
	}
}

type Settings struct {
	Theme   string `db:",key"`
	Ratio   float64
	Since   time.Time
	Blob    []byte
	Tags    []string `json:",omitempty"`
	Ignored int      `json:"-"`
	hidden  int
}

func TestJSONColumnsMakeATrip(t *testing.T) {
	type row struct {
		Settings `db:",json"`
		Pointer  *Settings       `db:",json"`
		Map      map[string]any  `db:",json"`
		Raw      json.RawMessage `db:",json"`
	}
	given := row{
		Settings: Settings{Theme: "dark", Since: noonInJST, Tags: []string{}, Ignored: 1, hidden: 2},
		Map:      map[string]any{"n": 1},
		Raw:      json.RawMessage(`{ "a": 1 }`),
	}
	table := linq.Of(given, given, row{}) // Theme is no column, and so no key
	given.Map["n"] = 2
	given.Raw[0] = 'x'
	got := *table.First()
	same(t, got.Since.Equal(noon), true)
	got.Since = time.Time{}
	same(t, got, row{Settings: Settings{Theme: "dark"}, Map: map[string]any{"n": 1.0}, Raw: json.RawMessage(`{ "a": 1 }`)})
	same(t, *table.Last(), row{})
}

func TestBadJSONChangesNothing(t *testing.T) {
	type row struct {
		Doc Settings        `db:",json"`
		Err error           `db:",json"`
		Raw json.RawMessage `db:",json"`
	}
	good := row{Doc: Settings{Ratio: 1}}
	table := linq.Of(good, row{})
	const message = "cannot store linq_test.row.Doc as JSON"
	panics(t, message, func() { table.InsertAll([]row{good, {Doc: Settings{Ratio: math.NaN()}}}) })
	panics(t, message, func() { table.Update(func(r *row) { r.Doc.Ratio = 2 / r.Doc.Ratio }) })
	panics(t, "row.Err as JSON", func() { table.Insert(row{Err: sql.ErrNoRows}) })
	panics(t, "row.Raw as JSON", func() { table.Insert(row{Raw: json.RawMessage("{")}) })
	rows(t, table, good, row{})
}

func TestValuesThatAreStoredAsTheyAre(t *testing.T) {
	type row struct {
		netip.Addr
		Price      decimal.Decimal
		Raw        json.RawMessage
		Nil, Empty []string
		Invalid    optional[int]
		Zoned      optional[time.Time]
	}
	addr := netip.MustParseAddr("fe80::1%eth0")
	given := row{
		Addr: addr, Price: dec("1.50"), Empty: []string{},
		Invalid: optional[int]{payload: 1}, Zoned: optional[time.Time]{noonInJST, true},
	}
	rows(t, linq.Of(given), given)
	same(t, *linq.Of(addr).First() == addr, true)
	rows(t, linq.Of(dec("1.50")), dec("1.50"))

	type wrapped struct{ money }
	rows(t, linq.Of(wrapped{money{5}}), wrapped{money{5}})
}

func TestInvalidLibraryNullsLoseTheirPayload(t *testing.T) {
	rows(t, linq.Of(decimal.NullDecimal{Decimal: dec("1")}), decimal.NullDecimal{})
	rows(t, linq.Of(uuid.NullUUID{UUID: uuid.Max}), uuid.NullUUID{})
}
