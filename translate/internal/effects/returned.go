package effects

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// addressesKeptBy returns each x for which e is a call that gets &x, and may give that pointer back.
func addressesKeptBy(e tree.Expr) (operands []tree.Expr) {
	call, ok := e.(*tree.Call)
	if !ok || !mayReturnArguments(call) {
		return nil
	}
	for _, arg := range call.Args {
		if address, ok := arg.(*tree.Unary); ok && address.Op == token.AND {
			operands = append(operands, address.X)
		}
		operands = append(operands, addressesKeptBy(arg)...)
	}
	return operands
}

// mayReturnArguments reports whether a result of call may point into what its arguments point to.
// It may, unless the function's body shows otherwise.
func mayReturnArguments(call *tree.Call) bool {
	if call.Type.IsQuery() || trees.OpOf(call) != "" {
		return false
	}
	f, ok := call.Fun.(*tree.Func)
	if !ok || f.Def == nil || f.Def.Body == nil || f.Def.Body.Body == nil {
		return true
	}
	given := flowOfArguments(f.Def.Body)
	return given.isReturned || given.isLost
}

// A flow says where the pointers that a function is given may go.
type flow struct {
	holders    map[*tree.Var]bool // the variables that may hold one
	isReturned bool
	isLost     bool // one is stored through a pointer, in a package's variable, or by a call
}

func flowOfArguments(f *tree.Lambda) *flow {
	given := &flow{holders: map[*tree.Var]bool{}}
	for _, param := range f.Params {
		given.holders[param] = true
	}
	for known := 0; known < len(given.holders); {
		known = len(given.holders)
		tree.InspectStmts(f.Body, given.follow)
	}
	return given
}

// follow records where s may put such a pointer.
func (given *flow) follow(s tree.Stmt) {
	switch s := s.(type) {
	case *tree.Declare:
		for _, v := range s.Vars {
			given.store(v, s.Values...)
		}
	case *tree.Assign:
		for _, target := range s.Targets {
			if target != nil {
				given.store(PlaceOf(target).Local(), s.Values...)
			}
		}
	case *tree.Range:
		for _, v := range []*tree.Var{s.Key, s.Value} {
			if v != nil {
				given.store(v, s.X)
			}
		}
	case *tree.Do:
		given.store(nil, trees.Children(s.X)...)
	case *tree.Return:
		given.isReturned = given.isReturned || s.Values == nil || slices.ContainsFunc(s.Values, given.mayBeIn)
	}
}

// store records that one of the values goes into v or, if that is nil, into something that is no local variable.
func (given *flow) store(v *tree.Var, values ...tree.Expr) {
	switch {
	case !slices.ContainsFunc(values, given.mayBeIn):
	case v == nil:
		given.isLost = true
	default:
		given.holders[v] = true
	}
}

// mayBeIn reports whether the value of e may hold such a pointer.
func (given *flow) mayBeIn(e tree.Expr) bool {
	if t := e.Info().Type; t == nil || t.Basic != "" || t.Time {
		return false
	}
	switch e := e.(type) {
	case *tree.Ref:
		return given.holders[e.Var]
	case *tree.Lambda:
		return tree.Has(e, func(inner tree.Expr) bool { return inner != e && given.mayBeIn(inner) })
	case *tree.Unary:
		if place := PlaceOf(e.X); e.Op == token.AND && place.IsIndirect() {
			return place.Root.Var == nil || given.holders[place.Root.Var]
		}
	}
	return slices.ContainsFunc(trees.Children(e), given.mayBeIn)
}
