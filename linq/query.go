package linq

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
)

// A Query is an immutable, lazy description of a sequence of rows.
// Running the zero Query, or one built on it, panics.
type Query[T any] struct {
	run     iter.Seq2[T, place] // nil in the zero Query and in all built on it
	store   *store              // set while the rows are still those of a table
	prefix  *prefix[T]          // set while they are made from the first rows of a Frame
	isTable bool
}

// A program compiles each method of Query for each row type, with three wrappers. So the methods that
// hold a closure or a loop are marked go:noinline: a copy in each wrapper doubles the time of that.

// A Table is a [Query] that can be written to. A field of a schema struct
// that is declared as a Table is a database table; [Of] makes one in memory.
type Table[T any] = Query[T]

// A place is what a row carries from one operator to the next.
type place struct {
	rank int // neighbours of equal rank are tied, so ThenBy may reorder them
	slot int // the row's index in Query.store
}

const zeroTable = "linq: the query draws on a zero Table: fill it with linq.Of to run in memory, " +
	"or call the generated method to run on a database"

func (q Query[T]) rows() iter.Seq2[T, place] {
	if q.run == nil {
		panic(zeroTable)
	}
	return q.run
}

// derive passes a zero source on, so that it is noticed even by a run that
// would never have read it.
func derive[T, R any](source Query[T], run iter.Seq2[R, place]) Query[R] {
	if source.run == nil {
		return Query[R]{}
	}
	return Query[R]{run: run}
}

// combine is derive for two sources.
func combine[T, U, R any](left Query[T], right Query[U], run iter.Seq2[R, place]) Query[R] {
	if right.run == nil {
		return Query[R]{}
	}
	return derive(left, run)
}

// narrow is derive for operators that only drop or reorder rows, after which
// Update and Delete still work.
func (q Query[T]) narrow(run iter.Seq2[T, place]) Query[T] {
	result := derive(q, run)
	result.store = q.store
	return result
}

// Where returns the rows for which keep is true.
//
//go:noinline
func (q Query[T]) Where(keep func(T) bool) Query[T] {
	return rowByRow(q, stepOf("Where", keep), func(q Query[T]) Query[T] {
		return q.narrow(func(yield func(T, place) bool) {
			for row, at := range q.run {
				if keep(row) && !yield(row, at) {
					return
				}
			}
		})
	})
}

// Take returns the first n rows. A negative n counts as 0.
//
//go:noinline
func (q Query[T]) Take(n int) Query[T] {
	return q.narrow(func(yield func(T, place) bool) {
		if n <= 0 {
			return
		}
		taken := 0
		for row, at := range q.run {
			taken++
			if !yield(row, at) || taken == n {
				return
			}
		}
	})
}

// Skip returns all but the first n rows. A negative n counts as 0.
//
//go:noinline
func (q Query[T]) Skip(n int) Query[T] {
	return q.narrow(func(yield func(T, place) bool) {
		seen := 0
		for row, at := range q.run {
			seen++
			if seen > n && !yield(row, at) {
				return
			}
		}
	})
}

// Count returns the number of rows.
//
//go:noinline
func (q Query[T]) Count() int {
	return fold(q, recipe{operator: "Count"}, func(n int, _ T) int { return n + 1 })
}

// Any reports whether there is a row.
func (q Query[T]) Any() bool { return q.First() != nil }

// Every reports whether holds is true of all rows, as it is when there are none.
func (q Query[T]) Every(holds func(T) bool) bool {
	for row := range q.rows() {
		if !holds(row) {
			return false
		}
	}
	return true
}

// First returns the first row, or nil if there is none.
func (q Query[T]) First() *T {
	for row := range q.rows() {
		return &row
	}
	return nil
}

// Last returns the last row, or nil if there is none.
// In SQL it needs an ordered query.
func (q Query[T]) Last() *T {
	var last *T
	for row := range q.rows() {
		last = &row
	}
	return last
}

// Slice returns the rows, or nil if there are none.
// Inside a projection it is a nested collection.
//
//go:noinline
func (q Query[T]) Slice() []T { return slices.Collect(q.All()) }

// All returns an iterator that runs the query each time it is ranged over.
//
//go:noinline
func (q Query[T]) All() iter.Seq[T] {
	return func(yield func(T) bool) {
		for row := range q.rows() {
			if !yield(row) {
				return
			}
		}
	}
}

// OneOf returns f, and declares that it is one of the candidates, which must
// be top-level, non-generic functions. The query gets one variant of its SQL
// for each. OneOf panics if f is none of them.
func OneOf[F any](f F, candidates ...F) F {
	if t := reflect.TypeFor[F](); t.Kind() != reflect.Func {
		panic(fmt.Sprintf("linq: OneOf takes functions, not %v", t))
	}
	code := reflect.ValueOf(f).Pointer()
	for _, candidate := range candidates {
		if reflect.ValueOf(candidate).Pointer() == code {
			return f
		}
	}
	panic("linq: the function passed to OneOf is none of its candidates")
}
