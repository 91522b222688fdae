package bind

import (
	"cmp"
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

var orderings = map[token.Token]sqlir.CompareOp{
	token.LSS: sqlir.Less,
	token.LEQ: sqlir.AtMost,
	token.GTR: sqlir.Greater,
	token.GEQ: sqlir.AtLeast,
}

// compare returns x op y, for held values that are not nil. op is not Differs.
func (b *binder) compare(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr, at place) sqlir.Expr {
	if why := b.Dialect.WhyNotCompare(x, op, y); why != "" {
		b.reportf(at, finding.Dialect, cannotCompare, b.Dialect.Name, why)
	}
	if x.Kind() == sqlir.KindAddr && op == sqlir.Greater {
		x, y = y, x
		op = sqlir.Less
	}
	test := b.Dialect.Compare(x, op, y)
	if x.Kind() == sqlir.KindAddr && op == sqlir.Less && test.Is(sqlir.Nullable) { // NULL is the zero Addr, which is the least
		return sqlir.Or(sqlir.IsTrue(test), sqlir.And(dialect.IsNull(x), sqlir.Not(dialect.IsNull(y))))
	}
	return falseOnNaN(test, x, y)
}

const cannotCompare = "%s cannot compare these values as Go does: %s"

// threeWay returns -1, 0 or 1, as x is less than y, equal or greater.
func (b *binder) threeWay(x, y sqlir.Expr, at place) sqlir.Expr {
	ifNotLess := sqlir.Case(b.compare(x, sqlir.Greater, y, at), sqlir.Integer(1), sqlir.Integer(0))
	return sqlir.Case(b.compare(x, sqlir.Less, y, at), sqlir.Integer(-1), ifNotLess)
}

// falseOnNaN returns a test of operands so that it is false, as in Go, where one of them is NaN.
func falseOnNaN(test sqlir.Expr, operands ...sqlir.Expr) sqlir.Expr {
	if sqlir.TraitsOf(operands...)&sqlir.NaN != 0 {
		return sqlir.IsTrue(test)
	}
	return test
}

// equality binds == and !=.
func (b *binder) equality(e *tree.Binary, x, y value) value {
	t := x.typ()
	if isZero(x) {
		x, y = y, x
	}
	if t.Kind == tree.KindPointer && isZero(y) {
		return b.nilTest(e, x)
	}
	if whole := wholeOf(x); whole != nil && isZero(y) && t.Kind != tree.KindStruct && !dialect.IsList(whole) {
		return b.nilTest(e, x)
	}
	if t.IsBytes() || t.Kind == tree.KindSlice && wholeOf(x) != nil {
		b.reportf(e, finding.Unsupported, "a column does not keep a nil %s apart from an empty one; test its len%s", t, adviceOnNull(t))
		return boolean(sqlir.False)
	}
	if !b.checkEquatable(t, e, "==") {
		return boolean(sqlir.False)
	}
	parts := []value{x, y}
	if t.Kind != y.typ().Kind {
		return b.unsupported(e, parts)
	}
	return b.lift(e, parts, exact, func() sqlir.Expr {
		test := b.same(x, y, asOperands, e)
		if e.Op == token.NEQ {
			return sqlir.Not(test)
		}
		return test
	})
}

func adviceOnNull(slice *tree.Type) string {
	if slice.IsBytes() {
		return ", or use a pointer for a nullable column"
	}
	return ""
}

// nilTest binds p == nil and p != nil.
func (b *binder) nilTest(e *tree.Binary, p value) value {
	present := b.present(p)
	if e.Op == token.NEQ {
		return retyped(present, e.Meta)
	}
	not := &tree.Unary{Meta: e.Meta, Op: token.NOT, X: e}
	return b.lift(not, []value{present}, exact, func() sqlir.Expr { return sqlir.Not(b.sql(present, e)) })
}

// checkEquatable reports a type on which Go's == does not compare the values that
// SQL sees, and returns false for it. how names what compares them.
func (b *binder) checkEquatable(t *tree.Type, at tree.Expr, how string) bool {
	switch {
	case t.Kind == tree.KindPointer:
		b.reportf(at, finding.PointerEq, "%s compares addresses, which SQL does not have, in %s; test for nil and compare the values", how, gosrc.Text(at))
		return false
	case t.Time:
		b.reportf(at, finding.TimeEq, "%s on times also compares their zones and monotonic readings, in %s; use Equal", how, gosrc.Text(at))
		return false
	case t.Is(mapping.DecimalPath, "Decimal"):
		b.reportf(at, finding.PointerEq, "%s on decimals compares the addresses of their digits, in %s; use Equal", how, gosrc.Text(at))
		return false
	case t.Kind != tree.KindStruct || hidesFields(t):
		return true
	}
	for _, f := range t.Fields {
		if !b.checkEquatable(f.Type, at, how) {
			return false
		}
	}
	return true
}

// A sameness is a meaning of "equal".
type sameness uint8

const (
	asOperands sameness = iota // as == has it
	asKeys                     // as linq compares keys: by value, through pointers, and with NaN equal to itself
)

// same returns whether x and y are equal.
func (b *binder) same(x, y value, how sameness, at place) sqlir.Expr {
	b.step()
	if isZero(x) && isZero(y) {
		return sqlir.True
	}
	t := x.typ()
	if how == asKeys {
		b.checkKeyType(t, at)
	}
	isOpaque := is[*computed](x) || is[*computed](y)
	// A sql.NullString that Go made may hold a string although it is not valid, and == sees that.
	mayHideValue := mapping.IsNullStruct(t) && how == asOperands && !isOpaque && (!is[*scalar](x) || !is[*scalar](y))
	switch {
	case mayHideValue:
		return b.sameFields(x, y, how, at)
	case mapping.IsColumn(t):
		return b.sameColumn(b.held(x, at), b.held(y, at), t, how, at)
	case (wholeOf(x) != nil || wholeOf(y) != nil) && t.Kind != tree.KindStruct && t.Kind != tree.KindPointer:
		like := cmp.Or(wholeOf(x), wholeOf(y))
		return sqlir.Compare(b.asKey(b.wholeLike(x, like, at), at), sqlir.Equals, b.asKey(b.wholeLike(y, like, at), at))
	case mapping.NeedsScan(t) && wholeOf(x) == nil && (is[*scalar](x) || is[*scalar](y)): // it has no Value, which this reports
		b.checkWritable(t, at)
		return sqlir.False
	case !isOpaque && t.Kind == tree.KindStruct && !t.IsQuery():
		return b.sameFields(x, y, how, at)
	case !isOpaque && t.Kind == tree.KindPointer && !neverEnds(x, y):
		return b.samePointees(x, y, how, at)
	}
	return sqlir.Compare(b.sql(x, at), sqlir.Equals, b.sql(y, at)) // this reports why it cannot be
}

// neverEnds reports whether nothing bounds how far the pointers x and y would have to be followed.
func neverEnds(x, y value) bool {
	return is[*known](x) && is[*known](y) && !isZero(x) && !isZero(y) && isRecursive(x.typ(), nil)
}

func (b *binder) sameFields(x, y value, how sameness, at place) sqlir.Expr {
	var tests []sqlir.Expr
	for i, f := range x.typ().Fields {
		if f.Name != "_" {
			tests = append(tests, b.same(b.field(x, i), b.field(y, i), how, at))
		}
	}
	return sqlir.And(tests...)
}

func (b *binder) samePointees(x, y value, how sameness, at place) sqlir.Expr {
	xPresent := b.sql(b.present(x), at)
	yPresent := b.sql(b.present(y), at)
	samePresence := sqlir.Compare(xPresent, sqlir.Equals, yPresent)
	if isZero(x) || isZero(y) {
		return samePresence
	}
	origin := at.Info().Origin
	sameElems := b.same(b.deref(x, origin), b.deref(y, origin), how, at)
	return sqlir.And(samePresence, sqlir.Or(sqlir.Not(xPresent), sameElems))
}

func (b *binder) sameColumn(x, y sqlir.Expr, t *tree.Type, how sameness, at place) sqlir.Expr {
	if why := b.Dialect.WhyNotCompare(x, sqlir.Equals, y); why != "" {
		b.warnf(at, finding.Dialect, cannotCompare, b.Dialect.Name, why)
	}
	nanMustMatch := how == asKeys && (x.Is(sqlir.NaN) || y.Is(sqlir.NaN))
	if isPlainColumn(t) && !nanMustMatch {
		return falseOnNaN(b.Dialect.Compare(x, sqlir.Equals, y), x, y)
	}
	return b.Dialect.Same(x, y)
}

// checkKeyType reports a type that linq compares by a method which SQL does not know.
func (b *binder) checkKeyType(t *tree.Type, at place) {
	t = mapping.Payload(t)
	if class, _ := mapping.Classify(t); t.Equaler && !t.Is("time", "Time") && class != mapping.Decimal && class != mapping.Custom {
		b.warnf(at, finding.Call, "in memory a key of type %s is compared by its Equal method, which SQL does not call; convert it to a plain type", t)
	}
}

// asKey returns e in the form in which it groups as in Go, with a note of how it still may not.
func (b *binder) asKey(e sqlir.Expr, at place) sqlir.Expr {
	if why := b.Dialect.WhyNoKey(e); why != "" {
		b.reportf(at, finding.Dialect, cannotCompare, b.Dialect.Name, why)
	}
	return sqlir.WithNotes(b.Dialect.Key(e), dialect.EqualityNotes(e))
}

// canonical returns v in SQL alone, so that equal values have equal columns.
func (b *binder) canonical(v value, at place) value {
	b.step()
	t := v.typ()
	if is[*known](v) {
		return v
	}
	b.checkKeyType(t, at)
	switch {
	case wholeOf(v) != nil && t.Kind == tree.KindStruct:
		return b.canonical(b.fieldsOf(v), at)
	case wholeOf(v) != nil && t.Kind == tree.KindPointer:
		return b.canonical(&pointer{t: t, present: b.present(v), elem: b.deref(v, at.Info().Origin)}, at)
	case mapping.IsColumn(t) || is[*scalar](v):
		return &scalar{t: t, sql: b.asKey(b.held(v, at), at)}
	}
	switch v := v.(type) {
	case *record:
		out := newRecord(t)
		for i, field := range v.fields {
			out.fields[i] = b.canonical(field, at)
		}
		return out
	case *pointer:
		return b.canonicalPointer(v, at)
	}
	b.require(v, at)
	return zero(t)
}

// canonicalPointer makes all that p points to NULL where p is nil.
func (b *binder) canonicalPointer(p *pointer, at place) value {
	present := b.canonical(p.present, at)
	elem := b.canonical(p.elem, at)
	test := b.sql(present, at)
	mask := remap{leaf: func(_ string, e sqlir.Expr) sqlir.Expr {
		if p.masked && sqlir.IsRef(e) {
			return e
		}
		return masked(test, e)
	}}
	return &pointer{t: p.t, present: present, elem: mask.value("", elem), masked: true}
}
