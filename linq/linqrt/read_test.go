package linqrt

import (
	"database/sql"
	"encoding/json"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/linq/internal/driver"
)

func rowOf(d Dialect, value any) *Row {
	r := &Row{engine: &engines[d], cells: make([]driver.Cell, 1)}
	r.cells[0].Set(value)
	return r
}

// forms adds the bytes of each string, as drivers give either.
func forms(values []any) []any {
	for _, value := range values {
		if text, ok := value.(string); ok {
			values = append(values, []byte(text))
		}
	}
	return values
}

func reads[T any](t *testing.T, read func(*Row, int) T, want T, values ...any) {
	t.Helper()
	for _, value := range forms(values) {
		r := rowOf(Postgres, value)
		if got := read(r, 0); r.err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%T %q: got %#v and %v, want %#v", value, value, got, r.err, want)
		}
	}
}

func refuses[T any](t *testing.T, read func(*Row, int) T, values ...any) {
	t.Helper()
	for _, value := range forms(values) {
		r := rowOf(Postgres, value)
		got := read(r, 0)
		if r.err == nil {
			t.Errorf("%T %q: got %#v, want an error", value, value, got)
		}
	}
}

func TestNumbers(t *testing.T) {
	reads(t, Int[int], 1, int64(1), uint64(1), float32(1), 1.0, true, "1", "1.0000", "1.0e+0")
	reads(t, Int[int64], math.MinInt64, int64(math.MinInt64), "-9223372036854775808", -math.Exp2(63))
	reads(t, Int[int64], math.MaxInt64, "9223372036854775807.00")
	reads(t, Int[int8], -128, int64(-128), "-128")
	refuses(t, Int[int8], int64(128), "-129")
	refuses(t, Int[int64], nil, "", "x", "1.5", "9007199254740993.1", "1.0x", "--1", "9223372036854775808", "-9223372036854775809",
		"1e999", uint64(1<<63), math.Exp2(63), 0.5, math.NaN(), math.Inf(1), time.Time{})
	reads(t, Uint[uint64], math.MaxUint64, uint64(math.MaxUint64), "18446744073709551615")
	reads(t, Uint[uint8], 0, "-0.0", math.Copysign(0, -1), false)
	refuses(t, Uint[uint64], nil, int64(-1), "-1", -1.0, "18446744073709551616", math.Exp2(64))
	refuses(t, Uint[uint8], int64(256))

	reads(t, Float[float64], 2, int64(2), uint64(2), float32(2), 2.0, "2.00")
	reads(t, Float[float32], float32(math.Inf(1)), "Inf", "Infinity", "9.0e+999")
	reads(t, Float[float64], math.Inf(-1), "-Infinity", "-9e999")
	reads(t, func(r *Row, i int) bool { return math.IsNaN(Float[float64](r, i)) }, true, "NaN")
	refuses(t, Float[float32], nil, "", "x", 1e300)

	reads(t, Bool[bool], true, true, int64(1), 1.0, "1", "true", "t", "\x01")
	reads(t, Bool[bool], false, false, int64(0), "0", "false", "f")
	refuses(t, Bool[bool], nil, int64(2), int64(-1), "", "yes")
}

func TestTextAndBytes(t *testing.T) {
	reads(t, String[string], "12", "12", int64(12), uint64(12), 12.0)
	reads(t, Bytes[[]byte], []byte{}, "", []byte(nil))
	refuses(t, String[string], nil, true, time.Time{})
	refuses(t, Bytes[[]byte], nil, int64(1))
	refuses(t, Scan[sql.NullInt64], "x")
	refuses(t, func(r *Row, _ int) bool { return r.Null(1) }, "x")

	r := rowOf(MySQL, []byte("ab"))
	kept := Bytes[[]byte](r, 0)
	scanned := Scan[anything](r, 0)
	r.cells[0].Set([]byte("cd"))
	if string(kept) != "ab" || string(scanned.value.([]byte)) != "ab" {
		t.Errorf("the next row changed %q or %q", kept, scanned.value)
	}
}

