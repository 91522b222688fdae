package sqlir

import "slices"

// Copy returns q with new symbols for all its sources and their columns. Where q
// has one subquery in several places, the copy has one for each. Its derived
// tables have only the columns that are used, or that decide which rows are equal.
func Copy[Q Query](q Q) Q {
	var c copier
	return c.whole(q).(Q)
}

// CopyExpr returns e with a [Copy] of each of its subqueries.
func CopyExpr(e Expr) Expr {
	var c copier
	return c.expr(e)
}

type copier struct {
	scope   []renaming // the sources of the SELECTs that are being copied, the innermost last
	queries int
}

// A renaming gives the new symbols of one source.
type renaming struct {
	old, fresh *Alias
	query      Query // of a derived table

	// columns has the new symbol for each column of query, or nil while nothing uses it.
	columns []*Column
}

// freshColumn returns a new symbol for the column of q at an index.
func freshColumn(q Query, i int) *Column {
	if s, ok := q.(*Select); ok {
		return NewOutput(s.Column(i).Name, s.Columns[i].Value).Column
	}
	return new(*q.Column(i))
}

// keepAll gives a symbol to each column of q that has none yet.
func keepAll(q Query, columns []*Column) {
	for i := range columns {
		if columns[i] == nil {
			columns[i] = freshColumn(q, i)
		}
	}
}

// whole copies q with all its columns.
func (c *copier) whole(q Query) Query {
	columns := make([]*Column, q.Width())
	keepAll(q, columns)
	return c.query(q, columns)
}

// query copies q. columns has the new symbol for each of its columns, or nil for one that can go.
func (c *copier) query(q Query, columns []*Column) Query {
	c.queries++
	if c.queries > maxQueries {
		panic(TooLarge{})
	}
	switch q := q.(type) {
	case *Select:
		return c.oneSelect(q, columns)
	case *SetOp:
		return c.setOp(q, columns)
	case *With:
		out := &With{Body: c.query(q.Body, columns)}
		for _, named := range q.Named {
			out.Named = append(out.Named, NamedQuery{Name: named.Name, Query: c.whole(named.Query)})
		}
		return out
	}
	panic(unknownNode(q))
}

func (c *copier) setOp(s *SetOp, columns []*Column) *SetOp {
	isDistinct := func(part *Select) bool { return part.Distinct }
	isKept := func(column *Column) bool { return column != nil }
	if s.Op != UnionAll || slices.ContainsFunc(s.Parts, isDistinct) {
		keepAll(s, columns)
	} else if !slices.ContainsFunc(columns, isKept) {
		columns[0] = freshColumn(s, 0)
	}
	out := *s
	out.Parts = make([]*Select, len(s.Parts))
	for i, part := range s.Parts {
		own := make([]*Column, len(columns))
		for j := range columns {
			if isKept(columns[j]) {
				own[j] = freshColumn(part, j)
			}
		}
		out.Parts[i] = c.query(part, own).(*Select)
	}
	out.Columns = slices.DeleteFunc(columns, func(column *Column) bool { return !isKept(column) })
	return &out
}

func (c *copier) oneSelect(s *Select, columns []*Column) *Select {
	if s.Distinct {
		keepAll(s, columns)
	}
	first := len(c.scope)
	for _, source := range s.From {
		r := renaming{old: source.Alias, fresh: &Alias{Name: source.Alias.Name}, query: source.Query()}
		if r.query != nil {
			r.columns = make([]*Column, r.query.Width())
		}
		c.scope = append(c.scope, r)
	}

	out := *s
	out.Columns = make([]Output, 0, len(columns))
	for i, column := range columns {
		if column != nil {
			out.Columns = append(out.Columns, Output{Column: column, Value: c.expr(s.Columns[i].Value)})
		}
	}
	out.From = make([]Source, len(s.From))
	for i, source := range s.From {
		out.From[i] = source.mapExprs(c.expr)
		out.From[i].Alias = c.scope[first+i].fresh
	}
	out.Where = MapList(s.Where, c.expr)
	out.GroupBy = MapList(s.GroupBy, c.expr)
	out.Having = MapList(s.Having, c.expr)
	out.Paging = mapPaging(s.Paging, func(e Expr) Expr {
		if i := keptIndex(s, columns, e); i >= 0 {
			return out.Columns[i].Value // a sort key that is also a column stays equal to it
		}
		return c.expr(e)
	})

	// Only the expressions, and the sources after it, show which columns of a derived table are used.
	for i := len(s.From) - 1; i >= 0; i-- {
		if r := c.scope[first+i]; r.query != nil {
			out.From[i] = out.From[i].WithQuery(c.query(r.query, r.columns))
		}
	}
	c.scope = c.scope[:first]
	return &out
}

// keptIndex returns the index, among the columns of s that are kept, of the first
// whose value is e. It returns -1 if there is none, or if e has nothing to copy.
func keptIndex(s *Select, columns []*Column, e Expr) int {
	if !e.Has(HasRef | HasSubquery | HasAggregate | HasWindow) {
		return -1
	}
	kept := 0
	for i, column := range columns {
		if column == nil {
			continue
		}
		if Equal(s.Columns[i].Value, e) {
			return kept
		}
		kept++
	}
	return -1
}

func (c *copier) expr(e Expr) Expr {
	if ref, ok := e.(*Ref); ok {
		return c.ref(ref)
	}
	if !e.Has(HasRef | HasSubquery) {
		return e
	}
	e = MapOperands(e, c.expr)
	if query, _ := Subquery(e); query != nil {
		return WithSubquery(e, c.whole(query).(*Select))
	}
	return e
}

func (c *copier) ref(ref *Ref) Expr {
	for _, r := range slices.Backward(c.scope) {
		if r.old != ref.Alias {
			continue
		}
		if r.query == nil {
			return ref.Redirected(r.fresh, ref.Column)
		}
		i := ColumnIndex(r.query, ref.Column)
		if r.columns[i] == nil {
			r.columns[i] = freshColumn(r.query, i)
		}
		return ref.Redirected(r.fresh, r.columns[i])
	}
	return ref
}
