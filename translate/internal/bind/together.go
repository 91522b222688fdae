package bind

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// together binds several aggregates of the rows of r, as those of one group that is always there.
func (b *binder) together(r *rel, c *tree.Clause) *rel {
	r = b.wrap(r)
	g := &grouping{row: r.row, rows: b.source(&sqlir.Source{Select: r.sel})}
	g.groups = b.source(&sqlir.Source{Select: &sqlir.Select{From: []*sqlir.Source{g.rows}, Grouped: true}})
	rows := &group{rows: &subquery{t: c.Args[0].Info().Type.Params[0]}, grouped: g}
	return &rel{sel: &sqlir.Select{From: []*sqlir.Source{g.groups}}, row: b.apply(c.Args[0], nil, rows)}
}
