package inline

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A carry is a static variable that a loop assigns, and that outlives the loop.
//
// The inliner cannot know how often the loop goes round. If the variable holds a
// function or rows in memory, it becomes a plain one. If it holds a query on the
// database, the loop keeps a log. Each operator that the loop applies is a step, and
// appends to the log which step it is and what its lambda captured:
//
//	for _, w := range words {             var steps []step
//		q = q.Where(has(w))      =>       for _, w := range words {
//	}                                         steps = append(steps, step{w: w})
//	                                      }
//
// The query becomes a [repeat], whose SQL is written once for each entry of the log.
type carry struct {
	plain  *tree.Var // if this is set, the rest is not used
	rounds *rounds   // and so for this, which is for a collection

	repeat     *repeat
	log        *log
	conditions int // how many conditions are around its loop

	version int            // counts the assignments
	broken  bool           // an assignment was no list of steps
	runs    []*tree.Repeat // the query where it runs inside the loop; they get their steps when it ends
}

// startCarry prepares s for a loop that assigns it. The text describes the loop for people.
func (in *inliner) startCarry(s *slot, text string) {
	before := in.state.values[s]
	meta := before.meta()
	c := &carry{conditions: len(in.conditions)}
	s.carry = c
	if list, ok := before.(*collection); ok {
		c.rounds = in.startRounds(list, text)
		return
	}
	if !meta.Type.IsQuery() || !in.usesDatabase(before) {
		c.plain = in.temp(s.source.Name, meta.Type)
		c.plain.Assigned = true
		in.declare(c.plain, in.asGo(before))
		in.state.set(s, code{tree.RefTo(c.plain)})
		return
	}
	c.log = in.newLog("steps", text)
	c.repeat = &repeat{header: header{meta}, source: before, loop: c.log.loop}
	markUsed(before)
	in.built = append(in.built, c.repeat)
	in.state.set(s, c.repeat)
}

// endCarry is for the end of the loop that carries s.
func (in *inliner) endCarry(s *slot) {
	c := s.carry
	s.carry = nil
	switch {
	case c.plain != nil:
		return
	case c.rounds != nil:
		in.state.set(s, c.rounds.end())
		return
	case c.broken:
		in.state.set(s, unknownTable(c.repeat.info, s.source.Name))
	}
	c.log.close()
	for kind, step := range c.repeat.steps {
		step.Guard.Cond = c.log.isKind(c.log.loop.Item, kind)
	}
	for _, run := range c.runs {
		run.Steps = c.repeat.steps
	}
}

// current returns the value of the variable inside its loop.
func (c *carry) current() value {
	if c.plain != nil {
		return code{tree.RefTo(c.plain)}
	}
	if c.rounds != nil {
		return c.rounds.current
	}
	return &snapshot{header: c.repeat.header, carry: c, version: c.version}
}

// isCurrent reports whether the variable has not been assigned since q was read from it.
func (q *snapshot) isCurrent() bool { return q.version == q.carry.version }

// assignCarried gives a new value to a variable that a loop carries.
func (in *inliner) assignCarried(s *slot, v value, at tree.Origin) {
	c := s.carry
	if c.plain != nil {
		in.emit(trees.Assign(c.plain, in.asGo(v)))
		return
	}
	if c.rounds != nil {
		in.assignRounds(c.rounds, v)
		return
	}
	steps, ok := c.stepsTo(v)
	c.version++
	if q, isBuilt := v.(builtQuery); isBuilt {
		q.setUsed(ok || in.IsQuery) // otherwise nothing has checked it, nor reported it
	}
	if !ok {
		in.refuse(at, finding.Dynamic, "a loop can only add filters and orderings to a query, as in %s = %[1]s.Where(…); "+
			"do the rest before or after the loop", s.source.Name)
		c.broken = true
		return
	}
	for _, step := range steps {
		in.addStep(c, step)
	}
}

