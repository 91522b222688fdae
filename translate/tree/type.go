package tree

import (
	"fmt"
	"go/token"
	"slices"
	"strings"
)

// LinqPath is the import path of package linq.
const LinqPath = "github.com/linqvet/linqvet/linq"

// A Kind is the shape of a type's underlying type.
type Kind uint8

// The kinds of types.
const (
	KindOther Kind = iota
	KindBool
	KindInt
	KindUint
	KindFloat
	KindString
	KindStruct
	KindPointer
	KindSlice
	KindArray
	KindMap
	KindChan
	KindFunc
	KindInterface
	KindTuple
	KindTypeParam
)

// A Package names a Go package.
type Package struct {
	Path, Name string
}

// A Type is a Go type, free of go/types. Aliases are resolved.
// Compare types with [Identical].
type Type struct {
	Kind  Kind
	Pkg   Package // of a defined type
	Name  string  // of a defined or predeclared type, or a type parameter
	Args  []*Type // type arguments
	Local int     // tells apart the types declared inside functions; else 0

	Basic    string        // the predeclared underlying type, such as "int32"
	Bits     int           // of a number
	Elem     *Type         // of a pointer, slice, array, map or channel
	Key      *Type         // of a map
	Len      int64         // of an array
	Arrow    string        // of a channel: "chan", "<-chan" or "chan<-"
	Fields   []StructField // of a struct or tuple; the methods of an unnamed interface
	Params   []*Type       // of a function
	Results  []*Type       // of a function
	Variadic bool

	Time      bool    // time.Time, or a type defined on it
	Scanner   bool    // *T is a sql.Scanner
	Valuer    bool    // T is a driver.Valuer
	PtrValuer bool    // *T is a driver.Valuer
	Converts  bool    // it has only one of Scan and Value, and that does more than convert between types
	Marshals  bool    // it has a method by which encoding/json reads or writes it
	Stringer  bool    // it has String or Error, by which package fmt prints it
	Formatter bool    // it has Format, by which package fmt prints it for any verb
	Equaler   bool    // it has Equal, by which linq compares it as a key
	Comparer  bool    // it has Compare or Cmp, by which linq sorts it
	Schema    *Schema // set for a struct that holds tables
}

// A StructField is a field of a struct type.
type StructField struct {
	Name     string
	PkgPath  string // set if the name is not exported
	Type     *Type
	Tag      string
	Embedded bool
	Table    bool // declared as a linq.Table
	Pos      token.Pos
}

// A Schema holds the directives of a schema struct.
type Schema struct {
	Struct     Symbol   // empty if the struct has no name
	Dialects   []string // as declared; empty without a directive
	ExactNames bool
	Pgx        bool // it has //linq:driver pgx
	Prefix     string
	Namespace  string // the database's schema that holds its tables, or "" for the default
}

// Predeclared types.
var (
	Bool    = &Type{Kind: KindBool, Name: "bool", Basic: "bool"}
	Int     = &Type{Kind: KindInt, Name: "int", Basic: "int", Bits: 64}
	Float64 = &Type{Kind: KindFloat, Name: "float64", Basic: "float64", Bits: 64}
	String  = &Type{Kind: KindString, Name: "string", Basic: "string"}
)

// PointerTo returns the type *elem.
func PointerTo(elem *Type) *Type { return &Type{Kind: KindPointer, Elem: elem} }

// SliceOf returns the type []elem.
func SliceOf(elem *Type) *Type { return &Type{Kind: KindSlice, Elem: elem} }

// QueryOf returns the type linq.Query[row].
func QueryOf(row *Type) *Type {
	return &Type{Kind: KindStruct, Pkg: Package{Path: LinqPath, Name: "linq"}, Name: "Query", Args: []*Type{row}}
}

// Is reports whether t is the named type of the given package.
func (t *Type) Is(path, name string) bool { return t.Name == name && t.Pkg.Path == path }

// IsQuery reports whether t is a linq.Query.
func (t *Type) IsQuery() bool { return t.Is(LinqPath, "Query") }

// IsFrame reports whether t is a linq.Frame.
func (t *Type) IsFrame() bool { return t.Is(LinqPath, "Frame") }

// IsInteger reports whether t is a signed or unsigned integer.
func (t *Type) IsInteger() bool { return t.Kind == KindInt || t.Kind == KindUint }

// IsBytes reports whether t is a slice of bytes.
func (t *Type) IsBytes() bool { return t.Kind == KindSlice && t.Elem.Basic == "uint8" }

