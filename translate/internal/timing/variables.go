package timing

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// CheckQueryVariables reports a loop over All that assigns a query or a function which a lambda of its own
// query has captured. It takes a function as it was parsed, since inlining leaves no such variable for [Check] to see.
func CheckQueryVariables(fn *tree.Lambda, findings *finding.List) {
	c := &checker{body: fn.Body, findings: findings}
	tree.InspectStmts(fn.Body, func(s tree.Stmt) {
		loop, ok := s.(*tree.Range)
		if !ok || loop.X.Info().Type.Kind != tree.KindFunc {
			return
		}
		captured := captures{body: fn.Body}
		captured.addWhileStreaming(loop.X)
		if !captured.sawAll {
			return
		}
		eachAssignment(loop.Body, func(v *tree.Var, target, _ tree.Expr) {
			if slices.Contains(captured.vars, v) && holdsCode(target.Info().Type) {
				c.warnOfLateChange(target.Info().Origin, nil, v.Name)
			}
		})
	})
}

// captures are the variables that the lambdas of a query read.
type captures struct {
	body     []tree.Stmt // of the function
	vars     []*tree.Var
	followed []*tree.Var
	sawAll   bool
}

// addWhileStreaming adds those that q may read after it has given its first row.
func (c *captures) addWhileStreaming(q tree.Expr) {
	tree.Inspect(q, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Lambda:
			c.vars = append(c.vars, e.Free...)
		case *tree.Ref:
			c.follow(e.Var)
		}
		op := trees.OpOf(e)
		c.sawAll = c.sawAll || op == trees.All
		return !op.Orders() && op != tree.Reverse
	})
}

// follow adds the captures of every value that v gets.
func (c *captures) follow(v *tree.Var) {
	if !holdsCode(v.Type) || slices.Contains(c.followed, v) {
		return
	}
	c.followed = append(c.followed, v)
	eachAssignment(c.body, func(assigned *tree.Var, _, value tree.Expr) {
		if assigned == v {
			c.addWhileStreaming(value)
		}
	})
}

// eachAssignment visits the values that body gives to variables, or to parts of them.
func eachAssignment(body []tree.Stmt, visit func(v *tree.Var, target, value tree.Expr)) {
	tree.InspectStmts(body, func(s tree.Stmt) {
		var targets, values []tree.Expr
		switch s := s.(type) {
		case *tree.Assign:
			targets = s.Targets
			values = s.Values
		case *tree.Declare:
			for _, v := range s.Vars {
				if v != nil && s.Values != nil {
					targets = append(targets, tree.RefTo(v))
				}
			}
			values = s.Values
		}
		for i, target := range targets {
			if target != nil {
				visit(effects.PlaceOf(target).Root.Var, target, values[min(i, len(values)-1)])
			}
		}
	})
}

// holdsCode reports whether t is a query or a function, or a struct with one in it.
func holdsCode(t *tree.Type) bool {
	if t.IsQuery() || t.Kind == tree.KindFunc {
		return true
	}
	return slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return holdsCode(f.Type) })
}
