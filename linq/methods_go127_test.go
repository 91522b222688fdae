//go:build go1.27

package linq_test

import (
	"fmt"
	"testing"

	"github.com/linqvet/linqvet/linq"
)

func ExampleQuery_Select() {
	fmt.Println(newShop().Products.OrderBy(kind).ThenBy(name).Select(name).Slice())
	// Output: [coffee tea bread]
}

func TestMethodsAreTheFunctions(t *testing.T) {
	q := linq.Of(3, 1, 4, 2)
	other := linq.Of(1, 2)
	equal := func(a, b int) bool { return a == b }
	rows(t, q.SelectMany(func(n int) linq.Query[int] { return other.Take(n - 2) }), 1, 1, 2)
	rows(t, q.Join(other, equal, func(a, b int) int { return a + b }), 2, 4)
	rows(t, q.LeftJoin(other, equal, func(_ int, b *int) bool { return b != nil }), false, true, false, true)
	rows(t, q.GroupBy(odd, func(_ bool, g linq.Query[int]) int { return g.Sum(self) }), 4, 6)
	rows(t, q.OrderBy(odd).ThenBy(self), 2, 4, 1, 3)
	rows(t, q.OrderByDesc(odd).ThenByDesc(self), 3, 1, 4, 2)
	rows(t, linq.Of(nil, new(1)).NonNil(self), 1)
	same(t, q.SumOf(func(n int) trail { return trail(fmt.Sprint(n)) }), ">3>1>4>2")
	pages := linq.Of[page]()
	same(t, len(pages.InsertNew([]page{{}, {}}, pagePath)), 1)
	same(t, pages.Merge([]page{{}}, pagePath, addHits)[0].Hits, 2)
	same(t, []any{*q.Min(self), *q.Max(self), *q.Average(self)}, []any{1, 4, 2.5})
}