// IsSQLNull reports whether t is sql.Null[T], sql.NullString or one of their
// kin. Field 0 is then the value, and field 1 is Valid.
func (t *Type) IsSQLNull() bool {
	return t.Pkg.Path == "database/sql" && strings.HasPrefix(t.Name, "Null") && len(t.Fields) == 2
}

// Identical reports whether a and b are the same type.
func Identical(a, b *Type) bool {
	switch {
	case a == b:
		return true
	case a == nil || b == nil || a.Kind != b.Kind || a.Pkg.Path != b.Pkg.Path:
		return false
	case a.Pkg.Path == "" && a.Basic != "": // predeclared: byte is uint8, whatever its name
		return a.Basic == b.Basic
	case a.Name != "" || b.Name != "":
		return a.Name == b.Name && a.Local == b.Local && slices.EqualFunc(a.Args, b.Args, Identical)
	}
	sameField := func(x, y StructField) bool {
		return x.Name == y.Name && x.Tag == y.Tag && x.Embedded == y.Embedded && Identical(x.Type, y.Type)
	}
	return a.Len == b.Len && a.Arrow == b.Arrow && a.Variadic == b.Variadic &&
		Identical(a.Elem, b.Elem) && Identical(a.Key, b.Key) &&
		slices.EqualFunc(a.Fields, b.Fields, sameField) &&
		slices.EqualFunc(a.Params, b.Params, Identical) && slices.EqualFunc(a.Results, b.Results, Identical)
}

// String returns t as Go writes it, with package names as qualifiers.
func (t *Type) String() string { return t.Format(nil) }

// Format returns t as Go writes it. If name is not nil, it spells each
// defined type, without its type arguments.
func (t *Type) Format(name func(*Type) string) string {
	if t.Name != "" {
		return t.formatNamed(name)
	}
	switch t.Kind {
	case KindPointer:
		return "*" + t.Elem.Format(name)
	case KindSlice:
		return "[]" + t.Elem.Format(name)
	case KindArray:
		return fmt.Sprintf("[%d]%s", t.Len, t.Elem.Format(name))
	case KindMap:
		return "map[" + t.Key.Format(name) + "]" + t.Elem.Format(name)
	case KindChan:
		if t.Elem.Name == "" && t.Elem.Arrow == "<-chan" { // the arrow would go to the outer channel
			return t.Arrow + " (" + t.Elem.Format(name) + ")"
		}
		return t.Arrow + " " + t.Elem.Format(name)
	case KindFunc:
		return "func" + t.formatSignature(name)
	case KindStruct, KindInterface, KindTuple:
		return t.formatFields(name)
	}
	return t.Basic
}

func (t *Type) formatNamed(name func(*Type) string) string {
	s := t.Name
	if t.Pkg.Path != "" {
		if name != nil {
			s = name(t)
		} else {
			s = t.Pkg.Name + "." + t.Name
		}
	}
	if len(t.Args) > 0 {
		s += "[" + strings.Join(formatAll(t.Args, name), ", ") + "]"
	}
	return s
}

func (t *Type) formatSignature(name func(*Type) string) string {
	params := formatAll(t.Params, name)
	if t.Variadic {
		last := len(params) - 1
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	s := "(" + strings.Join(params, ", ") + ")"
	switch results := formatAll(t.Results, name); len(results) {
	case 0:
		return s
	case 1:
		return s + " " + results[0]
	default:
		return s + " (" + strings.Join(results, ", ") + ")"
	}
}

func (t *Type) formatFields(name func(*Type) string) string {
	parts := make([]string, len(t.Fields))
	for i, f := range t.Fields {
		switch {
		case t.Kind == KindInterface:
			parts[i] = f.Name + f.Type.formatSignature(name)
		case t.Kind == KindTuple || f.Embedded:
			parts[i] = f.Type.Format(name)
		default:
			parts[i] = f.Name + " " + f.Type.Format(name)
		}
		if f.Tag != "" {
			parts[i] += fmt.Sprintf(" %q", f.Tag)
		}
	}
	switch {
	case t.Kind == KindTuple:
		return "(" + strings.Join(parts, ", ") + ")"
	case t.Kind == KindStruct:
		return "struct{" + strings.Join(parts, "; ") + "}"
	case len(parts) == 0:
		return "any"
	}
	return "interface{" + strings.Join(parts, "; ") + "}"
}

func formatAll(types []*Type, name func(*Type) string) []string {
	texts := make([]string, len(types))
	for i, t := range types {
		texts[i] = t.Format(name)
	}
	return texts
}
