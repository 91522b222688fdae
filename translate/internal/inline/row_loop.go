package inline

import (
	"go/token"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A loop of row code over a slice of unknown length becomes calls that take a lambda. Go can
// make those, and the binder gives them SQL. A search changes nothing until it leaves the loop:
//
//	for _, x := range xs { if test(x) { return f(x) } }; rest
//	=>  if slices.ContainsFunc(xs, test) { x := linqrt.Find(xs, test); return f(x) }; rest
//
// Any other loop must run to its end; see row_tally.go.

func loopInLambda(at tree.Origin) *obstacle {
	return obstaclef(at, finding.Unsupported, "cannot translate this loop inside a lambda; only a range over the values of a slice "+
		"that searches, counts or sums has SQL; use a subquery, or loop outside the lambda and add a Where in each round")
}

// A rowLoop is such a loop.
type rowLoop struct {
	*tree.Range
	frame    *frame
	at       tree.Origin
	list     tree.Expr
	assigned []*slot // the variables from before it that it assigns
}

func (in *inliner) rowLoop(fr *frame, s *tree.Range, list value, rest continuation) value {
	loop := &rowLoop{Range: s, frame: fr, at: fr.origin(s.Origin), assigned: in.assignedIn(fr, s)}
	t := typeOf(list)
	usesIndex := s.Key != nil && s.Key.Name != "_"
	hasCall := trees.HasStmt(s.Body, func(s tree.Stmt) bool { return is[*tree.Do](s) })
	if !in.Thorough || t.Kind != tree.KindSlice || HoldsFunc(t) || usesIndex || hasCall {
		in.giveUp(loopInLambda(loop.at))
	}
	var locals lets
	loop.list = in.asGo(in.name("list", list, &locals))
	leaves := trees.HasStmt(s.Body, func(inner tree.Stmt) bool { return leavesLoop(fr, s, inner) })
	if leaves {
		return in.wrap(locals, in.search(loop, rest))
	}
	in.tally(loop, &locals)
	return in.wrap(locals, rest())
}

func is[S tree.Stmt](s tree.Stmt) bool {
	_, ok := s.(S)
	return ok
}

// leavesLoop reports whether s, a statement inside loop, ends it.
func leavesLoop(fr *frame, loop *tree.Range, s tree.Stmt) bool {
	branch, ok := s.(*tree.Branch)
	if !ok {
		return is[*tree.Return](s)
	}
	if branch.Label == loop.Label {
		return branch.Keyword == token.BREAK
	}
	declares := func(s tree.Stmt) bool {
		block, isBlock := s.(*tree.Block)
		inner, isLoop := s.(*tree.Range)
		return isBlock && block.Label == branch.Label || isLoop && inner.Label == branch.Label
	}
	return !trees.HasStmt(loop.Body, declares)
}

// round reduces the body of loop for one element. If onExit is nil, a return or a jump goes where the frame says.
func (in *inliner) round(loop *rowLoop, elem tree.Expr, onContinue, onExit continuation) tree.Expr {
	fr := loop.frame
	outerFlow := fr.row
	outerSlots := maps.Clone(fr.slots)
	before := in.state
	in.state = before.fork()
	fr.unrolled = true
	fr.row.splits = true
	fr.row.jumps = maps.Clone(fr.row.jumps)
	if onExit != nil {
		fr.row.returns = func([]value) value { return onExit() }
		for label := range fr.row.jumps {
			fr.row.jumps[label] = rowJumps{onBreak: onExit, onContinue: onExit}
		}
	}
	put(&fr.row.jumps, loop.Label, rowJumps{onBreak: fr.row.jumps[loop.Label].onBreak, onContinue: onContinue})

	var locals lets
	if loop.Value != nil {
		in.rowDefine(fr, loop.Value, code{elem}, &locals)
	}
	result := in.rowExpr(in.wrap(locals, in.rowStmts(fr, loop.Body, onContinue)))
	fr.row = outerFlow
	fr.slots = outerSlots
	in.state = before
	return result
}

// lambdaOver returns the function of an element of loop whose result body gives.
func (in *inliner) lambdaOver(loop *rowLoop, body func(elem tree.Expr) tree.Expr) *tree.Lambda {
	name := "x"
	if loop.Value != nil {
		name = loop.Value.Name
	}
	elem := in.rowVariable(name, loop.list.Info().Type.Elem)
	result := body(&tree.Ref{Meta: tree.Meta{Origin: loop.at, Type: elem.Type}, Var: elem})
	signature := &tree.Type{Kind: tree.KindFunc, Params: []*tree.Type{elem.Type}, Results: []*tree.Type{result.Info().Type}}
	return &tree.Lambda{Meta: tree.Meta{Origin: loop.at, Type: signature}, Params: []*tree.Var{elem}, Value: result}
}

// over returns a call of the named function of linqrt on the elements of loop.
func (loop *rowLoop) over(function string, result *tree.Type, f *tree.Lambda) tree.Expr {
	call := tree.CallOf(gosrc.Runtime, function, result, loop.list, f)
	call.Origin = loop.at
	return call
}

// search reduces a loop that may be left early, and the rest.
func (in *inliner) search(loop *rowLoop, rest continuation) value {
	put(&loop.frame.row.jumps, loop.Label, rowJumps{onBreak: rest})
	before := in.state
	in.state = before.fork()
	notFound := in.rowExpr(rest())
	in.state = before

	first := loop.over("Find", loop.list.Info().Type.Elem, in.exitTest(loop))
	goesOn := &tree.Zero{Meta: *notFound.Info()} // the first element that leaves the loop never does
	found := without(goesOn, in.round(loop, first, func() value { return code{goesOn} }, nil))
	test := containsFunc(loop.at, loop.list, in.exitTest(loop))
	return code{&tree.Cond{Meta: tree.Meta{Origin: loop.at, Type: goesOn.Type}, If: test, Then: found, Else: notFound}}
}

// exitTest returns the function that says whether an element ends the loop.
func (in *inliner) exitTest(loop *rowLoop) *tree.Lambda {
	before := in.state
	goesOn := func() value {
		if slices.ContainsFunc(loop.assigned, func(s *slot) bool { return in.state.values[s] != before.values[s] }) {
			in.giveUp(loopInLambda(loop.at))
		}
		return code{tree.BoolConst(false)}
	}
	exits := func() value { return code{tree.BoolConst(true)} }
	return in.lambdaOver(loop, func(elem tree.Expr) tree.Expr { return in.round(loop, elem, goesOn, exits) })
}

// without returns e less the branches that lead to an impossible result, and less the variables that are then unused.
func without(impossible, e tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Cond:
		then := without(impossible, e.Then)
		otherwise := without(impossible, e.Else)
		switch impossible {
		case then:
			return otherwise
		case otherwise:
			return then
		}
		return &tree.Cond{Meta: e.Meta, If: e.If, Then: then, Else: otherwise}
	case *tree.Let:
		body := without(impossible, e.Body)
		if !usesAny([]tree.Expr{body}, []*tree.Var{e.Var}) {
			return body
		}
		return &tree.Let{Meta: e.Meta, Var: e.Var, Value: e.Value, Body: body}
	}
	return e
}
