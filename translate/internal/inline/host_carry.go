package inline

import (
	"go/token"
	"slices"
	"strconv"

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
//	}                                         steps = append(steps, step{kind: 0, w: w})
//	                                      }
//
// The query becomes a [repeat], whose SQL is written once for each entry of the log.
type carry struct {
	plain *tree.Var // if this is set, the rest is not used

	repeat *repeat
	log    *tree.Var
	fields map[*tree.Var]int // which field of an entry holds each captured variable

	loops      int // how many loops are around its loop,
	conditions int // and how many conditions

	version int            // counts the assignments
	broken  bool           // an assignment was no list of steps
	ended   bool           // the loop has ended
	runs    []*tree.Repeat // the query where it runs inside the loop; they get their steps when it ends
}

// kindField is the field of a log's entry that says which step it is for.
const kindField = 0

// startCarry prepares s for a loop that assigns it. The text describes the loop for people.
func (in *inliner) startCarry(s *slot, text string) {
	before := in.state.values[s]
	meta := before.meta()
	c := &carry{loops: in.loops, conditions: len(in.conditions)}
	s.carry = c
	if !meta.Type.IsQuery() || !in.usesDatabase(before) {
		c.plain = in.temp(s.source.Name, meta.Type)
		c.plain.Assigned = true
		in.declare(c.plain, in.asGo(before))
		in.state.set(s, code{tree.RefTo(c.plain)})
		return
	}
	entry := &tree.Type{
		Kind:   tree.KindStruct,
		Pkg:    tree.Package{Path: in.PkgPath},
		Name:   "step",
		Local:  -in.nextOrdinal(), // the source's own local types are positive
		Fields: []tree.StructField{kindField: {Name: "kind", Type: tree.Int}},
	}
	c.log = in.temp("steps", tree.SliceOf(entry))
	in.declare(c.log, nil)
	loop := &tree.Loop{List: tree.RefTo(c.log), Item: &tree.Var{Name: "each", Type: entry}, Text: text}
	c.repeat = &repeat{header: header{meta}, source: before, loop: loop}
	markUsed(before)
	in.built = append(in.built, c.repeat)
	in.state.set(s, c.repeat)
}

// endCarry is for the end of the loop that carries s.
func (in *inliner) endCarry(s *slot) {
	c := s.carry
	if c.broken {
		in.state.set(s, unknownTable(c.repeat.info, s.source.Name))
	}
	for _, run := range c.runs {
		run.Steps = c.repeat.steps
	}
	c.ended = true
	s.carry = nil
}

// current returns the value of the variable inside its loop.
func (c *carry) current() value {
	if c.plain != nil {
		return code{tree.RefTo(c.plain)}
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
	loop := c.repeat.loop
	kind := tree.IntConst(len(c.repeat.steps))
	entry := &tree.Composite{Meta: tree.Meta{Type: loop.Item.Type}, Fields: []int{kindField}, Elems: []tree.Expr{kind}}

	lambda, closures := in.reduceAfresh(step.operation.args[1])
	c.repeat.closures = append(c.repeat.closures, closures...)
	call := &tree.Call{
		Meta: step.meta(),
		Fun:  step.operation.operator,
		Args: []tree.Expr{&tree.Zero{Meta: c.repeat.info}, in.readFromLog(c, lambda, entry)},
	}

	appended := &tree.Builtin{Meta: tree.Meta{Type: c.log.Type}, Name: "append", Args: []tree.Expr{loop.List, entry}}
	record := trees.Assign(c.log, appended)
	conditions := in.conditionsSince(c.conditions)
	if step.guard.Cond != nil {
		record = &tree.If{Cond: step.guard.Cond, Then: []tree.Stmt{record}}
		conditions = append(conditions, step.guard.Text)
	}
	in.emit(record)

	isThisStep := tree.Test(tree.FieldOf(tree.RefTo(loop.Item), kindField), token.EQL, kind)
	guard := tree.Guard{Cond: isThisStep, Text: describeConditions(conditions)}
	c.repeat.steps = append(c.repeat.steps, &tree.Optional{Meta: call.Meta, Guard: guard, Call: call})
}

// readFromLog returns lambda reading the variables of the loop's round from an entry of
// the log, since the query runs after the round has ended. It adds them to entry.
func (in *inliner) readFromLog(c *carry, lambda tree.Expr, entry *tree.Composite) tree.Expr {
	own := declaredInside(lambda)
	logged := func(e tree.Expr) tree.Expr {
		ref, ok := e.(*tree.Ref)
		if !ok || own[ref.Var] || in.symbols[ref.Var].loops <= c.loops {
			return e
		}
		if !ref.Var.Escapes {
			return c.logValue(entry, ref, ref)
		}
		// It may yet change, so the log gets its address.
		address := addressOf(tree.Meta{Type: tree.PointerTo(ref.Type)}, ref)
		return &tree.Unary{Meta: ref.Meta, Op: token.MUL, X: c.logValue(entry, ref, address)}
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

// logValue puts stored in the field of entry that is for the variable of ref, and returns the read of that field.
func (c *carry) logValue(entry *tree.Composite, ref *tree.Ref, stored tree.Expr) tree.Expr {
	t := stored.Info().Type
	index := c.fieldFor(ref.Var, t)
	if !slices.Contains(entry.Fields, index) {
		entry.Fields = append(entry.Fields, index)
		entry.Elems = append(entry.Elems, stored)
	}
	return &tree.Field{Meta: tree.Meta{Origin: ref.Origin, Type: t}, X: tree.RefTo(c.repeat.loop.Item), Index: index}
}

// fieldFor returns the field of the log's entries that holds v, which it adds if there is none.
func (c *carry) fieldFor(v *tree.Var, t *tree.Type) int {
	if index, ok := c.fields[v]; ok {
		return index
	}
	entry := c.repeat.loop.Item.Type
	name := v.Name
	isTaken := func(f tree.StructField) bool { return f.Name == name }
	for n := 2; slices.ContainsFunc(entry.Fields, isTaken); n++ {
		name = v.Name + strconv.Itoa(n)
	}
	index := len(entry.Fields)
	entry.Fields = append(entry.Fields, tree.StructField{Name: name, Type: t})
	put(&c.fields, v, index)
	return index
}

// reduceSnapshot returns a query that is used inside the loop that adds to it. At run time it
// is the log as it then stands, which is right only for a run of the variable's current value.
func (in *inliner) reduceSnapshot(q *snapshot) tree.Expr {
	c := q.carry
	out := assemble(q, in.reduceArgument).(*tree.Repeat)
	runsNow := q.isCurrent() && !c.ended && in.rowLambdas == 0
	if runsNow && in.firstChoice(out.Source) == nil { // a variant would be a copy, which gets no steps
		c.runs = append(c.runs, out)
	} else {
		in.refuse(q.info.Origin, finding.Dynamic,
			"this is a query as it was at one point of a loop that adds to it, which cannot be kept; use the loop's own variable")
	}
	in.checkAllCaptures(c.repeat.closures)
	return out
}
