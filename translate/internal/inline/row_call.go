package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// rowFunc calls a declared function from row code. The call is inlined if SQL may need the body.
// One that stays is for a later stage: it becomes a parameter, an SQL function, or a finding.
func (in *inliner) rowFunc(f *tree.Func, s site) value {
	if trees.OpOfFunc(f) == trees.PairOf {
		return in.composite(tree.Composite{Meta: s.meta, Fields: []int{0, 1}}, s.args)
	}
	if known := in.libraryCall(f, s); known != nil {
		return known
	}
	if in.hasBody(f) && in.IsKnown != nil && in.IsKnown(f) && in.anyNeedsRow(s.args) {
		in.result.MetKnown = true
		return in.plainRowCall(s)
	}
	summary := in.summaries.Summary(f)
	getsQuery := in.anyUsesDatabase(s.args)
	getsRow := getsQuery || in.anyNeedsRow(s.args)
	if why := whyOnceIsNotEnough(f, summary, s, getsRow); why != nil {
		return in.leaveToGo(s, why)
	}
	if !getsRow && in.canBeParameter(f, summary, s) {
		return in.plainRowCall(s)
	}
	isForeign := f.Def == nil || f.Pkg.Path != in.PkgPath && f.Def.Loops && !in.Thorough
	if isForeign && !getsQuery && !isDynamicMethod(f) { // the dialect may know it
		return in.plainRowCall(s)
	}
	if why := in.whyNotReduce(f, s); why != nil {
		return in.leaveToGo(s, why)
	}
	if f.Pkg.Path == in.PkgPath {
		return in.rowCall(in.helperFrame(f, s), s)
	}
	if slices.Contains(in.Leave, f.Def) && !getsQuery {
		return in.leaveToGo(s, obstaclef(s.meta.Origin, finding.Unreachable,
			"cannot inline %s, which needs names that the generated file cannot reach; export those, or call it in the last projection", f.Name))
	}
	return in.rowCall(in.optionalHelperFrame(f, s), s)
}

// canBeParameter reports whether the generated method can make a call that gets no row, and SQL needs only its result.
func (in *inliner) canBeParameter(f *tree.Func, summary effects.Summary, s site) bool {
	if summary.UsesSQL || slices.ContainsFunc(s.args, isStatic) {
		return false
	}
	if in.bodyOf(f) == nil {
		return true
	}
	return !hasStaticResult(f.Type) && in.canCall(f)
}

// isDynamicMethod reports whether f is a method of an interface, and so could be any function.
func isDynamicMethod(f *tree.Func) bool {
	return f.Recv != nil && (f.Recv.Kind == tree.KindInterface || f.Recv.Kind == tree.KindTypeParam)
}

// whyNotReduce returns why the body of f cannot take the place of the call s, or nil.
func (in *inliner) whyNotReduce(f *tree.Func, s site) *obstacle {
	const noBody = "cannot translate a call of %s: %s; give it SQL with //linq:sql, or call it in the last projection"
	switch {
	case isDynamicMethod(f):
		why := obstaclef(s.name, finding.Structural, "cannot translate a call of %s: a method of an interface "+
			"is a structural parameter whose value is unknown here; use a concrete type", f.Name)
		if f.Recv.Kind == tree.KindTypeParam { // each call of the generic function says which
			why.code = finding.Deferred
		}
		return why
	case f.Def == nil:
		return obstaclef(s.name, finding.Call, noBody, f.Name, "its body is not known")
	case f.Def.Body == nil:
		return obstaclef(s.name, finding.Call, noBody, f.Name, f.Def.Opaque)
	case f.Def.Loops && !in.Thorough:
		return obstaclef(s.name, finding.Call, noBody, f.Name, "it has a loop")
	case f.Def.Broken:
		return deferred(s.name)
	}
	return in.whyNotCopy(f, s.meta.Origin)
}

// plainRowCall leaves a call of row code as it is.
func (in *inliner) plainRowCall(s site) value {
	call := in.callAsGo(s)
	in.checkKeepsLocals(call)
	in.noteIfVarying(call)
	if perRow := in.forEachRow(call); perRow != nil {
		return code{perRow}
	}
	return in.fromGo(call)
}

// leaveToGo marks a call of row code as one that only Go can make. If it needs the database, not even Go can.
func (in *inliner) leaveToGo(s site, why *obstacle) value {
	if in.siteUsesDatabase(s) {
		if why.code != finding.Deferred {
			in.reportObstacle(why)
		}
		return placeholder(s)
	}
	call := in.callAsGo(s)
	if why.code == finding.SideEffect && slices.ContainsFunc(call.Args, in.isAddressOfRow) {
		in.giveUp(why) // the effect may be on the row, which the code around the call reads too
	}
	in.checkKeepsLocals(call)
	in.noteIfVarying(call)
	return code{why.around(call)}
}

