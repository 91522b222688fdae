// Package evaluate takes out of a query all that needs no row. It nominates
// such subtrees bottom-up, and replaces the largest of them top-down: constants
// fold, and the rest become parameters.
package evaluate

import (
	"go/token"
	"math"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// A subtree's level is that of the outermost lambda whose parameter it uses.
const (
	pinned = 0           // it must stay, whatever is around it
	free   = math.MaxInt // it uses none from outside itself
)

type evaluator struct {
	levels    map[*tree.Var]int
	nominated map[tree.Expr]bool
	values    map[*tree.Var]tree.Expr // of the local variables that need no row
	done      map[placed]*tree.Param
	params    int
}

// A placed is a subtree at a place; inlining may have put one in several.
type placed struct {
	expr tree.Expr
	when
}

// A when says under what conditions Go would evaluate a subtree.
type when struct {
	guard tree.Expr // those that need no row
	row   bool      // there are others
	item  *tree.Var
}

// Query returns q with its row-independent subtrees replaced.
func Query(q tree.Expr) tree.Expr {
	ev := &evaluator{
		levels:    map[*tree.Var]int{},
		nominated: map[tree.Expr]bool{},
		values:    map[*tree.Var]tree.Expr{},
		done:      map[placed]*tree.Param{},
	}
	ev.nominate(q, 1)
	if !q.Info().Type.IsQuery() {
		delete(ev.nominated, q)
	}
	return ev.replace(q, when{})
}

func (ev *evaluator) nominate(e tree.Expr, depth int) int {
	level := free
	if isPinned(e) {
		level = pinned
	}
	switch e := e.(type) {
	case *tree.Ref:
		if l, ok := ev.levels[e.Var]; ok {
			level = l
		}
	case *tree.Let:
		level = ev.nominate(e.Value, depth)
		ev.levels[e.Var] = level
		level = min(level, ev.nominate(e.Body, depth))
	default:
		if l, ok := e.(*tree.Lambda); ok {
			for _, p := range l.Params {
				ev.levels[p] = depth
			}
			depth++
		}
		tree.MapChildren(e, func(child tree.Expr) tree.Expr {
			level = min(level, ev.nominate(child, depth))
			return child
		})
		if _, ok := e.(*tree.Lambda); ok && level >= depth-1 {
			level = free
		}
	}
	if level == free {
		ev.nominated[e] = true
	} else if op := operatorOf(e); op == tree.ThenBy || op == tree.ThenByDesc {
		ev.keepTies(e)
	}
	return level
}

// keepTies leaves the operators from an OrderBy up to q in the query: a list that Go has sorted no longer shows its ties.
func (ev *evaluator) keepTies(q tree.Expr) {
	for op := operatorOf(q); op != "" && op != "Of"; op = operatorOf(q) {
		if delete(ev.nominated, q); op == tree.OrderBy || op == tree.OrderByDesc {
			return
		}
		q = q.(*tree.Call).Args[0]
	}
}

func operatorOf(e tree.Expr) tree.Op {
	if call, ok := e.(*tree.Call); ok {
		if f, ok := call.Fun.(*tree.Func); ok && f.Pkg.Path == tree.LinqPath {
			return tree.Op(f.Name)
		}
	}
	return ""
}

func isPinned(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Table, *tree.Optional, *tree.Repeat:
		return true
	case *tree.Call:
		f, ok := e.Fun.(*tree.Func)
		return ok && f.Def != nil && f.Def.SQL != nil
	case *tree.Unary:
		return e.Op == token.ARROW
	case *tree.Builtin:
		return e.Name == "panic" && e.Type.Kind != tree.KindTuple
	case *tree.Opaque:
		code := finding.Code(e.Code)
		return code == finding.Random || code == finding.SideEffect || code == finding.Deferred
	}
	return false
}

func (ev *evaluator) replace(e tree.Expr, w when) tree.Expr {
	if l, ok := e.(*tree.Lambda); ok && l.Value == nil {
		return ev.substitute(l) // it runs in Go as a whole
	}
	if ev.nominated[e] && !stays(e) {
		return ev.param(e, w)
	}
	switch e := e.(type) {
	case *tree.Binary:
		if e.Op == token.LAND || e.Op == token.LOR {
			x := ev.replace(e.X, w)
			return &tree.Binary{Meta: e.Meta, Op: e.Op, X: x, Y: ev.replace(e.Y, w.given(x, e.Op == token.LAND))}
		}
	case *tree.Cond:
		test := ev.replace(e.If, w)
		return &tree.Cond{Meta: e.Meta, If: test, Then: ev.replace(e.Then, w.given(test, true)), Else: ev.replace(e.Else, w.given(test, false))}
	case *tree.Let:
		if ev.nominated[e.Value] {
			ev.values[e.Var] = ev.replace(e.Value, w)
			return ev.replace(e.Body, w)
		}
	case *tree.Opaque:
		return &tree.Opaque{Meta: e.Meta, Code: e.Code, Reason: e.Reason, X: ev.children(e.X, w)}
	case *tree.Choice:
		return ev.choice(e, w)
	case *tree.Optional:
		return ev.optional(e, w)
	case *tree.Repeat:
		r := &tree.Repeat{Meta: e.Meta, Source: ev.replace(e.Source, w), Loop: e.Loop}
		w.item = e.Loop.Item
		for _, step := range e.Steps {
			r.Steps = append(r.Steps, ev.optional(step, w))
		}
		return r
	}
	return ev.children(e, w)
}

