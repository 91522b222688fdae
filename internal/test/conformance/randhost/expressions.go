package randhost

import (
	"fmt"
	"strconv"
)

// target returns a place that holds a number.
func (g *generator) target() string {
	return g.choose(
		g.using(number, 4, "%s"),
		g.using(pointer, 2, "(*%s)"),
		g.using(record, 2, "%s.%s", func() string { return g.anyOf("Low", "High") }),
	)
}

func (g *generator) address() string {
	return g.choose(
		form(4, "&%s", g.target),
		g.using(pointer, 2, "%s"),
		g.using(pointer, 1, "kit.Same(%s)"),
		g.using(record, 1, "%s.HighAddress()"),
	)
}

// plainNumber returns a number that takes no call to find.
func (g *generator) plainNumber() string {
	return g.choose(
		option{6, g.target},
		option{2, func() string { return strconv.Itoa(g.random.IntN(9)) }},
		g.using(numbers, 1, "len(%s)"),
		g.using(row, 4, "%s.%s", g.field),
	)
}

func (g *generator) field() string { return g.anyOf("ID", "A", "B") }

// hostNumber returns a number for host code. Go leaves open whether a variable is read
// before or after a call beside it, so none of these calls changes anything.
func (g *generator) hostNumber() string {
	return g.choose(
		option{8, g.plainNumber},
		form(2, "%s + %s", g.plainNumber, g.plainNumber),
		g.using(getter, 3, "%s()"),
		when(g.fuel > 0, form(1, "%s", g.spending(g.aggregate))),
	)
}

// spending returns part, at the price of a statement. That bounds how deep queries nest.
func (g *generator) spending(part func() string) func() string {
	return func() string {
		g.fuel--
		return part()
	}
}

func (g *generator) comparison() string { return g.anyOf("<", "<=", "==", "!=", ">", ">=") }

func (g *generator) condition() string {
	return g.choose(
		form(4, "(%s) %s %s", g.hostNumber, g.comparison, g.target),
		form(1, "set[%s]", g.plainNumber),
		form(1, "(%s.Any())", g.query),
	)
}

// lambda returns a function of a row, whose body is written with that row's name.
func (g *generator) lambda(signature string, body func(r string) string) string {
	return g.scoped(func() string {
		r := g.declare(row)
		return fmt.Sprintf("func(%s %s {%s}", r, signature, body(r))
	})
}

func (g *generator) test() string {
	key := func() string { return g.anyOf("sampleID", "sampleA") }
	literal := func() string {
		return g.lambda("Sample) bool", func(r string) string { return "return " + g.rowCondition(r) })
	}
	return g.choose(
		option{8, literal},
		g.using(test, 4, "%s"),
		g.using(test, 1, "kit.Not(%s)"),
		form(1, "kit.AtLeast(%s, %s)", key, g.plainNumber),
		form(1, "kit.AtLeastNow(%s, %s)", key, g.address),
	)
}

func (g *generator) rowCondition(r string) string {
	column := func() string { return r + "." + g.field() }
	nested := g.spending(func() string { return g.rowCondition(r) })
	return g.choose(
		form(10, "%s %s %s", column, g.comparison, g.hostNumber),
		form(2, "set[%s]", column),
		form(1, "kit.IsAny(%s, %s, %s)", column, g.plainNumber, g.plainNumber),
		g.using(numbers, 2, "!slices.Contains(%s, %s)", column),
		g.using(numbers, 1, "kit.IsAny(%[2]s, %[1]s...)", column),
		g.using(record, 2, "%s.Holds(%s)", column),
		g.using(test, 2, "%s("+r+")"),
		when(g.oneIn(4), form(1, "%s < %s", column, g.varying)),
		when(g.fuel > 0, form(2, "(%s || %s)", nested, nested)),
	)
}

// varying returns a call that gives another number each time.
func (g *generator) varying() string {
	return g.choose(form(1, "source.Next()"), g.using(counter, 3, "%s.Next()"))
}

// query returns some of the samples, in the order of their keys.
func (g *generator) query() string {
	source := g.choose(
		form(2, "sortedSamples(db)"),
		g.using(query, 6, "%s"),
		g.using(repo, 3, "%s.Rows"),
		g.using(finder, 3, "%s.Rows"),
	)
	return g.choose(
		form(3, source),
		form(5, source+".Where(%s)", g.test),
		form(1, "kit.Filter("+source+", %s, %s)", g.test, g.test),
		form(1, "kit.Limit("+source+", %s)", g.plainNumber),
		g.using(tests, 3, "kit.Filter("+source+", %s...)"),
	)
}

func (g *generator) aggregate() string {
	return g.choose(form(3, "%s.Count()", g.query), form(1, "kit.Total(%s, sampleID)", g.query))
}

// projection returns a query of numbers, in which a call may vary.
func (g *generator) projection() string {
	value := func(r string) string {
		return "return " + r + ".ID*100 + " + g.choose(option{3, g.hostNumber}, option{1, g.varying})
	}
	return fmt.Sprintf("linq.Select(%s, %s)", g.query(), g.lambda("Sample) int", value))
}
