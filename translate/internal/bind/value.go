package bind

import (
	"go/constant"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A value is what a Go expression stands for, given the row.
type value interface{ typ() *tree.Type }

type (
	// A scalar is one SQL expression. A nullable Go type is one scalar too.
	scalar struct {
		t   *tree.Type
		sql sqlir.Expr
	}
	// A known needs no row. It stays in Go until SQL needs it.
	known struct {
		expr     tree.Expr
		unmapped bool        // it is the zero value of a field that has no column
		guard    *tree.Guard // it is this guard, which chooses a variant of the statement
	}
	// A record is a struct.
	record struct {
		t      *tree.Type
		fields []value
		amends bool    // an assignment to one of its fields has made it
		choice *choice // what it was merged from, or nil
	}
	// A pointer is nil unless present holds.
	pointer struct {
		t             *tree.Type
		present, elem value
		masked        bool    // the scalars of elem are NULL where it is nil
		choice        *choice // what it was merged from, or nil
	}
	// A computed runs in Go, in the last projection.
	computed struct {
		node  tree.Expr
		parts []value      // for node's children, or for vars
		vars  []*tree.Var  // of a function literal, what it captures
		sql   sqlir.Expr   // what stands in for it if SQL needs it, or nil
		why   finding.List // why there is no sql, or the warnings that go with it
		fatal bool         // it cannot run in Go either

		equivalent value     // in place of sql, for a struct or a pointer
		zone       tree.Expr // of a time, the zone that it is in if that has a fixed offset
	}
	// A subquery is a query that is not bound yet, or the slice of its rows.
	subquery struct {
		t    *tree.Type
		expr tree.Expr
		env  *env
	}
	// A group is the rows of a GroupBy that have one key.
	group struct {
		rows    *subquery // all of them
		keyOf   *tree.Lambda
		key     value
		grouped *grouping // while the grouped SELECT can still take aggregates
	}
)

// A choice is the two values of an if, before they were merged part by part.
type choice struct{ test, then, otherwise value }

func choiceOf(v value) *choice {
	switch v := v.(type) {
	case *record:
		return v.choice
	case *pointer:
		return v.choice
	case *computed:
		if _, isCond := v.node.(*tree.Cond); isCond && v.sql == nil {
			return &choice{test: v.parts[0], then: v.parts[1], otherwise: v.parts[2]}
		}
	}
	return nil
}

func (v *scalar) typ() *tree.Type   { return v.t }
func (v *known) typ() *tree.Type    { return v.expr.Info().Type }
func (v *record) typ() *tree.Type   { return v.t }
func (v *pointer) typ() *tree.Type  { return v.t }
func (v *computed) typ() *tree.Type { return v.node.Info().Type }
func (v *subquery) typ() *tree.Type { return v.t }
func (v *group) typ() *tree.Type    { return v.rows.t }

// is reports whether v is the kind of value V.
func is[V value](v value) bool {
	_, ok := v.(V)
	return ok
}

// zeroExpr returns the zero value of t. It also stands for an operand of which only the type matters.
func zeroExpr(t *tree.Type) *tree.Zero { return &tree.Zero{Meta: tree.Meta{Type: t}} }

func zero(t *tree.Type) *known { return &known{expr: zeroExpr(t)} }

func isZero(v value) bool {
	k, ok := v.(*known)
	if !ok {
		return false
	}
	_, ok = k.expr.(*tree.Zero)
	return ok
}

// constantOf returns the value of v if it is a constant, and else nil.
func constantOf(v value) constant.Value {
	if k, ok := v.(*known); ok {
		if c, ok := k.expr.(*tree.Const); ok {
			return c.Value
		}
	}
	return nil
}

func boolean(e sqlir.Expr) value { return &scalar{t: tree.Bool, sql: e} }

// newRecord returns a struct of type t whose fields are yet to be set.
func newRecord(t *tree.Type) *record { return &record{t: t, fields: make([]value, len(t.Fields))} }

// addressOf returns a pointer of type t that is never nil.
func addressOf(t *tree.Type, elem value) *pointer {
	return &pointer{t: t, present: &known{expr: tree.BoolConst(true)}, elem: elem}
}

// eachComputed visits the outermost computed values in v.
func (b *binder) eachComputed(v value, visit func(*computed)) {
	b.step()
	switch v := v.(type) {
	case *computed:
		visit(v)
	case *record:
		for _, field := range v.fields {
			b.eachComputed(field, visit)
		}
	case *pointer:
		b.eachComputed(v.present, visit)
		b.eachComputed(v.elem, visit)
	}
}

// retyped returns v as another type of the same structure.
func retyped(v value, meta tree.Meta) value {
	switch v := v.(type) {
	case *scalar:
		return &scalar{t: meta.Type, sql: v.sql}
	case *record:
		return &record{t: meta.Type, fields: v.fields, amends: v.amends}
	case *pointer:
		return &pointer{t: meta.Type, present: v.present, elem: retyped(v.elem, tree.Meta{Type: meta.Type.Elem}), masked: v.masked}
	}
	if tree.Identical(v.typ(), meta.Type) {
		return v
	}
	if k, ok := v.(*known); ok {
		return &known{expr: &tree.Convert{Meta: meta, X: k.expr}}
	}
	out := &computed{node: &tree.Convert{Meta: meta, X: zeroExpr(v.typ())}, parts: []value{v}}
	if c, ok := v.(*computed); ok {
		out.sql = c.sql
		out.why = c.why
	}
	return out
}

// An env binds variables, and knows what the tests around an expression have shown. The nil env is empty.
type env struct {
	v       *tree.Var
	value   value
	notNull sqlir.Expr // in place of v
	parent  *env
}

func (e *env) with(v *tree.Var, val value) *env { return &env{v: v, value: val, parent: e} }

func (e *env) lookup(v *tree.Var) value {
	for ; e != nil; e = e.parent {
		if e.v == v {
			return e.value
		}
	}
	return nil
}

// given returns the env of an expression that counts only where test has the given result.
func (e *env) given(test value, result bool) *env {
	s, ok := test.(*scalar)
	if !ok {
		return e
	}
	terms := sqlir.Conjuncts(s.sql)
	if or, isOr := s.sql.(*sqlir.OrExpr); isOr && !result {
		terms = sqlir.MapList(or.Args, sqlir.Not)
	} else if !result {
		terms = []sqlir.Expr{sqlir.Not(s.sql)}
	}
	for _, term := range terms {
		if tested := sqlir.TestedForNotNull(term); tested != nil {
			e = &env{notNull: tested, parent: e}
		}
	}
	return e
}

func (e *env) knowsNotNull(x sqlir.Expr) bool {
	for ; e != nil; e = e.parent {
		if e.notNull != nil && sqlir.Equal(e.notNull, x) {
			return true
		}
	}
	return false
}

// captured returns the variables of e that exprs use, and their values.
func (e *env) captured(exprs ...tree.Expr) (vars []*tree.Var, values []value) {
	if e == nil {
		return nil, nil
	}
	for _, x := range exprs {
		tree.Inspect(x, func(x tree.Expr) bool {
			ref, ok := x.(*tree.Ref)
			if !ok || slices.Contains(vars, ref.Var) {
				return true
			}
			if v := e.lookup(ref.Var); v != nil {
				vars = append(vars, ref.Var)
				values = append(values, v)
			}
			return true
		})
	}
	return vars, values
}
