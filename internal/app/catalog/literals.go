package catalog

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A rowLiteral is a composite literal whose value an insert stores.
type rowLiteral struct {
	*ast.CompositeLit
	scope ast.Node // the declaration that it stands in
}

// A tracer follows the rows of an insert back to their literals. Where it cannot, it finds none.
type tracer struct {
	plan.Input
	seen     map[types.Object]bool
	literals []rowLiteral
}

// operatorCall returns the call whose operator's name is at pos, or nil.
func operatorCall(in plan.Input, pos token.Pos) (found *ast.CallExpr) {
	if decl := declarationAt(in, pos); decl != nil {
		for n := range ast.Preorder(decl) {
			if call, ok := n.(*ast.CallExpr); ok && call.Fun.Pos() <= pos && pos < call.Fun.End() {
				found = call // the innermost comes last
			}
		}
	}
	return found
}

func declarationAt(in plan.Input, pos token.Pos) ast.Decl {
	for _, file := range in.Files {
		if i := slices.IndexFunc(file.Decls, func(d ast.Decl) bool { return d.Pos() <= pos && pos < d.End() }); i >= 0 {
			return file.Decls[i]
		}
	}
	return nil
}

// operands returns the arguments of an operator's call, less the table if that is one of them.
func operands(in plan.Input, call *ast.CallExpr) []ast.Expr {
	function, ok := typeutil.Callee(in.Info, call).(*types.Func)
	if !ok || len(call.Args) == 0 {
		return nil
	}
	if function.Signature().Recv() == nil {
		return call.Args[1:]
	}
	return call.Args
}

// rowLiterals returns the literals that rows, or the elements of it, come from.
func rowLiterals(in plan.Input, rows ast.Expr) []rowLiteral {
	t := &tracer{Input: in, seen: map[types.Object]bool{}}
	t.trace(rows)
	return t.literals
}

func (t *tracer) trace(e ast.Expr) {
	switch e := ast.Unparen(e).(type) {
	case *ast.CompositeLit:
		t.literal(e)
	case *ast.Ident:
		t.variable(e)
	case *ast.CallExpr:
		t.call(e)
	}
}

func (t *tracer) literal(e *ast.CompositeLit) {
	if _, isRow := t.Info.TypeOf(e).Underlying().(*types.Struct); isRow {
		t.literals = append(t.literals, rowLiteral{e, declarationAt(t.Input, e.Pos())})
		return
	}
	for _, element := range e.Elts {
		t.trace(element)
	}
}

func (t *tracer) call(call *ast.CallExpr) {
	callee := typeutil.Callee(t.Info, call)
	if callee == nil {
		return
	}
	isOperator := callee.Pkg() != nil && callee.Pkg().Path() == tree.LinqPath
	switch {
	case callee == types.Universe.Lookup("append"), isOperator && callee.Name() == "Of":
		for _, arg := range call.Args {
			t.trace(arg)
		}
	case isOperator && len(call.Args) > 0:
		if result, ok := call.Args[len(call.Args)-1].(*ast.FuncLit); ok && slices.Contains(makesRows, callee.Name()) {
			t.results(result.Body)
		}
	case !t.seen[callee] && callee.Pkg() == t.Pkg:
		t.seen[callee] = true
		if decl, ok := declarationAt(t.Input, callee.Pos()).(*ast.FuncDecl); ok && decl.Name.Pos() == callee.Pos() && decl.Body != nil {
			t.results(decl.Body)
		}
	}
}

// makesRows names the operators whose last argument makes their rows.
var makesRows = []string{"Select", "GroupBy", "Window", "Join", "LeftJoin"}

func (t *tracer) results(body *ast.BlockStmt) {
	ast.Inspect(body, func(n ast.Node) bool {
		if ret, ok := n.(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
			t.trace(ret.Results[0])
		}
		_, isOtherFunction := n.(*ast.FuncLit)
		return !isOtherFunction
	})
}

