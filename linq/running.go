package linq

import (
	"sync"
	"unsafe"
)

// Each row of a frame may ask for an aggregate of the rows so far. To keep that linear,
// the frame remembers each aggregate, and the next row goes on from there.

// A prefix says that a query is made, row by row, from the first rows of a frame.
type prefix[T any] struct {
	totals *runningTotals
	recipe recipe
	end    int                      // how many rows of the frame it draws on
	from   func(start int) Query[T] // the same query, without the rows before an index
}

// A recipe is a chain of operators. Two are == if they apply the very same function values.
// A literal that captures variables is a new value each time, so it starts afresh.
type recipe struct {
	before   any // the recipe of the source, or nil
	operator string
	function unsafe.Pointer
}

// stepOf returns the recipe for one operator. f must be a function.
func stepOf[F any](operator string, f F) recipe {
	// Package reflect would give the address of the code, which all closures of one literal share.
	return recipe{operator: operator, function: *(*unsafe.Pointer)(unsafe.Pointer(&f))}
}

func (r recipe) then(step recipe) recipe {
	step.before = r
	return step
}

// rowByRow returns apply(q), for an operator that looks at each row alone.
func rowByRow[T, R any](q Query[T], step recipe, apply func(Query[T]) Query[R]) Query[R] {
	result := apply(q)
	if p := q.prefix; p != nil {
		from := func(start int) Query[R] { return apply(p.from(start)) }
		result.prefix = &prefix[R]{totals: p.totals, recipe: p.recipe.then(step), end: p.end, from: from}
	}
	return result
}

// runningTotals holds a runningTotal for each recipe.
type runningTotals struct{ sync.Map }

// A runningTotal is an aggregate of the rows of a frame before the index end.
type runningTotal[S any] struct {
	end   int
	value S
}

// fold returns the aggregate that add makes of the rows of q, starting from the zero S.
func fold[T, S any](q Query[T], step recipe, add func(S, T) S) S {
	p := q.prefix
	if p == nil {
		var none S
		return foldOnto(none, q, add)
	}
	key := p.recipe.then(step)
	latest, _ := p.totals.Load(key)
	total, _ := latest.(runningTotal[S])
	if total.end > p.end {
		total = runningTotal[S]{}
	}
	value := foldOnto(total.value, p.from(total.end), add)
	p.totals.Store(key, runningTotal[S]{end: p.end, value: value})
	return value
}

func foldOnto[T, S any](value S, q Query[T], add func(S, T) S) S {
	for row := range q.rows() {
		value = add(value, row)
	}
	return value
}
