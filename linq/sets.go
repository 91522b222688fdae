package linq

// Distinct returns the first of each set of equal rows.
//
//go:noinline
func (q Query[T]) Distinct() Query[T] {
	return derive(q, func(yield func(T, place) bool) {
		var seen numbering[T]
		for row, at := range q.run {
			if _, isNew := seen.add(row); isNew && !yield(row, at) {
				return
			}
		}
	})
}

// Contains reports whether a row equals value.
func (q Query[T]) Contains(value T) bool {
	var wanted numbering[T]
	wanted.add(value)
	return q.Where(wanted.has).Any()
}

// Concat returns the rows of q and those of other. The result is unordered.
//
//go:noinline
func (q Query[T]) Concat(other Query[T]) Query[T] {
	return combine(q, other, func(yield func(T, place) bool) {
		for _, part := range []Query[T]{q, other} {
			for row := range part.run {
				if !yield(row, place{}) {
					return
				}
			}
		}
	})
}

// Union returns the distinct rows that are in q or in other. The result is unordered.
func (q Query[T]) Union(other Query[T]) Query[T] { return q.Concat(other).Distinct() }

// Intersect returns the distinct rows of q that are in other. The result is unordered.
func (q Query[T]) Intersect(other Query[T]) Query[T] {
	return q.byMembership(other, func(inOther bool) bool { return inOther })
}

// Except returns the distinct rows of q that are not in other. The result is unordered.
func (q Query[T]) Except(other Query[T]) Query[T] {
	return q.byMembership(other, func(inOther bool) bool { return !inOther })
}

//go:noinline
func (q Query[T]) byMembership(other Query[T], keep func(inOther bool) bool) Query[T] {
	return combine(q, other, func(yield func(T, place) bool) {
		var members numbering[T]
		for row := range other.run {
			members.add(row)
		}
		for row := range q.Distinct().run {
			if keep(members.has(row)) && !yield(row, place{}) {
				return
			}
		}
	})
}
