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
		case tree.Select, tree.Join, tree.LeftJoin, tree.GroupBy, tree.Window:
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

func (in *inliner) noteIfVarying(call *tree.Call) {
	if in.IsQuery && effects.VarianceOf(call) == tree.MayVary {
		in.varying = append(in.varying, call)
	}
}

// checkKeepsCalls warns of the varying calls that Go makes in a lambda, and that SQL drops with their results.
func (in *inliner) checkKeepsCalls(reduced *tree.Lambda, calls []*tree.Call) {
	if len(calls) == 0 {
		return
	}
	needed := in.neededCalls(reduced)
	for _, call := range calls {
		if !needed[call.Origin] {
			in.warn(call.Origin, finding.SideEffect, "%s may change something for each row, but its result is not used, "+
				"so SQL never makes the call; remove it, or make it in a loop after the query", gosrc.Text(call))
		}
	}
}

// neededCalls returns the places of the calls in e, but for those that only set a variable which nothing reads.
func (in *inliner) neededCalls(e tree.Expr) map[tree.Origin]bool {
	needed := map[tree.Origin]bool{}
	unread := map[*tree.Var]tree.Expr{}
	var visit func(tree.Expr) bool
	visit = func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		switch e := e.(type) {
		case *tree.Call:
			needed[e.Origin] = true
		case *tree.Let:
			unread[e.Var] = e.Value
			tree.Inspect(e.Body, visit)
			return false
		case *tree.Ref:
			if value := unread[e.Var]; value != nil {
				delete(unread, e.Var)
				tree.Inspect(value, visit)
			}
		}
		return true
	}
	tree.Inspect(e, visit)
	return needed
}
