package bind

import (
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// contains returns whether v is among the rows of r. It uses IN where no NULL can make that unknown, and else EXISTS.
func (b *binder) contains(r *relation, v value, at place) sqlir.Expr {
	if r.elements != nil && mapping.IsColumn(v.typ()) && mapping.NullableElem(v.typ()) == nil {
		if test := b.inSlice(r, v, at); test != nil {
			return test
		}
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

// inSlice returns whether v is among the rows of r, which are the elements of a
// Go slice. It returns nil if that is best done as for any other rows.
func (b *binder) inSlice(r *relation, v value, at place) sqlir.Expr {
	x := b.held(v, at)
	slice := r.elements
	mayBeNull := !isPlainColumn(v.typ()) // so may any element
	search, canSearch := b.Dialect.Search(x)
	canSearch = canSearch && !slicesText(slice)
	if !canSearch && !mayBeNull && !b.Dialect.Supports(dialect.InArray) {
		return nil
	}
	b.checkKeyType(v.typ(), at)
	var test sqlir.Expr
	switch {
	case !canSearch:
		test = b.inPlainSlice(r, x, at)
	case search.IsApproximate():
		test = sqlir.And(b.searchSlice(search, slice, at), b.inPlainSlice(r, x, at))
	default:
		test = b.searchSlice(search, slice, at)
	}
	test = sqlir.WithNotes(test, dialect.EqualityNotes(x))
	if mayBeNull || canSearch && search.MayMiss() {
		test = sqlir.IsTrue(test)
	}
	if mayBeNull {
		return sqlir.Or(test, sqlir.And(dialect.IsNull(x), b.Dialect.HasNull(slice)))
	}
	return falseOnNaN(test, x)
}

// searchSlice looks for a held value among the elements of a Go slice, as the column would hold those.
func (b *binder) searchSlice(search dialect.Search, slice tree.Expr, at place) sqlir.Expr {
	if b.Dialect.Supports(dialect.InArray) {
		return search.InArray(slice)
	}
	rows := b.wrap(b.listOf(slice, &listLayout{binder: b, at: at, cellOf: search.Cell}))
	operand := search.Operand(rows.row.(*scalar).sql)
	return search.Amended(sqlir.In(search.Column(), selecting(rows.draft.freeze(), "value", operand)), slice)
}

// inPlainSlice is inSlice by the plain value of x. It is NULL where x or an element is.
func (b *binder) inPlainSlice(r *relation, x sqlir.Expr, at place) sqlir.Expr {
	if b.Dialect.Supports(dialect.InArray) {
		return b.inArray(b.Dialect.Plain(x), r.elements)
	}
	r = b.wrap(r)
	element, x := b.Dialect.Comparable(b.raw(r.row, at), sqlir.Equals, x)
	return sqlir.In(x, selecting(r.draft.freeze(), "value", element))
}

// inArray returns whether the plain value x is in a Go slice, which travels as an array.
func (b *binder) inArray(x sqlir.Expr, slice tree.Expr) sqlir.Expr {
	if x.Kind() == sqlir.KindText && slicesText(slice) {
		x = b.Dialect.Bytes(x)
	}
	array := dialect.SliceParam(slice, sqlir.Array, "Array", func(elem tree.Expr) tree.Expr {
		_, encoded := b.Dialect.CellOf(elem, x.Type())
		return encoded
	})
	return b.Dialect.ApplyFor(x.Kind(), dialect.InArray, sqlir.Bool, x, array)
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
		if sliceOf(list) != nil {
			return b.has(list, v, e)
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
