package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A rounds is the items that a loop appends to a collection. The loop logs which
// item it appends, and the variables of the round that this captured. A later loop over
// the collection goes over the log, and gives those variables their values again:
//
//	for _, w := range words { tests = append(tests, has(w)) }   =>  for _, w := range words { log = append(log, step{w: w}) }
//	for _, test := range tests { q = q.Where(test) }            =>  for _, each := range log { w = each.w; q = q.Where(has(w)) }
type rounds struct {
	*log
	before  *collection // what the variable held before the loop
	current *collection // stands for the variable inside the loop
	kinds   []roundKind
}

// A roundKind is one of the values that the loop may append.
type roundKind struct {
	value    value
	captured []*tree.Var
}

// startRounds prepares a variable that holds a collection for a loop that assigns it.
func (in *inliner) startRounds(before *collection, text string) *rounds {
	r := &rounds{log: in.newLog("items", text), before: before}
	r.renew()
	return r
}

// renew has the variable stand for a new collection, whose first item is all that it holds so far.
func (r *rounds) renew() {
	r.current = &collection{header: r.before.header, items: []*item{{rounds: r}}}
}

// assignRounds gives a new value to the variable, which must be its current one and some more items.
func (in *inliner) assignRounds(r *rounds, v value) {
	items := in.mustBeCollection(v).items
	if len(items) == 0 || items[0] != r.current.items[0] {
		in.giveUpOnType(typeOf(v))
	}
	for _, it := range items[1:] {
		if it.rounds != nil {
			in.giveUpOnType(typeOf(v))
		}
		kind := roundKind{value: it.value, captured: in.roundVariablesIn(it.value, r.loops)}
		entry := r.newEntry()
		for _, v := range kind.captured {
			r.store(entry, tree.RefTo(v), tree.RefTo(v))
		}
		in.emitEntry(r.log, entry, it.guard)
		r.kinds = append(r.kinds, kind)
	}
	r.renew()
}

// end returns what the variable holds after the loop.
func (r *rounds) end() *collection {
	r.close()
	return &collection{header: r.before.header, items: append(slices.Clip(r.before.items), &item{rounds: r})}
}

// length returns the number of items so far, if guard holds.
func (r *rounds) length(guard tree.Guard) tree.Expr {
	meta := tree.Meta{Type: tree.Int}
	var length tree.Expr = &tree.Builtin{Meta: meta, Name: "len", Args: []tree.Expr{r.loop.List}}
	if !r.isClosed {
		length = &tree.Binary{Meta: meta, Op: token.ADD, X: lengthOf(r.before.items), Y: length}
	}
	if guard.Cond != nil {
		return &tree.Cond{Meta: meta, If: guard.Cond, Then: length, Else: tree.IntConst(0)}
	}
	return length
}

// roundVariablesIn returns the variables that v needs, and that are declared inside more than so many loops.
func (in *inliner) roundVariablesIn(v value, loops int) (vars []*tree.Var) {
	addFrom := func(e tree.Expr) {
		tree.Inspect(e, func(e tree.Expr) bool {
			ref, ok := e.(*tree.Ref)
			if !ok || in.symbols[ref.Var].loops <= loops || slices.Contains(vars, ref.Var) {
				return true
			}
			if !isStable(ref) { // a copy would miss a later change
				in.giveUpOnType(tree.SliceOf(typeOf(v)))
			}
			vars = append(vars, ref.Var)
			return true
		})
	}
	var visit func(part value) tree.Expr
	visit = func(part value) tree.Expr {
		in.step(originOf(part))
		c, isClosure := part.(*closure)
		if !isClosure {
			addFrom(assemble(part, visit))
			return tree.BoolConst(true)
		}
		for _, captured := range c.lambda.Free {
			if s := c.frame.lookup(captured); s != nil && s.loops > loops {
				visit(in.load(c.newFrame(), s))
			}
		}
		return tree.BoolConst(true)
	}
	visit(v)
	return vars
}

// replay writes the rounds of the loop s for the items of r, which start elements come before.
func (in *inliner) replay(fr *frame, s *tree.Range, r *rounds, start tree.Expr) {
	if !r.isClosed || trees.HasBreak(s.Body, s.Label) {
		in.giveUpOnType(r.before.info.Type)
	}
	in.hostLoop(fr, s.Label, s.Body, r.loop.Text, func(j *junction) {
		out := &tree.Range{Label: j.label, Key: in.temp("i", tree.Int), Value: in.temp("each", r.loop.Item.Type), X: r.loop.List}
		index := &tree.Binary{Meta: tree.Meta{Type: tree.Int}, Op: token.ADD, X: start, Y: tree.RefTo(out.Key)}
		out.Body = in.collect(func() {
			for number, kind := range r.kinds {
				in.hostWhen(tree.Guard{Cond: r.isKind(out.Value, number)}, func() {
					for _, v := range kind.captured {
						in.emit(trees.Assign(v, tree.FieldOf(tree.RefTo(out.Value), r.fields[v])))
					}
					in.hostRound(fr, s, index, kind.value)
				})
			}
			in.arrive(j, nil)
		})
		in.emit(out)
	})
}
