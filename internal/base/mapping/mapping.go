// Package mapping says which table and columns a Go type stands for.
package mapping

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Class is the kind of value that a column holds.
type Class uint8

// The classes.
const (
	None Class = iota // not a column type
	Bool
	Int
	Float
	Text
	Bytes
	Time
	Custom // a sql.Scanner and driver.Valuer
)

// Classify returns the class of t, and whether t is a nullable form.
func Classify(t *tree.Type) (class Class, nullable bool) {
	if elem := NullableElem(t); elem != nil {
		if class, nested := Classify(elem); !nested {
			return class, class != None
		}
		return None, false
	}
	switch {
	case t.Scanner && t.PtrValuer:
		return Custom, false
	case t.Time:
		return Time, false
	case t.IsBytes():
		return Bytes, false
	}
	switch t.Kind {
	case tree.KindBool:
		return Bool, false
	case tree.KindInt, tree.KindUint:
		return Int, false
	case tree.KindFloat:
		return Float, false
	case tree.KindString:
		return Text, false
	}
	return None, false
}

// IsColumn reports whether a value of type t fits one column.
func IsColumn(t *tree.Type) bool {
	class, _ := Classify(t)
	return class != None
}

// NullableElem returns T for *T, sql.Null[T] and its kin, and else nil.
func NullableElem(t *tree.Type) *tree.Type {
	switch {
	case t.Kind == tree.KindPointer && t.Name == "":
		return t.Elem
	case t.IsSQLNull():
		return t.Fields[0].Type
	}
	return nil
}

// A Column is a mapped field of a row struct.
type Column struct {
	Name      string
	Field     tree.StructField
	Path      []int // of field indexes, through embedded structs
	Class     Class
	Nullable  bool
	Key, Auto bool
}

// A Problem is a field that cannot be mapped.
type Problem struct {
	Pos     token.Pos
	Path    []int // set if only the queries that use the field are affected
	Message string
}

// Columns returns the columns of a row struct, in the order of its fields.
func Columns(row *tree.Type, exact bool) ([]Column, []Problem) {
	if row.Kind != tree.KindStruct || IsColumn(row) {
		return nil, []Problem{{Message: fmt.Sprintf("the rows of a table are structs, not %s", row)}}
	}
	m := mapper{exact: exact}
	m.fields(row, nil)
	if len(m.columns) == 0 && len(m.problems) == 0 {
		m.problems = []Problem{{Message: fmt.Sprintf("%s has no exported field to map to a column", row)}}
	}
	return m.columns, m.problems
}

type mapper struct {
	exact    bool
	columns  []Column
	problems []Problem
}

func (m *mapper) fields(row *tree.Type, path []int) {
	for i, f := range row.Fields {
		_, options, _ := strings.Cut(tag(f), ",")
		class, nullable := Classify(f.Type)
		fail := func(format string, args ...any) {
			m.problems = append(m.problems, Problem{Pos: f.Pos, Message: "field " + f.Name + " of " + row.String() + fmt.Sprintf(format, args...)})
		}
		switch here := append(slices.Clip(path), i); {
		case Skipped(f):
		case f.Embedded && class == None && f.Type.Kind == tree.KindStruct:
			m.fields(f.Type, here)
		case f.PkgPath != "":
		case class == None:
			fail(" has type %s, which is no column type; give the type Scan and Value methods, or skip the field with `db:\"-\"`", f.Type)
			m.problems[len(m.problems)-1].Path = here
		default:
			c := Column{Name: Name(f, m.exact), Field: f, Path: here, Class: class, Nullable: nullable}
			if problem := m.add(c, options); problem != "" {
				fail(" %s", problem)
			}
		}
	}
}

func (m *mapper) add(c Column, options string) (problem string) {
	for option := range strings.SplitSeq(options, ",") {
		switch option {
		case "":
		case "key":
			c.Key = true
		case "auto":
			c.Auto = true
		default:
			problem = fmt.Sprintf("has the unknown option %q in its db tag; the options are key and auto", option)
		}
	}
	for _, other := range m.columns {
		if strings.EqualFold(other.Name, c.Name) {
			problem = fmt.Sprintf("maps to column %q, as field %s does; rename one with a db tag", c.Name, other.Field.Name)
		}
	}
	switch {
	case strings.ContainsRune(c.Name, 0):
		problem = "has a NUL in its column name, which no engine allows"
	case c.Auto && (c.Class != Int || c.Nullable):
		problem = "is auto, so it must be an integer"
	case c.Key && c.Nullable:
		problem = "is a key, so it cannot be nullable"
	}
	m.columns = append(m.columns, c)
	return problem
}

// Skipped reports whether f is tagged as having no column.
func Skipped(f tree.StructField) bool { return tag(f) == "-" }

func tag(f tree.StructField) string { return reflect.StructTag(f.Tag).Get("db") }

// Name returns the name of the table or column that f stands for.
func Name(f tree.StructField, exact bool) string {
	switch name, _, _ := strings.Cut(tag(f), ","); {
	case name != "":
		return name
	case exact:
		return f.Name
	}
	return SnakeCase(f.Name)
}

// SnakeCase turns CustomerID into customer_id, HTTPCode into http_code and
// UserIDs into user_ids.
func SnakeCase(name string) string {
	runes := []rune(name)
	lowerAt := func(i int) bool { return i < len(runes) && unicode.IsLower(runes[i]) }
	var b strings.Builder
	for i, r := range runes {
		if i > 0 && unicode.IsUpper(r) && runes[i-1] != '_' {
			plural := lowerAt(i+1) && runes[i+1] == 's' && !lowerAt(i+2)
			if !unicode.IsUpper(runes[i-1]) || lowerAt(i+1) && !plural {
				b.WriteByte('_')
			}
		}
		b.WriteRune(unicode.ToLower(r))
	}
	return b.String()
}
