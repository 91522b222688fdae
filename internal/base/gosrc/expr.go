package gosrc

import (
	"fmt"
	"go/constant"
	"go/token"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// primary is the precedence of what never needs parentheses.
const primary = token.HighestPrec

// Print returns e as Go, with the type that it has in the tree.
func (p *Printer) Print(e tree.Expr) string { return p.operand(e, 0) }

// As returns e for a place that expects the type want, and so converts by itself.
func (p *Printer) As(e tree.Expr, want *tree.Type) string { return p.operandAs(e, want, 0) }

// operandAs is As, in parentheses if e binds less tightly than least.
func (p *Printer) operandAs(e tree.Expr, want *tree.Type, least int) string {
	if want == nil || !tree.Identical(e.Info().Type, want) {
		return p.operand(e, least)
	}
	switch e := e.(type) {
	case *tree.Const:
		text := p.constant(e)
		isSignedOperand := least > 0 && text[0] == '-'
		if least < primary && !isSignedOperand {
			return text
		}
	case *tree.Zero:
		if text, typed := p.zero(e.Type); !typed {
			return text
		}
	case *tree.Convert:
		if e.Implicit {
			return p.operand(e.X, least)
		}
	}
	return p.operand(e, least)
}

// operand returns e, in parentheses if it binds less tightly than least.
func (p *Printer) operand(e tree.Expr, least int) string {
	text, precedence := p.node(e)
	if precedence < least {
		return "(" + text + ")"
	}
	return text
}

func (p *Printer) node(e tree.Expr) (text string, precedence int) {
	if p.Expr != nil {
		if text, ok := p.Expr(e); ok {
			return text, primary
		}
	}
	switch e := e.(type) {
	case *tree.Const:
		return p.typedConstant(e)
	case *tree.Unary:
		if p.forCompiler() && e.Op == token.NOT && (isLogic(p.inPlace(e.X)) || isEquality(p.inPlace(e.X))) {
			return p.node(negated(p.inPlace(e.X)))
		}
		return p.unary(e)
	case *tree.Binary:
		if p.forCompiler() && isLogic(e) {
			return p.logic(e), e.Op.Precedence()
		}
		return p.binary(e), e.Op.Precedence()
	case *tree.Opaque:
		return p.node(e.X)
	case *tree.Ref:
		if e.Var.Stands != nil && p.forPeople() {
			return p.node(e.Var.Stands)
		}
	case *tree.Param:
		return p.node(e.Value)
	case *tree.Convert:
		if e.Implicit && p.forPeople() {
			return p.node(e.X)
		}
		return p.conversion(e.Type, p.nonConstant(e.X)), primary
	}
	return p.primary(e), primary
}

func (p *Printer) primary(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Zero:
		text, typed := p.zero(e.Type)
		if typed || p.forPeople() {
			return text
		}
		return p.conversion(e.Type, text)
	case *tree.Ref:
		if p.forPeople() {
			return e.Var.Name
		}
		return p.Names.Use(e.Var)
	case *tree.Global:
		return p.Symbol(e.Symbol)
	case *tree.Func:
		return p.funcValue(e)
	case *tree.MethodValue:
		return p.method(e.Recv, e.Func)
	case *tree.Field:
		if p.forPeople() && isLoopItem(e.X) {
			return e.Name()
		}
		return p.holder(e.X) + "." + e.Name()
	case *tree.Call:
		return p.call(e)
	case *tree.Builtin:
		return p.builtin(e)
	case *tree.Assert:
		return p.operand(e.X, primary) + ".(" + p.Type(e.To) + ")"
	case *tree.Index:
		if t := e.X.Info().Type; t.Kind == tree.KindMap {
			return p.operand(e.X, primary) + "[" + p.As(e.Key, t.Key) + "]"
		}
		return p.indexed(e.X) + "[" + p.index(e.Key) + "]"
	case *tree.Slice:
		text := p.indexed(e.X) + "[" + p.index(e.Low) + ":" + p.index(e.High)
		if e.Max != nil {
			text += ":" + p.index(e.Max)
		}
		return text + "]"
	case *tree.Composite:
		return p.composite(e)
	case *tree.Lambda:
		return p.lambda(e)
	case *tree.Cond, *tree.Let, *tree.Choice:
		return p.immediate(e.Info().Type, func() string { return p.Result(e) })
	}
	return p.query(e)
}

// isLoopItem reports whether e is the Item of a [tree.Loop], whose fields stand
// for variables of the user's loop. Inlining gives its type a negative number.
func isLoopItem(e tree.Expr) bool {
	ref, ok := e.(*tree.Ref)
	return ok && ref.Type.Local < 0
}

func (p *Printer) unary(e *tree.Unary) (text string, precedence int) {
	_, isLiteral := e.X.(*tree.Composite)
	switch {
	case e.Op == token.AND && !isLiteral && !p.addressable(e.X):
		return p.Support("Ref") + "(" + p.Print(e.X) + ")", primary
	case isConstant(e.X):
		return e.Op.String() + p.nonConstant(e.X), token.UnaryPrec
	}
	return e.Op.String() + p.operand(e.X, primary), token.UnaryPrec
}

