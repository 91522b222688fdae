package parse

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

// A global is a package-level function variable that nothing can change.
type global struct {
	init  ast.Expr  // nil once parsing has begun
	value tree.Expr // nil if it is not known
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
		f := newFunction(p, new(tree.Def))
		parsed := f.try(func() { g.value = f.as(init, v.Type()) })
		if parsed && !isFixed(g.value) {
			g.value = nil
		}
	}
	return g.value
}

// findFixedGlobals fills p.globals with the variables that keep their first value.
func (p *Package) findFixedGlobals() {
	p.globals = map[*types.Var]*global{}
	var changed []ast.Expr
	for _, file := range p.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			if spec, ok := n.(*ast.ValueSpec); ok {
				p.addGlobals(spec)
			}
			changed = p.appendChanged(changed, n)
			return true
		})
	}
	for _, e := range changed {
		v, ok := p.Info.Uses[nameOf(e)].(*types.Var)
		if !ok || p.globals[v] == nil {
			continue
		}
		// A test's stub does not count, so that the answer is the same with and without tests.
		isStub := p.InTest(e) && !p.InTest(p.globals[v].init)
		if !isStub {
			delete(p.globals, v)
		}
	}
}

// addGlobals adds the variables of spec that have a value of their own, and that no other package can assign.
func (p *Package) addGlobals(spec *ast.ValueSpec) {
	if len(spec.Values) != len(spec.Names) {
		return
	}
	for i, name := range spec.Names {
		v, ok := p.Info.Defs[name].(*types.Var)
		if ok && (!v.Exported() || p.Pkg.Name() == "main") {
			p.globals[v] = &global{init: spec.Values[i]}
		}
	}
}

// appendChanged appends the expressions that n itself assigns, or takes the address of.
func (p *Package) appendChanged(changed []ast.Expr, n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return append(changed, n.Lhs...)
	case *ast.RangeStmt:
		return append(changed, n.Key, n.Value)
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return append(changed, n.X)
		}
	case *ast.SelectorExpr:
		if sel := p.Info.Selections[n]; sel != nil && hasPointerReceiver(sel.Obj()) {
			return append(changed, n.X)
		}
	}
	return changed
}

// isFixed reports whether evaluating e again gives the same function.
func isFixed(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Func, *tree.Lambda, *tree.Const:
		return true
	case *tree.Convert:
		return isFixed(e.X)
	case *tree.Call:
		for _, arg := range e.Args {
			if !isFixed(arg) {
				return false
			}
		}
		result := soleResult(e.Fun)
		// A further call is not followed, because it might be recursive.
		return result != nil && !isCall(result) && isFixed(result)
	}
	return false
}

// soleResult returns x if fun is a declared function whose whole body is "return x", and else nil.
func soleResult(fun tree.Expr) tree.Expr {
	f, ok := fun.(*tree.Func)
	if !ok || f.Def == nil || f.Def.Body == nil {
		return nil
	}
	body := f.Def.Body.Body
	if len(body) != 1 {
		return nil
	}
	ret, ok := body[0].(*tree.Return)
	if !ok || len(ret.Values) != 1 {
		return nil
	}
	return ret.Values[0]
}

func isCall(e tree.Expr) bool {
	if c, ok := e.(*tree.Convert); ok {
		return isCall(c.X)
	}
	_, ok := e.(*tree.Call)
	return ok
}
