package linq

import (
	"cmp"
	"slices"
)

// OrderBy sorts the rows by ascending key. It is stable, so an earlier order breaks ties.
func OrderBy[T, K any](q Query[T], key func(T) K) Query[T] {
	return sorted(q, key, ordering{operator: "OrderBy"})
}

// OrderByDesc sorts the rows by descending key. Ties keep their order.
func OrderByDesc[T, K any](q Query[T], key func(T) K) Query[T] {
	return sorted(q, key, ordering{operator: "OrderByDesc", descending: true})
}

// ThenBy sorts by ascending key the rows that the order so far leaves tied.
// On an unordered query it is [OrderBy].
func ThenBy[T, K any](q Query[T], key func(T) K) Query[T] {
	return sorted(q, key, ordering{operator: "ThenBy", withinTies: true})
}

// ThenByDesc is like [ThenBy], by descending key.
func ThenByDesc[T, K any](q Query[T], key func(T) K) Query[T] {
	return sorted(q, key, ordering{operator: "ThenByDesc", withinTies: true, descending: true})
}

// Reverse returns the rows last to first. In SQL it needs an ordered query.
//
//go:noinline
func (q Query[T]) Reverse() Query[T] {
	return q.narrow(func(yield func(T, place) bool) {
		var (
			rows   []T
			places []place
		)
		for row, at := range q.run {
			rows = append(rows, row)
			places = append(places, at)
		}
		for i, row := range slices.Backward(rows) {
			if !yield(row, places[i]) {
				return
			}
		}
	})
}

type ordering struct {
	operator   string
	descending bool
	withinTies bool // only the rows that an earlier order left tied may move
}

// A sortEntry stands for one row while it is sorted.
type sortEntry struct {
	index int // of the row in the input
	run   int // numbers the stretches of rows; a row moves only within its own
	key   sortKey
	at    place
}

func (o ordering) compare(a, b *sortEntry) int {
	if a.run != b.run {
		return cmp.Compare(a.run, b.run)
	}
	if o.descending {
		a, b = b, a
	}
	return a.key.compare(&b.key)
}

func sorted[T, K any](q Query[T], key func(T) K, o ordering) Query[T] {
	keyOf := sortKeys[K](o.operator)
	return q.narrow(func(yield func(T, place) bool) {
		var (
			rows    []T
			entries []*sortEntry
			run     int
		)
		for row, at := range q.run {
			if n := len(entries); o.withinTies && n > 0 && entries[n-1].at.rank != at.rank {
				run++
			}
			entries = append(entries, &sortEntry{index: len(rows), run: run, key: keyOf(key(row)), at: at})
			rows = append(rows, row)
		}
		slices.SortFunc(entries, func(a, b *sortEntry) int {
			return cmp.Or(o.compare(a, b), cmp.Compare(a.index, b.index))
		})
		rank := 0
		for i, entry := range entries {
			if i > 0 && o.compare(entries[i-1], entry) != 0 {
				rank++
			}
			if !yield(rows[entry.index], place{rank: rank, slot: entry.at.slot}) {
				return
			}
		}
	})
}
