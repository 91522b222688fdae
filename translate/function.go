package translate

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/inline"
	"github.com/linqvet/linqvet/translate/internal/queryfunc"
	"github.com/linqvet/linqvet/translate/internal/reach"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// function plans one declaration.
func (c *compiler) function(decl ast.Decl) *plan.Function {
	f := &plan.Function{Name: "var", Decl: decl}
	at := tree.Origin{Pos: decl.Pos(), End: decl.Pos()}
	if fn, ok := decl.(*ast.FuncDecl); ok {
		f.Name, at = fn.Name.Name, tree.Origin{Pos: fn.Name.Pos(), End: fn.Name.End()}
		f.IsQuery = directive.Has(fn.Doc, directive.Query)
	}
	def := c.Def(decl)
	if r := c.Failures[decl]; r != nil {
		f.Findings.Add(failure(at, r))
		return f
	}
	complete := false
	contain(at, &f.Findings, func() { complete = c.planBest(f, def) })

	f.Findings = slices.DeleteFunc(f.Findings, func(found finding.Finding) bool {
		// What follows from a type error is noise, and a query function reports its own faults.
		return def.Broken || found.Code == finding.Deferred || !def.Query && (throughQueryFunction(found.Cause) || def.TypeParams != nil && dependsOnTypes(found.Code))
	})
	if f.Method != nil && (!complete || def.Broken || f.Findings.Blocks()) {
		f.Method.Body = nil
	}
	return f
}

// dependsOnTypes reports whether a generic helper's finding may go away with its
// type arguments. It is then left to each call.
func dependsOnTypes(code finding.Code) bool {
	return code == finding.Column || code == finding.Unorderable || code == finding.Unsupported
}

func throughQueryFunction(at tree.Origin) bool {
	return at.Via != nil && (at.Via.Query || throughQueryFunction(at.Via.Call))
}

// planBest plans f. Helpers are inlined in case SQL needs them, so if the
// findings lie in some that Go could call, it tries that instead.
func (c *compiler) planBest(f *plan.Function, def *tree.Def) (complete bool) {
	second, first := *f, c.inlining(nil)
	complete = c.plan(f, def, first)
	var leave []*tree.Def
	for _, found := range f.Findings {
		if found.Code == finding.SideEffect || found.Code == finding.Random { // a call would only hide it
			return complete
		}
		for via := found.Cause.Via; via != nil && !found.Strict; via = via.Call.Via {
			if helper := first.Optional[via]; helper != nil {
				leave = append(leave, helper)
			}
		}
	}
	if leave != nil && c.plan(&second, def, c.inlining(leave)) && !second.Findings.Blocks() {
		*f = second
		return true
	}
	return complete
}

func (c *compiler) inlining(leave []*tree.Def) *inline.Context {
	return &inline.Context{
		PkgPath: c.Pkg.Path(), TooLarge: c.tooLarge, Leave: leave,
		IsOperator: func(f *tree.Func) bool { return c.operators[f.FullName()] != nil },
	}
}

// plan fills f, and reports whether each of its runs has all its statements.
func (c *compiler) plan(f *plan.Function, def *tree.Def, inlining *inline.Context) (complete bool) {
	ctx := &Context{rules: c.rules, inlining: inlining}
	if decl, ok := f.Decl.(*ast.FuncDecl); ok && def.Query {
		f.Method = queryfunc.Method(c.Package, decl, &f.Findings)
	} else if ok && def.Body != nil && slices.ContainsFunc(def.Body.Params, func(v *tree.Var) bool { return inline.HoldsFunc(v.Type) }) {
		ctx.inlining.Called = def.Inline || c.isCalled(decl)
	}
	if def.Body == nil {
		return false
	}
	if ctx.inlining.IsQuery = f.Method != nil; c.opts.Probe != nil {
		probe := ast.Unparen(c.opts.Probe)
		ctx.inlining.Probe = tree.Origin{Pos: probe.Pos(), End: probe.End()}
	}
	body := def.Body
	for _, p := range c.processors {
		body = p.Process(body, ctx)
	}
	f.Findings, f.Resolved = append(f.Findings, ctx.inlining.Findings...), ctx.inlining.Resolved

	complete = true
	tree.InspectStmts(body.Body, func(s tree.Stmt) {
		if run, ok := s.(*tree.Run); ok {
			q := c.query(run, f.Method, def.Body)
			complete = complete && (len(q.Statements) > 0 || !runs(run))
			for _, found := range q.Findings {
				f.Findings.Add(found)
			}
			q.Findings = slices.DeleteFunc(q.Findings, func(found finding.Finding) bool { return found.Code == finding.Deferred })
			f.Queries = append(f.Queries, q)
		}
	})
	if f.Method != nil {
		f.Method.Body, f.Method.Fingerprint = body, c.hasher.Fingerprint(def.Body, ctx.inlining.Inlined)
		if !f.Findings.Blocks() {
			reach.Check(c.Pkg, f)
		}
	}
	return complete && !tree.Has(body, isDeferred)
}

func isDeferred(e tree.Expr) bool {
	opaque, ok := e.(*tree.Opaque)
	return ok && opaque.Code == string(finding.Deferred)
}

// runs reports whether a query really runs there, and is not only checked.
func runs(run *tree.Run) bool { return run.Yield || run.Into != nil }

// failure returns the finding for a panic.
func failure(at tree.Origin, r any) finding.Finding {
	switch r := r.(type) {
	case finding.Abort:
		return r.Finding
	case sqlir.TooLarge:
		return finding.At(at, finding.Limit, "this query is too large: its SQL would be over %d KiB, or take too long to find; split it, or look for a value that doubles at each step", format.MaxSize>>10)
	}
	return finding.At(at, finding.Internal, "linqvet failed on this code (%s); please report that as a bug, with the query", fmt.Sprint(r))
}
