package bind

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// join adds a second source to r, which is freshly wrapped.
func (b *binder) join(r *rel, c *tree.Clause, env *env) {
	var other *rel
	if c.Op == tree.SelectMany {
		other = b.relOf(b.apply(c.Args[0], env, r.row), bodyOf(c.Args[0]))
	} else {
		other = b.query(c.Args[0], env)
	}
	source := b.source(&sqlir.Source{Select: other.sel, Left: c.Op == tree.LeftJoin})
	right := b.through(other, source)
	r.sel.From, r.target = append(r.sel.From, source), nil
	joinOrder(r, right)
	if r.identity == nil || right.identity == nil {
		r.identity = nil
	} else {
		r.identity = slices.Concat(r.identity, right.identity)
	}

	switch c.Op {
	case tree.SelectMany:
		r.row = right.row
	case tree.Join:
		r.sel.Where = sqlir.Conjuncts(nil, b.test(c.Args[1], env, r.row, right.row))
		r.row = b.apply(c.Args[2], env, r.row, right.row)
	default:
		source.On = sqlir.Conjuncts(nil, b.test(c.Args[1], env, r.row, right.row))
		matched := &pointer{t: tree.PointerTo(right.row.typ()), present: boolean(sqlir.NotNull(marker(source, other))), elem: right.row}
		matched.masked = !slices.ContainsFunc(leaves(right.row), func(e *sqlir.Expr) bool { return e.Op != sqlir.OpRef || e.Source != source })
		r.row = b.apply(c.Args[2], env, r.row, matched)
	}
}

// marker returns a column of a left-joined source that is NULL only where no
// row matched: one that the join compares, a key, or else a constant.
func marker(source *sqlir.Source, rows *rel) *sqlir.Expr {
	for _, cond := range source.On {
		for _, arg := range cond.Args {
			if cond.Op == sqlir.OpCompare && arg.Op == sqlir.OpRef && arg.Source == source {
				return arg
			}
		}
	}
	for _, e := range rows.identity {
		if !e.Is(sqlir.Nullable) {
			return source.Declare("id", e)
		}
	}
	return source.Declare("present", sqlir.Integer(1))
}

// joinOrder keeps the order of the left rows, and within each that of the right.
func joinOrder(r, right *rel) {
	keys := right.order.flat()
	if len(keys) == 0 || !right.order.sorted && r.identity == nil && !r.order.matters {
		if r.order.matters {
			r.order = r.order.breakTies(ascending(r.identity)...)
		}
		return
	}
	if r.identity == nil {
		r.identity = []*sqlir.Expr{r.sel.From[0].Declare("n", sqlir.RowNumber(nil))}
	}
	r.order = r.order.breakTies(append(ascending(r.identity), keys...)...)
	r.order.matters = r.order.matters || right.order.sorted
}
