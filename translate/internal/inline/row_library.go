package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// This file has the functions of the standard library that row code puts in other terms.

var (
	timePackage   = tree.Package{Path: "time", Name: "time"}
	slicesPackage = tree.Package{Path: "slices", Name: "slices"}
)

// libraryCall returns the value of the call s of f, or nil if it is no such function.
func (in *inliner) libraryCall(f *tree.Func, s site) value {
	if !in.Thorough {
		return nil
	}
	switch name := f.FullName(); {
	case name == "time.Since" && in.needsRow(s.args[0]):
		return code{timeMethod(s.meta, now(typeOf(s.args[0])), "Sub", in.asGo(s.args[0]))}
	case name == "time.Until" && in.needsRow(s.args[0]):
		return code{timeMethod(s.meta, in.asGo(s.args[0]), "Sub", now(typeOf(s.args[0])))}
	case name == "slices.ContainsFunc" && isStatic(s.args[1]):
		return in.containsFunc(s)
	}
	return nil
}

func now(t *tree.Type) tree.Expr { return tree.CallOf(timePackage, "Now", t) }

func timeMethod(meta tree.Meta, t tree.Expr, name string, arg tree.Expr) tree.Expr {
	call := tree.MethodCall(t, name, meta.Type, arg)
	call.Origin = meta.Origin
	return call
}

// comparedAge returns a comparison of an age as one of times, which an index can serve. It returns nil for any other.
//
//	time.Now().Sub(t) > d  =>  t.Before(time.Now().Add(-d))
//	t.Sub(time.Now()) > d  =>  t.After(time.Now().Add(d))
func (in *inliner) comparedAge(e *tree.Binary) tree.Expr {
	isGreater := e.Op == token.GTR || e.Op == token.LEQ
	isOrdering := isGreater || e.Op == token.LSS || e.Op == token.GEQ
	if !isOrdering || tree.Callee(e.X) != "time.Time.Sub" || !tree.Identical(e.Type, tree.Bool) || in.exprNeedsRow(e.Y) {
		return nil
	}
	operands := e.X.(*tree.Call).Args
	at := slices.IndexFunc(operands, func(operand tree.Expr) bool { return tree.Callee(operand) == "time.Now" })
	if at < 0 || !in.exprNeedsRow(operands[1-at]) {
		return nil
	}
	offset := e.Y
	isPast := at == 0
	if isPast {
		offset = &tree.Unary{Meta: *offset.Info(), Op: token.SUB, X: offset}
	}
	method := "After"
	if isGreater == isPast {
		method = "Before"
	}
	bound := timeMethod(*operands[at].Info(), operands[at], "Add", offset)
	test := timeMethod(e.Meta, operands[1-at], method, bound)
	if e.Op == token.LEQ || e.Op == token.GEQ {
		return tree.Not(test)
	}
	return test
}

// containsFunc reduces the function of slices.ContainsFunc. Over a literal, it calls that for each element.
func (in *inliner) containsFunc(s site) value {
	list := s.args[0]
	elems, isKnown := knownElements(list)
	if !isKnown {
		return code{containsFunc(s.meta.Origin, in.asGo(list), in.reduceArgument(s.args[1]))}
	}
	var found tree.Expr = tree.BoolConst(false)
	for _, elem := range elems {
		test := in.apply(&frame{isRow: true}, site{meta: s.meta, fun: s.args[1], name: s.name, args: []value{elem}})
		found = logic(found, token.LOR, in.asGo(test))
	}
	return code{found}
}

func containsFunc(at tree.Origin, list, test tree.Expr) tree.Expr {
	call := tree.CallOf(slicesPackage, "ContainsFunc", tree.Bool, list, test)
	call.Origin = at
	return call
}
