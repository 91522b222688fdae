package bind

import (
	"go/constant"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

var kinds = [...]sqlir.Kind{
	mapping.Bool:   sqlir.KindBool,
	mapping.Int:    sqlir.KindInt,
	mapping.Float:  sqlir.KindFloat,
	mapping.Text:   sqlir.KindText,
	mapping.Bytes:  sqlir.KindBytes,
	mapping.Time:   sqlir.KindTime,
	mapping.Custom: sqlir.KindCustom,
}

// sqlTypeOf returns the SQL type of a column of Go type t.
func sqlTypeOf(t *tree.Type) sqlir.Type {
	class, _ := mapping.Classify(t)
	return sqlir.Type{Kind: kinds[class]}
}

// traitsOf returns what the Go type t says about the values of a column.
func traitsOf(t *tree.Type) sqlir.Traits {
	class, nullable := mapping.Classify(t)
	// A Valuer with a Valid field, such as uuid.NullUUID, gives NULL for some values.
	isValid := func(f tree.StructField) bool { return f.Name == "Valid" }
	if nullable || class == mapping.Custom && slices.ContainsFunc(t.Fields, isValid) {
		return sqlir.Nullable
	}
	return 0
}

// isCustom reports whether t is stored as its Value method says.
func isCustom(t *tree.Type) bool { return sqlTypeOf(t).Kind == sqlir.KindCustom }

// isPlainColumn reports whether t fits one column, and is never NULL there.
func isPlainColumn(t *tree.Type) bool { return mapping.IsColumn(t) && traitsOf(t)&sqlir.Nullable == 0 }

// constant returns e, which needs no row, as a literal if it is a constant, and else as a parameter.
func (b *binder) constant(e tree.Expr, at place) sqlir.Expr {
	t := e.Info().Type
	sqlType := sqlTypeOf(t)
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
	case value == nil || sqlType.Kind == sqlir.KindCustom:
		return sqlir.WithTraits(param(e, b.Dialect.Values.InstantTime), traitsOf(t))
	case sqlType.Kind == sqlir.KindBool:
		return sqlir.NewLiteral(sqlir.Bool, strings.ToUpper(value.String()))
	case sqlType.Kind == sqlir.KindInt:
		return b.intLiteral(value, at)
	case sqlType.Kind == sqlir.KindFloat:
		return b.floatLiteral(value, t.Bits)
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
		b.reportf(at, finding.Unsupported, "%s does not fit SQL's 64-bit signed integers", value)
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
		return sqlir.NewLiteral(sqlir.Text, literal)
	}
	return dialect.Param(e, sqlir.Bytes, dialect.BytesArg)
}

// param returns a parameter for e. A time goes through timeEncoder.
func param(e tree.Expr, timeEncoder dialect.Encoder) sqlir.Expr {
	sqlType, encoder := encoding(e.Info().Type, timeEncoder)
	return dialect.Param(e, sqlType, encoder)
}

var encoders = [...]dialect.Encoder{
	sqlir.KindBool:  dialect.BoolArg,
	sqlir.KindInt:   dialect.IntArg,
	sqlir.KindFloat: dialect.FloatArg,
	sqlir.KindText:  dialect.StringArg,
	sqlir.KindBytes: dialect.BytesArg,
}

// encoding returns how a value of Go type t is sent, and the SQL type that it arrives as.
func encoding(t *tree.Type, timeEncoder dialect.Encoder) (sqlir.Type, dialect.Encoder) {
	sqlType := sqlTypeOf(t)
	if elem := mapping.NullableElem(t); elem != nil {
		t = elem
	}
	switch {
	case sqlType.Kind == sqlir.KindTime:
		return sqlir.Instant, timeEncoder
	case sqlType.Kind == sqlir.KindCustom && t.Valuer:
		return sqlType, dialect.ValuerArg
	case sqlType.Kind == sqlir.KindCustom:
		return sqlType, dialect.PtrValuerArg
	case t.Kind == tree.KindUint:
		return sqlType, dialect.UintArg
	}
	return sqlType, encoders[sqlType.Kind]
}
