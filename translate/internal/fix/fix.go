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
	f := fixer{Input: in}
	f.addFixes(p.Findings)
	for _, function := range p.Functions {
		f.addFixes(function.Findings)
	}
}

type fixer struct{ plan.Input }

func (f fixer) addFixes(list finding.List) {
	for i, found := range list {
		suggest := suggestions[found.Code]
		isInHelper := found.Cause.Via != nil                            // the finding then stands at the call, and not at what has to change
		isCertain := found.Code == finding.SideEffect && found.Blocks() // to make such a call once is seldom what is meant
		if suggest == nil || isInHelper || isCertain {
			continue
		}
		path := f.nodesAround(found)
		if path == nil {
			continue
		}
		if message, edits := suggest(f, path); edits != nil {
			list[i] = found.Fix(message, edits...)
		}
	}
}

func (f fixer) nodesAround(found finding.Finding) []ast.Node {
	for _, file := range f.Files {
		if file.FileStart <= found.Pos && found.Pos < file.FileEnd {
			path, _ := astutil.PathEnclosingInterval(file, found.Pos, found.End)
			return path
		}
	}
	return nil
}

// A suggestion gets the nodes around a finding, the innermost first. It returns no edits if it has no fix.
type suggestion func(f fixer, path []ast.Node) (message string, edits []analysis.TextEdit)

var suggestions = map[finding.Code]suggestion{
	finding.TimeEq:     fixer.useEqual,
	finding.PointerEq:  fixer.compareValues,
	finding.Unordered:  fixer.startOrder,
	finding.Nullable:   fixer.takeNonNil,
	finding.Column:     fixer.skipField,
	finding.TimeZone:   fixer.takeUTC,
	finding.SideEffect: fixer.callBefore,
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

func insert(pos token.Pos, text string) analysis.TextEdit { return finding.Replace(pos, pos, text) }

func isTime(t types.Type) bool { return types.Unalias(t).String() == "time.Time" }

func isBasic(t types.Type) bool {
	_, ok := t.Underlying().(*types.Basic)
	return ok
}

// useEqual mends a comparison of times. A type defined on time.Time has no Equal, and gets no fix.
//
//	a == b  =>  a.Equal(b)
func (f fixer) useEqual(path []ast.Node) (string, []analysis.TextEdit) {
	e, ok := path[0].(*ast.BinaryExpr)
	if !ok || !isTime(f.Info.TypeOf(e.X)) {
		return "", nil
	}
	call := f.operand(e.X) + ".Equal(" + f.text(ast.Unparen(e.Y)) + ")"
	if e.Op == token.NEQ {
		call = "!" + call
	}
	return "Use Equal", replace(e, call)
}

// compareValues mends a comparison of pointers to times or to basic values. An address needs no test for nil.
//
//	p == q   =>  p == nil && q == nil || p != nil && q != nil && *p == *q
//	p == &v  =>  p != nil && *p == v
func (f fixer) compareValues(path []ast.Node) (string, []analysis.TextEdit) {
	e, ok := path[0].(*ast.BinaryExpr)
	if !ok {
		return "", nil
	}
	ptr, ok := f.Info.TypeOf(e.X).Underlying().(*types.Pointer)
	if !ok {
		return "", nil
	}
	var notNil, isNil, values []string
	for _, side := range []ast.Expr{ast.Unparen(e.X), ast.Unparen(e.Y)} {
		if address, ok := side.(*ast.UnaryExpr); ok && address.Op == token.AND {
			values = append(values, f.text(address.X))
			continue
		}
		notNil = append(notNil, f.text(side)+" != nil")
		isNil = append(isNil, f.text(side)+" == nil")
		values = append(values, "*"+f.operand(side))
	}
	var same string
	switch {
	case isTime(ptr.Elem()):
		same = strings.TrimPrefix(values[0], "*") + ".Equal(" + values[1] + ")"
	case isBasic(ptr.Elem()):
		same = values[0] + " == " + values[1]
	default:
		return "", nil
	}
	test := strings.Join(append(notNil, same), " && ")
	if len(isNil) == 2 {
		test = strings.Join(isNil, " && ") + " || " + test
	}
	_, isOperand := path[1].(*ast.BinaryExpr)
	switch {
	case e.Op == token.NEQ:
		test = "!(" + test + ")"
	case isOperand:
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

// startOrder mends a ThenBy on a query that has no order.
//
//	ThenBy(q, f)  =>  OrderBy(q, f)
func (fixer) startOrder(path []ast.Node) (string, []analysis.TextEdit) {
	id := operatorName(path[0])
	if id == nil || !strings.HasPrefix(id.Name, "ThenBy") {
		return "", nil
	}
	name := "OrderBy" + strings.TrimPrefix(id.Name, "ThenBy")
	return "Use " + name, replace(id, name)
}

// takeNonNil mends Min or Max of a pointer. The result loses a level of
// pointer, so this is offered only where any type will do.
//
//	Min(q, f)  =>  Min(NonNil(q, f), func(v T) T { return v })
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
	elem := f.text(result.X)
	qualifier := strings.TrimSuffix(f.text(call.Fun), id.Name)
	return "Take the values that are not nil", []analysis.TextEdit{
		insert(call.Lparen+1, qualifier+"NonNil("),
		insert(key.End(), "), func(v "+elem+") "+elem+" { return v }"),
	}
}

// acceptsAnyPointer reports whether the value inside parents is dropped or only compared.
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
//
//	Done chan bool  =>  Done chan bool `db:"-"`
func (f fixer) skipField(path []ast.Node) (string, []analysis.TextEdit) {
	const near = 3 // a field that is further out only contains the code with the finding
	for _, n := range path[:min(near, len(path))] {
		field, ok := n.(*ast.Field)
		if !ok || field.Tag != nil || len(field.Names) != 1 {
			continue
		}
		if !isColumnLike(f.Info.TypeOf(field.Type)) {
			return "Skip the field", []analysis.TextEdit{insert(field.End(), " `db:\"-\"`")}
		}
	}
	return "", nil
}

// isColumnLike reports whether a finding about a field of type t must have another cause than its type.
func isColumnLike(t types.Type) bool {
	isTable := strings.Contains(t.String(), "/linq.")
	return isBasic(t) || isTable
}
