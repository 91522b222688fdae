package randquery

// A domain is the values that a picky column keeps exactly.
type domain struct {
	literals []string

	// These are for an opaque type.
	isOrdered bool // it is a sort key
	hasEquals bool // Go's == compares its values as SQL does
}

// within returns t, for a column that keeps these literals.
func within(t typ, literals ...string) typ {
	t.domain = &domain{literals: literals}
	return t
}

// member returns a value of the domain of t.
func (g *generator) member(s scope, t typ, size int) expr {
	if size > 0 && g.fuel > 0 && t.isScalar() && g.oneIn(2) {
		g.fuel--
		return g.choiceOfMembers(s, t, size-1)
	}
	if e, ok := g.find(s, func(u typ) bool { return u.domain == t.domain }); ok && g.oneIn(2) {
		return e
	}
	if e, ok := g.find(s, func(u typ) bool { return u.kind == pointerKind && u.elem.domain == t.domain }); ok && g.oneIn(2) {
		return build(t, "orElse(%s, %s)", e, g.argument(t))
	}
	if g.oneIn(2) {
		return g.parameter(t)
	}
	return expr{g.argument(t), t}
}

// choiceOfMembers returns a subquery or a branch that gives one of several members.
func (g *generator) choiceOfMembers(s scope, t typ, size int) expr {
	if !s.hasRoomForSubquery() || g.oneIn(2) {
		return g.branching(s, func(s scope) expr { return g.member(s, t, size) }, size)
	}
	q := g.subquery(s)
	s.depth++
	r, inner := g.rowVariable(s, q)
	return build(t, "orElse(linq.%s(%s, %s), %s)", pick(g, "Min", "Max"), q, lambda(g.member(inner, t, size), r), g.argument(t))
}

// collectionsIn returns the lists, or for opaqueKind the maps, of the rows in scope.
func collectionsIn(s scope, k kind) (found []expr) {
	for _, v := range s.values {
		if !v.typ.holds(hasCollections) {
			continue
		}
		for _, row := range paths(v) {
			if !hasCollections(row.typ) {
				continue
			}
			for _, c := range row.typ.table.collections {
				if c.kind == k {
					found = append(found, build(c.typ, c.template, row))
				}
			}
		}
	}
	return found
}

// elementsOf returns a stored list as rows. Its integers are int64, and become the int of all other expressions.
func (g *generator) elementsOf(list expr) query {
	q := query{code: "linq.Of(" + list.code + "...)", row: *list.typ.elem, rows: longestStoredList}
	if q.row.kind != intKind {
		return q
	}
	return q.withCode("linq.Select(%s, func(%s int64) int { return int(%[2]s) })", q, g.variable("n", q.row))
}

// columnTest searches a stored list, or compares a picky column with members of its domain.
func (g *generator) columnTest(s scope, size int) expr {
	if lists := collectionsIn(s, sliceKind); len(lists) > 0 && g.oneIn(2) {
		list := pick(g, lists...)
		wanted := g.operand(s, list.typ.elem.kind, size)
		if list.typ.elem.kind == intKind {
			wanted.code = "int64(" + wanted.code + ")"
		}
		return build(boolean, "(%sslices.Contains(%s, %s))", pick(g, "", "!"), list, wanted)
	}
	column, ok := g.find(s, func(t typ) bool {
		return t.domain != nil && (t.domain.hasEquals || t.kind == stringKind || t.kind == durationKind)
	})
	switch {
	case !ok:
		return g.comparison(s, size+1)
	case g.oneIn(2):
		return build(boolean, "(%s %s %s)", column, pick(g, "==", "!="), g.member(s, column.typ, size))
	}
	return build(boolean, "(%sslices.Contains(%s, %s))", pick(g, "", "!"), g.parameter(sliceOf(column.typ)), column)
}

// mapEntry reads a key of a map in scope, which may lack it.
func (g *generator) mapEntry(s scope) expr {
	m := pick(g, collectionsIn(s, opaqueKind)...)
	return build(*m.typ.elem, "%s[%s]", m, g.member(s, mapKey, 0))
}
