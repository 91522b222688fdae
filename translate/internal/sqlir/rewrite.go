package sqlir

import "slices"

// Each function here returns what it was given if nothing changes.

// MapOperands returns e with f applied to its operands. It keeps the type and
// the traits of e, folds nothing, and does not enter the query of a subquery.
func MapOperands(e Expr, f func(Expr) Expr) Expr {
	if e.Size() == 1 {
		return e
	}
	var buffer operandBuffer
	operands := appendOperands(buffer[:0], e)
	changed := false
	for i, operand := range operands {
		operands[i] = f(operand)
		changed = changed || operands[i] != operand
	}
	if !changed {
		return e
	}
	return withOperands(e, operands)
}

// mapSlice applies f, which also says whether it changed the element, to each element of list.
func mapSlice[T any](list []T, f func(T) (T, bool)) []T {
	out := list
	for i := range list {
		mapped, changed := f(list[i])
		if !changed {
			continue
		}
		if sameSlice(out, list) {
			out = slices.Clone(list)
		}
		out[i] = mapped
	}
	return out
}

// sameSlice reports whether a and b are one slice, and not only equal.
func sameSlice[T any](a, b []T) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// MapList returns list with f applied to each expression.
func MapList(list []Expr, f func(Expr) Expr) []Expr {
	return mapSlice(list, func(e Expr) (Expr, bool) {
		mapped := f(e)
		return mapped, mapped != e
	})
}

// MapKeys returns keys with f applied to each expression.
func MapKeys(keys []Key, f func(Expr) Expr) []Key {
	return mapSlice(keys, func(key Key) (Key, bool) {
		old := key.Expr
		key.Expr = f(old)
		return key, key.Expr != old
	})
}

// MapOutputs returns outputs with f applied to each value. The columns keep their symbols.
func MapOutputs(outputs []Output, f func(Expr) Expr) []Output {
	return mapSlice(outputs, func(output Output) (Output, bool) {
		mapped := f(output.Value)
		return Output{Column: output.Column, Value: mapped}, mapped != output.Value
	})
}

// MapSources returns sources with f applied to each.
func MapSources(sources []Source, f func(Source) Source) []Source {
	return mapSlice(sources, func(old Source) (Source, bool) {
		mapped := f(old)
		same := mapped.Alias == old.Alias && mapped.Rows == old.Rows && mapped.Join == old.Join && slices.Equal(mapped.On, old.On)
		return mapped, !same
	})
}

func (s Source) mapExprs(f func(Expr) Expr) Source {
	if function, ok := s.Rows.(*FunctionRows); ok {
		if call := f(function.Call); call != function.Call {
			mapped := *function
			mapped.Call = call
			s.Rows = &mapped
		}
	}
	s.On = MapList(s.On, f)
	return s
}

func mapPaging(p Paging, f func(Expr) Expr) Paging {
	p.Order = MapKeys(p.Order, f)
	if p.Limit != nil {
		p.Limit = f(p.Limit)
	}
	if p.Offset != nil {
		p.Offset = f(p.Offset)
	}
	return p
}

func samePaging(a, b Paging) bool {
	return sameSlice(a.Order, b.Order) && a.Limit == b.Limit && a.Offset == b.Offset
}

// Updated returns a SELECT with the clauses of next, which is an edited copy of
// s. If no clause differs, that is s itself.
func (s *Select) Updated(next Select) *Select {
	same := s.Distinct == next.Distinct && s.Grouped == next.Grouped && s.Notes == next.Notes &&
		sameSlice(s.Columns, next.Columns) && sameSlice(s.From, next.From) &&
		slices.Equal(s.Where, next.Where) && slices.Equal(s.GroupBy, next.GroupBy) && slices.Equal(s.Having, next.Having) &&
		samePaging(s.Paging, next.Paging)
	if same {
		return s
	}
	return new(next)
}

// MapExprs returns s with f applied to each expression that [Exprs] yields, in that order.
func (s *Select) MapExprs(f func(Expr) Expr) *Select {
	next := *s
	next.Columns = MapOutputs(s.Columns, f)
	next.From = MapSources(s.From, func(source Source) Source { return source.mapExprs(f) })
	next.Where = MapList(s.Where, f)
	next.GroupBy = MapList(s.GroupBy, f)
	next.Having = MapList(s.Having, f)
	next.Paging = mapPaging(s.Paging, f)
	return s.Updated(next)
}

