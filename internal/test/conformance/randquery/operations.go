package randquery

import "math"

// operation applies an operator or a function whose result is of kind k.
func (g *generator) operation(s scope, k kind, size int) expr {
	switch k {
	case intKind:
		return g.intOperation(s, size)
	case floatKind:
		return g.floatOperation(s, size)
	case stringKind:
		return g.stringOperation(s, size)
	case boolKind:
		return g.boolOperation(s, size)
	case timeKind:
		return g.timeOperation(s, size)
	case decimalKind:
		return g.decimalOperation(s, size)
	case uuidKind:
		return g.leaf(s, k)
	case durationKind:
		return g.choice(s, k, size)
	}
	if g.oneIn(3) {
		e := g.scalar(s, stringKind, size)
		return build(blob.withBound(e.typ.bound), "[]byte(%s)", e)
	}
	return g.leaf(s, k)
}

func (g *generator) operands(s scope, k kind, size int) (a, b expr) {
	a = g.scalar(s, k, size)
	if a.typ.domain != nil && g.oneIn(2) {
		b = g.member(s, a.typ, size)
	} else {
		b = g.operand(s, k, size)
	}
	if g.oneIn(6) {
		return b, a
	}
	return a, b
}

// choice calls one of the functions that return one of their arguments.
func (g *generator) choice(s scope, k kind, size int) expr {
	a, b := g.operands(s, k, size)
	return build(a.typ.or(b.typ), "%s(%s, %s)", pick(g, "min", "max", "cmp.Or"), a, b)
}

// guardedDivision divides by a value that is zero on some rows.
func (g *generator) guardedDivision(t typ, a expr, operator string, b expr) expr {
	d := g.variable("d", b.typ)
	return block(t.or(anyLiteral[t.kind]), "if %s := %s; %[1]s != 0 {\nreturn %[3]s %s %[1]s\n}\nreturn %[5]s", d, b, a, operator, g.literal(t.kind))
}

func (g *generator) intOperation(s scope, size int) expr {
	one := func(k kind) expr { return g.scalar(s, k, size) }
	switch g.IntN(20) {
	case 0, 1, 2:
		a, b := g.operands(s, intKind, size)
		return build(integer(a.typ.bound+b.typ.bound), "(%s %s %s)", a, pick(g, "+", "-"), b)
	case 3:
		a, b := g.operands(s, intKind, size)
		return build(integer(a.typ.bound*b.typ.bound), "(%s * %s)", a, b)
	case 4, 5:
		a := one(intKind)
		return build(a.typ, "(%s %s %s)", a, pick(g, "/", "%"), pick(g, "2", "3", "-2", "10"))
	case 6:
		a := g.operand(s, intKind, size)
		return g.guardedDivision(a.typ, a, pick(g, "/", "%"), one(intKind))
	case 7:
		a := one(intKind)
		return build(integer(a.typ.bound+1), "(%s%s)", pick(g, "-", "^"), a)
	case 8:
		a, b := g.operands(s, intKind, size)
		return build(integer(2*max(a.typ.bound, b.typ.bound)+2), "(%s %s %s)", a, pick(g, "&", "|", "^", "&^"), b)
	case 9:
		a := one(intKind)
		by := pick(g, "0", "1", "7")
		if g.oneIn(2) {
			by = "(" + one(intKind).code + " & 7)"
		}
		return build(integer(a.typ.bound*128), "(%s %s %s)", a, pick(g, "<<", ">>"), by)
	case 10:
		return g.choice(s, intKind, size)
	case 11:
		a := one(pick(g, stringKind, stringKind, bytesKind))
		return build(integer(a.typ.bound), "len(%s)", a)
	case 12:
		a := one(stringKind)
		return build(integer(a.typ.bound), "utf8.RuneCountInString(%s)", a)
	case 13:
		a, b := g.operands(s, stringKind, size)
		return build(integer(a.typ.bound), "strings.%s(%s, %s)", pick(g, "Index", "Index", "Compare"), a, b)
	case 14:
		a, b := g.operands(s, pick(g, intKind, floatKind, stringKind), size)
		return build(integer(1), "cmp.Compare(%s, %s)", a, b)
	case 15:
		a := one(floatKind)
		return build(integer(a.typ.bound), "int(%s)", a)
	case 16:
		a := one(intKind)
		if a.typ.bound > math.MaxInt32 {
			return a
		}
		return build(a.typ, "int(%s(%s))", pick(g, "int32", "int64"), a)
	case 17:
		a, b := g.operands(s, timeKind, size)
		if g.oneIn(2) {
			return build(integer(1), "%s.Compare(%s)", a, b)
		}
		return build(integer(1e10), "int(%s.Sub(%s) / time.%s)", a, b, pick(g, "Second", "Hour"))
	}
	// The parts of a parameter would be read in its own zone.
	a := one(timeKind)
	if g.oneIn(9) {
		return build(integer(1e10), "int(%s.Unix())", a)
	}
	return build(integer(2200), "int(%s.UTC().%s())", a, pick(g, "Year", "Month", "Day", "Hour", "Minute", "Second", "Weekday", "YearDay"))
}

