package effects

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Pointers are the pointers inside one value, with where each may point.
type Pointers []pointer

type pointer struct {
	path   []Step // from the value to the pointer
	target Place
	kind   pointerKind
}

// A pointerKind says when the target of a pointer is read.
type pointerKind uint8

const (
	address  pointerKind = iota // whenever code follows it
	followed                    // the same, but whoever reads through it sees the latest value
	query                       // when the query runs
	function                    // when the function is called
	hidden                      // perhaps never: the target may be somewhere behind this pointer
)

// Followed returns the same pointers for a variable whose target the caller keeps track of. They never become stale.
func (list Pointers) Followed() Pointers {
	out := slices.Clone(list)
	for i := range out {
		out[i].kind = followed
	}
	return out
}

// PointersIn returns the pointers inside the value of e.
func (m *Memory) PointersIn(scope Scope, e tree.Expr) Pointers {
	var pointers Pointers
	eachPointer(e.Info().Type, nil, func(path []Step, kind pointerKind) {
		for _, target := range m.targets(scope, e, path) {
			pointers = append(pointers, pointer{path: path, target: target, kind: kind})
		}
		if kind == function { // its body is looked at when it is called
			return
		}
		for _, target := range m.hiddenIn(scope, e) {
			pointers = append(pointers, pointer{path: path, target: target, kind: hidden})
		}
	})
	return pointers
}

// hiddenIn returns the targets of the pointers that local variables may have passed to the value
// of e in a way that the model does not follow: through a call, a slice, or their own address.
func (m *Memory) hiddenIn(scope Scope, e tree.Expr) []Place {
	var targets []Place
	if literal, ok := e.(*tree.Composite); ok && literal.Type.Kind == tree.KindStruct {
		for _, elem := range literal.Elems {
			targets = addPlaces(targets, m.hiddenIn(scope, elem)...)
		}
		return targets
	}
	if PlaceOf(e).Root.Value == nil { // a plain copy, which hides nothing more
		for _, l := range m.linksIn(m.Resolve(scope, e)) {
			if l.kind == hidden {
				targets = addPlaces(targets, l.target)
			}
		}
		return targets
	}
	for _, operand := range addressesKeptBy(e) {
		targets = addPlaces(targets, m.Resolve(scope, operand)...)
	}
	var locals []Place
	for _, access := range Accesses(e) {
		if access.Place.Local() != nil {
			locals = addPlaces(locals, m.Resolve(scope, access.Expr)...)
		}
	}
	for i := 0; i < len(locals); i++ {
		for _, l := range m.linksIn(locals[i : i+1]) {
			if l.kind == address || l.kind == followed || l.kind == hidden {
				targets = addPlaces(targets, l.target)
			} else if l.target.Local() != nil { // a function or query has captured it
				locals = addPlaces(locals, l.target)
			}
		}
	}
	return targets
}

// eachPointer visits the pointers in a value of type t, which path leads to.
func eachPointer(t *tree.Type, path []Step, visit func([]Step, pointerKind)) {
	switch {
	case t.IsQuery():
		visit(slices.Clone(path), query)
	case t.Kind == tree.KindFunc:
		visit(slices.Clone(path), function)
	case isReference(t):
		visit(slices.Clone(path), address)
	case t.Kind == tree.KindArray:
		eachPointer(t.Elem, append(path, Element), visit)
	case t.Kind == tree.KindStruct && !t.Time && t.Schema == nil: // nothing writes to a zone or a table
		for i, field := range t.Fields {
			eachPointer(field.Type, append(path, Step(i)), visit)
		}
	}
}

// targets returns where the pointer may point that path leads to in the value of e.
func (m *Memory) targets(scope Scope, e tree.Expr, path []Step) []Place {
	switch e := e.(type) {
	case *tree.Zero:
		return nil
	case *tree.Opaque:
		return m.targets(scope, e.X, path)
	case *tree.Lambda:
		return m.placesRead(scope, Accesses(e))
	case *tree.Unary:
		if e.Op == token.AND {
			return m.Resolve(scope, e.X)
		}
	case *tree.Slice:
		if e.X.Info().Type.Kind == tree.KindArray {
			return m.Resolve(scope, e.X)
		}
		return m.targets(scope, e.X, path)
	case *tree.Convert:
		if isReference(e.Type) && !isReference(e.X.Info().Type) {
			return nil // it points to a copy, which nothing else can reach
		}
		return m.targets(scope, e.X, path)
	case *tree.Composite:
		if e.Type.Kind != tree.KindMap {
			return m.targetsInLiteral(scope, e, path)
		}
	case *tree.Call:
		if e.Type.IsQuery() {
			return m.targetsOfQuery(scope, e)
		}
	}
	var targets []Place
	for _, place := range m.Resolve(scope, e) {
		targets = addPlaces(targets, m.targetsOf(place.Then(path...))...)
	}
	return targets
}

func (m *Memory) targetsInLiteral(scope Scope, literal *tree.Composite, path []Step) []Place {
	var targets []Place
	switch literal.Type.Kind {
	case tree.KindStruct:
		if len(path) > 0 {
			targets = m.targets(scope, literal.Elem(int(path[0])), path[1:])
		}
	case tree.KindArray:
		for _, elem := range literal.Elems {
			targets = addPlaces(targets, m.targets(scope, elem, path[1:])...)
		}
	}
	return targets
}

// targetsOfQuery returns what the queries and functions read that a call makes a query from.
func (m *Memory) targetsOfQuery(scope Scope, call *tree.Call) []Place {
	var targets []Place
	for _, arg := range call.Args {
		if t := arg.Info().Type; t.IsQuery() || t.Kind == tree.KindFunc {
			targets = addPlaces(targets, m.targets(scope, arg, nil)...)
		}
	}
	return targets
}

// Reachable returns the places that a function could get to from the argument e, by following pointers.
func (m *Memory) Reachable(scope Scope, e tree.Expr) []Place {
	var reached []Place
	reachFrom := func(value tree.Expr) {
		for _, p := range m.PointersIn(scope, value) {
			if p.kind == address {
				reached = addPlaces(reached, p.target)
			}
		}
	}
	reachFrom(e)
	for i := 0; i < len(reached); i++ {
		place := reached[i]
		if place.IsAllocated() {
			for _, content := range trees.Children(place.Root.Value) {
				reachFrom(content)
			}
		}
		for _, l := range m.linksIn([]Place{place}) {
			if l.kind == address {
				reached = addPlaces(reached, l.target)
			}
		}
	}
	return reached
}

// IsAllocated reports whether p is in memory that a literal, new or make gave.
func (p Place) IsAllocated() bool {
	switch value := p.Root.Value.(type) {
	case *tree.Composite:
		return true
	case *tree.Builtin:
		return value.Name == "new" || value.Name == "make"
	}
	return false
}

// IsReturned reports whether p is behind the pointer or interface that a call gave.
func (p Place) IsReturned() bool {
	call, ok := p.Root.Value.(*tree.Call)
	return ok && (call.Type.Kind == tree.KindPointer || call.Type.Kind == tree.KindInterface)
}
