package parse

import (
	"go/ast"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

// methodExpr parses T.M, which is the method M as a function of its receiver.
func (f *function) methodExpr(e *ast.SelectorExpr, sel *types.Selection, meta tree.Meta) tree.Expr {
	method, _ := sel.Obj().(*types.Func)
	recv := f.typeOf(e.X)
	fn := f.funcOf(method, recv, meta)
	if needsWrapper(method, sel.Index(), fn.Recv) {
		if !types.IsInterface(recv) {
			return f.wrapper(method, sel.Index(), meta)
		}
		fn.Def = nil // its first parameter is not the declared receiver
	}
	return f.instantiate(fn, method, e.Sel)
}

// needsWrapper reports whether the type recv has the method only through embedding or a pointer.
// path leads from recv to the method, as in [types.Selection.Index].
func needsWrapper(method *types.Func, path []int, recv *tree.Type) bool {
	isPromoted := len(path) > 1
	isPointer := recv.Kind == tree.KindPointer
	return isPromoted || hasPointerReceiver(method) != isPointer
}

// wrapper returns the function that Go makes of a method that a type only has
// through embedding or a pointer.
//
//	Outer.M  =>  func(x Outer, args ...) R { return x.Inner.M(args...) }
func (f *function) wrapper(method *types.Func, path []int, meta tree.Meta) *tree.Lambda {
	l := &tree.Lambda{Meta: meta}
	sig := meta.Type
	var args []tree.Expr
	for _, t := range sig.Params {
		v := &tree.Var{Name: "x", Type: t}
		l.Params = append(l.Params, v)
		args = append(args, refAt(v, meta.Origin))
	}
	bound := f.bind(args[0], method, path, tree.Meta{Type: f.Type(method.Signature())})
	bound.Func.Origin = meta.Origin
	args[0] = bound.Recv
	call := &tree.Call{
		Meta:   tree.Meta{Origin: meta.Origin, Type: f.Type(method.Signature().Results())},
		Fun:    bound.Func,
		Args:   args,
		Spread: sig.Variadic,
	}
	if len(sig.Results) == 1 {
		call.Type = sig.Results[0]
	}
	if len(sig.Results) == 0 {
		l.Body = []tree.Stmt{&tree.Do{X: call}}
	} else {
		l.Body = []tree.Stmt{&tree.Return{Values: []tree.Expr{call}}}
	}
	return l
}
