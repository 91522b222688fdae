package bind

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A map, slice or array from Go travels as a list, so to search it is a subquery:
//
//	set[r.ID]                   =>  r.ID IN (the keys whose value is true)
//	names[r.Kind]               =>  COALESCE((SELECT value FROM the entries WHERE key = r.Kind), '')
//	slices.ContainsFunc(xs, f)  =>  EXISTS (SELECT 1 FROM xs WHERE f)
//
// In the last projection Go does all of these itself.

// The functions that take a slice and a lambda. Inlining makes calls of the last two from loops.
var (
	containsFunc = "slices.ContainsFunc"
	findFunc     = gosrc.Runtime.Path + ".Find"
	sumFunc      = gosrc.Runtime.Path + ".SumFunc"
)

// orInSQL returns node as a value that Go computes, and for which what bind gives can stand in.
func (b *binder) orInSQL(node tree.Expr, parts []value, bind func() value) *computed {
	c := &computed{node: node, parts: parts}
	c.why = b.attempt(func() {
		c.equivalent = bind()
		if mapping.IsColumn(node.Info().Type) {
			c.sql = b.raw(c.equivalent, node)
			c.equivalent = nil
		}
	})
	if c.why.Blocks() {
		c.sql = nil
		c.equivalent = nil
	}
	return c
}

// equivalentOf returns the value in SQL of a struct or a pointer that Go computes, or nil.
func equivalentOf(v value) value {
	if c, ok := v.(*computed); ok {
		return c.equivalent
	}
	return nil
}

// overSlice binds a call of one of those functions. parts are the function and its arguments.
func (b *binder) overSlice(e *tree.Call, parts []value, env *env) value {
	list := parts[1]
	f := e.Args[1].(*tree.Lambda)
	bind := func() value {
		switch tree.Callee(e) {
		case containsFunc:
			return b.endedList(list, e, env, tree.Clause{Op: tree.Where, Args: []tree.Expr{f}}, tree.Clause{Op: tree.Any})
		case findFunc:
			return b.find(list, f, e, env)
		}
		return b.endedList(list, e, env, tree.Clause{Op: tree.Sum, Args: []tree.Expr{f}})
	}
	_, values := env.captured(f)
	if needsDatabase(f, values) { // Go cannot call f
		return bind()
	}
	return b.orInSQL(e, parts, bind)
}

func needsDatabase(f *tree.Lambda, captured []value) bool {
	for _, v := range captured {
		if v.typ().IsQuery() {
			return true
		}
	}
	return tree.Has(f, func(e tree.Expr) bool { return e.Info().Type.IsQuery() })
}

// endedList binds clauses over the elements of list. The last gives a value like that of result.
func (b *binder) endedList(list value, result tree.Expr, env *env, clauses ...tree.Clause) value {
	elements := &tree.Var{Name: "list", Type: list.typ()}
	rows := tree.Meta{Origin: result.Info().Origin, Type: tree.QueryOf(list.typ().Elem)}
	source := tree.CallOf(rows.Type.Pkg, "Of", rows.Type, tree.RefTo(elements))
	source.Origin = rows.Origin
	source.Spread = true
	for i := range clauses {
		clauses[i].Meta = rows
	}
	clauses[len(clauses)-1].Meta = *result.Info()
	return b.expr(&tree.Query{Meta: *result.Info(), Source: source, Clauses: clauses}, env.with(elements, list))
}

// find returns the first element of list that passes test, or else zero.
func (b *binder) find(list value, test *tree.Lambda, at tree.Expr, env *env) value {
	first := &tree.Zero{Meta: tree.Meta{Origin: at.Info().Origin, Type: tree.PointerTo(list.typ().Elem)}}
	found := b.endedList(list, first, env, tree.Clause{Op: tree.Where, Args: []tree.Expr{test}}, tree.Clause{Op: tree.First})
	return b.orZero(b.deref(found, first.Origin), first)
}

