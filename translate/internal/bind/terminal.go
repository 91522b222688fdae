package bind

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// terminal binds the clause that ends a subquery.
func (b *binder) terminal(r *relation, c *tree.Clause, env *env) value {
	switch c.Op {
	case tree.Any:
		return &scalar{t: c.Type, sql: b.exists(r)}
	case tree.Every:
		r = b.wrap(r)
		r.draft.where = sqlir.Conjuncts(sqlir.Not(b.test(c.Args[0], env, r.row)))
		return &scalar{t: c.Type, sql: sqlir.Not(sqlir.Exists(r.draft.freeze()))}
	case tree.Contains:
		return &scalar{t: c.Type, sql: b.contains(r, b.expr(c.Args[0], env), c)}
	case tree.First, tree.Last:
		return b.element(r, c)
	}
	return b.aggregateRows(r, c, env)
}

func (b *binder) exists(r *relation) sqlir.Expr { return sqlir.Exists(b.wrap(r).draft.freeze()) }

// element binds First and Last inside a lambda. Each column that is used is a
// subquery of its own, so the order must leave them no choice of row.
func (b *binder) element(r *relation, c *tree.Clause) value {
	present := b.exists(r)
	if tieBreaks := leaves(r.row); len(tieBreaks) > 1 {
		if r.identity != nil {
			tieBreaks = r.identity
		}
		r.order = r.order.breakTies(ascending(tieBreaks))
	}
	r = b.first(r, c)
	theRow := r.draft.freeze()
	m := remap{leaf: func(name string, e sqlir.Expr) sqlir.Expr {
		if !r.draft.decides(e) {
			return e
		}
		return sqlir.WithTraits(sqlir.Scalar(selecting(theRow, name, e)), sqlir.Nullable)
	}}
	elem := m.value("", r.row)
	masked := !slices.ContainsFunc(leaves(r.row), func(e sqlir.Expr) bool { return !r.draft.decides(e) })

	// Where NULL can only mean that there is no row, the one subquery is the whole pointer.
	if s, ok := elem.(*scalar); ok && masked && isPlainColumn(s.t) && !s.sql.Is(sqlir.NaN) {
		return &scalar{t: c.Type, sql: s.sql}
	}
	return &pointer{t: c.Type, present: boolean(present), elem: elem, masked: masked}
}
