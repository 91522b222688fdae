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

func (f *function) optional(e ast.Expr) tree.Expr {
	if e == nil {
		return nil
	}
	return f.expr(e)
}

func (f *function) expr(e ast.Expr) tree.Expr {
	e = ast.Unparen(e)
	f.enter(e)
	defer func() { f.depth-- }()
	if id, ok := e.(*ast.Ident); ok { // the commonest case needs no look-up of its type
		if v := f.vars[f.Info.Uses[id]]; v != nil && v.Type.Basic != invalid.Name() {
			return f.use(v, origin(e))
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
	return c
}

func (f *function) use(v *tree.Var, at tree.Origin) tree.Expr {
	f.capture(v)
	return &tree.Ref{Meta: tree.Meta{Origin: at, Type: v.Type}, Var: v}
}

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
		return f.binary(e.X, e.Op, e.Y, meta)
	case *ast.TypeAssertExpr:
		return &tree.Assert{Meta: meta, X: f.expr(e.X), To: f.Type(f.typeOf(e.Type))}
	case *ast.SliceExpr:
		x := f.expr(e.X)
		if v := Root(x); v != nil && x.Info().Type.Kind == tree.KindArray {
			v.Escapes = true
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

func (f *function) binary(left ast.Expr, op token.Token, right ast.Expr, meta tree.Meta) tree.Expr {
	b := &tree.Binary{Meta: meta, Op: op, X: f.expr(left), Y: f.expr(right)}
	if _, zero := b.X.(*tree.Zero); zero && f.Info.Types[left].IsNil() {
		b.X, b.Y, right = b.Y, b.X, left
	}
	if null, zero := b.Y.(*tree.Zero); zero && f.Info.Types[right].IsNil() {
		null.Type = b.X.Info().Type
	}
	x, y := b.X.Info().Type, b.Y.Info().Type
	need(x.Kind == y.Kind || op == token.SHL || op == token.SHR || types.IsInterface(f.typeOf(left)) || types.IsInterface(f.typeOf(right)))
	return b
}

func addressOf(x tree.Expr, at tree.Origin) tree.Expr {
	if v := Root(x); v != nil {
		v.Escapes = true
	}
	markShared(x, false)
	return &tree.Unary{Meta: tree.Meta{Origin: at, Type: tree.PointerTo(x.Info().Type)}, Op: token.AND, X: x}
}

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

func (f *function) object(id *ast.Ident, meta tree.Meta) tree.Expr {
	switch obj := f.Info.Uses[id].(type) {
	case *types.Nil:
		return &tree.Zero{Meta: meta}
	case *types.Func:
		return f.instantiate(f.funcOf(obj, nil, meta), obj, id)
	case *types.Var:
		if isGlobal(obj) {
			return &tree.Global{Meta: meta, Symbol: symbolOf(obj), Value: f.knownValue(obj)}
		}
	}
	panic(typeError{})
}

func (f *function) composite(e *ast.CompositeLit, meta tree.Meta) tree.Expr {
	t := f.typeOf(e).Underlying()
	ptr, elided := t.(*types.Pointer) // &T is left out in []*T{{…}}
	if elided {
		t, meta.Type = ptr.Elem().Underlying(), meta.Type.Elem
	}
	c := &tree.Composite{Meta: meta}
	for i, elem := range e.Elts {
		var key ast.Expr
		if pair, ok := elem.(*ast.KeyValueExpr); ok {
			key, elem = pair.Key, pair.Value
		}
		switch t := t.(type) {
		case *types.Struct:
			f.fieldValue(c, t, i, key, elem)
		case interface{ Elem() types.Type }:
			c.Elems = append(c.Elems, f.as(elem, t.Elem()))
			if key != nil && c.Keys == nil {
				c.Keys = make([]tree.Expr, len(e.Elts))
			}
			if key != nil {
				c.Keys[i] = f.expr(key)
			}
		default:
			panic(typeError{})
		}
	}
	if elided {
		return addressOf(c, meta.Origin)
	}
	return c
}

// fieldValue adds one element to a struct literal.
func (f *function) fieldValue(c *tree.Composite, t *types.Struct, position int, key, value ast.Expr) {
	path := []int{position}
	if key != nil {
		need(nameOf(key) != nil)
		var field types.Object
		field, path, _ = types.LookupFieldOrMethod(t, false, f.Pkg, nameOf(key).Name)
		_, isField := field.(*types.Var)
		need(isField)
	}
	// Since Go 1.27 a key may name a promoted field.
	for _, index := range path[:len(path)-1] {
		inner, ok := t.Field(index).Type().Underlying().(*types.Struct)
		need(ok)
		c, t = embeddedLiteral(c, index), inner
	}
	index := path[len(path)-1]
	need(index < t.NumFields())
	c.Fields, c.Elems = append(c.Fields, index), append(c.Elems, f.as(value, t.Field(index).Type()))
}

func embeddedLiteral(c *tree.Composite, index int) *tree.Composite {
	for i, set := range c.Fields {
		if inner, ok := c.Elems[i].(*tree.Composite); ok && set == index {
			return inner
		}
	}
	inner := &tree.Composite{Meta: tree.Meta{Origin: c.Origin, Type: c.Type.Fields[index].Type}}
	c.Fields, c.Elems = append(c.Fields, index), append(c.Elems, inner)
	return inner
}
