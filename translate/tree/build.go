package tree

import (
	"go/constant"
	"go/token"
)

// BoolConst returns the constant true or false.
func BoolConst(b bool) *Const { return &Const{Meta: Meta{Type: Bool}, Value: constant.MakeBool(b)} }

// IntConst returns n as a constant of type int.
func IntConst(n int) *Const {
	return &Const{Meta: Meta{Type: Int}, Value: constant.MakeInt64(int64(n))}
}

// Not returns !x.
func Not(x Expr) Expr {
	if u, ok := x.(*Unary); ok && u.Op == token.NOT {
		return u.X
	}
	if b, ok := x.(*Binary); ok && (b.Op == token.EQL || b.Op == token.NEQ) {
		opposite := token.EQL
		if b.Op == token.EQL {
			opposite = token.NEQ
		}
		return &Binary{Meta: b.Meta, Op: opposite, X: b.X, Y: b.Y}
	}
	return &Unary{Meta: *x.Info(), Op: token.NOT, X: x}
}

// Test returns x op y, for an operator that gives a bool. If x is nil, it returns y.
func Test(x Expr, op token.Token, y Expr) Expr {
	if x == nil {
		return y
	}
	return &Binary{Meta: Meta{Origin: y.Info().Origin, Type: Bool}, Op: op, X: x, Y: y}
}

// FieldOf returns field i of the struct x.
func FieldOf(x Expr, i int) *Field {
	return &Field{Meta: Meta{Origin: x.Info().Origin, Type: x.Info().Type.Fields[i].Type}, X: x, Index: i}
}

// CallOf returns a call of a function that is known only by name.
func CallOf(pkg Package, name string, result *Type, args ...Expr) *Call {
	sig := &Type{Kind: KindFunc, Results: []*Type{result}}
	for _, arg := range args {
		sig.Params = append(sig.Params, arg.Info().Type)
	}
	fun := &Func{Meta: Meta{Type: sig}, Symbol: Symbol{Pkg: pkg, Name: name}}
	return &Call{Meta: Meta{Type: result}, Fun: fun, Args: args}
}

// MethodCall returns recv.name(args...), for a method of a defined type.
func MethodCall(recv Expr, name string, result *Type, args ...Expr) *Call {
	t := recv.Info().Type
	call := CallOf(t.Pkg, name, result, append([]Expr{recv}, args...)...)
	call.Origin = recv.Info().Origin
	call.Fun.(*Func).Recv = t
	return call
}

// Elem returns the value that a struct literal gives to field i.
func (c *Composite) Elem(i int) Expr {
	for j, index := range c.Fields {
		if index == i {
			return c.Elems[j]
		}
	}
	return &Zero{Meta: Meta{Origin: c.Origin, Type: c.Type.Fields[i].Type}}
}

// And returns the guard that holds when g and h both do.
func (g Guard) And(h Guard) Guard {
	switch {
	case g.Cond == nil:
		return h
	case h.Cond == nil:
		return g
	case g.Text != "" && h.Text != "":
		h.Text = g.Text + ", if " + h.Text
	default:
		h.Text += g.Text
	}
	return Guard{Cond: Test(g.Cond, token.LAND, h.Cond), Text: h.Text}
}

// With returns a shallow copy of e that has another origin and type.
func With(e Expr, meta Meta) Expr {
	var c Expr
	switch e := e.(type) {
	case *Const:
		c = clone(e)
	case *Zero:
		c = clone(e)
	case *Ref:
		c = clone(e)
	case *Global:
		c = clone(e)
	case *Func:
		c = clone(e)
	case *MethodValue:
		c = clone(e)
	case *Field:
		c = clone(e)
	case *Call:
		c = clone(e)
	case *Builtin:
		c = clone(e)
	case *Unary:
		c = clone(e)
	case *Binary:
		c = clone(e)
	case *Convert:
		c = clone(e)
	case *Assert:
		c = clone(e)
	case *Index:
		c = clone(e)
	case *Slice:
		c = clone(e)
	case *Composite:
		c = clone(e)
	case *Lambda:
		c = clone(e)
	case *Cond:
		c = clone(e)
	case *Let:
		c = clone(e)
	case *Opaque:
		c = clone(e)
	case *Table:
		c = clone(e)
	case *Choice:
		c = clone(e)
	case *Optional:
		c = clone(e)
	case *Repeat:
		c = clone(e)
	case *Param:
		c = clone(e)
	case *Column:
		c = clone(e)
	case *Query:
		c = clone(e)
	}
	*c.Info() = meta
	return c
}

func clone[T any](p *T) *T {
	c := *p
	return &c
}
