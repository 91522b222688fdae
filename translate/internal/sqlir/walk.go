package sqlir

import "iter"

// A Place is where a query stands.
type Place uint8

// The places.
const (
	AtRoot    Place = iota // it gives the statement's rows
	InFrom                 // it is a derived table
	InSetOp                // it is a part of a set operation
	InWith                 // a WITH clause names it
	AsValue                // it is a scalar subquery
	UnderTest              // it stands under EXISTS or IN
)

// Operands yields the expressions directly inside e.
func Operands(e Expr) iter.Seq[Expr] {
	return func(yield func(Expr) bool) {
		var buffer operandBuffer
		yieldAll(appendOperands(buffer[:0], e), yield)
	}
}

// Inspect calls visit on e and, if that returns true, on its operands in the
// same way. It does not enter the query of a subquery.
func Inspect(e Expr, visit func(Expr) bool) {
	if !visit(e) || e.Size() == 1 {
		return
	}
	var buffer operandBuffer
	for _, operand := range appendOperands(buffer[:0], e) {
		Inspect(operand, visit)
	}
}

// Contains reports whether test holds for e or for an expression in it, outside its subqueries.
func Contains(e Expr, test func(Expr) bool) bool {
	found := false
	Inspect(e, func(e Expr) bool {
		found = found || test(e)
		return !found
	})
	return found
}

// Exprs yields the expressions that the clauses of q itself hold.
func Exprs(q Query) iter.Seq[Expr] {
	return func(yield func(Expr) bool) { yieldExprs(q, yield) }
}

func yieldExprs(q Query, yield func(Expr) bool) bool {
	switch q := q.(type) {
	case *Select:
		for _, column := range q.Columns {
			if !yield(column.Value) {
				return false
			}
		}
		for _, source := range q.From {
			if !source.yieldExprs(yield) {
				return false
			}
		}
		return yieldAll(q.Where, yield) && yieldAll(q.GroupBy, yield) && yieldAll(q.Having, yield) && yieldPaging(&q.Paging, yield)
	case *SetOp:
		return yieldPaging(&q.Paging, yield)
	}
	return true
}

func (s Source) yieldExprs(yield func(Expr) bool) bool {
	if function, ok := s.Rows.(*FunctionRows); ok && !yield(function.Call) {
		return false
	}
	return yieldAll(s.On, yield)
}

func yieldPaging(p *Paging, yield func(Expr) bool) bool {
	for i := range p.Order {
		if !yield(p.Order[i].Expr) {
			return false
		}
	}
	if p.Limit != nil && !yield(p.Limit) {
		return false
	}
	return p.Offset == nil || yield(p.Offset)
}

func yieldAll(list []Expr, yield func(Expr) bool) bool {
	for _, e := range list {
		if !yield(e) {
			return false
		}
	}
	return true
}

// EachSubquery calls visit on the queries of the subqueries in e, but not on theirs.
func EachSubquery(e Expr, visit func(Query, Place)) {
	Inspect(e, func(e Expr) bool {
		if !e.Has(HasSubquery) {
			return false
		}
		if query, place := Subquery(e); query != nil {
			visit(query, place)
		}
		return true
	})
}

// EachChild calls visit on the queries directly inside q: first those that give
// it rows, and then its subqueries. The body of a With stands where that does.
func EachChild(q Query, place Place, visit func(Query, Place)) {
	eachInput(q, place, visit)
	for e := range Exprs(q) {
		EachSubquery(e, visit)
	}
}

// eachInput calls visit on the queries whose rows q reads.
func eachInput(q Query, place Place, visit func(Query, Place)) {
	switch q := q.(type) {
	case *Select:
		for _, source := range q.From {
			if inner := source.Query(); inner != nil {
				visit(inner, InFrom)
			}
		}
	case *SetOp:
		for _, part := range q.Parts {
			visit(part, InSetOp)
		}
	case *With:
		for _, named := range q.Named {
			visit(named.Query, InWith)
		}
		visit(q.Body, place)
	}
}

// EachSelect calls visit on every SELECT in q, which stands at place, from the outside in.
func EachSelect(q Query, place Place, visit func(*Select, Place)) {
	if s, ok := q.(*Select); ok {
		visit(s, place)
	}
	EachChild(q, place, func(child Query, place Place) { EachSelect(child, place, visit) })
}

// EachSelectIn calls visit on every SELECT in the subqueries of e.
func EachSelectIn(e Expr, visit func(*Select, Place)) {
	EachSubquery(e, func(q Query, place Place) { EachSelect(q, place, visit) })
}

// EachRef calls visit on every reference in e, also inside its subqueries.
func EachRef(e Expr, visit func(*Ref)) {
	Inspect(e, func(e Expr) bool {
		if ref, ok := e.(*Ref); ok {
			visit(ref)
		}
		if query, _ := Subquery(e); query != nil {
			EachRefIn(query, visit)
		}
		return e.Has(HasRef | HasSubquery)
	})
}

// EachRefIn calls visit on every reference anywhere in q.
func EachRefIn(q Query, visit func(*Ref)) {
	eachInput(q, AtRoot, func(input Query, _ Place) { EachRefIn(input, visit) })
	for e := range Exprs(q) {
		EachRef(e, visit)
	}
}
