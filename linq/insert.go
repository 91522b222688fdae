package linq

import "reflect"

// Insert adds row to the table, and returns it as stored. Its auto and generated
// columns are assigned whatever they held, and its default columns if they are zero.
// In memory a duplicate key panics, with an error that is [ErrDuplicate].
func (q Query[T]) Insert(row T) T {
	s := q.table("Insert")
	return handOut[T](s, s.insert("Insert", reflect.ValueOf([]T{row}))[0].value)
}

// InsertAll is like [Query.Insert] for all of the rows or none, and returns their number.
func (q Query[T]) InsertAll(rows []T) int {
	return len(q.table("InsertAll").insert("InsertAll", reflect.ValueOf(rows)))
}

// InsertReturning is like [Query.InsertAll], but returns the rows as stored, in the order given.
func (q Query[T]) InsertReturning(rows []T) []T {
	s := q.table("InsertReturning")
	return handOutAll[T](s, s.insert("InsertReturning", reflect.ValueOf(rows)))
}

// InsertFrom is like [Query.InsertAll] for the rows of a query, which never leave
// the database. That query sees the table as it was before.
func (q Query[T]) InsertFrom(rows Query[T]) int {
	return len(q.table("InsertFrom").insert("InsertFrom", reflect.ValueOf(rows.Slice())))
}

func (s *store) insert(operator string, rows reflect.Value) []stored {
	proposed := s.propose(rows)
	for i := range proposed {
		clearColumns(proposed[i].value, s.autos)
	}
	s.writer.do(func() { s.add(operator, proposed, assignKeys, s.completeInserted) })
	return proposed
}

// Upsert replaces the row that has the same key, or else inserts row with that
// key, and returns it as stored. If the key is one auto column and is zero,
// Upsert is [Query.Insert]. A replaced row keeps its other auto columns, and
// each default column that is zero in row.
func (q Query[T]) Upsert(row T) T {
	s := q.table("Upsert")
	return handOut[T](s, s.upsert(reflect.ValueOf([]T{row})).value)
}

// upsert takes a slice of one row.
func (s *store) upsert(row reflect.Value) stored {
	if len(s.keys) == 0 {
		panic("linq: Upsert needs a key, but no field of " + s.rowType.String() + ` is tagged db:",key"`)
	}
	hasAutoKey := len(s.keys) == 1 && s.keys[0].isAuto
	if hasAutoKey && s.keys[0].in(row.Index(0)).IsZero() {
		return s.insert("Insert", row)[0]
	}
	given := s.propose(row)
	for _, c := range s.autos {
		if !c.isKey {
			c.in(given[0].value).SetZero()
		}
	}
	inserted := []stored{{value: addressable(given[0].value)}}
	s.completeInserted(inserted[0].value) // a default may be part of the key
	result := inserted
	s.writer.do(func() {
		slot, exists := s.slots[s.keyOf(inserted[0].value)]
		if !exists {
			s.add("Upsert", inserted, keepKeys, s.generate)
			return
		}
		old := s.rows[slot].value
		replacement := given[0].value
		keepIfZero(old, replacement, s.defaults)
		s.completeUpdated(old, replacement)
		s.replace("Upsert", []int{slot}, given)
		result = given
	})
	return result[0]
}
