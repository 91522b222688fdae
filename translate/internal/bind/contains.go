package bind

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// contains returns whether v is among the rows of r. It uses IN where no NULL can make that unknown, and else EXISTS.
func (b *binder) contains(r *relation, v value, at place) sqlir.Expr {
	if r.elements != nil && isPlainColumn(v.typ()) && b.Dialect.Supports(dialect.InArray) {
		return b.inArray(v, r.elements, at)
	}
	r = b.wrap(r)
	test := b.same(r.row, v, asKeys, at)
	if equality := sqlir.AsEquality(test); equality != nil && !equality.X.Is(sqlir.Nullable) && !r.draft.decides(equality.Y) {
		values := selecting(r.draft.freeze(), "value", equality.X)
		if len(sqlir.FreeRefsIn(values)) == 0 || !b.Dialect.Avoids(dialect.OuterColumnUnderIn) {
			return sqlir.WithNotes(sqlir.In(equality.Y, values), test.Notes())
		}
	}
	r.draft.where = sqlir.Conjuncts(test)
	return sqlir.Exists(r.draft.freeze())
}

// inArray returns whether v is in a Go slice, which travels as an array.
func (b *binder) inArray(v value, slice tree.Expr, at place) sqlir.Expr {
	elemType, encoder := encoding(v.typ(), b.Dialect.Values.InstantTime)
	x := b.sql(v, at)
	if x.Kind() == sqlir.KindBytes || elemType.Kind == sqlir.KindText && slicesText(slice) {
		x = b.Dialect.Bytes(x)
		encoder = dialect.BytesArg
	}
	encode := dialect.EncoderLiteral(v.typ(), func(elem tree.Expr) tree.Expr { return dialect.Encode(elem, encoder) })
	test := b.Dialect.ApplyFor(elemType.Kind, dialect.InArray, sqlir.Bool, x, sliceParam(slice, sqlir.Array, "Array", encode))
	return falseOnNaN(sqlir.WithNotes(test, comparisonNotes(x)), x)
}

// sliceContains binds slices.Contains, which compares as == does. parts are the function and its arguments.
func (b *binder) sliceContains(e *tree.Call, parts []value) value {
	list := parts[1]
	v := parts[2]
	if !b.checkEquatable(v.typ(), e, "slices.Contains, like ==,") {
		return boolean(sqlir.False)
	}
	return b.lift(e, parts, exact, func() sqlir.Expr {
		if elems, ok := literalElements(list); ok {
			return b.inLiteral(v, elems, e)
		}
		switch list := list.(type) {
		case *subquery:
			return b.contains(b.query(list.expr, list.env), v, e)
		case *known:
			return b.contains(b.list(list.expr, e), v, e)
		}
		return b.sql(b.inGo(e, parts), e)
	})
}

// literalElements returns the elements of a slice that is nil, or a literal that has row values or only constants.
func literalElements(list value) (elems []value, ok bool) {
	switch list := list.(type) {
	case *computed:
		literal, ok := list.node.(*tree.Composite)
		return list.parts, ok && literal.Keys == nil
	case *known:
		if param, ok := list.expr.(*tree.Param); ok {
			return constantElements(param.Value)
		}
		return nil, isZero(list)
	}
	return nil, false
}

func constantElements(slice tree.Expr) (elems []value, ok bool) {
	literal, ok := slice.(*tree.Composite)
	if !ok || literal.Keys != nil {
		return nil, false
	}
	for _, elem := range literal.Elems {
		if _, ok := elem.(*tree.Const); !ok {
			return nil, false
		}
		elems = append(elems, &known{expr: elem})
	}
	return elems, true
}

// inLiteral returns whether v is one of elems.
func (b *binder) inLiteral(v value, elems []value, at place) sqlir.Expr {
	tests := make([]sqlir.Expr, len(elems))
	for i, elem := range elems {
		tests[i] = b.same(v, elem, asOperands, at)
	}
	if list := asInList(tests); list != nil {
		return list
	}
	return sqlir.Or(tests...)
}

// asInList returns x IN (1, 2) for the tests x = 1 and x = 2. It returns nil unless there are several, all of that form.
func asInList(tests []sqlir.Expr) sqlir.Expr {
	if len(tests) < 2 {
		return nil
	}
	first := sqlir.AsEquality(tests[0])
	values := make([]sqlir.Expr, len(tests))
	for i, test := range tests {
		equality := sqlir.AsEquality(test)
		if equality == nil || !sqlir.Equal(equality.X, first.X) || !sqlir.IsLiteral(equality.Y) {
			return nil
		}
		values[i] = equality.Y
	}
	return sqlir.WithNotes(sqlir.InList(first.X, values), first.Notes())
}
