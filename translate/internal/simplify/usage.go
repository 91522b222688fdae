package simplify

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// maxCopied is the most nodes that merging may repeat for one column.
const maxCopied = 120

// A usage says how a SELECT uses one column of a derived table.
type usage struct {
	count      int
	asColumn   int // how many of the uses are a whole column
	asSortKey  int // and how many a whole sort key
	inSubquery bool
	inGroupBy  bool
}

// isOnlyWhole reports whether no use is a part of some larger expression.
func (u usage) isOnlyWhole() bool { return u.asColumn+u.asSortKey == u.count }

// everyUsedColumn reports whether ok holds for each column of source i that s uses. That source is one SELECT.
func everyUsedColumn(s *sqlir.Select, i int, ok func(value sqlir.Expr, use usage) bool) bool {
	inner := s.From[i].Select()
	counter := usageCounter{alias: s.From[i].Alias, inner: inner, uses: make([]usage, inner.Width())}
	counter.countIn(s, s.From[i+1:])
	for j, use := range counter.uses {
		if use.count > 0 && !ok(inner.Columns[j].Value, use) {
			return false
		}
	}
	return true
}

type usageCounter struct {
	alias  *sqlir.Alias
	inner  *sqlir.Select
	uses   []usage // by column
	others usage   // takes the counts of all that is no column of inner
}

func (c *usageCounter) of(e sqlir.Expr) *usage {
	if ref, ok := e.(*sqlir.Ref); ok && ref.Alias == c.alias {
		return &c.uses[sqlir.ColumnIndex(c.inner, ref.Column)]
	}
	return &c.others
}

// countIn counts the uses in s. Of its sources, only the later ones can have any.
func (c *usageCounter) countIn(s *sqlir.Select, later []sqlir.Source) {
	c.markGroupKeys(s, 0)
	for e := range sqlir.Exprs(s) {
		sqlir.Inspect(e, c.countDirect)
		sqlir.EachSelectIn(e, c.markGroupKeys)
	}
	for _, source := range later {
		if isDerived(source) {
			sqlir.EachRefIn(source.Query(), c.countNested)
			sqlir.EachSelect(source.Query(), sqlir.InFrom, c.markGroupKeys)
		}
	}
	for _, column := range s.Columns {
		c.of(column.Value).asColumn++
	}
	for _, key := range s.Order {
		c.of(key.Expr).asSortKey++
	}
}

func (c *usageCounter) countDirect(e sqlir.Expr) (descend bool) {
	if call, ok := e.(*sqlir.Call); ok && call.Form.Selects > 0 {
		sqlir.EachRef(call, c.countNested)
		return false
	}
	if query, _ := sqlir.Subquery(e); query != nil {
		sqlir.EachRefIn(query, c.countNested)
	}
	c.of(e).count++
	return e.Has(sqlir.HasRef | sqlir.HasSubquery)
}

func (c *usageCounter) countNested(ref *sqlir.Ref) {
	use := c.of(ref)
	use.count++
	use.inSubquery = true
}

func (c *usageCounter) markGroupKeys(s *sqlir.Select, _ sqlir.Place) {
	for _, key := range s.GroupBy {
		sqlir.EachRef(key, func(ref *sqlir.Ref) { c.of(ref).inGroupBy = true })
	}
}

// canCopy reports whether value may stand at each place where its column is used.
func canCopy(value sqlir.Expr, use usage) bool {
	// In GROUP BY a constant would be taken for a position. And an engine cannot see that
	// two parameters or two subqueries are one value, so as to match a key with a column.
	unfitAsKey := sqlir.IsConstant(value) || value.Has(sqlir.HasParam|sqlir.HasSubquery|sqlir.HasDynamic)
	if use.inGroupBy && unfitAsKey {
		return false
	}
	copies := use.count
	if use.asColumn > 0 { // ORDER BY then names the column
		copies -= use.asSortKey
	}
	switch {
	case copies == 1:
		return true
	case value.Has(sqlir.HasSubquery):
		return false
	case value.Size() == 1:
		return true
	}
	return value.Size()*(copies-1) <= maxCopied && !isVolatile(value)
}

// isVolatile reports whether e has a user's SQL that takes nothing from the row, as random() does.
func isVolatile(e sqlir.Expr) bool {
	return sqlir.Contains(e, func(e sqlir.Expr) bool {
		call, ok := e.(*sqlir.Call)
		return ok && call.Form.Opaque && !call.Has(sqlir.HasRef)
	})
}
