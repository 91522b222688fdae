package randquery

import "fmt"

// everydayOperation is like operation, for the Go that the compiler puts in terms of
// other Go: look-ups in captured collections, loops over them, formatting and calendars.
func (g *generator) everydayOperation(s scope, k kind, size int) expr {
	switch k {
	case intKind:
		return g.everydayInt(s, size)
	case stringKind:
		return g.everydayString(s, size)
	case boolKind:
		return g.everydayBool(s, size)
	case timeKind:
		return g.everydayTime(s, size)
	}
	return g.operation(s, k, size)
}

// captured returns a parameter that is a map, with keys and values of the given kinds.
func (g *generator) captured(key, value kind) expr {
	name := fmt.Sprintf("map[%s]%s", scalarNames[key], scalarNames[value])
	literals := []string{"nil"}
	for range 3 {
		entries := ""
		seen := map[string]bool{}
		for range 1 + g.IntN(longestList) {
			if k := g.literal(key).code; !seen[k] {
				seen[k] = true
				entries += fmt.Sprintf("%s: %s, ", k, g.literal(value))
			}
		}
		literals = append(literals, name+"{"+entries+"}")
	}
	return g.parameter(within(typ{kind: opaqueKind, name: name}, literals...))
}

// lookUp returns the entry of a captured map or slice that a row's value picks.
func (g *generator) lookUp(s scope, k kind, size int) expr {
	if g.oneIn(3) {
		list := g.list(k)
		i := g.variable("v", integer(0))
		return block(anyLiteral[k], "if %s := %s; %[1]s >= 0 && %[1]s < len(%[3]s) {\nreturn %[3]s[%[1]s]\n}\nreturn %[4]s",
			i, g.scalar(s, intKind, size), list, g.literal(k))
	}
	key := pick(g, intKind, intKind, stringKind)
	entries := g.captured(key, k)
	if g.oneIn(2) {
		return build(anyLiteral[k], "%s[%s]", entries, g.scalar(s, key, size))
	}
	v := g.variable("v", anyLiteral[k])
	return block(v.typ, "if %s, ok := %s[%s]; ok {\nreturn %[1]s\n}\nreturn %[4]s", v, entries, g.scalar(s, key, size), g.literal(k))
}

// search returns a captured slice, a variable for its elements, and a test of that against the row.
func (g *generator) search(s scope, size int) (list, element, test expr) {
	k := pick(g, intKind, stringKind)
	list = g.list(k)
	element = g.variable("v", anyLiteral[k])
	return list, element, g.compare(element, g.scalar(s, k, size))
}

// zoned returns a time in a fixed zone, or in UTC.
func (g *generator) zoned(s scope, size int) expr {
	a := g.scalar(s, timeKind, size)
	return build(a.typ, "%s.In(%s)", a, pick(g, "time.UTC", `time.FixedZone("", 20700)`, `time.FixedZone("", -11*3600)`))
}

func (g *generator) everydayInt(s scope, size int) expr {
	switch g.IntN(5) {
	case 0:
		list, element, test := g.search(s, size)
		total := g.variable("v", integer(2*longestList))
		return block(total.typ, "%s := 0\nfor _, %s := range %s {\nif %s {\n%[1]s%[5]s\n}\n}\nreturn %[1]s", total, element, list, test, pick(g, "++", " += 2"))
	case 1:
		return build(integer(2200), "int(%s.%s())", g.zoned(s, size), pick(g, "Year", "Month", "Day", "Hour", "Minute", "Weekday", "YearDay"))
	case 2:
		return block(integer(3000), "a, b, c := %s.%s()\nreturn a + int(b) - c", g.zoned(s, size), pick(g, "Date", "Clock"))
	}
	return g.lookUp(s, intKind, size)
}

func (g *generator) everydayString(s scope, size int) expr {
	switch g.IntN(7) {
	case 0:
		a := g.scalar(s, stringKind, size)
		return build(a.typ.withBound(a.typ.bound+20), "fmt.Sprintf(%s, %s, %s)", pick(g, `"%s-%d"`, `"%v%%%v"`, `"'%s?%d"`), a, g.scalar(s, intKind, size))
	case 1:
		return build(text, "strconv.FormatInt(int64(%s), 10)", g.scalar(s, intKind, size))
	case 2:
		return build(text.withBound(30), "%s.Format(%s)", g.zoned(s, size), pick(g, "time.DateOnly", "time.DateTime", "time.RFC3339", `"2006-01"`, `"Mon 2 Jan, 3PM"`))
	case 3:
		a, b := g.operands(s, stringKind, size)
		return build(a.typ.or(b.typ), "strings.%s(%s, %s)", pick(g, "TrimLeft", "TrimRight"), a, b)
	case 4:
		a, b := g.operands(s, stringKind, size)
		return block(a.typ.or(b.typ), "%s := strings.Cut(%s, %s)\nreturn part", pick(g, "part, _, _", "_, part, _"), a, b)
	}
	return g.lookUp(s, stringKind, size)
}

func (g *generator) everydayBool(s scope, size int) expr {
	switch g.IntN(6) {
	case 0:
		list, element, test := g.search(s, size)
		return build(boolean, "slices.ContainsFunc(%s, %s)", list, lambda(test, element))
	case 1:
		list, element, test := g.search(s, size)
		return block(boolean, "for _, %s := range %s {\nif %s {\nreturn false\n}\n}\nreturn true", element, list, test)
	case 2:
		return build(boolean, "strings.ContainsAny(%s, %s)", g.scalar(s, stringKind, size), pick(g, `""`, `"ab"`, `"%_"`, `"本 "`))
	}
	return g.lookUp(s, boolKind, size)
}

func (g *generator) everydayTime(s scope, size int) expr {
	a := g.scalar(s, timeKind, size-1)
	moved := a.typ.withBound(a.typ.bound + 1)
	if g.oneIn(2) {
		return build(moved, "%s.Truncate(%s)", a, pick(g, "time.Second", "time.Hour", "24 * time.Hour", "7 * time.Minute"))
	}
	return block(moved, "year, month, day := %s.UTC().Date()\nreturn time.Date(year, month, %s, 0, 0, 0, 0, time.UTC)", a, pick(g, "day", "day-day+1", "day+31"))
}
