package bind

import (
	"cmp"
	"slices"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A pairing lines up the rows of two queries as the columns of a set operation.
type pairing struct {
	*binder
	at     place
	set    *setDraft
	result *source // reads set

	// unify gives the two values of a column one type.
	unify func(x, y sqlir.Expr) (sqlir.Expr, sqlir.Expr)

	// blanksNil has all that a nil pointer would point to be NULL, so that two such rows are equal.
	blanksNil                 bool
	leftIsThere, rightIsThere sqlir.Expr // whether the pointers around the current value are not nil
}

func (b *binder) pair(left *relation, op sqlir.SetOperator, right *relation, at place) *pairing {
	set := &setDraft{op: op, left: left.draft, right: right.draft}
	return &pairing{binder: b, at: at, set: set, result: b.newSource(set), unify: b.Dialect.UnifyColumns, leftIsThere: sqlir.True, rightIsThere: sqlir.True}
}

// column returns the column that is x in the left rows and y in the right.
func (p *pairing) column(name string, x, y sqlir.Expr) sqlir.Expr {
	x, y = p.unify(masked(p.leftIsThere, x), masked(p.rightIsThere, y))
	first := p.set.left.columns.Add(name, x)
	p.set.right.columns.Add(name, y)
	column := &sqlir.Column{Name: first.Name, Type: x.Type(), Traits: sqlir.TraitsOf(x, y)}
	p.set.columns = append(p.set.columns, column)
	return p.result.ref(column)
}

// value returns the value that is x in the left rows and y in the right.
func (p *pairing) value(name string, x, y value) value {
	p.step()
	t := x.typ()
	if isZero(x) && isZero(y) {
		return x
	}
	if like := cmp.Or(wholeOf(x), wholeOf(y)); like != nil && (t.Kind != tree.KindStruct || is[*scalar](x) && is[*scalar](y)) {
		return &scalar{t: t, sql: p.column(name, p.wholeLike(x, like, p.at), p.wholeLike(y, like, p.at))}
	}
	hasParts := !isScanned(x) && !mapping.IsColumn(t) && !t.IsQuery() && !is[*computed](x) && !is[*computed](y)
	if hasParts && t.Kind == tree.KindStruct {
		out := newRecord(t)
		for i, f := range t.Fields {
			out.fields[i] = p.value(mapping.SnakeCase(f.Name), p.field(x, i), p.field(y, i))
		}
		return out
	}
	canFollow := is[*pointer](x) || is[*pointer](y) || t.Kind == tree.KindPointer && !isRecursive(t, nil)
	if hasParts && canFollow {
		return p.pointer(name, x, y)
	}
	return &scalar{t: t, sql: p.column(name, p.raw(x, p.at), p.raw(y, p.at))}
}

func (p *pairing) pointer(name string, x, y value) value {
	present := p.value(presentName, p.present(x), p.present(y))
	inside := *p
	if p.blanksNil {
		inside.leftIsThere = sqlir.And(p.leftIsThere, p.sql(p.present(x), p.at))
		inside.rightIsThere = sqlir.And(p.rightIsThere, p.sql(p.present(y), p.at))
	}
	origin := p.at.Info().Origin
	return &pointer{t: x.typ(), present: present, elem: inside.value(name, p.deref(x, origin), p.deref(y, origin))}
}

// relation returns the rows of the set operation, each with the value row.
func (p *pairing) relation(row value) *relation {
	if p.set.columns == nil {
		p.column("one", sqlir.Integer(1), sqlir.Integer(1))
	}
	p.result.rowType = row.typ()
	return &relation{draft: reading(p.result), row: row}
}

// concat returns the rows of left, and then those of right.
func (b *binder) concat(left, right *relation, at place) *relation {
	left = b.wrap(left)
	right = b.wrap(right)
	p := b.pair(left, sqlir.UnionAll, right, at)
	row := p.value("value", left.row, right.row)
	keys := []sqlir.Expr{p.column("part", sqlir.Integer(0), sqlir.Integer(1))}
	inLeft := b.position(left)
	inRight := b.position(right)
	if inLeft != nil || inRight != nil {
		keys = append(keys, p.column("n", cmp.Or(inLeft, sqlir.Integer(0)), cmp.Or(inRight, sqlir.Integer(0))))
	}
	out := p.relation(row)
	out.order = byPosition(ascending(keys)...).matteringIf(left.order.matters || right.order.matters)
	return out
}

// intersect binds Intersect and Except.
func (b *binder) intersect(left *relation, c *tree.Clause, env *env) *relation {
	right := b.query(c.Args[0], env)
	if len(left.order.flat()) > 0 || hasStructPointer(left.row.typ()) || b.Dialect.Avoids(dialect.IntersectOrExcept) {
		return b.intersectByFilter(left, right, c)
	}
	op := sqlir.Intersect
	if c.Op == tree.Except {
		op = sqlir.Except
	}
	left = b.wrap(left)
	right = b.wrap(right)
	p := b.pair(left, op, right, c)
	p.unify = b.Dialect.UnifyKeys
	out := p.relation(p.value("value", b.canonical(left.row, c), b.canonical(right.row, c)))
	out.identity = leaves(out.row)
	return out
}

// intersectByFilter does without a set operation, which would lose the order of
// the left rows, and in which nil pointers are hard to line up.
func (b *binder) intersectByFilter(left, right *relation, c *tree.Clause) *relation {
	left = b.wrap(left)
	test := b.contains(right, left.row, c)
	if c.Op == tree.Except {
		test = sqlir.Not(test)
	}
	left.draft.where = sqlir.Conjuncts(test)
	out := b.distinct(left, c)
	out.order = out.order.settled()
	return out
}

// isRecursive reports whether following the pointers in t may never end, or may reach a type that it is within.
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

// hasStructPointer reports whether t is or has a pointer that does not fit one column.
func hasStructPointer(t *tree.Type) bool {
	if mapping.IsColumn(t) {
		return false
	}
	return t.Kind == tree.KindPointer || slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return hasStructPointer(f.Type) })
}
