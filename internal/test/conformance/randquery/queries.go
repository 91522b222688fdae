package randquery

import (
	"fmt"
	"slices"
)

// A query is an expression of type linq.Query.
type query struct {
	code   string
	row    typ
	rows   float64 // at most
	sorted bool    // ThenBy and Reverse apply
	total  bool    // the rows come in one order, whatever the order of the tables' rows
}

func (q query) String() string { return q.code }

func (q query) withCode(format string, args ...any) query {
	q.code = fmt.Sprintf(format, args...)
	return q
}

// exprSize is how deep the expression in a lambda may be.
func (g *generator) exprSize() int { return pick(g, 0, 0, 1, 1, 2, 3, 4) }

// rowVariable returns a variable for the rows of q, and the scope of a lambda that takes it.
func (g *generator) rowVariable(s scope, q query) (expr, scope) {
	r := g.variable("r", q.row)
	return r, s.with(r).repeated(q.rows)
}

func (s scope) hasRoomForSubquery() bool { return s.depth < deepestSubquery && s.work*8 <= mostWork }

func tableQuery(t *table) query { return query{code: "db." + t.name, row: t.rowType(), rows: t.rows} }

func (g *generator) source(s scope) query {
	switch {
	case len(s.groups) > 0 && !g.oneIn(4):
		return s.groups[len(s.groups)-1]
	case len(collectionsIn(s, sliceKind)) > 0 && g.oneIn(4):
		return g.elementsOf(pick(g, collectionsIn(s, sliceKind)...))
	case s.depth > 0 && g.oneIn(14):
		list := g.list(pick(g, g.sourceKinds...))
		return query{code: "linq.Of(" + list.code + "...)", row: *list.typ.elem, rows: longestList}
	case g.empty != nil && g.oneIn(30):
		return tableQuery(g.empty)
	case g.oneIn(4):
		return tableQuery(g.tables[0])
	}
	return tableQuery(pick(g, g.tables...))
}

// subquery returns a short chain, most often correlated with a value in scope.
func (g *generator) subquery(s scope) query {
	s.depth++
	g.fuel -= 2
	q := g.source(s)
	if len(s.values) > 0 && q.row.table != nil && !g.oneIn(3) {
		r, inner := g.rowVariable(s, q)
		q = q.withCode("%s.Where(%s)", q, lambda(g.joinCondition(inner, s, r), r))
	}
	for steps := pick(g, 0, 0, 1, 1, 2, 3); steps > 0 && g.fuel > 0; steps-- {
		q = g.step(s, q)
	}
	return q
}

// joinCondition returns a condition that relates r to a value of outer, as a join's would.
func (g *generator) joinCondition(s, outer scope, r expr) expr {
	for _, k := range []kind{pick(g, g.joinKinds...), intKind, stringKind} {
		fits := func(t typ) bool { return t.kind == k || t.kind == pointerKind && t.elem.kind == k }
		a, inRow := g.find(scope{values: []expr{r}}, fits)
		b, inOuter := g.find(outer, fits)
		if !inRow || !inOuter {
			continue
		}
		guards := ""
		for _, side := range []*expr{&a, &b} {
			if side.typ.kind == pointerKind {
				guards += side.code + " != nil && "
				*side = pointee(*side)
			}
		}
		if k != intKind && k != stringKind {
			return build(boolean, "(%s%s)", guards, g.compare(a, b))
		}
		return build(boolean, "(%s%s %s %s)", guards, a, pick(g, "==", "==", "==", "<", ">=", "!="), b)
	}
	return g.condition(s, 1)
}

// step applies one random operator to q.
func (g *generator) step(s scope, q query) query {
	g.fuel--
	if g.isAnalytic && g.oneIn(3) {
		return g.analyticStep(s, q)
	}
	switch n := g.IntN(20); {
	case n < 10:
		return g.narrow(s, q)
	case n < 13:
		return g.project(s, q, func(s scope) expr { return g.value(s, g.exprSize()) })
	case n < 14 && g.oneIn(2):
		r, inner := g.rowVariable(s, q)
		p := g.optional(inner, g.exprSize())
		q.row = *p.typ.elem
		return q.withCode("linq.NonNil(%s, %s)", q, lambda(p, r))
	case n < 16:
		return g.groupBy(s, q)
	case !s.repeated(q.rows).hasRoomForSubquery():
		return g.narrow(s, q)
	case n < 17:
		return g.setOperation(s, q)
	case n < 18:
		return g.selectMany(s, q)
	}
	return g.join(s, q)
}

// narrow applies an operator that keeps the type of the rows.
func (g *generator) narrow(s scope, q query) query {
	switch g.IntN(12) {
	case 0, 1, 2:
		return g.orderBy(s, q)
	case 3, 4, 5:
		return g.page(s, q)
	case 6:
		if q.row.isComparable() {
			q.sorted = false
			return q.withCode("%s.Distinct()", q)
		}
	case 7:
		if q.sorted {
			return q.withCode("%s.Reverse()", q)
		}
	}
	return g.where(s, q)
}

func (g *generator) where(s scope, q query) query {
	r, inner := g.rowVariable(s, q)
	return q.withCode("%s.Where(%s)", q, lambda(g.condition(inner, g.exprSize()), r))
}

