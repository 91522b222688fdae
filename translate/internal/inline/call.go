package inline

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/reach"
	"github.com/linqvet/linqvet/translate/tree"
)

const (
	linqOf    = tree.LinqPath + ".Of"
	linqOneOf = tree.LinqPath + ".OneOf"
)

// A site is a call whose function and arguments are evaluated.
type site struct {
	tree.Meta
	fun    tree.Expr
	name   tree.Origin // of the function, as the call spells it
	args   []tree.Expr
	spread bool
}

func (in *inliner) call(fr *frame, e *tree.Call, meta tree.Meta) tree.Expr {
	if f, ok := e.Fun.(*tree.Func); ok && in.IsOperator(f) {
		return in.finish(fr, in.operator(fr, e, meta))
	}
	parts := in.operands(fr, append([]tree.Expr{e.Fun}, e.Args...))
	s := site{Meta: meta, fun: parts[0], name: fr.origin(e.Fun.Info().Origin), args: parts[1:], spread: e.Spread}
	if g, ok := e.Fun.(*tree.Global); ok && g.Value != nil && in.needsOnlyGo(g, s) {
		s.fun = tree.With(g, fr.meta(g)) // a test may have put a stub in it
	}
	if fr.row && slices.ContainsFunc(s.args, in.onRow) {
		in.noteResolved(fr, e.Fun, s.fun)
	}
	return in.apply(fr, s)
}

// needsOnlyGo reports whether it makes no difference to the SQL which function g holds.
func (in *inliner) needsOnlyGo(g *tree.Global, s site) bool {
	matters := func(e tree.Expr) bool { return in.onRow(e) || in.isStatic(e) }
	return g.Pkg.Path == in.PkgPath && !slices.ContainsFunc(s.args, matters) && !slices.ContainsFunc(g.Type.Results, HoldsFunc) &&
		!hasStaticResult(g.Type) && !in.touches(s.fun) && in.traitsIn(g.Value) == traits{}
}

// noteResolved records a structural parameter whose value is known.
func (in *inliner) noteResolved(fr *frame, source, value tree.Expr) {
	switch source := source.(type) {
	case *tree.Lambda, *tree.Func:
		return
	case *tree.Convert:
		in.noteResolved(fr, source.X, value)
		return
	}
	if !in.isStatic(value) {
		return
	}
	name := gosrc.Text(source)
	f := finding.At(fr.origin(source.Info().Origin), finding.Structural, "%s is a structural parameter; its value is known here", name)
	f.Strict = true
	in.Findings.Add(f)
	if !slices.ContainsFunc(in.Resolved, func(s plan.Structural) bool { return s.Pos == f.Pos && s.Name == name }) {
		in.Resolved = append(in.Resolved, plan.Structural{Pos: f.Pos, End: f.End, Name: name, Variants: in.describe(value)})
	}
}

// apply calls a function value.
func (in *inliner) apply(fr *frame, s site) tree.Expr {
	if len(s.args) == 1 && s.args[0].Info().Type.Kind == tree.KindTuple {
		s.args = in.unpack(fr, s.args[0])
	}
	switch f := s.fun.(type) {
	case *tree.Convert:
		if in.isStatic(f) {
			s.fun = f.X
			return in.apply(fr, s)
		}
	case *tree.MethodValue:
		s.fun, s.args = f.Func, append([]tree.Expr{f.Recv}, s.args...)
		return in.apply(fr, s)
	case *tree.Choice:
		if fr.row {
			return in.rowChoice(fr, f, s)
		}
		if in.touches(f) || slices.ContainsFunc(s.args, in.touches) || hasStaticResult(f.Type) {
			return in.hostChoice(fr, f, s)
		}
	case *tree.Func:
		return in.applyFunc(fr, f, s)
	case *tree.Lambda:
		if c := in.closure(f); c != nil {
			return in.applyClosure(fr, c, s)
		}
	}
	return in.applyUnknown(fr, s)
}

func hasStaticResult(sig *tree.Type) bool { return slices.ContainsFunc(sig.Results, isStaticType) }

func (in *inliner) applyClosure(fr *frame, c *closure, s site) tree.Expr {
	callee := &frame{lambda: c.lambda, parent: c.frame, via: c.frame.via, types: c.frame.types}
	if fr.row {
		in.checkCaptures(c)
		callee.frozen = c.frozen
		return in.around(c.lets, in.rowCall(callee, s))
	}
	if in.touches(s.fun) || slices.ContainsFunc(s.args, in.touches) || hasStaticResult(c.lambda.Type) {
		return in.hostCall(callee, s)
	}
	return in.plainCall(s)
}

