package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// decorrelate removes the outer references that the dialect does not allow in a
// derived table. The table then computes its rows for all outer rows at once, and
// is joined to each by extra columns. That is called detaching it.
//
//	FROM a, (SELECT DISTINCT x FROM b WHERE b.y = a.y) AS t
//	=>  FROM a, (SELECT DISTINCT x, y FROM b) AS t WHERE t.y = a.y
//
// A page first becomes a filter, by numberRows. Then the first of pullFilters,
// pullEqualities and throughDomain that fits does the work; the last always fits.
func decorrelate(q sqlir.Query, at site) sqlir.Query {
	if allowed := at.dialect.Queries; allowed.Lateral && allowed.Correlated {
		return q
	}
	dc := decorrelator{dialect: at.dialect}
	return dc.closed(q, at.place)
}

type decorrelator struct {
	dialect *dialect.Dialect
	passed  []sqlir.Source // the sources that have been met, in their latest state last
	domains int
}

// closed handles a query that is known to have no outer references.
func (dc *decorrelator) closed(q sqlir.Query, place sqlir.Place) sqlir.Query {
	if s, ok := q.(*sqlir.Select); ok {
		return dc.oneSelect(s, 1) // its first source can refer to nothing
	}
	return sqlir.MapChildren(q, place, dc.closed)
}

// open handles a query that may have outer references.
func (dc *decorrelator) open(q sqlir.Query, place sqlir.Place) sqlir.Query {
	if s, ok := q.(*sqlir.Select); ok {
		return dc.oneSelect(s, 0)
	}
	return sqlir.MapChildren(q, place, dc.open)
}

// oneSelect handles s, whose sources before firstOpen need no search for outer references.
func (dc *decorrelator) oneSelect(s *sqlir.Select, firstOpen int) *sqlir.Select {
	for i := range s.From {
		if inner := s.From[i].Query(); inner != nil {
			var free []*sqlir.Ref
			if i >= firstOpen {
				free = sqlir.FreeRefsIn(inner)
			}
			s = dc.derivedTable(s, i, free)
		}
		dc.passed = append(dc.passed, s.From[i])
	}
	return s.MapSubqueries(dc.open)
}

// derivedTable handles source i of s, which has the given outer references.
func (dc *decorrelator) derivedTable(s *sqlir.Select, i int, free []*sqlir.Ref) *sqlir.Select {
	allowed := dc.dialect.Queries
	needsLateral := slices.ContainsFunc(free, s.Owns)
	handle := dc.closed
	switch {
	case needsLateral && !allowed.Lateral, len(free) > 0 && !allowed.Correlated:
		s = dc.detach(s, i)
	case len(free) > 0:
		handle = dc.open
	}
	source := s.From[i]
	if inner := handle(source.Query(), sqlir.InFrom); inner != source.Query() {
		return withSource(s, i, source.WithQuery(inner))
	}
	return s
}

// detach frees source i of outer references, and gives s the conditions that join it back.
func (dc *decorrelator) detach(s *sqlir.Select, i int) *sqlir.Select {
	source, conds := dc.pullUp(s.From[i])
	if source.Join == sqlir.LeftJoin {
		source.On = concat(source.On, conds)
		return withSource(s, i, source)
	}
	return withWhere(withSource(s, i, source), concat(s.Where, conds))
}

// detachSources detaches each derived table of s that has any outer reference.
func (dc *decorrelator) detachSources(s *sqlir.Select) *sqlir.Select {
	for i := range s.From {
		if inner := s.From[i].Query(); inner != nil && len(sqlir.FreeRefsIn(inner)) > 0 {
			s = dc.detach(s, i)
		}
		dc.passed = append(dc.passed, s.From[i])
	}
	return s
}

