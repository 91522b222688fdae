package generate

import (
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

func (t *twin) keyOf(p *tree.Param) paramKey { return paramKey{t.site.run, p.ID, p.Type.IsQuery()} }

// isInline reports whether p is so simple that it needs no variable.
func isInline(p *tree.Param) bool {
	return p.Guard == nil && !p.Recover && !tree.Has(p.Value, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Ref, *tree.Global, *tree.Field, *tree.Const, *tree.Zero, *tree.Binary, *tree.Param, *tree.Convert:
			return false
		case *tree.Unary:
			return e.Op == token.ARROW
		}
		return true
	})
}

// bind returns the statements that evaluate, each once and in order, the
// parameters in what walk visits. It takes those that belong to the loop of item, or to none.
func (t *twin) bind(item *tree.Var, walk func(func(tree.Expr))) string {
	var params []*tree.Param
	seen := map[paramKey]bool{}
	var visit func(tree.Expr)
	visit = func(e tree.Expr) {
		tree.Inspect(e, func(e tree.Expr) bool {
			if p, ok := e.(*tree.Param); ok && !seen[t.keyOf(p)] {
				seen[t.keyOf(p)] = true
				if visit(p.Value); p.Guard != nil {
					visit(p.Guard)
				}
				if p.Item == item && !isInline(p) {
					params = append(params, p)
				}
			}
			return true
		})
	}
	walk(visit)
	slices.SortStableFunc(params, func(a, b *tree.Param) int { return a.ID - b.ID })

	var stmts []tree.Stmt
	for _, p := range params {
		if t.bound[t.keyOf(p)] == nil {
			t.bound[t.keyOf(p)] = &tree.Var{Name: "arg", Type: p.Type}
		}
		vars, value := []*tree.Var{t.bound[t.keyOf(p)]}, p.Value
		if p.Recover {
			thunk := &tree.Lambda{Meta: tree.Meta{Type: &tree.Type{Kind: tree.KindFunc, Results: []*tree.Type{p.Type}}}, Value: value}
			value = tree.CallOf(gosrc.Runtime, "Try", p.Type, thunk)
		}
		if p.Guard == nil {
			stmts = append(stmts, &tree.Declare{Vars: vars, Values: []tree.Expr{value}})
			continue
		}
		set := &tree.Assign{Op: token.ASSIGN, Targets: []tree.Expr{tree.RefTo(vars[0])}, Values: []tree.Expr{value}}
		stmts = append(stmts, &tree.Declare{Vars: vars}, &tree.If{Cond: p.Guard, Then: []tree.Stmt{set}})
	}
	return t.Block(stmts)
}
