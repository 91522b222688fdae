package bind

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A remap replaces the SQL in values. It keeps what they share shared.
type remap struct {
	// leaf gives the new SQL. name would suit a column that holds it.
	leaf func(name string, e sqlir.Expr) sqlir.Expr
	done map[value]value
}

func (m *remap) value(name string, v value) value {
	switch v := v.(type) {
	case *known:
		return v
	case *scalar:
		return &scalar{t: v.t, sql: m.leaf(name, v.sql)}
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

// root is value for a whole row. Nothing can share that, so a flat row needs no map.
func (m *remap) root(v value) value {
	if is[*record](v) {
		return m.composite("", v)
	}
	return m.value("", v)
}

func (m *remap) composite(name string, v value) value {
	switch v := v.(type) {
	case *record:
		out := newRecord(v.t)
		for i, field := range v.fields {
			out.fields[i] = m.value(fieldName(v.t, i, field), field)
		}
		return out
	case *pointer:
		return &pointer{t: v.t, present: m.value(presentName, v.present), elem: m.value(name, v.elem), masked: v.masked}
	case *computed:
		out := *v
		out.parts = make([]value, len(v.parts))
		for i, part := range v.parts {
			out.parts[i] = m.value(partName(name, part), part)
		}
		if v.sql != nil {
			out.sql = m.leaf(name, v.sql)
		}
		if v.equivalent != nil {
			out.equivalent = m.value(name, v.equivalent)
		}
		return &out
	case *subquery:
		return &subquery{t: v.t, expr: v.expr, env: m.env(v.env, v.expr)}
	case *frame:
		return m.frame(v)
	case *span:
		return m.span(v)
	}
	// Seen from anywhere else, a group has no grouped SELECT to take its aggregates.
	g := v.(*group)
	rows := &subquery{t: g.rows.t, expr: g.rows.expr, env: m.env(g.rows.env, g.rows.expr, g.keyOf)}
	return &group{rows: rows, keyOf: g.keyOf, key: m.value(partName("key", g.key), g.key)}
}

// env returns the variables of old that exprs use, with their new values.
func (m *remap) env(old *env, exprs ...tree.Expr) *env {
	var out *env
	vars, values := old.captured(exprs...)
	for i, v := range vars {
		out = out.with(v, m.value(v.Name, values[i]))
	}
	return out
}

// leaves returns the SQL in v.
func leaves(v value) []sqlir.Expr {
	var list []sqlir.Expr
	m := remap{leaf: func(_ string, e sqlir.Expr) sqlir.Expr {
		list = append(list, e)
		return e
	}}
	m.root(v)
	return list
}
