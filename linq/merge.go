package linq

import (
	"database/sql/driver"
	"fmt"
	"reflect"
	"slices"
)

// InsertNew inserts those of rows whose key is free, and returns them as stored, in the order given.
//
// key picks the columns of a unique index: it returns one field of the row, or a struct of several.
// As in SQL, a key with a NULL in it is always free. An auto column in the key keeps its value, unless
// that is zero. Two rows with one key act one after the other. The call is all or nothing.
func InsertNew[T, K any](t Table[T], rows []T, key func(T) K) []T {
	return merge("InsertNew", t, rows, key, nil)
}

// Merge is like [InsertNew], but where a row's key is taken it applies change to the stored row, as
// [Query.Update] does. It returns one row for each of rows: the inserted or changed one, just after that step.
//
// proposed is the row that would have been inserted, with its defaults. Its auto and generated columns are zero.
func Merge[T, K any](t Table[T], rows []T, key func(T) K, change func(stored *T, proposed T)) []T {
	if change == nil {
		panic("linq: the function passed to Merge is nil")
	}
	return merge("Merge", t, rows, key, change)
}

// merge is Merge, or InsertNew if change is nil.
func merge[T, K any](operator string, t Table[T], rows []T, key func(T) K, change func(*T, T)) []T {
	s := t.table(operator)
	proposed := s.propose(reflect.ValueOf(rows))
	var results []stored
	s.writer.do(func() {
		restore := s.save()
		defer func() { restore() }()
		m := merger[T, K]{store: s, operator: operator, key: key, slotOf: map[int]int{}}
		for slot := range s.rows {
			m.enter(slot)
		}
		for _, row := range proposed {
			m.complete(row.value)
			if slot, isTaken := m.find(row.value); !isTaken {
				results = append(results, m.insert(row))
			} else if change != nil {
				results = append(results, m.update(slot, row.value, change))
			}
		}
		restore = func() {}
	})
	return handOutAll[T](s, results)
}

// A merger is the unique index of one call to Merge or InsertNew.
type merger[T, K any] struct {
	*store
	operator string
	key      func(T) K
	numbers  numbering[K]
	slotOf   map[int]int // by the number of a key
}

// number returns the number of a row's key. It fails if that has a NULL.
func (m *merger[T, K]) number(row reflect.Value) (int, bool) {
	key := m.key(handOut[T](m.store, row))
	number, _ := m.numbers.add(key)
	return number, !hasNull(valueAt(&key))
}

func (m *merger[T, K]) find(row reflect.Value) (slot int, isTaken bool) {
	number, ok := m.number(row)
	slot, isTaken = m.slotOf[number]
	return slot, ok && isTaken
}

// enter adds the row in a slot to the index.
func (m *merger[T, K]) enter(slot int) {
	if _, isTaken := m.find(m.rows[slot].value); !isTaken {
		number, _ := m.number(m.rows[slot].value)
		m.slotOf[number] = slot
	}
}

// complete clears each auto column of a proposed row that is no part of its key, and gives it its defaults.
func (m *merger[T, K]) complete(row reflect.Value) {
	for _, c := range m.autos {
		cleared := addressable(row)
		c.in(cleared).SetZero()
		with, _ := m.number(row)
		if without, _ := m.number(cleared); with == without {
			row.Set(cleared)
		}
	}
	m.completeInserted(row)
}

func (m *merger[T, K]) insert(row stored) stored {
	added := []stored{row}
	m.add(m.operator, added, assignKeys, m.generate)
	m.enter(len(m.rows) - 1)
	return added[0]
}

func (m *merger[T, K]) update(slot int, proposed reflect.Value, change func(*T, T)) stored {
	oldKey, _ := m.number(m.rows[slot].value)
	clearColumns(proposed, slices.Concat(m.autos, m.generated))
	apply := func(row *T) { change(row, handOut[T](m.store, proposed)) }
	changed := m.change(m.operator, []int{slot}, changing(apply))[0]
	delete(m.slotOf, oldKey)
	if _, isTaken := m.find(changed.value); isTaken {
		panic(m.duplicate(m.operator, fmt.Sprint(m.key(handOut[T](m.store, changed.value)))))
	}
	m.enter(slot)
	return changed
}

// hasNull reports whether the addressable key is stored as NULL, or has a part that is.
func hasNull(key reflect.Value) bool {
	switch t := key.Type(); {
	case isNullable(t):
		_, ok := payloadOf(key)
		return !ok
	case t.PkgPath() == "net/netip":
		return key.IsZero()
	case reflect.PointerTo(t).Implements(valuerType):
		value, err := key.Addr().Interface().(driver.Valuer).Value()
		return err == nil && value == nil
	case t.Kind() == reflect.Struct && !isTime(t):
		for i := range t.NumField() {
			if hasNull(field(key, i)) {
				return true
			}
		}
	}
	return false
}
