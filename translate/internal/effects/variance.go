package effects

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// VarianceOf says whether making a call twice is as good as making it once. It is
// never [tree.ChangesArguments], since the arguments show whether that matters.
func VarianceOf(call *tree.Call) tree.Variance {
	variance := varianceOfCallee(call.Fun)
	if variance != tree.ChangesArguments {
		return variance
	}
	if slices.ContainsFunc(call.Args, mayOutliveCall) {
		return tree.MayVary
	}
	return tree.Steady
}

func varianceOfCallee(fun tree.Expr) tree.Variance {
	switch fun := fun.(type) {
	case *tree.Func:
		return fun.Variance
	case *tree.MethodValue:
		return fun.Func.Variance
	case *tree.Convert:
		return varianceOfCallee(fun.X)
	case *tree.Param:
		return varianceOfCallee(fun.Value)
	case *tree.Global:
		if fun.Value != nil {
			return varianceOfCallee(fun.Value)
		}
	case *tree.Lambda:
		_, variance := MostVarying(fun)
		return variance
	}
	switch t := fun.Info().Type; {
	case len(t.Params) > 0:
		return tree.CallsUnknown
	case len(t.Results) == 1 && t.Results[0].Time:
		return tree.ReadsClock
	}
	return tree.MayVary
}

// mayOutliveCall reports whether arg may point to memory that a later call gets too.
func mayOutliveCall(arg tree.Expr) bool {
	switch arg := arg.(type) {
	case *tree.Convert:
		return mayOutliveCall(arg.X)
	case *tree.Composite:
		return slices.ContainsFunc(arg.Elems, mayOutliveCall)
	case *tree.Zero:
		return false
	case *tree.Call:
		if f, ok := arg.Fun.(*tree.Func); ok && f.Recv == nil && arg.Args != nil {
			return slices.ContainsFunc(arg.Args, mayOutliveCall) // it has probably made what it returns
		}
	case *tree.Unary:
		if _, isLiteral := arg.X.(*tree.Composite); isLiteral && arg.Op == token.AND {
			return mayOutliveCall(arg.X)
		}
	}
	holdsPointer := false
	eachPointer(arg.Info().Type, nil, func([]Step, pointerKind) { holdsPointer = true })
	return holdsPointer
}

// MostVarying returns the first of the calls in e that vary the most, and its variance. The call is nil if all are steady.
func MostVarying(e tree.Expr) (most *tree.Call, variance tree.Variance) {
	tree.Inspect(e, func(e tree.Expr) bool {
		if call, ok := e.(*tree.Call); ok && VarianceOf(call) > variance {
			most = call
			variance = VarianceOf(call)
		}
		return true
	})
	return most, variance
}
