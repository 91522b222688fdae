package translate

import (
	"go/ast"
	"slices"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/batching"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/fingerprint"
	"github.com/linqvet/linqvet/translate/internal/inline"
	"github.com/linqvet/linqvet/translate/internal/probe"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/internal/reach"
	"github.com/linqvet/linqvet/translate/internal/timing"
	"github.com/linqvet/linqvet/translate/tree"
)

// function plans one declaration.
func (c *compiler) function(decl ast.Decl) *plan.Function {
	f := &plan.Function{Name: "var", Decl: decl}
	at := tree.Origin{Pos: decl.Pos(), End: decl.Pos()}
	if fn, ok := decl.(*ast.FuncDecl); ok {
		f.Name = fn.Name.Name
		f.IsQuery = directive.Has(fn.Doc, directive.Query)
		at = tree.Origin{Pos: fn.Name.Pos(), End: fn.Name.End()}
	}
	def := c.Def(decl)
	if recovered := c.Failures[decl]; recovered != nil {
		f.Findings.Add(failure(at, recovered))
		return f
	}
	complete := false
	contain(at, &f.Findings, func() { complete = c.planBest(f, def) })
	if decl, ok := decl.(*ast.FuncDecl); ok && f.IsQuery && f.Method == nil { // the compiler has failed on it
		f.Method = queryfunc.Method(c.Package, decl, new(finding.List))
	}
	if c.isTestOfMemory(decl, def) {
		f.Findings = nil
	}

	f.Findings = slices.DeleteFunc(f.Findings, func(found finding.Finding) bool { return !isWorthReporting(found, def) })
	if f.Method != nil && (!complete || def.Broken || f.Findings.Blocks()) {
		f.Method.Body = nil
	}
	return f
}

// isTestOfMemory reports whether decl is a part of a test that gets no schema or query
// from elsewhere. Its queries run on its own fixtures, and never become SQL.
func (c *compiler) isTestOfMemory(decl ast.Decl, def *tree.Def) bool {
	bringsQueries := func(param *tree.Var) bool {
		t := param.Type
		return t.IsQuery() || t.Schema != nil || t.Kind == tree.KindPointer && t.Elem.Schema != nil
	}
	return c.InTest(decl) && !def.Query && def.Body != nil && !slices.ContainsFunc(def.Body.Params, bringsQueries)
}

// isWorthReporting reports whether the user is to see a finding in the function def.
func isWorthReporting(found finding.Finding, def *tree.Def) bool {
	switch {
	case def.Broken || found.Code == finding.Deferred: // what follows from a type error is noise
		return false
	case def.Query:
		return true
	case isInQueryFunction(found.Cause): // that one reports its own faults
		return false
	}
	return def.TypeParams == nil || !dependsOnTypes(found.Code)
}

// dependsOnTypes reports whether a generic helper's finding may go away with its
// type arguments. It is then left to each call.
func dependsOnTypes(code finding.Code) bool {
	return code == finding.Column || code == finding.Unorderable || code == finding.Unsupported
}

func isInQueryFunction(at tree.Origin) bool {
	return at.Via != nil && (at.Via.Query || isInQueryFunction(at.Via.Call))
}

// An approach is one way to inline a function.
type approach struct {
	thorough, lenient bool        // as in [inline.Options]
	leave             []*tree.Def // the helpers that Go is to call
}

// An attempt is the plan that an approach gives.
type attempt struct {
	plan.Function
	inlined *inline.Result
	// complete says that each query that runs has its statements, and that no code is left unjudged.
	complete bool
}

func (a *attempt) succeeds() bool { return !a.Findings.Blocks() }

// planBest fills f, and reports whether the plan is complete. It takes the first approach that succeeds:
// the less the inliner follows, the more of the twin is Go as the user wrote it. If none does, the
// findings are those of the thorough one, since it has overcome the others.
func (c *compiler) planBest(f *plan.Function, def *tree.Def) (complete bool) {
	best := c.attemptLeaving(f, def, approach{})
	wasCorrected := best.inlined.Corrected
	if !best.succeeds() {
		best = c.attemptLeaving(f, def, approach{thorough: true})
	}
	for _, thorough := range []bool{false, true} {
		if best.succeeds() || !wasCorrected && !best.inlined.Corrected {
			break
		}
		if lenient := c.attemptLeaving(f, def, approach{thorough: thorough, lenient: true}); lenient.succeeds() {
			best = lenient
		}
	}
	*f = best.Function
	return best.complete
}

// attemptLeaving is attempt with a second try. Helpers are inlined in case SQL needs
// them. So if the findings lie in some that Go could call, it tries leaving those to Go.
func (c *compiler) attemptLeaving(f *plan.Function, def *tree.Def, how approach) *attempt {
	first := c.attempt(f, def, how)
	how.leave = helpersToLeave(first.Findings, first.inlined)
	if how.leave == nil {
		return first
	}
	if second := c.attempt(f, def, how); second.complete && second.succeeds() {
		return second
	}
	return first
}

func helpersToLeave(findings finding.List, inlined *inline.Result) []*tree.Def {
	var leave []*tree.Def
	for _, found := range findings {
		if !found.Blocks() {
			continue
		}
		if found.Code == finding.SideEffect || found.Code == finding.Random { // a call would only hide it
			return nil
		}
		leave = append(leave, inlined.Blame(found.Cause)...)
	}
	return leave
}

