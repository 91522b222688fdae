package randquery

import "slices"

// analyticStep applies Window or Recurse.
func (g *generator) analyticStep(s scope, q query) query {
	switch canRecurse := g.mayRecurse && q.row.isComparable() && s.repeated(q.rows).hasRoomForSubquery(); {
	case !canRecurse || g.oneIn(4):
		return g.window(s, q)
	case q.rows <= 8 && s.depth == 0 && g.oneIn(3):
		return g.paths(s, q)
	}
	return g.closure(s, q)
}

func (g *generator) window(s scope, q query) query {
	if !g.oneIn(4) {
		q = g.totallyOrdered(q)
	}
	if g.oneIn(2) { // this leaves ties for the ranks
		q = g.orderBy(s, q)
	}
	r, inner := g.rowVariable(s, q)
	key := g.value(inner, g.exprSize()-1)
	for !key.typ.isComparable() {
		key = g.value(inner, 0)
	}
	if g.oneIn(3) {
		key = g.literal(boolKind)
	}
	row, inner := g.rowVariable(s, q)
	f := g.variable("f", q.row)
	measure := func() expr {
		span := g.span(inner, q, f)
		switch places := g.places(inner, q, f); {
		case len(places) > 0 && g.oneIn(2):
			return g.part(inner.with(pick(g, places...)), g.IntN(2))
		case !inner.hasRoomForSubquery():
			return build(integer(q.rows), "%s.Count()", span)
		}
		return g.aggregateOf(inner, span)
	}
	result := g.record(g.part(inner, 0), measure(), measure())
	frameType := "linq.Frame[" + q.row.String() + "]"
	q.row = result.typ
	return q.withCode("linq.Window(%s, %s, func(%s %s, %s %s) %s { return %s })", q, lambda(key, r), row, row.typ, f, frameType, result.typ, result)
}

// places returns the numbers and the neighbours that the order of q fixes, for its frame f.
func (g *generator) places(s scope, q query, f expr) (places []expr) {
	if q.sorted {
		places = append(places, build(integer(q.rows), "%s.%s()", f, pick(g, "Rank", "DenseRank")))
	}
	if q.total {
		places = append(places, build(integer(q.rows), "%s.Number()", f), build(pointerTo(q.row), "%s.At(%s)", f, g.distance(s)))
	}
	return places
}

func (g *generator) distance(s scope) string {
	if g.oneIn(5) {
		return g.leaf(s, intKind).code
	}
	return pick(g, "-2", "-1", "-1", "0", "1", "1", "2")
}

// span returns some rows of the frame f.
func (g *generator) span(s scope, q query, f expr) query {
	q.sorted = false
	switch {
	case !q.total || g.oneIn(3):
		return q.withCode("%s.All()", f)
	case g.oneIn(2):
		return q.withCode("%s.SoFar()", f)
	}
	return q.withCode("%s.Around(%s, %s)", f, g.distance(s), g.distance(s))
}

// aggregateOf ends a span, most often at once and with no use of the current row, so that it is a window function.
func (g *generator) aggregateOf(s scope, span query) expr {
	if g.oneIn(4) {
		s.groups = append(slices.Clip(s.groups), span)
		return g.subqueryValue(s, pick(g, g.reduceKinds...), 1)
	}
	s.values = s.values[:len(s.values)-1]
	s.depth++
	if g.oneIn(3) {
		span = g.where(s, span)
	}
	if g.oneIn(2) {
		return g.reduceToPointer(s, span, g.scalarKind(), 1)
	}
	return g.reduce(s, span, pick(g, g.reduceKinds...), 1)
}

// closure applies Recurse with a step that only chooses among fixed rows, so that it ends.
func (g *generator) closure(s scope, q query) query {
	if q.row.table == nil && q.row.holdsTableRow() {
		q = g.project(s, q, func(s scope) expr { return g.scalar(s, g.scalarKind(), 1) })
	}
	var candidates query
	if q.row.table != nil {
		candidates = tableQuery(q.row.table)
	} else {
		candidates = g.subquery(s)
	}
	q.rows += candidates.rows
	r := g.variable("r", q.row)
	related := func() query {
		next, inner := g.rowVariable(s.repeated(q.rows), candidates)
		return candidates.withCode("%s.Where(%s)", candidates, lambda(g.joinCondition(inner, s.with(r), next), next))
	}
	step := related()
	if g.oneIn(5) {
		step = step.withCode("%s.Concat(%s)", step, related())
	}
	if q.row.table == nil {
		step = g.project(s.repeated(q.rows), step, func(s scope) expr { return g.valueOf(s, q.row, 1) })
	}
	return recursion(q, r, step)
}

// paths applies Recurse with a step that counts its depth and builds a text.
func (g *generator) paths(s scope, q query) query {
	q = g.project(s, q, func(s scope) expr { return g.record(build(integer(2), "0"), g.operand(s, stringKind, 0)) })
	r := g.variable("r", q.row)
	depth := build(q.row.fields[0].typ, q.row.fields[0].template, r)
	path := build(q.row.fields[1].typ, q.row.fields[1].template, r)
	step := tableQuery(pick(g, g.tables...))
	q.rows *= 1 + step.rows + step.rows*step.rows
	next, inner := g.rowVariable(s.repeated(q.rows), step)
	step = step.withCode("%s.Where(%s)", step, lambda(build(boolean, "%s < 2 && %s", depth, g.joinCondition(inner, s.with(r), next)), next))
	step = g.project(s.repeated(q.rows), step, func(s scope) expr {
		piece := g.leaf(s, stringKind)
		longer := path.typ.or(piece.typ).withBound(path.typ.bound + 2*piece.typ.bound)
		return g.record(build(depth.typ, "%s + 1", depth), build(longer, "%s + %s", path, piece))
	})
	return recursion(q, r, step)
}

func recursion(seed query, r expr, step query) query {
	out := query{row: seed.row.or(step.row), rows: seed.rows}
	return out.withCode("linq.Recurse(%s, func(%s %s) linq.Query[%[3]s] { return %s })", seed, r, r.typ, step)
}
