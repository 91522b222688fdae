package linqrt

import (
	"net/netip"
	"strings"
	"testing"
	"time"
)

// onlyBytes asserts the one type that its author's driver gave.
type onlyBytes struct{ text string }

func (o *onlyBytes) Scan(source any) error {
	o.text = string(source.([]byte))
	return nil
}

// onlyTimes passes over any other type, with no error.
type onlyTimes struct{ at time.Time }

func (o *onlyTimes) Scan(source any) error {
	o.at, _ = source.(time.Time)
	return nil
}

func TestScannersGetTheFormThatTheyTake(t *testing.T) {
	reads(t, Scan[onlyBytes], onlyBytes{"a"}, "a")
	refuses(t, Scan[onlyBytes], nil)
	reads(t, Scan[onlyTimes], onlyTimes{time.Unix(1, 0).UTC()}, "1970-01-01 00:00:01")
	reads(t, Scan[onlyTimes], onlyTimes{}, nil)
}

func TestFormsOfColumns(t *testing.T) {
	reads(t, UUID[[16]byte], someUUIDBytes, someUUID, strings.ToUpper(someUUID), strings.ReplaceAll(someUUID, "-", ""), someUUIDBytes[:])
	refuses(t, UUID[[16]byte], nil, "", someUUID[1:], "x"+someUUID[1:], int64(1))
	reads(t, Addr, netip.MustParseAddr("10.0.0.1"), "10.0.0.1", "10.0.0.1/32")
	reads(t, Addr, netip.Addr{}, nil)
	refuses(t, Addr, "", "10.0.0.0/8")
	reads(t, Clock, -838*time.Hour-1500*time.Millisecond, "-838:00:01.5")
	refuses(t, Clock, nil, "1:2", int64(5))
	reads(t, UnixMilli, time.Unix(-1, 5e8).UTC(), int64(-500), "-500")
	refuses(t, Unix, nil, "1970-01-01", 0.5)
}

func TestDocuments(t *testing.T) {
	type doc struct{ N int }
	reads(t, JSON[doc], doc{5}, `{"n": 5, "unknown": true}`)
	reads(t, JSON[*doc], nil, nil, "null")
	refuses(t, JSON[doc], nil, "", `{"N": "5"}`)

	ints := func(r *Row, i int) []int { return Elements[[]int](r, i, Int[int]) }
	reads(t, ints, []int{1, -2}, " [1, -2] ")
	reads(t, ints, []int{}, "[]")
	reads(t, ints, nil, nil, "null")
	refuses(t, ints, "{}", "[1] 2", "[1, null]", `["x"]`, "[[1]]")
}

func TestANestedRowNamesItsColumn(t *testing.T) {
	r := rowOf(Postgres, `[[1, 2], [3, "x"]]`)
	Nested(r, 0, func(r *Row) int { return Int[int](r, 1) }, "id", "stock")
	if want := `nested row 2, column "stock": cannot read "x" as int`; r.err == nil || !strings.Contains(r.err.Error(), want) {
		t.Errorf("got %v, want %s", r.err, want)
	}
}
