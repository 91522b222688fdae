package inline

import (
	"cmp"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// A frame is one call of a function.
type frame struct {
	lambda   *tree.Lambda
	parent   *frame         // of a closure, the frame that it was made in
	via      *tree.Inlining // the call of the helper whose code this is, or nil
	instance *instance      // nil unless that helper is generic

	slots    map[*tree.Var]*slot
	frozen   map[*slot]value // of a closure that runs on rows; see [closure]
	unrolled bool            // it has a loop that gives its variables new slots in each round

	holdsFields bool // it is no call, and its variables are the fields of an object

	isRow bool
	host  hostFlow // unless isRow
	row   rowFlow  // if isRow
}

// A slot is a variable of the source, in one frame.
type slot struct {
	source  *tree.Var
	value   value // the first, if it varies
	varies  bool  // it is assigned and the inliner follows that, so its value is in the state
	ordinal int   // sorting by it keeps the output deterministic

	// Where it was declared.
	ofRowCode   bool
	inRowLambda bool // also true in a function literal that stays Go, inside a lambda of an operator
	loops       int
	literals    int

	// tentative is set for a variable that may be assigned out of sight, as by a closure. The inliner
	// follows it for as long as it sees each call of that closure, and otherwise gives up on it.
	tentative bool
	field     *fieldID  // set if it is a field of an object
	addressed bool      // row code has taken its address, so it must not change
	captured  bool      // a closure of row code has captured it; see [pin]
	target    rowPath   // in an Update, the part of the row that it points to, or nil
	carry     *carry    // set inside a loop that assigns it
	identity  *tree.Var // see [slot.place]
}

// place returns the memory of s. Its root is not s.source, which each call of the function shares.
func (s *slot) place() effects.Place {
	if s.identity == nil {
		s.identity = &tree.Var{Name: s.source.Name, Type: s.source.Type}
	}
	return effects.Variable(s.identity)
}

// A state is what is known at one point of the control flow. Its zero value is the start of a function.
type state struct {
	values   map[*slot]value
	captures map[capture]bool
	changes  map[*closure]change
	extended map[*collection]bool // those that something has been appended to
	memory   effects.Memory       // inside the lambda of an Update, where its pointers point
}

// A capture is a closure's hold on a variable that is assigned somewhere.
type capture struct {
	closure *closure
	slot    *slot
}

// A change is an assignment to a variable after a closure captured it.
type change struct {
	name string
	at   tree.Origin
}

// fork returns a copy of s, for another path.
func (s *state) fork() *state {
	return &state{
		values:   maps.Clone(s.values),
		captures: maps.Clone(s.captures),
		changes:  maps.Clone(s.changes),
		extended: maps.Clone(s.extended),
		memory:   s.memory.Clone(),
	}
}

// addHistory adds the captures, changes and appends that another path may have made.
func (s *state) addHistory(other *state) {
	for c := range other.captures {
		put(&s.captures, c, true)
	}
	for c, changed := range other.changes {
		put(&s.changes, c, changed)
	}
	for c := range other.extended {
		put(&s.extended, c, true)
	}
}

// slots returns the variables that have a value, in the order of their making.
func (s *state) slots() []*slot {
	return slices.SortedFunc(maps.Keys(s.values), func(a, b *slot) int { return cmp.Compare(a.ordinal, b.ordinal) })
}

func (s *state) set(variable *slot, v value) { put(&s.values, variable, v) }

// put adds to a map that may not be made yet. Most of the inliner's maps stay empty.
func put[K comparable, V any](m *map[K]V, key K, v V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = v
}

// lookup returns the slot of v, or nil if v is nil or its declaration has a type error.
func (fr *frame) lookup(v *tree.Var) *slot {
	for ; fr != nil; fr = fr.parent {
		if s := fr.slots[v]; s != nil {
			return s
		}
	}
	return nil
}

// slotNamed returns the slot of the variable that e is, or nil if e is something else.
func (fr *frame) slotNamed(e tree.Expr) *slot {
	if ref, ok := e.(*tree.Ref); ok {
		return fr.lookup(ref.Var)
	}
	return nil
}

// bind makes the slot of a variable that keeps the value v, as far as the inliner is concerned.
func (in *inliner) bind(fr *frame, source *tree.Var, v value) *slot {
	s := &slot{
		source:      source,
		value:       v,
		ordinal:     in.nextOrdinal(),
		ofRowCode:   fr.isRow,
		inRowLambda: in.rowLambdas > 0,
		loops:       in.loops,
		literals:    in.literals,
	}
	put(&fr.slots, source, s)
	return s
}

// bindFollowed makes the slot of a variable whose assignments, if it has any, the inliner follows.
func (in *inliner) bindFollowed(fr *frame, source *tree.Var, v value) *slot {
	s := in.bind(fr, source, v)
	if source.Assigned {
		in.follow(s)
	}
	return s
}

// follow moves the value of a new slot into the state, where assignments change it.
func (in *inliner) follow(s *slot) {
	s.varies = true
	in.state.set(s, s.value)
}

// load returns the value that s has here.
func (in *inliner) load(fr *frame, s *slot) value {
	if !s.varies {
		return s.value
	}
	for ; fr != nil; fr = fr.parent {
		if v, ok := fr.frozen[s]; ok {
			return v
		}
	}
	if s.carry != nil {
		return s.carry.current()
	}
	if v, ok := in.state.values[s]; ok {
		return v
	}
	return s.value
}

// origin returns o, a range in the frame's source, with the call that brought it here.
func (fr *frame) origin(o tree.Origin) tree.Origin {
	o.Via = fr.via
	return o
}

func (fr *frame) meta(e tree.Expr) tree.Meta {
	return tree.Meta{Origin: fr.origin(e.Info().Origin), Type: fr.typ(e.Info().Type)}
}

func (fr *frame) stmtMeta(s tree.Stmt) tree.StmtMeta {
	return tree.StmtMeta{Origin: fr.origin(s.Where())}
}
