package linq

import (
	"iter"
	"reflect"
	"slices"
	"sync"
)

// A store holds the rows that all copies of a table share. A stored row is
// never changed, only replaced.
//
// It is not generic, since a program would compile all of its methods for each row type.
type store struct {
	*mapping
	isolation *isolation // set once a Memory has the table

	writer  writeLock      // held for a whole write, lambdas included; guards the next three
	encoder encoder        // of keys; it remembers deleted ones too, which Atomic may bring back
	slots   map[string]int // key to index in rows; empty if the table has no key
	marks   []uint64       // the highest value so far of each auto column

	mu     sync.Mutex // guards the rest; a writer may read rows without it
	rows   []stored
	shared bool // a snapshot may refer to rows, so it can only be appended to
}

type stored struct {
	value reflect.Value // addressable
	key   string
}

func newStore(rowType reflect.Type) *store {
	m := mappingOf(rowType)
	return &store{mapping: m, slots: map[string]int{}, marks: make([]uint64, len(m.autos))}
}

func valueAt[T any](p *T) reflect.Value { return reflect.ValueOf(p).Elem() }

func (s *store) snapshot() []stored {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shared = true
	return slices.Clip(s.rows)
}

// scan returns a run of the rows that snapshot gives when it starts.
func scan[T any](s *store, snapshot func() []stored) iter.Seq2[T, place] {
	return func(yield func(T, place) bool) {
		for slot, row := range snapshot() {
			if !yield(handOut[T](s, row.value), place{slot: slot}) {
				return
			}
		}
	}
}

// handOut returns a copy of a stored row, which the caller is free to change.
func handOut[T any](s *store, row reflect.Value) T {
	if s.sharesMemory {
		row = detached(row, verbatim, 0)
	}
	return *row.Addr().Interface().(*T)
}

// handOutAll returns copies of stored rows, or nil if there are none.
func handOutAll[T any](s *store, rows []stored) []T {
	var values []T
	for _, row := range rows {
		values = append(values, handOut[T](s, row.value))
	}
	return values
}

// admit returns normalised copies of the rows in a slice.
func (s *store) admit(rows reflect.Value) []stored {
	admitted := make([]stored, rows.Len())
	for i := range admitted {
		admitted[i].value = addressable(rows.Index(i))
		s.normalize(admitted[i].value)
	}
	return admitted
}

// keyOf returns the identity of row's key, which is empty if there is no key.
func (s *store) keyOf(row reflect.Value) string {
	var key []byte
	for _, c := range s.keys {
		key = s.encoder.appendIdentity(key, c.in(row), 0)
	}
	return string(key)
}

// add appends all of the admitted rows or none. It assigns their zero auto columns, and then calls complete, which may be nil.
func (s *store) add(operator string, rows []stored, policy keyPolicy, complete func(reflect.Value)) {
	marks := slices.Clone(s.marks)
	for i := range rows {
		s.raiseMarks(marks, rows[i].value)
	}
	added := make(map[string]bool)
	for i := range rows {
		row := rows[i].value
		s.assignAutos(operator, marks, row, policy)
		if complete != nil {
			complete(row)
		}
		if len(s.keys) == 0 {
			continue
		}
		key := s.keyOf(row)
		if _, exists := s.slots[key]; exists || added[key] {
			panic(s.duplicateKey(operator, row))
		}
		rows[i].key = key
		added[key] = true
	}
	s.marks = marks
	s.index(rows, len(s.rows))
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rows = append(s.rows, rows...)
}

// replace puts all of the admitted rows in the given slots, or none.
func (s *store) replace(operator string, slots []int, rows []stored) {
	if len(s.keys) > 0 {
		s.rekey(operator, slots, rows)
	}
	for i := range rows {
		s.raiseMarks(s.marks, rows[i].value)
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.shared {
		s.rows = slices.Clone(s.rows)
		s.shared = false
	}
	for i, slot := range slots {
		s.rows[slot] = rows[i]
	}
}

// rekey checks the keys as they will be once all rows are replaced, so rows may trade keys.
func (s *store) rekey(operator string, slots []int, rows []stored) {
	freed := make(map[string]bool)
	taken := make(map[string]bool)
	for _, slot := range slots {
		freed[s.rows[slot].key] = true
	}
	for i := range rows {
		row := rows[i].value
		key := s.keyOf(row)
		_, exists := s.slots[key]
		staysInTable := exists && !freed[key]
		if staysInTable || taken[key] {
			panic(s.duplicateKey(operator, row))
		}
		rows[i].key = key
		taken[key] = true
	}
	for key := range freed {
		delete(s.slots, key)
	}
	for i, slot := range slots {
		s.slots[rows[i].key] = slot
	}
}

// save returns a function that restores the rows that the table has now. Both need the write lock.
func (s *store) save() (restore func()) {
	rows := s.snapshot()
	marks := slices.Clone(s.marks)
	return func() {
		s.reset(rows)
		s.marks = marks
	}
}

// reset makes rows, which a snapshot may share, the whole table.
func (s *store) reset(rows []stored) {
	clear(s.slots)
	s.index(rows, 0)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rows = rows
	s.shared = true
}

func (s *store) index(rows []stored, firstSlot int) {
	if len(s.keys) == 0 {
		return
	}
	for i, row := range rows {
		s.slots[row.key] = firstSlot + i
	}
}
