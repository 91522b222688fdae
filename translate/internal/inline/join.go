package inline

import (
	"cmp"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A junction is a place where paths of host code meet.
type junction struct {
	label    *tree.Label
	before   *tree.Block // for declarations
	depth    int         // of the path, where the paths part
	arrivals []arrival
	selector *tree.Var // says at run time which path was taken
}

// An arrival is one path into a junction.
type arrival struct {
	gap    *tree.Block
	state  *state
	values []tree.Expr
	text   string
}

func (in *inliner) junction() *junction {
	return &junction{label: &tree.Label{Name: "done"}, before: in.gap(), depth: len(in.path)}
}

// arrive ends the current path at j.
func (in *inliner) arrive(j *junction, values []tree.Expr) {
	if in.state == nil {
		return
	}
	for i, value := range values {
		if in.isStatic(value) || isStaticType(value.Info().Type) {
			values[i] = in.stable(value, "value")
		}
	}
	text := strings.Join(in.path[min(j.depth, len(in.path)):], ", if ")
	j.arrivals = append(j.arrivals, arrival{in.gap(), in.state, values, text})
	in.state = nil
}

func (in *inliner) jump(j *junction, keyword token.Token, values []tree.Expr) {
	in.arrive(j, values)
	in.emit(&tree.Branch{Keyword: keyword, Label: j.label})
}

// branch collects the host code of a path that is taken under a condition.
func (in *inliner) branch(condition string, write func()) []tree.Stmt {
	path := in.path
	defer func() { in.path = path }()
	if condition != "" {
		in.path = append(slices.Clip(path), condition)
	}
	return in.collect(write)
}

func (in *inliner) ifStmt(fr *frame, s *tree.If) {
	j := in.junction()
	in.ifChain(fr, s, j, nil)
	in.join(j, nil)
}

// ifChain writes if … else if …, whose arms all meet at j.
func (in *inliner) ifChain(fr *frame, s *tree.If, j *junction, earlier tree.Expr) {
	cond := in.plain(in.expr(fr, s.Cond))
	if in.state == nil {
		return
	}
	otherwise := func() {
		if len(s.Else) == 1 {
			if next, ok := s.Else[0].(*tree.If); ok {
				in.ifChain(fr, next, j, earlier)
				return
			}
		}
		text := ""
		if earlier != nil {
			text = gosrc.Text(tree.Not(earlier))
		}
		body := in.branch(text, func() { in.stmts(fr, s.Else); in.arrive(j, nil) })
		*in.block = append(*in.block, body...)
	}
	if b, known := boolValue(cond); known && b {
		in.stmts(fr, s.Then)
		in.arrive(j, nil)
		return
	} else if known {
		otherwise()
		return
	}
	out, before := &tree.If{StmtMeta: fr.at(s), Cond: cond}, in.state.fork()
	out.Then = in.branch(gosrc.Text(cond), func() { in.stmts(fr, s.Then); in.arrive(j, nil) })
	in.state, earlier = before, tree.Test(earlier, token.LOR, cond)
	out.Else = in.collect(otherwise)
	in.emit(out)
}

// join continues from j, with each static variable as whichever path left it.
// It also merges the results at the given indexes.
func (in *inliner) join(j *junction, results []int) []tree.Expr {
	if len(j.arrivals) == 0 {
		in.state = nil
		return nil
	}
	in.state = j.arrivals[0].state
	for _, a := range j.arrivals[1:] {
		in.state.absorb(a.state)
	}
	slots := slices.SortedFunc(maps.Keys(in.state.values), func(a, b *slot) int { return cmp.Compare(a.ordinal, b.ordinal) })
	for _, s := range slots {
		if merged := in.merge(j, func(a arrival) tree.Expr { return a.state.values[s] }); merged != nil {
			in.state.values[s] = merged
		} else {
			delete(in.state.values, s)
		}
	}
	var merged []tree.Expr
	for _, i := range results {
		merged = append(merged, in.merge(j, func(a arrival) tree.Expr { return a.values[i] }))
	}
	return merged
}

// joinResults continues after an inlined call, and returns its value.
func (in *inliner) joinResults(j *junction, meta tree.Meta, types []*tree.Type) tree.Expr {
	if len(j.arrivals) == 0 { // it always panics
		in.state = newState()
		return &tree.Zero{Meta: meta}
	}
	values := make([]tree.Expr, len(types))
	var static []int
	for i, t := range types {
		if first := j.arrivals[0].values[i]; isStaticType(t) || len(j.arrivals) == 1 && in.isStatic(first) {
			static = append(static, i)
			continue
		}
		v := in.temp("result", t)
		j.before.Body = append(j.before.Body, &tree.Declare{Vars: []*tree.Var{v}})
		for _, a := range j.arrivals {
			in.state = a.state
			a.gap.Body = append(a.gap.Body, assign(v, in.plain(a.values[i])))
		}
		values[i] = &tree.Ref{Meta: tree.Meta{Origin: meta.Origin, Type: t}, Var: v}
	}
	for k, value := range in.join(j, static) {
		values[static[k]] = value
	}
	if len(values) == 1 {
		return values[0]
	}
	return &tree.Composite{Meta: meta, Elems: values}
}

// guard returns the condition that one of the given paths into j was taken.
func (in *inliner) guard(j *junction, paths []int) tree.Guard {
	if j.selector == nil {
		in.addSelector(j)
	}
	var g tree.Guard
	var texts []string
	for _, i := range paths {
		var test tree.Expr = tree.RefTo(j.selector)
		if len(j.arrivals) > 2 {
			test = tree.Test(test, token.EQL, tree.IntConst((i+1)%len(j.arrivals)))
		} else if i == 1 {
			test = tree.Not(test)
		}
		g.Cond, texts = tree.Test(g.Cond, token.LOR, test), append(texts, j.text(i))
	}
	g.Text = strings.Join(texts, " or ")
	return g
}

// text describes path i. One without a condition of its own is what the others leave.
func (j *junction) text(i int) string {
	if text := j.arrivals[i].text; text != "" {
		return text
	}
	var others []string
	for _, a := range j.arrivals {
		if a.text != "" {
			others = append(others, a.text)
		}
	}
	return "!(" + strings.Join(others, " || ") + ")"
}

// addSelector makes each path into j leave its mark. The last leaves zero.
func (in *inliner) addSelector(j *junction) {
	j.selector = in.temp("branch", tree.Int)
	if len(j.arrivals) == 2 {
		j.selector.Name, j.selector.Type = "when", tree.Bool
	}
	j.before.Body = append(j.before.Body, &tree.Declare{Vars: []*tree.Var{j.selector}})
	for i, a := range j.arrivals[:len(j.arrivals)-1] {
		mark := tree.IntConst(i + 1)
		if len(j.arrivals) == 2 {
			mark = tree.BoolConst(true)
		}
		a.gap.Body = append(a.gap.Body, assign(j.selector, mark))
	}
}

// merge returns the value that is pick of whichever path was taken, or nil if
// some path has none.
func (in *inliner) merge(j *junction, pick func(arrival) tree.Expr) tree.Expr {
	values := make([]tree.Expr, len(j.arrivals))
	for i, a := range j.arrivals {
		if values[i] = pick(a); values[i] == nil {
			return nil
		}
	}
	if !slices.ContainsFunc(values, func(v tree.Expr) bool { return v != values[0] }) {
		return values[0]
	}
	for _, v := range values {
		in.used[v] = true
	}
	merged := in.mergeChains(j, values)
	if merged == nil {
		choice := &tree.Choice{Meta: *values[0].Info(), Variants: values}
		for i := range values {
			choice.Guards = append(choice.Guards, in.guard(j, []int{i}))
		}
		merged = choice
	}
	if merged.Info().Type.IsQuery() && slices.ContainsFunc(values, in.touches) {
		in.built = append(in.built, in.tie(merged))
	}
	return merged
}

// mergeChains merges queries that differ only by filters, orderings and paging
// into one with optional parts. Otherwise it returns nil.
func (in *inliner) mergeChains(j *junction, values []tree.Expr) tree.Expr {
	var links []tree.Expr // each after its source
	paths := map[tree.Expr][]int{}
	var base tree.Expr
	for i, v := range values {
		chain, root := in.chain(v)
		if i > 0 && !sameSource(root, base) {
			return nil
		}
		if i == 0 {
			base = root
		}
		for _, link := range chain {
			if paths[link] == nil {
				links = append(links, link)
			}
			paths[link] = append(paths[link], i)
		}
	}
	for _, link := range links {
		if len(paths[link]) == len(values) {
			base = link
		} else {
			base = in.tie(relink(link, base, in.guard(j, paths[link])))
		}
	}
	return base
}

func sameSource(a, b tree.Expr) bool {
	x, _ := a.(*tree.Table)
	y, _ := b.(*tree.Table)
	return a == b || x != nil && y != nil && x.Name == y.Name && tree.Identical(x.Type, y.Type)
}

// chain splits q into the operators at its end that can be optional, first to
// last, and what they are applied to.
func (in *inliner) chain(q tree.Expr) (links []tree.Expr, root tree.Expr) {
	for source := in.sourceOf(q); source != nil; source = in.sourceOf(q) {
		links, q = append(links, q), source
	}
	slices.Reverse(links)
	return links, q
}

func (in *inliner) sourceOf(link tree.Expr) tree.Expr {
	switch link := link.(type) {
	case *tree.Optional:
		return link.Call.Args[0]
	case *tree.Repeat:
		if _, open := in.building[link]; !open {
			return link.Source
		}
	case *tree.Call:
		if op := opOf(link); in.tied[link] && (op == tree.Where || op == tree.Take || op == tree.Skip || op.Orders()) {
			return link.Args[0]
		}
	}
	return nil
}

// relink returns link applied to another source, under a further guard.
func relink(link, source tree.Expr, guard tree.Guard) tree.Expr {
	switch link := link.(type) {
	case *tree.Optional:
		return relink(link.Call, source, guard.And(link.Guard))
	case *tree.Repeat:
		c := &tree.Repeat{Meta: link.Meta, Source: source, Loop: link.Loop}
		for _, step := range link.Steps {
			c.Steps = append(c.Steps, relink(step, step.Call.Args[0], guard).(*tree.Optional))
		}
		return c
	}
	call := *link.(*tree.Call)
	call.Args = append([]tree.Expr{source}, call.Args[1:]...)
	return &tree.Optional{Meta: call.Meta, Guard: guard, Call: &call}
}
