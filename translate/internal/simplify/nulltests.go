package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropNullTests removes a test for NULL where another term would fail on NULL anyway.
//
//	WHERE x IS NOT NULL AND x = 5  =>  WHERE x = 5
//
// The other term must be strict in x, which is to say NULL whenever x is. An OR
// is not, nor is a form that does not declare it.
func dropNullTests(terms []sqlir.Expr, _ site) []sqlir.Expr {
	return dropTerms(terms, func(i int) bool {
		x := sqlir.TestedForNotNull(terms[i])
		return x != nil && slices.ContainsFunc(terms, func(other sqlir.Expr) bool { return failsOnNull(other, x) })
	})
}

// failsOnNull reports whether a term cannot hold while x is NULL.
func failsOnNull(term, x sqlir.Expr) bool {
	if in, ok := term.(*sqlir.InExpr); ok && isStrict(in.X, x) {
		return true // it is false, and not NULL, if the subquery has no rows
	}
	return isStrict(term, x)
}

// isStrict reports whether e is NULL whenever x is.
func isStrict(e, x sqlir.Expr) bool {
	if alike(e, x) {
		return true
	}
	if list, ok := e.(*sqlir.InListExpr); ok {
		return isStrict(list.X, x)
	}
	if !passesNullOn(e) {
		return false
	}
	for operand := range sqlir.Operands(e) {
		if isStrict(operand, x) {
			return true
		}
	}
	return false
}

// passesNullOn reports whether e is NULL whenever any of its operands is.
func passesNullOn(e sqlir.Expr) bool {
	switch e := e.(type) {
	case *sqlir.CompareExpr, *sqlir.ArithExpr, *sqlir.NegateExpr, *sqlir.NotExpr:
		return true
	case *sqlir.Call:
		return e.Form.Strict
	}
	return false
}
