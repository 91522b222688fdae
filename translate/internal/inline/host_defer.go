package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A helper with a defer statement is inlined as a block that is a frame: the generator makes it a
// function literal, and calls that at once. Its results are variables outside, which a deferred call may change.

func hasDefer(l *tree.Lambda) bool {
	return trees.HasStmt(l.Body, func(s tree.Stmt) bool {
		do, ok := s.(*tree.Do)
		return ok && do.Keyword == token.DEFER
	})
}

func recovers(l *tree.Lambda) bool {
	return tree.Has(l, func(e tree.Expr) bool {
		builtin, ok := e.(*tree.Builtin)
		return ok && builtin.Name == "recover"
	})
}

// whyNotInHost returns why the body of l cannot stand in host code in place of its call, or nil.
func (in *inliner) whyNotInHost(l *tree.Lambda, call tree.Origin) *obstacle {
	switch {
	case trees.HasStmt(l.Body, is[*tree.Unsupported]):
		return obstaclef(call, finding.Unsupported, "cannot inline a helper that has a goto statement; write it with a loop")
	case hasDefer(l) && !in.Thorough:
		return obstaclef(call, finding.Unsupported, "cannot inline a helper that has a defer statement; move that to its caller")
	case hasDefer(l) && hasStaticResult(l.Type) && recovers(l):
		return obstaclef(call, finding.Unsupported,
			"cannot inline a helper that returns a query or a function, and recovers from a panic; recover in its caller")
	}
	return nil
}

// declareResults declares the named results of callee, and the variables through which it returns values.
func (in *inliner) declareResults(callee *frame, call tree.Origin) {
	l := callee.lambda
	returns := 0
	trees.EachStmt(l.Body, func(s tree.Stmt) {
		if is[*tree.Return](s) {
			returns++
		}
	})
	callee.host.outputs = make([]value, len(l.Type.Results))
	for i, t := range callee.types(l.Type.Results) {
		nothing := zero(tree.Meta{Origin: call, Type: t})
		switch {
		case l.Results != nil && hasDefer(l) && !isStaticType(t):
			v := in.variable(callee, l.Results[i])
			v.Assigned = true
			in.declare(v, nil)
			callee.host.outputs[i] = in.bind(callee, l.Results[i], code{tree.RefTo(v)}).value
			continue
		case returns > 1 && in.isObjectType(t): // its fields are merged one by one
			callee.host.outputs[i] = in.newObject(callee, nothing)
		}
		if l.Results != nil {
			in.define(callee, l.Results[i], nothing)
		}
	}
}

// storeResults gives returned values to the outputs of fr that take them, and leaves a zero in their place.
func (in *inliner) storeResults(fr *frame, values []value, at tree.Origin) {
	if !slices.ContainsFunc(fr.host.outputs, func(output value) bool { return output != nil }) {
		return
	}
	for i, v := range values {
		values[i] = in.save(v, "value")
	}
	for i, output := range fr.host.outputs {
		switch output := output.(type) {
		case nil:
			continue
		case *object:
			in.assignObject(output, values[i], at)
		case code:
			in.emit(&tree.Assign{Op: token.ASSIGN, Targets: []tree.Expr{output.expr}, Values: []tree.Expr{in.asGo(values[i])}})
		}
		values[i] = zero(values[i].meta())
	}
}
