package parse

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A call that needs no row is made once for a query, where Go makes it for each row. That is the
// same only if the function is steady. Most functions have no tree, so this is told from their syntax.

// varianceOf returns the variance of a function of any package.
func (p *Package) varianceOf(f *types.Func) tree.Variance {
	f = f.Origin()
	variance, isKnown := p.variances[f]
	if !isKnown {
		p.variances[f] = tree.Steady // a recursive call adds nothing
		variance = p.findVariance(f)
		p.variances[f] = variance
	}
	return variance
}

func (p *Package) findVariance(f *types.Func) tree.Variance {
	recv := f.Signature().Recv()
	decl := p.funcs[f]
	switch {
	case recv != nil && types.IsInterface(recv.Type()):
		return dynamicVariance(f.Signature(), f)
	case decl != nil && decl.Body != nil:
		walk := varianceWalk{Package: p, decl: decl}
		ast.Inspect(decl.Body, walk.visit)
		return walk.found
	case isStandard(f.Pkg()):
		return standardVariance(f)
	case f.FullName() == tree.LinqPath+".Now":
		return tree.ReadsClock
	case f.Pkg().Path() == tree.LinqPath || f.Pkg().Path() == mapping.DecimalPath:
		return tree.Steady
	}
	if def := p.factOf(f); def != nil {
		return def.Variance
	}
	return tree.MayVary
}

// callVariance returns the variance of the function that a call calls.
func (p *Package) callVariance(call *ast.CallExpr) tree.Variance {
	if callee, ok := typeutil.Callee(p.Info, call).(*types.Func); ok {
		return p.varianceOf(callee)
	}
	fun := p.Info.Types[call.Fun]
	if fun.Type == nil || !fun.IsValue() {
		return tree.Steady
	}
	sig, ok := fun.Type.Underlying().(*types.Signature)
	if !ok {
		return tree.MayVary
	}
	return dynamicVariance(sig, nil)
}

// A varianceWalk finds the variance of one function.
type varianceWalk struct {
	*Package
	decl  *ast.FuncDecl
	made  map[types.Object]bool // the variables that start with memory, or a function, that the function has made
	found tree.Variance
}

func (w *varianceWalk) note(variance tree.Variance) { w.found = max(w.found, variance) }

func (w *varianceWalk) visit(n ast.Node) (enter bool) {
	switch n := n.(type) {
	case *ast.ValueSpec:
		for i, name := range n.Names {
			w.declare(name, n.Values == nil || w.isMade(n.Values[min(i, len(n.Values)-1)]))
		}
	case *ast.AssignStmt:
		w.assignment(n)
	case *ast.IncDecStmt:
		if !w.isTally(n.X) {
			w.note(w.ofWrite(n.X, false))
		}
	case *ast.CallExpr:
		return w.call(n)
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		w.note(tree.MayVary)
	case *ast.UnaryExpr:
		if n.Op == token.ARROW {
			w.note(tree.MayVary)
		}
	}
	return w.found != tree.MayVary
}

func (w *varianceWalk) declare(name *ast.Ident, isMade bool) {
	if w.made == nil {
		w.made = map[types.Object]bool{}
	}
	w.made[w.Info.ObjectOf(name)] = isMade
}

func (w *varianceWalk) assignment(s *ast.AssignStmt) {
	for i, target := range s.Lhs {
		w.note(w.ofWrite(target, false))
		if name, ok := target.(*ast.Ident); ok {
			isMade := w.isMade(s.Rhs[min(i, len(s.Rhs)-1)])
			w.declare(name, isMade && (w.Info.Defs[name] != nil || w.made[w.Info.Uses[name]]))
		}
	}
}

// isMade reports whether nothing outside the function can reach what e points to.
func (w *varianceWalk) isMade(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit, *ast.FuncLit, *ast.BasicLit:
		return true
	case *ast.Ident:
		return w.made[w.Info.Uses[e]]
	case *ast.SliceExpr:
		return w.isMade(e.X)
	case *ast.UnaryExpr:
		return e.Op == token.AND && w.ofWrite(e.X, false) == tree.Steady
	case *ast.CallExpr:
		switch callee := typeutil.Callee(w.Info, e).(type) {
		case *types.Builtin:
			return callee.Name() != "append" || len(e.Args) > 0 && w.isMade(e.Args[0])
		case *types.Func:
			return callee.Signature().Recv() == nil && isStandard(callee.Pkg())
		}
		return len(e.Args) == 1 && w.Info.Types[e.Fun].IsType() && !w.isReference(e.Args[0])
	}
	return false
}

