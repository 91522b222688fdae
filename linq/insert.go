package linq

// Insert adds row to the table, and returns it as stored. Its auto and generated
// columns are assigned whatever they held, and its default columns if they are zero.
// In memory a duplicate key panics, with an error that is [ErrDuplicate].
func (q Query[T]) Insert(row T) T {
	s := q.table("Insert")
	return s.handOut(s.insert("Insert", row)[0].value)
}

// InsertAll is like [Query.Insert] for all of the rows or none, and returns their number.
func (q Query[T]) InsertAll(rows []T) int {
	return len(q.table("InsertAll").insert("InsertAll", rows...))
}

// InsertReturning is like [Query.InsertAll], but returns the rows as stored, in the order given.
func (q Query[T]) InsertReturning(rows []T) []T {
	s := q.table("InsertReturning")
	return s.handOutAll(s.insert("InsertReturning", rows...))
}

// InsertFrom is like [Query.InsertAll] for the rows of a query, which never leave
// the database. That query sees the table as it was before.
func (q Query[T]) InsertFrom(rows Query[T]) int {
	return len(q.table("InsertFrom").insert("InsertFrom", rows.Slice()...))
}

func (s *store[T]) insert(operator string, rows ...T) []stored[T] {
	proposed := s.propose(rows...)
	for i := range proposed {
		clearColumns(valueAt(&proposed[i].value), s.autos)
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
	if len(s.keys) == 0 {
		panic("linq: Upsert needs a key, but no field of " + s.rowType.String() + ` is tagged db:",key"`)
	}
	hasAutoKey := len(s.keys) == 1 && s.keys[0].isAuto
	if hasAutoKey && s.keys[0].in(valueAt(&row)).IsZero() {
		return q.Insert(row)
	}
	given := s.propose(row)
	for _, c := range s.autos {
		if !c.isKey {
			c.in(valueAt(&given[0].value)).SetZero()
		}
	}
	inserted := []stored[T]{given[0]}
	s.completeInserted(valueAt(&inserted[0].value)) // a default may be part of the key
	result := inserted
	s.writer.do(func() {
		slot, exists := s.slots[s.keyOf(valueAt(&inserted[0].value))]
		if !exists {
			s.add("Upsert", inserted, keepKeys, s.generate)
			return
		}
		old := valueAt(&s.rows[slot].value)
		replacement := valueAt(&given[0].value)
		keepIfZero(old, replacement, s.defaults)
		s.completeUpdated(old, replacement)
		s.replace("Upsert", []int{slot}, given)
		result = given
	})
	return s.handOut(result[0].value)
}
