package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/tree"
)

// A global is a package-level variable that nothing can change.
type global struct {
	init  ast.Expr  // nil once parsing has begun
	value tree.Expr // nil if it is not known
}

// knownValue returns the function that v always holds, or nil.
func (p *Package) knownValue(v *types.Var) tree.Expr {
	if _, ok := v.Type().Underlying().(*types.Signature); !ok {
		return nil
	}
	return p.fixedValue(v, isFixed)
}

// knownInit returns the time zone, or the map or list of functions, that v always holds, or nil.
func (p *Package) knownInit(v *types.Var) tree.Expr {
	if isZone(v.Type()) {
		return p.fixedValue(v, func(e tree.Expr) bool { return tree.Callee(e) == "time.FixedZone" })
	}
	if collection, ok := v.Type().Underlying().(interface{ Elem() types.Type }); ok && hasFunc(collection.Elem()) {
		return p.fixedValue(v, isFixedLiteral)
	}
	return nil
}

// changes is [tree.Global.Changes]. Of another package's variable nothing is known.
func (p *Package) changes(v *types.Var) bool {
	if v.Pkg() != p.Pkg {
		return !isStandard(v.Pkg())
	}
	if p.globals == nil {
		p.findFixedGlobals()
	}
	return p.changed[v]
}

func isZone(t types.Type) bool {
	pointer, ok := t.(*types.Pointer)
	if !ok {
		return false
	}
	named, ok := pointer.Elem().(*types.Named)
	return ok && linqtype.IsNamed(named.Obj(), "time", "Location")
}

// hasFunc reports whether t is a function, or a struct with one.
func hasFunc(t types.Type) bool {
	if s, ok := t.Underlying().(*types.Struct); ok {
		return slices.ContainsFunc(slices.Collect(s.Fields()), holdsFunc)
	}
	_, ok := t.Underlying().(*types.Signature)
	return ok
}

// fixedValue returns the first value of v, if nothing changes v and isFit accepts that value.
func (p *Package) fixedValue(v *types.Var, isFit func(tree.Expr) bool) tree.Expr {
	if v.Pkg() != p.Pkg {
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
		if parsed && !isFit(g.value) {
			g.value = nil
		}
	}
	return g.value
}

// findFixedGlobals fills p.globals with the variables that keep their first value.
func (p *Package) findFixedGlobals() {
	p.globals = map[*types.Var]*global{}
	p.changed = map[*types.Var]bool{}
	var changed []ast.Expr
	for _, file := range p.Files {
		ast.Inspect(file, func(n ast.Node) bool {
			if spec, ok := n.(*ast.ValueSpec); ok {
				p.addGlobals(spec)
			}
			changed = p.appendChanged(changed, n)
			return true
		})
		changed = p.appendShared(changed, file)
	}
	for _, e := range changed {
		v, ok := p.Info.Uses[nameOf(holderOf(e, p.Info))].(*types.Var)
		if !ok || !isGlobal(v) || v.Pkg() != p.Pkg {
			continue
		}
		// A test's stub does not count, so that the answer is the same with and without tests.
		isStub := p.InTest(e) && !p.InTest(&ast.Ident{NamePos: v.Pos()})
		if !isStub {
			p.changed[v] = true
			delete(p.globals, v)
		}
	}
}

// addGlobals adds the variables of spec that have a value of their own, and that no other package can assign.
// Nobody assigns another package's time zone.
func (p *Package) addGlobals(spec *ast.ValueSpec) {
	if len(spec.Values) != len(spec.Names) {
		return
	}
	for i, name := range spec.Names {
		v, ok := p.Info.Defs[name].(*types.Var)
		if ok && (!v.Exported() || p.Pkg.Name() == "main" || isZone(v.Type())) {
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
		if sel := p.Info.Selections[n]; sel != nil && hasPointerReceiver(sel.Obj()) && !isZone(sel.Recv()) {
			return append(changed, n.X)
		}
	}
	return changed
}

// holderOf returns the variable that e is an element or a field of, or else e.
func holderOf(e ast.Expr, info *types.Info) ast.Expr {
	switch e := e.(type) {
	case *ast.IndexExpr:
		return holderOf(e.X, info)
	case *ast.SelectorExpr:
		if info.Selections[e] != nil {
			return holderOf(e.X, info)
		}
	}
	return e
}

// appendShared appends the uses of package-level maps and slices that let other code get hold of them.
func (p *Package) appendShared(shared []ast.Expr, file *ast.File) []ast.Expr {
	ast.PreorderStack(file, nil, func(n ast.Node, around []ast.Node) bool {
		id, _ := n.(*ast.Ident)
		v, ok := p.Info.Uses[id].(*types.Var)
		if !ok || !isGlobal(v) {
			return true
		}
		switch v.Type().Underlying().(type) {
		case *types.Map, *types.Slice:
			if !p.onlyReads(around[len(around)-1]) {
				shared = append(shared, id)
			}
		}
		return true
	})
	return shared
}

// onlyReads reports whether n, whose operand is a map or a slice, keeps no hold of that.
func (p *Package) onlyReads(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.IndexExpr, *ast.RangeStmt:
		return true
	case *ast.CallExpr:
		switch callee := typeutil.Callee(p.Info, n).(type) {
		case *types.Builtin:
			return callee.Name() == "len"
		case *types.Func:
			return callee.FullName() == "maps.Keys" || callee.FullName() == "slices.Contains"
		}
	}
	return false
}

// isFixedLiteral reports whether e is a literal of functions and constants.
func isFixedLiteral(e tree.Expr) bool {
	literal, ok := e.(*tree.Composite)
	isOpen := func(part tree.Expr) bool { return part != nil && !isFixed(part) && !isFixedLiteral(part) }
	return ok && !slices.ContainsFunc(literal.Keys, isOpen) && !slices.ContainsFunc(literal.Elems, isOpen)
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
