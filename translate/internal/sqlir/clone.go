package sqlir

import "slices"

// MaxSelects is the most SELECTs that one copy may make. The binder shares a
// subquery between its uses, so a small tree can stand for a huge statement.
const MaxSelects = 20_000

// TooLarge is the panic value of a copy or statement that is past a limit.
type TooLarge struct{}

// Clone returns a copy of s that shares no Select, with itself or with s, and
// whose derived tables have only the columns that are used.
func Clone(s *Select) *Select {
	c := cloner{sources: map[*Source]*copied{}}
	return c.all(s)
}

// CloneExpr returns e with its subqueries cloned.
func CloneExpr(e *Expr) *Expr {
	c := cloner{sources: map[*Source]*copied{}}
	return c.expr(e)
}

type cloner struct {
	sources map[*Source]*copied
	selects int
}

// copied is the copy of a source, with those of its columns that are used so far.
type copied struct {
	source  *Source
	columns []*Column
}

func (c *cloner) all(s *Select) *Select {
	columns := make([]*Column, len(s.Columns))
	for i, column := range s.Columns {
		columns[i] = &Column{Name: column.Name, Expr: column.Expr}
	}
	return c.some(s, columns)
}

// some copies s with the columns that are not nil, which stand at their old indexes.
func (c *cloner) some(s *Select, columns []*Column) *Select {
	if c.selects++; c.selects > MaxSelects {
		panic(TooLarge{})
	}
	for i, column := range s.Columns {
		needed := isDistinct(s) || slices.ContainsFunc(s.Parts, isDistinct) || s.SetOp != "" && (s.SetOp != UnionAll || i == 0 && !slices.ContainsFunc(columns, isSet))
		if columns[i] == nil && needed {
			columns[i] = &Column{Name: column.Name, Expr: column.Expr}
		}
	}
	out := *s
	out.Parts = make([]*Select, len(s.Parts))
	for i, part := range s.Parts {
		own := make([]*Column, len(columns))
		for j, column := range part.Columns {
			if columns[j] != nil {
				own[j] = &Column{Name: column.Name, Expr: column.Expr}
			}
		}
		out.Parts[i] = c.some(part, own)
	}
	out.Columns = slices.DeleteFunc(columns, func(column *Column) bool { return column == nil })
	out.Where, out.GroupBy, out.Having = slices.Clone(s.Where), slices.Clone(s.GroupBy), slices.Clone(s.Having)
	c.from(s, &out)
	return &out
}

func isDistinct(s *Select) bool { return s.Distinct }

func isSet(c *Column) bool { return c != nil }

// from copies the sources of s, after the expressions have shown which columns they use.
func (c *cloner) from(s, out *Select) {
	out.From = make([]*Source, len(s.From))
	copies := make([]copied, len(s.From))
	for i, source := range s.From {
		fresh := *source
		fresh.On = slices.Clone(source.On)
		if out.From[i], copies[i].source = &fresh, &fresh; source.Select != nil {
			copies[i].columns = make([]*Column, len(source.Select.Columns))
		}
		outer := c.sources[source]
		c.sources[source] = &copies[i]
		defer func() { c.sources[source] = outer }()
	}
	// A column that is also a sort key stays one expression.
	columns := make([]*Expr, len(out.Columns))
	for i, column := range out.Columns {
		columns[i] = column.Expr
	}
	out.Order = nil
	out.Update(c.expr)
	out.Order = MapKeys(s.Order, func(e *Expr) *Expr {
		if i := slices.IndexFunc(columns, func(column *Expr) bool { return s.SetOp == "" && Equal(column, e) }); i >= 0 {
			return out.Columns[i].Expr
		}
		return c.expr(e)
	})
	for i, source := range slices.Backward(s.From) {
		if source.Select != nil {
			out.From[i].Select = c.some(source.Select, copies[i].columns)
		}
	}
}

func (c *cloner) expr(e *Expr) *Expr {
	if !e.Has(HasRef | HasSubquery) {
		return e
	}
	if e.Op == OpRef {
		return c.ref(e)
	}
	out := MapArgs(e, c.expr)
	if e.Select == nil {
		return out
	}
	fresh := *out
	fresh.Select = c.all(e.Select)
	return &fresh
}

func (c *cloner) ref(e *Expr) *Expr {
	to := c.sources[e.Source]
	if to == nil {
		return e
	}
	fresh := *e
	if fresh.Source = to.source; to.columns != nil {
		i := slices.Index(e.Source.Select.Columns, e.Column)
		if to.columns[i] == nil {
			to.columns[i] = &Column{Name: e.Column.Name, Expr: e.Column.Expr}
		}
		fresh.Column = to.columns[i]
	}
	return &fresh
}
