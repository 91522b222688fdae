package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Any is the type of an encoded argument.
var Any = &tree.Type{Kind: tree.KindInterface}

var timeType = &tree.Type{Kind: tree.KindStruct, Pkg: tree.Package{Path: "time", Name: "time"}, Name: "Time", Time: true}

// Bind returns a parameter for value, which has a column's type, through the named encoder of linqrt.
func Bind(value tree.Expr, kind sqlir.Kind, encoder string) *sqlir.Expr {
	traits := sqlir.Wide
	if _, nullable := mapping.Classify(value.Info().Type); nullable {
		traits |= sqlir.Nullable
	}
	return sqlir.New(sqlir.Expr{Op: sqlir.OpParam, Kind: kind, Traits: traits, Param: &sqlir.Param{Go: value, Encoded: Encode(value, encoder)}})
}

// Encode returns the Go that turns value into what a driver takes.
func Encode(value tree.Expr, encoder string) tree.Expr {
	t := value.Info().Type
	switch elem := mapping.NullableElem(t); {
	case elem != nil && t.IsSQLNull():
		return tree.CallOf(gosrc.Runtime, "NullArg", Any, tree.FieldOf(value, 0), tree.FieldOf(value, 1), encoderOf(elem, encoder))
	case elem != nil:
		return tree.CallOf(gosrc.Runtime, "PtrArg", Any, value, encoderOf(elem, encoder))
	case t.Time && t.Pkg != timeType.Pkg && !t.Scanner:
		value = &tree.Convert{Meta: tree.Meta{Type: timeType}, X: value}
	case t.Pkg.Path == "" && (t.Basic == "string" && encoder == "StringArg" || t.Basic == "int64" || t.Basic == "bool"):
		return value
	}
	return tree.CallOf(gosrc.Runtime, encoder, Any, value)
}

func encoderOf(t *tree.Type, encoder string) tree.Expr {
	if t.Time && t.Pkg != timeType.Pkg || t.Scanner {
		return Encoding(t, func(v tree.Expr) tree.Expr { return Encode(v, encoder) })
	}
	sig := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{t}, Results: []*tree.Type{Any}}
	return &tree.Func{Meta: tree.Meta{Type: sig}, Symbol: tree.Symbol{Pkg: gosrc.Runtime, Name: encoder}}
}

// Encoding returns a function literal that encodes a value of type t.
func Encoding(t *tree.Type, body func(tree.Expr) tree.Expr) tree.Expr {
	v := &tree.Var{Name: "v", Type: t}
	sig := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{t}, Results: []*tree.Type{Any}}
	return &tree.Lambda{Meta: tree.Meta{Type: sig}, Params: []*tree.Var{v}, Value: body(tree.RefTo(v))}
}

// IsFlat reports whether a list with these cells is an array of values, and not of arrays.
func IsFlat(kinds []sqlir.Kind) bool {
	return len(kinds) == 1 && kinds[0] != sqlir.Bytes && kinds[0] != sqlir.Custom
}

// prefixTest returns the operands of strings.HasPrefix(column, constant), or nils.
func prefixTest(cond *sqlir.Expr) (column, prefix *sqlir.Expr) {
	if cond.Op != sqlir.OpForm || cond.Form.Name != "strings.HasPrefix" {
		return nil, nil
	}
	text := func(e *sqlir.Expr) *sqlir.Expr {
		if e.Op == sqlir.OpForm && e.Form.Name == "bytes" {
			return e.Args[0]
		}
		return e
	}
	column, prefix = text(cond.Args[0]), text(cond.Args[1])
	if !column.IsTableColumn() || column.Kind != sqlir.Text || prefix.Kind != sqlir.Text || !prefix.IsConstant() {
		return nil, nil
	}
	return column, prefix
}

// Indexable reports whether an index on the first argument of f can serve it, and whether by equality.
func Indexable(f *sqlir.Form) (indexable, equal bool) {
	equal = strings.HasPrefix(f.Name, "among") || f.Name == "same/top"
	return equal || f.Name == "strings.HasPrefix" || f.Name == "prefix/like", equal
}
