package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/tree"
)

// noteMethods records the methods of t that decide how it is stored or compared.
func (p *Package) noteMethods(out *tree.Type, t *types.Named) {
	pointer := types.NewPointer(t)
	out.Scanner = hasMethod(pointer, "Scan", isScan)
	out.PtrValuer = hasMethod(pointer, "Value", isValue)
	out.Valuer = out.PtrValuer && hasMethod(t, "Value", isValue)
	out.Converts = out.Scanner != out.PtrValuer && p.converts(t.Obj())

	hasAny := func(name string) bool { return hasMethod(pointer, name, func(*types.Signature) bool { return true }) }
	out.Marshals = slices.ContainsFunc(jsonMethods, hasAny)
	out.Stringer = hasAny("String") || hasAny("Error")
	out.Formatter = hasAny("Format")
	out.Equaler = hasMethod(pointer, "Equal", comparing(t, types.Bool))
	out.Comparer = hasMethod(pointer, "Compare", comparing(t, types.Int)) || hasMethod(pointer, "Cmp", comparing(t, types.Int))
}

var jsonMethods = []string{"MarshalJSON", "UnmarshalJSON", "MarshalText", "UnmarshalText", "MarshalJSONTo", "UnmarshalJSONFrom"}

func hasMethod(t types.Type, name string, fits func(*types.Signature) bool) bool {
	obj, _, _ := types.LookupFieldOrMethod(t, false, nil, name)
	f, ok := obj.(*types.Func)
	return ok && fits(f.Signature())
}

func isScan(sig *types.Signature) bool {
	if sig.Params().Len() != 1 || sig.Results().Len() != 1 {
		return false
	}
	source, ok := sig.Params().At(0).Type().Underlying().(*types.Interface)
	return ok && source.Empty() && types.Identical(sig.Results().At(0).Type(), types.Universe.Lookup("error").Type())
}

func isValue(sig *types.Signature) bool {
	if sig.Params().Len() != 0 || sig.Results().Len() != 2 {
		return false
	}
	named, ok := types.Unalias(sig.Results().At(0).Type()).(*types.Named)
	return ok && linqtype.IsNamed(named.Obj(), "database/sql/driver", "Value")
}

// comparing returns a test for the signature of a method that compares a t, or a pointer to one, with another.
func comparing(t types.Type, result types.BasicKind) func(*types.Signature) bool {
	return func(sig *types.Signature) bool {
		if sig.Params().Len() != 1 || sig.Results().Len() != 1 {
			return false
		}
		other := sig.Params().At(0).Type()
		takesAnother := types.Identical(other, t) || types.Identical(other, types.NewPointer(t))
		return takesAnother && types.Identical(sig.Results().At(0).Type(), types.Typ[result])
	}
}

// convertsFact is the fact about a type for which converts holds.
var convertsFact = []byte("converts")

// converts reports whether a type has only one of Scan and Value, and that does more
// than convert between types. Such a type's values are not those of its column.
func (p *Package) converts(name *types.TypeName) bool {
	if name.Pkg() != p.Pkg {
		return p.Fact != nil && slices.Equal(p.Fact(name), convertsFact)
	}
	scan := p.methodNamed(name.Type(), "Scan", isScan)
	value := p.methodNamed(name.Type(), "Value", isValue)
	switch {
	case scan != nil && value == nil:
		return !p.onlyStoresSource(scan)
	case value != nil && scan == nil:
		return !p.onlyReturnsReceiver(value)
	}
	return false
}

// methodNamed returns the declaration of a method of t, or nil if this package has no body for it.
func (p *Package) methodNamed(t types.Type, name string, fits func(*types.Signature) bool) *ast.FuncDecl {
	obj, _, _ := types.LookupFieldOrMethod(types.NewPointer(t), false, nil, name)
	f, ok := obj.(*types.Func)
	if !ok || !fits(f.Signature()) || p.funcs[f.Origin()] == nil || p.funcs[f.Origin()].Body == nil {
		return nil
	}
	return p.funcs[f.Origin()]
}

// onlyStoresSource reports whether a Scan method does no more to its receiver than *r = T(v).
func (p *Package) onlyStoresSource(scan *ast.FuncDecl) bool {
	stores := false
	for node := range ast.Preorder(scan.Body) {
		assign, ok := node.(*ast.AssignStmt)
		if !ok {
			continue
		}
		if _, isStore := assign.Lhs[0].(*ast.StarExpr); isStore {
			if assign.Tok != token.ASSIGN || !p.isOnlyConverted(assign.Rhs[0], scan) {
				return false
			}
			stores = true
		}
	}
	return stores
}

// onlyReturnsReceiver reports whether each return of a method gives T(r), or an error.
func (p *Package) onlyReturnsReceiver(method *ast.FuncDecl) bool {
	for node := range ast.Preorder(method.Body) {
		ret, ok := node.(*ast.ReturnStmt)
		if !ok {
			continue
		}
		fails := len(ret.Results) == 2 && !p.Info.Types[ret.Results[1]].IsNil()
		if !fails && (len(ret.Results) == 0 || !p.isOnlyConverted(ret.Results[0], method)) {
			return false
		}
	}
	return true
}

// isOnlyConverted reports whether e is a parameter or the receiver of method, under conversions and assertions.
func (p *Package) isOnlyConverted(e ast.Expr, method *ast.FuncDecl) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := p.Info.Uses[e].(*types.Var)
		return ok && p.isOnlyCopied(v, method)
	case *ast.StarExpr:
		return p.isOnlyConverted(e.X, method)
	case *ast.TypeAssertExpr:
		return p.isOnlyConverted(e.X, method)
	case *ast.CallExpr:
		if p.Info.Types[e.Fun].IsType() && len(e.Args) == 1 {
			return p.isOnlyConverted(e.Args[0], method)
		}
		return p.isPlainString(e, method)
	}
	return false
}

// isOnlyCopied reports whether v belongs to method, and is assigned nothing there but conversions of other variables.
func (p *Package) isOnlyCopied(v *types.Var, method *ast.FuncDecl) bool {
	if v.Pos() < method.Pos() || v.Pos() >= method.End() {
		return false
	}
	for node := range ast.Preorder(method.Body) {
		assign, ok := node.(*ast.AssignStmt)
		if !ok {
			continue
		}
		if target, ok := assign.Lhs[0].(*ast.Ident); ok && p.Info.ObjectOf(target) == v && p.hasRealCall(assign.Rhs[0]) {
			return false
		}
	}
	return true
}

// hasRealCall reports whether e computes something, by a call, an operator or a look-up.
func (p *Package) hasRealCall(e ast.Expr) bool {
	for node := range ast.Preorder(e) {
		switch node := node.(type) {
		case *ast.BinaryExpr, *ast.IndexExpr, *ast.SliceExpr:
			return true
		case *ast.CallExpr:
			if !p.Info.Types[node.Fun].IsType() {
				return true
			}
		}
	}
	return false
}

// isPlainString reports whether call, inside a Value method, is r.String() and that only converts r.
func (p *Package) isPlainString(call *ast.CallExpr, method *ast.FuncDecl) bool {
	selector, ok := call.Fun.(*ast.SelectorExpr)
	if !ok || selector.Sel.Name != "String" || method.Name.Name != "Value" {
		return false
	}
	f, _ := p.Info.Uses[selector.Sel].(*types.Func)
	decl := p.funcs[f]
	return decl != nil && decl.Body != nil && p.isOnlyConverted(selector.X, method) && p.onlyReturnsReceiver(decl)
}
