package translate

import (
	"go/ast"
	"slices"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/inline"
	"github.com/linqvet/linqvet/translate/internal/probe"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/internal/reach"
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

	f.Findings = slices.DeleteFunc(f.Findings, func(found finding.Finding) bool { return !isWorthReporting(found, def) })
	if f.Method != nil && (!complete || def.Broken || f.Findings.Blocks()) {
		f.Method.Body = nil
	}
	return f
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

// planBest fills f, and reports whether the plan is complete. Helpers are inlined in case SQL
// needs them. So if the findings lie in some that Go could call, it tries leaving those to Go.
func (c *compiler) planBest(f *plan.Function, def *tree.Def) (complete bool) {
	second := *f
	inlined, complete := c.plan(f, def, nil)
	leave := helpersToLeave(f.Findings, inlined)
	if leave == nil {
		return complete
	}
	if _, secondIsComplete := c.plan(&second, def, leave); secondIsComplete && !second.Findings.Blocks() {
		*f = second
		return true
	}
	return complete
}

func helpersToLeave(findings finding.List, inlined *inline.Result) []*tree.Def {
	var leave []*tree.Def
	for _, found := range findings {
		if found.Code == finding.SideEffect || found.Code == finding.Random { // a call would only hide it
			return nil
		}
		if found.Blocks() {
			leave = append(leave, inlined.Blame(found.Cause)...)
		}
	}
	return leave
}

// plan fills f, with Go calling the helpers in leave. The plan is complete if each
// query that runs has its statements, and no code is left unjudged.
func (c *compiler) plan(f *plan.Function, def *tree.Def, leave []*tree.Def) (inlined *inline.Result, complete bool) {
	if decl, ok := f.Decl.(*ast.FuncDecl); ok && def.Query {
		f.Method = queryfunc.Method(c.Package, decl, &f.Findings)
	}
	ctx := &Context{rules: c.rules, inlined: new(inline.Result)}
	if def.Body == nil {
		return ctx.inlined, false
	}
	ctx.options = c.inlineOptions(f, def, leave)
	body := def.Body
	for _, p := range c.processors {
		body = p.Process(body, ctx)
	}
	f.Findings = append(f.Findings, ctx.findings...)
	f.Resolved = ctx.inlined.Resolved

	complete = c.addQueries(f, body, def.Body)
	if f.Method != nil {
		f.Method.Body = body
		f.Method.Fingerprint = c.fingerprints.Of(def.Body, helpersOf(def, ctx), realColumns(f)...)
		if !f.Findings.Blocks() {
			reach.Check(c.Pkg, f)
		}
	}
	return ctx.inlined, complete && !tree.Has(body, isDeferred)
}

// helpersOf returns the helpers that the fingerprint of a function covers. Format 1 counts
// among them the functions of the known libraries, since it inlined those as any other.
func helpersOf(def *tree.Def, ctx *Context) []*tree.Lambda {
	if !ctx.inlined.MetKnown {
		return ctx.inlined.Helpers
	}
	opts := ctx.options
	opts.IsKnown = nil
	opts.Observe = nil
	return inline.Function(def.Body, opts).Helpers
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

func (c *compiler) inlineOptions(f *plan.Function, def *tree.Def, leave []*tree.Def) inline.Options {
	opts := inline.Options{
		PkgPath:    c.Pkg.Path(),
		IsQuery:    f.Method != nil,
		IsOperator: c.isOperator,
		IsKnown:    dialect.Knows,
		Leave:      leave,
		TooLarge:   c.tooLarge,
	}
	holdsFunc := func(param *tree.Var) bool { return inline.HoldsFunc(param.Type) }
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
