// Package simplify rewrites the binder's naive SQL into what a person would
// write, and into what the dialect allows. Each rewrite has a name, and opens
// with what it does. Unused columns are dropped by [sqlir.Clone].
package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Statement returns a simpler copy of the SELECT of stmt.
func Statement(stmt *sqlir.Statement, d *dialect.Dialect) *sqlir.Select {
	s := flatten(stmt.Select, d)
	var with []*sqlir.Source
	if d.Materializes && !stmt.Op.Writes() {
		with = shareGroups(s)
	}
	if with != nil {
		mergeAll(s, root)
	}
	filters := func(s *sqlir.Select) {
		if simplifyConditions(s, d); !d.NarrowsByOr {
			narrowSources(s)
		}
		placeJoinConditions(s)
	}
	for _, shared := range with {
		shared.Select.Walk(filters)
	}
	s.Walk(filters)
	s.With = with
	return s
}

// flatten returns a copy of s with as few SELECTs as the dialect allows.
func flatten(s *sqlir.Select, d *dialect.Dialect) *sqlir.Select {
	s = sqlir.Clone(s)
	mergeAll(s, root)
	if hasDerived(s) {
		// Merging leaves columns unused, and without them more can merge.
		s = sqlir.Clone(s)
		mergeAll(s, root)
		if (&decorrelator{d: d}).run(s) {
			s = sqlir.Clone(s)
			mergeAll(s, root)
			(&decorrelator{d: d}).run(s)
		}
		s = sqlir.Clone(s)
	}
	return s
}

func hasDerived(s *sqlir.Select) (found bool) {
	s.Walk(func(s *sqlir.Select) {
		for _, source := range s.From {
			found = found || source.Select != nil
		}
	})
	return found
}