func isExact(t typ) bool { return !t.inexact }

func inexact(bound float64) typ { return typ{kind: floatKind, bound: bound, inexact: true} }

func (g *generator) floatOperation(s scope, size int) expr {
	switch g.IntN(11) {
	case 0, 1:
		a, b := g.operands(s, floatKind, size)
		return build(a.typ.or(b.typ).withBound(a.typ.bound+b.typ.bound), "(%s %s %s)", a, pick(g, "+", "-"), b)
	case 2:
		// The conversion stops the compiler from fusing this with an addition.
		a, b := g.operands(s, floatKind, size)
		return build(inexact(a.typ.bound*b.typ.bound), "float64(%s * %s)", a, b)
	case 3:
		a := g.scalar(s, floatKind, size)
		if g.oneIn(2) {
			return build(inexact(a.typ.bound*10), "(%s / %s)", a, pick(g, "3", "0.1", "-7"))
		}
		return g.guardedDivision(inexact(a.typ.bound*4), a, "/", g.scalarSuchThat(s, floatKind, size, isExact))
	case 4, 5:
		a := g.scalar(s, intKind, size)
		return build(float(a.typ.bound), "float64(%s)", a)
	case 6:
		return g.choice(s, floatKind, size)
	case 7, 8:
		a := g.scalar(s, floatKind, size)
		return build(float(a.typ.bound+1), "math.%s(%s)", pick(g, "Floor", "Ceil", "Round", "Trunc"), a)
	case 9:
		// These are rare because SQLite has neither. Small squares are exact in any library.
		if !g.oneIn(6) {
			break
		}
		a := g.scalarSuchThat(s, floatKind, size, isExact)
		if g.oneIn(2) {
			return build(inexact(a.typ.bound*a.typ.bound), "math.Pow(%s, 2)", a)
		}
		return build(inexact(a.typ.bound+1), "math.Sqrt(math.Abs(%s))", a)
	}
	a := g.scalar(s, floatKind, size)
	return build(a.typ, pick(g, "(-%s)", "math.Abs(%s)"), a)
}

// Go maps half a character too, to U+FFFD.
func isUnaccented(t typ) bool { return !t.accented && !t.split }

func (g *generator) stringOperation(s scope, size int) expr {
	switch g.IntN(11) {
	case 0, 1, 2:
		a, b := g.operands(s, stringKind, size)
		return build(a.typ.or(b.typ).withBound(a.typ.bound+b.typ.bound), "(%s + %s)", a, b)
	case 3:
		a := g.scalarSuchThat(s, stringKind, size, isUnaccented)
		return build(a.typ, "strings.%s(%s)", pick(g, "ToUpper", "ToLower"), a)
	case 4:
		a := g.scalar(s, stringKind, size)
		return build(a.typ, "strings.TrimSpace(%s)", a)
	case 5, 6:
		a, b := g.operands(s, stringKind, size)
		return build(a.typ.or(b.typ), "strings.%s(%s, %s)", pick(g, "Trim", "TrimPrefix", "TrimSuffix"), a, b)
	case 7:
		a := g.scalar(s, stringKind, size)
		old := g.operand(s, stringKind, size-1)
		with := g.operand(s, stringKind, size-1)
		return build(a.typ.or(old.typ).or(with.typ).withBound((a.typ.bound+1)*(with.typ.bound+1)), "strings.ReplaceAll(%s, %s, %s)", a, old, with)
	case 8:
		return build(text, "strconv.Itoa(%s)", g.scalar(s, intKind, size))
	case 9:
		return g.choice(s, stringKind, size)
	}
	a := g.scalar(s, stringKind, size)
	v := g.variable("v", a.typ)
	t := a.typ
	t.split = true
	return block(t, "%s := %s\nif len(%[1]s) < 3 {\nreturn %[1]s\n}\nreturn %[1]s[%[3]s]", v, a, pick(g, ":1", "1:3", "3:", ":3", "len("+v.code+")-2:"))
}