func (w *varianceWalk) isReference(e ast.Expr) bool {
	t := w.Info.TypeOf(e)
	if t == nil {
		return false
	}
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Interface:
		return true
	}
	return false
}

// ofWrite returns what it makes of the function that it writes to place or, if isIndirect, to what that points to.
func (w *varianceWalk) ofWrite(place ast.Expr, isIndirect bool) tree.Variance {
	switch e := ast.Unparen(place).(type) {
	case *ast.StarExpr:
		return w.ofWrite(e.X, true)
	case *ast.SliceExpr:
		return w.ofWrite(e.X, w.isReference(e.X))
	case *ast.IndexExpr:
		return w.ofWrite(e.X, isIndirect || w.isReference(e.X))
	case *ast.SelectorExpr:
		if selection := w.Info.Selections[e]; selection != nil {
			return w.ofWrite(e.X, isIndirect || selection.Indirect())
		}
		return tree.MayVary // a variable of another package
	case *ast.UnaryExpr:
		return w.ofWrite(e.X, false)
	case *ast.Ident:
		return w.ofWriteTo(w.Info.ObjectOf(e), isIndirect)
	}
	if w.isMade(place) {
		return tree.Steady
	}
	return tree.MayVary
}

func (w *varianceWalk) ofWriteTo(root types.Object, isIndirect bool) tree.Variance {
	_, isVariable := root.(*types.Var)
	switch {
	case isVariable && isGlobal(root):
		return tree.MayVary
	case !isVariable || !isIndirect || w.made[root]:
		return tree.Steady
	case root.Pos() < w.decl.Body.Pos():
		return tree.ChangesArguments
	}
	return tree.MayVary // a local pointer, which may point anywhere
}

// isTally reports whether the function only counts its calls in place, which does not change its result.
func (w *varianceWalk) isTally(place ast.Expr) bool {
	counter := w.Info.Uses[nameOf(place)]
	if counter == nil || w.decl.Type.Results == nil {
		return false
	}
	uses := 0
	for node := range ast.Preorder(w.decl.Body) {
		if id, ok := node.(*ast.Ident); ok && w.Info.Uses[id] == counter {
			uses++
		}
	}
	return uses == 1
}

func (w *varianceWalk) call(call *ast.CallExpr) (enter bool) {
	operands := call.Args
	variance := w.callVariance(call)
	switch callee := typeutil.Callee(w.Info, call).(type) {
	case *types.Builtin:
		if name := callee.Name(); len(operands) > 0 && (name == "delete" || name == "clear" || name == "copy") {
			w.note(w.ofWrite(operands[0], true))
		}
	case *types.Func:
		if callee.FullName() == "(*sync.Once).Do" {
			return false // later calls find it done
		}
		if method, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && callee.Signature().Recv() != nil {
			variance = w.onReceiver(callee, method.X, variance)
		}
	default:
		if w.isMade(call.Fun) { // the walk sees its body
			variance = tree.Steady
		}
	}
	if variance != tree.ChangesArguments {
		w.note(variance)
		return true
	}
	for _, operand := range operands {
		if w.isReference(operand) {
			w.note(w.ofWrite(operand, true))
		}
	}
	return true
}

// onReceiver notes what a method does to its receiver, and returns the variance that is left.
func (w *varianceWalk) onReceiver(method *types.Func, receiver ast.Expr, variance tree.Variance) tree.Variance {
	isStandardObject := method.Pkg() != nil && isStandard(method.Pkg()) && w.isMade(receiver)
	if isStandardObject && types.IsInterface(method.Signature().Recv().Type()) { // as a hash is
		return tree.Steady
	}
	if variance == tree.ChangesArguments {
		w.note(w.ofWrite(receiver, w.isReference(receiver) || !hasPointerReceiver(method)))
	}
	return variance
}
