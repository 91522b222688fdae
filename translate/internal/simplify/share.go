package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxGroupings bounds the comparisons for one statement.
const maxGroupings = 32

// shareGroups computes once the groups that a statement makes in several
// places. That also gives each place the same sums, which for floats it would
// not always get.
//
//	… (SELECT k, SUM(x) rows GROUP BY k HAVING SUM(x) = (SELECT MAX(s) FROM (SELECT SUM(x) AS s rows GROUP BY k))) …
//	=>  WITH g AS (SELECT k, SUM(x) AS s rows GROUP BY k) … (SELECT k, s FROM g WHERE s = (SELECT MAX(s) FROM g)) …
//
// One of the places must need all the groups, or an index might have served each better.
func shareGroups(q sqlir.Query, at site) sqlir.Query {
	var named []sqlir.NamedQuery
	for {
		var finder groupingFinder
		finder.query(q, at.place)
		uses := repeated(finder.found)
		if uses == nil {
			break
		}
		groups := &sharedGroups{name: &sqlir.QueryName{Suggested: "grouped"}, first: uses[0]}
		readers := make([]*sqlir.Select, len(uses))
		for i, use := range uses {
			readers[i] = groups.readerFor(use)
		}
		q = replaceSelects(q, at.place, uses, readers)
		named = append(named, groups.named())
	}
	if named == nil {
		return q
	}
	return &sqlir.With{Named: named, Body: q}
}

// A grouping is a SELECT whose groups may be shared.
type grouping struct {
	query *sqlir.Select
	place sqlir.Place
}

func (g grouping) needsAllGroups() bool {
	return len(g.query.Having) == 0 && !g.query.IsLimited() && g.place != sqlir.UnderTest
}

// A groupingFinder leaves out the dynamic parts of a statement, whose parameters exist only under their guards.
type groupingFinder struct{ found []grouping }

func (f *groupingFinder) query(q sqlir.Query, place sqlir.Place) {
	s, ok := q.(*sqlir.Select)
	if !ok {
		sqlir.EachChild(q, place, f.query)
		return
	}
	isKnown := func(g grouping) bool { return sqlir.EqualQueries(g.query, s) }
	if len(s.GroupBy) > 0 && len(f.found) < maxGroupings && !slices.ContainsFunc(f.found, isKnown) && isShareable(s) {
		f.found = append(f.found, grouping{query: s, place: place})
	}
	for _, source := range s.From {
		if isDerived(source) {
			f.query(source.Query(), sqlir.InFrom)
		}
	}
	for e := range sqlir.Exprs(s) {
		isOptionalKey := func(key sqlir.Key) bool { return !key.IsStatic() && sqlir.Equal(key.Expr, e) }
		if e.Has(sqlir.HasSubquery) && !e.Has(sqlir.HasDynamic) && !slices.ContainsFunc(s.Order, isOptionalKey) {
			sqlir.EachSubquery(e, f.query)
		}
	}
}

// isShareable reports whether the groups of s depend on nothing outside it, and
// the rest of s only on their keys and on aggregates that are always there.
func isShareable(s *sqlir.Select) bool {
	isOptionalAggregate := func(key sqlir.Key) bool { return !key.IsStatic() && key.Expr.Has(sqlir.HasAggregate) }
	if slices.ContainsFunc(s.Order, isOptionalAggregate) {
		return false
	}
	for e := range sqlir.Exprs(afterGrouping(s)) {
		takesSubquery := false
		rest := mapGroupValues(e, s.GroupBy, func(value sqlir.Expr) sqlir.Expr {
			takesSubquery = takesSubquery || value.Has(sqlir.HasSubquery)
			return sqlir.True
		})
		mayHaveOptionalAggregate := e.Has(sqlir.HasDynamic) && e.Has(sqlir.HasAggregate)
		if takesSubquery || mayHaveOptionalAggregate || len(sqlir.FreeRefs(rest)) > 0 {
			return false
		}
	}
	return len(sqlir.FreeRefsIn(s)) == 0
}

