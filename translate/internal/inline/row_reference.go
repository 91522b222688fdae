package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// In an Update, a variable that points to a part of the row is followed. A read
// through it gives what that part holds by then, and a write through it changes the row:
//
//	setIf(&u.Name, name)  =>  if name != nil { u.Name = *name }

// A rowPath leads from the row of an Update to a part of it, by the indexes of fields.
type rowPath []int

// An aim is what is known of the pointers in one value of an Update.
type aim struct {
	pointers effects.Pointers
	path     rowPath // not empty if the value is a pointer to that part of the row
}

// aims has one for each of a list of values. Outside an Update it is nil.
type aims []aim

func (list aims) at(i int) aim {
	if i < len(list) {
		return list[i]
	}
	return aim{}
}

func (a aim) isIntoRow() bool { return len(a.path) > 0 }

func (in *inliner) aimsOf(fr *frame, exprs []tree.Expr) aims {
	if !fr.row.updates {
		return nil
	}
	list := make(aims, len(exprs))
	for i, e := range exprs {
		list[i].pointers = in.state.memory.PointersIn(in.scope(fr), e)
		list[i].path, _ = in.targetInRow(fr, e)
	}
	return list
}

// targetInRow returns the part of the row that pointer is known to point to.
func (in *inliner) targetInRow(fr *frame, pointer tree.Expr) (path rowPath, ok bool) {
	if s := fr.slotNamed(pointer); s != nil {
		return s.target, s.target != nil || in.update.isRowPointer(in.load(fr, s))
	}
	if address, ok := pointer.(*tree.Unary); ok && address.Op == token.AND {
		return in.pathInRow(fr, address.X)
	}
	return nil, false
}

// pathInRow returns the part of the row that place is.
func (in *inliner) pathInRow(fr *frame, place tree.Expr) (path rowPath, ok bool) {
	switch place := place.(type) {
	case *tree.Field:
		if outer, ok := in.pathInRow(fr, place.X); ok {
			return append(slices.Clip(outer), place.Index), true
		}
	case *tree.Unary:
		if place.Op == token.MUL {
			return in.targetInRow(fr, place.X)
		}
	}
	return nil, false
}

// noteDeclaration records where the new variable s points.
func (in *inliner) noteDeclaration(s *slot, a aim) {
	if a.isIntoRow() && !s.source.Assigned && !s.source.Escapes {
		s.target = a.path
		a.pointers = a.pointers.Followed()
	}
	if a.pointers != nil {
		in.state.memory.Store(s.place(), a.pointers)
	}
}

// partOfRow returns what a part of the row holds here.
func (in *inliner) partOfRow(path rowPath) value {
	part := in.updatedRow()
	for _, index := range path {
		part = in.fieldOf(part, index)
	}
	return part
}

// storeInRow gives a new value to a part of the row.
func (in *inliner) storeInRow(path rowPath, v value, locals *lets) {
	for depth, index := range slices.Backward(path) {
		v = in.name("value", in.withField(in.partOfRow(path[:depth]), index, v), locals)
	}
	in.state.set(in.update.row, v)
}