// variable follows each value that a local variable, or an element of it, is given.
func (t *tracer) variable(name *ast.Ident) {
	v, ok := t.Info.Uses[name].(*types.Var)
	if !ok || v.Kind() != types.LocalVar || t.seen[v] {
		return
	}
	t.seen[v] = true
	scope := declarationAt(t.Input, name.Pos())
	if t.isLent(v, scope) {
		return
	}
	for n := range ast.Preorder(scope) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for i, target := range n.Lhs {
				if t.isWhole(target, v) && len(n.Lhs) == len(n.Rhs) {
					t.trace(n.Rhs[i])
				}
			}
		case *ast.ValueSpec:
			for i, target := range n.Names {
				if t.isWhole(target, v) && len(n.Names) == len(n.Values) {
					t.trace(n.Values[i])
				}
			}
		}
	}
}

// isWhole reports whether e is v, or an element of it.
func (t *tracer) isWhole(e ast.Expr, v *types.Var) bool {
	if element, ok := e.(*ast.IndexExpr); ok {
		e = element.X
	}
	name, ok := e.(*ast.Ident)
	return ok && t.Info.ObjectOf(name) == v
}

// isLent reports whether other code can fill in v, having its address or its elements.
func (t *tracer) isLent(v *types.Var, scope ast.Node) bool {
	_, isSlice := v.Type().Underlying().(*types.Slice)
	for n := range ast.Preorder(scope) {
		switch n := n.(type) {
		case *ast.UnaryExpr:
			if n.Op == token.AND && t.isWhole(n.X, v) {
				return true
			}
		case *ast.SelectorExpr:
			if method, ok := t.Info.Uses[n.Sel].(*types.Func); ok && t.isWhole(n.X, v) && hasPointerReceiver(method) {
				return true
			}
		case *ast.CallExpr:
			takesIt := slices.ContainsFunc(n.Args, func(arg ast.Expr) bool { return t.isWhole(arg, v) })
			if isSlice && takesIt && !onlyReads(typeutil.Callee(t.Info, n)) {
				return true
			}
		}
	}
	return false
}

func hasPointerReceiver(method *types.Func) bool {
	_, is := method.Signature().Recv().Type().(*types.Pointer)
	return is
}

func onlyReads(callee types.Object) bool {
	return callee != nil && (callee.Pkg() == nil || callee.Pkg().Path() == tree.LinqPath)
}

// element returns the element of a literal that sets the field at path. It returns nil if the field is left out,
// and fails if that cannot be told. In a literal without keys nothing can be left out, so it fails there too.
func (l rowLiteral) element(info *types.Info, path []int) (_ *ast.KeyValueExpr, in *ast.CompositeLit, ok bool) {
	fields, isStruct := info.TypeOf(l.CompositeLit).Underlying().(*types.Struct)
	if !isStruct || path[0] >= fields.NumFields() {
		return nil, nil, false
	}
	for _, e := range l.Elts {
		pair, isKeyed := e.(*ast.KeyValueExpr)
		if !isKeyed {
			return nil, nil, false
		}
		if key, isName := pair.Key.(*ast.Ident); !isName || key.Name != fields.Field(path[0]).Name() {
			continue
		}
		if len(path) == 1 {
			return pair, l.CompositeLit, true
		}
		embedded, isLiteral := pair.Value.(*ast.CompositeLit)
		if !isLiteral {
			return nil, nil, false
		}
		return rowLiteral{CompositeLit: embedded}.element(info, path[1:])
	}
	return nil, l.CompositeLit, true
}

// assignsField reports whether scope may give a value to a field of this name, apart from in a literal.
func assignsField(scope ast.Node, name string) bool {
	isField := func(e ast.Expr) bool {
		for selector, ok := e.(*ast.SelectorExpr); ok; selector, ok = selector.X.(*ast.SelectorExpr) {
			if selector.Sel.Name == name {
				return true
			}
		}
		return false
	}
	for n := range ast.Preorder(scope) {
		assigns := false
		switch n := n.(type) {
		case *ast.AssignStmt:
			assigns = slices.ContainsFunc(n.Lhs, isField)
		case *ast.IncDecStmt:
			assigns = isField(n.X)
		case *ast.UnaryExpr:
			assigns = n.Op == token.AND && isField(n.X)
		}
		if assigns {
			return true
		}
	}
	return false
}
