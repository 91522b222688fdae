package evaluate

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Query returns q with the subtrees that need no row replaced.
func Query(q tree.Expr) tree.Expr {
	ev := &evaluator{
		nominated: nominate(q),
		locals:    map[*tree.Var]tree.Expr{},
		params:    map[use]*tree.Param{},
	}
	return ev.replace(q, conditions{})
}

type evaluator struct {
	nominated map[tree.Expr]bool
	locals    map[*tree.Var]tree.Expr // what replaces the local variables that need no row
	params    map[use]*tree.Param
}

// A use is a subtree under its conditions. Inlining may have put one subtree in several places.
type use struct {
	expr tree.Expr
	when conditions
}

// conditions say when Go would evaluate a subtree.
type conditions struct {
	guard tree.Expr // those that need no row; nil if there are none
	onRow bool      // there are others
	item  *tree.Var // in a step of a loop, the entry of the log that it is evaluated for
}

// given returns the conditions of code that runs only if test is as wanted.
func (c conditions) given(test tree.Expr, wanted bool) conditions {
	switch test := test.(type) {
	case *tree.Const:
		return c
	case *tree.Param:
		if wanted {
			return c.and(test)
		}
		return c.and(&tree.Unary{Meta: test.Meta, Op: token.NOT, X: test})
	case *tree.Unary:
		if test.Op == token.NOT {
			return c.given(test.X, !wanted)
		}
	case *tree.Binary:
		if decidesBoth := test.Op == token.LAND && wanted || test.Op == token.LOR && !wanted; decidesBoth {
			return c.given(test.X, wanted).given(test.Y, wanted)
		}
	}
	c.onRow = true
	return c
}

func (c conditions) and(guard tree.Expr) conditions {
	if trees.IsTrue(guard) {
		return c
	}
	c.guard = tree.Test(c.guard, token.LAND, guard)
	return c
}

func (ev *evaluator) replace(e tree.Expr, when conditions) tree.Expr {
	if l, ok := e.(*tree.Lambda); ok && l.Value == nil {
		return ev.substituteLocals(l) // it runs in Go as a whole
	}
	if ev.nominated[e] && !staysAsItIs(e) {
		return ev.param(e, when)
	}
	switch e := e.(type) {
	case *tree.Binary:
		if e.Op == token.LAND || e.Op == token.LOR {
			x := ev.replace(e.X, when)
			y := ev.replace(e.Y, when.given(x, e.Op == token.LAND))
			return &tree.Binary{Meta: e.Meta, Op: e.Op, X: x, Y: y}
		}
	case *tree.Cond:
		out := &tree.Cond{Meta: e.Meta, If: ev.replace(e.If, when)}
		out.Then = ev.replace(e.Then, when.given(out.If, true))
		out.Else = ev.replace(e.Else, when.given(out.If, false))
		return out
	case *tree.Let:
		if ev.nominated[e.Value] {
			ev.locals[e.Var] = ev.replace(e.Value, when)
			return ev.replace(e.Body, when)
		}
	case *tree.Opaque: // its call stays, and only the operands can go
		return &tree.Opaque{Meta: e.Meta, Code: e.Code, Reason: e.Reason, X: ev.replaceChildren(e.X, when)}
	case *tree.Choice:
		return ev.replaceInChoice(e, when)
	case *tree.Optional:
		return ev.replaceInOptional(e, when)
	case *tree.Repeat:
		return ev.replaceInRepeat(e, when)
	}
	return ev.replaceChildren(e, when)
}

func (ev *evaluator) replaceChildren(e tree.Expr, when conditions) tree.Expr {
	return tree.MapChildren(e, func(child tree.Expr) tree.Expr { return ev.replace(child, when) })
}

func (ev *evaluator) replaceInChoice(e *tree.Choice, when conditions) tree.Expr {
	out := &tree.Choice{Meta: e.Meta}
	for i, guard := range e.Guards {
		guard.Cond = ev.replace(guard.Cond, when)
		out.Guards = append(out.Guards, guard)
		out.Variants = append(out.Variants, ev.replace(e.Variants[i], when.given(guard.Cond, true)))
	}
	return out
}

func (ev *evaluator) replaceInOptional(e *tree.Optional, when conditions) *tree.Optional {
	source := e.Call.Args[0]
	if !trees.IsZero(source) { // a step of a loop has none
		source = ev.replace(source, when)
	}
	call := *e.Call
	call.Args = []tree.Expr{source}
	guarded := when.and(e.Guard.Cond)
	for _, arg := range e.Call.Args[1:] {
		call.Args = append(call.Args, ev.replace(arg, guarded))
	}
	return &tree.Optional{Meta: e.Meta, Guard: e.Guard, Call: &call}
}

func (ev *evaluator) replaceInRepeat(e *tree.Repeat, when conditions) tree.Expr {
	out := &tree.Repeat{Meta: e.Meta, Source: ev.replace(e.Source, when), Loop: e.Loop}
	when.item = e.Loop.Item
	for _, step := range e.Steps {
		out.Steps = append(out.Steps, ev.replaceInOptional(step, when))
	}
	return out
}

// staysAsItIs reports whether e, though it needs no row, is better not made a parameter, or cannot be.
func staysAsItIs(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Func, *tree.Lambda:
		return true
	case *tree.Zero:
		return !e.Type.IsQuery()
	case *tree.Composite:
		isUnnameable := e.Amends && !token.IsExported(e.Type.Name) // it may be another package's embedded struct
		return isRecordOfConstants(e) || isUnnameable && !mapping.IsColumn(e.Type)
	case *tree.Convert: // fmt.Sprintf needs the type of what is in an interface
		return e.Type.Kind == tree.KindInterface && e.X.Info().Type.Basic != ""
	}
	return e.Info().Type.Kind == tree.KindTuple
}

// isRecordOfConstants reports whether each field of a literal can be a constant in the SQL.
func isRecordOfConstants(literal *tree.Composite) bool {
	if t := literal.Type; t.Kind != tree.KindStruct || t.Scanner || t.Time {
		return false
	}
	for _, elem := range literal.Elems {
		if _, ok := elem.(*tree.Const); !ok {
			return false
		}
	}
	return true
}

// param returns the parameter that replaces e, or the constant that e folds to.
func (ev *evaluator) param(e tree.Expr, when conditions) tree.Expr {
	key := use{expr: e, when: when}
	if p := ev.params[key]; p != nil {
		return p
	}
	value := tree.Rewrite(ev.substituteLocals(e), fold)
	switch value.(type) {
	case *tree.Const, *tree.Param:
		return value
	}
	p := &tree.Param{Meta: *e.Info(), ID: len(ev.params) + 1, Value: value, Item: when.item}
	if mayFail(value) {
		p.Guard = when.guard
		p.Recover = when.onRow
	}
	ev.params[key] = p
	return p
}

// substituteLocals replaces the uses of the local variables that became parameters.
func (ev *evaluator) substituteLocals(e tree.Expr) tree.Expr {
	if len(ev.locals) == 0 {
		return e
	}
	return tree.Rewrite(e, func(e tree.Expr) tree.Expr {
		if ref, ok := e.(*tree.Ref); ok && ev.locals[ref.Var] != nil {
			return ev.locals[ref.Var]
		}
		return e
	})
}

// mayFail reports whether evaluating e can panic, or has an effect.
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
			_, byConstant := e.Y.(*tree.Const)
			return !byConstant && (e.Op == token.QUO || e.Op == token.REM || e.Op == token.SHL || e.Op == token.SHR)
		}
		return false
	})
}
