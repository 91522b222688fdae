// Package kit has the helpers that random host code calls. They are in a package of
// their own, and mostly generic, so that the compiler gets them as facts.
package kit

import "github.com/linqvet/linqvet/linq"

// State is what a function shares with its caller.
type State struct{ Low, High int }

func (s *State) Widen(by int)      { s.Low, s.High = s.Low-by, s.High+by }
func (s *State) HighAddress() *int { return &s.High }
func (s State) Holds(n int) bool   { return s.Low <= n && n <= s.High }

// A Source gives numbers, in a way that the compiler cannot see.
type Source interface{ Next() int }

// A Counter gives another number each time.
type Counter struct{ Last int }

func (c *Counter) Next() int {
	c.Last = (c.Last + 1) % 50
	return c.Last
}

func Bump(p *int, by int) { *p = (*p + by) % 50 }

func Swap[T any](a, b *T) { *a, *b = *b, *a }

func SetIf[T any](cond bool, target *T, value T) {
	if cond {
		*target = value
	}
}

func Same[T any](v T) T { return v }

func Twice(do func()) {
	do()
	do()
}

func IsAny[T comparable](x T, candidates ...T) bool {
	for _, c := range candidates {
		if c == x {
			return true
		}
	}
	return false
}

func Not[T any](test func(T) bool) func(T) bool {
	return func(row T) bool { return !test(row) }
}

// AtLeast copies least, whereas AtLeastNow reads it when the query runs.
func AtLeast[T any](key func(T) int, least int) func(T) bool {
	return func(row T) bool { return key(row) >= least }
}

func AtLeastNow[T any](key func(T) int, least *int) func(T) bool {
	return func(row T) bool { return key(row) >= *least }
}

func Filter[T any](q linq.Query[T], tests ...func(T) bool) linq.Query[T] {
	for _, test := range tests {
		q = q.Where(test)
	}
	return q
}

func Limit[T any](q linq.Query[T], n int) linq.Query[T] {
	if n <= 0 {
		return q
	}
	return q.Take(n)
}

func Total[T any, N linq.Number](q linq.Query[T], value func(T) N) N { return linq.Sum(q, value) }

// CountAndBump counts first, since the deferred call runs last.
func CountAndBump[T any](q linq.Query[T], p *int) int {
	defer Bump(p, 1)
	return q.Count()
}

// A Repo holds a query, and is copied.
type Repo[T any] struct{ Rows linq.Query[T] }

func (r Repo[T]) With(test func(T) bool) Repo[T] {
	r.Rows = r.Rows.Where(test)
	return r
}

// A Finder holds a query, and is changed in place.
type Finder[T any] struct{ Rows linq.Query[T] }

func (f *Finder[T]) Add(test func(T) bool) { f.Rows = f.Rows.Where(test) }
