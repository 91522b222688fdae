//go:build go1.27

package linq

// Select is the function [Select] as a method.
func (q Query[T]) Select[R any](f func(T) R) Query[R] {
	return Select(q, f)
}

// SelectMany is the function [SelectMany] as a method.
func (q Query[T]) SelectMany[R any](f func(T) Query[R]) Query[R] {
	return SelectMany(q, f)
}

// Join is the function [Join] as a method.
func (q Query[T]) Join[U, R any](other Query[U], on func(T, U) bool, result func(T, U) R) Query[R] {
	return Join(q, other, on, result)
}

// LeftJoin is the function [LeftJoin] as a method.
func (q Query[T]) LeftJoin[U, R any](other Query[U], on func(T, U) bool, result func(T, *U) R) Query[R] {
	return LeftJoin(q, other, on, result)
}

// GroupBy is the function [GroupBy] as a method.
func (q Query[T]) GroupBy[K, R any](key func(T) K, result func(K, Query[T]) R) Query[R] {
	return GroupBy(q, key, result)
}

// Window is the function [Window] as a method.
func (q Query[T]) Window[K, R any](partition func(T) K, result func(T, Frame[T]) R) Query[R] {
	return Window(q, partition, result)
}

// Recurse is the function [Recurse] as a method.
func (q Query[T]) Recurse(step func(T) Query[T]) Query[T] {
	return Recurse(q, step)
}

// OrderBy is the function [OrderBy] as a method.
func (q Query[T]) OrderBy[K any](key func(T) K) Query[T] {
	return OrderBy(q, key)
}

// OrderByDesc is the function [OrderByDesc] as a method.
func (q Query[T]) OrderByDesc[K any](key func(T) K) Query[T] {
	return OrderByDesc(q, key)
}

// ThenBy is the function [ThenBy] as a method.
func (q Query[T]) ThenBy[K any](key func(T) K) Query[T] {
	return ThenBy(q, key)
}

// ThenByDesc is the function [ThenByDesc] as a method.
func (q Query[T]) ThenByDesc[K any](key func(T) K) Query[T] {
	return ThenByDesc(q, key)
}

// Sum is the function [Sum] as a method.
func (q Query[T]) Sum[N Number](f func(T) N) N {
	return Sum(q, f)
}

// SumOf is the function [SumOf] as a method.
func (q Query[T]) SumOf[D interface{ Add(D) D }](f func(T) D) D {
	return SumOf(q, f)
}

// Average is the function [Average] as a method.
func (q Query[T]) Average[N Number](f func(T) N) *float64 {
	return Average(q, f)
}

// Min is the function [Min] as a method.
func (q Query[T]) Min[V any](f func(T) V) *V {
	return Min(q, f)
}

// Max is the function [Max] as a method.
func (q Query[T]) Max[V any](f func(T) V) *V {
	return Max(q, f)
}

// NonNil is the function [NonNil] as a method.
func (q Query[T]) NonNil[V any](f func(T) *V) Query[V] {
	return NonNil(q, f)
}

// InsertNew is the function [InsertNew] as a method.
func (q Query[T]) InsertNew[K any](rows []T, key func(T) K) []T {
	return InsertNew(q, rows, key)
}

// Merge is the function [Merge] as a method.
func (q Query[T]) Merge[K any](rows []T, key func(T) K, change func(stored *T, proposed T)) []T {
	return Merge(q, rows, key, change)
}
