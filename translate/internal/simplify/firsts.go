package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxJoined keeps a FROM clause far from the limit of any engine, and within what its planner searches well.
const maxJoined = 12

// joinFirsts reads the row of a First once, where the binder has a subquery for each of its fields.
//
//	SELECT (SELECT x FROM b WHERE b.id = a.b LIMIT 1) FROM a  =>  SELECT b.x FROM a LEFT JOIN b ON b.id = a.b
//
// That is for a unique key. Any other First becomes a join only if it has several uses:
//
//	… LEFT JOIN LATERAL (SELECT x, y FROM b WHERE p ORDER BY k LIMIT 1) ON TRUE
//	… LEFT JOIN b ON b.id = (SELECT id FROM b WHERE p ORDER BY k LIMIT 1)    without LATERAL
//
// It leaves a SELECT that locks, and the parts that only some runs have.
func joinFirsts(q sqlir.Query, at site) sqlir.Query {
	q = sqlir.MapChildren(q, at.place, func(child sqlir.Query, place sqlir.Place) sqlir.Query {
		return joinFirsts(child, site{dialect: at.dialect, place: place})
	})
	s, ok := q.(*sqlir.Select)
	if !ok || s.Lock() != sqlir.NoLock {
		return q
	}
	for len(s.From) < maxJoined {
		joined := joinOneFirst(s, at)
		if joined == nil {
			break
		}
		s = joined
	}
	return s
}

// joinOneFirst returns s with one more join, or nil if it has no use for one.
func joinOneFirst(s *sqlir.Select, at site) *sqlir.Select {
	subqueries := joinableSubqueries(s)
	for _, e := range subqueries {
		scalar, ok := e.(*sqlir.ScalarExpr)
		if !ok || !isFirst(scalar.Query) || !s.UsesOwn(e) || s.UsesOuter(e) && !at.dialect.Queries.Lateral {
			continue
		}
		f := &first{rows: scalar.Query}
		isOther := func(e sqlir.Expr) bool { return f.match(e) == nil }
		f.uses = slices.DeleteFunc(slices.Clone(subqueries), isOther)
		switch {
		case len(f.uses) == 0: // it has SQL of the user's that may differ each time
		case f.isByUniqueKey():
			return f.joinTable(s, f.rows.Where)
		case len(f.uses) == 1 || !at.dialect.Queries.Lateral && f.key() == nil:
		case at.place == sqlir.AtRoot && canPageFirst(s):
			return pageFirst(s)
		case at.dialect.Queries.Lateral:
			return f.joinLateral(s)
		default:
			return f.joinTable(s, []sqlir.Expr{f.hasFirstKey()})
		}
	}
	return nil
}

func isFirst(s *sqlir.Select) bool {
	return sqlir.Equal(s.Limit, sqlir.Integer(1)) && s.Offset == nil && !s.Grouped && !s.Distinct && !s.HasWindow() && len(s.From) > 0
}

// mapJoinable returns s with f applied to the expressions that can use one more source, on every run.
func mapJoinable(s *sqlir.Select, f func(sqlir.Expr) sqlir.Expr) *sqlir.Select {
	ifStatic := func(e sqlir.Expr) sqlir.Expr {
		if !e.Has(sqlir.HasSubquery) || e.Has(sqlir.HasDynamic) {
			return e
		}
		return f(e)
	}
	next := *s
	next.Where = sqlir.MapList(s.Where, ifStatic)
	isOptional := func(key sqlir.Key) bool { return !key.IsStatic() && key.Expr.Has(sqlir.HasSubquery) }
	if !s.Grouped && !slices.ContainsFunc(s.Order, isOptional) && !hasOptionalWindowKey(s) {
		next.Columns = sqlir.MapOutputs(s.Columns, ifStatic)
		next.Order = sqlir.MapKeys(s.Order, ifStatic)
	}
	return s.Updated(next)
}

func hasOptionalWindowKey(s *sqlir.Select) bool {
	hasOptionalKey := func(e sqlir.Expr) bool {
		return slices.ContainsFunc(sqlir.OrderOf(e), func(key sqlir.Key) bool { return !key.IsStatic() })
	}
	for e := range sqlir.Exprs(s) {
		if e.Has(sqlir.HasWindow) && sqlir.Contains(e, hasOptionalKey) {
			return true
		}
	}
	return false
}

// joinableSubqueries returns the distinct subqueries in those expressions.
func joinableSubqueries(s *sqlir.Select) (found []sqlir.Expr) {
	mapJoinable(s, func(e sqlir.Expr) sqlir.Expr {
		sqlir.Inspect(e, func(e sqlir.Expr) bool {
			if query, _ := sqlir.Subquery(e); query != nil && !sqlir.Among(found, e) {
				found = append(found, e)
			}
			return e.Has(sqlir.HasSubquery)
		})
		return e
	})
	return found
}

// A first is the row of one First, with the subqueries that read a value of it or test that it is there.
type first struct {
	rows *sqlir.Select
	uses []sqlir.Expr
}

// match returns how the sources of e pair with those of f, or nil if e is no use of f.
func (f *first) match(e sqlir.Expr) matcher {
	m := matcher{}
	switch e := e.(type) {
	case *sqlir.ExistsExpr:
		if e.Query.IsPlain() && m.rows(e.Query, f.rows) {
			return m
		}
	case *sqlir.ScalarExpr:
		if isFirst(e.Query) && m.rows(e.Query, f.rows) && m.paging(e.Query.Paging, f.rows.Paging) {
			return m
		}
	}
	return nil
}

