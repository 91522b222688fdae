package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// hostFunc calls a declared function from host code.
func (in *inliner) hostFunc(f *tree.Func, s site) value {
	if !in.mustSeeInto(f, s) {
		return in.plainCall(s)
	}
	why := in.whyNotCopy(f, s.meta.Origin)
	if why == nil || in.anyUsesDatabase(s.args) {
		return in.hostCall(in.optionalHelperFrame(f, s), s)
	}
	if s.meta.Type.Kind != tree.KindFunc {
		return in.plainCall(s)
	}
	// Go can make the function. Should SQL need it, the finding says why it is unknown.
	made := in.saveExpr(in.callAsGo(s), f.Name).(*tree.Ref)
	in.symbols.edit(made.Var, func(s *symbol) { s.unknown = why })
	return code{made}
}

// mustSeeInto reports whether host code has to inline the call s of f.
func (in *inliner) mustSeeInto(f *tree.Func, s site) bool {
	if !in.hasBody(f) {
		return false
	}
	if slices.ContainsFunc(s.args, isObjectAddress) {
		return true
	}
	if !in.IsQuery {
		// A helper that takes only a schema and plain values is checked on its own.
		shapesQueries := func(arg value) bool { return typeOf(arg).IsQuery() || LeadsToFunc(typeOf(arg)) }
		return hasStaticResult(f.Type) || in.returnsFollowed(f) || f.Def.HasQueries && slices.ContainsFunc(s.args, shapesQueries)
	}
	if in.anyUsesDatabase(s.args) {
		return true
	}
	mayBeNeeded := slices.ContainsFunc(f.Type.Results, HoldsFunc) || in.returnsFollowed(f) || !in.canCall(f)
	return mayBeNeeded && !slices.Contains(in.Leave, f.Def)
}

// returnsFollowed reports whether f returns an object, a pointer to one, or a collection.
func (in *inliner) returnsFollowed(f *tree.Func) bool {
	return slices.ContainsFunc(f.Type.Results, func(t *tree.Type) bool {
		return in.isObjectType(t) || in.isCollectionType(t) || t.Kind == tree.KindPointer && in.isObjectType(t.Elem)
	})
}

// hostCall writes the body of a helper or closure in place of its call. The body is
// a block, and each return statement breaks out of it.
func (in *inliner) hostCall(callee *frame, s site) value {
	why := in.whyNotEnter(callee, s.meta.Origin)
	if why == nil {
		why = in.whyNotInHost(callee.lambda, s.meta.Origin)
	}
	if why != nil {
		if !in.IsQuery {
			return in.plainCall(s)
		}
		in.reportObstacle(why)
		return placeholder(s)
	}
	in.enter(callee)
	for i, arg := range in.parameters(callee, s) {
		in.define(callee, callee.lambda.Params[i], arg)
	}
	in.declareResults(callee, s.meta.Origin)
	exit := in.newJunction()
	callee.host.exit = exit
	block := in.emitBlock(exit, func() { in.hostPath(callee, callee.lambda.Body, exit) })
	block.Frame = hasDefer(callee.lambda)
	values := in.joinCall(exit, s.meta, callee.types(callee.lambda.Type.Results))
	for i, output := range callee.host.outputs {
		if output != nil {
			values[i] = in.content(callee, output)
		}
	}
	in.leave()
	return asResult(s.meta, values)
}

// hostChoice calls whichever function was chosen, in one arm for each.
func (in *inliner) hostChoice(fr *frame, f *choice, s site) value {
	for i, arg := range s.args {
		s.args[i] = in.save(arg, "value")
	}
	exit := in.newJunction()
	before := in.state
	in.emitCases(f.guards, func(i int) []tree.Stmt {
		in.state = before.fork()
		s.fun = f.variants[i]
		return in.collectUnder(f.guards[i].Text, func() { in.callVariant(fr, s, exit) })
	})
	return asResult(s.meta, in.joinCall(exit, s.meta, typeOf(f).Results))
}

func (in *inliner) callVariant(fr *frame, s site, exit *junction) {
	if isZero(s.fun) {
		in.emit(panicWith("call of a nil function"))
		return
	}
	result := in.apply(fr, s)
	switch count := len(typeOf(s.fun).Results); {
	case count == 1:
		in.arrive(exit, []value{result})
	case count > 1 || isResults(result):
		in.arrive(exit, in.unpack(fr, result))
	default:
		in.emit(&tree.Do{X: in.asGo(result)})
		in.arrive(exit, nil)
	}
}

// joinCall continues after an inlined call whose paths lead to exit, and returns its results.
// A static result is merged like a variable. A plain one gets a variable that each path assigns.
func (in *inliner) joinCall(exit *junction, call tree.Meta, types []*tree.Type) []value {
	values := make([]value, len(types))
	if len(exit.arrivals) == 0 {
		// The call always panics. The expression around it goes on, and needs a state and values.
		in.state = new(state)
		for i, t := range types {
			values[i] = zero(tree.Meta{Origin: call.Origin, Type: t})
		}
		return values
	}
	for i, t := range types {
		if !in.needsNoVariable(exit, i, t) {
			values[i] = in.resultVariable(exit, i, tree.Meta{Origin: call.Origin, Type: t})
		}
	}
	in.join(exit)
	for i := range values {
		if values[i] == nil {
			values[i] = in.merge(exit, func(a arrival) value { return a.results[i] })
		}
	}
	return values
}

// needsNoVariable reports whether the result of a call with the given index can be merged as it is.
func (in *inliner) needsNoVariable(exit *junction, index int, t *tree.Type) bool {
	first := exit.arrivals[0].results[index]
	all := func(test func(value) bool) bool {
		return !slices.ContainsFunc(exit.arrivals, func(a arrival) bool { return !test(a.results[index]) })
	}
	if isStaticType(t) || isStatic(first) && all(func(v value) bool { return v == first }) {
		return true
	}
	if ref, ok := exprAs[*tree.Ref](first); ok && len(exit.arrivals) == 1 {
		return ref.Var.Fetched && isStable(ref) && in.symbols[ref.Var].loops <= in.loops && tree.Identical(ref.Type, t)
	}
	return in.isCollectionType(t) && all(func(v value) bool { return asCollection(v) != nil }) && !all(isZero)
}

func (in *inliner) resultVariable(exit *junction, index int, meta tree.Meta) value {
	v := in.temp("result", meta.Type)
	exit.declare(v)
	for _, a := range exit.arrivals {
		in.state = a.state
		a.end.Body = append(a.end.Body, trees.Assign(v, in.asGo(a.results[index])))
	}
	return code{&tree.Ref{Meta: meta, Var: v}}
}

func asResult(call tree.Meta, values []value) value {
	if len(values) == 1 {
		return values[0]
	}
	return &results{header: header{call}, values: values}
}
