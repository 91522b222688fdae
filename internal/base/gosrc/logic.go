package gosrc

import (
	"cmp"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// Inlining makes conditions that nobody would write, and that go vet reports. This file prints them as a person would.

func isLogic(e tree.Expr) bool {
	b, ok := e.(*tree.Binary)
	return ok && (b.Op == token.LAND || b.Op == token.LOR)
}

func isEquality(e tree.Expr) bool {
	b, ok := e.(*tree.Binary)
	return ok && (b.Op == token.EQL || b.Op == token.NEQ)
}

var opposite = map[token.Token]token.Token{token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR}

// negated returns !e with the negation moved inside &&, || and comparisons.
func negated(e tree.Expr) tree.Expr {
	b, ok := e.(*tree.Binary)
	if ok && opposite[b.Op] != token.ILLEGAL && hasTotalOrder(b.X) && hasTotalOrder(b.Y) {
		return &tree.Binary{Meta: b.Meta, Op: opposite[b.Op], X: b.X, Y: b.Y}
	}
	if !isLogic(e) {
		return tree.Not(e)
	}
	other := token.LAND
	if b.Op == token.LAND {
		other = token.LOR
	}
	return &tree.Binary{Meta: b.Meta, Op: other, X: negated(b.X), Y: negated(b.Y)}
}

// hasTotalOrder is false for a float, since NaN is neither less nor more than another.
func hasTotalOrder(e tree.Expr) bool {
	t := e.Info().Type
	return t.IsInteger() || t.Kind == tree.KindString
}

// termsOf returns the operands of a chain of op.
func termsOf(e tree.Expr, op token.Token) []tree.Expr {
	if b, ok := e.(*tree.Binary); ok && b.Op == op {
		return append(termsOf(b.X, op), termsOf(b.Y, op)...)
	}
	return []tree.Expr{e}
}

// logic prints a chain of && or ||. It leaves out a repeated term, and hides
// the second constant of x == 1 && x == 2, or of x != 1 || x != 2.
func (p *Printer) logic(e *tree.Binary) string {
	suspect := token.EQL
	if e.Op == token.LOR {
		suspect = token.NEQ
	}
	var texts, compared []string
	since := 0 // the terms from here on have no effect
	for _, term := range termsOf(e, e.Op) {
		text := p.operand(term, e.Op.Precedence()+1)
		if hasEffect(term) {
			since = len(texts) + 1
		} else if slices.Contains(texts[min(since, len(texts)):], text) {
			continue
		}
		texts = append(texts, text)
		if subject, constant := comparedWithConstant(term, suspect); subject != nil {
			name := p.operand(subject, suspect.Precedence()+1)
			if slices.Contains(compared, name) {
				texts[len(texts)-1] = name + " " + suspect.String() + " " + p.nonConstant(constant)
			}
			compared = append(compared, name)
		}
	}
	return strings.Join(texts, " "+e.Op.String()+" ")
}

// comparedWithConstant returns the operands of e, if it applies op to a constant and to something else.
func comparedWithConstant(e tree.Expr, op token.Token) (subject, constant tree.Expr) {
	b, ok := e.(*tree.Binary)
	switch {
	case !ok || b.Op != op || isConstant(b.X) == isConstant(b.Y):
		return nil, nil
	case isConstant(b.X):
		return b.Y, b.X
	}
	return b.X, b.Y
}

// An Arm is one branch of an if statement. The last may have no Cond.
type Arm struct {
	Cond tree.Expr
	Body func() string
}

// Switch prints arms as a switch, if there are several that compare one variable with distinct constants.
func (p *Printer) Switch(arms []Arm) (text string, ok bool) {
	var tag tree.Expr
	var all []string
	heads := make([]string, len(arms))
	for i, arm := range arms {
		if arm.Cond == nil {
			heads[i] = "default:\n"
			continue
		}
		var values []string
		for _, term := range termsOf(p.inPlace(arm.Cond), token.LOR) {
			subject, constant := comparedWithConstant(p.inPlace(term), token.EQL)
			c, isConst := constant.(*tree.Const)
			if !isConst || !IsSamePlace(p.inPlace(subject), cmp.Or(tag, p.inPlace(subject))) || slices.Contains(all, c.Value.ExactString()) {
				return "", false
			}
			tag = p.inPlace(subject)
			all = append(all, c.Value.ExactString())
			values = append(values, p.As(c, tag.Info().Type))
		}
		heads[i] = "case " + strings.Join(values, ", ") + ":\n"
	}
	if len(arms) < 2 || arms[1].Cond == nil {
		return "", false
	}
	return p.labelled(nil, func() string {
		text := "switch " + p.Print(tag) + " {\n"
		for i, arm := range arms {
			text += heads[i] + arm.Body()
		}
		return text + "}"
	}), true
}

// IsSamePlace reports whether x and y are one variable, or the same field of one.
func IsSamePlace(x, y tree.Expr) bool {
	switch x := x.(type) {
	case *tree.Ref:
		y, ok := y.(*tree.Ref)
		return ok && x.Var == y.Var
	case *tree.Field:
		y, ok := y.(*tree.Field)
		return ok && x.Index == y.Index && IsSamePlace(x.X, y.X)
	case *tree.Unary:
		y, ok := y.(*tree.Unary)
		return ok && x.Op == token.MUL && y.Op == token.MUL && IsSamePlace(x.X, y.X)
	}
	return false
}

// inPlace returns the value of e if that is a parameter which is printed where it is used, and else e.
func (p *Printer) inPlace(e tree.Expr) tree.Expr {
	param, ok := e.(*tree.Param)
	if !ok {
		return e
	}
	if p.Expr != nil {
		if _, hasVariable := p.Expr(e); hasVariable {
			return e
		}
	}
	return param.Value
}

// armsOf returns the arms of s and of the if statements that follow its else.
func (p *Printer) armsOf(s *tree.If) []Arm {
	arms := []Arm{{Cond: s.Cond, Body: func() string { return p.Block(s.Then) }}}
	if len(s.Else) == 0 {
		return arms
	}
	if next, ok := s.Else[0].(*tree.If); ok && len(s.Else) == 1 {
		return append(arms, p.armsOf(next)...)
	}
	return append(arms, Arm{Body: func() string { return p.Block(s.Else) }})
}
