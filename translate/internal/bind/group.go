package bind

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A grouping is a grouped SELECT that can still take aggregates.
type grouping struct {
	row     value        // before grouping
	rows    *source      // computes the keys, and the aggregates' arguments
	groups  *source      // computes the aggregates
	keys    []sqlir.Expr // in terms of row,
	columns []sqlir.Expr // and as groups gives them
}

// newGrouping returns the rows of r as one group.
func (b *binder) newGrouping(r *relation) *grouping {
	rows := b.newSource(r.draft)
	return &grouping{row: r.row, rows: rows, groups: b.newSource(groupsOf(rows))}
}

// by makes e a key, unless it is one, and returns its column.
func (g *grouping) by(name string, e sqlir.Expr) sqlir.Expr {
	if i := sqlir.Index(g.keys, e); i >= 0 {
		return g.columns[i]
	}
	key := g.rows.declare(name, e)
	grouped := g.groups.inner()
	grouped.groupBy = append(grouped.groupBy, key)
	column := g.groups.declare(name, key)
	g.keys = append(g.keys, e)
	g.columns = append(g.columns, column)
	return column
}

// group returns one row for each value of key, which is that value. The rows come in the order of their first occurrence.
func (b *binder) group(r *relation, key value, at place) (*relation, *grouping) {
	g := b.newGrouping(r)
	m := remap{leaf: func(name string, e sqlir.Expr) sqlir.Expr {
		if r.draft.decides(e) {
			return g.by(name, e)
		}
		return e
	}}
	row := m.value("key", b.canonical(key, at))
	if g.keys == nil { // with no GROUP BY, no rows would still make one group
		g.by("key", sqlir.Integer(0))
	}
	return &relation{draft: reading(g.groups), row: row, identity: g.columns, order: b.groupOrder(r, g)}, g
}

// groupOrder returns the order in which the groups first occur in r.
func (b *binder) groupOrder(r *relation, g *grouping) order {
	keys := b.sortKeys(r)
	if len(keys) == 0 {
		return order{sorted: r.order.sorted, matters: r.order.matters}
	}
	// The order stands as it is if it tells the groups apart before it reaches any other key.
	firstOther := slices.IndexFunc(keys, func(key sqlir.Key) bool { return !sqlir.Among(g.keys, key.Expr) })
	if firstOther < 0 || covers(keys[:firstOther], g.keys) {
		return r.order.mapKeys(func(key sqlir.Key) sqlir.Key {
			if i := sqlir.Index(g.keys, b.Dialect.SortKey(key.Expr)); i >= 0 {
				key.Expr = g.columns[i]
			} else {
				key.Expr = sqlir.Integer(0) // a constant sorts nothing
			}
			return key
		})
	}
	first := b.Dialect.Aggregate(dialect.Minimum, sqlir.Int, g.rows.declare("n", b.position(r)))
	return byPosition(sqlir.Key{Expr: g.groups.declare("first_n", first)}).matteringIf(r.order.matters)
}

// distinct groups by the whole row. The simplifier makes that a DISTINCT, unless the order needs an aggregate.
func (b *binder) distinct(r *relation, at place) *relation {
	r = b.wrap(r)
	out, _ := b.group(r, r.row, at)
	return out
}

// groupBy binds GroupBy. rows is the query that r is bound from.
func (b *binder) groupBy(r *relation, c *tree.Clause, rows *subquery) *relation {
	r = b.wrap(r)
	keyOf := c.Args[0].(*tree.Lambda)
	out, g := b.group(r, b.apply(keyOf, rows.env, r.row), bodyOf(keyOf))
	if out.order.sorted {
		out.order = out.order.settled()
	}
	key := out.row
	out.row = b.apply(c.Args[1], rows.env, key, &group{rows: rows, keyOf: keyOf, key: key, grouped: g})
	return out
}

// together binds several aggregates of the rows of r, as those of one group that is always there.
func (b *binder) together(r *relation, c *tree.Clause) *relation {
	g := b.newGrouping(b.wrap(r))
	rows := &group{rows: &subquery{t: c.Args[0].Info().Type.Params[0]}, grouped: g}
	return &relation{draft: reading(g.groups), row: b.apply(c.Args[0], nil, rows)}
}

