package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropIsTrue removes what only turns NULL into false, which a filter does anyway.
//
//	WHERE (x > 0) IS TRUE  =>  WHERE x > 0
//
// Under a NOT the two differ, so it looks only at whole terms.
func dropIsTrue(terms []sqlir.Expr, _ site) []sqlir.Expr { return sqlir.MapList(terms, withoutIsTrue) }

func withoutIsTrue(term sqlir.Expr) sqlir.Expr {
	if test, ok := term.(*sqlir.IsTrueExpr); ok {
		return sqlir.WithNotes(withoutIsTrue(test.X), test.Notes())
	}
	return term
}

// distributeNot makes terms that can each be placed, and served by an index, on their own.
//
//	NOT (a OR b)  =>  NOT a AND NOT b
//
// NOT (a AND b) would be one term either way, and stays.
func distributeNot(terms []sqlir.Expr, _ site) []sqlir.Expr {
	return sqlir.MapList(terms, distributeNotIn)
}

func distributeNotIn(e sqlir.Expr) sqlir.Expr {
	if isAnd(e) {
		return sqlir.MapOperands(e, distributeNotIn)
	}
	not, ok := e.(*sqlir.NotExpr)
	if !ok {
		return e
	}
	or, ok := not.X.(*sqlir.OrExpr)
	if !ok {
		return e
	}
	negated := sqlir.MapList(or.Args, func(branch sqlir.Expr) sqlir.Expr { return distributeNotIn(sqlir.Not(branch)) })
	return sqlir.Replacing(e, sqlir.And(negated...))
}

// splitAnd makes each operand of an AND a term of its own, and drops TRUE.
//
//	WHERE (a AND b) AND TRUE  =>  WHERE a AND b
func splitAnd(terms []sqlir.Expr, _ site) []sqlir.Expr {
	if !slices.ContainsFunc(terms, isAnd) && !slices.ContainsFunc(terms, sqlir.IsTrueLiteral) {
		return terms
	}
	var flat []sqlir.Expr
	for _, term := range terms {
		flat = sqlir.AppendConjuncts(flat, term)
	}
	return flat
}

func isAnd(e sqlir.Expr) bool {
	_, ok := e.(*sqlir.AndExpr)
	return ok
}

// dropRepeatedTerms keeps the first of equal terms.
//
//	WHERE a AND b AND a  =>  WHERE a AND b
//
// Two calls of a user's SQL are never equal, since they may give different values.
func dropRepeatedTerms(terms []sqlir.Expr, _ site) []sqlir.Expr {
	return dropTerms(terms, func(i int) bool { return sqlir.Among(terms[:i], terms[i]) })
}

// dropTerms returns terms without those at the indexes for which drop holds.
func dropTerms(terms []sqlir.Expr, drop func(int) bool) []sqlir.Expr {
	for first := range terms {
		if !drop(first) {
			continue
		}
		kept := slices.Clone(terms[:first])
		for i := first + 1; i < len(terms); i++ {
			if !drop(i) {
				kept = append(kept, terms[i])
			}
		}
		return kept
	}
	return terms
}
