package bind

import (
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// The SQL takes its names from the Go: aliases from the parameters of lambdas, and columns from fields.

// maxAlias keeps an alias, with a number after it, within what every engine allows.
const maxAlias = 30

// nameSources names, after a lambda's parameter, the sources whose rows it stands for. The first lambda to see them decides.
func (b *binder) nameSources(param *tree.Var, row value) {
	name := mapping.SnakeCase(param.Name)
	if len(name) > maxAlias || b.Dialect.Identifier(name) != name {
		return
	}
	rowType := row.typ()
	if p, ok := row.(*pointer); ok {
		rowType = p.elem.typ()
	}
	for ref := firstRef(row); ref != nil && ref.Alias.Serial > 0; {
		s := b.sources[ref.Alias.Serial-1]
		if s.alias.Name != "" || s.rowType == nil || !tree.Identical(s.rowType, rowType) {
			return
		}
		s.alias.Name = name
		inner, isDraft := s.rows.(*draft)
		if !isDraft {
			return
		}
		ref, _ = inner.columns.ValueOf(ref.Column).(*sqlir.Ref)
	}
}

// firstRef returns the first part of v that is a column, or nil.
func firstRef(v value) *sqlir.Ref {
	switch v := v.(type) {
	case *scalar:
		ref, _ := v.sql.(*sqlir.Ref)
		return ref
	case *pointer:
		return firstRef(v.elem)
	case *record:
		for _, field := range v.fields {
			if s, ok := field.(*scalar); ok && sqlir.IsRef(s.sql) {
				return firstRef(s)
			}
		}
		if len(v.fields) > 0 {
			return firstRef(v.fields[0])
		}
	}
	return nil
}

// fieldName returns the name for a column that holds v, which is field i of t. It is "" if v is a column whose own name says as much.
func fieldName(t *tree.Type, i int, v value) string {
	field := t.Fields[i]
	const exact = false
	s, isScalar := v.(*scalar)
	isMadeUp := t.Name == "" && field.Name == "V"+strconv.Itoa(i) // see trees.StructType
	if isScalar && sqlir.IsRef(s.sql) {
		column := s.sql.(*sqlir.Ref).Column.Name
		if isMadeUp || isSameWord(column, field.Name) || column == mapping.Name(field, exact) {
			return ""
		}
	}
	return mapping.SnakeCase(field.Name)
}

// isSameWord reports whether two names differ only in case and in underscores.
func isSameWord(a, b string) bool {
	if len(a) == len(b) {
		return strings.EqualFold(a, b)
	}
	return strings.EqualFold(strings.ReplaceAll(a, "_", ""), strings.ReplaceAll(b, "_", ""))
}

// partName returns the name for a column that holds an operand of a value which has a name. A column keeps its own.
func partName(name string, part value) string {
	if s, ok := part.(*scalar); ok {
		return nameUnlessColumn(name, s.sql)
	}
	return name
}

func nameUnlessColumn(name string, e sqlir.Expr) string {
	if sqlir.IsRef(e) {
		return ""
	}
	return name
}
