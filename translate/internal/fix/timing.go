package fix

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/gosrc"
)

// takeUTC mends a call that depends on the zone of a parameter. Its receiver must start with one.
//
//	start.Add(d).Day()  =>  start.UTC().Add(d).Day()
func (f fixer) takeUTC(path []ast.Node) (string, []analysis.TextEdit) {
	lambda := outermostLambda(path)
	receiver, _ := path[0].(ast.Expr)
	for {
		call, isCall := receiver.(*ast.CallExpr)
		if !isCall {
			break
		}
		method, ok := call.Fun.(*ast.SelectorExpr)
		if !ok || f.Info.Selections[method] == nil || !isTime(f.Info.TypeOf(method.X)) || method.Sel.Name == "In" {
			break
		}
		receiver = method.X
	}
	if lambda == nil || receiver == nil || receiver == path[0] || f.usesInsideOf(lambda, receiver) {
		return "", nil
	}
	return "Take the time in UTC", []analysis.TextEdit{insert(receiver.End(), ".UTC()")}
}

// callBefore mends a call that may vary, by making it once, before the statement that has the lambda.
//
//	q.Update(func(r *R) { r.S = t.Token() })  =>  token := t.Token(); q.Update(func(r *R) { r.S = token })
func (f fixer) callBefore(path []ast.Node) (string, []analysis.TextEdit) {
	call, isCall := path[0].(*ast.CallExpr)
	lambda := outermostLambda(path)
	if !isCall || lambda == nil || f.usesInsideOf(lambda, call) || isGuarded(path, lambda) {
		return "", nil
	}
	if _, isTuple := f.Info.TypeOf(call).(*types.Tuple); isTuple {
		return "", nil
	}
	around := path[slices.Index(path, ast.Node(lambda)):]
	block := slices.IndexFunc(around, func(n ast.Node) bool {
		_, isBlock := n.(*ast.BlockStmt)
		return isBlock
	})
	if block < 0 {
		return "", nil
	}
	stmt := around[block-1]
	switch stmt.(type) {
	case *ast.ExprStmt, *ast.AssignStmt, *ast.ReturnStmt:
	default:
		return "", nil
	}
	name := freeName(call, around[len(around)-2])
	indent := strings.Repeat("\t", f.Fset.Position(stmt.Pos()).Column-1)
	return "Make the call once, before the query", append(replace(call, name), insert(stmt.Pos(), name+" := "+f.text(call)+"\n"+indent))
}

// isGuarded reports whether lambda may skip the node that path starts at.
func isGuarded(path []ast.Node, lambda *ast.FuncLit) bool {
	return slices.ContainsFunc(path[:slices.Index(path, ast.Node(lambda))], func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.IfStmt, *ast.CaseClause:
			return true
		case *ast.BinaryExpr:
			return n.Op == token.LAND || n.Op == token.LOR
		}
		return false
	})
}

// freeName returns a name for the result of call that decl does not have.
func freeName(call *ast.CallExpr, decl ast.Node) string {
	isTaken := map[string]bool{}
	for n := range ast.Preorder(decl) {
		if id, ok := n.(*ast.Ident); ok {
			isTaken[id.Name] = true
		}
	}
	name := "value"
	if id := operatorName(call.Fun); id != nil && !isTaken[gosrc.LocalName(id.Name)] {
		name = gosrc.LocalName(id.Name)
	}
	candidate := name
	for n := 2; isTaken[candidate]; n++ {
		candidate = name + strconv.Itoa(n)
	}
	return candidate
}

func outermostLambda(path []ast.Node) (lambda *ast.FuncLit) {
	for _, n := range path {
		if l, ok := n.(*ast.FuncLit); ok {
			lambda = l
		}
	}
	return lambda
}

// usesInsideOf reports whether e names something that lambda declares.
func (f fixer) usesInsideOf(lambda *ast.FuncLit, e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		id, _ := n.(*ast.Ident)
		if obj := f.Info.Uses[id]; obj != nil && lambda.Pos() <= obj.Pos() && obj.Pos() < lambda.End() {
			return true
		}
	}
	return false
}
