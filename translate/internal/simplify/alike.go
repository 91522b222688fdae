package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A match tells whether two trees are the same but for their aliases. It maps
// the sources of the first to those of the second.
type match map[*sqlir.Source]*sqlir.Source

// alike is sqlir.Equal, except that it also looks into subqueries.
func alike(a, b *sqlir.Expr) bool {
	return sqlir.Equal(a, b) || a.Has(sqlir.HasSubquery) && b.Has(sqlir.HasSubquery) && match{}.expr(a, b)
}

func (m match) expr(a, b *sqlir.Expr) bool {
	switch {
	case a == nil || b == nil:
		return a == b
	case a.Op != b.Op || a.Kind != b.Kind || a.Size != b.Size || a.Text != b.Text || a.Loop != b.Loop || !slices.Equal(a.Guards, b.Guards):
		return false
	case a.Op == sqlir.OpRef:
		return m.ref(a, b)
	case a.Op == sqlir.OpParam:
		return tree.Callee(a.Param.Encoded) == tree.Callee(b.Param.Encoded) && sameValue(a.Param.Go, b.Param.Go)
	case a.Form != nil && (!slices.Equal(a.Form.Texts, b.Form.Texts) || isVolatile(a)):
		return false
	}
	return m.exprs(a.Args, b.Args) && m.keys(a.Order, b.Order) && (a.Select == nil || m.query(a.Select, b.Select))
}

func (m match) exprs(a, b []*sqlir.Expr) bool { return slices.EqualFunc(a, b, m.expr) }

func (m match) keys(a, b []sqlir.Key) bool {
	return slices.EqualFunc(a, b, func(k, l sqlir.Key) bool {
		return k.Desc == l.Desc && k.Nullable == l.Nullable && k.Guard == l.Guard && k.Loop == l.Loop && m.expr(k.Expr, l.Expr)
	})
}

func (m match) ref(a, b *sqlir.Expr) bool {
	switch {
	case a.Source != b.Source && m[a.Source] != b.Source:
		return false
	case a.Source.Select == nil:
		return a.Column.Name == b.Column.Name
	}
	return slices.Index(a.Source.Select.Columns, a.Column) == slices.Index(b.Source.Select.Columns, b.Column)
}

// sameValue reports whether two parameters come from one Go expression, evaluated under one condition.
func sameValue(a, b tree.Expr) bool {
	p, isParam := a.(*tree.Param)
	q, _ := b.(*tree.Param)
	return a == b || isParam && q != nil && p.Value == q.Value && p.Guard == q.Guard && p.Item == q.Item
}

// rows compares the FROM and WHERE clauses.
func (m match) rows(a, b *sqlir.Select) bool {
	return a.SetOp == b.SetOp && slices.EqualFunc(a.Parts, b.Parts, m.query) &&
		slices.EqualFunc(a.From, b.From, func(s, t *sqlir.Source) bool {
			m[s] = t
			return s.Table == t.Table && s.Left == t.Left && (s.Select == nil) == (t.Select == nil) &&
				(s.Select == nil || m.query(s.Select, t.Select)) && m.expr(s.Rows, t.Rows) && m.exprs(s.On, t.On)
		}) && m.exprs(a.Where, b.Where)
}

func (m match) query(a, b *sqlir.Select) bool {
	return a.Distinct == b.Distinct && a.Grouped == b.Grouped && m.rows(a, b) &&
		slices.EqualFunc(a.Columns, b.Columns, func(c, d *sqlir.Column) bool { return m.expr(c.Expr, d.Expr) }) &&
		m.exprs(a.GroupBy, b.GroupBy) && m.exprs(a.Having, b.Having) && m.keys(a.Order, b.Order) &&
		m.expr(a.Limit, b.Limit) && m.expr(a.Offset, b.Offset)
}
