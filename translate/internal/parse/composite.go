package parse

import (
	"go/ast"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

func (f *function) composite(e *ast.CompositeLit, meta tree.Meta) tree.Expr {
	t := f.typeOf(e).Underlying()
	ptr, elided := t.(*types.Pointer) // &T is left out in []*T{{…}}
	if elided {
		t = ptr.Elem().Underlying()
		meta.Type = meta.Type.Elem
	}
	c := &tree.Composite{Meta: meta}
	for i, elem := range e.Elts {
		var key ast.Expr
		if pair, ok := elem.(*ast.KeyValueExpr); ok {
			key = pair.Key
			elem = pair.Value
		}
		switch t := t.(type) {
		case *types.Struct:
			f.fieldValue(c, t, i, key, elem)
		case interface{ Elem() types.Type }: // a slice, array or map
			c.Elems = append(c.Elems, f.as(elem, t.Elem()))
			if key == nil {
				continue
			}
			if c.Keys == nil {
				c.Keys = make([]tree.Expr, len(e.Elts))
			}
			c.Keys[i] = f.expr(key)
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
		c = embeddedLiteral(c, index)
		t = inner
	}
	index := path[len(path)-1]
	need(index < t.NumFields())
	c.Fields = append(c.Fields, index)
	c.Elems = append(c.Elems, f.as(value, t.Field(index).Type()))
}

// embeddedLiteral returns the literal that c gives to an embedded field. It adds an empty one if there is none.
func embeddedLiteral(c *tree.Composite, index int) *tree.Composite {
	for i, set := range c.Fields {
		if inner, ok := c.Elems[i].(*tree.Composite); ok && set == index {
			return inner
		}
	}
	inner := &tree.Composite{Meta: tree.Meta{Origin: c.Origin, Type: c.Type.Fields[index].Type}}
	c.Fields = append(c.Fields, index)
	c.Elems = append(c.Elems, inner)
	return inner
}
