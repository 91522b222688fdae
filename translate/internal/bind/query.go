package bind

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// query binds an expression whose value is a query.
func (b *binder) query(e tree.Expr, env *env) *rel {
	b.step()
	switch e := e.(type) {
	case *tree.Table:
		return b.table(e)
	case *tree.Query:
		r := b.query(e.Source, env)
		for i := 0; i < len(e.Clauses); i++ {
			from := i
			for e.Clauses[from].Loop != nil && i+1 < len(e.Clauses) && e.Clauses[i+1].Loop == e.Clauses[from].Loop {
				i++
			}
			switch c := &e.Clauses[from]; {
			case c.Loop != nil:
				r = b.repeat(b.wrap(r), e.Clauses[from:i+1], env)
			case c.Op == tree.GroupBy:
				r = b.groupBy(r, c, &subquery{prefix(e, i).Info().Type, prefix(e, i), env})
			default:
				r = b.clause(r, c, env)
			}
		}
		return r
	case *tree.Cond:
		test := b.sql(b.expr(e.If, env), e)
		return b.concat(b.filter(b.query(e.Then, env), test), b.filter(b.query(e.Else, env), sqlir.Not(test)), e)
	case *tree.Call:
		if tree.Callee(e) == linqOf {
			return b.of(e, env)
		}
	}
	return b.relOf(b.expr(e, env), e)
}

func (b *binder) relOf(v value, at place) *rel {
	switch v := v.(type) {
	case *subquery:
		return b.query(v.expr, v.env)
	case *group:
		r := b.wrap(b.query(v.rows.expr, v.rows.env))
		r.sel.Where = sqlir.Conjuncts(nil, b.same(b.apply(v.keyOf, v.rows.env, r.row), v.key, bodyOf(v.keyOf), false))
		return r
	case *known:
		return b.list(rowsOf(v.expr), at)
	}
	b.sql(v, at)
	return b.unknown("source", v.typ().Args[0])
}

// subquery binds a query inside a lambda. Unless it ends there, that waits for its use.
func (b *binder) subquery(q *tree.Query, env *env) value {
	switch {
	case len(q.Clauses) == 0 || !last(q).Op.Ends():
		return &subquery{q.Type, q, env}
	case last(q).Op == tree.ToSlice:
		return &subquery{q.Type, front(q), env}
	}
	if v := b.groupAggregate(q, env); v != nil {
		return v
	}
	return b.terminal(b.query(front(q), env), last(q), env)
}

func (b *binder) filter(r *rel, test *sqlir.Expr) *rel {
	r = b.wrap(r)
	r.sel.Where = sqlir.Conjuncts(nil, test)
	return r
}

func (b *binder) clause(r *rel, c *tree.Clause, env *env) *rel {
	switch c.Op {
	case tree.Distinct:
		return b.distinct(r, c)
	case tree.Concat:
		return b.concat(r, b.query(c.Args[0], env), c)
	case tree.Union:
		return b.distinct(b.concat(r, b.query(c.Args[0], env), c), c)
	case tree.Intersect, tree.Except:
		return b.intersect(r, c, env)
	}
	r = b.wrap(r)
	switch c.Op {
	case tree.Where:
		r.sel.Where = sqlir.Conjuncts(nil, sqlir.When(c.Guard, b.test(c.Args[0], env, r.row)))
	case tree.Select:
		r.row, r.target = b.apply(c.Args[0], env, r.row), nil
	case tree.NonNil:
		var present *sqlir.Expr
		present, r.row = b.nonNil(c, env, r.row)
		r.sel.Where, r.target = sqlir.Conjuncts(nil, present), nil
	case tree.SelectMany, tree.Join, tree.LeftJoin:
		b.join(r, c, env)
	case tree.Take, tree.Skip:
		return b.page(r, c, env)
	case tree.Reverse:
		b.reverse(r, c)
	default:
		b.sort(r, c, env)
	}
	return r
}

func (b *binder) nonNil(c *tree.Clause, env *env, row value) (present *sqlir.Expr, elem value) {
	v := b.apply(c.Args[0], env, row)
	return b.sql(b.present(v), bodyOf(c.Args[0])), b.deref(v, c.Origin)
}

// repeat binds the steps of a loop.
func (b *binder) repeat(r *rel, steps []tree.Clause, env *env) *rel {
	var tests []*sqlir.Expr
	var sorts []*tree.Clause
	for i, c := range steps {
		if c.Op == tree.Where {
			tests = append(tests, sqlir.When(c.Guard, b.test(c.Args[0], env, r.row)))
		} else {
			sorts = append(sorts, &steps[i])
		}
	}
	if tests != nil {
		r.sel.Where = []*sqlir.Expr{sqlir.New(sqlir.Expr{Op: sqlir.OpEach, Kind: sqlir.Bool, Loop: steps[0].Loop, Args: tests})}
	}
	if sorts != nil {
		b.sortInLoop(r, sorts, env)
	}
	return r
}

// page binds Take and Skip.
func (b *binder) page(r *rel, c *tree.Clause, env *env) *rel {
	keys := b.keys(r)
	if r.order.sorted && len(keys) > 0 && !covers(keys, r.identity) && !covers(keys, leaves(r.row)) {
		r.sel.Notes |= sqlir.NoteTies
	}
	n, fixed := b.expr(c.Args[0], env).(*known)
	if !fixed { // LIMIT cannot depend on a row
		return b.pageByRow(r, keys, c, b.sql(b.expr(c.Args[0], env), c.Args[0]))
	}
	count := b.sql(n, c)
	if literal, ok := count.Integer(); ok {
		count = sqlir.Integer(max(literal, 0))
	} else {
		count = dialect.Bind(n.expr, sqlir.Int, "CountArg")
	}
	if r.sel.Order = keys; c.Op == tree.Take {
		r.sel.Limit = sqlir.When(c.Guard, count)
	} else {
		r.sel.Offset = sqlir.When(c.Guard, count)
	}
	return r
}

func (b *binder) pageByRow(r *rel, keys []sqlir.Key, c *tree.Clause, count *sqlir.Expr) *rel {
	r = b.wrap(r)
	op := token.LEQ
	if c.Op == tree.Skip {
		op = token.GTR
	}
	number := b.d.Call("number/opaque", sqlir.Int, r.sel.From[0].Declare("n", sqlir.RowNumber(keys)))
	r.sel.Where = []*sqlir.Expr{sqlir.When(c.Guard, sqlir.Compare(number, op.String(), count))}
	return r
}

// first returns r cut down to its first or last row.
func (b *binder) first(r *rel, c *tree.Clause) *rel {
	if r = b.wrap(r); c.Op == tree.Last {
		b.reverse(r, c)
	}
	r.sel.Order, r.sel.Limit = b.keys(r), sqlir.Integer(1)
	return r
}

func (b *binder) reverse(r *rel, c *tree.Clause) {
	if !r.order.matters {
		b.reportf(c, finding.Unordered, "%s needs an ordered query, and a table has no order of its own; call OrderBy first", c.Op)
	}
	r.order = r.order.reversed()
}
