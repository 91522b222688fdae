package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// join binds SelectMany, Join and LeftJoin. It adds a second source to r, which is freshly wrapped.
func (b *binder) join(r *relation, c *tree.Clause, env *env) {
	var other *relation
	if c.Op == tree.SelectMany {
		other = b.relationOf(b.apply(c.Args[0], env, r.row), bodyOf(c.Args[0]))
	} else {
		other = b.query(c.Args[0], env)
	}
	s := b.newSource(other.draft)
	if c.Op == tree.LeftJoin {
		s.join = sqlir.LeftJoin
		if other.draft.lock() != sqlir.NoLock {
			b.reportf(c, finding.Unsupported, "the right side of a LeftJoin cannot be locked, since it may have no row; lock it in a query of its own")
		}
	}
	right := b.seenThrough(s, other)
	r.draft.from = append(r.draft.from, s)
	r.target = nil
	joinOrders(r, right)
	if r.identity == nil || right.identity == nil {
		r.identity = nil
	} else {
		r.identity = slices.Concat(r.identity, right.identity)
	}

	switch c.Op {
	case tree.SelectMany:
		r.row = right.row
	case tree.Join:
		r.draft.where = sqlir.Conjuncts(b.test(c.Args[1], env, r.row, right.row))
		r.row = b.apply(c.Args[2], env, r.row, right.row)
	case tree.LeftJoin:
		s.on = sqlir.Conjuncts(b.test(c.Args[1], env, r.row, right.row))
		isOutside := func(e sqlir.Expr) bool { return !s.has(e) }
		matched := &pointer{
			t:       tree.PointerTo(right.row.typ()),
			present: boolean(sqlir.NotNull(matchMarker(s, other))),
			elem:    right.row,
			masked:  !slices.ContainsFunc(leaves(right.row), isOutside),
		}
		r.row = b.apply(c.Args[2], env, r.row, matched)
	}
}

// matchMarker returns a column of a left-joined source that is NULL only where
// no row matched: one that the join compares, a key, or else a constant.
func matchMarker(s *source, rows *relation) sqlir.Expr {
	for _, cond := range s.on {
		comparison, ok := cond.(*sqlir.CompareExpr)
		if ok && s.has(comparison.X) {
			return comparison.X
		}
		if ok && s.has(comparison.Y) {
			return comparison.Y
		}
	}
	for _, e := range rows.identity {
		if !e.Is(sqlir.Nullable) {
			return s.declare("id", e)
		}
	}
	return s.declare(presentName, sqlir.Integer(1))
}

// joinOrders keeps the order of the left rows, and within each that of the right.
func joinOrders(left, right *relation) {
	rightKeys := right.order.flat()
	// It is not worth numbering the left rows for an order on which nobody can rely.
	wouldBeWasted := left.identity == nil && !left.order.matters && !right.order.sorted
	if len(rightKeys) == 0 || wouldBeWasted {
		if left.order.matters {
			left.order = left.order.breakTies(ascending(left.identity))
		}
		return
	}
	if left.identity == nil {
		left.identity = []sqlir.Expr{left.draft.from[0].declare("n", sqlir.RowNumber(nil))}
	}
	left.order = left.order.breakTies(append(ascending(left.identity), rightKeys...))
	left.order.matters = left.order.matters || right.order.sorted
}
