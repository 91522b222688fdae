package bind

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// page binds Take and Skip.
func (b *binder) page(r *relation, c *tree.Clause, env *env) *relation {
	r = b.wrap(r)
	keys := b.sortKeys(r)
	if r.order.sorted && len(keys) > 0 && !covers(keys, r.identity) && !covers(keys, leaves(r.row)) {
		r.draft.notes |= sqlir.NoteTies
	}
	n, isKnown := b.expr(c.Args[0], env).(*known)
	if !isKnown {
		return b.pageByRow(r, keys, c, b.sql(b.expr(c.Args[0], env), c.Args[0]))
	}
	count := sqlir.When(c.Guard, b.rowCount(n, c))
	r.draft.paging.Order = keys
	if c.Op == tree.Take {
		r.draft.paging.Limit = count
	} else {
		r.draft.paging.Offset = count
	}
	return r
}

// rowCount returns n for a LIMIT or an OFFSET. A count below zero means zero.
func (b *binder) rowCount(n *known, at place) sqlir.Expr {
	if literal, ok := sqlir.IntegerValue(b.sql(n, at)); ok {
		return sqlir.Integer(max(literal, 0))
	}
	return dialect.Param(n.expr, sqlir.Int, dialect.CountArg)
}

// pageByRow pages by a count that depends on an outer row, which a LIMIT cannot.
func (b *binder) pageByRow(r *relation, keys []sqlir.Key, c *tree.Clause, count sqlir.Expr) *relation {
	r = b.wrap(r)
	op := sqlir.AtMost
	if c.Op == tree.Skip {
		op = sqlir.Greater
	}
	number := r.draft.from[0].declare("n", sqlir.RowNumber(keys))
	r.draft.where = []sqlir.Expr{sqlir.When(c.Guard, sqlir.Compare(number, op, count))}
	return r
}

// first returns r cut down to its first or last row, as c says.
func (b *binder) first(r *relation, c *tree.Clause) *relation {
	r = b.wrap(r)
	if c.Op == tree.Last {
		b.reverse(r, c)
	}
	r.draft.paging = sqlir.Paging{Order: b.sortKeys(r), Limit: sqlir.Integer(1)}
	return r
}
