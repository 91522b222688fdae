package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// The last projection can run in Go, once for each row, just as it does in memory. So a call there
// that may give another result each time does not become a parameter, even if it needs no row.

// lastProjectionOf returns the function that makes the results of q, if it is called once for each of them. Otherwise it returns nil.
func lastProjectionOf(q value) value {
	switch q := q.(type) {
	case *optional:
		if q.operation.op() == tree.Take {
			return lastProjectionOf(q.operation)
		}
	case *operation:
		switch q.op() {
		case tree.ToSlice, tree.First, tree.Take, tree.ForUpdate, tree.SkipLocked:
			return lastProjectionOf(q.args[0])
		case tree.Select, tree.Join, tree.LeftJoin, tree.GroupBy:
			return q.args[len(q.args)-1]
		}
	}
	return nil
}

// forEachRow returns call so that Go makes it for each row, or nil if once is as good, or is all that can be had.
func (in *inliner) forEachRow(call *tree.Call) tree.Expr {
	if !in.isLastProjection || effects.VarianceOf(call) == tree.Steady || in.exprNeedsRow(call) || !in.corrects() {
		return nil
	}
	return obstaclef(call.Origin, finding.SideEffect, "%s may give another value for each row", gosrc.Text(call)).around(call)
}

// checkCallsKeepOrder gives up if the projector could make the varying calls of a reduced
// result in another order than Go does, or leave one out. The whole function then runs in Go.
func (in *inliner) checkCallsKeepOrder(result value) {
	reduced, ok := result.(code)
	if !ok || !in.isLastProjection {
		return
	}
	varies := func(e tree.Expr) bool {
		_, variance := effects.MostVarying(e)
		return variance > tree.ReadsClock
	}
	isReordered := func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		switch e := e.(type) {
		case *tree.Let: // it is evaluated where it is used
			return varies(e.Value)
		case *tree.Composite: // its fields are evaluated in the order of their declaration
			first := slices.IndexFunc(e.Elems, varies)
			return !slices.IsSorted(e.Fields) && first >= 0 && slices.ContainsFunc(e.Elems[first+1:], varies)
		}
		return false
	}
	if tree.Has(reduced.expr, isReordered) && in.corrects() {
		in.giveUp(obstaclef(originOf(result), finding.SideEffect, "the order of these calls may matter; make them after the query"))
	}
}
