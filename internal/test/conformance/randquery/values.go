package randquery

import (
	"fmt"
	"slices"
)

// paths returns e and all that can be read from it without a nil test.
func paths(e expr) []expr {
	all := []expr{e}
	for _, f := range e.typ.fields {
		all = append(all, paths(build(f.typ, f.template, e))...)
	}
	return all
}

// find returns something in scope that fits, more often from the inner variables.
func (g *generator) find(s scope, fits func(typ) bool) (found expr, ok bool) {
	for _, v := range slices.Backward(s.values) {
		candidates := slices.DeleteFunc(paths(v), func(e expr) bool { return !fits(e.typ) })
		if len(candidates) > 0 {
			found = pick(g, candidates...)
			ok = true
			if !g.oneIn(3) {
				break
			}
		}
	}
	return found, ok
}

// leaf returns a value in scope, or else a parameter.
func (g *generator) leaf(s scope, k kind) expr {
	if e, ok := g.find(s, func(t typ) bool { return t.kind == k }); ok && !g.oneIn(12) {
		return e
	}
	if e, ok := g.find(s, func(t typ) bool { return t.kind == pointerKind && t.elem.kind == k }); ok && !g.oneIn(4) {
		return build(e.typ.elem.or(anyLiteral[k]), "orElse(%s, %s)", e, g.literal(k))
	}
	return g.parameter(anyLiteral[k])
}

// scalar returns an expression that is no constant, so the compiler cannot reject its value.
func (g *generator) scalar(s scope, k kind, size int) expr {
	if size <= 0 || g.fuel <= 0 {
		if k == boolKind && g.hasOddColumns && g.oneIn(4) {
			return g.columnTest(s, 0)
		}
		if k == boolKind && !g.oneIn(4) {
			return g.comparison(s, 0)
		}
		return g.leaf(s, k)
	}
	g.fuel--
	size -= 1 + g.IntN(2)
	var e expr
	switch {
	case g.oneIn(7):
		e = g.branching(s, func(s scope) expr { return g.operand(s, k, size) }, size)
	case g.oneIn(3) && s.hasRoomForSubquery():
		e = g.subqueryValue(s, k, size)
	case k == boolKind && g.hasOddColumns && g.oneIn(4):
		e = g.columnTest(s, size)
	case k == intKind && len(collectionsIn(s, opaqueKind)) > 0 && g.oneIn(6):
		e = g.mapEntry(s)
	case g.isEveryday && g.oneIn(3):
		e = g.everydayOperation(s, k, size)
	default:
		e = g.operation(s, k, size)
	}
	e.typ.domain = nil
	if e.typ.bound > limits[k] {
		return g.leaf(s, k)
	}
	return e
}

// operand is scalar, or a literal.
func (g *generator) operand(s scope, k kind, size int) expr {
	if g.oneIn(3) {
		return g.literal(k)
	}
	return g.scalar(s, k, size)
}

// scalarSuchThat returns a scalar that passes a test.
func (g *generator) scalarSuchThat(s scope, k kind, size int, passes func(typ) bool) expr {
	for range 3 {
		if e := g.scalar(s, k, size); passes(e.typ) {
			return e
		}
	}
	return g.parameter(anyLiteral[k])
}

func (g *generator) condition(s scope, size int) expr { return g.scalar(s, boolKind, size) }

// pointer returns a nullable scalar.
func (g *generator) pointer(s scope, k kind, size int) expr {
	known, ok := g.find(s, func(t typ) bool { return t.kind == pointerKind && t.elem.kind == k })
	switch {
	case ok && !g.oneIn(3):
		return known
	case size > 0 && g.fuel > 0 && s.hasRoomForSubquery() && g.oneIn(2):
		return g.subqueryPointer(s, k, size-1)
	case g.oneIn(6):
		return g.parameter(pointerTo(anyLiteral[k]))
	}
	e := g.scalar(s, k, size-1)
	if g.oneIn(3) {
		return build(pointerTo(e.typ), "new(%s)", e)
	}
	return block(pointerTo(e.typ), "if %s {\nreturn nil\n}\nreturn new(%s)", g.condition(s, size-1), e)
}

// optional returns any pointer, also to a row.
func (g *generator) optional(s scope, size int) expr {
	if e, ok := g.find(s, func(t typ) bool { return t.kind == pointerKind }); ok && !g.oneIn(4) {
		return e
	}
	if size > 0 && g.fuel > 0 && s.hasRoomForSubquery() && g.oneIn(2) {
		return g.first(g.subquery(s))
	}
	return g.pointer(s, g.scalarKind(), size)
}

func pointee(p expr) expr { return build(*p.typ.elem, "(*%s)", p) }

