package dialect

import (
	"cmp"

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
	UUIDArg      Encoder = "UUIDArg"
	AddrArg      Encoder = "AddrArg"
	CountArg     Encoder = "CountArg" // for a count of rows, which is never below zero
)

// An encoding says how a Go value is sent. The zero one sends it as a plain value.
type encoding struct {
	first Encoder // takes the Go value, in place of the encoder for its type
	then  Encoder // takes what the first gives
	times Encoder // if it is set, then takes this too, for a time that a Valuer gives
}

// asDigits sends an unsigned integer of any size.
var asDigits = encoding{first: "UintText"}

// Any is the type of an encoded argument.
var Any = &tree.Type{Kind: tree.KindInterface}

// TimeType is time.Time.
var TimeType = &tree.Type{Kind: tree.KindStruct, Pkg: tree.Package{Path: "time", Name: "time"}, Name: "Time", Time: true}

var kinds = [...]sqlir.Kind{
	mapping.Bool:     sqlir.KindBool,
	mapping.Int:      sqlir.KindInt,
	mapping.Float:    sqlir.KindFloat,
	mapping.Text:     sqlir.KindText,
	mapping.Bytes:    sqlir.KindBytes,
	mapping.Time:     sqlir.KindTime,
	mapping.Custom:   sqlir.KindCustom,
	mapping.Decimal:  sqlir.KindDecimal,
	mapping.UUID:     sqlir.KindUUID,
	mapping.Addr:     sqlir.KindAddr,
	mapping.List:     sqlir.KindDocument,
	mapping.Document: sqlir.KindDocument,
	mapping.Scanned:  sqlir.KindCustom,
}

// TypeOf returns the type of a plain value of the Go type t.
func TypeOf(t *tree.Type) sqlir.Type {
	class, _ := mapping.Classify(t)
	return sqlir.Type{Kind: kinds[class]}
}

// TraitsOf returns what the Go type t says about its values in SQL.
func TraitsOf(t *tree.Type) sqlir.Traits {
	// Any Valuer may give NULL, and the zero Addr is NULL.
	if class, nullable := mapping.Classify(t); nullable || class == mapping.Custom || class == mapping.Addr {
		return sqlir.Nullable
	}
	return 0
}

// Param returns a parameter for value, which goes through an encoder of the caller's choice.
func Param(value tree.Expr, t sqlir.Type, encoder Encoder) sqlir.Expr {
	return sqlir.NewParam(t, paramTraits(value), value, Encode(value, encoder), string(encoder))
}

func paramTraits(value tree.Expr) sqlir.Traits { return sqlir.Wide | TraitsOf(value.Info().Type) }

// PlainParam returns value, which has a column's type, as a plain parameter.
func (d *Dialect) PlainParam(value tree.Expr) sqlir.Expr {
	return d.param(value, TypeOf(value.Info().Type), encoding{})
}

// param returns value as a parameter of type t.
func (d *Dialect) param(value tree.Expr, t sqlir.Type, how encoding) sqlir.Expr {
	if t.Kind == sqlir.KindTime && t.Storage == nil {
		t.Kind = sqlir.KindInstant
	}
	how = d.complete(how, value.Info().Type, t.Kind)
	return sqlir.NewParam(t, paramTraits(value), value, how.apply(value), string(how.first+how.then+how.times))
}

var encoders = [...]Encoder{
	mapping.Bool:    BoolArg,
	mapping.Int:     IntArg,
	mapping.Float:   FloatArg,
	mapping.Text:    StringArg,
	mapping.Bytes:   BytesArg,
	mapping.Custom:  ValuerArg,
	mapping.Decimal: ValuerArg,
	mapping.UUID:    UUIDArg,
	mapping.Addr:    AddrArg,
}

// coercions fit what a Valuer gives to a kind of column.
var coercions = map[sqlir.Kind]Encoder{
	sqlir.KindText:     asText,
	sqlir.KindBytes:    "AsBytes",
	sqlir.KindDecimal:  asText,
	sqlir.KindUUID:     "AsUUID",
	sqlir.KindDocument: asText,
}

const asText Encoder = "AsText"

// complete fills in what an encoding leaves open, for a value of Go type t that is sent as a kind.
func (d *Dialect) complete(how encoding, t *tree.Type, kind sqlir.Kind) encoding {
	class, _ := mapping.Classify(t)
	payload := mapping.Payload(t)
	if class == mapping.Custom {
		return d.completeValuer(how, payload, kind)
	}
	if class == mapping.Decimal && how == (encoding{}) {
		how.then = d.Values.decimal
	}
	switch {
	case how.first != "":
	case class == mapping.Time:
		how.first = d.Values.InstantTime
	case class == mapping.Text && kind == sqlir.KindBytes && how.then == "":
		how.first = BytesArg
	case payload.Kind == tree.KindUint:
		how.first = UintArg
	default:
		how.first = encoders[class]
	}
	return how
}

