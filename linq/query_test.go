package linq_test

import (
	"cmp"
	"database/sql"
	"fmt"
	"math"
	"math/rand/v2"
	"net/netip"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func self[T any](v T) T { return v }
func odd(n int) bool    { return n%2 != 0 }

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %#v, want %#v", got, want)
	}
}

func rows[T any](t *testing.T, q linq.Query[T], want ...T) {
	t.Helper()
	same(t, q.Slice(), want)
}

func panics(t *testing.T, want string, f func()) {
	t.Helper()
	defer func() {
		t.Helper()
		if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
			t.Errorf("panic %q, want one with %q", got, want)
		}
	}()
	f()
}

// raw yields values as they are, which Of would normalise.
func raw[T any](values ...T) linq.Query[T] {
	indexes := make([]int, len(values))
	for i := range indexes {
		indexes[i] = i
	}
	return linq.Select(linq.Of(indexes...), func(i int) T { return values[i] })
}

var (
	noon      = time.Date(2024, 5, 1, 12, 0, 0, 0, time.UTC)
	noonInJST = noon.In(time.FixedZone("JST", 9*3600))
)

func TestOperators(t *testing.T) {
	q := linq.Of(3, 1, 3, 2)
	none := linq.Of[int]()
	rows(t, none)
	rows(t, q.Where(odd), 3, 1, 3)
	rows(t, q.Take(2), 3, 1)
	rows(t, q.Take(0))
	rows(t, q.Take(-1))
	rows(t, q.Skip(-1), 3, 1, 3, 2)
	rows(t, q.Take(3).Skip(1), 1, 3)
	rows(t, q.Skip(9))
	rows(t, q.Reverse(), 2, 3, 1, 3)
	rows(t, q.Distinct(), 3, 1, 2)
	rows(t, q.Take(1).Concat(q), 3, 3, 1, 3, 2)
	rows(t, q.Union(linq.Of(4, 1, 4)), 3, 1, 2, 4)
	rows(t, q.Intersect(linq.Of(2, 3, 3)), 3, 2)
	rows(t, q.Except(linq.Of(1)), 3, 2)
	rows(t, linq.SelectMany(q, func(n int) linq.Query[int] { return linq.Of(n, -n).Take(n - 1) }), 3, -3, 3, -3, 2)
	rows(t, linq.Join(q, q, func(a, b int) bool { return a < b }, func(a, b int) int { return 10*a + b }), 13, 13, 12, 23, 23)
	rows(t, linq.GroupBy(q, odd, func(_ bool, g linq.Query[int]) []int { return g.Slice() }), []int{3, 1, 3}, []int{2})

	same(t, []int{q.Count(), none.Count(), linq.Sum(q, self), linq.Sum(none, self)}, []int{4, 0, 9, 0})
	same(t, []bool{q.Any(), none.Any(), q.Every(odd), none.Every(odd), q.Contains(2), q.Contains(7)},
		[]bool{true, false, false, true, true, false})
	same(t, []*int{q.First(), q.Last(), linq.Min(q, self), linq.Max(q, self)}, []*int{new(3), new(2), new(1), new(3)})
	same(t, []*int{none.First(), none.Last(), linq.Min(none, self), linq.Max(none, self)}, make([]*int, 4))
	same(t, linq.Average(none, self), nil)
	same(t, linq.Average(linq.Of[int8](127, 126), self), new(126.5))
}

func TestLambdasSeeOnlyNeededRows(t *testing.T) {
	var seen []int
	record := func(n int) int {
		seen = append(seen, n)
		return n
	}
	q := linq.Select(linq.Of(2, 3, 4, 5), record).Where(odd)
	q.Take(0).Slice()
	same(t, seen, nil)
	q.Take(1).Slice()
	q.First()
	q.Any()
	same(t, seen, []int{2, 3, 2, 3, 2, 3})
}

// Every operator must stop when its consumer does, or the range loop panics.
func TestEarlyBreak(t *testing.T) {
	q := linq.Of(1, 2, 3)
	always := func(int, int) bool { return true }
	for _, q := range []linq.Query[int]{
		q.Skip(0), q.Take(3), q.Reverse(), q.Distinct(), q.Concat(q), q.Intersect(q), linq.OrderBy(q, self),
		linq.SelectMany(q, func(int) linq.Query[int] { return q }),
		linq.NonNil(q, func(n int) *int { return &n }),
		linq.Join(q, q, always, func(a, _ int) int { return a }),
		linq.LeftJoin(q, q, always, func(a int, _ *int) int { return a }),
		linq.LeftJoin(q, q.Take(0), always, func(a int, _ *int) int { return a }),
		linq.GroupBy(q, odd, func(_ bool, g linq.Query[int]) int { return *g.First() }),
	} {
		same(t, q.Take(1).Slice(), q.Slice()[:1])
	}
}