// rowCall reduces a call of a helper or closure to one expression or, failing that, leaves it to Go.
func (in *inliner) rowCall(callee *frame, s site) value {
	if why := in.whyNotEnter(callee, s.meta.Origin); why != nil {
		return in.leaveToGo(s, why)
	}
	callee.row.returns = func(values []value) value {
		if len(values) == 0 {
			in.giveUp(obstaclef(s.meta.Origin, finding.SideEffect,
				"this call gives no value, so it can only be there for its side effects; move it out of the lambda"))
		}
		return in.bundle(s.meta.Origin, values)
	}
	var result value
	why := in.attemptRowCode(func() {
		result = in.rowBody(callee, s, nil)
		in.checkCallsKeepOrder(result)
	})
	if why != nil {
		return in.leaveToGo(s, why)
	}
	if s.meta.Type.Kind == tree.KindTuple {
		return &results{header: header{s.meta}, packed: result}
	}
	return result
}

// rowBody binds the parameters of callee, and reduces its body. In an Update, aims has one for each argument.
func (in *inliner) rowBody(callee *frame, s site, aims aims) value {
	callee.isRow = true
	in.enter(callee)
	var locals lets
	for i, arg := range in.parameters(callee, s) {
		param := in.rowDefine(callee, callee.lambda.Params[i], arg, &locals)
		in.noteDeclaration(param, aims.at(i))
	}
	for _, named := range callee.lambda.Results {
		in.rowDefine(callee, named, zero(tree.Meta{Type: callee.typ(named.Type)}), &locals)
	}
	fallOffEnd := func() value { return callee.row.returns(nil) }
	result := in.wrap(locals, in.rowStmts(callee, callee.lambda.Body, fallOffEnd))
	in.leave()
	return result
}

// rowChoice calls each function that may be the chosen one, and returns the choice between their results.
func (in *inliner) rowChoice(fr *frame, f *choice, s site) value {
	guards, variants := flatten(f, tree.Guard{})
	out := &choice{header: header{s.meta}}
	var callable []int
	for i, variant := range variants {
		if isZero(variant) {
			continue
		}
		s.fun = variant
		callable = append(callable, i)
		out.guards = append(out.guards, guards[i])
		out.variants = append(out.variants, in.finishVariant(in.apply(fr, s)))
	}
	if len(callable) == 0 {
		return in.applyUnknown(fr, s)
	}
	if len(callable) < len(variants) {
		failOnNil(out.guards, guards, callable)
	}
	switch {
	case isStaticType(s.meta.Type):
		return out
	case s.meta.Type.Kind == tree.KindTuple:
		out.info = packedMeta(s.meta)
		return &results{header: header{s.meta}, packed: code{assemble(out, in.asGo)}}
	}
	return code{assemble(out, in.asGo)}
}

// finishVariant returns one result of rowChoice with nothing left to reduce, unless it is a function.
func (in *inliner) finishVariant(v value) value {
	switch t := typeOf(v); {
	case t.Kind == tree.KindFunc:
		return v
	case t.Kind == tree.KindTuple:
		return code{in.rowExpr(pack(v))}
	case t.IsQuery() && isStatic(v):
		return &subquery{in.rowExpr(v)}
	}
	return code{in.rowExpr(v)}
}

// flatten returns the variants of f, and of any choices among them, each with all its conditions.
func flatten(f value, guard tree.Guard) (guards []tree.Guard, variants []value) {
	nested, ok := f.(*choice)
	if !ok {
		return []tree.Guard{guard}, []value{f}
	}
	for i, variant := range nested.variants {
		innerGuards, innerVariants := flatten(variant, guard.And(nested.guards[i]))
		guards = append(guards, innerGuards...)
		variants = append(variants, innerVariants...)
	}
	return guards, variants
}

// failOnNil changes the guards of the callable variants, whose indexes among all the guards are
// given. Choosing a nil function then fails the run, and is never taken for choosing another.
func failOnNil(guards, all []tree.Guard, callable []int) {
	chosen := &tree.Choice{Meta: tree.Meta{Type: tree.Int}, Guards: all}
	for i := range all {
		chosen.Variants = append(chosen.Variants, tree.IntConst(i))
	}
	among := &tree.Builtin{Meta: chosen.Meta, Name: tree.BuiltinAmong, Args: []tree.Expr{chosen}}
	for _, index := range callable {
		among.Args = append(among.Args, tree.IntConst(index))
	}
	for i := range guards {
		guards[i].Cond = tree.Test(among, token.EQL, tree.IntConst(i))
	}
}