// pullUp returns a derived table with no outer references, and the conditions
// under which its rows are those of source.
func (dc *decorrelator) pullUp(source sqlir.Source) (sqlir.Source, []sqlir.Expr) {
	s := source.Select()
	if sqlir.AsRecursion(source.Query()) != nil {
		return dc.recursionThroughDomain(source)
	}
	if s == nil {
		return dc.setThroughDomain(source)
	}
	if s.IsLimited() {
		s = numberRows(s, dc.dialect)
	}
	s = dc.detachSources(s)

	var local, correlated []sqlir.Expr
	for _, cond := range s.Where {
		if s.UsesOuter(cond) {
			correlated = append(correlated, cond)
		} else {
			local = append(local, cond)
		}
	}
	if rest := withWhere(s, local); len(sqlir.FreeRefsIn(rest)) == 0 {
		if rest.IsPlain() {
			return pullFilters(source.WithQuery(rest), correlated)
		}
		if keys, ok := dc.equatedKeys(rest, correlated); ok {
			return pullEqualities(source.WithQuery(rest), correlated, keys)
		}
	}
	return dc.throughDomain(source.WithQuery(s))
}

// pullFilters moves the conditions out of a table that only joins, filters and projects.
//
//	(SELECT x FROM a WHERE p(a.y, outer)) AS t  =>  (SELECT x, y FROM a) AS t WHERE p(t.y, outer)
func pullFilters(source sqlir.Source, conds []sqlir.Expr) (sqlir.Source, []sqlir.Expr) {
	table := extend(source)
	conds = sqlir.MapList(conds, table.exposeRefs)
	return table.extended(), conds
}

// pullEqualities does the same through grouping and numbering, which then go by the compared keys too.
//
//	(SELECT COUNT(*) FROM a WHERE a.y = outer GROUP BY k)  =>  (SELECT COUNT(*), y FROM a GROUP BY k, y) WHERE y = outer
func pullEqualities(source sqlir.Source, conds, keys []sqlir.Expr) (sqlir.Source, []sqlir.Expr) {
	table := extend(source.WithQuery(partition(source.Select(), keys)))
	var exposeKeys func(sqlir.Expr) sqlir.Expr
	exposeKeys = func(e sqlir.Expr) sqlir.Expr {
		if slices.Contains(keys, e) {
			return table.declare("key", e)
		}
		return sqlir.MapOperands(e, exposeKeys)
	}
	conds = sqlir.MapList(conds, exposeKeys)
	return table.extended(), conds
}

// equatedKeys returns the expressions of s that conds equate with outer values. It
// fails if a condition uses the rows of s in any other way.
func (dc *decorrelator) equatedKeys(s *sqlir.Select, conds []sqlir.Expr) (keys []sqlir.Expr, ok bool) {
	for _, cond := range conds {
		if !s.UsesOwn(cond) {
			continue
		}
		key, other := equalityOperands(cond)
		if key == nil {
			return nil, false
		}
		if s.UsesOuter(key) {
			key, other = other, key
		}
		unfitAsKey := key.Has(sqlir.HasParam | sqlir.HasSubquery | sqlir.HasDynamic)
		groupsUnlikeTest := !key.Is(sqlir.Collated) && dc.dialect.Conflates(key)
		if unfitAsKey || groupsUnlikeTest || s.UsesOuter(key) || s.UsesOwn(other) {
			return nil, false
		}
		keys = append(keys, key)
	}
	return keys, true
}

// equalityOperands returns what cond equates, or nils.
func equalityOperands(cond sqlir.Expr) (x, y sqlir.Expr) {
	if test, ok := cond.(*sqlir.IsTrueExpr); ok {
		cond = test.X
	}
	if same, ok := cond.(*sqlir.SameExpr); ok {
		return same.X, same.Y
	}
	if equality := sqlir.AsEquality(cond); equality != nil {
		return equality.X, equality.Y
	}
	return nil, nil
}

// partition returns s, grouping and numbering its rows apart for each value of keys.
func partition(s *sqlir.Select, keys []sqlir.Expr) *sqlir.Select {
	out := *s
	for _, key := range keys {
		if out.Grouped && !sqlir.Among(out.GroupBy, key) {
			out.GroupBy = append(slices.Clip(out.GroupBy), key)
		}
	}
	var partitionWindows func(sqlir.Expr) sqlir.Expr
	partitionWindows = func(e sqlir.Expr) sqlir.Expr {
		if w, ok := e.(*sqlir.Window); ok {
			return w.PartitionedBy(keys)
		}
		return sqlir.MapOperands(e, partitionWindows)
	}
	out.Columns = sqlir.MapOutputs(s.Columns, partitionWindows)
	return &out
}