// branching returns statements that choose among several values of one type.
func (g *generator) branching(s scope, value func(scope) expr, size int) expr {
	switch g.IntN(6) {
	case 0:
		a := value(s)
		b := value(s)
		return block(a.typ.or(b.typ), "if %s {\nreturn %s\n}\nreturn %s", g.condition(s, size), a, b)
	case 1:
		a := value(s)
		b := value(s)
		c := value(s)
		return block(a.typ.or(b.typ).or(c.typ), "switch %s {\ncase 1, 5:\nreturn %s\ncase %s:\nreturn %s\n}\nreturn %s",
			g.scalar(s, intKind, size), a, g.leaf(s, intKind), b, c)
	case 2:
		a := value(s)
		// Only v is in scope: changing a variable that a closure has captured is a finding.
		v := g.variable("v", a.typ)
		result := g.variable("v", a.typ)
		b := value(s.with(v))
		return block(a.typ.or(b.typ), "%s := %s\n%s := %[1]s\nif %[4]s {\n%[3]s = %[5]s\n}\nreturn %[3]s", v, a, result, g.condition(s.with(v), size), b)
	}
	p := g.optional(s, size)
	v := g.variable("v", p.typ)
	a := value(s.with(pointee(v)))
	b := value(s)
	return block(a.typ.or(b.typ), "if %s := %s; %[1]s != nil {\nreturn %[3]s\n}\nreturn %s", v, p, a, b)
}

// value returns an expression of any type that rows can be compared by.
func (g *generator) value(s scope, size int) expr {
	switch g.IntN(12) {
	case 0, 1, 2, 3:
		parts := make([]expr, pick(g, 2, 2, 3))
		for i := range parts {
			parts[i] = g.part(s, size)
		}
		return g.record(parts...)
	case 4:
		shape := g.part(s, 0).typ
		if !shape.holdsTableRow() {
			return g.branching(s, func(s scope) expr { return g.valueOf(s, shape, size-1) }, size-1)
		}
	}
	return g.part(s, size)
}

// part returns a value that builds no new struct, and so can be a field of one.
func (g *generator) part(s scope, size int) expr {
	switch g.IntN(10) {
	case 0:
		return g.optional(s, size)
	case 1:
		return g.literal(g.scalarKind())
	case 2, 3, 4, 5:
		if e, ok := g.find(s, func(typ) bool { return true }); ok {
			return e
		}
	}
	if e, ok := g.find(s, typ.isScalar); ok && !g.oneIn(3) {
		return g.scalar(s, e.typ.kind, size)
	}
	return g.scalar(s, g.scalarKind(), size)
}

// valueOf returns an expression of the Go type of t, which holds no table's row.
func (g *generator) valueOf(s scope, t typ, size int) expr {
	switch {
	case t.kind == opaqueKind || t.domain != nil && g.oneIn(2):
		return g.member(s, t, size)
	case t.isScalar():
		return g.operand(s, t.kind, size)
	case t.kind == pointerKind && g.oneIn(8):
		return build(t, "(%s)(nil)", t)
	case t.kind == pointerKind && t.elem.isScalar():
		return g.pointer(s, t.elem.kind, size)
	case t.kind == pointerKind:
		e := g.valueOf(s, *t.elem, size)
		return build(pointerTo(e.typ), "new(%s)", e)
	}
	var parts []expr
	for _, f := range t.fields { // in this order they get the same fields again
		parts = append(parts, g.valueOf(s, f.typ, size-1))
	}
	return g.record(parts...)
}

// sortKeys returns keys on which only equal values of e are tied.
func sortKeys(e expr) (keys []expr) {
	switch t := e.typ; {
	case t.isScalar() || t.kind == pointerKind && t.elem.isScalar() || t.kind == opaqueKind && t.domain.isOrdered:
		return []expr{e}
	case t.kind == pointerKind:
		keys = []expr{build(boolean, "(%s != nil)", e)}
		for _, key := range sortKeys(pointee(e)) {
			keys = append(keys, block(key.typ, "if %s == nil {\nreturn %s\n}\nreturn %s", e, zero(key.typ), key))
		}
		return keys
	}
	for _, f := range e.typ.fields {
		keys = append(keys, sortKeys(expr{fmt.Sprintf(f.template, e), f.typ})...)
		if e.typ.table != nil && e.typ.table.keyed {
			break
		}
	}
	return keys
}

func zero(t typ) string {
	switch t.kind {
	case intKind, floatKind, durationKind:
		return "0"
	case stringKind:
		return `""`
	case boolKind:
		return "false"
	case pointerKind:
		return "nil"
	}
	return t.String() + "{}"
}