// afterGrouping returns the clauses of s that see its groups, with its HAVING as a WHERE.
func afterGrouping(s *sqlir.Select) *sqlir.Select {
	return &sqlir.Select{Columns: s.Columns, Distinct: s.Distinct, Where: s.Having, Paging: s.Paging, Notes: s.Notes}
}

// mapGroupValues returns e with f applied to the keys and the aggregates in it.
func mapGroupValues(e sqlir.Expr, keys []sqlir.Expr, f func(sqlir.Expr) sqlir.Expr) sqlir.Expr {
	if _, isAggregate := e.(*sqlir.Aggregate); isAggregate || sqlir.Among(keys, e) {
		return f(e)
	}
	return sqlir.MapOperands(e, func(operand sqlir.Expr) sqlir.Expr { return mapGroupValues(operand, keys, f) })
}

// repeated returns some SELECTs that make the same groups, if that is worth sharing, or nil.
func repeated(groupings []grouping) []*sqlir.Select {
	for _, g := range groupings {
		if !g.needsAllGroups() {
			continue
		}
		var uses []*sqlir.Select
		for _, other := range groupings {
			m := matcher{}
			if m.rows(g.query, other.query) && m.exprs(g.query.GroupBy, other.query.GroupBy) {
				uses = append(uses, other.query)
			}
		}
		if len(uses) > 1 {
			return uses
		}
	}
	return nil
}

// sharedGroups is a query for WITH, while it collects the columns that its readers need.
type sharedGroups struct {
	name    *sqlir.QueryName
	first   *sqlir.Select // the use whose FROM, WHERE and GROUP BY it takes over
	columns sqlir.OutputList
}

func (g *sharedGroups) named() sqlir.NamedQuery {
	query := &sqlir.Select{Columns: g.columns.Outputs(), From: g.first.From, Where: g.first.Where, Grouped: true, GroupBy: g.first.GroupBy}
	return sqlir.NamedQuery{Name: g.name, Query: query}
}

// readerFor returns a SELECT that gives the rows of use, from the shared groups.
func (g *sharedGroups) readerFor(use *sqlir.Select) *sqlir.Select {
	m := matcher{}
	for i, source := range use.From {
		m.pair(source, g.first.From[i])
	}
	source := sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.NamedRows{Name: g.name}}
	read := func(value sqlir.Expr) sqlir.Expr {
		return source.Ref(&sqlir.Column{Name: g.columnFor(value, m).Name, Type: value.Type(), Traits: value.Traits()})
	}
	reader := afterGrouping(use)
	reader.From = []sqlir.Source{source}
	return reader.MapExprs(func(e sqlir.Expr) sqlir.Expr { return mapGroupValues(e, use.GroupBy, read) })
}

// columnFor returns the column for a key or an aggregate of a use, whose sources m pairs with the shared ones.
func (g *sharedGroups) columnFor(value sqlir.Expr, m matcher) *sqlir.Column {
	for _, c := range g.columns.Outputs() {
		if m.expr(value, c.Value) {
			return c.Column
		}
	}
	name := "key"
	if aggregate, ok := value.(*sqlir.Aggregate); ok {
		name = aggregate.Form.Name
	}
	return g.columns.Add(name, sqlir.Substitute(value, m.counterpart))
}

// replaceSelects returns q with each of old, wherever it stands, replaced by its counterpart in fresh.
func replaceSelects(q sqlir.Query, place sqlir.Place, old, fresh []*sqlir.Select) sqlir.Query {
	if i := slices.IndexFunc(old, func(s *sqlir.Select) bool { return sqlir.EqualQueries(s, q) }); i >= 0 {
		q = fresh[i]
	}
	return sqlir.MapChildren(q, place, func(child sqlir.Query, place sqlir.Place) sqlir.Query {
		return replaceSelects(child, place, old, fresh)
	})
}
