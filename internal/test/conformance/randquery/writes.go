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
		q = g.assignToVariable(&b, g.page(s, g.orderBy(s, q)))
	}
	g.perhapsLock(&b, q, 5)
	switch draw := g.IntN(10); {
	case draw < 2:
		b.add("return %s.Delete%s()", q, g.perhapsReturning(&b, t))
	case draw < 6:
		r := g.variable("r", pointerTo(q.row))
		b.add("return %s.Update%s(func(%s %s) {", q, g.perhapsReturning(&b, t), r, r.typ)
		g.assignments(&b, s.with(pointee(r)).repeated(q.rows), r, t)
		b.add("})")
	case draw < 7 && t.key.kind == intKind:
		g.insertFrom(&b, s, q, t)
	default:
		g.insertFetched(&b, q, t)
	}
	return b
}

// perhapsLock adds a lock to the variable q, one time in n.
func (g *generator) perhapsLock(b *body, q query, n int) {
	if g.locks.IntN(n) == 0 && !g.mayRecurse {
		b.add("%s = %[1]s.%s()", q, []string{"ForUpdate", "SkipLocked"}[g.locks.IntN(2)])
	}
}

// perhapsReturning sets the result of an update or a delete, and returns the end of its operator's name.
func (g *generator) perhapsReturning(b *body, t *table) string {
	if g.oneIn(2) {
		b.result = "int"
		return ""
	}
	b.result = "[]" + t.row
	b.anyOrder = true
	return "Returning"
}

func (g *generator) assignments(b *body, s scope, r expr, t *table) {
	for range 1 + g.IntN(3) {
		if g.oneIn(3) {
			b.add("if %s {\n%s\n}", g.condition(s, g.exprSize()), g.assignment(s, r, t))
		} else {
			b.add("%s", g.assignment(s, r, t))
		}
	}
}

// insertFrom inserts changed copies of the rows of q, under new keys.
func (g *generator) insertFrom(b *body, s scope, q query, t *table) {
	r := g.variable("r", q.row)
	b.result = "int"
	b.add("return db.%s.InsertFrom(linq.Select(%s, func(%s %s) %[4]s {", t.name, q, r, r.typ)
	g.assignments(b, s.with(r).repeated(q.rows), r, t)
	b.add("%s += 100\nreturn %s\n}))", fmt.Sprintf(t.key.template, r), r)
}

// insertFetched fetches the rows of q twice, and inserts them. Of their keys some are free, some taken, and some come twice.
func (g *generator) insertFetched(b *body, q query, t *table) {
	r := g.variable("r", q.row)
	key := lambda(build(t.key.typ, t.key.template, r), r)
	b.result = "[]" + t.row
	b.add("rows := linq.OrderBy(%s, %s).Slice()", q, key)
	b.add("rows = append(rows, rows...)")
	b.add("for i := range rows {\nif i%%3 != 0 {\n%s\n}\n}", fmt.Sprintf(t.nextKey, "rows[i]"))
	switch g.IntN(4) {
	case 0:
		b.add("db.%s.Delete()", t.name)
		b.add("return db.%s.InsertReturning(rows[:len(rows)/2])", t.name)
	case 1:
		b.add("return linq.InsertNew(db.%s, rows, %s)", t.name, key)
	default:
		stored := g.variable("r", pointerTo(q.row))
		proposed := g.variable("r", q.row)
		b.add("return linq.Merge(db.%s, rows, %s, func(%s %s, %s %s) {", t.name, key, stored, stored.typ, proposed, proposed.typ)
		// It has no subquery, since one on its own table is a finding.
		g.assignments(b, scope{work: 2 * q.rows, depth: deepestSubquery}.with(pointee(stored), proposed), stored, t)
		b.add("})")
	}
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