func (in *inliner) checkCaptures(c *closure) {
	if ch, ok := in.state.changed[c]; ok {
		in.report(ch.at, finding.Capture, "%s is changed after a query's lambda captured it and before that query runs; give the lambda a copy", ch.name)
	}
}

func (in *inliner) applyFunc(fr *frame, f *tree.Func, s site) tree.Expr {
	switch name := f.FullName(); {
	case in.IsOperator(f):
		return in.finish(fr, in.operate(fr, f, s))
	case name == linqOneOf:
		return in.oneOf(fr, s)
	case name == linqOf:
		return &tree.Call{Meta: s.Meta, Fun: f, Args: in.plainAll(s.args), Spread: s.spread}
	case fr.row:
		return in.rowFunc(f, s)
	case !in.wantsInlining(f, s):
		return in.plainCall(s)
	}
	if why := in.obstacle(f); why.code != "" && !slices.ContainsFunc(s.args, in.touches) {
		call := in.plainCall(s)
		if s.Type.Kind == tree.KindFunc {
			call = in.stable(call, f.Name)
			why.at = s.Origin
			in.unknown[call.(*tree.Ref).Var] = why
		}
		return call
	}
	return in.hostCall(in.optionalFrame(f, s), s)
}

// wantsInlining reports whether host code has to see into a call of f.
func (in *inliner) wantsInlining(f *tree.Func, s site) bool {
	if f.Def == nil || f.Def.Body == nil || f.Def.Broken {
		return false
	}
	has := func(test func(*tree.Type) bool) bool {
		return slices.ContainsFunc(s.args, func(e tree.Expr) bool { return test(e.Info().Type) })
	}
	if in.IsQuery {
		return slices.ContainsFunc(s.args, in.touches) ||
			(slices.ContainsFunc(f.Type.Results, HoldsFunc) || !in.canCall(f)) && !slices.Contains(in.Leave, f.Def)
	}
	// A helper that takes only a schema and plain values is checked on its own.
	return hasStaticResult(f.Type) || f.Def.HasQueries && (has(HoldsFunc) || has((*tree.Type).IsQuery))
}

// canCall reports whether the generated file can spell a call of f.
func (in *inliner) canCall(f *tree.Func) bool { return reach.CanCall(in.PkgPath, f) }

// HoldsFunc reports whether t is a function, or has one as an element or field.
func HoldsFunc(t *tree.Type) bool {
	return t.Kind == tree.KindFunc || t.Kind == tree.KindSlice && t.Elem.Kind == tree.KindFunc ||
		t.Kind == tree.KindStruct && slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return f.Type.Kind == tree.KindFunc })
}

func (in *inliner) helperFrame(f *tree.Func, s site) *frame {
	body := f.Def.Body
	if !slices.Contains(in.Inlined, body) {
		in.Inlined = append(in.Inlined, body)
	}
	fr := &frame{lambda: body, via: &tree.Inlining{Name: f.Name, Call: s.Origin, Decl: f.Decl, Query: f.Def.Query}, types: in.instantiate(f)}
	in.bodies[fr.via] = body
	return fr
}

// optionalFrame is helperFrame, for a call that Go could make if it needs no query.
func (in *inliner) optionalFrame(f *tree.Func, s site) *frame {
	fr := in.helperFrame(f, s)
	if in.IsQuery && !slices.ContainsFunc(s.args, in.touches) {
		if in.Optional == nil {
			in.Optional = map[*tree.Inlining]*tree.Def{}
		}
		in.Optional[fr.via] = f.Def
	}
	return fr
}

// enter guards against recursion and runaway depth. The caller defers leave.
func (in *inliner) enter(callee *frame, at tree.Origin) (leave func(), why giveUp) {
	if callee.parent == nil && in.recurses(callee) {
		return nil, giveUp{at, finding.Recursion, "cannot translate a recursive call of " + callee.via.Name + "; write the condition without recursion"}
	}
	if in.TooLarge[callee.lambda] { // there is no need to find that out again
		in.steps = maxSteps
		in.step(at)
	}
	if len(in.active) > maxCalls {
		in.abort(at, "helpers call each other more than %d levels deep", maxCalls)
	}
	active := in.active
	in.active = append(active, callee.lambda)
	return func() { in.active = active }, giveUp{}
}

