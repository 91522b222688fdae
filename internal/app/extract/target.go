package extract

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/tree"
)

// findTarget returns the whole query of which the range is a part, or nil.
func (x *extraction) findTarget(pos, end token.Pos) ast.Expr {
	target := x.queryAt(pos, end)
	// A query that is kept in a variable ends where that is last used.
	for v := x.assignedFrom(target); v != nil; v = x.assignedFrom(target) {
		uses := x.usesOf(v, x.decl)
		if len(uses) == 0 || uses[len(uses)-1].Pos() < target.End() {
			break
		}
		last := uses[len(uses)-1]
		target = x.queryAt(last.Pos(), last.End())
	}
	// A function that returns the query itself gets a method that streams, too.
	if name := x.operator(target); name == "Slice" || name == "All" {
		return ast.Unparen(target.(*ast.CallExpr).Fun).(*ast.SelectorExpr).X
	}
	return target
}

// queryAt returns the outermost query around a range or, failing that, the first in its statement.
func (x *extraction) queryAt(pos, end token.Pos) (query ast.Expr) {
	path, _ := astutil.PathEnclosingInterval(x.file, pos, end)
	for _, n := range path {
		if x.isQuery(n) {
			query = n.(ast.Expr)
		}
	}
	i := slices.IndexFunc(path, isStatement)
	_, isVariable := query.(*ast.Ident)
	isOnlyAssigned := isVariable && isAssigned(path)
	if query != nil && !isOnlyAssigned || i < 0 {
		return query
	}
	query = nil
	ast.Inspect(path[i], func(n ast.Node) bool {
		_, isName := n.(*ast.Ident)
		if query == nil && !isName && x.isQuery(n) {
			query = n.(ast.Expr)
		}
		_, isBlock := n.(*ast.BlockStmt)
		return query == nil && !isBlock
	})
	return query
}

func isStatement(n ast.Node) bool {
	_, ok := n.(ast.Stmt)
	return ok
}

// isAssigned reports whether the first node of a path is on the left of an assignment.
func isAssigned(path []ast.Node) bool {
	assignment, ok := path[1].(*ast.AssignStmt)
	return ok && path[0].Pos() < assignment.TokPos
}

// isQuery reports whether n is a query, or ends one.
func (x *extraction) isQuery(n ast.Node) bool {
	e, ok := n.(ast.Expr)
	if !ok || !x.Info.Types[e].IsValue() {
		return false
	}
	return linqtype.IsQuery(x.Info.TypeOf(e)) || x.operator(e) != ""
}

// operator returns the name of the operator that e calls, or "".
func (x *extraction) operator(e ast.Expr) string {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return ""
	}
	f := typeutil.StaticCallee(x.Info, call)
	if f == nil || f.Pkg() == nil || f.Pkg().Path() != tree.LinqPath {
		return ""
	}
	if f.Signature().Recv() == nil && (len(call.Args) == 0 || !linqtype.IsQuery(x.Info.TypeOf(call.Args[0]))) {
		return ""
	}
	return f.Name()
}

// assignedFrom returns the local variable that gets the query e, or nil.
func (x *extraction) assignedFrom(e ast.Expr) types.Object {
	if e == nil || !linqtype.IsQuery(x.Info.TypeOf(e)) {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(x.file, e.Pos(), e.End())
	assignment, ok := path[slices.Index(path, ast.Node(e))+1].(*ast.AssignStmt)
	if !ok || len(assignment.Lhs) != 1 {
		return nil
	}
	name, _ := assignment.Lhs[0].(*ast.Ident)
	if v := x.Info.ObjectOf(name); x.isLocal(v) {
		return v
	}
	return nil
}

// isLocal reports whether obj is declared inside the declaration at hand, and is no field, method or label.
func (x *extraction) isLocal(obj types.Object) bool {
	_, isLabel := obj.(*types.Label)
	return obj != nil && !isLabel && obj.Parent() != nil && obj.Parent() != x.Pkg.Scope() && contains(x.decl, obj.Pos())
}

func (x *extraction) usesOf(obj types.Object, in ast.Node) (uses []*ast.Ident) {
	for n := range ast.Preorder(in) {
		if name, ok := n.(*ast.Ident); ok && x.Info.Uses[name] == obj {
			uses = append(uses, name)
		}
	}
	return uses
}
