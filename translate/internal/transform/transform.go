// Package transform applies local rewrites to a query's tree.
package transform

import (
	"reflect"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxRounds is how often one node may be rewritten.
const maxRounds = 100

// A Rule rewrites nodes of one kind. It returns its argument, or nil, to decline.
type Rule struct {
	Name    string
	Kind    reflect.Type
	Rewrite func(tree.Expr) tree.Expr
}

// For returns the rule that applies rewrite to nodes of type N.
func For[N tree.Expr](name string, rewrite func(N) tree.Expr) Rule {
	return Rule{name, reflect.TypeFor[N](), func(e tree.Expr) tree.Expr { return rewrite(e.(N)) }}
}

// Query applies rules to q, children first. The rules for a node are tried in
// order, and chosen afresh whenever one changes it.
func Query(q tree.Expr, rules []Rule) tree.Expr {
	var visit func(tree.Expr) tree.Expr
	visit = func(e tree.Expr) tree.Expr {
		if l, ok := e.(*tree.Lambda); ok && l.Value == nil {
			return e // it runs in Go as it is
		}
		return settle(tree.MapChildren(e, visit), rules)
	}
	return visit(q)
}

func settle(e tree.Expr, rules []Rule) tree.Expr {
	rounds := 0
	for i := 0; i < len(rules); i++ {
		if rules[i].Kind != reflect.TypeOf(e) {
			continue
		}
		changed := rules[i].Rewrite(e)
		if changed == nil || changed == e {
			continue
		}
		if rounds++; rounds > maxRounds {
			panic(finding.Abort{Finding: finding.At(e.Info().Origin, finding.Limit,
				"transformer %s still changes this expression after %d rounds", rules[i].Name, maxRounds)})
		}
		e, i = changed, -1
	}
	return e
}
