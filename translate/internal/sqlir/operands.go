package sqlir

import (
	"fmt"
	"slices"
)

// This file and equal.go list every kind of expression, so that no walker has to.

// operandBuffer has room, on the stack, for the operands of most expressions.
type operandBuffer [8]Expr

// appendOperands appends the operands of e to list, in the order in which they are written.
func appendOperands(list []Expr, e Expr) []Expr {
	switch e := e.(type) {
	case *Ref, *Position, *Literal, *Param, *ScalarExpr, *ExistsExpr:
		return list
	case *ArithExpr:
		return append(list, e.X, e.Y)
	case *NegateExpr:
		return append(list, e.X)
	case *CompareExpr:
		return append(list, e.X, e.Y)
	case *SameExpr:
		return append(list, e.X, e.Y)
	case *NotExpr:
		return append(list, e.X)
	case *AndExpr:
		return append(list, e.Args...)
	case *OrExpr:
		return append(list, e.Args...)
	case *IsNullExpr:
		return append(list, e.X)
	case *IsTrueExpr:
		return append(list, e.X)
	case *CaseExpr:
		return appendCase(list, e)
	case *CoalesceExpr:
		return append(list, e.X, e.Else)
	case *InListExpr:
		return append(append(list, e.X), e.Values...)
	case *Call:
		return append(list, e.Args...)
	case *Aggregate:
		return append(list, e.Args...)
	case *Window:
		list = append(list, e.Args...)
		list = append(list, e.Bounds...)
		list = append(list, e.Partition...)
		return appendKeys(list, e.Order)
	case *ArgList:
		return append(list, e.Args...)
	case *ArgOrder:
		return appendKeys(list, e.Order)
	case *InExpr:
		return append(list, e.X)
	case *WhenExpr:
		return append(list, e.X)
	case *EachExpr:
		return append(list, e.Args...)
	case *ChooseExpr:
		return append(list, e.Variants...)
	}
	panic(unknownNode(e))
}

func appendCase(list []Expr, e *CaseExpr) []Expr {
	for _, arm := range e.Arms {
		list = append(list, arm.Test, arm.Value)
	}
	if e.Else != nil {
		list = append(list, e.Else)
	}
	return list
}

func appendKeys(list []Expr, keys []Key) []Expr {
	for _, key := range keys {
		list = append(list, key.Expr)
	}
	return list
}

// withOperands returns e with other operands, which are in the order of
// appendOperands. It keeps the type and the traits of e, and folds nothing.
func withOperands(e Expr, operands []Expr) Expr {
	out := shallowCopy(e)
	switch out := out.(type) {
	case *ArithExpr:
		out.X = operands[0]
		out.Y = operands[1]
	case *NegateExpr:
		out.X = operands[0]
	case *CompareExpr:
		out.X = operands[0]
		out.Y = operands[1]
	case *SameExpr:
		out.X = operands[0]
		out.Y = operands[1]
	case *NotExpr:
		out.X = operands[0]
	case *AndExpr:
		out.Args = ownList(operands)
	case *OrExpr:
		out.Args = ownList(operands)
	case *IsNullExpr:
		out.X = operands[0]
	case *IsTrueExpr:
		out.X = operands[0]
	case *CaseExpr:
		out.Arms = armsOf(operands)
		if out.Else != nil {
			out.Else = operands[len(operands)-1]
		}
	case *CoalesceExpr:
		out.X = operands[0]
		out.Else = operands[1]
	case *InListExpr:
		out.X = operands[0]
		out.Values = ownList(operands[1:])
	case *Call:
		out.Args = ownList(operands)
	case *Aggregate:
		out.Args = ownList(operands)
	case *Window:
		rest := operands[len(out.Args):]
		out.Args = ownList(operands[:len(out.Args)])
		if out.Bounds != nil {
			out.Bounds = ownList(rest[:len(out.Bounds)])
			rest = rest[len(out.Bounds):]
		}
		out.Order = keysWith(out.Order, rest[len(out.Partition):])
		out.Partition = ownList(rest[:len(out.Partition)])
	case *ArgList:
		out.Args = ownList(operands)
	case *ArgOrder:
		out.Order = keysWith(out.Order, operands)
	case *InExpr:
		out.X = operands[0]
	case *WhenExpr:
		out.X = operands[0]
	case *EachExpr:
		out.Args = ownList(operands)
	case *ChooseExpr:
		out.Variants = ownList(operands)
	default:
		panic(unknownNode(e))
	}
	return measured(out)
}

