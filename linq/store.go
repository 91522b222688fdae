package linq

import (
	"reflect"
	"slices"
	"sync"
)

// A store holds the rows that all copies of a table share. A stored row is
// never changed, only replaced.
type store[T any] struct {
	*mapping
	isolation *isolation // set once a Memory has the table

	writer  writeLock      // held for a whole write, lambdas included; guards the next three
	encoder encoder        // of keys; it remembers deleted ones too, which Atomic may bring back
	slots   map[string]int // key to index in rows; empty if the table has no key
	marks   []uint64       // the highest value so far of each auto column

	mu     sync.Mutex // guards the rest; a writer may read rows without it
	rows   []stored[T]
	shared bool // a snapshot may refer to rows, so it can only be appended to
}

type stored[T any] struct {
	value T
	key   string
}

func newStore[T any]() *store[T] {
	m := mappingOf(reflect.TypeFor[T]())
	return &store[T]{mapping: m, slots: map[string]int{}, marks: make([]uint64, len(m.autos))}
}

func valueAt[T any](p *T) reflect.Value { return reflect.ValueOf(p).Elem() }

func (s *store[T]) snapshot() []stored[T] {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.shared = true
	return slices.Clip(s.rows)
}

func (s *store[T]) scan(yield func(T, place) bool) { s.scanRows(s.snapshot(), yield) }

func (s *store[T]) scanRows(rows []stored[T], yield func(T, place) bool) {
	for slot, row := range rows {
		if !yield(s.handOut(row.value), place{slot: slot}) {
			return
		}
	}
}

// handOut returns a copy of a stored row, which the caller is free to change.
func (s *store[T]) handOut(row T) T {
	if !s.sharesMemory {
		return row
	}
	c := row
	detach(valueAt(&c), verbatim, 0)
	return c
}

// admit returns normalised copies of rows.
func (s *store[T]) admit(rows ...T) []stored[T] {
	admitted := make([]stored[T], len(rows))
	for i, row := range rows {
		admitted[i].value = row
		s.normalize(valueAt(&admitted[i].value))
	}
	return admitted
}

// keyOf returns the identity of row's key, which is empty if there is no key.
func (s *store[T]) keyOf(row reflect.Value) string {
	var key []byte
	for _, c := range s.keys {
		key = s.encoder.appendIdentity(key, c.in(row), 0)
	}
	return string(key)
}

// add appends all of the admitted rows or none. It assigns their zero auto columns, and then calls complete, which may be nil.
func (s *store[T]) add(operator string, rows []stored[T], policy keyPolicy, complete func(reflect.Value)) {
	marks := slices.Clone(s.marks)
	for i := range rows {
		s.raiseMarks(marks, valueAt(&rows[i].value))
	}
	added := make(map[string]bool)
	for i := range rows {
		row := valueAt(&rows[i].value)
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
func (s *store[T]) replace(operator string, slots []int, rows []stored[T]) {
	if len(s.keys) > 0 {
		s.rekey(operator, slots, rows)
	}
	for i := range rows {
		s.raiseMarks(s.marks, valueAt(&rows[i].value))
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
func (s *store[T]) rekey(operator string, slots []int, rows []stored[T]) {
	freed := make(map[string]bool)
	taken := make(map[string]bool)
	for _, slot := range slots {
		freed[s.rows[slot].key] = true
	}
	for i := range rows {
		row := valueAt(&rows[i].value)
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
func (s *store[T]) save() (restore func()) {
	rows := s.snapshot()
	marks := slices.Clone(s.marks)
	return func() {
		s.reset(rows)
		s.marks = marks
	}
}

// handOutAll returns copies of stored rows, or nil if there are none.
func (s *store[T]) handOutAll(rows []stored[T]) []T {
	var values []T
	for _, row := range rows {
		values = append(values, s.handOut(row.value))
	}
	return values
}

// reset makes rows, which a snapshot may share, the whole table.
func (s *store[T]) reset(rows []stored[T]) {
	clear(s.slots)
	s.index(rows, 0)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.rows = rows
	s.shared = true
}

func (s *store[T]) index(rows []stored[T], firstSlot int) {
	if len(s.keys) == 0 {
		return
	}
	for i, row := range rows {
		s.slots[row.key] = firstSlot + i
	}
}
