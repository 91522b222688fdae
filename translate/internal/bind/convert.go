package bind

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// convert binds a conversion of x.
func (b *binder) convert(e *tree.Convert, x value) value {
	if is[*known](x) {
		return retyped(x, e.Meta)
	}
	from := x.typ()
	to := e.Type
	parts := []value{x}
	switch {
	case to.Kind == tree.KindInterface:
		return b.inGo(e, parts)
	case tree.Identical(from, to):
		return x
	case isCustom(from) || isCustom(to):
		return b.refused(e, parts, finding.Call, "cannot convert %s to %s in SQL, which only sees what a Value method gives; "+
			"convert the other operand instead, or do this in the last projection", from, to)
	case is[*scalar](x) && !mapping.IsColumn(from) && sliceOf(x) == nil: // the other type may read the column otherwise
		return b.unsupported(e, parts)
	case from.IsInteger() && to.IsInteger():
		return b.resize(e, x)
	case onlyRenames(from, to):
		renamed := retyped(x, e.Meta)
		if s, ok := renamed.(*scalar); ok && to.Kind == tree.KindFloat && from.Bits < to.Bits {
			return &scalar{t: s.t, sql: sqlir.WithTraits(s.sql, sqlir.Single)}
		}
		return renamed
	case to.Kind == tree.KindFloat && (from.IsInteger() || from.Kind == tree.KindFloat):
		return b.lift(e, parts, exact, func() sqlir.Expr {
			float := b.Dialect.Apply(dialect.ToFloat, sqlir.Float, b.sql(x, e))
			return b.rounded(sqlir.WithTraits(float, sqlir.Wide), e)
		})
	case from.Kind == tree.KindFloat && to.IsInteger():
		return b.lift(e, parts, exactUnless(to.Bits < 64), func() sqlir.Expr {
			integer := b.Dialect.Apply(dialect.ToInt, sqlir.Int, b.sql(x, e))
			return sqlir.WithNotes(sqlir.WithTraits(integer, sqlir.Wide), sqlir.NoteOverflow)
		})
	case from.Kind == tree.KindString && to.IsBytes(), from.IsBytes() && to.Kind == tree.KindString:
		return b.lift(e, parts, exact, func() sqlir.Expr { return b.Dialect.Bytes(b.sql(x, e)) })
	}
	return b.unsupported(e, parts)
}

// onlyRenames reports whether a conversion leaves every value as SQL holds it.
func onlyRenames(from, to *tree.Type) bool {
	fromClass, _ := mapping.Classify(from)
	toClass, _ := mapping.Classify(to)
	return from.Kind == to.Kind && from.Bits <= to.Bits && fromClass == toClass
}

// resize converts between integer types.
func (b *binder) resize(e *tree.Convert, x value) value {
	fits := holdsAll(e.Type, x.typ())
	cannotWrap := e.Type.Bits == 64 // SQL has no wider integer to cut down
	return b.lift(e, []value{x}, exactUnless(!fits && cannotWrap), func() sqlir.Expr {
		switch {
		case fits && e.Type.Kind == tree.KindInt:
			return b.signed(b.integer(x, e))
		case fits:
			return b.integer(x, e)
		case cannotWrap:
			return sqlir.WithNotes(b.integer(x, e), sqlir.NoteOverflow)
		}
		return b.wrapped(b.integer(x, e), e.Type)
	})
}

// holdsAll reports whether the integer type to holds every value of from that SQL can.
func holdsAll(to, from *tree.Type) bool {
	if from.Kind == to.Kind {
		return from.Bits <= to.Bits
	}
	return to.Kind == tree.KindInt && (from.Bits < to.Bits || to.Bits == 64)
}
