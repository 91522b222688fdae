// Package inline evaluates a function as far as analysis time allows.
//
// Queries, schemas and function values are static: the inliner holds them, and
// follows them through variables, branches, loops and helpers. All else is
// plain, and stays as Go. What comes out is the same function with a
// [tree.Run] wherever a query goes to the database.
//
// Code is in one of two modes. Host code runs once, in the generated method,
// and keeps its statements. Row code is the inside of an operator's lambda, and
// is reduced to one expression.
package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// Limits, well above real use.
const (
	maxSteps     = 200_000 // nodes visited in one function, helpers included
	maxCalls     = 100     // helpers inside one another
	maxOperators = 2000    // in one query
	maxVariants  = 64      // statements for one query
)

// A Context is what inlining needs to know, and what it learns.
type Context struct {
	PkgPath    string
	IsQuery    bool // the function is a query function
	Called     bool // its func parameters are checked at its calls
	IsOperator func(*tree.Func) bool
	Probe      tree.Origin
	TooLarge   map[*tree.Lambda]bool // the package's functions that are past the limit on their own
	Leave      []*tree.Def           // helpers to call rather than inline

	Findings finding.List
	Resolved []plan.Structural
	Inlined  []*tree.Lambda // the helpers' bodies, in order of first use

	// Optional are the inlined helpers that get no query, and so could be called instead.
	Optional map[*tree.Inlining]*tree.Def
}

type inliner struct {
	*Context
	block *[]tree.Stmt // the host code being written
	state *state       // nil where code is unreachable
	path  []string     // the conditions that lead here, for people

	tied     map[tree.Expr]bool // the queries and schemas that draw on the database
	closures map[*tree.Lambda]*closure
	building map[*tree.Repeat]unfinished
	rounds   map[*tree.Loop][]*closure
	rowVars  map[*tree.Var]bool
	declared map[*tree.Var]int // host variables, with their depth of loops
	supplied map[*tree.Var]bool
	unknown  map[*tree.Var]giveUp // why a function value could not be followed
	traits   map[*tree.Def]traits
	bodies   map[*tree.Inlining]*tree.Lambda
	methods  []*tree.Func
	built    []tree.Expr
	used     map[tree.Expr]bool
	expanded map[*tree.Lambda]*tree.Lambda
	updating *update
	locals   map[*tree.Var]memory
	lastAll  tree.Expr // the latest result of All
	keptAll  *tree.Var // a variable that holds one

	distrusted map[*tree.Var]bool
	owners     map[tree.Expr]*tree.Var
	instances  map[string]int // numbers the lists of type arguments

	aggregates map[*tree.Var]*tree.Call // by the variable that takes the result

	active  []*tree.Lambda
	steps   int
	faults  int
	loops   int // host loops around here
	rows    int // operators' lambdas around here
	nested  int // host function literals around here
	origin  tree.Origin
	ordinal int
}

// Function inlines all that fn's queries use. For a query function the result
// lacks the schema parameter, and a query among the results.
func Function(fn *tree.Lambda, ctx *Context) *tree.Lambda {
	ctx.Called = ctx.Called && !hasDefer(fn)
	start, distrusted := *ctx, map[*tree.Var]bool{}
	for steps := 0; ; *ctx = start {
		in, known := newInliner(fn, ctx), len(distrusted)
		in.distrusted, in.steps = distrusted, steps
		if out := in.topFunction(fn); len(distrusted) == known {
			return out
		}
		steps = in.steps
	}
}

func newInliner(fn *tree.Lambda, ctx *Context) *inliner {
	return &inliner{
		Context: ctx, state: newState(), origin: fn.Origin, active: []*tree.Lambda{fn},
		tied:     map[tree.Expr]bool{},
		closures: map[*tree.Lambda]*closure{},
		building: map[*tree.Repeat]unfinished{},
		rounds:   map[*tree.Loop][]*closure{},
		rowVars:  map[*tree.Var]bool{},
		declared: map[*tree.Var]int{},
		supplied: map[*tree.Var]bool{},
		unknown:  map[*tree.Var]giveUp{},
		traits:   map[*tree.Def]traits{},
		bodies:   map[*tree.Inlining]*tree.Lambda{},
		used:     map[tree.Expr]bool{},
	}
}

func (in *inliner) topFunction(fn *tree.Lambda) *tree.Lambda {
	fr := &frame{lambda: fn, top: true}
	params := fn.Params
	if in.IsQuery {
		in.bindSchema(fr, params[0], in.tie(&tree.Zero{Meta: tree.Meta{Type: params[0].Type}}))
		params = params[1:]
		fr.yields = len(fn.Type.Results) > 0 && fn.Type.Results[0].IsQuery()
	}
	out := in.hostFunction(fr, params)
	out.Body = hoist(in.together(tidy(append(out.Body, in.collect(in.checkUnused)...))))
	return out
}

// hostFunction writes fr's lambda as plain Go.
func (in *inliner) hostFunction(fr *frame, params []*tree.Var) *tree.Lambda {
	out := &tree.Lambda{Meta: fr.meta(fr.lambda)}
	out.Body = in.collect(func() {
		for _, p := range params {
			v := in.variable(fr, p)
			out.Params, in.supplied[v] = append(out.Params, v), fr.top && in.Called
			in.adopt(fr, p, v)
		}
		for i, r := range fr.lambda.Results {
			if i == 0 && fr.yields {
				in.define(fr, r, &tree.Zero{Meta: tree.Meta{Type: r.Type}})
				continue
			}
			v := in.variable(fr, r)
			out.Results = append(out.Results, v)
			in.adopt(fr, r, v)
		}
		in.stmts(fr, fr.lambda.Body)
	})
	return out
}

// checkUnused has the queries that nothing consumed checked all the same.
func (in *inliner) checkUnused() {
	in.state = newState()
	for _, q := range slices.Backward(in.built) {
		if !in.used[q] && q.Info().Via == nil {
			in.run(q, nil, false)
		}
	}
}

func (in *inliner) emit(s tree.Stmt) { *in.block = append(*in.block, s) }

// collect returns the statements that write emits.
func (in *inliner) collect(write func()) []tree.Stmt {
	outer, block := in.block, []tree.Stmt{}
	in.block = &block
	defer func() { in.block = outer }()
	write()
	return block
}

// gap emits a place to fill later.
func (in *inliner) gap() *tree.Block {
	b := new(tree.Block)
	in.emit(b)
	return b
}

func (in *inliner) report(at tree.Origin, code finding.Code, format string, args ...any) {
	in.faults++
	if !at.Pos.IsValid() && at.Via == nil {
		at = in.origin
	}
	in.Findings.Addf(at, code, format, args...)
}

// refuse reports what only matters where code has to be generated.
func (in *inliner) refuse(at tree.Origin, code finding.Code, format string, args ...any) {
	if in.IsQuery {
		in.report(at, code, format, args...)
	}
}

func (in *inliner) step(at tree.Origin) {
	if in.steps++; in.steps > maxSteps {
		in.TooLarge[in.active[0]] = true
		in.abort(at, "inlining gives more than %d nodes; a helper or variable may be doubling at each level", maxSteps)
	}
}

func (in *inliner) abort(at tree.Origin, format string, args ...any) {
	for at.Via != nil {
		at = at.Via.Call
	}
	if !at.Pos.IsValid() {
		at = in.origin
	}
	panic(finding.Abort{Finding: finding.At(at, finding.Limit, format, args...)})
}

func (in *inliner) tie(e tree.Expr) tree.Expr {
	in.tied[e] = true
	return e
}
