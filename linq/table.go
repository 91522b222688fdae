package linq

import "slices"

// Of returns a table in memory that holds deep copies of rows. In a query on
// database tables it is a bound list of values.
//
// Rows are stored as a database would store them: times are in UTC, a nil
// []byte is empty, and unexported fields and those tagged db:"-" are zero.
// A nil json.RawMessage, like any other nil slice, stays nil. A time tagged
// unix or unixmilli is rounded down to that unit. A field tagged json is what
// encoding/json reads back from it, unless it is bytes or has Scan and Value;
// if encoding/json fails, the write panics.
//
// An auto column keeps its value, unless that is zero: then it gets the
// highest value so far plus one. Of panics on a duplicate key.
func Of[T any](rows ...T) Query[T] {
	s := newStore[T]()
	s.add("Of", s.admit(rows...), assignKeys)
	return Query[T]{run: s.scan, store: s, isTable: true}
}

// Insert adds row to the table, and returns it as stored. Its auto columns
// are assigned whatever they held. In memory a duplicate key panics.
func (q Query[T]) Insert(row T) T {
	s := q.table("Insert")
	return s.handOut(s.insert("Insert", row)[0].value)
}

// InsertAll is like [Query.Insert] for all of the rows or none, and returns their number.
func (q Query[T]) InsertAll(rows []T) int {
	return len(q.table("InsertAll").insert("InsertAll", rows...))
}

func (s *store[T]) insert(operator string, rows ...T) []stored[T] {
	admitted := s.admit(rows...)
	for i := range admitted {
		for _, c := range s.autos {
			c.in(valueAt(&admitted[i].value)).SetZero()
		}
	}
	s.writer.do(func() { s.add(operator, admitted, assignKeys) })
	return admitted
}

// Upsert replaces the row that has the same key, or else inserts row with that
// key, and returns it as stored. If the key is one auto column and is zero,
// Upsert is [Query.Insert]. A replaced row keeps its other auto columns.
func (q Query[T]) Upsert(row T) T {
	s := q.table("Upsert")
	if len(s.keys) == 0 {
		panic("linq: Upsert needs a key, but no field of " + s.rowType.String() + ` is tagged db:",key"`)
	}
	admitted := s.admit(row)
	v := valueAt(&admitted[0].value)
	hasAutoKey := len(s.keys) == 1 && s.keys[0].isAuto
	if hasAutoKey && s.keys[0].in(v).IsZero() {
		return q.Insert(row)
	}
	s.writer.do(func() {
		slot, exists := s.slots[s.keyOf(v)]
		for _, c := range s.autos {
			if c.isKey {
				continue
			}
			if exists {
				old := valueAt(&s.rows[slot].value)
				c.in(v).Set(c.in(old))
			} else {
				c.in(v).SetZero()
			}
		}
		if exists {
			s.replace("Upsert", []int{slot}, admitted)
		} else {
			s.add("Upsert", admitted, keepKeys)
		}
	})
	return s.handOut(admitted[0].value)
}

// Update applies change to each row, and returns the number of rows matched.
//
// q is a table, followed by any of Where, the orderings, Take, Skip and
// Reverse. Its lambdas and change all see the table as it was before, and must
// not write. In memory a duplicate key panics and changes nothing.
func (q Query[T]) Update(change func(*T)) int {
	s := q.target("Update")
	var slots []int
	s.writer.do(func() {
		slots = q.matches()
		rows := make([]T, len(slots))
		for i, slot := range slots {
			rows[i] = s.handOut(s.rows[slot].value)
			change(&rows[i])
		}
		s.replace("Update", slots, s.admit(rows...))
	})
	return len(slots)
}

// Delete removes the rows, and returns their number. q is as for [Query.Update].
func (q Query[T]) Delete() int {
	s := q.target("Delete")
	var slots []int
	s.writer.do(func() {
		slots = q.matches()
		slices.Sort(slots)
		kept := make([]stored[T], 0, len(s.rows)-len(slots))
		next := 0
		for _, slot := range slots {
			kept = append(kept, s.rows[next:slot]...)
			next = slot + 1
		}
		s.reset(append(kept, s.rows[next:]...))
	})
	return len(slots)
}

// matches runs q, and returns the slots of its rows.
func (q Query[T]) matches() []int {
	var slots []int
	for _, at := range q.run {
		slots = append(slots, at.slot)
	}
	return slots
}

// table returns the store that an insert writes to.
func (q Query[T]) table(operator string) *store[T] {
	if q.run == nil {
		panic(zeroTable)
	}
	if !q.isTable {
		panic("linq: " + operator + " needs a table, not a query built on one")
	}
	return q.store
}

// target returns the store that an Update or a Delete writes to.
func (q Query[T]) target(operator string) *store[T] {
	if q.run == nil {
		panic(zeroTable)
	}
	if q.store == nil {
		panic("linq: " + operator + " needs a table, followed only by Where, the orderings, Take, Skip and Reverse")
	}
	return q.store
}
