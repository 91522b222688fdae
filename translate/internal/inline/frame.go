package inline

import (
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// A frame is one call of a function.
type frame struct {
	lambda *tree.Lambda
	parent *frame // where a closure was made
	slots  map[*tree.Var]*slot
	via    *tree.Inlining
	types  *instance // nil unless it is generic

	top    bool // the function under analysis
	yields bool // its first result is a query for the caller to read
	jumps  map[*tree.Label]*junction
	exit   *junction // where an inlined host function returns to

	unrolled bool   // it declares variables anew for each round of a loop
	atGoto   *state // what a label starts from

	row     bool
	updates bool                // it may assign to the row of an Update
	frozen  map[*slot]tree.Expr // a closure's static variables, as it found them
	onward  map[*tree.Label]targets
	result  func([]tree.Expr) tree.Expr
}

// A slot is a variable in a frame.
type slot struct {
	source  *tree.Var
	value   tree.Expr // unless it varies, and so is in the state
	varies  bool
	row     bool // declared by row code
	inRow   bool // declared somewhere inside an operator's lambda
	pinned  bool // row code has taken its address or captured it
	trusted bool // a query that a closure assigns
	loops   int
	nested  int
	ordinal int // keeps the output deterministic
	carry   *carry

	outdated *giveUp // why its query no longer means what it did
}

// A state is what is known at one point of the control flow.
type state struct {
	values   map[*slot]tree.Expr
	captured map[capture]bool
	changed  map[*closure]change
}

// A capture is a closure's hold on a variable that gets assigned somewhere.
type capture struct {
	closure *closure
	slot    *slot
}

// A change is an assignment to a variable after its capture.
type change struct {
	name string
	at   tree.Origin
}

func newState() *state {
	return &state{map[*slot]tree.Expr{}, map[capture]bool{}, map[*closure]change{}}
}

func (s *state) fork() *state {
	return &state{maps.Clone(s.values), maps.Clone(s.captured), maps.Clone(s.changed)}
}

// absorb adds what may have happened on another path.
func (s *state) absorb(other *state) {
	maps.Copy(s.captured, other.captured)
	maps.Copy(s.changed, other.changed)
}

func (fr *frame) lookup(v *tree.Var) *slot {
	for ; fr != nil; fr = fr.parent {
		if s := fr.slots[v]; s != nil {
			return s
		}
	}
	return nil
}

func (in *inliner) bind(fr *frame, v *tree.Var, value tree.Expr, varies bool) *slot {
	s := &slot{source: v, value: value, varies: varies, row: fr.row, inRow: in.rows > 0, loops: in.loops, nested: in.nested}
	in.ordinal++
	s.ordinal = in.ordinal
	if fr.slots == nil {
		fr.slots = map[*tree.Var]*slot{}
	}
	if fr.slots[v] = s; varies {
		in.state.values[s] = value
	}
	return s
}

func (in *inliner) load(fr *frame, s *slot) tree.Expr {
	if !s.varies {
		return s.value
	}
	for ; fr != nil; fr = fr.parent {
		if value, ok := fr.frozen[s]; ok {
			return value
		}
	}
	if s.carry != nil {
		return in.carried(s.carry)
	}
	if value, ok := in.state.values[s]; ok {
		return value
	}
	return s.value
}

// variable returns a plain variable to stand for v.
func (in *inliner) variable(fr *frame, v *tree.Var) *tree.Var {
	c := *v
	c.Type = fr.typ(v.Type)
	in.declared[&c] = in.loops
	return &c
}

func (in *inliner) temp(name string, t *tree.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	in.declared[v] = in.loops
	return v
}

// isStaticType reports whether the inliner follows variables of type t.
func isStaticType(t *tree.Type) bool { return t.IsQuery() || t.Kind == tree.KindFunc }

func schemaOf(t *tree.Type) *tree.Schema {
	if t.Kind == tree.KindPointer {
		t = t.Elem
	}
	return t.Schema
}

// adopt binds source to v, a plain variable that already has its value.
func (in *inliner) adopt(fr *frame, source, v *tree.Var) {
	ref := tree.RefTo(v)
	if !isStaticType(v.Type) || source.Escapes || fr.recursive(source) {
		in.bind(fr, source, ref, false)
		return
	}
	v.Assigned = false
	in.bind(fr, source, in.sourced(ref), source.Assigned)
}

// define declares v in host code, with the given value.
func (in *inliner) define(fr *frame, v *tree.Var, value tree.Expr) {
	t := fr.typ(v.Type)
	fixed := !v.Assigned && !v.Escapes
	if t.Kind == tree.KindInterface && !tree.Identical(value.Info().Type, t) { // one of several results
		value = &tree.Convert{Meta: tree.Meta{Origin: value.Info().Origin, Type: t}, X: in.plain(value), Implicit: true}
	}
	if value == in.lastAll && fr.via == nil {
		in.keptAll = v
	}
	switch {
	case v.Name == "_" && !in.isStatic(value):
		in.emit(&tree.Do{X: value})
	case in.tied[value] && schemaOf(t) != nil:
		in.bindSchema(fr, v, value)
	case isStaticType(t) && !v.Escapes && !fr.recursive(v):
		in.bind(fr, v, in.named(fr, v, value), v.Assigned)
	case t.IsQuery() && v.Assigned && in.tied[value] && !in.distrusted[v]:
		in.bind(fr, v, value, true).trusted = true
	case !v.Assigned && !v.Shared && !in.distrusted[v] && in.isHolder(value),
		fixed && !v.Shared && !in.distrusted[v] && in.isStatic(value), fixed && fr.via != nil && in.isStable(value):
		in.bind(fr, v, in.own(v, in.stable(value, v.Name)), false)
	default:
		plain := in.variable(fr, v)
		if value = in.plain(value); fixed && fr.via != nil {
			plain.Stands = value // a helper's names mean nothing to its caller
		}
		in.declare(plain, value)
		in.bind(fr, v, tree.RefTo(plain), false)
	}
}

// named returns the stable value of the static variable v. People know it by v's name, unless v is a helper's.
func (in *inliner) named(fr *frame, v *tree.Var, value tree.Expr) tree.Expr {
	stable := in.stable(value, v.Name)
	if ref, ok := stable.(*tree.Ref); ok && stable != value && fr.via == nil {
		ref.Var.Stands = nil
	}
	return stable
}

func (in *inliner) bindSchema(fr *frame, v *tree.Var, value tree.Expr) {
	if v.Assigned {
		in.refuse(tree.Origin{Pos: v.Pos, End: v.Pos, Via: fr.via}, finding.Escape,
			"the schema %s is assigned to, but it stands for the database; filter a copy of the table in a local variable", v.Name)
	}
	in.bind(fr, v, value, false)
}

func (in *inliner) declare(v *tree.Var, value tree.Expr) {
	d := &tree.Declare{Vars: []*tree.Var{v}}
	if _, zero := value.(*tree.Zero); !zero && value != nil {
		d.Values = []tree.Expr{value}
		in.supplied[v] = in.isSupplied(value)
	}
	in.emit(d)
}

// isSupplied reports whether e is a parameter that each caller fills, or a part of one.
func (in *inliner) isSupplied(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Ref:
		return in.supplied[e.Var]
	case *tree.Field:
		return in.isSupplied(e.X)
	case *tree.Index:
		return in.isSupplied(e.X)
	case *tree.Convert:
		return in.isSupplied(e.X)
	}
	return false
}

