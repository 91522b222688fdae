package parse

import (
	"go/ast"
	"go/types"
)

// whyOpaque says why a function can never become part of a query, or "" if it might.
// It looks only at syntax, so that most code is never parsed. loops is tree.Def.Loops.
func (p *Package) whyOpaque(decl *ast.FuncDecl, sig *types.Signature) (why string, loops bool) {
	switch {
	case decl.Body == nil:
		return "it has no Go body", false
	case p.MentionsQueries(decl):
		return "", false
	case !isValueLike(sig) && !givesFunc(sig):
		return "its signature has types that SQL has no use for", false
	}
	ast.Inspect(decl.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ForStmt, *ast.RangeStmt:
			switch {
			case takesFunc(sig) || givesFunc(sig): // it may combine functions, as allOf(predicates...) does
			case p.searchesSlice(n, sig):
				loops = true
			default:
				why = "it has a loop"
			}
		case *ast.GoStmt, *ast.DeferStmt, *ast.SelectStmt, *ast.SendStmt:
			why = "it has side effects"
		case *ast.TypeSwitchStmt:
			why = "it has a type switch"
		case *ast.ExprStmt:
			if sig.Results().Len() > 0 && !givesFunc(sig) && !p.isPanic(n.X) {
				why = "it has side effects"
			}
		}
		return why == ""
	})
	return why, loops
}

// searchesSlice reports whether loop ranges over a slice or an array, in a function that gives one plain value.
func (p *Package) searchesSlice(loop ast.Node, sig *types.Signature) bool {
	over, ok := loop.(*ast.RangeStmt)
	if !ok || sig.Results().Len() != 1 || p.Info.TypeOf(over.X) == nil || !isBasicOrTime(sig.Results().At(0).Type()) {
		return false
	}
	switch p.Info.TypeOf(over.X).Underlying().(type) {
	case *types.Slice, *types.Array:
		return true
	}
	return false
}

func (p *Package) isPanic(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && p.Info.Uses[nameOf(call.Fun)] == types.Universe.Lookup("panic")
}

// isValueLike reports whether a function computes a value that a query could
// use, or could be the lambda of an Update.
func isValueLike(sig *types.Signature) bool {
	if sig.Results().Len() == 0 {
		changesReceiver := sig.Recv() != nil && isPointer(sig.Recv())
		return changesReceiver || anyVar(sig.Params(), isPointer)
	}
	return !anyVar(sig.Results(), isUselessToSQL)
}

func isPointer(v *types.Var) bool {
	_, ok := v.Type().(*types.Pointer)
	return ok
}

func isUselessToSQL(v *types.Var) bool {
	if _, ok := v.Type().(*types.TypeParam); ok {
		return false // its underlying type is an interface, but its argument may be any type
	}
	switch v.Type().Underlying().(type) {
	case *types.Interface, *types.Chan, *types.Map:
		return true
	}
	return false
}

func takesFunc(sig *types.Signature) bool { return anyVar(sig.Params(), holdsFunc) }
func givesFunc(sig *types.Signature) bool { return anyVar(sig.Results(), holdsFunc) }

func holdsFunc(v *types.Var) bool {
	t := v.Type().Underlying()
	if slice, ok := t.(*types.Slice); ok {
		t = slice.Elem().Underlying()
	}
	_, ok := t.(*types.Signature)
	return ok
}

func anyVar(vars *types.Tuple, f func(*types.Var) bool) bool {
	for v := range vars.Variables() {
		if f(v) {
			return true
		}
	}
	return false
}
