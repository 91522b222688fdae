package bind

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A grouping is a grouped SELECT that can still take aggregates.
type grouping struct {
	row     value         // before grouping
	rows    *sqlir.Source // computes the keys, and the aggregates' arguments
	groups  *sqlir.Source // computes the aggregates
	keys    []*sqlir.Expr // in terms of row,
	columns []*sqlir.Expr // and as groups gives them
}

// group returns one row for each value of key. The rows come in the order of their first occurrence.
func (b *binder) group(r *rel, key value, at place) (*rel, *grouping) {
	g := &grouping{row: r.row, rows: b.source(&sqlir.Source{Select: r.sel})}
	grouped := &sqlir.Select{From: []*sqlir.Source{g.rows}, Grouped: true}
	g.groups = b.source(&sqlir.Source{Select: grouped})
	by := func(name string, e *sqlir.Expr) *sqlir.Expr {
		if i := g.keyIndex(e); i >= 0 {
			return g.columns[i]
		}
		ref := g.rows.Declare(name, e)
		grouped.GroupBy, g.keys, g.columns = append(grouped.GroupBy, ref), append(g.keys, e), append(g.columns, g.groups.Declare(name, ref))
		return g.columns[len(g.columns)-1]
	}
	m := remap{leaf: func(name string, e *sqlir.Expr) *sqlir.Expr {
		if !dependsOn(e, r.sel) {
			return e
		}
		return by(name, e)
	}}
	out := &rel{sel: &sqlir.Select{From: []*sqlir.Source{g.groups}}, row: m.value("key", b.canonical(key, at))}
	if g.keys == nil { // with no GROUP BY, no rows would still make one group
		by("key", sqlir.Integer(0))
	}
	out.identity, out.order = g.columns, b.groupOrder(r, g)
	return out, g
}

func (g *grouping) keyIndex(e *sqlir.Expr) int {
	return slices.IndexFunc(g.keys, func(key *sqlir.Expr) bool { return sqlir.Equal(key, e) })
}

func (b *binder) groupOrder(r *rel, g *grouping) order {
	keys := b.keys(r)
	if len(keys) == 0 {
		return order{sorted: r.order.sorted, matters: r.order.matters}
	}
	// The order stands as it is if it reaches no key outside the group's.
	inside := slices.IndexFunc(keys, func(k sqlir.Key) bool { return g.keyIndex(k.Expr) < 0 })
	if inside < 0 || covers(keys[:inside], g.keys) {
		return r.order.mapped(func(k sqlir.Key) *sqlir.Expr {
			if i := g.keyIndex(b.d.Key(k.Expr)); i >= 0 {
				return g.columns[i]
			}
			return sqlir.Integer(0)
		})
	}
	first := b.d.Aggregate("minimum", sqlir.Int, g.rows.Declare("n", b.position(r)))
	return natural(r.order.matters, sqlir.Key{Expr: g.groups.Declare("first_n", first)})
}

// distinct groups by the whole row. The simplifier makes that a DISTINCT, unless the order needs an aggregate.
func (b *binder) distinct(r *rel, at place) *rel {
	r = b.wrap(r)
	out, _ := b.group(r, r.row, at)
	return out
}

func (b *binder) groupBy(r *rel, c *tree.Clause, rows *subquery) *rel {
	r = b.wrap(r)
	out, g := b.group(r, b.apply(c.Args[0], rows.env, r.row), bodyOf(c.Args[0]))
	if keys := out.order.flat(); out.order.sorted {
		out.order = natural(true, keys...)
	}
	out.row = b.apply(c.Args[1], rows.env, out.row, &group{rows: rows, keyOf: c.Args[0].(*tree.Lambda), key: out.row, grouped: g})
	return out
}

// A step is a clause with the variables that it sees.
type step struct {
	*tree.Clause
	env *env
}

// groupOf returns the group that e draws on directly, and the clauses applied to it.
func (b *binder) groupOf(e tree.Expr, env *env) (g *grouping, steps []step) {
	switch e := e.(type) {
	case *tree.Query:
		g, steps = b.groupOf(e.Source, env)
		for i := 0; g != nil && i < len(e.Clauses); i++ {
			steps = append(steps, step{&e.Clauses[i], env})
		}
	case *tree.Ref:
		switch v := env.lookup(e.Var).(type) {
		case *group:
			g = v.grouped
		case *subquery:
			return b.groupOf(v.expr, v.env)
		}
	}
	return g, steps
}

// groupAggregate binds q as an aggregate of the grouped SELECT, with its
// filters as a condition. It returns nil if q needs a subquery.
func (b *binder) groupAggregate(q *tree.Query, env *env) value {
	g, steps := b.groupOf(q, env)
	if g == nil {
		return nil
	}
	end := steps[len(steps)-1]
	if end.Op == tree.First || end.Op == tree.Last {
		return nil
	}
	in := input{row: g.row, filter: sqlir.True}
	for i, s := range steps[:len(steps)-1] {
		switch {
		case s.Loop != nil || s.Guard.Cond != nil:
			return nil
		case s.Op == tree.Where:
			in.filter = sqlir.And(in.filter, b.test(s.Args[0], s.env, in.row))
		case s.Op == tree.Select:
			in.row = b.apply(s.Args[0], s.env, in.row)
		case s.Op == tree.NonNil:
			var present *sqlir.Expr
			present, in.row = b.nonNil(s.Clause, s.env, in.row)
			in.filter = sqlir.And(in.filter, present)
		case s.Op == tree.Distinct && i == len(steps)-2 && end.Op == tree.Count && isPlainColumn(in.row.typ()):
			in.distinct = true
		default:
			return nil
		}
	}
	fits := true
	v := b.aggregate(in, end.Clause, end.env, func(arg *sqlir.Expr) *sqlir.Expr {
		if arg = g.beforeGrouping(arg); arg == nil {
			fits, arg = false, sqlir.Integer(0)
		}
		return g.rows.Declare("value", arg)
	})
	if !fits {
		return nil
	}
	return &scalar{end.Type, g.groups.Declare(aggregateName(end.Op), v)}
}

// beforeGrouping returns e as the ungrouped rows can compute it, or nil if it
// uses something that only exists later.
func (g *grouping) beforeGrouping(e *sqlir.Expr) *sqlir.Expr {
	keyOf := func(ref *sqlir.Expr) int {
		return slices.IndexFunc(g.columns, func(c *sqlir.Expr) bool { return sqlir.Equal(c, ref) })
	}
	usesKey := false
	for _, ref := range sqlir.FreeRefs(e) {
		if ref.Source.ID > g.rows.ID && keyOf(ref) < 0 {
			return nil
		}
		usesKey = usesKey || ref.Source == g.groups
	}
	if !usesKey {
		return e
	}
	return sqlir.Substitute(sqlir.CloneExpr(e), func(ref *sqlir.Expr) *sqlir.Expr {
		if i := keyOf(ref); i >= 0 {
			return g.keys[i]
		}
		return ref
	})
}
