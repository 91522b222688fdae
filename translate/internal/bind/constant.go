package bind

import (
	"go/constant"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// isCustom reports whether t is stored as its Value method says.
func isCustom(t *tree.Type) bool {
	class, _ := mapping.Classify(t)
	return class == mapping.Custom
}

// isPlainColumn reports whether t fits one column, and is never NULL there.
func isPlainColumn(t *tree.Type) bool {
	return mapping.IsColumn(t) && dialect.TraitsOf(t)&sqlir.Nullable == 0
}

// constant returns e, which needs no row, as a literal if it is a constant, and else as a parameter.
func (b *binder) constant(e tree.Expr, at place) sqlir.Expr {
	t := e.Info().Type
	sqlType := dialect.TypeOf(t)
	var value constant.Value
	switch e := e.(type) {
	case *tree.Const:
		value = e.Value
	case *tree.Zero:
		if mapping.NullableElem(t) != nil {
			return sqlir.Null(sqlType)
		}
		value = zeroConstant(sqlType.Kind)
	}
	switch {
	case value == nil && sqlType.Kind == sqlir.KindText && slicesText(e):
		return dialect.Param(e, sqlir.Bytes, dialect.BytesArg)
	case sqlType.Kind.IsTime() && !isInUTC(e):
		return sqlir.WithTraits(b.Dialect.PlainParam(e), sqlir.Zoned)
	case value == nil || sqlType.Kind == sqlir.KindCustom:
		return b.Dialect.PlainParam(e)
	case sqlType.Kind == sqlir.KindBool:
		return sqlir.Spelling(sqlir.NewLiteral(sqlir.Bool, strings.ToUpper(value.String())), e)
	case sqlType.Kind == sqlir.KindInt:
		return sqlir.Spelling(b.intLiteral(value, at), e)
	case sqlType.Kind == sqlir.KindFloat:
		return sqlir.Spelling(b.floatLiteral(value, t.Bits), e)
	}
	return b.textLiteral(e, constant.StringVal(value))
}

// zeroConstant returns the zero value of a kind, or nil if it has no literal.
func zeroConstant(kind sqlir.Kind) constant.Value {
	switch kind {
	case sqlir.KindBool:
		return constant.MakeBool(false)
	case sqlir.KindInt, sqlir.KindFloat:
		return constant.MakeInt64(0)
	case sqlir.KindText:
		return constant.MakeString("")
	}
	return nil
}

// slicesText reports whether e slices a string, and so may give half a character.
func slicesText(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Slice:
			return e.Type.Kind == tree.KindString
		case *tree.Param:
			return slicesText(e.Value)
		case *tree.Ref:
			return e.Var.Stands != nil && slicesText(e.Var.Stands)
		}
		return false
	})
}

func (b *binder) intLiteral(value constant.Value, at place) sqlir.Expr {
	n, fits := constant.Int64Val(constant.ToInt(value))
	if !fits {
		b.reportf(at, finding.Unsupported, "%s does not fit SQL's 64-bit signed integers; hold it in a variable, which can be compared with a column", value)
	}
	return sqlir.Integer(n)
}

func (b *binder) floatLiteral(value constant.Value, bits int) sqlir.Expr {
	f, _ := constant.Float64Val(value)
	if bits == 32 {
		f = float64(float32(f))
	}
	text := strconv.FormatFloat(f, 'g', -1, 64)
	suffix := b.Dialect.Values.FloatSuffix
	if suffix == "" {
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return sqlir.NewLiteral(sqlir.Float, text)
	}
	if !strings.Contains(text, "e") {
		text += suffix
	}
	return sqlir.WithTraits(sqlir.NewLiteral(sqlir.Float, text), sqlir.Wide)
}

// textLiteral returns the constant e, whose value is s. If the engine cannot hold that as text, it is a parameter of bytes.
func (b *binder) textLiteral(e tree.Expr, s string) sqlir.Expr {
	if literal, ok := b.Dialect.Values.Text(s); ok && utf8.ValidString(s) {
		return sqlir.Spelling(sqlir.NewLiteral(sqlir.Text, literal), e)
	}
	return dialect.Param(e, sqlir.Bytes, dialect.BytesArg)
}
