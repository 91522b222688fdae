package parse

import (
	"go/ast"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

// wrapper parses a method expression whose type only has the method through
// embedding or a pointer, as the function that Go makes of it.
//
//	Outer.M  =>  func(x Outer, args ...) R { return x.Inner.M(args...) }
func (f *function) wrapper(e *ast.SelectorExpr, sel *types.Selection, meta tree.Meta) tree.Expr {
	l, sig := &tree.Lambda{Meta: meta}, meta.Type
	var args []tree.Expr
	for _, t := range sig.Params {
		v := &tree.Var{Name: "x", Type: t}
		l.Params, args = append(l.Params, v), append(args, &tree.Ref{Meta: tree.Meta{Origin: meta.Origin, Type: t}, Var: v})
	}
	bound := &tree.Type{Kind: tree.KindFunc, Params: sig.Params[1:], Results: sig.Results, Variadic: sig.Variadic}
	method := f.member(args[0], e, sel, tree.Meta{Origin: meta.Origin, Type: bound}).(*tree.MethodValue)
	args[0] = method.Recv
	call := &tree.Call{Meta: tree.Meta{Origin: meta.Origin, Type: sig.Results[0]}, Fun: method.Func, Args: args, Spread: sig.Variadic}
	l.Body = []tree.Stmt{&tree.Return{StmtMeta: at(e), Values: []tree.Expr{call}}}
	return l
}
