// Package fix suggests the edits that mend a finding, where they are mechanical.
package fix

import (
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// Suggest adds fixes to the findings of p whose cause is in plain sight.
func Suggest(in plan.Input, p *plan.Package) {
	lists := []finding.List{p.Findings}
	for _, f := range p.Functions {
		lists = append(lists, f.Findings)
	}
	for _, list := range lists {
		for i, f := range list {
			suggest := suggestions[f.Code]
			if suggest == nil || f.Cause.Via != nil {
				continue
			}
			for _, file := range in.Files {
				if file.FileStart <= f.Pos && f.Pos < file.FileEnd {
					path, _ := astutil.PathEnclosingInterval(file, f.Pos, f.End)
					if message, edits := suggest(fixer{in}, path); edits != nil {
						list[i] = f.Fix(message, edits...)
					}
				}
			}
		}
	}
}

type fixer struct{ plan.Input }

// A suggestion gets the nodes around a finding, the innermost first.
var suggestions = map[finding.Code]func(fixer, []ast.Node) (string, []analysis.TextEdit){
	finding.TimeEq:    fixer.useEqual,
	finding.PointerEq: fixer.compareValues,
	finding.Unordered: fixer.startOrder,
	finding.Nullable:  fixer.takeNonNil,
	finding.Column:    fixer.skipField,
}

func (f fixer) text(n ast.Node) string {
	var b strings.Builder
	if format.Node(&b, f.Fset, n) != nil {
		return "_"
	}
	return b.String()
}

// operand returns e as it can stand before a dot, or after a star.
func (f fixer) operand(e ast.Expr) string {
	switch e.(type) {
	case *ast.StarExpr, *ast.UnaryExpr, *ast.BinaryExpr:
		return "(" + f.text(e) + ")"
	}
	return f.text(e)
}

func replace(n ast.Node, text string) []analysis.TextEdit {
	return []analysis.TextEdit{finding.Replace(n.Pos(), n.End(), text)}
}

// useEqual: a == b => a.Equal(b).
func (f fixer) useEqual(path []ast.Node) (string, []analysis.TextEdit) {
	e, ok := path[0].(*ast.BinaryExpr)
	if !ok || types.Unalias(f.Info.TypeOf(e.X)).String() != "time.Time" {
		return "", nil
	}
	call := f.operand(e.X) + ".Equal(" + f.text(ast.Unparen(e.Y)) + ")"
	if e.Op == token.NEQ {
		call = "!" + call
	}
	return "Use Equal", replace(e, call)
}

// compareValues: p == q => both are nil, or neither is and *p == *q.
func (f fixer) compareValues(path []ast.Node) (string, []analysis.TextEdit) {
	e, ok := path[0].(*ast.BinaryExpr)
	if !ok {
		return "", nil
	}
	ptr, ok := f.Info.TypeOf(e.X).Underlying().(*types.Pointer)
	if !ok {
		return "", nil
	}
	_, basic := ptr.Elem().Underlying().(*types.Basic)
	var set, unset, values []string
	for _, side := range []ast.Expr{ast.Unparen(e.X), ast.Unparen(e.Y)} {
		if address, ok := side.(*ast.UnaryExpr); ok && address.Op == token.AND {
			values = append(values, f.text(address.X))
			continue
		}
		set, unset, values = append(set, f.text(side)+" != nil"), append(unset, f.text(side)+" == nil"), append(values, "*"+f.operand(side))
	}
	same := values[0] + " == " + values[1]
	if types.Unalias(ptr.Elem()).String() == "time.Time" {
		same = strings.TrimPrefix(values[0], "*") + ".Equal(" + values[1] + ")"
	} else if !basic {
		return "", nil
	}
	test := strings.Join(append(set, same), " && ")
	if len(unset) == 2 {
		test = strings.Join(unset, " && ") + " || " + test
	}
	if _, nested := path[1].(*ast.BinaryExpr); e.Op == token.NEQ {
		test = "!(" + test + ")"
	} else if nested {
		test = "(" + test + ")"
	}
	return "Compare the values", replace(e, test)
}

// operatorName returns the identifier that names the operator at a finding.
func operatorName(n ast.Node) *ast.Ident {
	switch n := n.(type) {
	case *ast.SelectorExpr:
		return n.Sel
	case *ast.Ident:
		return n
	}
	return nil
}

// startOrder: ThenBy => OrderBy.
func (fixer) startOrder(path []ast.Node) (string, []analysis.TextEdit) {
	id := operatorName(path[0])
	if id == nil || !strings.HasPrefix(id.Name, "ThenBy") {
		return "", nil
	}
	name := "OrderBy" + strings.TrimPrefix(id.Name, "ThenBy")
	return "Use " + name, replace(id, name)
}

// takeNonNil: Min(q, f) => Min(NonNil(q, f), identity). The result loses a
// level of pointer, so this is offered only where any type will do.
func (f fixer) takeNonNil(path []ast.Node) (string, []analysis.TextEdit) {
	id := operatorName(path[0])
	call, ok := path[1].(*ast.CallExpr)
	if id == nil || !ok || len(call.Args) != 2 || !acceptsAnyPointer(path[2:]) {
		return "", nil
	}
	key, ok := call.Args[1].(*ast.FuncLit)
	if !ok || key.Type.Results.NumFields() != 1 {
		return "", nil
	}
	result, ok := key.Type.Results.List[0].Type.(*ast.StarExpr)
	if !ok {
		return "", nil
	}
	elem, qualifier := f.text(result.X), strings.TrimSuffix(f.text(call.Fun), id.Name)
	return "Take the values that are not nil", []analysis.TextEdit{
		finding.Replace(call.Lparen+1, call.Lparen+1, qualifier+"NonNil("),
		finding.Replace(key.End(), key.End(), "), func(v "+elem+") "+elem+" { return v }"),
	}
}

func acceptsAnyPointer(parents []ast.Node) bool {
	switch parent := parents[0].(type) {
	case *ast.ExprStmt, *ast.BinaryExpr:
		return true
	case *ast.AssignStmt:
		id, ok := parent.Lhs[0].(*ast.Ident)
		return ok && id.Name == "_" && len(parent.Lhs) == 1
	}
	return false
}

// skipField tags a field whose type is no column type.
func (f fixer) skipField(path []ast.Node) (string, []analysis.TextEdit) {
	for _, n := range path[:min(3, len(path))] {
		if field, ok := n.(*ast.Field); ok && field.Tag == nil && len(field.Names) == 1 && !isColumnLike(f.Info.TypeOf(field.Type)) {
			return "Skip the field", []analysis.TextEdit{finding.Replace(field.End(), field.End(), " `db:\"-\"`")}
		}
	}
	return "", nil
}

// isColumnLike reports whether a finding about a field of type t must have another cause than its type.
func isColumnLike(t types.Type) bool {
	_, basic := t.Underlying().(*types.Basic)
	return basic || strings.Contains(t.String(), "/linq.")
}
