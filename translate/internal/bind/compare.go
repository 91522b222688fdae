package bind

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// comparisonNotes returns how comparing values like e may differ from Go.
func comparisonNotes(e *sqlir.Expr) sqlir.Notes {
	switch e.Kind {
	case sqlir.Text:
		return sqlir.NoteCollation
	case sqlir.Time, sqlir.Instant:
		return sqlir.NotePrecision
	}
	return 0
}

// compare returns x op y, for values that are not nil.
func (b *binder) compare(x *sqlir.Expr, op string, y *sqlir.Expr) *sqlir.Expr {
	x, y = b.d.Comparable(x, y, op != "=")
	test := sqlir.Compare(x, op, y).With(0, comparisonNotes(x))
	if x.Is(sqlir.NaN) || y.Is(sqlir.NaN) {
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
	negated := func(test *sqlir.Expr, equal bool) *sqlir.Expr {
		if equal == (e.Op == token.EQL) {
			return test
		}
		return sqlir.Not(test)
	}
	switch parts := []value{x, y}; {
	case t.Kind == tree.KindPointer && isZero(y):
		present := b.present(x)
		if e.Op == token.NEQ {
			return retyped(present, e.Meta)
		}
		not := &tree.Unary{Meta: e.Meta, Op: token.NOT, X: e}
		return b.lift(not, []value{present}, false, func() *sqlir.Expr { return sqlir.Not(b.sql(present, e)) })
	case t.IsBytes():
		b.reportf(e, finding.Unsupported, "a column does not keep a nil %s apart from an empty one; test its len, or use a pointer for a nullable column", t)
		return boolean(sqlir.False)
	case !b.checkEquatable(t, e, "=="):
		return boolean(sqlir.False)
	case t.Kind != y.typ().Kind:
		return b.unsupported(e, parts)
	default:
		return b.lift(e, parts, false, func() *sqlir.Expr { return negated(b.same(x, y, e, true), true) })
	}
}

// checkEquatable reports a type on which Go's == does not compare the values that SQL sees.
func (b *binder) checkEquatable(t *tree.Type, at tree.Expr, how string) bool {
	switch {
	case t.Kind == tree.KindPointer:
		b.reportf(at, finding.PointerEq, "%s compares addresses, which SQL does not have, in %s; test for nil and compare the values", how, gosrc.Text(at))
		return false
	case t.Time:
		b.reportf(at, finding.TimeEq, "%s on times also compares their zones and monotonic readings, in %s; use Equal", how, gosrc.Text(at))
		return false
	case isCustom(t):
		return true
	}
	for _, f := range t.Fields {
		if t.Kind == tree.KindStruct && !b.checkEquatable(f.Type, at, how) {
			return false
		}
	}
	return true
}

// same returns whether x and y are equal: as == has it if strict, and else by
// value, through pointers, as keys are.
func (b *binder) same(x, y value, at place, strict bool) *sqlir.Expr {
	b.step()
	t := x.typ()
	_, xOpaque := x.(*computed)
	_, yOpaque := y.(*computed)
	_, xKnown := x.(*known)
	_, yKnown := y.(*known)
	_, xScalar := x.(*scalar)
	_, yScalar := y.(*scalar)
	switch {
	case isZero(x) && isZero(y):
		return sqlir.True
	case t.IsSQLNull() && strict && (!xScalar || !yScalar) && !xOpaque && !yOpaque:
		// An invalid value that Go made may still hold something.
	case mapping.IsColumn(t):
		return b.sameColumn(b.sql(x, at), b.sql(y, at), t, strict)
	case xOpaque || yOpaque || t.Kind != tree.KindStruct && t.Kind != tree.KindPointer || t.IsQuery(), t.Kind == tree.KindPointer && xKnown && yKnown && !isZero(x) && !isZero(y) && isRecursive(t, nil):
		return sqlir.Compare(b.sql(x, at), "=", b.sql(y, at))
	case t.Kind == tree.KindPointer:
		xPresent, yPresent := b.sql(b.present(x), at), b.sql(b.present(y), at)
		test := sqlir.Compare(xPresent, "=", yPresent)
		if isZero(x) || isZero(y) {
			return test
		}
		origin := at.Info().Origin
		return sqlir.And(test, sqlir.Or(sqlir.Not(xPresent), b.same(b.deref(x, origin), b.deref(y, origin), at, strict)))
	}
	var tests []*sqlir.Expr
	for i, f := range t.Fields {
		if f.Name != "_" {
			tests = append(tests, b.same(b.field(x, i), b.field(y, i), at, strict))
		}
	}
	return sqlir.And(tests...)
}

func (b *binder) sameColumn(x, y *sqlir.Expr, t *tree.Type, strict bool) *sqlir.Expr {
	if _, traits := kindOf(t); traits == 0 && (strict || !x.Is(sqlir.NaN) && !y.Is(sqlir.NaN)) {
		return b.compare(x, "=", y)
	}
	x, y = b.d.Comparable(x, y, false)
	return sqlir.Same(x, y).With(0, comparisonNotes(x))
}

// canonical returns v in SQL alone, so that equal values have equal columns.
func (b *binder) canonical(v value, at place) value {
	b.step()
	t := v.typ()
	if _, ok := v.(*known); ok {
		return v
	}
	if mapping.IsColumn(t) {
		e := b.sql(v, at)
		return &scalar{t, b.d.Key(e).With(0, comparisonNotes(e))}
	}
	switch v := v.(type) {
	case *record:
		out := &record{t, make([]value, len(v.fields))}
		for i, field := range v.fields {
			out.fields[i] = b.canonical(field, at)
		}
		return out
	case *pointer:
		out := &pointer{t, b.canonical(v.present, at), b.canonical(v.elem, at), true}
		present := b.sql(out.present, at)
		mask := remap{leaf: func(_ string, e *sqlir.Expr) *sqlir.Expr {
			if v.masked && e.Op == sqlir.OpRef {
				return e
			}
			return b.masked(present, e)
		}}
		out.elem = mask.value("", out.elem)
		return out
	}
	b.sql(v, at)
	return zero(t)
}
