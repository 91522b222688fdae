package randquery

// finestScale keeps a product well within the 30 places that MySQL computes.
const finestScale = 12

func decimal(bound float64, scale int) typ { return typ{kind: decimalKind, bound: bound, scale: scale} }

func (g *generator) decimalOperation(s scope, size int) expr {
	switch g.IntN(7) {
	case 0, 1, 2:
		a, b := g.operands(s, decimalKind, size)
		return build(a.typ.or(b.typ).withBound(a.typ.bound+b.typ.bound), "%s.%s(%s)", a, pick(g, "Add", "Sub"), b)
	case 3, 4:
		a, b := g.operands(s, decimalKind, size)
		if a.typ.scale+b.typ.scale > finestScale {
			return a
		}
		return build(decimal(a.typ.bound*b.typ.bound, a.typ.scale+b.typ.scale), "%s.Mul(%s)", a, b)
	case 5:
		a := g.scalar(s, decimalKind, size)
		places := pick(g, -1, 0, 0, 1, 2, 4)
		return build(decimal(a.typ.bound+10, max(places, 0)), "%s.Round(%d)", a, places)
	}
	a := g.scalar(s, decimalKind, size)
	return build(a.typ, "%s.%s()", a, pick(g, "Neg", "Abs"))
}

func (g *generator) compareDecimals(a, b expr) expr {
	switch g.IntN(8) {
	case 0:
		return build(boolean, "%s.%s()", a, pick(g, "IsZero", "IsNegative", "IsPositive"))
	case 1:
		return build(boolean, "(%s.Cmp(%s) %s 0)", a, b, pick(g, "==", "!=", "<", "<=", ">", ">="))
	}
	method := pick(g, "Equal", "Equal", "LessThan", "LessThanOrEqual", "GreaterThan", "GreaterThanOrEqual")
	return build(boolean, "%s.%s(%s)", a, method, b)
}