func (ev *evaluator) children(e tree.Expr, w when) tree.Expr {
	return tree.MapChildren(e, func(child tree.Expr) tree.Expr { return ev.replace(child, w) })
}

func (ev *evaluator) choice(e *tree.Choice, w when) tree.Expr {
	c := &tree.Choice{Meta: e.Meta}
	for i, g := range e.Guards {
		g.Cond = ev.replace(g.Cond, w)
		c.Guards, c.Variants = append(c.Guards, g), append(c.Variants, ev.replace(e.Variants[i], w.given(g.Cond, true)))
	}
	return c
}

func (ev *evaluator) optional(e *tree.Optional, w when) *tree.Optional {
	call := *e.Call
	call.Args = []tree.Expr{call.Args[0]}
	if _, placeholder := call.Args[0].(*tree.Zero); !placeholder {
		call.Args[0] = ev.replace(call.Args[0], w)
	}
	w.guard = tree.Test(w.guard, token.LAND, e.Guard.Cond)
	for _, arg := range e.Call.Args[1:] {
		call.Args = append(call.Args, ev.replace(arg, w))
	}
	return &tree.Optional{Meta: e.Meta, Guard: e.Guard, Call: &call}
}

// given returns the conditions of code that runs only if test has the given value.
func (w when) given(test tree.Expr, value bool) when {
	switch test := test.(type) {
	case *tree.Const:
		return w
	case *tree.Param:
		var cond tree.Expr = test
		if !value {
			cond = &tree.Unary{Meta: test.Meta, Op: token.NOT, X: test}
		}
		w.guard = tree.Test(w.guard, token.LAND, cond)
		return w
	case *tree.Unary:
		if test.Op == token.NOT {
			return w.given(test.X, !value)
		}
	case *tree.Binary:
		if test.Op == token.LAND && value || test.Op == token.LOR && !value {
			return w.given(test.X, value).given(test.Y, value)
		}
	}
	w.row = true
	return w
}

// stays reports whether e is better, or only possible, left as it is.
func stays(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Func, *tree.Lambda:
		return true
	case *tree.Zero:
		return !e.Type.IsQuery()
	case *tree.Composite:
		return e.Type.Kind == tree.KindStruct && !e.Type.Scanner && !e.Type.Time && !tree.Has(e, func(part tree.Expr) bool {
			_, isConst := part.(*tree.Const)
			return part != e && !isConst
		})
	}
	return e.Info().Type.Kind == tree.KindTuple
}

func (ev *evaluator) param(e tree.Expr, w when) tree.Expr {
	if p := ev.done[placed{e, w}]; p != nil {
		return p
	}
	value := tree.Rewrite(ev.substitute(e), fold)
	switch value.(type) {
	case *tree.Const, *tree.Param:
		return value
	}
	ev.params++
	p := &tree.Param{Meta: *e.Info(), ID: ev.params, Value: value, Item: w.item}
	if mayFail(value) {
		p.Guard, p.Recover = w.guard, w.row
	}
	ev.done[placed{e, w}] = p
	return p
}

// substitute replaces the local variables that became parameters.
func (ev *evaluator) substitute(e tree.Expr) tree.Expr {
	if len(ev.values) == 0 {
		return e
	}
	return tree.Rewrite(e, func(e tree.Expr) tree.Expr {
		if ref, ok := e.(*tree.Ref); ok && ev.values[ref.Var] != nil {
			return ev.values[ref.Var]
		}
		return e
	})
}

// mayFail reports whether evaluating e can panic or has an effect.
func mayFail(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Call, *tree.Index, *tree.Slice, *tree.Assert, *tree.MethodValue:
			return true
		case *tree.Builtin:
			return e.Name != "len" && e.Name != "min" && e.Name != "max"
		case *tree.Unary:
			return e.Op == token.MUL
		case *tree.Binary:
			_, fixed := e.Y.(*tree.Const)
			return !fixed && (e.Op == token.QUO || e.Op == token.REM || e.Op == token.SHL || e.Op == token.SHR)
		}
		return false
	})
}