// recursive reports whether v is assigned a closure that refers to v.
func (fr *frame) recursive(v *tree.Var) bool {
	found := false
	if v.Assigned && v.Type.Kind == tree.KindFunc {
		tree.InspectStmts(fr.lambda.Body, func(s tree.Stmt) {
			a, ok := s.(*tree.Assign)
			for i := 0; ok && i < len(a.Values); i++ {
				ref, _ := a.Targets[i].(*tree.Ref)
				l, _ := a.Values[i].(*tree.Lambda)
				found = found || ref != nil && ref.Var == v && l != nil && slices.Contains(l.Free, v)
			}
		})
	}
	return found
}

// noteChange records an assignment to s against the closures that hold it.
func (in *inliner) noteChange(s *slot, at tree.Origin) {
	for c := range in.state.captured {
		if c.slot != s {
			continue
		}
		in.state.changed[c.closure] = change{s.source.Name, at}
		if c.closure.copied && s.varies {
			in.refuse(at, finding.Capture, "%s is changed after a closure captured it; give the closure a copy", s.source.Name)
		}
	}
}

func (fr *frame) origin(o tree.Origin) tree.Origin {
	o.Via = fr.via
	return o
}

func (fr *frame) meta(e tree.Expr) tree.Meta {
	return tree.Meta{Origin: fr.origin(e.Info().Origin), Type: fr.typ(e.Info().Type)}
}

func (fr *frame) at(s tree.Stmt) tree.StmtMeta { return tree.StmtMeta{Origin: fr.origin(s.Where())} }