// completeValuer is complete for a Valuer. An encoder of times then takes what that gives.
func (d *Dialect) completeValuer(how encoding, t *tree.Type, kind sqlir.Kind) encoding {
	out := encoding{first: ValuerArg, then: cmp.Or(how.then, coercions[kind])}
	if !t.Valuer {
		out.first = PtrValuerArg
	}
	if kind.IsTime() {
		out.then = cmp.Or(how.then, "AsTime")
		out.times = cmp.Or(how.first, d.Values.InstantTime)
	}
	return out
}

// apply returns the Go that encodes value.
func (how encoding) apply(value tree.Expr) tree.Expr {
	encoded := Encode(value, how.first)
	switch {
	case how.times != "":
		return tree.CallOf(gosrc.Runtime, string(how.then), Any, encoded, encoderValue(TimeType, how.times))
	case how.then != "":
		return tree.CallOf(gosrc.Runtime, string(how.then), Any, encoded)
	}
	return encoded
}

// Encode returns the Go that turns value into what a driver takes.
func Encode(value tree.Expr, encoder Encoder) tree.Expr {
	t := value.Info().Type
	elem := mapping.NullableElem(t)
	switch {
	case t.Valuer && encoder == ValuerArg && !t.IsSQLNull(): // also a NullDecimal, which gives NULL by itself
	case elem != nil && mapping.IsNullStruct(t):
		return tree.CallOf(gosrc.Runtime, "NullArg", Any, tree.FieldOf(value, 0), tree.FieldOf(value, 1), encoderValue(elem, encoder))
	case elem != nil:
		return tree.CallOf(gosrc.Runtime, "PtrArg", Any, value, encoderValue(elem, encoder))
	case isDefinedTime(t) && encoder != ValuerArg && encoder != PtrValuerArg:
		value = &tree.Convert{Meta: tree.Meta{Type: TimeType}, X: value}
	case needsNoEncoding(t, encoder):
		return value
	}
	return tree.CallOf(gosrc.Runtime, string(encoder), Any, value)
}

// isDefinedTime reports whether t is a type of the user's that is defined as time.Time.
func isDefinedTime(t *tree.Type) bool { return t.Time && t.Pkg != TimeType.Pkg }

// needsNoEncoding reports whether drivers take a value of type t as it is.
func needsNoEncoding(t *tree.Type, encoder Encoder) bool {
	if t.Pkg.Path != "" {
		return false
	}
	return t.Basic == "int64" && encoder == IntArg || t.Basic == "bool" || t.Basic == "string" && encoder == StringArg
}

// encoderValue returns a function value that encodes a value of type t.
func encoderValue(t *tree.Type, encoder Encoder) tree.Expr {
	if isDefinedTime(t) || t.Scanner || t.PtrValuer {
		return EncoderLiteral(t, func(v tree.Expr) tree.Expr { return Encode(v, encoder) })
	}
	return &tree.Func{Meta: tree.Meta{Type: encoderType(t)}, Symbol: tree.Symbol{Pkg: gosrc.Runtime, Name: string(encoder)}}
}

// EncoderLiteral returns a function literal that encodes a value of type t, as body says.
func EncoderLiteral(t *tree.Type, body func(v tree.Expr) tree.Expr) tree.Expr {
	v := &tree.Var{Name: "v", Type: t}
	return EncoderOf(v, body(tree.RefTo(v)))
}

// EncoderOf returns the function literal that has the parameter v, and gives encoded.
func EncoderOf(v *tree.Var, encoded tree.Expr) tree.Expr {
	return &tree.Lambda{Meta: tree.Meta{Type: encoderType(v.Type)}, Params: []*tree.Var{v}, Value: encoded}
}

func encoderType(t *tree.Type) *tree.Type {
	return &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{t}, Results: []*tree.Type{Any}}
}

// samples has a value of each kind, for asking an engine about a statement.
var samples = map[sqlir.Kind]any{
	sqlir.KindBool:     true,
	sqlir.KindInt:      int64(1),
	sqlir.KindFloat:    1.0,
	sqlir.KindText:     "a",
	sqlir.KindBytes:    []byte("a"),
	sqlir.KindTime:     "2000-01-01 00:00:00",
	sqlir.KindInstant:  "2000-01-01 00:00:00",
	sqlir.KindJSON:     "[]",
	sqlir.KindArray:    "{}",
	sqlir.KindDecimal:  "1",
	sqlir.KindUUID:     "00000000-0000-0000-0000-000000000001",
	sqlir.KindAddr:     "10.0.0.1",
	sqlir.KindDocument: "[]",
}

// Sample returns a value that an engine takes for a parameter. It is nil, which any column takes, if that is not known.
func Sample(param *sqlir.Param) any {
	if s := storageOf(param); s.plain != "" {
		return nil
	}
	return samples[param.Kind()]
}
