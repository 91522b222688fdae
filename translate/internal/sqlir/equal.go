package sqlir

import (
	"reflect"
	"slices"
)

// Equal reports whether a and b are the same expression, with the same symbols.
// Traits, notes and origins do not count. Either may be nil.
func Equal(a, b Expr) bool {
	if a == b {
		return true
	}
	if a == nil || b == nil {
		return false
	}
	switch a := a.(type) {
	case *Ref:
		b, ok := b.(*Ref)
		return ok && a.Column == b.Column && a.Alias == b.Alias && a.Kind() == b.Kind()
	case *Param:
		b, ok := b.(*Param)
		return ok && a.Go == b.Go && a.SameEncoding(b)
	}
	if !SameOperator(a, b) || FormOf(a) != FormOf(b) || !OperandsMatch(a, b, Equal) {
		return false
	}
	queryA, _ := Subquery(a)
	queryB, _ := Subquery(b)
	return queryA == nil || EqualQueries(queryA, queryB)
}

// SameEncoding reports whether p and other would be the same SQL and the same argument, for the same Go.
func (p *Param) SameEncoding(other *Param) bool {
	return p.Kind() == other.Kind() && p.Encoding == other.Encoding && p.Bare == other.Bare
}

// SameOperator reports whether a and b are one sort of node, of one kind and
// size, with the same operator, literal, guards and directions. It leaves their
// operands, symbols, parameters, forms and queries to the caller.
func SameOperator(a, b Expr) bool {
	if reflect.TypeOf(a) != reflect.TypeOf(b) || a.Kind() != b.Kind() || a.Size() != b.Size() {
		return false
	}
	switch a := a.(type) {
	case *Position:
		return a.Index == b.(*Position).Index
	case *Literal:
		return a.SQL == b.(*Literal).SQL
	case *ArithExpr:
		return a.Op == b.(*ArithExpr).Op
	case *CompareExpr:
		return a.Op == b.(*CompareExpr).Op
	case *WhenExpr:
		return a.Guard == b.(*WhenExpr).Guard
	case *EachExpr:
		return a.Loop == b.(*EachExpr).Loop
	case *ChooseExpr:
		return slices.Equal(a.Guards, b.(*ChooseExpr).Guards)
	case *Window:
		if len(a.Bounds) != len(b.(*Window).Bounds) {
			return false
		}
	}
	return slices.EqualFunc(OrderOf(a), OrderOf(b), Key.SameDirection)
}

// SharesRows reports whether w and other have the same partition and the same order.
func (w *Window) SharesRows(other *Window) bool {
	return slices.EqualFunc(w.Partition, other.Partition, Equal) && slices.EqualFunc(w.Order, other.Order, Key.Equal)
}

// OperandsMatch reports whether match holds for the operands of a and b, pair by pair.
func OperandsMatch(a, b Expr, match func(a, b Expr) bool) bool {
	var bufferA, bufferB operandBuffer
	return slices.EqualFunc(appendOperands(bufferA[:0], a), appendOperands(bufferB[:0], b), match)
}

// Index returns the position of the first expression of list that equals e, or -1.
func Index(list []Expr, e Expr) int {
	return slices.IndexFunc(list, func(other Expr) bool { return Equal(other, e) })
}

// Among reports whether list has an expression that equals e.
func Among(list []Expr, e Expr) bool { return Index(list, e) >= 0 }

// EqualQueries reports whether a and b are the same query, with the same
// symbols. A query does not equal a [Copy] of it, which has symbols of its own.
func EqualQueries(a, b Query) bool {
	if a == b {
		return true
	}
	switch a := a.(type) {
	case *Select:
		b, ok := b.(*Select)
		return ok && equalSelects(a, b)
	case *SetOp:
		b, ok := b.(*SetOp)
		return ok && a.Op == b.Op && slices.Equal(a.Columns, b.Columns) &&
			slices.EqualFunc(a.Parts, b.Parts, equalSelects) && equalPaging(a.Paging, b.Paging)
	case *With:
		b, ok := b.(*With)
		return ok && slices.EqualFunc(a.Named, b.Named, equalNamed) && EqualQueries(a.Body, b.Body)
	}
	panic(unknownNode(a))
}

func equalSelects(a, b *Select) bool {
	return a.Distinct == b.Distinct && a.Grouped == b.Grouped &&
		slices.EqualFunc(a.Columns, b.Columns, equalOutputs) &&
		slices.EqualFunc(a.From, b.From, equalSources) &&
		slices.EqualFunc(a.Where, b.Where, Equal) &&
		slices.EqualFunc(a.GroupBy, b.GroupBy, Equal) &&
		slices.EqualFunc(a.Having, b.Having, Equal) &&
		equalPaging(a.Paging, b.Paging)
}

func equalOutputs(a, b Output) bool { return a.Column == b.Column && Equal(a.Value, b.Value) }

func equalNamed(a, b NamedQuery) bool { return a.Name == b.Name && EqualQueries(a.Query, b.Query) }

func equalPaging(a, b Paging) bool {
	return slices.EqualFunc(a.Order, b.Order, Key.Equal) && Equal(a.Limit, b.Limit) && Equal(a.Offset, b.Offset)
}

func equalSources(a, b Source) bool {
	if a.Alias != b.Alias || a.Join != b.Join || !slices.EqualFunc(a.On, b.On, Equal) {
		return false
	}
	if a.Query() != nil && b.Query() != nil {
		return EqualQueries(a.Query(), b.Query())
	}
	first, aIsFunction := a.Rows.(*FunctionRows)
	second, bIsFunction := b.Rows.(*FunctionRows)
	if aIsFunction && bIsFunction {
		return Equal(first.Call, second.Call) && slices.Equal(first.Columns, second.Columns)
	}
	return a.Rows == b.Rows
}
