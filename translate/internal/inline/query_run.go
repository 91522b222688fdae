package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// run emits the statement that sends q to the database. The template says where the
// result goes. If it has neither Into nor Yield, the query is only checked.
func (in *inliner) run(q value, template tree.Run) {
	at := originOf(q)
	markUsed(q)
	faults := in.counters.faults
	in.lastProjection = lastProjectionOf(q)
	reduced, _ := in.reduceAfresh(q)
	in.lastProjection = nil
	in.checkMayRun(reduced, at)
	template.Refused = in.counters.faults > faults
	template.Origin = in.located(at)
	in.checkSize(reduced, at)

	count := 0
	in.eachVariant(reduced, func(variant tree.Expr) {
		count++
		if count > maxVariants {
			in.pastLimit(at, "this query has more than %d variants of different shape; "+
				"only filters, orderings and paging can be combined freely", maxVariants)
		}
		if variant != reduced && isUnset(variant) { // as a helper returns beside an error
			if template.Into != nil || template.Yield {
				in.emit(panicWith("linq: the query draws on a zero Query"))
			}
			return
		}
		run := template
		run.Query = variant
		in.emit(&run)
	})
}

func (in *inliner) checkSize(q tree.Expr, at tree.Origin) {
	operators := 0
	tree.Inspect(q, func(e tree.Expr) bool {
		in.step(at)
		if e.Info().Type.IsQuery() {
			operators++
		}
		if operators > maxOperators {
			in.pastLimit(at, "this query has more than %d operators; a helper or variable may be doubling at each level", maxOperators)
		}
		return true
	})
}

// eachVariant has write emit the code for each shape that q can take, under the condition for that shape.
func (in *inliner) eachVariant(q tree.Expr, write func(variant tree.Expr)) {
	first := in.firstChoice(q)
	if first == nil {
		write(q)
		return
	}
	in.emitCases(first.Guards, func(i int) []tree.Stmt {
		variant := tree.Rewrite(q, func(e tree.Expr) tree.Expr {
			// A query that is used twice has two nodes for one choice.
			if c, ok := e.(*tree.Choice); ok && c.Type.IsQuery() && c.Guards[0].Cond == first.Guards[0].Cond {
				return c.Variants[i]
			}
			return e
		})
		return in.collect(func() { in.eachVariant(variant, write) })
	})
}

// emitCases emits if … else if … else, with an arm for each guard. Exactly one guard
// holds, so the last needs no test. The bodies are asked for from last to first.
func (in *inliner) emitCases(guards []tree.Guard, bodyOf func(i int) []tree.Stmt) {
	var cases []tree.Stmt
	for i, guard := range slices.Backward(guards) {
		body := bodyOf(i)
		if cases != nil {
			body = []tree.Stmt{&tree.If{Cond: guard.Cond, Then: body, Else: cases}}
		}
		cases = body
	}
	in.emit(cases...)
}

// firstChoice returns a choice between queries in q that host code can make beforehand, or nil.
func (in *inliner) firstChoice(q tree.Expr) *tree.Choice {
	var found *tree.Choice
	tree.Inspect(q, func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		if found != nil {
			return false
		}
		switch e := e.(type) {
		case *tree.Repeat: // a choice in one of its steps is made for each round
			found = in.firstChoice(e.Source)
			return false
		case *tree.Choice:
			if e.Type.IsQuery() && (isSteadyTest(e.Guards[0].Cond) || !hasCall(e.Guards[0].Cond)) {
				found = e
			}
		}
		return found == nil
	})
	return found
}

// isUnset reports whether q draws on the zero Query, which panics in memory too.
func isUnset(q tree.Expr) bool {
	switch q := q.(type) {
	case *tree.Zero:
		return true
	case *tree.Optional:
		return isUnset(q.Call)
	case *tree.Repeat:
		return isUnset(q.Source)
	case *tree.Call:
		op := trees.OpOf(q)
		return op != "" && op != trees.Of && isUnset(q.Args[0])
	}
	return false
}