// recurses reports whether the call that made fr is written inside the same
// helper. Being on the stack twice is not enough, as not(not(p)) shows.
func (in *inliner) recurses(fr *frame) bool {
	for outer := fr.via.Call.Via; outer != nil; outer = outer.Call.Via {
		if in.bodies[outer] == fr.lambda {
			return true
		}
	}
	return false
}

// parameters returns the arguments of s, one for each parameter of callee.
func (fr *frame) parameters(s site) []tree.Expr {
	params := fr.lambda.Params
	if !fr.lambda.Type.Variadic || s.spread {
		return s.args
	}
	last := len(params) - 1
	meta := tree.Meta{Origin: s.Origin, Type: fr.typ(params[last].Type)}
	var rest tree.Expr = &tree.Composite{Meta: meta, Elems: s.args[last:]}
	if len(s.args) == last {
		rest = &tree.Zero{Meta: meta}
	}
	return append(s.args[:last:last], rest)
}

func (in *inliner) plainCall(s site) tree.Expr {
	return in.sourced(&tree.Call{Meta: s.Meta, Fun: in.plain(s.fun), Args: in.plainAll(s.args), Spread: s.spread})
}

// applyUnknown calls a function value that could be anything.
func (in *inliner) applyUnknown(fr *frame, s site) tree.Expr {
	structural := slices.ContainsFunc(s.args, in.onRow) || fr.row && in.onRow(s.fun)
	if !structural && fr.row {
		return in.checkWrites(in.plainCall(s), s.args)
	} else if !structural {
		return in.plainCall(s)
	}
	name := gosrc.Text(s.fun)
	why := giveUp{s.name, finding.Structural, fmt.Sprintf(
		"cannot translate a call of %s: %s is a structural parameter whose value is unknown here; pass a function that is known, or list its values with linq.OneOf", name, name)}
	if ref, ok := s.fun.(*tree.Ref); ok && in.unknown[ref.Var].code != "" {
		why = in.unknown[ref.Var]
	}
	if in.isSupplied(s.fun) {
		why.code = finding.Deferred
	}
	if fr.row {
		return in.opaque(s, why)
	}
	if !in.IsQuery {
		return in.plainCall(s)
	}
	in.report(why.at, why.code, "%s", why.reason)
	return in.failure(s)
}

// failure stands for the result of a call that was reported.
func (in *inliner) failure(s site) tree.Expr {
	for _, arg := range s.args {
		in.used[arg] = true
	}
	if s.Type.IsQuery() {
		return in.unknownSource(s.Meta, "source")
	}
	return &tree.Opaque{Meta: s.Meta, X: &tree.Zero{Meta: s.Meta}, Code: string(finding.Deferred)}
}

// oneOf turns linq.OneOf(f, a, b) into a choice between a and b.
func (in *inliner) oneOf(fr *frame, s site) tree.Expr {
	f, candidates := s.args[0], s.args[1:]
	valid := !s.spread && len(candidates) > 0
	at := s.Origin
	for _, c := range candidates {
		for conv, ok := c.(*tree.Convert); ok; conv, ok = c.(*tree.Convert) {
			c = conv.X
		}
		if fn, ok := c.(*tree.Func); valid && (!ok || fn.Recv != nil || fn.TypeArgs != nil) {
			valid, at = false, c.Info().Origin
		}
	}
	switch {
	case !valid:
		in.report(at, finding.Structural, "OneOf needs the values of its structural parameter listed as top-level functions that are not generic; closures and method values cannot be told apart at run time")
		v := in.temp("f", s.Type)
		in.supplied[v] = true
		return tree.RefTo(v)
	case !fr.row && in.nested > 0 && in.IsQuery:
		return in.plainCall(s)
	}
	text := gosrc.Text(f)
	var which tree.Expr = &tree.Builtin{Meta: tree.Meta{Origin: s.Origin, Type: tree.Int}, Name: tree.BuiltinWhich, Args: in.plainAll(s.args)}
	if !fr.row {
		which = in.stable(which, "variant")
	}
	choice := &tree.Choice{Meta: s.Meta, Variants: candidates}
	for i, c := range candidates {
		choice.Guards = append(choice.Guards, tree.Guard{
			Cond: tree.Test(which, token.EQL, tree.IntConst(i)),
			Text: text + " is " + strings.Join(in.describe(c), ""),
		})
	}
	return choice
}