// A step is a clause with the variables that it sees.
type step struct {
	*tree.Clause
	env *env
}

// stepsOn returns the group or the span that e draws on directly, and the clauses applied to that. It is nil if there is none.
func (b *binder) stepsOn(e tree.Expr, env *env) (value, []step) {
	switch e := e.(type) {
	case *tree.Query:
		rows, steps := b.stepsOn(e.Source, env)
		if rows == nil {
			return nil, nil
		}
		for i := range e.Clauses {
			steps = append(steps, step{Clause: &e.Clauses[i], env: env})
		}
		return rows, steps
	case *tree.Call:
		if op := trees.OpOf(e); op == trees.FrameAll || op == trees.FrameSoFar || op == trees.FrameAround {
			return b.expr(e, env), nil
		}
	case *tree.Ref:
		switch v := env.lookup(e.Var).(type) {
		case *group, *span:
			return v, nil
		case *subquery:
			return b.stepsOn(v.expr, v.env)
		}
	}
	return nil, nil
}

// endInPlace binds q, which has ended, in the SELECT that makes its group or its frame. It returns nil if q needs a subquery.
func (b *binder) endInPlace(q *tree.Query, env *env) value {
	rows, steps := b.stepsOn(q, env)
	if g, ok := rows.(*group); ok && g.grouped != nil {
		return b.groupAggregate(g.grouped, steps)
	}
	if s, ok := rows.(*span); ok && s.frame.open != nil {
		return s.frame.open.endSpan(s, steps)
	}
	return nil
}

// groupAggregate binds the steps on a group as an aggregate of a grouped SELECT, with
// their filters as a condition. It returns nil if they need a subquery.
func (b *binder) groupAggregate(g *grouping, steps []step) value {
	end := steps[len(steps)-1]
	if end.Op == tree.First || end.Op == tree.Last {
		return nil
	}
	in, fits := b.aggregateInputOf(g.row, steps[:len(steps)-1], end.Op)
	if !fits {
		return nil
	}
	in.declare = func(arg sqlir.Expr) sqlir.Expr {
		arg = g.beforeGrouping(arg)
		if arg == nil {
			fits = false
			arg = sqlir.Integer(0)
		}
		return g.rows.declare("value", arg)
	}
	aggregate := b.aggregate(in, end.Clause, end.env)
	if !fits {
		return nil
	}
	return &scalar{t: end.Type, sql: g.groups.declare(aggregateName(end.Op), aggregate)}
}

// aggregateInputOf applies steps to a row of a group or a frame, for the operator end to
// aggregate. It fails on a step that needs the rows as a query.
func (b *binder) aggregateInputOf(row value, steps []step, end tree.Op) (in aggregateInput, ok bool) {
	in = aggregateInput{row: row, filter: sqlir.True}
	for i, s := range steps {
		isCounted := i == len(steps)-1 && end == tree.Count
		switch {
		case s.Loop != nil || s.Guard.Cond != nil:
			return in, false
		case s.Op == tree.Where:
			in.filter = sqlir.And(in.filter, b.test(s.Args[0], s.env, in.row))
		case s.Op == tree.Select:
			in.row = b.apply(s.Args[0], s.env, in.row)
		case s.Op == tree.NonNil:
			present, elem := b.nonNil(s.Clause, s.env, in.row)
			in.filter = sqlir.And(in.filter, present)
			in.row = elem
		case s.Op == tree.Distinct && isCounted && isPlainColumn(in.row.typ()):
			in.distinct = true
		default:
			return in, false
		}
	}
	return in, true
}

// beforeGrouping returns e as the ungrouped rows can compute it, or nil if it
// uses something that only exists later.
func (g *grouping) beforeGrouping(e sqlir.Expr) sqlir.Expr {
	usesKey := false
	for _, ref := range sqlir.FreeRefs(e) {
		if sqlir.Among(g.columns, ref) {
			usesKey = true
		} else if ref.Alias.Serial > g.rows.alias.Serial {
			return nil
		}
	}
	if !usesKey {
		return e
	}
	return sqlir.Substitute(sqlir.CopyExpr(e), func(ref *sqlir.Ref) sqlir.Expr {
		if i := sqlir.Index(g.columns, ref); i >= 0 {
			return g.keys[i]
		}
		return ref
	})
}
