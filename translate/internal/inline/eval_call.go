package inline

import (
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A site is a call whose function and arguments are evaluated.
type site struct {
	meta   tree.Meta
	fun    value
	name   tree.Origin // of the function, as the call spells it
	args   []value
	spread bool
}

func (in *inliner) evalSite(fr *frame, call *tree.Call) site {
	operands := in.evalAll(fr, append([]tree.Expr{call.Fun}, call.Args...))
	return site{
		meta:   fr.meta(call),
		fun:    operands[0],
		name:   fr.origin(call.Fun.Info().Origin),
		args:   in.spreadResults(fr, operands[1:]),
		spread: call.Spread,
	}
}

// direct returns s without the conversions of its function, and with a bound receiver as the first argument.
func (s site) direct() site {
	for {
		switch f := s.fun.(type) {
		case *conversion:
			s.fun = f.function
		case *method:
			s.fun = &function{f.node}
			s.args = append([]value{f.receiver}, s.args...)
		default:
			return s
		}
	}
}

func (in *inliner) siteUsesDatabase(s site) bool {
	return in.usesDatabase(s.fun) || in.anyUsesDatabase(s.args)
}

func (in *inliner) evalCall(fr *frame, e *tree.Call, meta tree.Meta) value {
	pins := len(in.pins)
	result := in.makeCall(fr, e, meta)
	if len(in.pins) > pins && !mayHoldClosure(meta.Type, nil) {
		in.pins = in.pins[:pins]
	}
	return result
}

func (in *inliner) makeCall(fr *frame, e *tree.Call, meta tree.Meta) value {
	if in.callsOperator(e) {
		return in.runIfEnded(in.evalOperator(fr, e, meta))
	}
	s := in.evalSite(fr, e)
	if g, ok := e.Fun.(*tree.Global); ok && g.Value != nil && in.isIrrelevantToSQL(g, s) {
		s.fun = code{tree.With(g, fr.meta(g))} // so that a test can put a stub in it
	}
	if fr.isRow && in.anyNeedsRow(s.args) {
		in.noteResolved(fr, e.Fun, s.fun)
	}
	return in.apply(fr, s)
}

// isIrrelevantToSQL reports whether it makes no difference to the SQL which function g holds at the call s.
func (in *inliner) isIrrelevantToSQL(g *tree.Global, s site) bool {
	if g.Pkg.Path != in.PkgPath || in.anyNeedsRow(s.args) || slices.ContainsFunc(s.args, isStatic) {
		return false
	}
	if hasStaticResult(g.Type) || slices.ContainsFunc(g.Type.Results, HoldsFunc) || in.usesDatabase(s.fun) {
		return false
	}
	does := in.summaries.OfCallees(g.Value)
	return does.Random == "" && !does.UsesSQL && does.Counter == nil
}

// apply calls a function value.
func (in *inliner) apply(fr *frame, s site) value {
	if len(s.args) == 1 && typeOf(s.args[0]).Kind == tree.KindTuple {
		s.args = in.unpack(fr, s.args[0])
	}
	s = s.direct()
	switch f := s.fun.(type) {
	case *function:
		return in.applyFunc(fr, f.node, s)
	case *closure:
		if fr.isRow {
			return in.wrap(f.lets, in.rowCall(in.rowFrame(f), s))
		}
		if in.siteUsesDatabase(s) || hasStaticResult(f.lambda.Type) {
			return in.hostCall(f.newFrame(), s)
		}
		return in.plainCall(s)
	case *choice:
		if fr.isRow {
			return in.rowChoice(fr, f, s)
		}
		if in.siteUsesDatabase(s) || hasStaticResult(typeOf(f)) {
			return in.hostChoice(fr, f, s)
		}
	}
	return in.applyUnknown(fr, s)
}

func (in *inliner) applyFunc(fr *frame, f *tree.Func, s site) value {
	switch {
	case in.IsOperator(f):
		return in.runIfEnded(in.applyOperator(fr, f, s))
	case trees.OpOfFunc(f) == trees.OneOf:
		return in.oneOf(fr, s)
	case trees.OpOfFunc(f) == trees.Of: // known to be in memory, even outside a query function
		return code{in.callAsGo(s)}
	case trees.HasSQL(f) && in.leavesToEngine(fr, s):
		return in.engineCall(fr, f, s)
	case fr.isRow:
		return in.rowFunc(f, s)
	}
	return in.hostFunc(f, s)
}

func (in *inliner) callAsGo(s site) *tree.Call {
	fun := in.asGo(s.fun)
	args := mapValues(s.args, func(arg value) tree.Expr { return in.argumentAsGo(s, arg) })
	return &tree.Call{Meta: s.meta, Fun: fun, Args: args, Spread: s.spread}
}

// plainCall leaves a call of host code as it is.
func (in *inliner) plainCall(s site) value { return in.fromGo(in.callAsGo(s)) }

// applyUnknown calls a function value that could be anything. If it gets data from a
// row, it is a structural parameter: the SQL depends on which function it is.
func (in *inliner) applyUnknown(fr *frame, s site) value {
	isStructural := in.anyNeedsRow(s.args) || fr.isRow && in.needsRow(s.fun)
	switch {
	case fr.isRow && isStructural:
		return in.leaveToGo(s, in.whyUnknown(s))
	case fr.isRow:
		return in.plainRowCall(s)
	case isStructural && in.IsQuery:
		in.reportObstacle(in.whyUnknown(s))
		return placeholder(s)
	}
	return in.plainCall(s)
}

const unknownStructural = "%s is a structural parameter whose value is unknown here; pass a function that is known, or list its values with linq.OneOf"

func (in *inliner) whyUnknown(s site) *obstacle {
	name := describe(s.fun)
	why := obstaclef(s.name, finding.Structural, "cannot translate a call of %s: "+unknownStructural, name, name)
	if ref, ok := exprAs[*tree.Ref](s.fun); ok && in.symbols[ref.Var].unknown != nil {
		*why = *in.symbols[ref.Var].unknown
	}
	if in.isFromCaller(s.fun) {
		why.code = finding.Deferred
	}
	return why
}

// placeholder stands for the result of a call that has been reported, so that the rest is still checked.
func placeholder(s site) value {
	for _, arg := range s.args {
		markUsed(arg)
	}
	if s.meta.Type.IsQuery() {
		return unknownTable(s.meta, "source")
	}
	return code{deferred(s.meta.Origin).around(&tree.Zero{Meta: s.meta})}
}

// oneOf turns linq.OneOf(f, a, b) into a choice between a and b.
func (in *inliner) oneOf(fr *frame, s site) value {
	if at, valid := checkCandidates(s); !valid {
		in.report(at, finding.Structural, "OneOf needs the values of its structural parameter listed as top-level "+
			"functions that are not generic; closures and method values cannot be told apart at run time")
		unknown := in.temp("f", s.meta.Type)
		in.markFromCaller(unknown) // so that its calls are not reported again
		return code{tree.RefTo(unknown)}
	}
	if !fr.isRow && in.literals > 0 && in.IsQuery {
		return in.plainCall(s)
	}
	chosen := describe(s.args[0])
	meta := tree.Meta{Origin: s.meta.Origin, Type: tree.Int}
	var which tree.Expr = &tree.Builtin{Meta: meta, Name: tree.BuiltinWhich, Args: in.allAsGo(s.args)}
	if !fr.isRow {
		which = in.saveExpr(which, "variant")
	}
	out := &choice{header: header{s.meta}, variants: s.args[1:]}
	for i, candidate := range out.variants {
		out.guards = append(out.guards, tree.Guard{
			Cond: tree.Test(which, token.EQL, tree.IntConst(i)),
			Text: chosen + " is " + strings.Join(describeVariants(candidate), ""),
		})
	}
	return out
}

// checkCandidates reports whether the run can tell the candidates of a OneOf apart and, if not, where the fault is.
func checkCandidates(s site) (at tree.Origin, valid bool) {
	if s.spread || len(s.args) < 2 {
		return s.meta.Origin, false
	}
	for _, candidate := range s.args[1:] {
		candidate = unconverted(candidate)
		f, ok := candidate.(*function)
		if !ok || f.node.Recv != nil || f.node.TypeArgs != nil {
			return originOf(candidate), false
		}
	}
	return tree.Origin{}, true
}

func unconverted(f value) value {
	if converted, ok := f.(*conversion); ok {
		return unconverted(converted.function)
	}
	if converted, ok := exprAs[*tree.Convert](f); ok {
		return unconverted(code{converted.X})
	}
	return f
}
