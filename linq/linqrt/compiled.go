package linqrt

import (
	"math"
	"slices"
)

// CountArg encodes the argument of Take or Skip, where less than zero counts as zero.
func CountArg(n int) any { return int64(max(n, 0)) }

// DistanceArg encodes by how many rows a window function looks back or ahead. Less than zero counts as zero.
func DistanceArg(rows int) any { return int64(distance(rows)) }

// BackwardsArg is [DistanceArg] for an offset that is negative.
func BackwardsArg(offset int) any { return DistanceArg(-max(offset, -math.MaxInt32)) }

func distance(rows int) int { return min(max(rows, 0), math.MaxInt32) }

// OrNaN returns *p, or NaN for nil. SQL has NULL where Go's arithmetic gives NaN.
func OrNaN[T ~float32 | ~float64](p *T) T {
	if p == nil {
		return T(math.NaN())
	}
	return *p
}

// OneOf returns the index of the top-level function f among the candidates,
// or an error of the named query if it is none of them.
func OneOf(query string, f any, candidates ...any) (int, error) {
	s := Statement{query: query}
	index := s.Which(f, candidates...)
	return index, s.check()
}

// The functions below arrange the keys of an ORDER BY that a loop has built.
// Their steps are the operators that the loop applied, in order, and starts
// reports whether a step is an OrderBy, which starts a new sort. A later sort
// decides first, and leaves only its ties to the earlier ones:
//
//	OrderBy a, ThenBy b, OrderBy c  =>  ORDER BY c, a, b

// BeforeSorts returns the steps before the first OrderBy.
func BeforeSorts[T any](steps []T, starts func(T) bool) []T {
	if first := slices.IndexFunc(steps, starts); first >= 0 {
		return steps[:first]
	}
	return steps
}

// LatestSort returns the last OrderBy and the steps after it.
func LatestSort[T any](steps []T, starts func(T) bool) []T {
	for i, step := range slices.Backward(steps) {
		if starts(step) {
			return steps[i:]
		}
	}
	return nil
}

// AllSorts returns each OrderBy with the steps after it, the latest first.
func AllSorts[T any](steps []T, starts func(T) bool) []T {
	var keys []T
	for sort := LatestSort(steps, starts); sort != nil; sort = LatestSort(steps, starts) {
		keys = append(keys, sort...)
		steps = steps[:len(steps)-len(sort)]
	}
	return keys
}

// EarlierSorts returns AllSorts less LatestSort.
func EarlierSorts[T any](steps []T, starts func(T) bool) []T {
	return AllSorts(steps, starts)[len(LatestSort(steps, starts)):]
}