// valueOf returns what a use reads, in terms of the sources of f. It is nil for a test.
func (f *first) valueOf(use sqlir.Expr) sqlir.Expr {
	scalar, ok := use.(*sqlir.ScalarExpr)
	if !ok {
		return nil
	}
	m := f.match(use)
	return sqlir.Substitute(scalar.Query.Columns[0].Value, func(ref *sqlir.Ref) sqlir.Expr {
		if scalar.Query.Owns(ref) {
			return m.counterpart(ref)
		}
		return ref
	})
}

// isByUniqueKey reports whether f has one table, and a filter that is fit for an ON and passes at most one row.
func (f *first) isByUniqueKey() bool {
	isUnfit := func(term sqlir.Expr) bool { return term.Has(sqlir.HasSubquery | sqlir.HasDynamic) }
	return len(f.rows.From) == 1 && f.marker() != nil && !slices.ContainsFunc(f.rows.Where, isUnfit) && pinsOneRow(f.rows, nil)
}

// marker returns a column of the one table of f that is NULL only where a left join finds no row, or nil.
func (f *first) marker() *sqlir.Column {
	columns := f.rows.From[0].ListedColumns()
	if i := slices.IndexFunc(columns, func(c *sqlir.Column) bool { return c.NotNull }); i >= 0 {
		return columns[i]
	}
	return nil
}

// key returns a column that tells apart the rows of f, or nil if it has no such column, or more than one table.
func (f *first) key() *sqlir.Column {
	source := f.rows.From[0]
	for _, column := range source.ListedColumns() {
		isAlone := func(key []string) bool { return len(key) == 1 && key[0] == column.Name }
		if len(f.rows.From) == 1 && column.NotNull && slices.ContainsFunc(uniqueKeys(source), isAlone) {
			return column
		}
	}
	return nil
}

// hasFirstKey returns the condition that a row of the table of f is the first.
func (f *first) hasFirstKey() sqlir.Expr {
	key := f.rows.From[0].Ref(f.key())
	found := *f.rows
	found.Columns = []sqlir.Output{sqlir.NewOutput(f.key().Name, key)}
	return sqlir.Compare(key, sqlir.Equals, sqlir.WithTraits(sqlir.Scalar(sqlir.Copy(&found)), sqlir.Nullable))
}

// joinTable returns s with the table of f joined on a condition.
func (f *first) joinTable(s *sqlir.Select, on []sqlir.Expr) *sqlir.Select {
	table := f.rows.From[0]
	table.Join = sqlir.LeftJoin
	table.On = on
	isThere := sqlir.NotNull(table.Ref(f.marker()))
	out := f.replaceUses(s, isThere, func(value sqlir.Expr) sqlir.Expr {
		if sqlir.IsRefTo(value, table.Alias) {
			return value
		}
		return sqlir.Case(isThere, value, sqlir.Null(value.Type()))
	})
	return withOneMore(out, table)
}

// joinLateral returns s with the row of f joined as a derived table.
func (f *first) joinLateral(s *sqlir.Select) *sqlir.Select {
	rows := *f.rows
	rows.Columns = nil
	source := sqlir.DerivedFrom(&rows)
	source.Join = sqlir.LeftJoin
	table := extend(source)
	isThere := sqlir.NotNull(table.declare("present", f.neverNull()))
	out := f.replaceUses(s, isThere, func(value sqlir.Expr) sqlir.Expr { return table.declare("value", value) })
	return withOneMore(out, table.extended())
}

// neverNull returns a value that is not NULL for any row of f: one that is read anyway, if there is such a one.
func (f *first) neverNull() sqlir.Expr {
	for _, use := range f.uses {
		if value := f.valueOf(use); sqlir.IsTableColumn(value) && !value.Is(sqlir.Nullable) {
			return value
		}
	}
	return sqlir.Integer(1)
}

// replaceUses returns s with isThere for each test of f, and with what read gives for each value of it.
func (f *first) replaceUses(s *sqlir.Select, isThere sqlir.Expr, read func(value sqlir.Expr) sqlir.Expr) *sqlir.Select {
	var replace func(sqlir.Expr) sqlir.Expr
	replace = func(e sqlir.Expr) sqlir.Expr {
		if !sqlir.Among(f.uses, e) {
			return sqlir.MapOperands(e, replace)
		}
		value := f.valueOf(e)
		if value == nil {
			return sqlir.Replacing(e, isThere)
		}
		return sqlir.Replacing(e, sqlir.WithType(sqlir.WithTraits(read(value), sqlir.Nullable), e.Type()))
	}
	return mapJoinable(s, replace)
}

func withOneMore(s *sqlir.Select, source sqlir.Source) *sqlir.Select {
	out := *s
	out.From = append(slices.Clip(s.From), source)
	return &out
}

// canPageFirst reports whether s keeps a page of its rows, and needs no subquery to choose that.
func canPageFirst(s *sqlir.Select) bool {
	choice := &sqlir.Select{Where: s.Where, Paging: s.Paging}
	for e := range sqlir.Exprs(choice) {
		if e.Has(sqlir.HasSubquery) {
			return false
		}
	}
	return s.IsLimited() && !s.Distinct && !s.HasWindow()
}

// pageFirst takes the page of s in a derived table, so that a join is made only for those rows.
func pageFirst(s *sqlir.Select) *sqlir.Select {
	page := *s
	page.Columns = nil
	table := extend(sqlir.DerivedFrom(&page))
	out := &sqlir.Select{Columns: sqlir.MapOutputs(s.Columns, table.exposeRefs)}
	out.Order = sqlir.MapKeys(s.Order, table.exposeRefs)
	out.From = []sqlir.Source{table.extended()}
	return out
}
