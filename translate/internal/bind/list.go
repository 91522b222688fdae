package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// rowsOf returns the Go slice of the rows of a query in memory.
func rowsOf(q tree.Expr) tree.Expr {
	row := q.Info().Type.Args[0]
	if p, ok := q.(*tree.Param); ok && p.Guard == nil && !p.Recover && tree.Callee(p.Value) == linqOf && row.Basic != "" {
		if of := p.Value.(*tree.Call); of.Spread {
			return &tree.Param{Meta: *of.Args[0].Info(), ID: p.ID, Value: of.Args[0], Item: p.Item}
		}
	}
	rows := tree.MethodCall(q, string(tree.ToSlice), tree.SliceOf(row))
	p, ok := q.(*tree.Param)
	if !ok {
		return rows
	}
	// The query may never have been made, and a zero one panics.
	rows.Args[0] = p.Value
	return &tree.Param{Meta: rows.Meta, ID: p.ID, Value: rows, Guard: p.Guard, Recover: p.Recover, Item: p.Item}
}

// of binds linq.Of with arguments that depend on the row.
func (b *binder) of(e *tree.Call, env *env) *rel {
	if e.Spread {
		v := b.expr(e.Args[0], env)
		if rows, ok := v.(*subquery); ok {
			return b.query(rows.expr, rows.env)
		}
		if list, ok := v.(*known); ok {
			return b.list(list.expr, e)
		}
		b.sql(v, e)
		return b.unknown("list", e.Type.Args[0])
	}
	var all *rel
	for _, arg := range e.Args {
		one := &rel{sel: new(sqlir.Select), row: b.expr(arg, env), order: order{matters: true}}
		if all != nil {
			one = b.concat(all, one, e)
		}
		all = one
	}
	return all
}

// A cell is one value of a list's element.
type cell struct {
	encoded tree.Expr
	kind    sqlir.Kind
	traits  sqlir.Traits
	into    *scalar
}

// An element is the cells of each item of a list.
type element struct {
	list   []cell
	sliced bool // its strings may have been cut inside a character
}

// list returns the elements of a Go slice as rows. However many they are, they travel as one parameter.
func (b *binder) list(slice tree.Expr, at place) *rel {
	cells := element{sliced: slicesText(slice)}
	var row value
	var kinds []sqlir.Kind
	encode := dialect.Encoding(slice.Info().Type.Elem, func(v tree.Expr) tree.Expr {
		row = b.cells(&known{expr: v}, &cells, at, nil)
		tuple := &tree.Composite{Meta: tree.Meta{Type: tree.SliceOf(dialect.Any)}}
		for _, c := range cells.list {
			tuple.Elems, kinds = append(tuple.Elems, c.encoded), append(kinds, c.kind)
		}
		if dialect.IsFlat(kinds) {
			return tuple.Elems[0]
		}
		return tuple
	})
	source, exprs, position := b.d.List(b.d, listParam(slice, "List", encode, sqlir.JSON), kinds)
	r := &rel{sel: new(sqlir.Select), row: row, elements: slice}
	if source == nil {
		r.problem = b.attempt(func() {
			b.reportf(at, finding.Dialect, "%s cannot take a list of %s as rows, because the SQL type of its values is not known; use slices.Contains", b.d.Name, row.typ())
		})
		exprs = nil
		for _, kind := range kinds {
			exprs = append(exprs, sqlir.Null(kind))
		}
	} else {
		r.sel.From, r.order, r.identity = []*sqlir.Source{b.source(source)}, natural(true, sqlir.Key{Expr: position}), []*sqlir.Expr{position}
	}
	for i, c := range cells.list {
		c.into.sql = exprs[i].With(c.traits, 0)
	}
	return r
}

func listParam(slice tree.Expr, encoder string, element tree.Expr, kind sqlir.Kind) *sqlir.Expr {
	param := &sqlir.Param{Go: slice, Encoded: tree.CallOf(gosrc.Runtime, encoder, dialect.Any, slice, element)}
	return sqlir.New(sqlir.Expr{Op: sqlir.OpParam, Kind: kind, Param: param})
}

