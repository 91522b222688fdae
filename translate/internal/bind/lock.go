package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// lock binds ForUpdate and SkipLocked. It marks the tables, so that the lock ends up
// on whichever SELECT reads them, with all the filters and the page that merge into that.
func (b *binder) lock(r *relation, c *tree.Clause, env *env) *relation {
	if env != nil {
		b.reportf(c, finding.Unsupported, "%s cannot stand inside a lambda; call it on the query that is read or written", c.Op)
		return r
	}
	if why := r.draft.whyNoLock(); why != "" {
		b.reportf(c, finding.Unsupported, "%s", why)
	}
	lock := sqlir.UpdateLock
	if c.Op == tree.SkipLocked {
		lock = sqlir.SkipLock
	}
	b.locks = true
	r.draft.eachTable(func(table *tableDraft) { table.lock = max(table.lock, lock) })
	return r
}

// whyNoLock returns why the rows of d cannot be locked, or "".
func (d *draft) whyNoLock() (why string) {
	d.eachLeaf(func(rows rowsDraft) {
		list, isList := rows.(listRows)
		if _, isReached := rows.(*reachedRows); isReached {
			why = cannotLockRecursion
		} else if isList && list.rows.IsSelect {
			why = "the rows of a //linq:sql function cannot be locked from outside; write the lock in its SELECT"
		}
	})
	return why
}

// lock returns the strongest lock on the tables that give the rows of d.
func (d *draft) lock() (strongest sqlir.Lock) {
	d.eachTable(func(table *tableDraft) { strongest = max(strongest, table.lock) })
	return strongest
}

// eachTable visits the tables that give the rows of d.
func (d *draft) eachTable(visit func(*tableDraft)) {
	d.eachLeaf(func(rows rowsDraft) {
		if table, ok := rows.(*tableDraft); ok {
			visit(table)
		}
	})
}

// eachLeaf visits the innermost sources that give the rows of d. The right side of a left join may give none, and is left out.
func (d *draft) eachLeaf(visit func(rowsDraft)) {
	for _, s := range d.from {
		if s.join == sqlir.LeftJoin {
			continue
		}
		switch rows := s.rows.(type) {
		case *draft:
			rows.eachLeaf(visit)
		case *setDraft:
			rows.left.eachLeaf(visit)
			if rows.op != sqlir.Except {
				rows.right.eachLeaf(visit)
			}
		default:
			visit(rows)
		}
	}
}
