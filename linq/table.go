package linq

import "reflect"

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
// highest value so far plus one. Columns tagged default or generated keep
// theirs. Of panics on a duplicate key.
func Of[T any](rows ...T) Query[T] {
	s := newStore(reflect.TypeFor[T]())
	s.add("Of", s.admit(reflect.ValueOf(rows)), assignKeys, nil)
	return Query[T]{run: scan[T](s, s.snapshot), store: s, isTable: true}
}

// table returns the store that an insert writes to.
func (q Query[T]) table(operator string) *store {
	if q.run == nil {
		panic(zeroTable)
	}
	if !q.isTable {
		panic("linq: " + operator + " needs a table, not a query built on one")
	}
	return q.store
}

// target returns the store that an Update or a Delete writes to.
func (q Query[T]) target(operator string) *store {
	if q.run == nil {
		panic(zeroTable)
	}
	if q.store == nil {
		panic("linq: " + operator + " needs a table, followed only by Where, the orderings, Take, Skip, Reverse and the locks")
	}
	return q.store
}
