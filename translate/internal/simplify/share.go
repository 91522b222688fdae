package simplify

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxGroupings bounds the comparisons for one statement.
const maxGroupings = 32

// shareGroups computes once the groups that a statement makes in several
// places. That also gives each place the same sums, which for floats it would
// not always get. It returns the queries for WITH.
//
//	… (SELECT k, SUM(x) rows GROUP BY k HAVING SUM(x) = (SELECT MAX(s) FROM (SELECT SUM(x) AS s rows GROUP BY k))) …
//	=>  WITH g AS (SELECT k, SUM(x) AS s rows GROUP BY k) … (SELECT k, s FROM g WHERE s = (SELECT MAX(s) FROM g)) …
//
// One of the places must need all the groups, or an index might have served each better.
func shareGroups(root *sqlir.Select) (with []*sqlir.Source) {
	for {
		uses := repeated(groupings(root, nil))
		if uses == nil {
			return with
		}
		first := uses[0]
		shared := &sqlir.Source{
			Table:  "linq_groups" + strconv.Itoa(len(with)+1),
			Select: &sqlir.Select{From: first.From, Where: first.Where, Grouped: true, GroupBy: first.GroupBy},
		}
		for _, use := range uses {
			readFrom(use, shared)
		}
		with = append(with, shared)
	}
}

// groupings appends the SELECTs in s that may be shared. It leaves out the
// dynamic parts, whose parameters exist only under their guards.
func groupings(s *sqlir.Select, list []*sqlir.Select) []*sqlir.Select {
	if len(s.GroupBy) > 0 && len(list) < maxGroupings && !slices.Contains(list, s) && isShareable(s) {
		list = append(list, s)
	}
	for _, part := range s.Parts {
		list = groupings(part, list)
	}
	for _, source := range s.From {
		if source.Select != nil {
			list = groupings(source.Select, list)
		}
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr {
		if !e.Has(sqlir.HasDynamic) && !slices.ContainsFunc(s.Order, func(k sqlir.Key) bool { return k.Expr == e && !k.IsStatic() }) {
			sqlir.Subqueries(e, func(sub *sqlir.Select) { list = groupings(sub, list) })
		}
		return e
	})
	return list
}

// isShareable reports whether the groups of s depend on nothing outside it, and
// the rest of s only on their keys and on aggregates that are always there.
func isShareable(s *sqlir.Select) bool {
	ok := !slices.ContainsFunc(s.Order, func(k sqlir.Key) bool { return !k.IsStatic() && k.Expr.Has(sqlir.HasAggregate) })
	afterGrouping(s).Update(func(e *sqlir.Expr) *sqlir.Expr {
		rest := overGroups(s.GroupBy, e, func(value *sqlir.Expr) *sqlir.Expr {
			ok = ok && !value.Has(sqlir.HasSubquery)
			return sqlir.True
		})
		ok = ok && (!e.Has(sqlir.HasDynamic) || !e.Has(sqlir.HasAggregate)) && len(sqlir.FreeRefs(rest)) == 0
		return e
	})
	return ok && len(s.FreeRefs()) == 0
}

// afterGrouping returns the clauses of s that see its groups.
func afterGrouping(s *sqlir.Select) *sqlir.Select {
	return &sqlir.Select{
		Columns: s.Columns, Distinct: s.Distinct, Where: s.Having, Order: s.Order, Limit: s.Limit, Offset: s.Offset,
		Tested: s.Tested, Notes: s.Notes,
	}
}

// overGroups returns e with its keys and aggregates replaced.
func overGroups(keys []*sqlir.Expr, e *sqlir.Expr, replace func(*sqlir.Expr) *sqlir.Expr) *sqlir.Expr {
	if e.Op == sqlir.OpAggregate || slices.ContainsFunc(keys, func(key *sqlir.Expr) bool { return sqlir.Equal(key, e) }) {
		return replace(e)
	}
	return sqlir.MapArgs(e, func(arg *sqlir.Expr) *sqlir.Expr { return overGroups(keys, arg, replace) })
}

// repeated returns the SELECTs that make the same groups, if that is worth sharing, or nil.
func repeated(list []*sqlir.Select) []*sqlir.Select {
	for _, s := range list {
		if len(s.Having) > 0 || s.IsLimited() || s.Tested {
			continue
		}
		uses := slices.DeleteFunc(slices.Clone(list), func(other *sqlir.Select) bool {
			m := match{}
			return !m.rows(s, other) || !m.exprs(s.GroupBy, other.GroupBy)
		})
		if len(uses) > 1 {
			return uses
		}
	}
	return nil
}

// readFrom makes s take its groups from shared, and adds to that the columns that it lacks.
func readFrom(s *sqlir.Select, shared *sqlir.Source) {
	groups, own, keys := shared.Select, s.From, s.GroupBy
	source := &sqlir.Source{Table: shared.Table, Shared: true}
	*s = *afterGrouping(s)
	s.From = []*sqlir.Source{source}
	column := func(e *sqlir.Expr) *sqlir.Expr {
		m := match{}
		for i, from := range own {
			m[from] = groups.From[i]
		}
		i := slices.IndexFunc(groups.Columns, func(c *sqlir.Column) bool { return m.expr(e, c.Expr) })
		if i < 0 {
			i = len(groups.Columns)
			name := "key"
			if e.Op == sqlir.OpAggregate {
				name, _, _ = strings.Cut(e.Form.Name, "/")
			}
			groups.Add(name, sqlir.Substitute(e, m.counterpart))
		}
		return source.Named(groups.Columns[i].Name, e.Kind, e.Traits)
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr { return overGroups(keys, e, column) })
}

// counterpart returns the reference that ref matches.
func (m match) counterpart(ref *sqlir.Expr) *sqlir.Expr {
	out := *ref
	if out.Source = m[ref.Source]; ref.Source.Select != nil {
		out.Column = out.Source.Select.Columns[slices.Index(ref.Source.Select.Columns, ref.Column)]
	}
	return &out
}
