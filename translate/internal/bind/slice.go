package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file binds the slices that a column holds, as an array or as JSON.

// sliceOf returns the SQL of v if it is such a slice, and else nil.
func sliceOf(v value) sqlir.Expr {
	whole := wholeOf(v)
	if whole == nil || v.typ().Kind != tree.KindSlice || v.typ().Marshals && !dialect.IsList(whole) {
		return nil
	}
	return whole
}

// elementKind returns the kind in which SQL sees the elements of a slice. It fails if only Go can read them.
func (b *binder) elementKind(slice sqlir.Expr, t *tree.Type) (sqlir.Kind, bool) {
	kind := dialect.TypeOf(t).Kind
	switch {
	case slice.Kind() == sqlir.KindArray:
		return kind, true
	case dialect.IsList(slice) && kind != sqlir.KindDecimal && kind != sqlir.KindFloat:
		return kind, true
	}
	return b.jsonKind(mapping.Payload(t))
}

// asElement returns e, which is read from a slice, as a value of type t.
func (b *binder) asElement(e, slice sqlir.Expr, t *tree.Type, at place) sqlir.Expr {
	if slice.Kind() == sqlir.KindArray || dialect.IsList(slice) && e.Kind() != sqlir.KindFloat {
		return sqlir.WithOnlyTraits(e, e.Traits()&^sqlir.Nullable|dialect.TraitsOf(t))
	}
	return b.decoded(e, t, at)
}

const unreadableElements = "SQL cannot read a %s from JSON as Go does; use the slice in the last projection"

// elements returns the elements of a slice as rows, in their order.
func (b *binder) elements(v value, at place) *relation {
	slice := sliceOf(v)
	t := v.typ().Elem
	kind, ok := b.elementKind(slice, t)
	if !ok {
		b.reportf(at, finding.Unsupported, unreadableElements, t)
		return b.unknown("list", t)
	}
	s := b.newSource(nil)
	list := b.Dialect.Elements(&s.alias, slice, kind)
	r := &relation{row: &scalar{t: t, sql: b.asElement(list.Cells[0], slice, t, at)}}
	r.readList(s, list)
	return r
}

// elementAt binds slice[i].
func (b *binder) elementAt(e *tree.Index, parts []value) value {
	slice := sliceOf(parts[0])
	kind, ok := b.elementKind(slice, e.Type)
	if !ok {
		return b.refused(e, parts, finding.Unsupported, unreadableElements, e.Type)
	}
	// In the last projection Go does it, and so panics where the function would.
	return b.lift(e, parts, exactUnless(kind != sqlir.KindDocument), func() sqlir.Expr {
		return mayPanic(b.asElement(b.Dialect.Element(slice, b.integer(parts[1], e), kind), slice, e.Type, e))
	})
}

// has returns whether the slice has the element v.
func (b *binder) has(slice, v value, at place) sqlir.Expr {
	if is[*known](v) && mapping.IsColumn(v.typ()) {
		if test := b.Dialect.Has(sliceOf(slice), b.held(v, at)); test != nil {
			return test
		}
	}
	return b.contains(b.elements(slice, at), v, at)
}

// appendTo binds a call of append.
func (b *binder) appendTo(e *tree.Builtin, args []value) value {
	first := slices.IndexFunc(args, func(arg value) bool { return sliceOf(arg) != nil })
	if first < 0 || first > 0 && !e.Spread {
		return b.unsupported(e, args)
	}
	like := sliceOf(args[first])
	return b.lift(e, args, exact, func() sqlir.Expr {
		slice := b.wholeLike(args[0], like, e)
		if e.Spread {
			return b.Dialect.Concat(slice, b.wholeLike(args[1], like, e))
		}
		return b.appended(slice, args[1:], e)
	})
}

// appended returns slice with more elements.
func (b *binder) appended(slice sqlir.Expr, elems []value, at place) sqlir.Expr {
	for _, elem := range elems {
		switch k, isKnown := elem.(*known); {
		case slice.Kind() == sqlir.KindArray:
			slice = b.Dialect.Append(slice, b.held(elem, at))
		case !dialect.IsList(slice):
			slice = b.Dialect.Append(slice, b.document(elem, nil, at))
		case isKnown:
			slice = b.Dialect.Append(slice, b.Dialect.ElementOf(k.expr))
		default:
			slice = b.Dialect.Append(slice, b.Dialect.ToDocument(b.sql(elem, at)))
		}
	}
	return slice
}