func TestThenByWorksWithinTies(t *testing.T) {
	tens := func(n int) int { return n / 10 }
	q := linq.OrderBy(linq.Of(22, 13, 21, 11, 23, 12, 21), tens)
	rows(t, q, 13, 11, 12, 22, 21, 23, 21)
	rows(t, linq.OrderByDesc(q, tens), 22, 21, 23, 21, 13, 11, 12)
	rows(t, linq.OrderBy(q, odd), 12, 22, 13, 11, 21, 23, 21)
	rows(t, linq.ThenBy(q.Where(odd), self), 11, 13, 21, 21, 23)
	rows(t, linq.ThenBy(q.Skip(1).Take(4), self), 11, 12, 21, 22)
	rows(t, linq.ThenByDesc(q.Distinct(), self), 13, 12, 11, 23, 22, 21)
	rows(t, linq.ThenBy(q.Reverse(), self), 21, 21, 22, 23, 11, 12, 13)
	rows(t, linq.ThenBy(linq.Select(q, func(n int) int { return n % 10 }), self), 1, 2, 3, 1, 1, 2, 3)
	rows(t, linq.ThenBy(linq.Of(2, 1), self), 1, 2)

	two := linq.OrderBy(linq.Of(20, 10), self)
	inner := linq.OrderBy(linq.Of(1, 2), self)
	rows(t, linq.ThenByDesc(linq.SelectMany(two, func(int) linq.Query[int] { return inner }), self), 2, 1, 2, 1)
	joined := linq.Join(two, inner, func(int, int) bool { return true }, func(a, b int) int { return a + b })
	rows(t, linq.ThenByDesc(joined, self), 12, 11, 22, 21)

	none := linq.Of[int]()
	for _, reset := range []linq.Query[int]{
		two.Concat(none), two.Union(none), two.Intersect(two), two.Except(none),
		linq.GroupBy(two, self, func(k int, _ linq.Query[int]) int { return k }),
	} {
		rows(t, linq.ThenByDesc(reset, self), 20, 10)
	}
}

