package inline

import (
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A junction is a place where paths of host code meet: the end of an if statement, of a
// block or of an inlined call. A static variable may have another value on each path.
// The run then has to know which path was taken, and so each path leaves its mark.
type junction struct {
	label    *tree.Label
	start    *tree.Block // a gap before the paths part, for declarations
	depth    int         // how many conditions lead to the start
	arrivals []arrival
	tests    []tree.Expr // the conditions of the arms of the if statement that parts the paths, if one does
	selector *tree.Var   // holds the mark; nil until one is needed
}

// An arrival is one path into a junction.
type arrival struct {
	end       *tree.Block // a gap at its end, for assignments
	state     *state
	results   []value // what it returns, if the junction ends a call
	condition string  // when it is taken, for people; "" if that is when no other is
}

func (in *inliner) newJunction() *junction {
	return &junction{label: &tree.Label{Name: "done"}, start: in.emitGap(), depth: len(in.conditions)}
}

func (j *junction) declare(v *tree.Var) {
	j.start.Body = append(j.start.Body, &tree.Declare{Vars: []*tree.Var{v}})
}

// emitBlock emits what write emits, inside a block that a jump to j breaks out of.
func (in *inliner) emitBlock(j *junction, write func()) *tree.Block {
	block := &tree.Block{Label: j.label, Body: in.collect(write)}
	in.emit(block)
	return block
}

// collectUnder is collect for a path that is taken under a condition, which may be "".
func (in *inliner) collectUnder(condition string, write func()) []tree.Stmt {
	outer := in.conditions
	if condition != "" {
		in.conditions = append(slices.Clip(outer), condition)
	}
	body := in.collect(write)
	in.conditions = outer
	return body
}

// conditionsSince returns the conditions that lead here from a place that depth of them lead to.
func (in *inliner) conditionsSince(depth int) []string {
	return slices.Clip(in.conditions[min(depth, len(in.conditions)):])
}

func describeConditions(conditions []string) string { return strings.Join(conditions, ", if ") }

// arrive ends the current path at j, unless it is unreachable.
func (in *inliner) arrive(j *junction, returned []value) {
	if in.state == nil {
		return
	}
	for i, v := range returned {
		if isStatic(v) || isStaticType(typeOf(v)) {
			returned[i] = in.save(v, "value")
		}
	}
	j.arrivals = append(j.arrivals, arrival{
		end:       in.emitGap(),
		state:     in.state,
		results:   returned,
		condition: describeConditions(in.conditionsSince(j.depth)),
	})
	in.state = nil
}

// jump is arrive for a path that gets to j by break or continue.
func (in *inliner) jump(j *junction, keyword token.Token, returned []value) {
	in.arrive(j, returned)
	in.emit(&tree.Branch{Keyword: keyword, Label: j.label})
}

// join continues after j, with each static variable as whichever path left it.
func (in *inliner) join(j *junction) {
	if len(j.arrivals) == 0 {
		in.state = nil
		return
	}
	in.state = j.arrivals[0].state
	for _, a := range j.arrivals[1:] {
		in.state.addHistory(a.state)
	}
	for _, s := range in.state.slots() {
		merged := in.merge(j, func(a arrival) value { return a.state.values[s] })
		if merged == nil { // it was declared on one of the paths
			delete(in.state.values, s)
		} else {
			in.state.set(s, merged)
		}
	}
}

// merge returns the value that is valueOn of whichever path into j was taken, or nil if some path has none.
func (in *inliner) merge(j *junction, valueOn func(arrival) value) value {
	values := make([]value, len(j.arrivals))
	allSame := true
	for i, a := range j.arrivals {
		values[i] = valueOn(a)
		if values[i] == nil {
			return nil
		}
		allSame = allSame && values[i] == values[0]
	}
	if allSame {
		return values[0]
	}
	if typeOf(values[0]).Kind == tree.KindSlice {
		return in.mergeCollections(j, values)
	}
	for _, v := range values {
		markUsed(v)
	}
	onDatabase := typeOf(values[0]).IsQuery() && in.anyUsesDatabase(values)
	merged := in.mergeChains(j, values)
	if merged == nil {
		either := &choice{header: header{values[0].meta()}, variants: values, onDatabase: onDatabase}
		for path := range values {
			either.guards = append(either.guards, in.tookOneOf(j, []int{path}))
		}
		merged = either
	}
	if q, ok := merged.(builtQuery); ok && onDatabase {
		in.built = append(in.built, q)
	}
	return merged
}

// tookOneOf returns the condition that one of the given paths into j was taken.
func (in *inliner) tookOneOf(j *junction, paths []int) tree.Guard {
	if j.selector == nil && j.steadyTest() == nil {
		in.addSelector(j)
	}
	var guard tree.Guard
	var texts []string
	for _, path := range paths {
		guard.Cond = tree.Test(guard.Cond, token.LOR, j.took(path))
		texts = append(texts, j.describe(path))
	}
	guard.Text = strings.Join(texts, " or ")
	return guard
}

// addSelector makes each path into j leave its mark. The last leaves the zero value,
// and so needs no statement. For two paths the mark is a bool.
func (in *inliner) addSelector(j *junction) {
	if j.hasTwoPaths() {
		j.selector = in.temp(flagName(j.test()), tree.Bool)
	} else {
		j.selector = in.temp("branch", tree.Int)
	}
	j.declare(j.selector)
	for path, a := range j.arrivals[:len(j.arrivals)-1] {
		a.end.Body = append(a.end.Body, trees.Assign(j.selector, j.mark(path)))
	}
}

func (j *junction) hasTwoPaths() bool { return len(j.arrivals) == 2 }

// test returns the condition under which the first of two paths was taken, or nil if it has none.
func (j *junction) test() tree.Expr {
	if len(j.tests) != 1 || !j.hasTwoPaths() {
		return nil
	}
	return j.tests[0]
}

// steadyTest is test if that gives the same at any later time, so that no mark is needed. Otherwise it is nil.
func (j *junction) steadyTest() tree.Expr {
	if test := j.test(); test != nil && isSteadyTest(test) {
		return test
	}
	return nil
}

func isSteadyTest(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Unary:
		return e.Op == token.NOT && isSteadyTest(e.X)
	case *tree.Binary:
		isTest := e.Op.Precedence() <= token.EQL.Precedence() && e.X.Info().Type.Kind != tree.KindInterface
		return isTest && isSteadyTest(e.X) && isSteadyTest(e.Y)
	case *tree.Builtin:
		if e.Name != "len" || !isStable(e.Args[0]) {
			return false
		}
		kind := e.Args[0].Info().Type.Kind
		return kind == tree.KindString || kind == tree.KindSlice
	}
	return isStable(e)
}

func (j *junction) mark(path int) tree.Expr {
	if j.hasTwoPaths() {
		return tree.BoolConst(path == 0)
	}
	return tree.IntConst((path + 1) % len(j.arrivals))
}

// took returns the test of the selector for the mark of a path.
func (j *junction) took(path int) tree.Expr {
	selector := j.steadyTest()
	if selector == nil {
		selector = tree.RefTo(j.selector)
	}
	switch {
	case !j.hasTwoPaths():
		return tree.Test(selector, token.EQL, j.mark(path))
	case path == 0:
		return selector
	}
	return tree.Not(selector)
}

// describe says for people when a path is taken.
func (j *junction) describe(path int) string {
	if own := j.arrivals[path].condition; own != "" {
		return own
	}
	var others []string
	for _, a := range j.arrivals {
		if a.condition != "" {
			others = append(others, a.condition)
		}
	}
	return "!(" + strings.Join(others, " || ") + ")"
}
