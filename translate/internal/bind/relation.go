package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A relation is a query as far as it is bound. Its draft has no columns yet: the
// next operator, or the projector, declares those that it needs.
type relation struct {
	draft    *draft
	row      value
	order    order
	identity []sqlir.Expr // what tells its rows apart, if that is known
	elements tree.Expr    // while it is only a list of values, the Go slice
	problem  finding.List // with using that list as rows
	target   *target      // while its rows are still those of one table
}

// wrap returns r inside a new SELECT.
func (b *binder) wrap(r *relation) *relation {
	s := b.newSource(r.draft)
	out := b.seenThrough(s, r)
	out.draft = reading(s)
	return out
}

// filter returns r inside a new SELECT, which keeps the rows where test holds.
// test must use nothing of r.
func (b *binder) filter(r *relation, test sqlir.Expr) *relation {
	r = b.wrap(r)
	r.draft.where = sqlir.Conjuncts(test)
	return r
}

// seenThrough returns r, less its draft, as it is seen from outside the source
// that reads it. Each SQL leaf of its row becomes a column.
func (b *binder) seenThrough(s *source, r *relation) *relation {
	b.findings = append(b.findings, r.problem...)
	s.rowType = r.row.typ()
	m := remap{leaf: s.expose}
	out := &relation{row: m.root(r.row), order: r.order.seenThrough(s), target: r.target}
	for _, e := range r.identity {
		out.identity = append(out.identity, s.expose("", e))
	}
	return out
}
