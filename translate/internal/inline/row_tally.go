package inline

import (
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/translate/tree"
)

// A loop that runs to its end may add to numbers, and set flags:
//
//	for _, x := range xs { if test(x) { n += f(x); seen = true } }
//	=>  n += linqrt.SumFunc(xs, func(x) { if test(x) { return f(x) }; return 0 })
//	    if slices.ContainsFunc(xs, test) { seen = true }
//
// To see which, one round is reduced with an unknown in place of each variable that the loop assigns.

// tally gives the variables of loop the values that they have after it.
func (in *inliner) tally(loop *rowLoop, locals *lets) {
	before := in.state
	in.state = before.fork()
	var unknowns []*tree.Var
	for _, s := range loop.assigned {
		unknown := in.rowVariable(s.source.Name, typeOf(before.values[s]))
		unknowns = append(unknowns, unknown)
		in.state.set(s, code{tree.RefTo(unknown)})
	}
	after := make([]tree.Expr, len(unknowns))
	for i, s := range loop.assigned {
		t := &tallying{own: unknowns[i], unknowns: unknowns}
		after[i] = in.afterLoop(loop, s, t, in.rowExpr(before.values[s]))
	}
	in.state = before
	for i, s := range loop.assigned {
		in.state.set(s, in.name(s.source.Name, code{after[i]}, locals))
	}
}

// afterLoop returns the value that s has after loop, if it has old before.
func (in *inliner) afterLoop(loop *rowLoop, s *slot, t *tallying, old tree.Expr) tree.Expr {
	meta := tree.Meta{Origin: loop.at, Type: t.own.Type}
	isNumber := meta.Type.IsInteger() || meta.Type.Kind == tree.KindFloat
	var isSum bool
	change := in.lambdaOver(loop, func(elem tree.Expr) tree.Expr {
		next := t.spelledOut(in.round(loop, elem, func() value { return in.state.values[s] }, nil))
		if sets := t.sets(next); sets != nil {
			return sets
		}
		isSum = true
		added := t.added(next)
		if !isNumber || added == nil {
			in.giveUp(loopInLambda(loop.at))
		}
		return added
	})
	switch {
	case isSum:
		return &tree.Binary{Meta: meta, Op: token.ADD, X: old, Y: loop.over("SumFunc", meta.Type, change)}
	case t.flag == nil:
		return old
	}
	set := &tree.Const{Meta: meta, Value: t.flag}
	return &tree.Cond{Meta: meta, If: containsFunc(loop.at, loop.list, change), Then: set, Else: old}
}

// A tallying finds what one round does to one variable.
type tallying struct {
	own      *tree.Var   // the unknown for that variable
	unknowns []*tree.Var // those for all
	flag     constant.Value
}

func (t *tallying) isKnown(e tree.Expr) bool { return !usesAny([]tree.Expr{e}, t.unknowns) }

// spelledOut returns e with no local variable that depends on an unknown.
func (t *tallying) spelledOut(e tree.Expr) tree.Expr {
	let, ok := e.(*tree.Let)
	if !ok || t.isKnown(let.Value) {
		return tree.MapChildren(e, t.spelledOut)
	}
	return t.spelledOut(tree.Rewrite(let.Body, func(e tree.Expr) tree.Expr {
		if ref, ok := e.(*tree.Ref); ok && ref.Var == let.Var {
			return let.Value
		}
		return e
	}))
}

// added returns what next adds to the variable, or nil if it does anything else.
func (t *tallying) added(next tree.Expr) tree.Expr {
	switch e := next.(type) {
	case *tree.Ref:
		if e.Var == t.own {
			return &tree.Zero{Meta: e.Meta}
		}
	case *tree.Binary:
		earlier := t.added(e.X)
		switch {
		case e.Op == token.ADD && t.isKnown(e.X):
			return plus(t.added(e.Y), e.X)
		case e.Op == token.ADD && t.isKnown(e.Y):
			return plus(earlier, e.Y)
		case e.Op == token.SUB && t.isKnown(e.Y) && e.Type.Kind != tree.KindUint:
			return plus(earlier, &tree.Unary{Meta: e.Meta, Op: token.SUB, X: e.Y})
		}
	}
	return t.inBranches(next, t.added)
}

func plus(earlier, more tree.Expr) tree.Expr {
	switch earlier.(type) {
	case nil:
		return nil
	case *tree.Zero:
		return more
	}
	return &tree.Binary{Meta: *earlier.Info(), Op: token.ADD, X: earlier, Y: more}
}

// sets returns whether next gives the variable the one constant t.flag, or nil if it may give it anything else.
func (t *tallying) sets(next tree.Expr) tree.Expr {
	switch e := next.(type) {
	case *tree.Ref:
		if e.Var == t.own {
			return tree.BoolConst(false)
		}
	case *tree.Const:
		if t.isFlag(e.Value) {
			return tree.BoolConst(true)
		}
	case *tree.Binary:
		isLogic := e.Op == token.LOR || e.Op == token.LAND
		earlier := t.sets(e.X)
		if !isLogic || earlier == nil || !t.isKnown(e.Y) || !t.isFlag(constant.MakeBool(e.Op == token.LOR)) {
			return nil
		}
		if e.Op == token.LAND {
			return logic(earlier, token.LOR, not(e.Y))
		}
		return logic(earlier, token.LOR, e.Y)
	}
	return t.inBranches(next, t.sets)
}

// isFlag reports whether c is the constant that the variable is set to. The first that is asked about is.
func (t *tallying) isFlag(c constant.Value) bool {
	if t.flag == nil {
		t.flag = c
	}
	return c.Kind() == t.flag.Kind() && constant.Compare(c, token.EQL, t.flag)
}

// inBranches returns e, a branch or a local variable, with f of its results. It returns nil if f does, and for any other e.
func (t *tallying) inBranches(e tree.Expr, f func(tree.Expr) tree.Expr) tree.Expr {
	switch e := e.(type) {
	case *tree.Cond:
		then := f(e.Then)
		otherwise := f(e.Else)
		if t.isKnown(e.If) && then != nil && otherwise != nil {
			return &tree.Cond{Meta: tree.Meta{Origin: e.Origin, Type: then.Info().Type}, If: e.If, Then: then, Else: otherwise}
		}
	case *tree.Let:
		if body := f(e.Body); body != nil {
			return &tree.Let{Meta: *body.Info(), Var: e.Var, Value: e.Value, Body: body}
		}
	}
	return nil
}