// cells returns the value of a list's row, whose scalars are yet to get their SQL.
func (b *binder) cells(v *known, cells *element, at place, within []*tree.Type) value {
	b.step()
	switch t := v.typ(); {
	case mapping.IsColumn(t):
		kind, encoder := encoding(t, b.d.InstantTime)
		if kind == sqlir.Text && cells.sliced {
			kind, encoder = sqlir.Bytes, "BytesArg"
		}
		_, traits := kindOf(t)
		out := &scalar{t: t}
		cells.list = append(cells.list, cell{dialect.Encode(v.expr, encoder), kind, traits, out})
		return out
	case t.IsQuery() || slices.Contains(within, t):
	case t.Kind == tree.KindPointer:
		return &pointer{t: t, present: b.cells(b.present(v).(*known), cells, at, nil), elem: b.cells(b.deref(v, tree.Origin{}).(*known), cells, at, append(within, t))}
	case t.Kind == tree.KindStruct:
		out := emptyRow(t)
		for i, f := range t.Fields {
			if f.Name != "_" && (f.PkgPath == "" || f.PkgPath == b.PkgPath || f.Embedded) && (!mapping.Skipped(f) || mapping.IsColumn(f.Type)) {
				field := tree.FieldOf(v.expr, i)
				field.Implicit = f.PkgPath != b.PkgPath
				out.fields[i] = b.cells(&known{expr: field}, cells, at, append(within, t))
			}
		}
		return out
	}
	why := b.attempt(func() { b.sql(v, at) })
	return &computed{node: zero(v.typ()).expr, why: why, fatal: true}
}

// among returns whether v is in the list r, if the dialect has a direct way to ask.
func (b *binder) among(r *rel, v value, at place) *sqlir.Expr {
	if r.elements == nil || !isPlainColumn(v.typ()) || b.d.Form("among") == nil {
		return nil
	}
	t := v.typ()
	kind, encoder := encoding(t, b.d.InstantTime)
	x := b.sql(v, at)
	if x.Kind == sqlir.Bytes || kind == sqlir.Text && slicesText(r.elements) {
		x, encoder = b.d.Bytes(x), "BytesArg"
	}
	name := "among/" + kind.String()
	if b.d.Form(name) == nil {
		name = "among"
	}
	encode := dialect.Encoding(t, func(v tree.Expr) tree.Expr { return dialect.Encode(v, encoder) })
	return unlessNaN(b.d.Call(name, sqlir.Bool, x, listParam(r.elements, "Array", encode, sqlir.Array)).With(0, comparisonNotes(x)), x)
}

func unlessNaN(test, x *sqlir.Expr) *sqlir.Expr {
	if x.Is(sqlir.NaN) {
		return sqlir.IsTrue(test)
	}
	return test
}

// sliceContains binds slices.Contains, which compares as == does.
func (b *binder) sliceContains(e *tree.Call, parts []value) value {
	list, v := parts[1], parts[2]
	if !b.checkEquatable(v.typ(), e, "slices.Contains, like ==,") {
		return boolean(sqlir.False)
	}
	return b.lift(e, parts, false, func() *sqlir.Expr {
		if elems, ok := literalElements(list); ok {
			return b.inLiteral(v, elems, e)
		}
		switch list := list.(type) {
		case *subquery:
			return b.contains(b.query(list.expr, list.env), v, e)
		case *known:
			return b.contains(b.list(list.expr, e), v, e)
		}
		return b.sql(&computed{node: e, why: b.causes(parts)}, e)
	})
}

// literalElements returns the elements of a slice literal that has row values or only constants.
func literalElements(list value) (elems []value, ok bool) {
	switch list := list.(type) {
	case *computed:
		literal, ok := list.node.(*tree.Composite)
		return list.parts, ok && literal.Keys == nil
	case *known:
		p, _ := list.expr.(*tree.Param)
		if p == nil {
			return nil, isZero(list)
		}
		literal, ok := p.Value.(*tree.Composite)
		for i := 0; ok && i < len(literal.Elems); i++ {
			_, ok = literal.Elems[i].(*tree.Const)
			elems = append(elems, &known{expr: literal.Elems[i]})
		}
		return elems, ok && literal.Keys == nil
	}
	return nil, false
}

func (b *binder) inLiteral(v value, elems []value, at place) *sqlir.Expr {
	var tests, values []*sqlir.Expr
	for _, elem := range elems {
		test := b.same(v, elem, at, true)
		if tests = append(tests, test); test.Op == sqlir.OpCompare && test.Text == "=" &&
			len(values) == len(tests)-1 && sqlir.Equal(test.Args[0], tests[0].Args[0]) && test.Args[1].Op == sqlir.OpLiteral {
			values = append(values, test.Args[1])
		}
	}
	if len(values) < 2 || len(values) < len(tests) {
		return sqlir.Or(tests...)
	}
	return sqlir.InList(tests[0].Args[0], values).With(0, tests[0].Notes)
}
