package linq

import (
	"reflect"
	"slices"
)

// Update applies change to each row, and returns the number of rows matched.
//
// q is a table, followed by any of Where, the orderings, Take, Skip, Reverse and
// the locks. Its lambdas and change all see the table as it was before, and must
// not write. A generated column is never assigned, and nor is a zero to an auto
// column. In memory a duplicate key panics and changes nothing.
func (q Query[T]) Update(change func(*T)) int { return len(q.update("Update", change)) }

// UpdateReturning is like [Query.Update], but returns the rows after the change, in no promised order.
func (q Query[T]) UpdateReturning(change func(*T)) []T {
	return handOutAll[T](q.store, q.update("UpdateReturning", change))
}

func (q Query[T]) update(operator string, change func(*T)) []stored {
	return q.target(operator).update(operator, q.matches, changing(change))
}

// changing makes change take an addressable row.
func changing[T any](change func(*T)) func(reflect.Value) {
	return func(row reflect.Value) { change(row.Addr().Interface().(*T)) }
}

// update applies change to the rows whose slots matches returns.
func (s *store) update(operator string, matches func() []int, change func(reflect.Value)) (changed []stored) {
	s.writer.do(func() { changed = s.change(operator, matches(), change) })
	return changed
}

// change applies f to the rows in the given slots, to all or to none, and returns them as stored.
func (s *store) change(operator string, slots []int, f func(reflect.Value)) []stored {
	rows := reflect.MakeSlice(reflect.SliceOf(s.rowType), len(slots), len(slots))
	for i, slot := range slots {
		rows.Index(i).Set(detached(s.rows[slot].value, verbatim, 0))
		f(rows.Index(i))
	}
	changed := s.admit(rows)
	for i, slot := range slots {
		s.completeUpdated(s.rows[slot].value, changed[i].value)
	}
	s.replace(operator, slots, changed)
	return changed
}

// Delete removes the rows, and returns their number. q is as for [Query.Update].
func (q Query[T]) Delete() int { return len(q.delete("Delete")) }

// DeleteReturning is like [Query.Delete], but returns the rows, in no promised order.
func (q Query[T]) DeleteReturning() []T { return handOutAll[T](q.store, q.delete("DeleteReturning")) }

func (q Query[T]) delete(operator string) []stored { return q.target(operator).delete(q.matches) }

// delete removes the rows whose slots matches returns.
func (s *store) delete(matches func() []int) (deleted []stored) {
	s.writer.do(func() {
		slots := matches()
		slices.Sort(slots)
		kept := make([]stored, 0, len(s.rows)-len(slots))
		next := 0
		for _, slot := range slots {
			kept = append(kept, s.rows[next:slot]...)
			deleted = append(deleted, s.rows[slot])
			next = slot + 1
		}
		s.reset(append(kept, s.rows[next:]...))
	})
	return deleted
}

// ForUpdate locks the rows that the query gives, until the transaction ends. It waits for
// those that others hold. It may stand anywhere in a query, but not inside a lambda.
//
// A query function that locks is a transaction. Locks do nothing in memory, nor on SQLite, whose writers take turns.
func (q Query[T]) ForUpdate() Query[T] { return q.narrow(q.run) }

// SkipLocked is like [Query.ForUpdate], but passes over the rows that others hold.
// A Take counts only the rows that it gets, whether it comes before or after.
func (q Query[T]) SkipLocked() Query[T] { return q.narrow(q.run) }

// matches runs q, and returns the slots of its rows.
func (q Query[T]) matches() []int {
	var slots []int
	for _, at := range q.run {
		slots = append(slots, at.slot)
	}
	return slots
}
