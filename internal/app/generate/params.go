package generate

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A paramKey identifies a parameter across a run's dialects. A query in
// memory and the slice of its rows share an ID.
type paramKey struct {
	run     *tree.Run
	id      int
	isQuery bool
}

func (t *twin) keyOf(p *tree.Param) paramKey {
	return paramKey{run: t.site.run, id: p.ID, isQuery: p.Type.IsQuery()}
}

// needsVariable reports whether p is evaluated ahead of the statement. A simple one is written where it is used.
func needsVariable(p *tree.Param) bool {
	return p.Guard != nil || p.Recover || tree.Has(p.Value, isCostly)
}

// isCostly reports whether e itself does more than read memory and apply operators.
func isCostly(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Ref, *tree.Global, *tree.Field, *tree.Const, *tree.Zero, *tree.Binary, *tree.Param, *tree.Convert:
		return false
	case *tree.Unary:
		return e.Op == token.ARROW
	}
	return true
}

// evaluateParams returns the statements that evaluate, each once and in order, the
// parameters in exprs. It takes those that belong to the loop of item, or to none if item is nil.
func (t *twin) evaluateParams(item *tree.Var, exprs []tree.Expr) string {
	var stmts []tree.Stmt
	for _, p := range t.paramsIn(exprs) {
		if p.Item == item && needsVariable(p) {
			stmts = append(stmts, t.evaluateParam(p)...)
		}
	}
	return t.Block(stmts)
}

// paramsIn returns the parameters in exprs, and those that they depend on, in the order of evaluation.
func (t *twin) paramsIn(exprs []tree.Expr) (params []*tree.Param) {
	seen := map[paramKey]bool{}
	var visit func(tree.Expr) bool
	visit = func(e tree.Expr) bool {
		p, ok := e.(*tree.Param)
		if !ok || seen[t.keyOf(p)] {
			return true
		}
		seen[t.keyOf(p)] = true
		tree.Inspect(p.Value, visit)
		if p.Guard != nil {
			tree.Inspect(p.Guard, visit)
		}
		params = append(params, p)
		return true
	}
	for _, e := range exprs {
		tree.Inspect(e, visit)
	}
	slices.SortStableFunc(params, func(a, b *tree.Param) int { return cmp.Compare(a.ID, b.ID) })
	return params
}

// evaluateParam returns the statements that put p into its variable.
//
//	arg := value
//	arg := linqrt.Try(func() T { return value })    if a panic must give zero
//	var arg T; if guard { arg = value }             if it has a guard
func (t *twin) evaluateParam(p *tree.Param) []tree.Stmt {
	v := t.paramVars[t.keyOf(p)]
	if v == nil {
		v = &tree.Var{Name: argumentName(p.Value), Type: p.Type}
		t.paramVars[t.keyOf(p)] = v
	}
	value := p.Value
	if p.Recover {
		sig := &tree.Type{Kind: tree.KindFunc, Results: []*tree.Type{p.Type}}
		value = tree.CallOf(gosrc.Runtime, "Try", p.Type, &tree.Lambda{Meta: tree.Meta{Type: sig}, Value: value})
	}
	if p.Guard == nil {
		return []tree.Stmt{&tree.Declare{Vars: []*tree.Var{v}, Values: []tree.Expr{value}}}
	}
	set := &tree.Assign{Op: token.ASSIGN, Targets: []tree.Expr{tree.RefTo(v)}, Values: []tree.Expr{value}}
	return []tree.Stmt{&tree.Declare{Vars: []*tree.Var{v}}, &tree.If{Cond: p.Guard, Then: []tree.Stmt{set}}}
}

// argumentName names the variable for a parameter after the first field or variable that its value reads.
func argumentName(value tree.Expr) string {
	name := "arg"
	tree.Has(value, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Lambda, *tree.Param:
			return true
		case *tree.Field:
			name = gosrc.LocalName(e.Name()) + "Arg"
		case *tree.Ref:
			name = e.Var.Name + "Arg"
		}
		return name != "arg"
	})
	return name
}