// attempt plans the function of which blank has only the declaration.
func (c *compiler) attempt(blank *plan.Function, def *tree.Def, how approach) *attempt {
	a := &attempt{Function: *blank, inlined: new(inline.Result)}
	f := &a.Function
	if decl, ok := f.Decl.(*ast.FuncDecl); ok && def.Query {
		f.Method = queryfunc.Method(c.Package, decl, &f.Findings)
	}
	if def.Body == nil {
		return a
	}
	ctx := &Context{rules: c.rules, inlined: a.inlined, options: c.inlineOptions(f, def, how)}
	body := def.Body
	for _, p := range c.processors {
		body = p.Process(body, ctx)
	}
	a.inlined = ctx.inlined
	f.Findings = append(f.Findings, ctx.findings...)
	f.Resolved = ctx.inlined.Resolved
	a.complete = c.addQueries(f, body, def.Body) && !tree.Has(body, isDeferred)
	if f.Method == nil {
		return a
	}
	f.Method.Body = body
	var judged []*tree.Lambda
	if f.Method.Schema.Schema.Pgx {
		f.Method.QuietLoops, judged = batching.QuietLoops(body)
	}
	c.addFingerprints(f, def, ctx, judged)
	timing.Check(body, &f.Findings)
	for _, parsed := range append([]*tree.Lambda{def.Body}, ctx.inlined.Helpers...) {
		timing.CheckQueryVariables(parsed, &f.Findings)
	}
	if a.succeeds() {
		reach.Check(c.Pkg, f)
	}
	return a
}

// addFingerprints takes the helpers that were judged without being inlined. The generated code depends on those too.
func (c *compiler) addFingerprints(f *plan.Function, def *tree.Def, ctx *Context, judged []*tree.Lambda) {
	m := f.Method
	columns := realColumns(f)
	m.Fingerprint = c.fingerprints.Of(def.Body, slices.Concat(ctx.inlined.Helpers, judged), slices.Concat(columns, []string{m.Doc, m.Build})...)
	m.FirstFingerprint = func() string { return new(fingerprint.Hasher).First(def.Body, firstHelpers(def, ctx), columns...) }
}

// firstHelpers returns the helpers that the first release inlined. Among them
// are the functions of the known libraries, since it took those as any other.
func firstHelpers(def *tree.Def, ctx *Context) []*tree.Lambda {
	if !ctx.inlined.MetKnown && !ctx.inlined.Corrected {
		return ctx.inlined.Helpers
	}
	opts := ctx.options
	opts.IsKnown = nil
	opts.Observe = nil
	opts.Lenient = true
	opts.TooLarge = map[*tree.Lambda]bool{}
	helpers := ctx.inlined.Helpers
	contain(def.Body.Origin, new(finding.List), func() { helpers = inline.Function(def.Body, opts).Helpers })
	return helpers
}

// realColumns returns what the catalog says of the columns that the SQL of f depends on.
func realColumns(f *plan.Function) []string {
	var columns []string
	for _, q := range f.Queries {
		for _, s := range q.Statements {
			columns = append(columns, s.Real...)
		}
	}
	slices.Sort(columns)
	return slices.Compact(columns)
}

func (c *compiler) inlineOptions(f *plan.Function, def *tree.Def, how approach) inline.Options {
	opts := inline.Options{
		PkgPath:    c.Pkg.Path(),
		IsQuery:    f.Method != nil,
		IsOperator: c.isOperator,
		IsKnown:    dialect.Knows,
		Thorough:   how.thorough,
		Lenient:    how.lenient,
		Build:      def.Build,
		Leave:      how.leave,
		TooLarge:   c.tooLarge,
	}
	holdsFunc := func(param *tree.Var) bool { return inline.LeadsToFunc(param.Type) }
	if decl, ok := f.Decl.(*ast.FuncDecl); ok && !def.Query && slices.ContainsFunc(def.Body.Params, holdsFunc) {
		opts.CheckedAtCalls = def.Inline || c.isCalled(decl)
	}
	if c.opts.Probe != nil {
		asked := probe.For(c.opts.Probe)
		opts.Observe = func(at tree.Origin, value inline.Observed) { asked.Observe(at, value) }
	}
	return opts
}

func (c *compiler) isOperator(f *tree.Func) bool { return c.operators[f.FullName()] != nil }

// addQueries translates the runs in body, the processed form of parsed. It reports
// whether each that really runs has its statements.
func (c *compiler) addQueries(f *plan.Function, body, parsed *tree.Lambda) (complete bool) {
	complete = true
	tree.InspectStmts(body.Body, func(s tree.Stmt) {
		run, ok := s.(*tree.Run)
		if !ok {
			return
		}
		q := c.query(run, f.Method, parsed)
		if runs(run) && len(q.Statements) == 0 {
			complete = false
		}
		for _, found := range q.Findings {
			f.Findings.Add(found)
		}
		q.Findings = slices.DeleteFunc(q.Findings, func(found finding.Finding) bool { return found.Code == finding.Deferred })
		f.Queries = append(f.Queries, q)
	})
	return complete
}

func isDeferred(e tree.Expr) bool {
	opaque, ok := e.(*tree.Opaque)
	return ok && opaque.Code == string(finding.Deferred)
}

// runs reports whether a query really runs there, and is not only checked.
func runs(run *tree.Run) bool { return run.Yield || run.Into != nil }
