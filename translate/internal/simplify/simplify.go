// Package simplify rewrites the binder's naive SQL into what a person would
// write, and into what the dialect allows. Each rewrite has a name, and opens
// with what it does. Unused columns are dropped by [sqlir.Clone].
package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Select returns a simpler copy of s.
func Select(s *sqlir.Select, d *dialect.Dialect) *sqlir.Select {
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
	s.Walk(func(s *sqlir.Select) {
		simplifyConditions(s, d)
		placeJoinConditions(s)
	})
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
