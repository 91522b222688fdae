package effects

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// addressesKeptBy returns each x for which e is a call that gets &x, and may give that pointer back.
func addressesKeptBy(e tree.Expr) (operands []tree.Expr) {
	call, ok := e.(*tree.Call)
	if !ok || call.Type.IsQuery() || returnsNewMemory(call.Fun) {
		return nil
	}
	for _, arg := range call.Args {
		if address, ok := arg.(*tree.Unary); ok && address.Op == token.AND {
			operands = append(operands, address.X)
		}
		operands = append(operands, addressesKeptBy(arg)...)
	}
	return operands
}

// returnsNewMemory reports whether fun is seen to make all that its results point to.
func returnsNewMemory(fun tree.Expr) bool {
	f, ok := fun.(*tree.Func)
	if !ok || f.Def == nil || f.Def.Body == nil || f.Def.Body.Body == nil {
		return false
	}
	isNew := true
	tree.InspectStmts(f.Def.Body.Body, func(s tree.Stmt) {
		if exit, ok := s.(*tree.Return); ok {
			isNew = isNew && exit.Values != nil && !slices.ContainsFunc(exit.Values, mayBeOldMemory)
		}
	})
	return isNew
}

// mayBeOldMemory reports whether e may point to something that was there before its function was called.
func mayBeOldMemory(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Zero:
		return false
	case *tree.Composite:
		return slices.ContainsFunc(e.Elems, mayBeOldMemory)
	case *tree.Builtin:
		if e.Name == "new" {
			return slices.ContainsFunc(e.Args, mayBeOldMemory)
		}
	case *tree.Unary:
		if e.Op == token.AND {
			return slices.Contains(PlaceOf(e.X).Path, Deref) || mayBeOldMemory(e.X)
		}
	}
	t := e.Info().Type
	return t.Basic == "" && !t.Time
}
