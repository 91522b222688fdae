package bind

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

var orderings = map[token.Token]sqlir.CompareOp{
	token.LSS: sqlir.Less,
	token.LEQ: sqlir.AtMost,
	token.GTR: sqlir.Greater,
	token.GEQ: sqlir.AtLeast,
}

// comparisonNotes returns how comparing values like e may differ from Go.
func comparisonNotes(e sqlir.Expr) sqlir.Notes {
	switch {
	case e.Kind() == sqlir.KindText:
		return sqlir.NoteCollation
	case e.Kind().IsTime():
		return sqlir.NotePrecision
	}
	return 0
}

// compare returns x op y, for values that are not nil.
func (b *binder) compare(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr {
	x, y = b.Dialect.Comparable(x, op, y)
	return falseOnNaN(sqlir.WithNotes(sqlir.Compare(x, op, y), comparisonNotes(x)), x, y)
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
	if t.IsBytes() {
		b.reportf(e, finding.Unsupported, "a column does not keep a nil %s apart from an empty one; test its len, or use a pointer for a nullable column", t)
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
	case t.Kind != tree.KindStruct || isCustom(t):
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
	isOpaque := is[*computed](x) || is[*computed](y)
	// A sql.NullString that Go made may hold a string although it is not valid, and == sees that.
	mayHideValue := t.IsSQLNull() && how == asOperands && !isOpaque && (!is[*scalar](x) || !is[*scalar](y))
	switch {
	case mayHideValue:
		return b.sameFields(x, y, how, at)
	case mapping.IsColumn(t):
		return b.sameColumn(b.sql(x, at), b.sql(y, at), t, how)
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

func (b *binder) sameColumn(x, y sqlir.Expr, t *tree.Type, how sameness) sqlir.Expr {
	nanMustMatch := how == asKeys && (x.Is(sqlir.NaN) || y.Is(sqlir.NaN))
	if isPlainColumn(t) && !nanMustMatch {
		return b.compare(x, sqlir.Equals, y)
	}
	x, y = b.Dialect.Comparable(x, sqlir.Equals, y)
	return sqlir.WithNotes(sqlir.Same(x, y), comparisonNotes(x))
}

// canonical returns v in SQL alone, so that equal values have equal columns.
func (b *binder) canonical(v value, at place) value {
	b.step()
	t := v.typ()
	if is[*known](v) {
		return v
	}
	if mapping.IsColumn(t) {
		return &scalar{t: t, sql: b.asKey(b.sql(v, at))}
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