func TestOrderIsAStableSort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		want := make([][4]int, random.IntN(60))
		for i := range want {
			want[i] = [4]int{random.IntN(3), random.IntN(3), random.IntN(3), i}
		}
		at := func(i int) func([4]int) int { return func(row [4]int) int { return row[i] } }
		got := linq.ThenBy(linq.ThenByDesc(linq.OrderBy(linq.Of(want...), at(0)), at(1)), at(2)).Slice()
		slices.SortStableFunc(want, func(a, b [4]int) int { return cmp.Or(a[0]-b[0], b[1]-a[1], a[2]-b[2]) })
		if !slices.Equal(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func ascending[K any](t *testing.T, keys ...K) {
	t.Helper()
	var want []int
	for i := range keys {
		want = append(want, i)
	}
	rows(t, linq.OrderBy(linq.Of(want...).Reverse(), func(i int) K { return keys[i] }), want...)
}

func TestSortKeys(t *testing.T) {
	type stamp time.Time
	type level uint8
	ascending(t, false, true)
	ascending(t, math.MinInt64, -1, 0, math.MaxInt64-1, math.MaxInt64)
	ascending[uint64](t, 0, math.MaxInt64, math.MaxUint64)
	ascending[level](t, 1, 2)
	ascending(t, math.NaN(), math.Inf(-1), -0.5, 0, math.Inf(1))
	ascending(t, "", "Z", "a", "é")
	ascending(t, nil, []byte{0}, []byte{0, 0}, []byte{255})
	ascending(t, time.Time{}, noonInJST, noon.Add(1), noon.AddDate(5000, 0, 0))
	ascending(t, stamp(noonInJST), stamp(noon.Add(time.Hour)))
	ascending(t, nil, new(-1), new(0))
	ascending(t, sql.NullString{String: "z"}, sql.NullString{Valid: true})
	ascending(t, sql.Null[time.Time]{V: noon}, sql.Null[time.Time]{Valid: true})
	panics(t, "OrderBy cannot order values of type [2]int", func() { linq.OrderBy(linq.Of[[2]int](), self) })
	panics(t, "Max cannot order values of type *struct { c chan int }", func() { linq.Max(linq.Of[*struct{ c chan int }](), self) })

	type place struct {
		city *string
		at   time.Time
	}
	ascending(t, place{nil, noon}, place{new("a"), noonInJST}, place{new("a"), noon.Add(1)}, place{city: new("b")})
	type chain struct{ next *chain }
	panics(t, "OrderBy cannot order values of type linq_test.chain", func() { linq.OrderBy(linq.Of(chain{next: new(chain)}), self) })
}

func equality[T any](t *testing.T, a, b T, want bool) {
	t.Helper()
	one := raw(a)
	other := raw(b)
	groups := linq.GroupBy(raw(a, b), self, func(T, linq.Query[T]) bool { return true })
	got := []bool{
		one.Contains(b), raw(a, b).Distinct().Count() == 1, groups.Count() == 1,
		one.Union(other).Count() == 1, one.Intersect(other).Any(), !one.Except(other).Any(),
	}
	if slices.Contains(got, !want) {
		t.Errorf("%#v and %#v are equal: %v, want %v", a, b, got, want)
	}
}

func TestEquality(t *testing.T) {
	type key struct {
		at   time.Time
		name *string
	}
	equality(t, new(1), new(1), true)
	equality[*int](t, nil, nil, true)
	equality(t, nil, new(0), false)
	equality(t, noon, noonInJST, true)
	equality(t, noon, noon.Add(1), false)
	equality(t, key{noon, new("a")}, key{noonInJST, new("a")}, true)
	equality(t, key{noon, new("a")}, key{noon, new("b")}, false)
	equality(t, [2]string{"a", "bc"}, [2]string{"ab", "c"}, false)
	equality(t, [16]byte{15: 1}, [16]byte{15: 2}, false)
	equality(t, nil, []byte{}, true)
	equality(t, 0, math.Copysign(0, -1), true)
	equality(t, math.NaN(), -math.NaN(), true)
	equality(t, sql.NullInt64{Int64: 1}, sql.NullInt64{Int64: 2}, true)
	equality(t, sql.Null[int]{}, sql.Null[int]{Valid: true}, false)
	equality(t, map[string]int{"a": 1, "b": 2}, map[string]int{"b": 2, "a": 1}, true)
	equality(t, map[string]int{"a": 1}, map[string]int{"a": 2}, false)
	equality[any](t, int32(1), int64(1), false)
	equality[any](t, key{at: noon}, key{at: noonInJST}, true)
	equality(t, netip.MustParseAddr("::1"), netip.MustParseAddr("::1"), true)
	panics(t, "cannot compare values that hold a func()", func() { raw(func() {}).Distinct().Count() })

	type node struct{ Next *node }
	cycle := &node{}
	cycle.Next = cycle
	panics(t, "cyclic", func() { raw(cycle).Distinct().Count() })
	panics(t, "cyclic", func() { linq.Of(cycle) })
}

func TestZeroTableNeverLooksEmpty(t *testing.T) {
	var zero linq.Table[int]
	built := zero.Where(odd) // building is not running
	for _, run := range []func(){
		func() { built.Slice() },
		func() { zero.Take(0).Count() },
		func() { linq.Sum(zero, self) },
		func() { linq.Of(1).Concat(zero).First() },
		func() { linq.Join(linq.Of[int](), zero, nil, func(a, _ int) int { return a }).Any() },
		func() { linq.SelectMany(linq.Of(1), func(int) linq.Query[int] { return zero }).Any() },
		func() { zero.InsertAll(nil) },
		func() { built.Delete() },
	} {
		panics(t, "linq.Of to run in memory, or call the generated method", run)
	}
}

func TestOneOf(t *testing.T) {
	same(t, linq.OneOf(strings.ToUpper, strings.ToLower, strings.ToUpper)("a"), "A")
	panics(t, "none of its candidates", func() { linq.OneOf(strings.TrimSpace, strings.ToLower) })
	panics(t, "none of its candidates", func() { linq.OneOf(nil, strings.ToLower) })
	panics(t, "takes functions, not int", func() { linq.OneOf(1, 1) })
}
