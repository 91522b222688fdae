package transform

import (
	"go/constant"
	"go/token"
	"slices"
	"time"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Builtin lists the rules that are always there. Each has cases in testdata/rules.txtar.
var Builtin = []Rule{
	For("validIsNotNull", validIsNotNull),
	For("newIsAddress", newIsAddress),
	For("branchIsLogic", branchIsLogic),
	For("compareIsOperator", compareIsOperator),
	For("expandOr", expandOr),
	For("expandDuration", expandDuration),
	For("compareWithZero", compareWithZero),
}

// validIsNotNull is for sql.NullString and its kin, whose two fields are one column.
//
//	n.Valid  =>  valid(n)
func validIsNotNull(e *tree.Field) tree.Expr {
	if !mapping.IsNullStruct(e.X.Info().Type) || e.Name() != "Valid" {
		return nil
	}
	return &tree.Builtin{Meta: e.Meta, Name: tree.BuiltinValid, Args: []tree.Expr{e.X}}
}

// newIsAddress leaves the binder one way to make a pointer from a value.
//
//	new(x)  =>  &x
func newIsAddress(e *tree.Builtin) tree.Expr {
	if e.Name != "new" || len(e.Args) != 1 {
		return nil
	}
	return &tree.Unary{Meta: e.Meta, Op: token.AND, X: e.Args[0]}
}

// branchIsLogic helps the planner: an index can serve OR and AND, but not CASE.
//
//	if a { return true }; return b   =>  a || b
//	if a { return false }; return b  =>  !a && b
func branchIsLogic(e *tree.Cond) tree.Expr {
	if e.Type.Kind != tree.KindBool {
		return nil
	}
	if result, ok := e.Then.(*tree.Const); ok {
		return shortCircuit(e.Meta, e.If, result, e.Else)
	}
	if result, ok := e.Else.(*tree.Const); ok {
		return shortCircuit(e.Meta, tree.Not(e.If), result, e.Then)
	}
	return nil
}

// shortCircuit returns the || or && that gives result if test holds, and else otherwise.
func shortCircuit(meta tree.Meta, test tree.Expr, result *tree.Const, otherwise tree.Expr) tree.Expr {
	if constant.BoolVal(result.Value) {
		return &tree.Binary{Meta: meta, Op: token.LOR, X: converted(test, meta.Type), Y: otherwise}
	}
	return &tree.Binary{Meta: meta, Op: token.LAND, X: converted(tree.Not(test), meta.Type), Y: otherwise}
}

func converted(e tree.Expr, to *tree.Type) tree.Expr {
	if tree.Identical(e.Info().Type, to) {
		return e
	}
	return &tree.Convert{Meta: tree.Meta{Origin: e.Info().Origin, Type: to}, X: e}
}

// A methodTest is a method that gives the answer of an operator, or the opposite.
type methodTest struct {
	method  string
	negated bool
}

var timeTests = map[token.Token]methodTest{
	token.LSS: {method: "Before"},
	token.GEQ: {method: "Before", negated: true},
	token.GTR: {method: "After"},
	token.LEQ: {method: "After", negated: true},
	token.EQL: {method: "Equal"},
	token.NEQ: {method: "Equal", negated: true},
}

var decimalTests = map[token.Token]methodTest{
	token.LSS: {method: "LessThan"},
	token.GEQ: {method: "GreaterThanOrEqual"},
	token.GTR: {method: "GreaterThan"},
	token.LEQ: {method: "LessThanOrEqual"},
	token.EQL: {method: "Equal"},
	token.NEQ: {method: "Equal", negated: true},
}

const decimalMethod = mapping.DecimalPath + ".Decimal."

// on returns the test of x against y, in place of the expression that has meta.
func (t methodTest) on(meta tree.Meta, x, y tree.Expr) tree.Expr {
	out := tree.MethodCall(x, t.method, tree.Bool, y)
	out.Origin = meta.Origin
	if t.negated {
		return converted(tree.Not(out), meta.Type)
	}
	return converted(out, meta.Type)
}

// compareIsOperator lets an index serve a three-way comparison with zero. It
// declines floats, because Compare puts NaN in order and < does not.
//
//	cmp.Compare(a, b) < 0  =>  a < b
//	a.Compare(b) < 0       =>  a.Before(b)
func compareIsOperator(e *tree.Binary) tree.Expr {
	call, isCall := e.X.(*tree.Call)
	test, isComparison := timeTests[e.Op]
	if !isCall || !isComparison || !isIntegerZero(e.Y) {
		return nil
	}
	switch tree.Callee(call) {
	case "cmp.Compare", "strings.Compare":
		if call.Args[0].Info().Type.Kind != tree.KindFloat {
			return &tree.Binary{Meta: e.Meta, Op: e.Op, X: call.Args[0], Y: call.Args[1]}
		}
	case "time.Time.Compare":
		return test.on(e.Meta, call.Args[0], call.Args[1])
	case decimalMethod + "Cmp", decimalMethod + "Compare":
		return decimalTests[e.Op].on(e.Meta, call.Args[0], call.Args[1])
	case decimalMethod + "Sign":
		return decimalTests[e.Op].on(e.Meta, call.Args[0], &tree.Zero{Meta: *call.Args[0].Info()})
	}
	return nil
}

func isIntegerZero(e tree.Expr) bool {
	c, ok := e.(*tree.Const)
	return ok && c.Type.IsInteger() && constant.Sign(c.Value) == 0
}

// expandOr spells out cmp.Or. It declines a spread slice, whose length is not known.
//
//	cmp.Or(a, b)  =>  value := a; if value != zero { return value }; return b
func expandOr(e *tree.Call) tree.Expr {
	if !trees.IsCallOf(e, "cmp.Or") || e.Spread || len(e.Args) == 0 {
		return nil
	}
	last := len(e.Args) - 1
	result := e.Args[last]
	for _, arg := range slices.Backward(e.Args[:last]) {
		v := &tree.Var{Name: "value", Type: e.Type}
		value := &tree.Ref{Meta: e.Meta, Var: v}
		isSet := tree.Test(value, token.NEQ, &tree.Zero{Meta: e.Meta})
		either := &tree.Cond{Meta: e.Meta, If: isSet, Then: value, Else: result}
		result = &tree.Let{Meta: e.Meta, Var: v, Value: arg, Body: either}
	}
	return result
}

var durationUnits = map[string]time.Duration{
	"time.Duration.Hours":        time.Hour,
	"time.Duration.Minutes":      time.Minute,
	"time.Duration.Seconds":      time.Second,
	"time.Duration.Milliseconds": time.Millisecond,
}

// expandDuration divides as package time does, so that the result is rounded alike.
//
//	d.Hours()         =>  float64(d/Hour) + float64(d%Hour)/float64(Hour)
//	d.Milliseconds()  =>  int64(d/Millisecond)
func expandDuration(e *tree.Call) tree.Expr {
	unit, ok := durationUnits[tree.Callee(e)]
	if !ok {
		return nil
	}
	duration := *e.Args[0].Info()
	d := &tree.Var{Name: "d", Type: duration.Type}
	size := constant.MakeInt64(int64(unit))
	byUnit := func(op token.Token) tree.Expr {
		divisor := &tree.Const{Meta: duration, Value: size}
		return converted(&tree.Binary{Meta: duration, Op: op, X: tree.RefTo(d), Y: divisor}, e.Type)
	}
	body := byUnit(token.QUO)
	if e.Type.Kind == tree.KindFloat {
		fraction := &tree.Binary{Meta: e.Meta, Op: token.QUO, X: byUnit(token.REM), Y: &tree.Const{Meta: e.Meta, Value: size}}
		body = &tree.Binary{Meta: e.Meta, Op: token.ADD, X: body, Y: fraction}
	}
	return &tree.Let{Meta: e.Meta, Var: d, Value: e.Args[0], Body: body}
}

// testsAgainstZero gives the comparison with the zero value that each method is.
var testsAgainstZero = map[string]methodTest{
	"time.Time.IsZero":           timeTests[token.EQL],
	decimalMethod + "IsZero":     decimalTests[token.EQL],
	decimalMethod + "IsNegative": decimalTests[token.LSS],
	decimalMethod + "IsPositive": decimalTests[token.GTR],
}

// compareWithZero leaves the binder one way to compare times, and one for decimals.
//
//	t.IsZero()      =>  t.Equal(time.Time{})
//	d.IsNegative()  =>  d.LessThan(decimal.Decimal{})
func compareWithZero(e *tree.Call) tree.Expr {
	if len(e.Args) != 1 {
		return nil
	}
	test, ok := testsAgainstZero[tree.Callee(e)]
	if !ok {
		return nil
	}
	return test.on(e.Meta, e.Args[0], &tree.Zero{Meta: *e.Args[0].Info()})
}
