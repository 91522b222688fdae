package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A value is what a Go expression stands for, given the row.
type value interface{ typ() *tree.Type }

type (
	// A scalar is one SQL expression. A nullable Go type is one scalar too.
	scalar struct {
		t   *tree.Type
		sql *sqlir.Expr
	}
	// A known needs no row. It stays in Go until SQL needs it.
	known struct {
		expr     tree.Expr
		unmapped bool        // the zero value of a field that has no column
		guard    *tree.Guard // it chooses a variant
	}
	// A record is a struct.
	record struct {
		t      *tree.Type
		fields []value
	}
	// A pointer is nil unless present holds.
	pointer struct {
		t             *tree.Type
		present, elem value
		masked        bool // the scalars of elem are NULL where it is nil
	}
	// A computed runs in Go, in the last projection.
	computed struct {
		node  tree.Expr
		parts []value      // for node's children, or for vars
		vars  []*tree.Var  // of a function literal, what it captures
		sql   *sqlir.Expr  // what stands in for it if SQL needs it, or nil
		why   finding.List // there is no sql
		fatal bool         // it cannot run in Go either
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

func (v *scalar) typ() *tree.Type   { return v.t }
func (v *known) typ() *tree.Type    { return v.expr.Info().Type }
func (v *record) typ() *tree.Type   { return v.t }
func (v *pointer) typ() *tree.Type  { return v.t }
func (v *computed) typ() *tree.Type { return v.node.Info().Type }
func (v *subquery) typ() *tree.Type { return v.t }
func (v *group) typ() *tree.Type    { return v.rows.t }

func zero(t *tree.Type) *known { return &known{expr: &tree.Zero{Meta: tree.Meta{Type: t}}} }

func isZero(v value) bool {
	k, ok := v.(*known)
	if ok {
		_, ok = k.expr.(*tree.Zero)
	}
	return ok
}

func boolean(e *sqlir.Expr) value { return &scalar{tree.Bool, e} }

// An env binds variables. The nil env is empty.
type env struct {
	v      *tree.Var
	value  value
	parent *env
}

func (e *env) with(v *tree.Var, val value) *env { return &env{v, val, e} }

func (e *env) lookup(v *tree.Var) value {
	for ; e != nil; e = e.parent {
		if e.v == v {
			return e.value
		}
	}
	return nil
}

// captured returns the variables of e that exprs use.
func (e *env) captured(exprs ...tree.Expr) (vars []*tree.Var, values []value) {
	for _, x := range exprs {
		tree.Inspect(x, func(x tree.Expr) bool {
			if ref, ok := x.(*tree.Ref); ok && !slices.Contains(vars, ref.Var) {
				if v := e.lookup(ref.Var); v != nil {
					vars, values = append(vars, ref.Var), append(values, v)
				}
			}
			return e != nil
		})
	}
	return vars, values
}

// A remap replaces the SQL in values. It keeps what they share shared.
type remap struct {
	leaf func(name string, e *sqlir.Expr) *sqlir.Expr
	done map[value]value
}

func (m *remap) value(name string, v value) value {
	switch v := v.(type) {
	case *known:
		return v
	case *scalar:
		return &scalar{v.t, m.leaf(name, v.sql)}
	}
	if out := m.done[v]; out != nil {
		return out
	}
	out := m.composite(name, v)
	if m.done == nil {
		m.done = map[value]value{}
	}
	m.done[v] = out
	return out
}

// root is value for a whole row, which nothing can share.
func (m *remap) root(v value) value {
	if r, ok := v.(*record); ok {
		return m.composite("", r)
	}
	return m.value("", v)
}

func (m *remap) composite(name string, v value) value {
	switch v := v.(type) {
	case *record:
		out := &record{v.t, make([]value, len(v.fields))}
		for i, field := range v.fields {
			out.fields[i] = m.value(fieldName(v.t, i, field), field)
		}
		return out
	case *pointer:
		return &pointer{v.t, m.value("present", v.present), m.value(name, v.elem), v.masked}
	case *computed:
		out := *v
		out.parts = make([]value, len(v.parts))
		for i, part := range v.parts {
			out.parts[i] = m.value(name, part)
		}
		if v.sql != nil {
			out.sql = m.leaf(name, v.sql)
		}
		return &out
	case *subquery:
		return &subquery{v.t, v.expr, m.env(v.env, v.expr)}
	}
	g := v.(*group)
	return &group{rows: &subquery{g.rows.t, g.rows.expr, m.env(g.rows.env, g.rows.expr, g.keyOf)}, keyOf: g.keyOf, key: m.value("key", g.key)}
}

func (m *remap) env(old *env, exprs ...tree.Expr) (out *env) {
	vars, values := old.captured(exprs...)
	for i, v := range vars {
		out = out.with(v, m.value(v.Name, values[i]))
	}
	return out
}

// fieldName returns the name for a column that holds field i. A reference keeps the name that it has.
func fieldName(t *tree.Type, i int, v value) string {
	if s, ok := v.(*scalar); ok && s.sql.Op == sqlir.OpRef {
		return ""
	}
	return mapping.SnakeCase(t.Fields[i].Name)
}

// leaves returns the SQL in v.
func leaves(v value) (list []*sqlir.Expr) {
	m := remap{leaf: func(_ string, e *sqlir.Expr) *sqlir.Expr { list = append(list, e); return e }}
	m.root(v)
	return list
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
		return &scalar{meta.Type, v.sql}
	case *record:
		return &record{meta.Type, v.fields}
	case *pointer:
		return &pointer{meta.Type, v.present, retyped(v.elem, tree.Meta{Type: meta.Type.Elem}), v.masked}
	case *known:
		if tree.Identical(v.typ(), meta.Type) {
			return v
		}
		return &known{expr: &tree.Convert{Meta: meta, X: v.expr}}
	}
	if tree.Identical(v.typ(), meta.Type) {
		return v
	}
	out := &computed{node: &tree.Convert{Meta: meta, X: &tree.Zero{Meta: tree.Meta{Type: v.typ()}}}, parts: []value{v}}
	if c, ok := v.(*computed); ok {
		out.sql, out.why = c.sql, c.why
	}
	return out
}