// ownList copies a list. Unlike slices.Clone, it lets the original stay on the stack.
func ownList(list []Expr) []Expr {
	out := make([]Expr, len(list))
	copy(out, list)
	return out
}

func armsOf(operands []Expr) []Arm {
	arms := make([]Arm, len(operands)/2)
	for i := range arms {
		arms[i] = Arm{Test: operands[2*i], Value: operands[2*i+1]}
	}
	return arms
}

func keysWith(keys []Key, exprs []Expr) []Key {
	keys = slices.Clone(keys)
	for i := range keys {
		keys[i].Expr = exprs[i]
	}
	return keys
}

// shallowCopy returns a node that its caller may change, until it hands it on.
func shallowCopy(e Expr) Expr {
	switch e := e.(type) {
	case *Ref:
		return new(*e)
	case *Position:
		return new(*e)
	case *Literal:
		return new(*e)
	case *Param:
		return new(*e)
	case *ArithExpr:
		return new(*e)
	case *NegateExpr:
		return new(*e)
	case *CompareExpr:
		return new(*e)
	case *SameExpr:
		return new(*e)
	case *NotExpr:
		return new(*e)
	case *AndExpr:
		return new(*e)
	case *OrExpr:
		return new(*e)
	case *IsNullExpr:
		return new(*e)
	case *IsTrueExpr:
		return new(*e)
	case *CaseExpr:
		return new(*e)
	case *CoalesceExpr:
		return new(*e)
	case *InListExpr:
		return new(*e)
	case *Call:
		return new(*e)
	case *Aggregate:
		return new(*e)
	case *Window:
		return new(*e)
	case *ArgList:
		return new(*e)
	case *ArgOrder:
		return new(*e)
	case *ScalarExpr:
		return new(*e)
	case *ExistsExpr:
		return new(*e)
	case *InExpr:
		return new(*e)
	case *WhenExpr:
		return new(*e)
	case *EachExpr:
		return new(*e)
	case *ChooseExpr:
		return new(*e)
	}
	panic(unknownNode(e))
}

// measured completes a new node with its size and its parts.
func measured(e Expr) Expr {
	m := e.info()
	m.size = 1
	m.parts = ownParts(e)
	var buffer operandBuffer
	for _, operand := range appendOperands(buffer[:0], e) {
		inner := operand.info()
		m.size += inner.size
		m.parts |= inner.parts
		if m.size > maxSize {
			panic(TooLarge{})
		}
	}
	return e
}

// ownParts returns the parts that e has whatever its operands are.
func ownParts(e Expr) Parts {
	switch e := e.(type) {
	case *Ref, *Position:
		return HasRef
	case *Param:
		return HasParam
	case *Aggregate:
		return HasAggregate
	case *Window:
		return HasWindow
	case *ScalarExpr, *ExistsExpr, *InExpr:
		return HasSubquery
	case *WhenExpr, *EachExpr, *ChooseExpr:
		return HasDynamic
	case *Call:
		if e.Form.Window {
			return HasWindow
		}
		if e.Form.Selects > 0 {
			return HasSubquery
		}
	}
	return 0
}

// Subquery returns the query of e, and where it stands, or nil if e is no subquery.
func Subquery(e Expr) (*Select, Place) {
	switch e := e.(type) {
	case *ScalarExpr:
		return e.Query, AsValue
	case *ExistsExpr:
		return e.Query, UnderTest
	case *InExpr:
		return e.Query, UnderTest
	}
	return nil, 0
}

// WithSubquery returns the subquery e with another query.
func WithSubquery(e Expr, query *Select) Expr {
	if old, _ := Subquery(e); old == query {
		return e
	}
	out := shallowCopy(e)
	switch out := out.(type) {
	case *ScalarExpr:
		out.Query = query
	case *ExistsExpr:
		out.Query = query
	case *InExpr:
		out.Query = query
	default:
		panic(unknownNode(e))
	}
	return out
}

// FormOf returns the form that e fills, or nil.
func FormOf(e Expr) *Form {
	switch e := e.(type) {
	case *Call:
		return e.Form
	case *Aggregate:
		return e.Form
	case *Window:
		return e.Form
	}
	return nil
}

// OrderOf returns the sort keys that e itself has.
func OrderOf(e Expr) []Key {
	switch e := e.(type) {
	case *Window:
		return e.Order
	case *ArgOrder:
		return e.Order
	}
	return nil
}

func unknownNode(node any) string { return fmt.Sprintf("sqlir: unexpected node %T", node) }
