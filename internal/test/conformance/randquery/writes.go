package randquery

import "fmt"

func (g *generator) write() (b body) {
	s := scope{work: 1}
	t := g.writable[0]
	if len(g.writable) > 1 {
		t = pick(g, g.writable...)
	}
	q := g.assignToVariable(&b, g.where(s, tableQuery(t)))
	if g.oneIn(5) {
		q = g.sometimes(&b, q, func(q query) query { return g.where(s, q) })
	}
	if g.oneIn(4) {
		q = g.page(s, g.orderBy(s, q))
	}
	b.result = "int"
	if g.oneIn(3) {
		b.add("return %s.Delete()", q)
		return b
	}
	r := g.variable("r", pointerTo(q.row))
	inner := s.with(pointee(r)).repeated(q.rows)
	b.add("return %s.Update(func(%s %s) {", q, r, r.typ)
	for range 1 + g.IntN(3) {
		if g.oneIn(3) {
			b.add("if %s {\n%s\n}", g.condition(inner, g.exprSize()), g.assignment(inner, r, t))
		} else {
			b.add("%s", g.assignment(inner, r, t))
		}
	}
	b.add("})")
	return b
}

// assignmentsTo returns the plain assignment to each field.
func assignmentsTo(fields ...field) (assignments []field) {
	for _, f := range fields {
		assignments = append(assignments, field{f.template + " = %s", f.typ})
	}
	return assignments
}

func (g *generator) assignment(s scope, r expr, t *table) string {
	a := pick(g, t.assignments...)
	return fmt.Sprintf(a.template, r, g.storable(s, a.typ))
}

// storable returns a value that a column of type want keeps exactly, and of
// which all that is known of the column stays true.
func (g *generator) storable(s scope, want typ) string {
	switch {
	case want.kind == pointerKind:
		present := "new(" + g.storable(s, *want.elem) + ")"
		return pick(g, "nil", present, present)
	case want.kind == decimalKind && !g.oneIn(3):
		e := g.scalar(s, decimalKind, 1+g.exprSize())
		v := g.variable("v", e.typ)
		return block(want, "if %s := %s.Round(%d); %[1]s.Abs().LessThan(dec(\"%[4]v\")) {\nreturn %[1]s\n}\nreturn %[5]s",
			v, e, want.scale, want.bound, g.argument(want)).code
	case want.domain != nil:
		return g.member(s, want, g.exprSize()).code
	}
	e := g.scalarSuchThat(s, want.kind, g.exprSize(), func(t typ) bool {
		addsAccents := t.accented && !want.accented
		// An integer is brought within its bound below.
		withinBound := t.kind == intKind || t.bound <= max(want.bound, anyLiteral[t.kind].bound)
		return !t.inexact && !t.split && !addsAccents && withinBound
	})
	if want.kind == intKind {
		return fmt.Sprintf("%s %% %d", e, int(want.bound))
	}
	return e.code
}
