package linq

import "sync"

// Select returns f of each row.
func Select[T, R any](q Query[T], f func(T) R) Query[R] {
	return rowByRow(q, stepOf("Select", f), func(q Query[T]) Query[R] {
		return derive(q, func(yield func(R, place) bool) {
			for row, at := range q.run {
				if !yield(f(row), at) {
					return
				}
			}
		})
	})
}

// NonNil returns the values of f that are not nil, as aggregates need them.
func NonNil[T, V any](q Query[T], f func(T) *V) Query[V] {
	return rowByRow(q, stepOf("NonNil", f), func(q Query[T]) Query[V] {
		return derive(q, func(yield func(V, place) bool) {
			for row, at := range q.run {
				if value := f(row); value != nil && !yield(*value, at) {
					return
				}
			}
		})
	})
}

// SelectMany returns the rows of f of each row, in the order of q.
func SelectMany[T, R any](q Query[T], f func(T) Query[R]) Query[R] {
	return derive(q, func(yield func(R, place) bool) {
		for row, at := range q.run {
			for inner := range f(row).rows() {
				if !yield(inner, at) {
					return
				}
			}
		}
	})
}

// Join returns result of each pair of rows for which on is true, in the order of q.
func Join[T, U, R any](q Query[T], other Query[U], on func(T, U) bool, result func(T, U) R) Query[R] {
	return combine(q, other, func(yield func(R, place) bool) {
		rights := sync.OnceValue(other.Slice)
		for left, at := range q.run {
			for _, right := range rights() {
				if on(left, right) && !yield(result(left, right), at) {
					return
				}
			}
		}
	})
}

// LeftJoin is like [Join], but pairs a row of q that has no match with nil.
func LeftJoin[T, U, R any](q Query[T], other Query[U], on func(T, U) bool, result func(T, *U) R) Query[R] {
	return combine(q, other, func(yield func(R, place) bool) {
		rights := sync.OnceValue(other.Slice)
		for left, at := range q.run {
			matched := false
			for _, right := range rights() {
				if !on(left, right) {
					continue
				}
				matched = true
				if !yield(result(left, new(right)), at) {
					return
				}
			}
			if !matched && !yield(result(left, nil), at) {
				return
			}
		}
	})
}

// GroupBy returns result of each distinct key and the rows that have it.
// In memory the groups come in the order in which their keys first occur.
func GroupBy[T, K, R any](q Query[T], key func(T) K, result func(K, Query[T]) R) Query[R] {
	return derive(q, func(yield func(R, place) bool) {
		var (
			numbers numbering[K]
			keys    []K
			groups  [][]T
		)
		for row := range q.run {
			k := key(row)
			i, isNew := numbers.add(k)
			if isNew {
				keys = append(keys, k)
				groups = append(groups, nil)
			}
			groups[i] = append(groups[i], row)
		}
		for i, group := range groups {
			if !yield(result(keys[i], unordered(group)), place{}) {
				return
			}
		}
	})
}

func unordered[T any](rows []T) Query[T] {
	return Query[T]{run: func(yield func(T, place) bool) {
		for _, row := range rows {
			if !yield(row, place{}) {
				return
			}
		}
	}}
}
