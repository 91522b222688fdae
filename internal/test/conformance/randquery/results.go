package randquery

import (
	"fmt"
	"slices"
)

func (g *generator) subqueryValue(s scope, k kind, size int) expr {
	if k == boolKind || slices.Contains(g.reduceKinds, k) && !g.oneIn(4) {
		q := g.subquery(s)
		s.depth++
		return g.reduce(s, q, k, size)
	}
	p := g.subqueryPointer(s, k, size)
	return build(p.typ.elem.or(anyLiteral[k]), "orElse(%s, %s)", p, g.literal(k))
}

func (g *generator) subqueryPointer(s scope, k kind, size int) expr {
	q := g.subquery(s)
	s.depth++
	return g.reduceToPointer(s, q, k, size)
}

// summand returns a number whose sum over q is exact and does not overflow.
func (g *generator) summand(s scope, q query, k kind, size int) expr {
	return g.scalarSuchThat(s, k, size, func(t typ) bool { return isExact(t) && t.bound*q.rows <= limits[k] })
}

// reduce ends q with an operator that gives a number or a bool.
func (g *generator) reduce(s scope, q query, k kind, size int) expr {
	r, inner := g.rowVariable(s, q)
	switch {
	case k == intKind && g.oneIn(2):
		return build(integer(q.rows), "%s.Count()", q)
	case k != boolKind:
		e := g.summand(inner, q, k, size)
		operator := "Sum"
		if k == decimalKind {
			operator = "SumOf"
		}
		return build(e.typ.withBound(e.typ.bound*q.rows), "linq.%s(%s, %s)", operator, q, lambda(e, r))
	case g.oneIn(3):
		return build(boolean, "%s.Any()", q)
	case g.oneIn(2):
		return build(boolean, "%s.Every(%s)", q, lambda(g.condition(inner, size), r))
	}
	for q.row.holdsTableRow() {
		q = g.project(s, q, func(s scope) expr { return g.value(s, 0) })
	}
	return build(boolean, "%s.Contains(%s)", q, g.valueOf(s, q.row, size))
}

// reduceToPointer ends q with an operator that gives nil for no rows.
func (g *generator) reduceToPointer(s scope, q query, k kind, size int) expr {
	r, inner := g.rowVariable(s, q)
	switch {
	case k == floatKind && g.oneIn(2):
		e := g.summand(inner, q, pick(g, intKind, floatKind), size)
		if e.typ.bound <= limits[floatKind] {
			return build(pointerTo(inexact(e.typ.bound)), "linq.Average(%s, %s)", q, lambda(e, r))
		}
	case g.oneIn(3):
		return g.first(g.project(s, g.totallyOrdered(q), func(s scope) expr { return g.scalar(s, k, size) }))
	}
	e := g.scalar(inner, k, size)
	return build(pointerTo(e.typ), "linq.%s(%s, %s)", pick(g, "Min", "Max"), q, lambda(e, r))
}

func (g *generator) first(q query) expr {
	q = g.totallyOrdered(q)
	if q.sorted && g.oneIn(3) {
		return build(pointerTo(q.row), "%s.Last()", q)
	}
	return build(pointerTo(q.row), "%s.First()", q)
}

// A body is that of a query function.
type body struct {
	statements []string
	result     string
	anyOrder   bool
}

func (b *body) add(format string, args ...any) {
	b.statements = append(b.statements, fmt.Sprintf(format, args...))
}

// assignToVariable puts q in a variable.
func (g *generator) assignToVariable(b *body, q query) query {
	v := g.variable("q", q.row)
	b.add("%s := %s", v, q)
	return q.withCode("%s", v)
}

// sometimes applies a step only if a parameter says so.
func (g *generator) sometimes(b *body, q query, step func(query) query) query {
	changed := step(q)
	b.add("if %s {\n%s = %s\n}", g.parameter(boolean), q, changed)
	q.sorted = q.sorted && changed.sorted
	q.total = q.total && changed.total
	return q
}

func (g *generator) read() (b body) {
	s := scope{work: 1}
	q := g.assignToVariable(&b, g.source(s))
	for range 1 + g.IntN(1+g.IntN(longestChain)) {
		if g.oneIn(14) {
			q = g.sometimes(&b, q, func(q query) query { return g.narrow(s, q) })
		} else {
			q = g.assignToVariable(&b, g.step(s, q))
		}
		g.perhapsLock(&b, q, 40)
	}
	g.fuel = max(g.fuel, 5)
	if g.oneIn(5) {
		result := g.reduce(s, q, pick(g, g.reduceKinds...), g.exprSize())
		if g.oneIn(2) {
			result = pick(g, g.first(q), g.reduceToPointer(s, q, g.scalarKind(), g.exprSize()))
		}
		b.add("return %s", result)
		b.result = result.typ.String()
		return b
	}
	if q.sorted {
		q = g.totallyOrdered(q)
	}
	switch {
	case g.oneIn(7) && s.repeated(q.rows).hasRoomForSubquery():
		q = g.project(s, q, g.listing)
	case g.oneIn(3):
		// Distinct keeps the expressions from running in Go.
		q = g.project(s, q, func(s scope) expr {
			return g.record(g.part(s, 0), g.scalar(s, g.scalarKind(), 4), g.scalar(s, g.scalarKind(), 3))
		})
		if !g.oneIn(4) && q.row.isComparable() {
			q = q.withCode("%s.Distinct()", q)
		}
	}
	b.add("return %s", q)
	b.result = "linq.Query[" + q.row.String() + "]"
	b.anyOrder = !q.total
	return b
}
