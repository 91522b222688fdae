package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/translate/internal/codec"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxFactSize caps the bytes of one helper's tree, with all that it calls.
const maxFactSize = 256 << 10

// Facts returns what other packages need to know of this one: the trees of
// its exported helpers, and the directives of its schema structs.
func (p *Package) Facts() map[types.Object][]byte {
	facts := map[types.Object][]byte{}
	if path := p.Pkg.Path(); path == tree.LinqPath || strings.HasPrefix(path, tree.LinqPath+"/") {
		return facts
	}
	for f, decl := range p.funcs {
		if !f.Exported() {
			continue
		}
		def := p.Def(decl)
		if def.Broken || def.Body == nil && def.SQL == nil {
			continue
		}
		data, ok := codec.Encode(def, maxFactSize)
		if !ok {
			data, _ = codec.Encode(&tree.Def{SQL: def.SQL, Opaque: "it is too large to inline across packages"}, maxFactSize)
		}
		facts[f] = data
	}
	for name, doc := range p.typeDocs {
		if len(directive.In(doc)) > 0 && IsSchema(name.Type()) {
			facts[name], _ = codec.Encode(directive.Settings(doc), maxFactSize)
		}
	}
	return facts
}

// whyOpaque says why a function can never become part of a query, or "" if it
// might. It looks only at syntax, so that most code is never parsed.
func (p *Package) whyOpaque(decl *ast.FuncDecl, sig *types.Signature) string {
	switch {
	case decl.Body == nil:
		return "it has no Go body"
	case p.MentionsQueries(decl):
		return ""
	case !isValueLike(sig) && !givesFunc(sig):
		return "its signature has types that SQL has no use for"
	}
	why := ""
	ast.Inspect(decl.Body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ForStmt, *ast.RangeStmt:
			if !takesFunc(sig) && !givesFunc(sig) {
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
	return why
}

func (p *Package) isPanic(e ast.Expr) bool {
	call, ok := e.(*ast.CallExpr)
	return ok && p.Info.Uses[nameOf(call.Fun)] == types.Universe.Lookup("panic")
}

// isValueLike reports whether a function computes a value that a query could
// use, or could be the lambda of an Update.
func isValueLike(sig *types.Signature) bool {
	if sig.Results().Len() == 0 {
		changes := func(v *types.Var) bool {
			_, ok := v.Type().(*types.Pointer)
			return ok
		}
		return sig.Recv() != nil && changes(sig.Recv()) || anyVar(sig.Params(), changes)
	}
	return !anyVar(sig.Results(), func(v *types.Var) bool {
		_, isParam := v.Type().(*types.TypeParam)
		switch v.Type().Underlying().(type) {
		case *types.Interface, *types.Chan, *types.Map:
			return !isParam
		}
		return false
	})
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

// A global is a package-level function variable that nothing can change.
type global struct {
	init  ast.Expr
	value tree.Expr
}

// knownValue returns the function that v always holds, or nil.
func (p *Package) knownValue(v *types.Var) tree.Expr {
	if _, ok := v.Type().Underlying().(*types.Signature); !ok || v.Pkg() != p.Pkg {
		return nil
	}
	if p.globals == nil {
		p.findFixedGlobals()
	}
	g := p.globals[v]
	if g == nil {
		return nil
	}
	if init := g.init; init != nil {
		g.init = nil
		if f := newFunction(p, new(tree.Def)); f.try(func() { g.value = f.as(init, v.Type()) }) && !isFixed(g.value) {
			g.value = nil
		}
	}
	return g.value
}

func (p *Package) findFixedGlobals() {
	p.globals = map[*types.Var]*global{}
	var changed []ast.Expr
	for _, file := range p.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.ValueSpec:
				for i, name := range n.Names {
					v, ok := p.Info.Defs[name].(*types.Var)
					if ok && len(n.Values) == len(n.Names) && (!v.Exported() || p.Pkg.Name() == "main") {
						p.globals[v] = &global{init: n.Values[i]}
					}
				}
			case *ast.AssignStmt:
				changed = append(changed, n.Lhs...)
			case *ast.RangeStmt:
				changed = append(changed, n.Key, n.Value)
			case *ast.UnaryExpr:
				if n.Op == token.AND {
					changed = append(changed, n.X)
				}
			case *ast.SelectorExpr:
				if sel := p.Info.Selections[n]; sel != nil && hasPointerReceiver(sel.Obj()) {
					changed = append(changed, n.X)
				}
			}
			return true
		})
	}
	for _, e := range changed {
		// A test's stub does not count, so that the answer is the same with and without tests.
		if v, ok := p.Info.Uses[nameOf(e)].(*types.Var); ok && p.globals[v] != nil && (!p.InTest(e) || p.InTest(p.globals[v].init)) {
			delete(p.globals, v)
		}
	}
}

// isFixed reports whether evaluating e again gives the same function.
func isFixed(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Func, *tree.Lambda, *tree.Const:
		return true
	case *tree.Convert:
		return isFixed(e.X)
	case *tree.Call:
		f, ok := e.Fun.(*tree.Func)
		if !ok || f.Def == nil || f.Def.Body == nil || len(f.Def.Body.Body) != 1 {
			return false
		}
		ret, ok := f.Def.Body.Body[0].(*tree.Return)
		for _, arg := range e.Args {
			ok = ok && isFixed(arg)
		}
		return ok && len(ret.Values) == 1 && !isCall(ret.Values[0]) && isFixed(ret.Values[0])
	}
	return false
}

func isCall(e tree.Expr) bool {
	if c, ok := e.(*tree.Convert); ok {
		return isCall(c.X)
	}
	_, ok := e.(*tree.Call)
	return ok
}
