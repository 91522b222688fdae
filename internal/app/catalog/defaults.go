package catalog

import (
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkLiterals reports where the literal of an inserted row says one thing about a default, and its tags another.
func (w write) checkLiterals() {
	call := operatorCall(w.in, w.statement.Write.At)
	if w.inserts() == nil || call == nil || len(operands(w.in, call)) == 0 {
		return
	}
	for _, literal := range rowLiterals(w.in, operands(w.in, call)[0]) {
		for _, field := range w.statement.Write.Columns {
			column := w.source.schema.Column(w.table, field.Name)
			if column == nil || field.Auto || field.Generated || !fillsOtherwise(column, field) {
				continue
			}
			isAssigned := assignsField(literal.scope, field.Field.Name) || assignsField(declarationAt(w.in, call.Pos()), field.Field.Name)
			switch element, parent, ok := literal.element(w.in.Info, field.Path); {
			case !ok || isAssigned:
			case element == nil && !field.Default:
				w.reportLeftOut(literal, field, column)
			case element != nil && field.Default && isZeroLiteral(w.in.Info, element.Value, field):
				w.reportZero(element, parent, field, column)
			}
		}
	}
}

func (w write) reportLeftOut(literal rowLiteral, field mapping.Column, column *dbschema.Column) {
	option := "default"
	wanted := "its default " + column.Default
	if column.IsNumbered() {
		option = "auto"
		wanted = "a number"
	}
	at := tree.Origin{Pos: literal.Pos(), End: literal.Lbrace + 1}
	isNew := w.report(at, finding.Schema, "leaves out "+field.Name,
		"this row leaves out %s, so column %s.%s gets Go's zero, and not %s as in %s; tag the field %s, or give it a value",
		field.Field.Name, w.table.FullName(), column.Name, wanted, w.source.name, option)
	if isNew {
		w.offerFix(change{field: field.Field.Pos, option: option})
	}
}

func (w write) reportZero(element *ast.KeyValueExpr, parent *ast.CompositeLit, field mapping.Column, column *dbschema.Column) {
	isNew := w.report(tree.Origin{Pos: element.Pos(), End: element.End()}, finding.Schema, "zero",
		"field %s is tagged default, so this zero is not stored: column %s.%s gets its default %s, as in %s; "+
			"leave the field out, or make it a pointer to store a zero",
		field.Field.Name, w.table.FullName(), column.Name, column.Default, w.source.name)
	if !isNew {
		return
	}
	removal := analysis.TextEdit{Pos: element.Pos(), End: parent.Rbrace}
	if next := slices.Index(parent.Elts, ast.Expr(element)) + 1; next < len(parent.Elts) {
		removal.End = parent.Elts[next].Pos()
	}
	w.offerEdits("Leave the field out", removal)
}

// defaultLiteral finds the constant in a default, without its parentheses, quotes and cast.
var defaultLiteral = regexp.MustCompile(`^\(*(?:[bx]?'([^']*)'|([\w.]+))\)*(?:::[\w ."\[\](),]+)?$`)

var zeroNumber = regexp.MustCompile(`^(?i:0+(\.0*)?|00:00:00|f|false)$`)

// fillsOtherwise reports whether the engine, left to itself, gives a column something else than the zero of its field does.
func fillsOtherwise(column *dbschema.Column, field mapping.Column) bool {
	if column.IsNumbered() {
		return true
	}
	match := defaultLiteral.FindStringSubmatch(column.Default)
	if match == nil || field.Nullable {
		return column.Default != ""
	}
	switch value := match[1] + match[2]; field.Class {
	case mapping.Text:
		return value != ""
	case mapping.Bytes:
		return value != "" && value != `\x`
	case mapping.List:
		return value != "{}" && value != "[]"
	default:
		return value != "" && !zeroNumber.MatchString(value)
	}
}

// isZeroLiteral reports whether e is the zero of a field, written out.
func isZeroLiteral(info *types.Info, e ast.Expr, field mapping.Column) bool {
	if literal, ok := ast.Unparen(e).(*ast.CompositeLit); ok {
		kind := field.Field.Type.Kind
		return len(literal.Elts) == 0 && (kind == tree.KindStruct || kind == tree.KindArray)
	}
	switch value := info.Types[e].Value; {
	case value == nil:
		return info.Types[e].IsNil()
	case value.Kind() == constant.Bool:
		return !constant.BoolVal(value)
	case value.Kind() == constant.String:
		return constant.StringVal(value) == ""
	default:
		return constant.Sign(value) == 0
	}
}
