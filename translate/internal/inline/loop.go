package inline

import (
	"go/token"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A carry is a variable that a loop assigns and that outlives it. A query in
// such a variable becomes a [tree.Repeat]: each operator that the loop applies
// appends to a slice which step it is and what its lambda captured.
type carry struct {
	plain   *tree.Var // for a function, or rows in memory
	repeat  *tree.Repeat
	log     *tree.Var
	fields  map[*tree.Var]int
	loops   int
	depth   int
	version int
	broken  bool
	ended   bool
	runs    []*tree.Repeat // inside the loop; they get their steps when it ends
}

// An unfinished is a carried query, as the loop's body read it.
type unfinished struct {
	carry   *carry
	version int
}

func (in *inliner) forStmt(fr *frame, s *tree.For) {
	out := &tree.For{StmtMeta: fr.at(s)}
	text := "in a loop"
	if s.Cond != nil {
		text = "while " + gosrc.Text(s.Cond)
	}
	in.loop(fr, s.Label, slices.Concat(s.Body, s.Post), text, func(j *junction) {
		out.Label = j.label
		var setup []tree.Stmt
		setup, out.Init = splitInit(tidy(in.collect(func() { in.stmts(fr, s.Init) })))
		*in.block = append(*in.block, setup...)
		out.Body = in.collect(func() { out.Cond = in.plain(in.expr(fr, s.Cond)) })
		if len(out.Body) > 0 {
			leave := &tree.Branch{Keyword: token.BREAK, Label: j.label}
			out.Body, out.Cond = append(out.Body, &tree.If{Cond: tree.Not(out.Cond), Then: []tree.Stmt{leave}}), nil
		}
		// Each round has its own copy of the loop's variables, so this changes no capture.
		before := in.state.fork()
		out.Post = tidy(in.collect(func() { in.stmts(fr, s.Post) }))
		if in.state = before; !isSimple(out.Post) {
			in.refuse(out.Origin, finding.Unsupported, "the post statement of this loop runs or builds a query; move it into the loop's body")
		}
		out.Body = append(out.Body, in.collect(func() { in.stmts(fr, s.Body); in.arrive(j, nil) })...)
		in.emit(out)
	})
	if s.Cond == nil && !hasStmt(s.Body, func(b tree.Stmt) bool { return leaves(b, s.Label) }) {
		in.state = nil
	}
}

// splitInit returns what must stand before a loop, and its header's statement.
// The last declarations stay in the header, where each round gets a copy of their variables.
func splitInit(list []tree.Stmt) (setup, init []tree.Stmt) {
	if isSimple(list) {
		return nil, list
	}
	header := new(tree.Declare)
	for ; len(list) > 0; list = list[:len(list)-1] {
		d, ok := list[len(list)-1].(*tree.Declare)
		declares := func(e tree.Expr) bool { ref, ok := e.(*tree.Ref); return ok && slices.Contains(d.Vars, ref.Var) }
		if !ok || len(d.Vars) != len(d.Values) || slices.ContainsFunc(header.Values, func(e tree.Expr) bool { return tree.Has(e, declares) }) {
			break
		}
		header.Vars, header.Values = slices.Concat(d.Vars, header.Vars), slices.Concat(d.Values, header.Values)
	}
	if header.Vars == nil {
		return list, nil
	}
	return list, []tree.Stmt{header}
}

// isSimple reports whether list can stand in the header of a for statement.
func isSimple(list []tree.Stmt) bool {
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

func (in *inliner) rangeStmt(fr *frame, s *tree.Range) {
	x := in.expr(fr, s.X)
	if elems, ok := in.elements(x); ok {
		in.unroll(fr, s, elems)
		return
	}
	out := &tree.Range{StmtMeta: fr.at(s), X: in.plain(x)}
	in.loop(fr, s.Label, s.Body, "for each of "+gosrc.Text(out.X), func(j *junction) {
		variable := func(source *tree.Var) *tree.Var {
			if source == nil {
				return nil
			}
			v := in.variable(fr, source)
			in.supplied[v] = in.isSupplied(x)
			in.adopt(fr, source, v)
			return v
		}
		out.Label, out.Key, out.Value = j.label, variable(s.Key), variable(s.Value)
		out.Body = in.collect(func() { in.stmts(fr, s.Body); in.arrive(j, nil) })
		in.emit(out)
	})
}

// elements returns the elements of a slice literal of static values, or of nil.
func (in *inliner) elements(x tree.Expr) ([]tree.Expr, bool) {
	if c, ok := x.(*tree.Composite); ok && isList(c) && in.isStatic(c) {
		return c.Elems, true
	}
	_, none := x.(*tree.Zero)
	return nil, none && x.Info().Type.Kind == tree.KindSlice
}

// unroll writes the body of a range over known elements once for each.
func (in *inliner) unroll(fr *frame, s *tree.Range, elems []tree.Expr) {
	end := in.junction()
	fr.unrolled = true
	body := in.collect(func() {
		for i := 0; i < len(elems) && in.state != nil; i++ {
			outer := maps.Clone(fr.slots)
			if s.Key != nil {
				in.define(fr, s.Key, tree.IntConst(i))
			}
			if s.Value != nil {
				in.define(fr, s.Value, elems[i])
			}
			next := &tree.Label{}
			round := tree.RewriteStmts(s.Body, func(b tree.Stmt) tree.Stmt {
				if branch, ok := b.(*tree.Branch); ok && branch.Label == s.Label && branch.Keyword == token.CONTINUE {
					return &tree.Branch{Keyword: token.BREAK, Label: next}
				}
				return b
			})
			fr.setJump(s.Label, end)
			in.stmt(fr, &tree.Block{Label: next, Body: round})
			fr.slots = outer
		}
		in.arrive(end, nil)
	})
	in.emit(&tree.Block{Label: end.label, Body: body})
	in.join(end, nil)
}

// loop prepares the variables that body assigns, and has write emit the loop.
func (in *inliner) loop(fr *frame, label *tree.Label, body []tree.Stmt, text string, write func(*junction)) {
	var carried []*slot
	changes := map[*slot]tree.Origin{}
	in.assignments(fr, body, func(s *slot, at tree.Origin) {
		if s.row {
			return
		}
		if changes[s] = at; s.varies && s.carry == nil && in.state.values[s] != nil {
			in.startCarry(s, text)
			carried = append(carried, s)
		}
	})
	// A later round's assignment comes after an earlier round's capture.
	noteChanges := func() {
		for s, at := range changes {
			in.noteChange(s, at)
		}
	}
	noteChanges()
	j, after := in.junction(), in.state.fork()
	j.label.Name = "loop"
	fr.setJump(label, j)
	in.loops++
	write(j)
	in.loops--
	for _, a := range j.arrivals {
		after.absorb(a.state)
	}
	in.state = after
	noteChanges()
	for _, s := range carried {
		if s.carry.broken {
			after.values[s] = in.unknownSource(s.carry.repeat.Meta, s.source.Name)
		}
		for _, run := range s.carry.runs {
			run.Steps = s.carry.repeat.Steps
		}
		s.carry.ended, s.carry = true, nil
	}
}

func (in *inliner) startCarry(s *slot, text string) {
	value := in.state.values[s]
	meta := *value.Info()
	c := &carry{loops: in.loops, depth: len(in.path), fields: map[*tree.Var]int{}}
	if s.carry = c; !meta.Type.IsQuery() || !in.touches(value) {
		c.plain = in.temp(s.source.Name, meta.Type)
		c.plain.Assigned = true
		in.declare(c.plain, in.plain(value))
		in.state.values[s] = tree.RefTo(c.plain)
		return
	}
	in.ordinal++
	item := &tree.Type{Kind: tree.KindStruct, Pkg: tree.Package{Path: in.PkgPath}, Name: "step", Local: -in.ordinal,
		Fields: []tree.StructField{{Name: "kind", Type: tree.Int}}}
	c.log = in.temp("steps", tree.SliceOf(item))
	in.declare(c.log, nil)
	c.repeat = &tree.Repeat{Meta: meta, Source: value, Loop: &tree.Loop{List: tree.RefTo(c.log), Item: &tree.Var{Name: "each", Type: item}, Text: text}}
	in.used[value], in.built = true, append(in.built, c.repeat)
	in.state.values[s] = in.tie(c.repeat)
}

// carried returns the value of a carried variable inside its loop.
func (in *inliner) carried(c *carry) tree.Expr {
	if c.plain != nil {
		return tree.RefTo(c.plain)
	}
	handle := &tree.Repeat{Meta: c.repeat.Meta, Source: c.repeat.Source, Loop: c.repeat.Loop}
	in.building[handle] = unfinished{c, c.version}
	return in.tie(handle)
}

// assignStatic gives a static variable a new value.
func (in *inliner) assignStatic(s *slot, value tree.Expr, at tree.Origin) {
	c := s.carry
	if in.checkTrust(s); s.trusted && c == nil && in.loops > s.loops {
		in.distrust(s.source)
	}
	switch {
	case c == nil:
		in.state.values[s] = value
		return
	case c.plain != nil:
		in.emit(assign(c.plain, in.plain(value)))
		return
	}
	links, root := in.chain(value)
	handle, _ := root.(*tree.Repeat)
	steps := make([]*tree.Optional, len(links))
	ok := in.building[handle] == unfinished{c, c.version}
	for i, link := range links {
		steps[i], _ = relink(link, &tree.Zero{Meta: c.repeat.Meta}, tree.Guard{}).(*tree.Optional)
		ok = ok && steps[i] != nil && (opOf(steps[i].Call) == tree.Where || opOf(steps[i].Call).Orders())
	}
	in.used[value] = ok || in.IsQuery
	if c.version++; !ok {
		in.refuse(at, finding.Dynamic, "a loop can only add filters and orderings to a query, as in %s = %[1]s.Where(…); do the rest before or after the loop", s.source.Name)
		c.broken = true
		return
	}
	for _, step := range steps {
		in.addStep(c, step)
	}
}

// addStep emits the code that logs one operator of a loop.
func (in *inliner) addStep(c *carry, step *tree.Optional) {
	loop, kind := c.repeat.Loop, tree.IntConst(len(c.repeat.Steps))
	item := loop.Item.Type
	entry := &tree.Composite{Meta: tree.Meta{Type: item}, Fields: []int{0}, Elems: []tree.Expr{kind}}
	outer := in.expanded
	in.expanded = map[*tree.Lambda]*tree.Lambda{}
	call := *step.Call
	call.Args = []tree.Expr{call.Args[0], in.expand(call.Args[1], false)}
	for handle := range in.expanded {
		in.rounds[loop] = append(in.rounds[loop], in.closures[handle])
	}
	in.expanded = outer

	local := map[*tree.Var]bool{} // declared inside the lambda
	tree.Inspect(call.Args[1], func(e tree.Expr) bool {
		if l, ok := e.(*tree.Lambda); ok {
			declarations(l, func(v *tree.Var) { local[v] = true })
		}
		return true
	})
	logged := func(e tree.Expr) tree.Expr {
		ref, ok := e.(*tree.Ref)
		if !ok || local[ref.Var] || in.declared[ref.Var] <= c.loops {
			return e
		}
		value := e
		if ref.Var.Escapes { // it may yet change
			value = &tree.Unary{Meta: tree.Meta{Type: tree.PointerTo(ref.Type)}, Op: token.AND, X: ref}
		}
		index := c.field(ref.Var, value.Info().Type)
		if !slices.Contains(entry.Fields, index) {
			entry.Fields, entry.Elems = append(entry.Fields, index), append(entry.Elems, value)
		}
		field := &tree.Field{Meta: tree.Meta{Origin: ref.Origin, Type: value.Info().Type}, X: tree.RefTo(loop.Item), Index: index}
		if value == e {
			return field
		}
		return &tree.Unary{Meta: ref.Meta, Op: token.MUL, X: field}
	}
	call.Args[1] = tree.Rewrite(call.Args[1], func(e tree.Expr) tree.Expr {
		if inner, ok := e.(*tree.Repeat); ok { // a subquery that an inner loop built
			return &tree.Repeat{Meta: inner.Meta, Source: inner.Source, Steps: inner.Steps,
				Loop: &tree.Loop{List: logged(inner.Loop.List), Item: inner.Loop.Item, Text: inner.Loop.Text}}
		}
		return logged(e)
	})

	log := assign(c.log, &tree.Builtin{Meta: tree.Meta{Type: c.log.Type}, Name: "append", Args: []tree.Expr{loop.List, entry}})
	conditions := slices.Clone(in.path[min(c.depth, len(in.path)):])
	if step.Guard.Cond != nil {
		log, conditions = &tree.If{Cond: step.Guard.Cond, Then: []tree.Stmt{log}}, append(conditions, step.Guard.Text)
	}
	in.emit(log)
	guard := tree.Guard{Cond: tree.Test(tree.FieldOf(tree.RefTo(loop.Item), 0), token.EQL, kind), Text: strings.Join(conditions, ", if ")}
	c.repeat.Steps = append(c.repeat.Steps, &tree.Optional{Meta: step.Meta, Guard: guard, Call: &call})
}

// field returns the field of the loop's item that holds v.
func (c *carry) field(v *tree.Var, t *tree.Type) int {
	item := c.repeat.Loop.Item.Type
	if c.fields[v] == 0 {
		name := v.Name
		for n := 2; slices.ContainsFunc(item.Fields, func(f tree.StructField) bool { return f.Name == name }); n++ {
			name = v.Name + strconv.Itoa(n)
		}
		c.fields[v], item.Fields = len(item.Fields), append(item.Fields, tree.StructField{Name: name, Type: t})
	}
	return c.fields[v]
}

func (in *inliner) closeRepeat(e *tree.Repeat) tree.Expr {
	closed := &tree.Repeat{Meta: e.Meta, Source: in.close(e.Source, false), Loop: e.Loop, Steps: e.Steps}
	switch u, open := in.building[e]; {
	case !open:
	case u.version == u.carry.version && !u.carry.ended && in.rows == 0 && in.firstChoice(closed.Source) == nil:
		u.carry.runs = append(u.carry.runs, closed)
	default:
		in.refuse(e.Origin, finding.Dynamic, "this is a query as it was at one point of a loop that adds to it, which cannot be kept; use the loop's own variable")
	}
	for _, c := range in.rounds[e.Loop] {
		in.checkCaptures(c)
	}
	return in.tie(closed)
}
