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
	lock := sqlir.UpdateLock
	if c.Op == tree.SkipLocked {
		lock = sqlir.SkipLock
	}
	b.locks = true
	r.draft.eachTable(func(table *tableDraft) { table.lock = max(table.lock, lock) })
	return r
}

// lock returns the strongest lock on the tables that give the rows of d.
func (d *draft) lock() (strongest sqlir.Lock) {
	d.eachTable(func(table *tableDraft) { strongest = max(strongest, table.lock) })
	return strongest
}

// eachTable visits the tables that give the rows of d. The right side of a left join may give none, and is left out.
func (d *draft) eachTable(visit func(*tableDraft)) {
	for _, s := range d.from {
		if s.join == sqlir.LeftJoin {
			continue
		}
		switch rows := s.rows.(type) {
		case *tableDraft:
			visit(rows)
		case *draft:
			rows.eachTable(visit)
		case *setDraft:
			rows.left.eachTable(visit)
			if rows.op != sqlir.Except {
				rows.right.eachTable(visit)
			}
		}
	}
}