// addressable reports whether & can stand before e. For people it always can.
func (p *Printer) addressable(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Ref, *tree.Global:
		return true
	case *tree.Unary:
		return e.Op == token.MUL
	case *tree.Field:
		return p.addressable(e.X)
	case *tree.Index:
		kind := e.X.Info().Type.Kind
		if kind == tree.KindArray {
			return p.addressable(e.X)
		}
		return kind == tree.KindSlice
	}
	return p.forPeople()
}

func (p *Printer) binary(e *tree.Binary) string {
	left := e.Op.Precedence()
	right := left + 1 // operators group to the left
	x := p.operand(e.X, left)
	var y string
	switch {
	case isConstant(e.X) && isConstant(e.Y): // the compiler would fold them, and might find an overflow
		x = p.nonConstant(e.X)
		y = p.operandAs(e.Y, e.X.Info().Type, right)
	case isConstant(e.X) && !isShift(e.Op):
		x = p.operandAs(e.X, e.Y.Info().Type, left)
		y = p.operand(e.Y, right)
	case hasInvalidConstant(e):
		y = p.nonConstant(e.Y)
	default:
		y = p.operandAs(e.Y, e.X.Info().Type, right)
	}
	if p.forCompiler() && x == y && e.Op.Precedence() == token.EQL.Precedence() {
		y = p.Support("Value") + "(" + y + ")" // a helper got one variable twice, and linters report x != x
	}
	return x + " " + e.Op.String() + " " + y
}

func isShift(op token.Token) bool { return op == token.SHL || op == token.SHR }

// hasInvalidConstant reports whether e divides by a constant zero, or shifts by a negative constant.
func hasInvalidConstant(e *tree.Binary) bool {
	c, ok := e.Y.(*tree.Const)
	if !ok {
		return false
	}
	if e.Op == token.QUO || e.Op == token.REM {
		return constant.Sign(c.Value) == 0
	}
	return isShift(e.Op) && constant.Sign(c.Value) < 0
}

func join[T any](list []T, print func(T) string) string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = print(item)
	}
	return strings.Join(texts, ", ")
}

// maxInlineElems is the most bytes that the elements of a generated literal take on one line.
const maxInlineElems = 60

func (p *Printer) composite(e *tree.Composite) string {
	parts := make([]string, len(e.Elems))
	keys := map[string]bool{}
	for i, elem := range e.Elems {
		switch {
		case e.Fields != nil:
			f := e.Type.Fields[e.Fields[i]]
			parts[i] = f.Name + ": " + p.As(elem, f.Type)
		case e.Keys != nil && e.Keys[i] != nil:
			key := p.As(e.Keys[i], e.Type.Key)
			if keys[key] { // Go refuses a constant key that comes twice
				key = p.nonConstant(e.Keys[i])
			}
			keys[key] = true
			parts[i] = key + ": " + p.As(elem, e.Type.Elem)
		default:
			parts[i] = p.As(elem, e.Type.Elem)
		}
	}
	text := strings.Join(parts, ", ")
	if p.forCompiler() && len(parts) > 1 && len(text) > maxInlineElems {
		text = "\n" + strings.Join(parts, ",\n") + ",\n"
	}
	return p.literal(e.Type, text)
}

func (p *Printer) literal(t *tree.Type, elems string) string {
	text := p.Type(t) + "{" + elems + "}"
	// gofmt takes the parentheses from around a header, overlooking that the literal of a generic type needs them.
	isExposed := p.inCondition && t.Args != nil
	switch {
	case isExposed && t.Kind != tree.KindStruct: // it may be all that follows range
		return p.Type(t) + "(" + text + ")"
	case isExposed || p.inHeader:
		return "(" + text + ")"
	}
	return text
}

// Header returns e for the header of an if or for, where a literal's brace would end it.
func (p *Printer) Header(e tree.Expr) string {
	defer func(outer bool) { p.inCondition = outer }(p.inCondition)
	p.inCondition = true
	text := p.Print(e)
	if strings.Contains(text, "{") {
		return "(" + text + ")"
	}
	return text
}

// query prints the nodes that never reach generated code.
func (p *Printer) query(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Table:
		return "table(" + e.Name + ")"
	case *tree.Column:
		return "column(" + strconv.Itoa(e.Index) + ")"
	case *tree.Optional:
		return p.Print(e.Call) + " /* if " + e.Guard.Text + " */"
	case *tree.Repeat:
		source := p.Print(e.Source)
		steps := join(e.Steps, func(s *tree.Optional) string { return p.Print(s) })
		return "repeat(" + source + ", " + steps + " /* " + e.Loop.Text + " */)"
	case *tree.Query:
		text := p.operand(e.Source, primary)
		for _, c := range e.Clauses {
			text += "." + string(c.Op) + "(" + join(c.Args, p.Print) + ")"
		}
		return text
	}
	panic(fmt.Sprintf("gosrc: unexpected %T", e))
}
