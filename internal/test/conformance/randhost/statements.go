package randhost

import "fmt"

// block returns up to count statements, and then last if it is not nil. In between it reads
// each new variable, so that Go accepts it and a wrong value shows.
func (g *generator) block(count int, last func() string) string {
	outer := len(g.scope)
	return g.scoped(func() string {
		text := g.statement() + "\n"
		for i := 1; i < count && g.fuel > 0; i++ {
			text += g.statement() + "\n"
		}
		for _, v := range g.scope[outer:] {
			text += fmt.Sprintf(uses[v.kind], v.name) + "\n"
		}
		if last != nil {
			text += last() + "\n"
		}
		return text
	})
}

// inner returns the part that is a block inside the current one. change says where that stands.
func (g *generator) inner(change func(*place)) func() string {
	return func() string {
		outer := g.place
		g.nesting++
		change(&g.place)
		text := g.block(1+g.random.IntN(3), nil)
		g.place = outer
		return text
	}
}

func (g *generator) branchBody() string { return g.inner(func(*place) {})() }

func (g *generator) loopBody() string { return g.inner(func(p *place) { p.inLoop = true })() }

func (g *generator) closureBody() string {
	return g.inner(func(p *place) {
		p.inLoop = false
		p.inClosure = true
	})()
}

func (g *generator) statement() string {
	g.fuel--
	return g.choose(
		option{8, g.declaration},
		option{6, g.assignment},
		option{5, g.narrowing},
		option{5, g.run},
		option{2, g.write},
		when(g.nesting < mostNesting, option{7, g.compound}),
		when(g.inLoop, form(2, "if %s {\n%s\n}", g.condition, func() string { return g.anyOf("break", "continue") })),
		when(!g.inClosure, form(1, "if %s {\n%s\n}", g.condition, g.returnStatement)),
	)
}

func (g *generator) declaration() string {
	of := func(k kind, value option) option {
		return option{value.weight, func() string {
			text := value.write() // before the new name is in scope
			return g.declare(k) + " := " + text
		}}
	}
	return g.choose(
		of(number, option{3, g.hostNumber}),
		of(pointer, option{3, g.address}),
		of(record, form(1, "kit.State{Low: %s, High: %s}", g.hostNumber, g.hostNumber)),
		of(record, g.using(record, 1, "%s")),
		of(counter, form(1, "&kit.Counter{Last: %s}", g.hostNumber)),
		of(numbers, g.using(numbers, 1, "%s")),
		of(numbers, form(1, "[]int{%s, %s}", g.hostNumber, g.hostNumber)),
		of(test, option{3, g.test}),
		of(tests, form(2, "[]func(Sample) bool{%s}", g.test)),
		of(getter, form(2, "func() int { return %s }", g.hostNumber)),
		of(action, when(g.nesting < mostNesting, form(2, "func() {\n%s}", g.closureBody))),
		of(query, option{5, g.query}),
		of(repo, form(1, "kit.Repo[Sample]{Rows: %s}", g.query)),
		of(finder, form(1, "&kit.Finder[Sample]{Rows: %s}", g.query)),
	)
}

// assignment changes something that a lambda may have captured.
func (g *generator) assignment() string {
	return g.choose(
		form(4, "%s = (%s) %% 50", g.target, g.hostNumber),
		form(2, "%s++", g.target),
		form(2, "kit.Bump(%s, %s)", g.address, g.hostNumber),
		form(1, "kit.Swap(%s, %s)", g.address, g.address),
		form(1, "set[%s] = true", g.hostNumber),
		g.using(pointer, 1, "%s = %s", g.address),
		g.using(record, 1, "%s.Widen(1)"),
		g.using(numbers, 1, "%s = append(%[1]s, %[2]s)", g.hostNumber),
		g.using(numbers, 1, "if len(%s) > 0 {\n%[1]s[0] = %[2]s\n}", g.plainNumber),
		g.using(action, 4, "%s()"),
		g.using(action, 1, "kit.Twice(%s)"),
	)
}

// narrowing changes a query that a variable holds.
func (g *generator) narrowing() string {
	if !g.has(query) {
		value := g.query()
		return g.declare(query) + " := " + value
	}
	return g.choose(
		g.using(query, 5, "%s = %[1]s.Where(%[2]s)", g.test),
		g.using(query, 1, "%s = %s", g.query),
		g.using(repo, 3, "%s = %[1]s.With(%[2]s)", g.test),
		g.using(finder, 3, "%s.Add(%s)", g.test),
		g.using(tests, 3, "%s = append(%[1]s, %[2]s)", g.test),
	)
}

func (g *generator) run() string {
	return g.choose(
		form(2, "note(trace, %s)", g.aggregate),
		form(2, "note(trace, %s.Slice()...)", g.projection),
		form(1, "note(trace, kit.CountAndBump(%s, %s))", g.query, g.address),
	)
}

func (g *generator) write() string {
	return g.choose(
		form(3, "note(trace, db.Samples.Where(%s).Update(%s))", g.test, g.update),
		form(1, "note(trace, db.Samples.Where(%s).Delete())", g.test),
	)
}

func (g *generator) compound() string {
	return g.choose(
		form(3, "if %s {\n%s}", g.condition, g.branchBody),
		form(2, "if %s {\n%s} else {\n%s}", g.condition, g.branchBody, g.branchBody),
		form(1, "switch (%s) %% 3 {\ncase 0:\n%scase 1, -1:\n%s}", g.plainNumber, g.branchBody, g.branchBody),
		form(1, "for range 2 {\n%s}", g.loopBody),
		g.loopOver(number, g.using(numbers, 2, "%s")),
		g.loopOver(row, form(1, "%s.Slice()", g.query)),
		form(3, "%s", g.loopOverAll),
		form(2, "defer func() {\n%s}()", g.closureBody),
		form(1, "defer kit.Bump(%s, %s)", g.address, g.hostNumber),
		form(1, "func() {\n%s}()", g.closureBody),
	)
}

// loopOver returns the option of a loop over a slice, whose elements are of a kind.
func (g *generator) loopOver(element kind, slice option) option {
	return option{slice.weight, func() string { return g.loop("_, ", element, slice.write()) }}
}

func (g *generator) loopOverAll() string { return g.loop("", row, g.query()+".All()") }

func (g *generator) loop(index string, element kind, over string) string {
	return g.scoped(func() string {
		name := g.declare(element)
		use := fmt.Sprintf(uses[element], name)
		return fmt.Sprintf("for %s%s := range %s {\n%s\n%s}", index, name, over, use, g.loopBody())
	})
}

func (g *generator) returnStatement() string {
	if g.returnsQuery {
		return "return " + g.projection()
	}
	return "return " + g.aggregate()
}
