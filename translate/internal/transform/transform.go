// Package transform applies local rewrites to a query's tree, while that is still Go.
// Each puts one thing in terms of others that the binder knows, and so serves every dialect.
package transform

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxRounds is how often one node may be rewritten.
const maxRounds = 100

// A Rule rewrites one node. It returns its argument, or nil, to decline.
type Rule struct {
	Name    string
	Rewrite func(tree.Expr) tree.Expr
}

// For returns the rule that applies rewrite to nodes of type N.
func For[N tree.Expr](name string, rewrite func(N) tree.Expr) Rule {
	return Rule{Name: name, Rewrite: func(e tree.Expr) tree.Expr {
		if node, ok := e.(N); ok {
			return rewrite(node)
		}
		return nil
	}}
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

// settle applies rules to e until none changes it.
func settle(e tree.Expr, rules []Rule) tree.Expr {
	for rounds := 0; ; rounds++ {
		changed, rule := applyFirst(e, rules)
		if changed == nil {
			return e
		}
		if rounds == maxRounds {
			panic(finding.Abort{Finding: finding.At(e.Info().Origin, finding.Limit,
				"transformer %s still changes this expression after %d rounds", rule, maxRounds)})
		}
		e = changed
	}
}

// applyFirst returns what the first rule that changes e makes of it, and that rule's name; or nil.
func applyFirst(e tree.Expr, rules []Rule) (changed tree.Expr, name string) {
	for _, rule := range rules {
		if out := rule.Rewrite(e); out != nil && out != e {
			return out, rule.Name
		}
	}
	return nil, ""
}
