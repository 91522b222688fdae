package parse

import (
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

// wrapper returns the function that Go makes of a method that a type only has
// through embedding or a pointer.
//
//	Outer.M  =>  func(x Outer, args ...) R { return x.Inner.M(args...) }
func (f *function) wrapper(method *types.Func, path []int, meta tree.Meta) *tree.Lambda {
	l, sig := &tree.Lambda{Meta: meta}, meta.Type
	var args []tree.Expr
	for _, t := range sig.Params {
		v := &tree.Var{Name: "x", Type: t}
		l.Params, args = append(l.Params, v), append(args, &tree.Ref{Meta: tree.Meta{Origin: meta.Origin, Type: t}, Var: v})
	}
	bound := f.bind(args[0], method, path, tree.Meta{Type: f.Type(method.Signature())})
	args[0], bound.Func.Origin = bound.Recv, meta.Origin
	call := &tree.Call{Meta: tree.Meta{Origin: meta.Origin, Type: f.Type(method.Signature().Results())}, Fun: bound.Func, Args: args, Spread: sig.Variadic}
	if len(sig.Results) == 1 {
		call.Type = sig.Results[0]
	}
	if l.Body = []tree.Stmt{&tree.Return{Values: []tree.Expr{call}}}; len(sig.Results) == 0 {
		l.Body = []tree.Stmt{&tree.Do{X: call}}
	}
	return l
}
