package gosrc

import (
	"fmt"
	"go/constant"
	"go/token"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// nonConstant prints e so that the compiler cannot take it for a constant.
// Inlining puts constants where overflow or a bad index is otherwise only found at run time.
func (p *Printer) nonConstant(e tree.Expr) string {
	if isConstant(e) && p.forCompiler() {
		return p.Support("Value") + "(" + p.Print(e) + ")"
	}
	return p.Print(e)
}

func isConstant(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const:
		return true
	case *tree.Zero:
		return e.Type.Basic != ""
	case *tree.Convert:
		return e.Implicit && isConstant(e.X)
	}
	return false
}

// indexed returns the x of x[i] or x[i:j].
func (p *Printer) indexed(e tree.Expr) string {
	if isConstant(e) {
		return p.nonConstant(e)
	}
	return p.operand(e, primary)
}

// index returns an index, a bound of a slice or a size. If e is nil, it returns "".
func (p *Printer) index(e tree.Expr) string {
	if e == nil {
		return ""
	}
	if c, ok := e.(*tree.Const); ok && constant.Sign(c.Value) < 0 {
		return p.nonConstant(e)
	}
	return p.As(e, tree.Int)
}

func (p *Printer) conversion(t *tree.Type, text string) string {
	name := p.Type(t)
	isAmbiguous := t.Kind == tree.KindPointer || t.Kind == tree.KindFunc || t.Kind == tree.KindChan // as in *T(x)
	if t.Name == "" && isAmbiguous {
		name = "(" + name + ")"
	}
	return name + "(" + text + ")"
}

// constant returns c as an untyped literal, or by its name.
func (p *Printer) constant(c *tree.Const) string {
	if p.keepsName(c) {
		return p.Symbol(c.Symbol)
	}
	switch value := c.Value; {
	case value.Kind() == constant.String:
		return strconv.Quote(constant.StringVal(value))
	case c.Type.Kind == tree.KindFloat:
		f, _ := constant.Float64Val(value)
		text := strconv.FormatFloat(f, 'g', -1, 64)
		if !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
		return text
	case c.Type.IsInteger():
		return constant.ToInt(value).ExactString()
	case value.Kind() == constant.Complex:
		return fmt.Sprintf("complex(%s, %s)", constant.Real(value), constant.Imag(value))
	}
	return c.Value.ExactString()
}

// keepsName reports whether c is printed by its name. For the compiler, that is
// only an exported constant whose type is of the same package, such as time.Hour.
func (p *Printer) keepsName(c *tree.Const) bool {
	if c.Symbol.Name == "" {
		return false
	}
	if p.forPeople() {
		return true
	}
	return isExported(c.Symbol.Name) && c.Type.Pkg == c.Symbol.Pkg && c.Type.Local == 0
}

// typedConstant returns c for a place that does not convert it.
func (p *Printer) typedConstant(c *tree.Const) (text string, precedence int) {
	text = p.constant(c)
	switch {
	case p.forCompiler() && !isDefaultType(c.Type):
		return p.conversion(c.Type, text), primary
	case text[0] == '-':
		return text, token.UnaryPrec
	}
	return text, primary
}

// isDefaultType reports whether t is the type that Go gives to a bare literal.
func isDefaultType(t *tree.Type) bool {
	switch t.Name {
	case "int", "float64", "string", "bool":
		return t.Pkg.Path == ""
	}
	return false
}

// zero returns the zero value of t, and whether that text has a type of its own.
func (p *Printer) zero(t *tree.Type) (text string, typed bool) {
	switch t.Kind {
	case tree.KindBool:
		return "false", false
	case tree.KindInt, tree.KindUint, tree.KindFloat:
		return "0", false
	case tree.KindString:
		return `""`, false
	case tree.KindStruct, tree.KindArray:
		return p.literal(t, ""), true
	case tree.KindOther, tree.KindTypeParam:
		if t.Basic == "untyped nil" {
			return "nil", true
		}
		return "*new(" + p.Type(t) + ")", true
	}
	return "nil", false
}
