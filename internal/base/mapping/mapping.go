// Package mapping says which table and columns a Go type stands for.
//
// Package linq has the same rules once more, for its tables in memory, because
// it may import only the standard library. The table in agreement_test.go holds
// both to them, and lists where they differ.
package mapping

import (
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Column is a mapped field of a row struct.
type Column struct {
	Name      string
	Field     tree.StructField
	Path      []int // of field indexes, through embedded structs
	Class     Class
	Nullable  bool
	Key, Auto bool
	Default   bool          // on insert, a zero leaves it to the database
	Generated bool          // the database computes it
	Unit      time.Duration // of a time that is tagged as stored as an integer, or else 0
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
	exact    bool // a column has the name of its field, and not the snake case of that
	columns  []Column
	problems []Problem
}

// fields maps the fields of a row, or of the struct that it embeds at path.
func (m *mapper) fields(row *tree.Type, path []int) {
	for i, f := range row.Fields {
		if Skipped(f) {
			continue
		}
		fieldPath := append(slices.Clip(path), i)
		class, nullable := classOfField(f)
		if f.Embedded && class == None && f.Type.Kind == tree.KindStruct {
			m.fields(f.Type, fieldPath)
			continue
		}
		if isExported := f.PkgPath == ""; !isExported {
			if f.Embedded && class == Document {
				fault := "is tagged json, so it must be exported; give it a name"
				m.problems = append(m.problems, Problem{Pos: f.Pos, Path: fieldPath, Message: describe(row, f, fault)})
			}
			continue
		}
		if class == None {
			fault := fmt.Sprintf("has type %s, which is no column type; "+
				"tag it `db:\",json\"`, give the type Scan and Value methods, or skip the field with `db:\"-\"`", f.Type)
			m.problems = append(m.problems, Problem{Pos: f.Pos, Path: fieldPath, Message: describe(row, f, fault)})
			continue
		}
		c := Column{Name: Name(f, m.exact), Field: f, Path: fieldPath, Class: class, Nullable: nullable}
		unknownOption := c.setOptions()
		if fault := m.check(c, unknownOption); fault != "" {
			m.problems = append(m.problems, Problem{Pos: f.Pos, Message: describe(row, f, fault)})
		}
		m.columns = append(m.columns, c)
	}
}

func describe(row *tree.Type, f tree.StructField, fault string) string {
	return fmt.Sprintf("field %s of %s %s", f.Name, row, fault)
}

// setOptions applies the options in the tag of c's field. It returns the last that is unknown, or "".
func (c *Column) setOptions() (unknown string) {
	for _, option := range options(c.Field) {
		switch option {
		case "key":
			c.Key = true
		case "auto":
			c.Auto = true
		case "default":
			c.Default = true
		case "generated":
			c.Generated = true
		case "unix":
			c.Unit = time.Second
		case "unixmilli":
			c.Unit = time.Millisecond
		case "json": // it has decided the class
		default:
			unknown = option
		}
	}
	return unknown
}

// check returns the gravest fault of a new column, or "".
func (m *mapper) check(c Column, unknownOption string) string {
	switch {
	case strings.ContainsRune(c.Name, 0):
		return "has a NUL in its column name, which no engine allows"
	case c.Auto && c.Class != Int:
		return "is auto, so it must be an integer"
	case c.Auto && (c.Default || c.Generated) || c.Default && c.Generated:
		return "has more than one of the tags auto, default and generated; keep the one that its column is"
	case c.Key && (c.Class == List || c.Class == Document || c.Class == Scanned):
		return "is a key, so it must be one value that SQL can compare"
	case c.Key && c.Nullable && !c.Auto && !isLibraryNull(c.Field.Type):
		return "is a key, so it cannot be nullable"
	case hasOption(c.Field, "json") && c.Class != Document && c.Class != Bytes && c.Class != Custom:
		return "is tagged json, so it must be a struct, a map or a slice"
	case c.Unit != 0 && c.Class != Time:
		return "is tagged as a Unix time, so it must be a time.Time"
	case hasOption(c.Field, "unix") && hasOption(c.Field, "unixmilli"):
		return "is tagged both unix and unixmilli; keep the one that its column holds"
	}
	for _, other := range slices.Backward(m.columns) {
		if strings.EqualFold(other.Name, c.Name) {
			return fmt.Sprintf("maps to column %q, as field %s does; rename one with a db tag", c.Name, other.Field.Name)
		}
	}
	if unknownOption != "" {
		return fmt.Sprintf("has the unknown option %q in its db tag; the options are key, auto, default, generated, json, unix and unixmilli", unknownOption)
	}
	return ""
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

// Namespace returns the database's schema that holds the table f, or "" for the default.
func Namespace(f tree.StructField, settings *tree.Schema) string {
	for _, option := range options(f) {
		if name, ok := strings.CutPrefix(option, "schema="); ok {
			return name
		}
	}
	return settings.Namespace
}

// options returns the parts of f's tag that follow the name.
func options(f tree.StructField) []string {
	_, rest, _ := strings.Cut(tag(f), ",")
	return strings.FieldsFunc(rest, func(r rune) bool { return r == ',' })
}

func hasOption(f tree.StructField, option string) bool { return slices.Contains(options(f), option) }

// TableFault returns what is wrong with the options in the tag of the table f, or "".
func TableFault(f tree.StructField) string {
	for _, option := range options(f) {
		name, isSchema := strings.CutPrefix(option, "schema=")
		if isSchema && (name == "" || strings.ContainsRune(name, 0)) {
			return fmt.Sprintf("the db tag of %s names no schema that an engine can have; write schema=NAME", f.Name)
		}
	}
	return ""
}

// SnakeCase turns CustomerID into customer_id, HTTPCode into http_code and
// UserIDs into user_ids.
func SnakeCase(name string) string {
	runes := []rune(name)
	var b strings.Builder
	for i, r := range runes {
		if needsUnderscore(runes, i) {
			b.WriteByte('_')
		}
		b.WriteRune(unicode.ToLower(r))
	}
	return b.String()
}

// needsUnderscore reports whether a capital at name[i] starts a new word.
func needsUnderscore(name []rune, i int) bool {
	if i == 0 || !unicode.IsUpper(name[i]) || name[i-1] == '_' {
		return false
	}
	if !unicode.IsUpper(name[i-1]) {
		return true
	}
	// The last of several capitals starts a word, as in HTTPCode, unless only the s of a plural follows.
	isLower := func(i int) bool { return i < len(name) && unicode.IsLower(name[i]) }
	if !isLower(i + 1) {
		return false
	}
	isPlural := name[i+1] == 's' && !isLower(i+2)
	return !isPlural
}
