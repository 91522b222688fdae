package parse

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

var invalid = types.Typ[types.Invalid]

func (f *function) typeOf(e ast.Expr) types.Type {
	t := f.Info.TypeOf(e)
	need(t != nil && t.Underlying() != invalid)
	return t
}

func (f *function) meta(e ast.Expr) tree.Meta {
	return tree.Meta{Origin: origin(e), Type: f.Type(f.typeOf(e))}
}

// as parses e where a value of type want is expected.
func (f *function) as(e ast.Expr, want types.Type) tree.Expr {
	x := f.expr(e)
	meta := tree.Meta{Origin: x.Info().Origin, Type: f.Type(want)}
	switch {
	case tree.Identical(x.Info().Type, meta.Type):
		return x
	case f.Info.Types[e].IsNil():
		return &tree.Zero{Meta: meta}
	}
	need(types.AssignableTo(f.typeOf(e), want))
	return &tree.Convert{Meta: meta, X: x, Implicit: true}
}

// optional parses e, which may be nil.
func (f *function) optional(e ast.Expr) tree.Expr {
	if e == nil {
		return nil
	}
	return f.expr(e)
}

func (f *function) expr(e ast.Expr) tree.Expr {
	e = ast.Unparen(e)
	f.enter(e)
	defer f.leave()
	if id, ok := e.(*ast.Ident); ok { // the commonest case needs no look-up of its type
		if v := f.vars[f.Info.Uses[id]]; v != nil && v.Type.Basic != invalid.Name() {
			f.capture(v)
			return refAt(v, origin(e))
		}
	}
	checked := f.Info.Types[e]
	if checked.Type == nil || checked.Type.Underlying() == invalid {
		return f.node(e, f.meta(e))
	}
	meta := tree.Meta{Origin: origin(e), Type: f.Type(checked.Type)}
	if checked.Value == nil {
		return f.node(e, meta)
	}
	c := &tree.Const{Meta: meta, Value: checked.Value}
	if obj, ok := f.Info.Uses[nameOf(e)].(*types.Const); ok && isGlobal(obj) {
		c.Symbol = symbolOf(obj)
	}
	if f.usesBuildConstant(e) {
		c.Built = f.inAnyBuild(e, meta)
	}
	return c
}

// refAt returns a use of v that stands at the given place in the source.
func refAt(v *tree.Var, at tree.Origin) tree.Expr {
	return &tree.Ref{Meta: tree.Meta{Origin: at, Type: v.Type}, Var: v}
}

// node parses an expression that is neither a constant nor a local variable.
func (f *function) node(e ast.Expr, meta tree.Meta) tree.Expr {
	switch e := e.(type) {
	case *ast.Ident:
		return f.object(e, meta)
	case *ast.SelectorExpr:
		return f.selector(e, meta)
	case *ast.CallExpr:
		return f.call(e, meta)
	case *ast.FuncLit:
		return f.lambda(e, f.typeOf(e).(*types.Signature), meta.Type, e.Body)
	case *ast.CompositeLit:
		return f.composite(e, meta)
	case *ast.StarExpr:
		return &tree.Unary{Meta: meta, Op: token.MUL, X: f.expr(e.X)}
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return addressOf(f.expr(e.X), meta.Origin)
		}
		return &tree.Unary{Meta: meta, Op: e.Op, X: f.expr(e.X)}
	case *ast.BinaryExpr:
		return f.binary(e, meta)
	case *ast.TypeAssertExpr:
		return &tree.Assert{Meta: meta, X: f.expr(e.X), To: f.Type(f.typeOf(e.Type))}
	case *ast.SliceExpr:
		x := f.expr(e.X)
		if v := rootVar(x); v != nil && x.Info().Type.Kind == tree.KindArray {
			v.Escapes = true // slicing an array takes its address
		}
		return &tree.Slice{Meta: meta, X: x, Low: f.optional(e.Low), High: f.optional(e.High), Max: f.optional(e.Max)}
	case *ast.IndexExpr:
		if f.Info.Types[e.Index].IsType() {
			return f.instance(e.X, meta)
		}
		return &tree.Index{Meta: meta, X: f.expr(e.X), Key: f.expr(e.Index)}
	case *ast.IndexListExpr:
		return f.instance(e.X, meta)
	}
	panic(typeError{})
}

// binary parses x op y. A nil goes to the right, and takes the type of the other operand.
func (f *function) binary(e *ast.BinaryExpr, meta tree.Meta) tree.Expr {
	b := &tree.Binary{Meta: meta, Op: e.Op, X: f.expr(e.X), Y: f.expr(e.Y)}
	switch {
	case f.isNil(e.X, b.X):
		b.X, b.Y = b.Y, b.X
		b.Y.Info().Type = b.X.Info().Type
	case f.isNil(e.Y, b.Y):
		b.Y.Info().Type = b.X.Info().Type
	}
	sameKind := b.X.Info().Type.Kind == b.Y.Info().Type.Kind
	isShift := e.Op == token.SHL || e.Op == token.SHR
	if !sameKind && !isShift {
		need(types.IsInterface(f.typeOf(e.X)) || types.IsInterface(f.typeOf(e.Y)))
	}
	return b
}

// isNil reports whether e is the predeclared nil. Looking at its tree first saves most look-ups.
func (f *function) isNil(e ast.Expr, parsed tree.Expr) bool {
	_, isZero := parsed.(*tree.Zero)
	return isZero && f.Info.Types[e].IsNil()
}

// addressOf returns &x, and notes that x may change through it.
func addressOf(x tree.Expr, at tree.Origin) tree.Expr {
	if v := rootVar(x); v != nil {
		v.Escapes = true
	}
	markShared(x)
	return &tree.Unary{Meta: tree.Meta{Origin: at, Type: tree.PointerTo(x.Info().Type)}, Op: token.AND, X: x}
}

// deref returns *x if x is a pointer, and else x.
func deref(x tree.Expr) tree.Expr {
	if t := x.Info().Type; t.Kind == tree.KindPointer {
		return &tree.Unary{Meta: tree.Meta{Origin: x.Info().Origin, Type: t.Elem}, Op: token.MUL, X: x}
	}
	return x
}

func isGlobal(obj types.Object) bool { return obj.Pkg() != nil && obj.Parent() == obj.Pkg().Scope() }

func symbolOf(obj types.Object) tree.Symbol {
	return tree.Symbol{Pkg: packageOf(obj), Name: obj.Name()}
}

// object parses a name that is neither a constant nor a local variable.
func (f *function) object(id *ast.Ident, meta tree.Meta) tree.Expr {
	switch obj := f.Info.Uses[id].(type) {
	case *types.Nil:
		return &tree.Zero{Meta: meta}
	case *types.Func:
		return f.instantiate(f.funcOf(obj, nil, meta), obj, id)
	case *types.Var:
		if isGlobal(obj) {
			return &tree.Global{Meta: meta, Symbol: symbolOf(obj), Value: f.knownValue(obj), Init: f.knownInit(obj), Changes: f.changes(obj)}
		}
	}
	panic(typeError{})
}
