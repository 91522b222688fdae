package bind

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

const linqOf = tree.LinqPath + ".Of"

// query binds an expression whose value is a query.
func (b *binder) query(e tree.Expr, env *env) *relation {
	b.step()
	switch e := e.(type) {
	case *tree.Table:
		return b.table(e)
	case *tree.Query:
		return b.clauses(e, env)
	case *tree.Cond:
		test := b.sql(b.expr(e.If, env), e)
		then := b.filter(b.query(e.Then, env), test)
		otherwise := b.filter(b.query(e.Else, env), sqlir.Not(test))
		return b.concat(then, otherwise, e)
	case *tree.Call:
		if tree.Callee(e) == linqOf {
			return b.of(e, env)
		}
		if isUserSelect(e) {
			return b.userRows(e, env)
		}
	}
	return b.relationOf(b.expr(e, env), e)
}

// relationOf binds a value that is a query.
func (b *binder) relationOf(v value, at place) *relation {
	switch v := v.(type) {
	case *subquery:
		return b.query(v.expr, v.env)
	case *group:
		r := b.wrap(b.query(v.rows.expr, v.rows.env))
		key := b.apply(v.keyOf, v.rows.env, r.row)
		r.draft.where = sqlir.Conjuncts(b.same(key, v.key, asKeys, bodyOf(v.keyOf)))
		r.order = r.order.allTied()
		return r
	case *span:
		return b.spanRows(v, at)
	case *known:
		if row := onlyRowOf(v.expr); row != nil {
			return oneRow(&known{expr: row})
		}
		return b.list(rowsOf(v.expr), at)
	}
	b.require(v, at)
	return b.unknown("source", v.typ().Args[0])
}

// subquery binds a query inside a lambda. Unless it ends there, that waits for its use.
func (b *binder) subquery(q *tree.Query, env *env) value {
	if !isEnded(q) {
		return &subquery{t: q.Type, expr: q, env: env}
	}
	if lastClause(q).Op == tree.ToSlice {
		return &subquery{t: q.Type, expr: beforeLast(q), env: env}
	}
	if v := b.endInPlace(q, env); v != nil {
		return v
	}
	return b.terminal(b.query(beforeLast(q), env), lastClause(q), env)
}

func (b *binder) clauses(q *tree.Query, env *env) *relation {
	r := b.query(q.Source, env)
	for i := 0; i < len(q.Clauses); {
		c := &q.Clauses[i]
		bound := 1
		switch {
		case c.Loop != nil:
			steps := sameLoop(q.Clauses[i:])
			r = b.repeat(r, steps, env)
			bound = len(steps)
		case c.Op == tree.GroupBy:
			r = b.groupBy(r, c, rowsBefore(q, i, env))
		case c.Op == tree.Window:
			r = b.window(r, c, rowsBefore(q, i, env))
		default:
			r = b.clause(r, c, env)
		}
		i += bound
	}
	return r
}

// rowsBefore returns the query that clause i of q is applied to.
func rowsBefore(q *tree.Query, i int, env *env) *subquery {
	rows := prefix(q, i)
	return &subquery{t: rows.Info().Type, expr: rows, env: env}
}

// sameLoop returns the first of clauses, with those after it that are in the same loop.
func sameLoop(clauses []tree.Clause) []tree.Clause {
	n := 1
	for n < len(clauses) && clauses[n].Loop == clauses[0].Loop {
		n++
	}
	return clauses[:n]
}

func (b *binder) clause(r *relation, c *tree.Clause, env *env) *relation {
	switch c.Op {
	case tree.Distinct:
		return b.distinct(r, c)
	case tree.Concat:
		return b.concat(r, b.query(c.Args[0], env), c)
	case tree.Union:
		return b.distinct(b.concat(r, b.query(c.Args[0], env), c), c)
	case tree.Intersect, tree.Except:
		return b.intersect(r, c, env)
	case tree.Recurse:
		return b.recurse(r, c, env)
	case tree.Take, tree.Skip:
		return b.page(r, c, env)
	case tree.ForUpdate, tree.SkipLocked:
		return b.lock(r, c, env)
	}
	r = b.wrap(r)
	switch c.Op {
	case tree.Where:
		r.draft.where = sqlir.Conjuncts(sqlir.When(c.Guard, b.test(c.Args[0], env, r.row)))
	case tree.Select:
		r.row = b.apply(c.Args[0], env, r.row)
		r.target = nil
	case tree.NonNil:
		present, elem := b.nonNil(c, env, r.row)
		r.draft.where = sqlir.Conjuncts(present)
		r.row = elem
		r.target = nil
	case tree.SelectMany, tree.Join, tree.LeftJoin:
		b.join(r, c, env)
	case tree.Reverse:
		b.reverse(r, c)
	default:
		b.sort(r, c, env)
	}
	return r
}

// nonNil binds the lambda of NonNil.
func (b *binder) nonNil(c *tree.Clause, env *env, row value) (present sqlir.Expr, elem value) {
	v := b.apply(c.Args[0], env, row)
	return b.sql(b.present(v), bodyOf(c.Args[0])), b.deref(v, c.Origin)
}

// repeat binds the steps of a loop, which are filters and orderings.
func (b *binder) repeat(r *relation, steps []tree.Clause, env *env) *relation {
	r = b.wrap(r)
	var tests []sqlir.Expr
	var sorts []*tree.Clause
	for i, c := range steps {
		if c.Op == tree.Where {
			tests = append(tests, sqlir.When(c.Guard, b.test(c.Args[0], env, r.row)))
		} else {
			sorts = append(sorts, &steps[i])
		}
	}
	if tests != nil {
		r.draft.where = []sqlir.Expr{sqlir.Each(steps[0].Loop, tests)}
	}
	if sorts != nil {
		b.sortInLoop(r, sorts, env)
	}
	return r
}
