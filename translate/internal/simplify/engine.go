package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// The rewrites of this file do what the dialect asks for, and nothing where it asks for nothing.

// loosenSame spells the equality of nullable values so that an index can serve it.
//
//	WHERE (x = y OR x IS NULL AND y IS NULL) IS TRUE  =>  WHERE x = y OR x IS NULL AND y IS NULL
//
// The result may be NULL for false, so it is right only as a whole term.
func loosenSame(terms []sqlir.Expr, at site) []sqlir.Expr {
	return sqlir.MapList(terms, func(term sqlir.Expr) sqlir.Expr {
		same, ok := term.(*sqlir.SameExpr)
		if !ok || !at.dialect.Supports(dialect.SameInFilter) {
			return term
		}
		return sqlir.WithNotes(at.dialect.Apply(dialect.SameInFilter, sqlir.Bool, same.X, same.Y), same.Notes())
	})
}

// cheapenTests replaces a term by ones that keep the same rows for less work. For example:
//
//	WHERE position('a' IN x) > 0  =>  WHERE x LIKE '%a%'
func cheapenTests(terms []sqlir.Expr, at site) []sqlir.Expr {
	return splitAnd(sqlir.MapList(terms, at.dialect.Cheaper), at)
}

// addIndexHints puts before a term what follows from it, and an index can serve. For example:
//
//	WHERE instr(x, 'a') = 1  =>  WHERE x >= 'a' AND x < 'a' || x'f8' AND instr(x, 'a') = 1
func addIndexHints(terms []sqlir.Expr, at site) []sqlir.Expr {
	return splitAnd(sqlir.MapList(terms, at.dialect.WithIndexHints), at)
}

// deferCostlyTerms puts last the comparisons of a form that is declared costly, for
// an engine that tests terms in the order in which they are written.
//
//	WHERE costly(x) > costly(y) AND z = 1  =>  WHERE z = 1 AND costly(x) > costly(y)
func deferCostlyTerms(terms []sqlir.Expr, _ site) []sqlir.Expr {
	if !slices.ContainsFunc(terms, isCostly) {
		return terms
	}
	var cheap, costly []sqlir.Expr
	for _, term := range terms {
		if isCostly(term) {
			costly = append(costly, term)
		} else {
			cheap = append(cheap, term)
		}
	}
	return append(cheap, costly...)
}

func isCostly(term sqlir.Expr) bool {
	comparison, ok := term.(*sqlir.CompareExpr)
	if !ok {
		return false
	}
	form := sqlir.FormOf(comparison.X)
	return form != nil && form.Costly
}

// repairForEngine respells what is valid SQL, but what the engine fails on. For example:
//
//	GROUP BY a.x, b.x HAVING a.x > 1  =>  GROUP BY a.x, b.x HAVING MIN(a.x) > 1
func repairForEngine(s *sqlir.Select, at site) *sqlir.Select { return at.dialect.Repair(s) }
