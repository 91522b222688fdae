package corpus

import (
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

// case ([]int{5, 5, -7})
// case (nil)
//
//linq:query
func inIntegers(db DB, list []int) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] { return pair(slices.Contains(list, s.A), !slices.Contains(list, s.B)) })
}

// case ([]int64{math.MaxInt64, math.MinInt64, 1 << 53})
//
//linq:query
func inLargeIntegers(db DB, list []int64) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains(list, s.Big) })
}

// case ([]string{"", "AB", "it's \"q\" \\ ?", "日本語😀", "NULL", "a,b", "{}", " \tabab*[x]\n\u00a0"})
// case ([]string{"ab ", "A_B"})
//
//linq:query
func inStrings(db DB, list []string) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains(list, s.S) })
}

// case ([]float64{2.5, 0, 1000.25, 1e300})
//
//linq:query
func inFloats(db DB, list []float64) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains(list, s.F) })
}

// case ([]bool{true})
//
//linq:query
func inBooleans(db DB, list []bool) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains(list, s.Flag) })
}

// case ([]Status{Open, Refused})
//
//linq:query
func inNamedStrings(db DB, list []Status) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return slices.Contains(list, o.Status) })
}

//linq:query
func inLiteral(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] {
		return pair(slices.Contains([]int{0, 5, 12}, s.A), slices.Contains([]string{}, s.S))
	})
}

//linq:query
func inLiteralOfColumns(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains([]int{s.A, s.B, 8}, s.ID+1) })
}

// case ([]int{7, 0})
// case (nil)
//
//linq:query
func guardedInList(db DB, list []int) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return !(s.N != nil && slices.Contains(list, *s.N)) })
}

// case ([]Pair[int, string]{{5, "_"}, {5, "AB"}, {7, "ab"}})
//
//linq:query
func inStructs(db DB, list []Pair[int, string]) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return slices.Contains(list, pair(s.A, s.T)) })
}

//linq:query
func ofConstants(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return linq.Of(5, 7).Contains(s.A) })
}

// case ([]*int{nil, new(7)})
// case ([]*int{new(3)})
// case (nil)
//
//linq:query
func ofNullables(db DB, list []*int) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return linq.Of(list...).Contains(s.N) })
}

// case ([]time.Time{instant("2024-01-01T01:00:00Z"), instant("2024-03-01T07:59:59.999+08:00")})
//
//linq:query
func ofTimes(db DB, list []time.Time) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return linq.Of(list...).Contains(s.At) })
}

// case ([][]byte{{0}, {0xff, 0, 0xfe}, {}})
//
//linq:query
func ofBytes(db DB, list [][]byte) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return linq.Of(list...).Contains(s.Data) })
}

// case ([]string{"a", "%", "日"})
// case (nil)
//
//linq:query
func anyOfList(db DB, words []string) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool {
		return linq.Of(words...).Where(func(word string) bool { return strings.Contains(s.S, word) }).Any()
	})
}

// case ([]int{1, 5, 5, 9})
//
//linq:query
func aggregateOfList(db DB, list []int) linq.Query[Pair[int, Pair[int, *int]]] {
	return each(db, func(s Sample) Pair[int, *int] {
		return pair(linq.Sum(linq.Of(list...).Where(func(i int) bool { return i <= s.A }), func(i int) int { return i }), linq.Min(linq.Of(list...), func(i int) int { return i * s.B }))
	})
}

// case ([]Pair[int64, string]{{1, "one"}, {1, "uno"}, {5, "五"}, {8, "none"}})
// case (nil)
// any order
//
//linq:query
func joinWithList(db DB, names []Pair[int64, string]) linq.Query[Pair[string, string]] {
	return linq.Join(db.Customers, linq.Of(names...), func(c Customer, r Pair[int64, string]) bool { return c.ID == r.A }, func(c Customer, r Pair[int64, string]) Pair[string, string] { return pair(c.Name, r.B) })
}

// case ([]int64{5, 42, 1, 5})
//
//linq:query
func listKeepsItsOrder(db DB, wanted []int64) linq.Query[*Customer] {
	return linq.LeftJoin(linq.Of(wanted...), db.Customers, func(id int64, c Customer) bool { return id == c.ID }, func(id int64, c *Customer) *Customer { return c })
}

// case ([]string{"Rome", "Paris", "Rome", "paris"})
//
//linq:query
func listExceptTable(db DB, list []string) linq.Query[string] {
	return linq.Of(list...).Except(cities(db))
}

// case ([]string{"Rome", "Paris"})
// any order
//
//linq:query
func tableUnionList(db DB, list []string) linq.Query[string] {
	return cities(db).Union(linq.Of(list...))
}

//linq:query
func selectManyOfConstants(db DB) linq.Query[Pair[int64, int]] {
	return linq.SelectMany(byID(db), func(c Customer) linq.Query[Pair[int64, int]] {
		return linq.Select(linq.Of(2, 1), func(i int) Pair[int64, int] { return pair(c.ID, i) })
	})
}