func TestTimeTexts(t *testing.T) {
	day := time.Date(2024, 2, 29, 0, 0, 0, 0, time.UTC)
	reads(t, Time, day, day.In(time.FixedZone("", 60)), "2024-02-29", "2024-02-29 00:00", "2024-02-29T00:00:00Z",
		"2024-02-29 08:00:00+08", "2024-02-28T18:30:00-05:30", "2024-02-29T00:19:32+00:19:32", "2024-02-29 01:00:00 +0100 CET m=+0.1")
	reads(t, Time, day.Add(120*time.Millisecond), "2024-02-29 00:00:00.12", "2024-02-29 00:00:00.1200000009+00:00")
	reads(t, Time, time.Time{}, "0000-00-00 00:00:00", "0001-01-01 00:00:00+00:00")
	reads(t, Time, day.AddDate(-2028, 0, 0), "0005-02-29T00:00:00+00:00 BC", "-0004-02-29")
	reads(t, Time, day.AddDate(10000, 0, 0), "12024-02-29")
	refuses(t, Time, nil, int64(1), "", "infinity", "2023-02-29", "2024-13-01", "2024-02-29 24:00:00", "2024-02-29 00:00:00.",
		"2024-02-29x", "2024-02-29 00:00:00+1", "2024-02-29 00:00:00Zx", "2024-2-9")
}

type anything struct{ value any }

func (a *anything) Scan(src any) error {
	a.value = src
	return nil
}

func cells(r *Row, i int) [][]any {
	return Nested(r, i, func(r *Row) (values []any) {
		for i := range r.cells {
			values = append(values, Scan[anything](r, i).value)
		}
		return values
	})
}

func TestNested(t *testing.T) {
	reads(t, cells, nil, nil, "[]", " [ ] ")
	reads(t, cells, [][]any{{nil, true, false, int64(math.MaxInt64), -1.5, math.Inf(1), "18446744073709551615"}, nil},
		"[[null, true,false,9223372036854775807,-1.5,9.0e+999,18446744073709551615], \n[]]")
	reads(t, cells, [][]any{{"", "\xff\"\\/\n\x00é😀", []byte{0, 255}, []byte{}, nil, []byte(`{"a":{"hex":"]"}}`)}},
		`[["","`+"\xff"+`\"\\\/\n\u0000\u00e9\ud83d\ude00",{"hex" : "00Ff"},{"hex":""},{"hex":null},{"a":{"hex":"]"}}]]`)
	refuses(t, cells, int64(1), "", "[", "[1]", "[[1],]", "[[1,]]", "[[1 2]]", "[[1]]x", `[["\x"]]`, `[["\u12"]]`,
		`[[{"hex":"0"}]]`, `[[{"hex":10}]]`, "[[nul]]", strings.Repeat("[", 100_000))

	deep := func(r *Row, i int) [][]int {
		return Nested(r, i, func(r *Row) []int { return Nested(r, 0, func(r *Row) int { return Int[int](r, 0) }) })
	}
	reads(t, deep, [][]int{{1, 2}, {3}, nil}, `[[[[1],[2]]],["[[3]]"],[null]]`)
	r := rowOf(MySQL, `[2,[[0]],["[2,[3],[null]]"]]`)
	const want = "column 1: nested row 2, column 1: nested row 2, column 1: cannot read NULL as int, which is not nullable"
	if got := deep(r, 0); got != nil || r.err == nil || r.err.Error() != want {
		t.Errorf("got %v and %v, want the error %q", got, r.err, want)
	}
}

func TestEveryCutIsNoticed(t *testing.T) {
	const whole = `[2,[1,"a\"]\u00e9",{"hex":"00"}],[null,[0],true]]`
	cuts := []any{nil, "[2,[1]]", "[[1]]", "[]"}
	for i := range len(whole) {
		cuts = append(cuts, whole[:i], whole[:i]+"]]x")
	}
	for _, cut := range cuts {
		r := rowOf(MySQL, cut)
		cells(r, 0)
		if r.err == nil || !strings.Contains(r.err.Error(), "cut short") {
			t.Errorf("%q: error %v", cut, r.err)
		}
	}
	if r := rowOf(MySQL, whole); len(cells(r, 0)) != 2 {
		t.Errorf("the whole collection: %v", r.err)
	}
}

func TestStringsRoundTrip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		raw := make([]byte, random.IntN(12))
		for i := range raw {
			raw[i] = byte(random.IntN(256))
		}
		reads(t, cells, [][]any{{string(raw)}}, List([]any{[]any{string(raw)}}, Value))

		valid := [][]any{{strings.ToValidUTF8(string(raw), "😀")}}
		standard, err := json.Marshal(valid)
		if err != nil {
			t.Fatal(err)
		}
		reads(t, cells, valid, standard)
	}
}