// mapExprs is [Select.MapExprs] for any query.
func mapExprs(q Query, f func(Expr) Expr) Query {
	switch q := q.(type) {
	case *Select:
		return q.MapExprs(f)
	case *SetOp:
		if paging := mapPaging(q.Paging, f); !samePaging(paging, q.Paging) {
			out := *q
			out.Paging = paging
			return &out
		}
	}
	return q
}

// MapChildren returns q with f applied to each query that [EachChild] visits, in
// that order. For a subquery or a part of a set operation, f must return a *Select.
func MapChildren(q Query, place Place, f func(Query, Place) Query) Query {
	q = mapInputs(q, place, f)
	if s, ok := q.(*Select); ok {
		return s.MapSubqueries(f)
	}
	return q
}

// mapInputs applies f to the queries whose rows q reads.
func mapInputs(q Query, place Place, f func(Query, Place) Query) Query {
	switch q := q.(type) {
	case *Select:
		next := *q
		next.From = MapSources(q.From, func(source Source) Source {
			if inner := source.Query(); inner != nil {
				return source.WithQuery(f(inner, InFrom))
			}
			return source
		})
		return q.Updated(next)
	case *SetOp:
		parts := mapSlice(q.Parts, func(part *Select) (*Select, bool) {
			mapped := f(part, InSetOp).(*Select)
			return mapped, mapped != part
		})
		if sameSlice(parts, q.Parts) {
			return q
		}
		out := *q
		out.Parts = parts
		return &out
	case *With:
		named := mapSlice(q.Named, func(old NamedQuery) (NamedQuery, bool) {
			mapped := f(old.Query, InWith)
			return NamedQuery{Name: old.Name, Query: mapped}, mapped != old.Query
		})
		body := f(q.Body, place)
		if sameSlice(named, q.Named) && body == q.Body {
			return q
		}
		return &With{Named: named, Body: body}
	}
	panic(unknownNode(q))
}

// MapSubqueries returns s with f applied to the queries of its own subqueries.
// One that stands in several places, as a column that is also a sort key does,
// goes through f once for each, and all those places get the last result.
func (s *Select) MapSubqueries(f func(Query, Place) Query) *Select {
	var before, after []Query
	indexOf := func(q Query) int {
		return slices.IndexFunc(before, func(other Query) bool { return EqualQueries(other, q) })
	}
	for e := range Exprs(s) {
		EachSubquery(e, func(q Query, place Place) {
			i := indexOf(q)
			if i < 0 {
				i = len(before)
				before = append(before, q)
				after = append(after, q)
			}
			after[i] = f(after[i], place)
		})
	}
	if slices.Equal(before, after) {
		return s
	}
	return s.MapExprs(func(e Expr) Expr {
		return replaceSubqueries(e, func(q *Select) *Select { return after[indexOf(q)].(*Select) })
	})
}

func replaceSubqueries(e Expr, replace func(*Select) *Select) Expr {
	if !e.Has(HasSubquery) {
		return e
	}
	if query, _ := Subquery(e); query != nil {
		e = WithSubquery(e, replace(query))
	}
	return MapOperands(e, func(operand Expr) Expr { return replaceSubqueries(operand, replace) })
}

// Substitute returns e with each reference, also in its subqueries, replaced by what f gives for it.
func Substitute(e Expr, f func(*Ref) Expr) Expr {
	if ref, ok := e.(*Ref); ok {
		return f(ref)
	}
	if !e.Has(HasRef | HasSubquery) {
		return e
	}
	if query, _ := Subquery(e); query != nil {
		e = WithSubquery(e, SubstituteIn(query, f))
	}
	return MapOperands(e, func(operand Expr) Expr { return Substitute(operand, f) })
}

// SubstituteIn is [Substitute] for a whole query.
func SubstituteIn[Q Query](q Q, f func(*Ref) Expr) Q {
	return substituteIn(q, f).(Q)
}

func substituteIn(q Query, f func(*Ref) Expr) Query {
	q = mapInputs(q, AtRoot, func(input Query, _ Place) Query { return substituteIn(input, f) })
	return mapExprs(q, func(e Expr) Expr { return Substitute(e, f) })
}
