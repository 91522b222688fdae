package evaluate

import (
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/translate/tree"
)

// fold computes an operation on constants that inlining brought together. It
// leaves to Go what would wrap, round or panic.
//
//	2 * 3  =>  6
func fold(e tree.Expr) tree.Expr {
	var value constant.Value
	switch e := e.(type) {
	case *tree.Binary:
		x := exact(e.X)
		y := exact(e.Y)
		if x != nil && y != nil && (e.Op == token.ADD || e.Op == token.SUB || e.Op == token.MUL) {
			value = constant.BinaryOp(x, e.Op, y)
		}
	case *tree.Unary:
		if x := exact(e.X); x != nil && e.Op == token.SUB {
			value = constant.UnaryOp(e.Op, x, 0)
		}
	case *tree.Convert:
		value = exact(e.X)
	}
	if meta := *e.Info(); value != nil && fits(value, meta.Type) {
		return &tree.Const{Meta: meta, Value: value}
	}
	return e
}

// exact returns the value of a constant integer or string, or nil.
func exact(e tree.Expr) constant.Value {
	c, ok := e.(*tree.Const)
	switch {
	case ok && c.Type.IsInteger():
		return constant.ToInt(c.Value)
	case ok && c.Type.Kind == tree.KindString && len(constant.StringVal(c.Value)) < maxFolded:
		return c.Value
	}
	return nil
}

// maxFolded keeps a string that doubles in each helper from filling memory.
const maxFolded = 4096

// fits reports whether a constant of type t can have the value, so that Go would not wrap it.
func fits(value constant.Value, t *tree.Type) bool {
	switch {
	case value.Kind() == constant.String:
		return t.Kind == tree.KindString
	case t.Kind == tree.KindUint:
		return constant.Sign(value) >= 0 && constant.BitLen(value) <= t.Bits
	}
	return t.Kind == tree.KindInt && constant.BitLen(value) < t.Bits
}
