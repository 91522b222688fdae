package transform

import (
	"go/constant"
	"go/token"
	"time"

	"github.com/linqvet/linqvet/translate/tree"
)

// Builtin lists the rules that are always there.
var Builtin = []Rule{
	For("validIsNotNull", validIsNotNull),
	For("newIsAddress", newIsAddress),
	For("branchIsLogic", branchIsLogic),
	For("compareIsOperator", compareIsOperator),
	For("expandOr", expandOr),
	For("expandDuration", expandDuration),
	For("zeroIsInstant", zeroIsInstant),
}

// validIsNotNull: n.Valid => a null test, for sql.NullString and its kin.
func validIsNotNull(e *tree.Field) tree.Expr {
	if !e.X.Info().Type.IsSQLNull() || e.Index != 1 {
		return nil
	}
	return &tree.Builtin{Meta: e.Meta, Name: tree.BuiltinValid, Args: []tree.Expr{e.X}}
}

// newIsAddress: new(x) => &x.
func newIsAddress(e *tree.Builtin) tree.Expr {
	if e.Name != "new" || len(e.Args) != 1 {
		return nil
	}
	return &tree.Unary{Meta: e.Meta, Op: token.AND, X: e.Args[0]}
}

// branchIsLogic: if a { return true }; return b => a || b, and the like. An
// index can serve OR and AND, but not CASE.
func branchIsLogic(e *tree.Cond) tree.Expr {
	if e.Type.Kind != tree.KindBool {
		return nil
	}
	test, other := e.If, e.Else
	c, ok := e.Then.(*tree.Const)
	if !ok {
		if c, ok = e.Else.(*tree.Const); !ok {
			return nil
		}
		test, other = tree.Not(test), e.Then
	}
	if constant.BoolVal(c.Value) {
		return &tree.Binary{Meta: e.Meta, Op: token.LOR, X: as(test, e.Type), Y: other}
	}
	return &tree.Binary{Meta: e.Meta, Op: token.LAND, X: as(tree.Not(test), e.Type), Y: other}
}

func as(e tree.Expr, t *tree.Type) tree.Expr {
	if tree.Identical(e.Info().Type, t) {
		return e
	}
	return &tree.Convert{Meta: tree.Meta{Origin: e.Info().Origin, Type: t}, X: e}
}

// compareIsOperator: cmp.Compare(a, b) < 0 => a < b, and a.Compare(b) < 0 =>
// a.Before(b). Floats are refused, because Compare orders NaN and < does not.
func compareIsOperator(e *tree.Binary) tree.Expr {
	zero, ok := e.Y.(*tree.Const)
	if !ok || e.Op.Precedence() != token.EQL.Precedence() || !zero.Type.IsInteger() || constant.Sign(zero.Value) != 0 {
		return nil
	}
	switch tree.Callee(e.X) {
	case "cmp.Compare", "strings.Compare":
		if args := e.X.(*tree.Call).Args; args[0].Info().Type.Kind != tree.KindFloat {
			return &tree.Binary{Meta: e.Meta, Op: e.Op, X: args[0], Y: args[1]}
		}
	case "time.Time.Compare":
		args := e.X.(*tree.Call).Args
		name := map[token.Token]string{token.LSS: "Before", token.GEQ: "Before", token.GTR: "After", token.LEQ: "After", token.EQL: "Equal", token.NEQ: "Equal"}[e.Op]
		call := tree.MethodCall(args[0], name, tree.Bool, args[1])
		if call.Origin = e.Origin; e.Op == token.GEQ || e.Op == token.LEQ || e.Op == token.NEQ {
			return as(tree.Not(call), e.Type)
		}
		return as(call, e.Type)
	}
	return nil
}

// expandOr: cmp.Or(a, b) => a if a is not zero, else b.
func expandOr(e *tree.Call) tree.Expr {
	if tree.Callee(e) != "cmp.Or" || e.Spread || len(e.Args) == 0 {
		return nil
	}
	result := e.Args[len(e.Args)-1]
	for i := len(e.Args) - 2; i >= 0; i-- {
		v := &tree.Var{Name: "value", Type: e.Type}
		value := &tree.Ref{Meta: e.Meta, Var: v}
		set := tree.Test(value, token.NEQ, &tree.Zero{Meta: e.Meta})
		result = &tree.Let{Meta: e.Meta, Var: v, Value: e.Args[i], Body: &tree.Cond{Meta: e.Meta, If: set, Then: value, Else: result}}
	}
	return result
}

// expandDuration: d.Hours() => float64(d/Hour) + float64(d%Hour)/float64(Hour),
// which rounds as package time does.
func expandDuration(e *tree.Call) tree.Expr {
	var unit time.Duration
	switch tree.Callee(e) {
	case "time.Duration.Hours":
		unit = time.Hour
	case "time.Duration.Minutes":
		unit = time.Minute
	case "time.Duration.Seconds":
		unit = time.Second
	case "time.Duration.Milliseconds":
		unit = time.Millisecond
	default:
		return nil
	}
	meta := *e.Args[0].Info()
	v, size := &tree.Var{Name: "d", Type: meta.Type}, constant.MakeInt64(int64(unit))
	part := func(op token.Token) tree.Expr {
		return as(&tree.Binary{Meta: meta, Op: op, X: tree.RefTo(v), Y: &tree.Const{Meta: meta, Value: size}}, e.Type)
	}
	body := part(token.QUO)
	if e.Type.Kind == tree.KindFloat {
		fraction := &tree.Binary{Meta: e.Meta, Op: token.QUO, X: part(token.REM), Y: &tree.Const{Meta: e.Meta, Value: size}}
		body = &tree.Binary{Meta: e.Meta, Op: token.ADD, X: body, Y: fraction}
	}
	return &tree.Let{Meta: e.Meta, Var: v, Value: e.Args[0], Body: body}
}

// zeroIsInstant: t.IsZero() => t.Equal(time.Time{}).
func zeroIsInstant(e *tree.Call) tree.Expr {
	if tree.Callee(e) != "time.Time.IsZero" {
		return nil
	}
	call := tree.MethodCall(e.Args[0], "Equal", e.Type, &tree.Zero{Meta: *e.Args[0].Info()})
	call.Origin = e.Origin
	return call
}