func (g *generator) project(s scope, q query, value func(scope) expr) query {
	r, inner := g.rowVariable(s, q)
	e := value(inner)
	q.row = e.typ
	return q.withCode("linq.Select(%s, %s)", q, lambda(e, r))
}

func (g *generator) orderBy(s scope, q query) query {
	r, inner := g.rowVariable(s, q)
	keys := sortKeys(g.part(inner, g.exprSize()))
	return g.sortBy(q, q.sorted && g.oneIn(2), keys[0], r)
}

func (g *generator) sortBy(q query, withinTies bool, key, r expr) query {
	operator := "OrderBy"
	if withinTies {
		operator = "ThenBy"
	}
	q.sorted = true
	return q.withCode("linq.%s%s(%s, %s)", operator, pick(g, "", "", "Desc"), q, lambda(key, r))
}

// totallyOrdered breaks the ties that are left.
func (g *generator) totallyOrdered(q query) query {
	if q.total {
		return q
	}
	return g.breakTies(q)
}

func (g *generator) breakTies(q query) query {
	r := g.variable("r", q.row)
	for _, key := range sortKeys(r) {
		q = g.sortBy(q, q.sorted, key, r)
	}
	q.total = true
	return q
}

func (g *generator) page(s scope, q query) query {
	q = g.totallyOrdered(q)
	operator := "Take"
	count := pick(g, "0", "1", "2", "3", "3", "4", "5", "5", "7", "20")
	if g.oneIn(3) {
		operator = "Skip"
		count = pick(g, "-1", "0", "1", "1", "1", "2", "3")
	}
	if g.oneIn(6) {
		count = g.leaf(s, intKind).code
	}
	return q.withCode("%s.%s(%s)", q, operator, count)
}

func (g *generator) groupBy(s scope, q query) query {
	r, inner := g.rowVariable(s, q)
	key := g.value(inner, g.exprSize()-1)
	for !key.typ.isComparable() {
		key = g.value(inner, 0)
	}
	k := g.variable("k", key.typ)
	group := query{code: g.variable("g", q.row).code, row: q.row, rows: q.rows, total: q.total}
	inner = s.with(k).repeated(q.rows / 4)
	inner.groups = append(slices.Clip(s.groups), group)
	aggregate := func() expr {
		if !inner.hasRoomForSubquery() {
			return build(integer(q.rows), "%s.Count()", group)
		}
		if g.oneIn(3) {
			return g.subqueryPointer(inner, g.scalarKind(), 1)
		}
		return g.subqueryValue(inner, pick(g, g.reduceKinds...), 1)
	}
	var result expr
	switch g.IntN(5) {
	case 0:
		result = g.value(inner, g.exprSize())
	case 1:
		result = g.record(k, aggregate(), aggregate())
	default:
		result = g.record(k, aggregate())
	}
	q.row = result.typ
	q.sorted = false
	return q.withCode("linq.GroupBy(%s, %s, func(%s %s, %s linq.Query[%s]) %s { return %s })", q, lambda(key, r), k, k.typ, group, group.row, result.typ, result)
}

func (g *generator) setOperation(s scope, q query) query {
	var other query
	switch {
	case q.row.table != nil:
		other = g.narrow(s, tableQuery(q.row.table))
	case q.row.holdsTableRow() || g.oneIn(4):
		other = g.narrow(s, q)
	default:
		other = g.project(s, g.subquery(s), func(s scope) expr { return g.valueOf(s, q.row, g.exprSize()-1) })
	}
	operator := pick(g, "Concat", "Union", "Intersect", "Except")
	if !q.row.isComparable() {
		operator = "Concat"
	}
	if operator == "Concat" || operator == "Union" {
		q.rows += other.rows
		q.total = q.total && other.total
	}
	q.row = q.row.or(other.row)
	q.sorted = false
	return q.withCode("%s.%s(%s)", q, operator, other)
}

func (g *generator) selectMany(s scope, q query) query {
	r, inner := g.rowVariable(s, q)
	many := g.subquery(inner)
	if g.oneIn(2) {
		many = g.project(inner, many, func(s scope) expr { return g.record(g.part(s, 1), g.part(inner, 0)) })
	}
	q.row = many.row
	q.rows *= many.rows
	q.total = false
	return q.withCode("linq.SelectMany(%s, func(%s %s) linq.Query[%s] { return %s })", q, r, r.typ, many.row, many)
}

func (g *generator) join(s scope, q query) query {
	other := g.subquery(s)
	left, outer := g.rowVariable(s, q)
	right, inner := g.rowVariable(outer, other)
	on := g.joinCondition(inner, outer, right)
	if g.oneIn(4) {
		on = build(boolean, "(%s %s %s)", on, pick(g, "&&", "||"), g.condition(inner, g.exprSize()))
	}
	operator := "Join"
	matched := right
	if g.oneIn(2) {
		operator = "LeftJoin"
		matched.typ = pointerTo(right.typ)
	}
	result := g.record(left, matched)
	if g.oneIn(2) {
		result = g.record(g.part(outer, 1), g.part(outer.with(matched).repeated(other.rows), g.exprSize()))
	}
	q.row = result.typ
	q.rows *= other.rows
	q.total = false
	return q.withCode("linq.%s(%s, %s, %s, %s)", operator, q, other, lambda(on, left, right), lambda(result, left, matched))
}
