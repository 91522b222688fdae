package dialect

import (
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// An Encoder is the name of a function of linqrt that turns a Go value into what a driver takes.
type Encoder string

// The encoders that serve every engine. Each dialect names its own for times.
const (
	BoolArg      Encoder = "BoolArg"
	IntArg       Encoder = "IntArg"
	UintArg      Encoder = "UintArg"
	FloatArg     Encoder = "FloatArg"
	StringArg    Encoder = "StringArg"
	BytesArg     Encoder = "BytesArg"
	ValuerArg    Encoder = "ValuerArg"
	PtrValuerArg Encoder = "PtrValuerArg" // for a type whose pointer has the method Value
	CountArg     Encoder = "CountArg"     // for a count of rows, which is never below zero
)

// Any is the type of an encoded argument.
var Any = &tree.Type{Kind: tree.KindInterface}

var timeType = &tree.Type{Kind: tree.KindStruct, Pkg: tree.Package{Path: "time", Name: "time"}, Name: "Time", Time: true}

// Param returns a parameter for value, which has a column's type.
func Param(value tree.Expr, t sqlir.Type, encoder Encoder) sqlir.Expr {
	traits := sqlir.Wide
	if _, nullable := mapping.Classify(value.Info().Type); nullable {
		traits |= sqlir.Nullable
	}
	return sqlir.NewParam(t, traits, value, Encode(value, encoder))
}

// Encode returns the Go that turns value into what a driver takes.
func Encode(value tree.Expr, encoder Encoder) tree.Expr {
	t := value.Info().Type
	elem := mapping.NullableElem(t)
	switch {
	case elem != nil && t.IsSQLNull():
		return tree.CallOf(gosrc.Runtime, "NullArg", Any, tree.FieldOf(value, 0), tree.FieldOf(value, 1), encoderValue(elem, encoder))
	case elem != nil:
		return tree.CallOf(gosrc.Runtime, "PtrArg", Any, value, encoderValue(elem, encoder))
	case isDefinedTime(t) && !t.Scanner:
		value = &tree.Convert{Meta: tree.Meta{Type: timeType}, X: value}
	case needsNoEncoding(t, encoder):
		return value
	}
	return tree.CallOf(gosrc.Runtime, string(encoder), Any, value)
}

// isDefinedTime reports whether t is a type of the user's that is defined as time.Time.
func isDefinedTime(t *tree.Type) bool { return t.Time && t.Pkg != timeType.Pkg }

// needsNoEncoding reports whether drivers take a value of type t as it is.
func needsNoEncoding(t *tree.Type, encoder Encoder) bool {
	if t.Pkg.Path != "" {
		return false
	}
	return t.Basic == "int64" || t.Basic == "bool" || t.Basic == "string" && encoder == StringArg
}

// encoderValue returns a function value that encodes a value of type t.
func encoderValue(t *tree.Type, encoder Encoder) tree.Expr {
	if isDefinedTime(t) || t.Scanner {
		return EncoderLiteral(t, func(v tree.Expr) tree.Expr { return Encode(v, encoder) })
	}
	return &tree.Func{Meta: tree.Meta{Type: encoderType(t)}, Symbol: tree.Symbol{Pkg: gosrc.Runtime, Name: string(encoder)}}
}

// EncoderLiteral returns a function literal that encodes a value of type t, as body says.
func EncoderLiteral(t *tree.Type, body func(v tree.Expr) tree.Expr) tree.Expr {
	v := &tree.Var{Name: "v", Type: t}
	return &tree.Lambda{Meta: tree.Meta{Type: encoderType(t)}, Params: []*tree.Var{v}, Value: body(tree.RefTo(v))}
}

func encoderType(t *tree.Type) *tree.Type {
	return &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{t}, Results: []*tree.Type{Any}}
}
