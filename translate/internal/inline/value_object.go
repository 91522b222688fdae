package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// An object is a struct of host code that holds queries or functions, and that may change, as a
// builder does. Each of its fields is a variable of its own, so the struct leaves no trace:
//
//	b := &builder{q: db.Orders}; b.limit = 9; b.q = b.q.Where(f)  =>  limit := 9, and q is Where(orders, f)
//
// An object is a place. [inliner.eval] gives its content, as a literal, and only [inliner.evalPlace] the object.
type object struct {
	header
	fields  []*slot
	address *objectAddress
}

// An objectAddress is the pointer to an object. Each has only one, so that == compares them as Go does.
type objectAddress struct {
	header
	object *object
}

// isObjectType reports whether the inliner follows structs of type t as objects.
func (in *inliner) isObjectType(t *tree.Type) bool {
	if !in.Thorough || t.Kind != tree.KindStruct || t.Schema != nil || in.lessons.leavesType(t) {
		return false
	}
	return slices.ContainsFunc(t.Fields, func(f tree.StructField) bool {
		return isStaticType(f.Type) || schemaOf(f.Type) != nil || in.isCollectionType(f.Type) || in.isObjectType(f.Type)
	})
}

// newObject returns a new struct with the content of initial.
func (in *inliner) newObject(fr *frame, initial value) *object {
	o := &object{header: header{initial.meta()}}
	o.address = &objectAddress{header: header{tree.Meta{Origin: o.info.Origin, Type: tree.PointerTo(o.info.Type)}}, object: o}
	own := &frame{lambda: fr.lambda, holdsFields: true}
	for i, content := range in.fieldsOf(initial) {
		f := o.info.Type.Fields[i]
		isFixed := isOnDatabase(content) && schemaOf(f.Type) != nil
		v := &tree.Var{Name: gosrc.LocalName(f.Name), Type: f.Type, Assigned: !isFixed}
		v.Escapes = !isFixed && !isStaticType(f.Type) // a lambda may read it through a pointer to the object
		in.define(own, v, content)
		s := own.slots[v]
		s.tentative = s.varies
		s.field = &fieldID{of: o.info.Type, index: i}
		o.fields = append(o.fields, s)
	}
	return o
}

// A fieldID names a field in all the structs of a type.
type fieldID struct {
	of    *tree.Type
	index int
}

func (id *fieldID) equal(other *fieldID) bool {
	return id.index == other.index && tree.Identical(id.of, other.of)
}

// fieldsOf evaluates the struct v now, and returns its fields.
func (in *inliner) fieldsOf(v value) []value {
	t := typeOf(v)
	if plain, ok := exprAs[*tree.Composite](v); ok {
		l := &literal{header: header{plain.Meta}, fields: plain.Fields}
		for _, elem := range plain.Elems {
			l.elems = append(l.elems, code{elem})
		}
		v = l
	}
	v = in.save(v, "value")
	fields := make([]value, len(t.Fields))
	for i, f := range t.Fields {
		if isZero(v) {
			fields[i] = zero(tree.Meta{Origin: originOf(v), Type: f.Type})
		} else {
			fields[i] = in.fieldOf(v, i)
		}
	}
	return fields
}

// content returns what v holds now if it is an object, and else v.
func (in *inliner) content(fr *frame, v value) value {
	o, ok := v.(*object)
	if !ok {
		return v
	}
	l := &literal{header: o.header}
	for i, s := range o.fields {
		l.fields = append(l.fields, i)
		l.elems = append(l.elems, in.content(fr, in.loadField(fr, s, tree.Meta{Origin: o.info.Origin, Type: s.source.Type})))
	}
	return l
}

func (in *inliner) loadField(fr *frame, s *slot, meta tree.Meta) value {
	if fr.isRow && s.varies && in.loops > 0 { // a step of a loop is reduced before the field has its last value
		in.giveUpOnSlot(s)
	}
	return in.valueOf(fr, s, meta)
}

// objectAt returns the object that place is, or nil. It evaluates nothing that has an effect.
func (in *inliner) objectAt(fr *frame, place tree.Expr) *object {
	if !in.Thorough {
		return nil
	}
	if deref, ok := place.(*tree.Unary); ok && deref.Op == token.MUL {
		if address, ok := in.heldBy(fr, deref.X).(*objectAddress); ok {
			return address.object
		}
		return nil
	}
	o, _ := in.heldBy(fr, place).(*object)
	return o
}

// heldBy returns the first value of the variable or field that place is, or nil.
func (in *inliner) heldBy(fr *frame, place tree.Expr) value {
	if s := in.slotAt(fr, place); s != nil {
		return s.value
	}
	return nil
}

// slotAt returns the slot of place, if that is a variable or a field of an object, and else nil.
func (in *inliner) slotAt(fr *frame, place tree.Expr) *slot {
	if field, ok := place.(*tree.Field); ok {
		if o := in.objectAt(fr, field.X); o != nil {
			return o.fields[field.Index]
		}
	}
	return fr.slotNamed(place)
}

// assignObject gives each field of o its value in the struct v.
func (in *inliner) assignObject(o *object, v value, at tree.Origin) {
	for i, content := range in.fieldsOf(v) {
		s := o.fields[i]
		if plain, ok := exprAs[*tree.Ref](s.value); ok && !s.varies {
			in.emit(trees.Assign(plain.Var, in.asGo(content)))
		} else if !s.varies || content != in.state.values[s] {
			in.assignSlot(s, content, at)
		}
	}
}

func isObjectAddress(v value) bool {
	_, ok := v.(*objectAddress)
	return ok
}
