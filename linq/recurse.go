package linq

// Recurse returns the rows of seed, and all that step reaches from them, directly or
// through other rows. Each distinct row comes once, so a cycle ends. The result is unordered.
//
// A row that counts its depth is distinct at each depth, so around a cycle step must limit that.
func Recurse[T any](seed Query[T], step func(T) Query[T]) Query[T] {
	return derive(seed, func(yield func(T, place) bool) {
		var seen numbering[T]
		var waiting []T
		visit := func(rows Query[T]) (goOn bool) {
			for row := range rows.rows() {
				if _, isNew := seen.add(row); !isNew {
					continue
				}
				waiting = append(waiting, row)
				if !yield(row, place{}) {
					return false
				}
			}
			return true
		}
		goOn := visit(seed)
		for goOn && len(waiting) > 0 {
			next := waiting[0]
			waiting = waiting[1:]
			goOn = visit(step(next))
		}
	})
}