// stepsTo returns the filters and orderings that make q of the variable's current value, if that is all it takes.
func (c *carry) stepsTo(q value) (steps []*optional, ok bool) {
	links, root := chainOf(q)
	start, ok := root.(*snapshot)
	if !ok || start.carry != c || !start.isCurrent() {
		return nil, false
	}
	for _, link := range links {
		step, ok := relink(link, zero(c.repeat.info), tree.Guard{}).(*optional)
		if !ok {
			return nil, false
		}
		if op := step.operation.op(); op != tree.Where && !op.Orders() {
			return nil, false
		}
		steps = append(steps, step)
	}
	return steps, true
}

// addStep adds an operator to the query of c, and emits the statement that logs it.
func (in *inliner) addStep(c *carry, step *optional) {
	entry := c.log.newEntry()
	lambda, closures := in.reduceAfresh(step.operation.args[1])
	c.repeat.closures = append(c.repeat.closures, closures...)
	call := &tree.Call{
		Meta: step.meta(),
		Fun:  step.operation.operator,
		Args: []tree.Expr{&tree.Zero{Meta: c.repeat.info}, in.readFromLog(c, lambda, entry)},
	}

	in.emitEntry(c.log, entry, step.guard)

	conditions := in.conditionsSince(c.conditions)
	if step.guard.Cond != nil {
		conditions = append(conditions, step.guard.Text)
	}
	guard := tree.Guard{Text: describeConditions(conditions)} // it gets its Cond when the loop ends
	c.repeat.steps = append(c.repeat.steps, &tree.Optional{Meta: call.Meta, Guard: guard, Call: call})
}

// readFromLog returns lambda reading the variables of the loop's round from an entry of
// the log, since the query runs after the round has ended. It adds them to entry.
func (in *inliner) readFromLog(c *carry, lambda tree.Expr, entry *tree.Composite) tree.Expr {
	own := declaredInside(lambda)
	logged := func(e tree.Expr) tree.Expr {
		ref, ok := e.(*tree.Ref)
		if !ok || own[ref.Var] || in.symbols[ref.Var].loops <= c.log.loops {
			return e
		}
		if !ref.Var.Escapes {
			return c.log.store(entry, ref, ref)
		}
		// It may yet change, so the log gets its address.
		address := addressOf(tree.Meta{Type: tree.PointerTo(ref.Type)}, ref)
		return &tree.Unary{Meta: ref.Meta, Op: token.MUL, X: c.log.store(entry, ref, address)}
	}
	return tree.Rewrite(lambda, func(e tree.Expr) tree.Expr {
		inner, ok := e.(*tree.Repeat)
		if !ok {
			return logged(e)
		}
		// An inner loop built this subquery, so its log is a variable of the round too.
		loop := &tree.Loop{List: logged(inner.Loop.List), Item: inner.Loop.Item, Text: inner.Loop.Text}
		return &tree.Repeat{Meta: inner.Meta, Source: inner.Source, Loop: loop, Steps: inner.Steps}
	})
}

// declaredInside returns the variables that the function literals in e declare.
func declaredInside(e tree.Expr) map[*tree.Var]bool {
	declared := map[*tree.Var]bool{}
	add := func(vars []*tree.Var) {
		for _, v := range vars {
			declared[v] = true
		}
	}
	tree.Inspect(e, func(e tree.Expr) bool {
		if l, ok := e.(*tree.Lambda); ok {
			add(l.Params)
			add(l.Results)
			tree.InspectStmts(l.Body, func(s tree.Stmt) { add(trees.DeclaredBy(s)) })
		}
		return true
	})
	return declared
}

// reduceSnapshot returns a query that is used inside the loop that adds to it. At run time it
// is the log as it then stands, which is right only for a run of the variable's current value.
func (in *inliner) reduceSnapshot(q *snapshot) tree.Expr {
	c := q.carry
	out := assemble(q, in.reduceArgument).(*tree.Repeat)
	runsNow := q.isCurrent() && !c.log.isClosed && in.rowLambdas == 0
	if runsNow && in.firstChoice(out.Source) == nil { // a variant would be a copy, which gets no steps
		c.runs = append(c.runs, out)
	} else {
		in.refuse(q.info.Origin, finding.Dynamic,
			"this is a query as it was at one point of a loop that adds to it, which cannot be kept; use the loop's own variable")
	}
	in.checkAllCaptures(c.repeat.closures)
	return out
}
