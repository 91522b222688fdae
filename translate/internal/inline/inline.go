package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/hostcode"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Options are what inlining needs to know besides the function.
type Options struct {
	PkgPath string
	// IsQuery says that the function is a query function, so that code will be
	// generated from the result. Any other function is only checked.
	IsQuery bool
	// CheckedAtCalls says that the function is inlined into its callers. It is then
	// no fault that the values of its func parameters are unknown here.
	CheckedAtCalls bool
	IsOperator     func(*tree.Func) bool
	// IsKnown, if it is set, names the functions of libraries that later stages know. They are not inlined.
	IsKnown func(*tree.Func) bool
	// Thorough has the inliner follow more than it needs to in most functions: builders, slices and maps of
	// functions, loops in lambdas, and queries in callbacks. Without it, Go runs those as they are written.
	Thorough bool
	// Lenient has it do what format 1 did, where that was not always right. See [Result.Corrected].
	Lenient bool

	Build string // the build constraint of the function's file, or ""

	// Leave lists the helpers that Go is to call, where it can. See [Result.Blame].
	Leave []*tree.Def
	// TooLarge has the package's functions that are past the size limit on their
	// own. Inlining adds to it, which spares their callers the same work.
	TooLarge map[*tree.Lambda]bool
	// Observe, if it is set, is shown the value of each expression and variable of host code.
	Observe func(at tree.Origin, value Observed)
}

// A Result is an inlined function, and what was learnt on the way.
type Result struct {
	// Func is the function with a Run for each query. A query function has lost its
	// schema parameter, and the query among its results. A variable may be used
	// after the block that declares it, which [hostcode.Hoist] mends.
	Func      *tree.Lambda
	Findings  finding.List
	MetKnown  bool // Options.IsKnown has kept a function from being inlined
	Corrected bool // Options.Lenient would make a difference
	Resolved  []plan.Structural
	Helpers   []*tree.Lambda // the bodies that were inlined, in the order of first use
	// Lineage has an entry for each variable that takes the result of a Run: the
	// query that the run ends, then that query's source, and so on.
	Lineage map[*tree.Var][]QueryID

	calls map[*tree.Inlining]inlinedCall
}

// A QueryID is the identity of a query. Two are equal if Go would have one value in both places.
type QueryID struct{ query value }

// Blame returns the helpers that the code at origin was inlined from, and that Go
// could call instead. They were inlined only in case SQL needs their bodies.
func (r *Result) Blame(origin tree.Origin) []*tree.Def {
	var helpers []*tree.Def
	for via := origin.Via; via != nil; via = via.Call.Via {
		if call := r.calls[via]; call.goCouldMake {
			helpers = append(helpers, call.helper)
		}
	}
	return helpers
}

// An inliner is one attempt at one function.
type inliner struct {
	Options
	position
	function *tree.Lambda
	result   *Result

	symbols   symbols
	generics  generics
	summaries effects.Analyzer
	lets      effects.Memory // where the variables of reduced row code point
	built     []builtQuery   // the queries that host code has made, so that none goes unchecked
	pins      []pin
	varying   []*tree.Call // the calls of the lambda in hand that may change something

	// unreadRows is a variable that holds the result of All. In memory its rows are read
	// only when a loop goes over it, and so would show the writes until then.
	unreadRows *tree.Var

	needsTransaction bool         // some query writes or locks
	concurrentRun    *tree.Origin // the first query that runs in another goroutine

	lessons  lessons
	counters counters
}

// A position says where in the function the inliner stands. Giving up restores it.
type position struct {
	block      *[]tree.Stmt   // the host code that is being written
	state      *state         // nil where code is unreachable
	conditions []string       // those that lead here, for people
	active     []*tree.Lambda // the functions that are being inlined, outermost first

	loops      int // how many host loops are around here,
	rowLambdas int // how many lambdas of operators,
	literals   int // and how many function literals that stay Go

	purpose purpose // of the innermost of those

	lastProjection   value // the function that makes the results of the query that is being reduced
	isLastProjection bool  // this is its code, outside any subquery

	update  *update     // set inside the lambda of an Update
	reduced *reductions // set while the lambdas of a query are being reduced
}

type counters struct {
	steps   int // the work done, also in earlier attempts
	faults  int // the findings reported, repeated ones too
	ordinal int // numbers things in the order of their making
}

// Function inlines all that the queries of fn use.
func Function(fn *tree.Lambda, opts Options) *Result {
	opts.CheckedAtCalls = opts.CheckedAtCalls && !trees.HasStmt(fn.Body, is[*tree.Unsupported])
	var learnt lessons
	steps := 0
	for {
		in := &inliner{
			Options:  opts,
			position: position{state: new(state), active: []*tree.Lambda{fn}},
			function: fn,
			result:   new(Result),
			symbols:  symbols{},
			lessons:  learnt,
			counters: counters{steps: steps},
		}
		why := in.attempt(in.topFunction)
		if why == nil {
			return in.result
		}
		if why.lesson == nil {
			panic("inline: row code gave up outside any lambda: " + why.reason)
		}
		why.lesson(&learnt)
		steps = in.counters.steps
	}
}

func (in *inliner) topFunction() {
	fn := in.function
	fr := &frame{lambda: fn}
	params := fn.Params
	if in.IsQuery {
		i := trees.SchemaIndex(fn.Type.Params)
		schema := params[i]
		params = slices.Concat(params[:i], params[i+1:])
		in.bindSchema(fr, schema, &database{header: header{tree.Meta{Type: schema.Type}}})
		fr.host.yields = len(fn.Type.Results) > 0 && fn.Type.Results[0].IsQuery()
	}
	fr.host.paramsFromCaller = in.CheckedAtCalls
	out := in.hostFunction(fr, params)
	out.Body = append(out.Body, in.collect(in.checkUnusedQueries)...)
	out.Body = hostcode.Tidy(out.Body)
	in.result.Func = out
	in.checkConcurrency()
}

// corrects reports whether to do something that format 1 did not, and notes that it is done.
func (in *inliner) corrects() bool {
	in.result.Corrected = !in.Lenient
	return !in.Lenient
}

// checkUnusedQueries has the queries that nothing consumed checked all the same.
// The last comes first, because checking a query covers those that it is built on.
func (in *inliner) checkUnusedQueries() {
	in.state = new(state)
	for _, q := range slices.Backward(in.built) {
		if !q.isUsed() && originOf(q).Via == nil {
			in.run(q, tree.Run{})
		}
	}
}

// emit appends to the host code that is being written.
func (in *inliner) emit(stmts ...tree.Stmt) { *in.block = append(*in.block, stmts...) }

// collect returns the statements that write emits, in place of emitting them.
func (in *inliner) collect(write func()) []tree.Stmt {
	outer := in.block
	block := []tree.Stmt{}
	in.block = &block
	write()
	in.block = outer
	return block
}

// emitGap emits an empty block, which statements can be added to later.
func (in *inliner) emitGap() *tree.Block {
	gap := new(tree.Block)
	in.emit(gap)
	return gap
}

func (in *inliner) nextOrdinal() int {
	in.counters.ordinal++
	return in.counters.ordinal
}
