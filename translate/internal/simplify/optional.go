package simplify

import (
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// makeOptional lets Go decide the branches of an OR that are only a parameter. An
// index can serve what is left.
//
//	WHERE ? OR x = 5  =>  WHERE x = 5, there only on the runs where the parameter is false
//
// An OR of nothing but parameters stays.
func makeOptional(terms []sqlir.Expr, _ site) []sqlir.Expr { return sqlir.MapList(terms, optionalTerm) }

func optionalTerm(term sqlir.Expr) sqlir.Expr {
	or, ok := term.(*sqlir.OrExpr)
	if !ok {
		return term
	}
	var needed tree.Guard
	var rest []sqlir.Expr
	for _, branch := range or.Args {
		if fails := failureInGo(branch); fails != nil {
			needed = needed.And(tree.Guard{Cond: fails, Text: describe(fails)})
		} else {
			rest = append(rest, branch)
		}
	}
	if rest == nil || needed.Cond == nil {
		return term
	}
	return sqlir.When(needed, sqlir.Or(rest...))
}

// failureInGo returns the Go condition under which branch is false, if branch is
// a parameter or its negation. Otherwise it returns nil.
func failureInGo(branch sqlir.Expr) tree.Expr {
	if not, ok := branch.(*sqlir.NotExpr); ok {
		return flagOf(not.X)
	}
	if flag := flagOf(branch); flag != nil {
		return tree.Not(flag)
	}
	return nil
}

// flagOf returns the Go of e if that is a parameter of type bool, and else nil.
func flagOf(e sqlir.Expr) tree.Expr {
	if param, ok := e.(*sqlir.Param); ok && tree.Identical(param.Go.Info().Type, tree.Bool) {
		return param.Go
	}
	return nil
}

// describe returns a condition as the user would write it: a != b, and not !(a == b).
func describe(cond tree.Expr) string {
	if not, ok := cond.(*tree.Unary); ok {
		if param, ok := not.X.(*tree.Param); ok {
			return gosrc.Text(tree.Not(param.Value))
		}
	}
	return gosrc.Text(cond)
}
