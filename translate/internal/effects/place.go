package effects

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Place is a piece of memory.
type Place struct {
	Root Root
	Path []Step
}

// A Root is where a place's path starts. Exactly one field is set.
type Root struct {
	Var    *tree.Var
	Global tree.Symbol
	Value  tree.Expr // a value that has no name, such as a literal or the result of a call
}

// A Step leads from one place to another. One that is not negative is the index of a field.
type Step int

// The steps that are not fields.
const (
	Deref   Step = -1 // to what a pointer, slice, map or interface points to
	Element Step = -2 // to any element of an array
)

// Variable returns the place that is all of v.
func Variable(v *tree.Var) Place { return Place{Root: Root{Var: v}} }

// PlaceOf returns the place that e names, as it is written.
func PlaceOf(e tree.Expr) Place {
	switch e := e.(type) {
	case *tree.Ref:
		return Variable(e.Var)
	case *tree.Global:
		return Place{Root: Root{Global: e.Symbol}}
	case *tree.Field:
		return PlaceOf(e.X).Then(Step(e.Index))
	case *tree.Index:
		if isReference(e.X.Info().Type) {
			return PlaceOf(e.X).Then(Deref, Element)
		}
		return PlaceOf(e.X).Then(Element)
	case *tree.Unary:
		if e.Op != token.MUL {
			break
		}
		if address, ok := e.X.(*tree.Unary); ok && address.Op == token.AND {
			return PlaceOf(address.X)
		}
		return PlaceOf(e.X).Then(Deref)
	}
	return Place{Root: Root{Value: e}}
}

// Then returns the place that steps lead to from p.
func (p Place) Then(steps ...Step) Place {
	if len(steps) == 0 {
		return p
	}
	return Place{Root: p.Root, Path: slices.Concat(p.Path, steps)}
}

// IsGlobal reports whether p is reached from a package-level variable.
func (p Place) IsGlobal() bool { return p.Root.Global != tree.Symbol{} }

// IsWhole reports whether p is all of its root.
func (p Place) IsWhole() bool { return len(p.Path) == 0 }

// IsIndirect reports whether p is reached through a pointer, and so is no part of its root.
func (p Place) IsIndirect() bool { return slices.Contains(p.Path, Deref) }

// Local returns the local variable that p is, or is a part of, or nil.
func (p Place) Local() *tree.Var {
	if p.IsIndirect() {
		return nil
	}
	return p.Root.Var
}

// Equal reports whether p and q are the same place.
func (p Place) Equal(q Place) bool { return p.Root == q.Root && slices.Equal(p.Path, q.Path) }

// Contains reports whether q is p, or a part of p.
func (p Place) Contains(q Place) bool {
	n := len(p.Path)
	if p.Root != q.Root || n > len(q.Path) {
		return false
	}
	return slices.Equal(p.Path, q.Path[:n]) && !slices.Contains(q.Path[n:], Deref)
}

// Overlaps reports whether writing to one of p and q changes the other.
func (p Place) Overlaps(q Place) bool { return p.Contains(q) || q.Contains(p) }

// isReference reports whether a value of type t points to memory outside itself.
func isReference(t *tree.Type) bool {
	switch t.Kind {
	case tree.KindPointer, tree.KindSlice, tree.KindMap, tree.KindInterface:
		return true
	}
	return false
}

// addPlaces appends to list those of places that it lacks.
func addPlaces(list []Place, places ...Place) []Place {
	for _, p := range places {
		if !slices.ContainsFunc(list, p.Equal) {
			list = append(list, p)
		}
	}
	return list
}
