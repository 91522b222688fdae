package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// alike is sqlir.Equal, except that subqueries may differ in their symbols.
func alike(a, b sqlir.Expr) bool {
	if sqlir.Equal(a, b) {
		return true
	}
	return a.Has(sqlir.HasSubquery) && b.Has(sqlir.HasSubquery) && matcher{}.expr(a, b)
}

// A matcher tells whether two trees are the same but for their symbols. For each
// alias of the first tree, it holds the pair of sources that correspond.
type matcher map[*sqlir.Alias]sourcePair

type sourcePair struct{ first, second sqlir.Source }

func (m matcher) pair(first, second sqlir.Source) {
	m[first.Alias] = sourcePair{first: first, second: second}
}

// column returns the column of the second source that corresponds to one of the first.
// It returns nil unless they are derived tables; the columns of others go by name.
func (p sourcePair) column(column *sqlir.Column) *sqlir.Column {
	if !isDerived(p.first) {
		return nil
	}
	return p.second.Query().Column(sqlir.ColumnIndex(p.first.Query(), column))
}

// counterpart returns the reference in the second tree that matches ref.
func (m matcher) counterpart(ref *sqlir.Ref) sqlir.Expr {
	pair := m[ref.Alias]
	if column := pair.column(ref.Column); column != nil {
		return ref.Redirected(pair.second.Alias, column)
	}
	return ref.Redirected(pair.second.Alias, pair.namesake(ref.Column))
}

// namesake returns the symbol that the second source lists under the name of a column, or else that column.
func (p sourcePair) namesake(column *sqlir.Column) *sqlir.Column {
	listed := p.second.ListedColumns()
	i := slices.IndexFunc(listed, func(c *sqlir.Column) bool { return c.Name == column.Name })
	if i < 0 || slices.Contains(listed, column) {
		return column
	}
	return listed[i]
}

func (m matcher) expr(a, b sqlir.Expr) bool {
	if a == nil || b == nil {
		return a == b
	}
	if !sqlir.SameOperator(a, b) {
		return false
	}
	switch a := a.(type) {
	case *sqlir.Ref:
		return m.ref(a, b.(*sqlir.Ref))
	case *sqlir.Param:
		return sameParam(a, b.(*sqlir.Param))
	}
	if form := sqlir.FormOf(a); form != nil && (!slices.Equal(form.Texts, sqlir.FormOf(b).Texts) || isVolatile(a)) {
		return false
	}
	if !sqlir.OperandsMatch(a, b, m.expr) || !slices.EqualFunc(sqlir.OrderOf(a), sqlir.OrderOf(b), sameNulls) {
		return false
	}
	queryA, _ := sqlir.Subquery(a)
	queryB, _ := sqlir.Subquery(b)
	return queryA == nil || m.oneSelect(queryA, queryB)
}

func (m matcher) exprs(a, b []sqlir.Expr) bool { return slices.EqualFunc(a, b, m.expr) }

func sameNulls(a, b sqlir.Key) bool { return a.Nullable == b.Nullable }

func (m matcher) ref(a, b *sqlir.Ref) bool {
	if a.Alias != b.Alias {
		pair := m[a.Alias]
		if pair.second.Alias != b.Alias {
			return false
		}
		if column := pair.column(a.Column); column != nil {
			return column == b.Column
		}
	}
	return a.Column.Name == b.Column.Name
}

// sameParam reports whether two parameters come from one Go expression, evaluated under one condition.
func sameParam(a, b *sqlir.Param) bool {
	if !a.SameEncoding(b) {
		return false
	}
	p, aIsParam := a.Go.(*tree.Param)
	q, bIsParam := b.Go.(*tree.Param)
	if aIsParam && bIsParam {
		return p.Value == q.Value && p.Guard == q.Guard && p.Item == q.Item
	}
	return a.Go == b.Go
}

// rows compares the FROM and WHERE clauses.
func (m matcher) rows(a, b *sqlir.Select) bool {
	return slices.EqualFunc(a.From, b.From, m.source) && m.exprs(a.Where, b.Where)
}

func (m matcher) source(a, b sqlir.Source) bool {
	m.pair(a, b)
	return a.Join == b.Join && m.relation(a.Rows, b.Rows) && m.exprs(a.On, b.On)
}

func (m matcher) relation(a, b sqlir.Relation) bool {
	switch a := a.(type) {
	case *sqlir.Table:
		b, ok := b.(*sqlir.Table)
		return ok && a.Name == b.Name && a.Lock == b.Lock
	case *sqlir.NamedRows:
		b, ok := b.(*sqlir.NamedRows)
		return ok && a.Name == b.Name
	case *sqlir.Reached:
		_, ok := b.(*sqlir.Reached)
		return ok
	case *sqlir.FunctionRows:
		b, ok := b.(*sqlir.FunctionRows)
		return ok && m.expr(a.Call, b.Call)
	case *sqlir.Derived:
		b, ok := b.(*sqlir.Derived)
		return ok && m.query(a.Query, b.Query)
	}
	return false
}

func (m matcher) query(a, b sqlir.Query) bool {
	switch a := a.(type) {
	case *sqlir.Select:
		b, ok := b.(*sqlir.Select)
		return ok && m.oneSelect(a, b)
	case *sqlir.SetOp:
		b, ok := b.(*sqlir.SetOp)
		return ok && a.Op == b.Op && slices.EqualFunc(a.Parts, b.Parts, m.oneSelect) && m.paging(a.Paging, b.Paging)
	}
	return false
}

func (m matcher) oneSelect(a, b *sqlir.Select) bool {
	sameValue := func(c, d sqlir.Output) bool { return m.expr(c.Value, d.Value) }
	return a.Distinct == b.Distinct && a.Grouped == b.Grouped && m.rows(a, b) &&
		slices.EqualFunc(a.Columns, b.Columns, sameValue) &&
		m.exprs(a.GroupBy, b.GroupBy) && m.exprs(a.Having, b.Having) && m.paging(a.Paging, b.Paging)
}

func (m matcher) paging(a, b sqlir.Paging) bool {
	sameKey := func(k, l sqlir.Key) bool { return k.SameDirection(l) && sameNulls(k, l) && m.expr(k.Expr, l.Expr) }
	return slices.EqualFunc(a.Order, b.Order, sameKey) && m.expr(a.Limit, b.Limit) && m.expr(a.Offset, b.Offset)
}
