package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A pairing lines up the rows of two queries as the columns of a set operation.
type pairing struct {
	*binder
	at          place
	left, right *sqlir.Select
	result      *sqlir.Source
}

func (b *binder) pair(op string, left, right *rel, at place) *pairing {
	both := &sqlir.Select{SetOp: op, Parts: []*sqlir.Select{left.sel, right.sel}}
	return &pairing{b, at, left.sel, right.sel, b.source(&sqlir.Source{Select: both})}
}

func (p *pairing) column(name string, x, y *sqlir.Expr) *sqlir.Expr {
	x, y = p.d.Unify(x, y)
	c := p.left.Add(name, x)
	p.right.Add(name, y)
	shape := &sqlir.Expr{Op: sqlir.OpLiteral, Kind: x.Kind, Traits: sqlir.Inherited(^sqlir.Traits(0), x, y)}
	column := &sqlir.Column{Name: c.Name, Expr: shape}
	p.result.Select.Columns = append(p.result.Select.Columns, column)
	return p.result.Ref(column)
}

// value returns the value that is x in the left rows and y in the right.
func (p *pairing) value(name string, x, y value) value {
	p.step()
	t := x.typ()
	_, xOpaque := x.(*computed)
	_, yOpaque := y.(*computed)
	switch origin := p.at.Info().Origin; {
	case isZero(x) && isZero(y):
		return x
	case mapping.IsColumn(t) || xOpaque || yOpaque || t.IsQuery():
	case t.Kind == tree.KindStruct:
		out := &record{t, make([]value, len(t.Fields))}
		for i, f := range t.Fields {
			out.fields[i] = p.value(mapping.SnakeCase(f.Name), p.field(x, i), p.field(y, i))
		}
		return out
	case isPointer(x) || isPointer(y) || t.Kind == tree.KindPointer && !isRecursive(t, nil):
		return &pointer{t: t, present: p.value("present", p.present(x), p.present(y)), elem: p.value(name, p.deref(x, origin), p.deref(y, origin))}
	}
	return &scalar{t, p.column(name, p.sql(x, p.at), p.sql(y, p.at))}
}

func (p *pairing) rel(row value) *rel {
	if p.result.Select.Columns == nil {
		p.column("one", sqlir.Integer(1), sqlir.Integer(1))
	}
	return &rel{sel: &sqlir.Select{From: []*sqlir.Source{p.result}}, row: row}
}

// concat returns the rows of left, and then those of right.
func (b *binder) concat(left, right *rel, at place) *rel {
	left, right = b.wrap(left), b.wrap(right)
	p := b.pair(sqlir.UnionAll, left, right, at)
	row := p.value("value", left.row, right.row)
	keys := []*sqlir.Expr{p.column("part", sqlir.Integer(0), sqlir.Integer(1))}
	if x, y := b.position(left), b.position(right); x != nil || y != nil {
		keys = append(keys, p.column("n", orZero(x), orZero(y)))
	}
	out := p.rel(row)
	out.order = natural(left.order.matters || right.order.matters, ascending(keys)...)
	return out
}

func orZero(e *sqlir.Expr) *sqlir.Expr {
	if e == nil {
		return sqlir.Integer(0)
	}
	return e
}

// intersect binds Intersect and Except. Where the left rows have an order to
// keep, or nil pointers to line up, it filters them instead.
func (b *binder) intersect(left *rel, c *tree.Clause, env *env) *rel {
	right := b.query(c.Args[0], env)
	if len(left.order.flat()) > 0 || !isFlat(left.row.typ()) {
		left = b.wrap(left)
		test := b.contains(right, left.row, c)
		if c.Op == tree.Except {
			test = sqlir.Not(test)
		}
		left.sel.Where = sqlir.Conjuncts(nil, test)
		out := b.distinct(left, c)
		out.order = natural(out.order.matters, out.order.flat()...)
		return out
	}
	left, right = b.wrap(left), b.wrap(right)
	op := "INTERSECT"
	if c.Op == tree.Except {
		op = "EXCEPT"
	}
	p := b.pair(op, left, right, c)
	out := p.rel(p.value("value", b.canonical(left.row, c), b.canonical(right.row, c)))
	out.identity = leaves(out.row)
	return out
}

// isRecursive reports whether following the pointers in t may never end.
func isRecursive(t *tree.Type, within []*tree.Type) bool {
	if slices.Contains(within, t) {
		return true
	}
	within = append(within, t)
	if t.Kind == tree.KindPointer {
		return isRecursive(t.Elem, within)
	}
	return !mapping.IsColumn(t) && slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return isRecursive(f.Type, within) })
}

// isFlat reports whether t has no pointer to a struct in it.
func isFlat(t *tree.Type) bool {
	if mapping.IsColumn(t) {
		return true
	}
	for _, f := range t.Fields {
		if !isFlat(f.Type) {
			return false
		}
	}
	return t.Kind != tree.KindPointer
}
