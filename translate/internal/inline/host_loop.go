package inline

import (
	"go/token"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/hostcode"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

func (in *inliner) hostFor(fr *frame, s *tree.For) {
	text := "in a loop"
	if s.Cond != nil {
		text = "while " + gosrc.Text(s.Cond)
	}
	in.hostLoop(fr, s.Label, slices.Concat(s.Body, s.Post), text, func(j *junction) {
		out := &tree.For{StmtMeta: fr.stmtMeta(s), Label: j.label}
		setup, init := splitInit(in.tidyStmts(fr, s.Init))
		in.emit(setup...)
		out.Init = init

		// A condition that needs statements moves to the top of the body.
		out.Body = in.collect(func() { out.Cond = in.evalAsGo(fr, s.Cond) })
		if len(out.Body) > 0 {
			leave := &tree.Branch{Keyword: token.BREAK, Label: j.label}
			out.Body = append(out.Body, &tree.If{Cond: tree.Not(out.Cond), Then: []tree.Stmt{leave}})
			out.Cond = nil
		}

		// Each round has its own copy of the loop's variables, so the post statement changes no capture.
		before := in.state.fork()
		out.Post = in.tidyStmts(fr, s.Post)
		in.state = before
		if !fitsHeader(out.Post) {
			in.refuse(out.Origin, finding.Unsupported, "the post statement of this loop runs or builds a query; move it into the loop's body")
		}

		out.Body = append(out.Body, in.collect(func() { in.hostPath(fr, s.Body, j) })...)
		in.emit(out)
	})
	if s.Cond == nil && !trees.HasBreak(s.Body, s.Label) {
		in.state = nil
	}
}

func (in *inliner) tidyStmts(fr *frame, list []tree.Stmt) []tree.Stmt {
	return hostcode.Tidy(in.collect(func() { in.hostStmts(fr, list) }))
}

// fitsHeader reports whether list can stand in the header of a for statement.
func fitsHeader(list []tree.Stmt) bool {
	if len(list) != 1 {
		return len(list) == 0
	}
	switch s := list[0].(type) {
	case *tree.Declare:
		return s.Values != nil
	case *tree.Assign, *tree.Do:
		return true
	}
	return false
}

// splitInit splits what the init statement of a loop has become into what must stand before
// the loop, and one statement for its header. The last declarations stay in the header,
// where each round gets a copy of their variables.
func splitInit(list []tree.Stmt) (setup, init []tree.Stmt) {
	if fitsHeader(list) {
		return nil, list
	}
	merged := new(tree.Declare)
	for len(list) > 0 {
		last, ok := list[len(list)-1].(*tree.Declare)
		if !ok || len(last.Vars) != len(last.Values) || usesAny(merged.Values, last.Vars) {
			break
		}
		merged.Vars = slices.Concat(last.Vars, merged.Vars)
		merged.Values = slices.Concat(last.Values, merged.Values)
		list = list[:len(list)-1]
	}
	if merged.Vars == nil {
		return list, nil
	}
	return list, []tree.Stmt{merged}
}

func usesAny(exprs []tree.Expr, vars []*tree.Var) bool {
	isUse := func(e tree.Expr) bool {
		ref, ok := e.(*tree.Ref)
		return ok && slices.Contains(vars, ref.Var)
	}
	return slices.ContainsFunc(exprs, func(e tree.Expr) bool { return tree.Has(e, isUse) })
}

func (in *inliner) hostRange(fr *frame, s *tree.Range) {
	list := in.eval(fr, s.X)
	if items, ok := itemsOf(list); ok {
		in.hostUnroll(fr, s, items)
		return
	}
	x := in.asGo(list)
	roundVariable := func(source *tree.Var) *tree.Var {
		if source == nil {
			return nil
		}
		v := in.adopt(fr, source)
		if in.isFromCaller(list) {
			in.markFromCaller(v)
		}
		return v
	}
	in.hostLoop(fr, s.Label, s.Body, "for each of "+gosrc.Text(x), func(j *junction) {
		out := &tree.Range{StmtMeta: fr.stmtMeta(s), Label: j.label, X: x}
		out.Key = roundVariable(s.Key)
		out.Value = roundVariable(s.Value)
		out.Body = in.collect(func() { in.hostPath(fr, s.Body, j) })
		in.emit(out)
	})
}

// staticElements returns the elements of list, if it is a literal with static values or a nil slice.
func staticElements(list value) (elems []value, ok bool) {
	if l, isLiteral := list.(*literal); isLiteral {
		return l.elems, true
	}
	return nil, isZero(list) && typeOf(list).Kind == tree.KindSlice
}

// hostUnroll writes the body of a range over known elements once for each, as a block that continue breaks out of.
func (in *inliner) hostUnroll(fr *frame, s *tree.Range, items []*item) {
	end := in.newJunction()
	in.emitBlock(end, func() {
		for i, it := range items {
			if in.state == nil {
				break
			}
			in.hostWhen(it.guard, func() {
				put(&fr.host.jumps, s.Label, end)
				if it.rounds != nil {
					in.replay(fr, s, it.rounds, lengthOf(items[:i]))
				} else {
					in.hostRound(fr, s, lengthOf(items[:i]), it.value)
				}
			})
		}
		in.arrive(end, nil)
	})
	in.join(end)
}

// hostRound writes the body of s for one element.
func (in *inliner) hostRound(fr *frame, s *tree.Range, index tree.Expr, elem value) {
	fr.unrolled = true
	outerSlots := maps.Clone(fr.slots)
	if s.Key != nil && s.Key.Name != "_" {
		in.define(fr, s.Key, code{index})
	}
	if s.Value != nil {
		in.define(fr, s.Value, elem)
	}
	in.hostStmt(fr, roundAsBlock(s))
	fr.slots = outerSlots
}

func roundAsBlock(loop *tree.Range) *tree.Block {
	round := &tree.Block{Label: new(tree.Label)}
	round.Body = tree.RewriteStmts(loop.Body, func(s tree.Stmt) tree.Stmt {
		if branch, ok := s.(*tree.Branch); ok && branch.Label == loop.Label && branch.Keyword == token.CONTINUE {
			return &tree.Branch{Keyword: token.BREAK, Label: round.Label}
		}
		return s
	})
	return round
}

// hostLoop prepares the variables that the body of a loop assigns, and has write emit the loop.
// The body is written once, so nothing static may differ between its rounds.
func (in *inliner) hostLoop(fr *frame, label *tree.Label, body []tree.Stmt, text string, write func(*junction)) {
	var carried []*slot
	assigned := map[*slot]tree.Origin{}
	in.eachAssignment(fr, body, func(s *slot, at tree.Origin) {
		if s.ofRowCode {
			return
		}
		assigned[s] = at
		if s.varies && s.carry == nil && in.state.values[s] != nil {
			in.startCarry(s, text)
			carried = append(carried, s)
		}
	})
	for _, s := range in.state.slots() {
		if s.carry == nil && in.lessons.carries(s) {
			in.startCarry(s, text)
			carried = append(carried, s)
		}
	}
	// An assignment comes after the captures before the loop, and after those of an earlier round.
	noteChanges := func() {
		for s, at := range assigned {
			in.noteChange(s, at)
		}
	}
	noteChanges()

	j := in.newJunction()
	j.label.Name = "loop"
	put(&fr.host.jumps, label, j)
	after := in.state.fork()
	in.loops++
	write(j)
	in.loops--
	for _, a := range j.arrivals {
		after.addHistory(a.state)
	}
	in.state = after

	noteChanges()
	for _, s := range carried {
		in.endCarry(s)
	}
}

// eachAssignment visits the assignments to whole variables in body, and those to
// tentative variables in the closures that body calls by name.
func (in *inliner) eachAssignment(fr *frame, body []tree.Stmt, visit func(*slot, tree.Origin)) {
	visitTentative := func(s *slot, at tree.Origin) {
		if s.tentative {
			visit(s, at)
		}
	}
	tree.InspectStmts(body, func(s tree.Stmt) {
		switch s := s.(type) {
		case *tree.Assign:
			for _, target := range s.Targets {
				if variable := fr.slotNamed(target); variable != nil {
					visit(variable, fr.origin(target.Info().Origin))
				}
			}
		case *tree.Do:
			if c := fr.closureCalledBy(s.X); c != nil {
				in.step(fr.origin(s.Origin))
				in.eachAssignment(c.frame, c.lambda.Body, visitTentative)
			}
		}
	})
}

// closureCalledBy returns the closure that e calls, if it names a variable that never holds another; else nil.
func (fr *frame) closureCalledBy(e tree.Expr) *closure {
	call, ok := e.(*tree.Call)
	if !ok {
		return nil
	}
	s := fr.slotNamed(call.Fun)
	if s == nil || s.varies {
		return nil
	}
	c, _ := s.value.(*closure)
	return c
}