func (g *generator) comparison(s scope, size int) expr {
	k := g.scalarKind()
	if e, ok := g.find(s, typ.isScalar); ok {
		k = e.typ.kind
	}
	if k == boolKind && size <= 0 {
		return g.leaf(s, k)
	}
	a, b := g.operands(s, k, size)
	return g.compare(a, b)
}

// compare applies one of the comparisons that the type of two scalars has.
func (g *generator) compare(a, b expr) expr {
	switch a.typ.kind {
	case decimalKind:
		return g.compareDecimals(a, b)
	case boolKind, uuidKind:
		return build(boolean, "(%s %s %s)", a, pick(g, "==", "!="), b)
	case timeKind:
		return build(boolean, "%s.%s(%s)", a, pick(g, "Before", "After", "Before", "After", "Equal"), b)
	case bytesKind:
		return build(boolean, "(%sbytes.Equal(%s, %s))", pick(g, "", "!"), a, b)
	}
	return build(boolean, "(%s %s %s)", a, pick(g, "==", "!=", "!=", "<", "<=", ">", ">="), b)
}

func (g *generator) boolOperation(s scope, size int) expr {
	switch g.IntN(22) {
	case 0, 1, 2, 3:
		return build(boolean, "(%s %s %s)", g.condition(s, size), pick(g, "&&", "||", "||"), g.condition(s, size))
	case 4, 5:
		return build(boolean, "(!%s)", g.condition(s, size+1))
	case 6:
		return build(boolean, "(%s %s nil)", g.optional(s, size), pick(g, "==", "!="))
	case 7, 8, 9:
		p := g.optional(s, 0)
		return build(boolean, pick(g, "(%s != nil && %s)", "(%s == nil || %s)"), p, g.condition(s.with(pointee(p)), size))
	case 10:
		d := g.leaf(s, intKind)
		return build(boolean, "(%s != 0 && %s/%[1]s > 1)", d, g.scalar(s, intKind, size))
	case 11, 12:
		a, b := g.operands(s, stringKind, size)
		return build(boolean, "strings.%s(%s, %s)", pick(g, "Contains", "HasPrefix", "HasSuffix"), a, b)
	case 13:
		if g.oneIn(4) {
			return build(boolean, "(!%s.IsZero())", g.scalar(s, timeKind, size))
		}
		return build(boolean, "strings.EqualFold(%s, %s)", g.scalarSuchThat(s, stringKind, size, isUnaccented), g.scalarSuchThat(s, stringKind, size, isUnaccented))
	case 14:
		k := pick(g, g.searchKinds...)
		list := g.list(k)
		if g.oneIn(3) {
			list.code = g.argument(list.typ)
		}
		return build(boolean, "(%sslices.Contains(%s, %s))", pick(g, "", "!"), list, g.scalar(s, k, size))
	case 15:
		a, b := g.operands(s, intKind, size)
		c, d := g.operands(s, pick(g, stringKind, boolKind, floatKind), size)
		return build(boolean, "(pair(%s, %s) %s pair(%s, %s))", a, c, pick(g, "==", "!="), b, d)
	}
	return g.comparison(s, size+1)
}

func (g *generator) timeOperation(s scope, size int) expr {
	a := g.scalar(s, timeKind, size-1)
	amount := func(below string) string {
		if g.oneIn(2) {
			return pick(g, "0", "1", "-1", "2")
		}
		return g.scalar(s, intKind, size-1).code + "%" + below
	}
	switch g.IntN(5) {
	case 0:
		return build(a.typ, "%s.UTC()", a)
	case 1, 2:
		return build(a.typ.withBound(a.typ.bound+1), "%s.Add(time.Duration(%s) * time.%s)", a, amount("1000"), pick(g, "Millisecond", "Second", "Hour"))
	}
	return build(a.typ.withBound(a.typ.bound+7), "%s.UTC().AddDate(%s, %s, %s)", a, amount("3"), amount("30"), amount("400"))
}
