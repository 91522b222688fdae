package timing

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkOnce reports the parameters of run that Go would not find the same for each row.
func (c *checker) checkOnce(run *tree.Run) {
	var values []tree.Expr
	var visit func(e tree.Expr, allowed tree.Variance)
	visit = func(e tree.Expr, allowed tree.Variance) {
		if p, ok := e.(*tree.Param); ok {
			c.checkCalls(p, run, allowed)
			values = append(values, p.Value)
			return
		}
		for i, child := range trees.Children(e) {
			if isSource := i == 1; isSource { // the first child is the operator
				visit(child, allowed)
			} else {
				visit(child, min(allowed, allowedIn(trees.OpOf(e))))
			}
		}
	}
	visit(run.Query, tree.CallsUnknown)
	c.checkRowCalls(run, values)
}

// allowedIn returns how much the parameters in the lambdas of op may vary. Whoever reads a clock, or asks an unknown
// function about some value, in a filter means one answer for all rows. A result or a stored value would show the difference.
func allowedIn(op tree.Op) tree.Variance {
	switch {
	case op.Writes():
		return tree.Steady
	case op == tree.Select:
		return tree.ReadsClock
	}
	return tree.CallsUnknown
}

func (c *checker) checkCalls(p *tree.Param, run *tree.Run, allowed tree.Variance) {
	if p.Type.Kind == tree.KindFunc { // it is called for each row
		return
	}
	call, variance := effects.MostVarying(trees.SpelledOut(p))
	if variance > allowed {
		c.warn(call.Origin, run, finding.SideEffect, "%s may give another value for each row, but SQL gets one value for all; "+
			"if that is what you mean, call it before the query", gosrc.Text(call))
	}
}

// checkRowCalls reports a call that Go makes for each fetched row, if it may change one of the values of the parameters.
func (c *checker) checkRowCalls(run *tree.Run, values []tree.Expr) {
	if _, variance := effects.MostVarying(run.Query); variance <= tree.ReadsClock {
		return
	}
	var reads []effects.Access
	for _, value := range slices.DeleteFunc(values, isPassedOn) {
		reads = append(reads, effects.Reads(trees.SpelledOut(value))...)
	}
	tree.Inspect(run.Query, func(e tree.Expr) bool {
		call, ok := e.(*tree.Call)
		if !ok || effects.VarianceOf(call) <= tree.ReadsClock {
			return true
		}
		if read, _ := c.memory().Changes(trees.SpelledOut(call), reads); read != nil {
			c.warn(call.Origin, run, finding.SideEffect, "%s may change %s for each row, but the query reads that once; "+
				"make the call in a loop after the query", gosrc.Text(call), gosrc.Text(read))
		}
		return false
	})
}

// isPassedOn reports whether the value of a parameter only points to something, which Go reads for each row.
func isPassedOn(value tree.Expr) bool {
	switch value.Info().Type.Kind {
	case tree.KindPointer, tree.KindInterface, tree.KindFunc, tree.KindMap:
		return true
	}
	return false
}
