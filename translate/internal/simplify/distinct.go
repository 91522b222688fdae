package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// groupToDistinct respells a derived table that groups and has no aggregate.
//
//	SELECT a FROM x GROUP BY a, b  =>  SELECT DISTINCT a, b FROM x
//
// Only a derived table may gain columns. One with a HAVING or a page stays, since
// those may use aggregates.
func groupToDistinct(s *sqlir.Select, at site) *sqlir.Select {
	if at.place != sqlir.InFrom || len(s.GroupBy) == 0 || len(s.Having) > 0 || s.Distinct || s.IsLimited() {
		return s
	}
	isNoKey := func(c sqlir.Output) bool { return !sqlir.Among(s.GroupBy, c.Value) }
	if slices.ContainsFunc(s.Columns, isNoKey) {
		return s
	}
	columns := sqlir.ExtendOutputs(s.Columns)
	for _, key := range s.GroupBy {
		columns.Declare("key", key)
	}
	out := *s
	out.Columns = columns.Outputs()
	out.Distinct = true
	out.Grouped = false
	out.GroupBy = nil
	return &out
}

// dropTestedDistinct lets duplicates through to EXISTS and IN, where they change nothing.
//
//	EXISTS (SELECT 1 FROM (SELECT DISTINCT a FROM x) AS t)  =>  EXISTS (SELECT 1 FROM (SELECT a FROM x) AS t)
//
// Duplicates do change what is counted, numbered or paged. A left-joined table is left as it is.
func dropTestedDistinct(s *sqlir.Select, at site) *sqlir.Select {
	if at.place != sqlir.UnderTest || s.Grouped || s.IsLimited() || s.HasWindow() {
		return s
	}
	return withDuplicates(s)
}

// withDuplicates returns s without the DISTINCT of its derived tables.
func withDuplicates(s *sqlir.Select) *sqlir.Select {
	next := *s
	next.From = sqlir.MapSources(s.From, func(source sqlir.Source) sqlir.Source {
		inner := source.Select()
		if inner == nil || !inner.Distinct || inner.IsLimited() || source.Join == sqlir.LeftJoin {
			return source
		}
		all := *inner
		all.Distinct = false
		return source.WithQuery(&all)
	})
	return s.Updated(next)
}