// orZero returns v, whose SQL is NULL where there is no row, with zeros there.
func (b *binder) orZero(v value, at place) value {
	switch v := v.(type) {
	case *record:
		out := newRecord(v.t)
		for i, field := range v.fields {
			out.fields[i] = b.orZero(field, at)
		}
		return out
	case *pointer:
		return &pointer{t: v.t, present: b.orZero(v.present, at), elem: v.elem}
	case *scalar:
		if isPlainColumn(v.t) {
			return &scalar{t: v.t, sql: sqlir.Coalesce(b.Dialect.Unify(v.sql, b.sql(zero(v.t), at)))}
		}
	}
	return v
}

// isLookUp reports whether container, of which an element is wanted, is from Go.
func isLookUp(container value) bool {
	t := container.typ()
	return is[*known](container) && !hasBytes(t) && (t.Kind == tree.KindMap || t.Kind == tree.KindSlice || t.Kind == tree.KindArray)
}

// lookUp returns container[key], or zero if there is none.
func (b *binder) lookUp(container, key value, at tree.Expr) value {
	t := container.typ()
	if t.Kind == tree.KindMap && t.Elem.Kind == tree.KindBool {
		return retyped(b.isAmongKeys("TrueKeys", container, key, at), tree.Meta{Type: t.Elem})
	}
	entries, key := b.entriesOf(container.(*known).expr, key, at)
	entry := &tree.Var{Name: "entry", Type: entries.typ().Elem}
	wanted := &tree.Var{Name: "key", Type: key.typ()}
	hasKey := tree.Test(tree.FieldOf(tree.RefTo(entry), 0), token.EQL, &tree.Ref{Meta: tree.Meta{Origin: at.Info().Origin, Type: wanted.Type}, Var: wanted})
	test := &tree.Lambda{Meta: *at.Info(), Params: []*tree.Var{entry}, Value: hasKey}
	return b.field(b.find(entries, test, at, (*env)(nil).with(wanted, key)), 1)
}

// entriesOf returns the keys and values of container, as a slice of linqrt.Entry, and key as one of those keys.
func (b *binder) entriesOf(container tree.Expr, key value, at tree.Expr) (entries, converted value) {
	t := container.Info().Type
	function := "Entries"
	if t.Kind != tree.KindMap {
		function = "Numbered"
		container = &tree.Slice{Meta: tree.Meta{Type: tree.SliceOf(t.Elem)}, X: container}
		key = b.convert(&tree.Convert{Meta: tree.Meta{Origin: at.Info().Origin, Type: tree.Int}, X: zeroExpr(key.typ())}, key)
	}
	entry := &tree.Type{
		Kind: tree.KindStruct, Pkg: gosrc.Runtime, Name: "Entry", Args: []*tree.Type{key.typ(), t.Elem},
		Fields: []tree.StructField{{Name: "Key", Type: key.typ()}, {Name: "Value", Type: t.Elem}},
	}
	return &known{expr: tree.CallOf(gosrc.Runtime, function, tree.SliceOf(entry), container)}, key
}

// isAmongKeys returns whether key is among those of the map m that the named function of linqrt lists.
func (b *binder) isAmongKeys(function string, m, key value, at tree.Expr) value {
	if !b.checkEquatable(key.typ(), at, "a map, like ==,") {
		return boolean(sqlir.False)
	}
	keys := tree.CallOf(gosrc.Runtime, function, tree.SliceOf(m.typ().Key), m.(*known).expr)
	return boolean(b.contains(b.list(keys, at), key, at))
}

// valueAndPresence binds v, ok := m[key], for a map from Go. packed is the two as Go computes them.
func (b *binder) valueAndPresence(e *tree.Builtin, packed, m, key value) value {
	out := newRecord(e.Type)
	out.fields[0] = b.orInSQL(tree.FieldOf(e, 0), []value{packed}, func() value { return b.lookUp(m, key, e.Args[0]) })
	out.fields[1] = b.orInSQL(tree.FieldOf(e, 1), []value{packed}, func() value { return b.isAmongKeys("Keys", m, key, e.Args[0]) })
	return out
}

// markZones notes that the times in a slice from Go are in whatever zone they were given.
func markZones(row value) value {
	m := remap{leaf: func(_ string, e sqlir.Expr) sqlir.Expr {
		if e.Kind().IsTime() {
			return sqlir.WithTraits(e, sqlir.Zoned)
		}
		return e
	}}
	return m.root(row)
}
