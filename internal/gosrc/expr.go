package gosrc

import (
	"fmt"
	"go/constant"
	"go/token"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

const primary = token.HighestPrec

// Print returns e as Go, with the type that it has in the tree.
func (p *Printer) Print(e tree.Expr) string { return p.operand(e, 0) }

// As returns e for a place that expects the type want, and so converts by itself.
func (p *Printer) As(e tree.Expr, want *tree.Type) string { return p.operandAs(e, want, 0) }

func (p *Printer) operandAs(e tree.Expr, want *tree.Type, least int) string {
	if want == nil || !tree.Identical(e.Info().Type, want) {
		return p.operand(e, least)
	}
	switch e := e.(type) {
	case *tree.Const:
		if text := p.constant(e); least < primary && (least == 0 || text[0] != '-') {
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
		return p.unary(e)
	case *tree.Binary:
		return p.binary(e), e.Op.Precedence()
	case *tree.Opaque:
		return p.node(e.X)
	case *tree.Ref:
		if e.Var.Stands != nil && p.Names == nil {
			return p.node(e.Var.Stands)
		}
	case *tree.Param:
		return p.node(e.Value)
	case *tree.Convert:
		if e.Implicit && p.Names == nil {
			return p.node(e.X)
		}
		return p.conversion(e.Type, p.variable(e.X)), primary
	}
	return p.primary(e), primary
}

func (p *Printer) primary(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Zero:
		text, typed := p.zero(e.Type)
		if typed || p.Names == nil {
			return text
		}
		return p.conversion(e.Type, text)
	case *tree.Ref:
		if p.Names == nil {
			return e.Var.Name
		}
		return p.Names.Use(e.Var)
	case *tree.Global:
		return p.Symbol(e.Symbol)
	case *tree.Func:
		return p.function(e, true)
	case *tree.MethodValue:
		return p.method(e.Recv, e.Func)
	case *tree.Field:
		if ref, ok := e.X.(*tree.Ref); ok && ref.Type.Local < 0 && p.Names == nil {
			return e.Name() // a loop's variable
		}
		return p.receiver(e.X, false) + "." + e.Name()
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
		return p.indexed(e.X) + "[" + p.bound(e.Key) + "]"
	case *tree.Slice:
		text := p.indexed(e.X) + "[" + p.bound(e.Low) + ":" + p.bound(e.High)
		if e.Max != nil {
			text += ":" + p.bound(e.Max)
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

// variable prints e so that the compiler cannot take it for a constant.
// Inlining puts constants where overflow or a bad index is otherwise only found at run time.
func (p *Printer) variable(e tree.Expr) string {
	if isConstant(e) && p.Names != nil {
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

func (p *Printer) indexed(e tree.Expr) string {
	if isConstant(e) {
		return p.variable(e)
	}
	return p.operand(e, primary)
}

func (p *Printer) bound(e tree.Expr) string {
	if e == nil {
		return ""
	}
	if c, ok := e.(*tree.Const); ok && constant.Sign(c.Value) < 0 {
		return p.variable(e)
	}
	return p.As(e, tree.Int)
}

func (p *Printer) conversion(t *tree.Type, text string) string {
	name := p.Type(t)
	if t.Name == "" && (t.Kind == tree.KindPointer || t.Kind == tree.KindFunc || t.Kind == tree.KindChan) {
		name = "(" + name + ")"
	}
	return name + "(" + text + ")"
}

// constant returns c as an untyped literal, or by its name.
func (p *Printer) constant(c *tree.Const) string {
	if c.Symbol.Name != "" && (p.Names == nil || c.Type.Pkg == c.Symbol.Pkg && isExported(c.Symbol.Name) && c.Type.Local == 0) {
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

func (p *Printer) typedConstant(c *tree.Const) (string, int) {
	text := p.constant(c)
	switch name := c.Type.Name; {
	case p.Names != nil && (c.Type.Pkg.Path != "" || name != "int" && name != "float64" && name != "string" && name != "bool"):
		return p.conversion(c.Type, text), primary
	case text[0] == '-':
		return text, token.UnaryPrec
	}
	return text, primary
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

func (p *Printer) unary(e *tree.Unary) (string, int) {
	_, literal := e.X.(*tree.Composite)
	switch {
	case e.Op == token.AND && !literal && !p.addressable(e.X):
		return p.Support("Ref") + "(" + p.Print(e.X) + ")", primary
	case isConstant(e.X):
		return e.Op.String() + p.variable(e.X), token.UnaryPrec
	}
	return e.Op.String() + p.operand(e.X, primary), token.UnaryPrec
}

func (p *Printer) addressable(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Ref, *tree.Global:
		return true
	case *tree.Unary:
		return e.Op == token.MUL
	case *tree.Field:
		return p.addressable(e.X)
	case *tree.Index:
		return e.X.Info().Type.Kind == tree.KindSlice || e.X.Info().Type.Kind == tree.KindArray && p.addressable(e.X)
	}
	return p.Names == nil
}

func (p *Printer) binary(e *tree.Binary) string {
	precedence := e.Op.Precedence()
	shifts := e.Op == token.SHL || e.Op == token.SHR
	x, y := p.operand(e.X, precedence), ""
	switch c, ok := e.Y.(*tree.Const); {
	case isConstant(e.X) && isConstant(e.Y):
		x = p.variable(e.X)
	case isConstant(e.X) && !shifts:
		x = p.operandAs(e.X, e.Y.Info().Type, precedence)
		return x + " " + e.Op.String() + " " + p.operand(e.Y, precedence+1)
	case ok && (e.Op == token.QUO || e.Op == token.REM) && constant.Sign(c.Value) == 0, ok && shifts && constant.Sign(c.Value) < 0:
		y = p.variable(e.Y)
	}
	if y == "" {
		y = p.operandAs(e.Y, e.X.Info().Type, precedence+1)
	}
	return x + " " + e.Op.String() + " " + y
}

// receiver returns what stands before a selector's dot, without the steps that Go takes by itself.
func (p *Printer) receiver(e tree.Expr, isMethod bool) string {
	switch e := e.(type) {
	case *tree.Unary:
		if e.Op == token.MUL && e.X.Info().Type.Name == "" && e.Type.Kind != tree.KindPointer && e.Type.Kind != tree.KindInterface ||
			e.Op == token.AND && isMethod && p.addressable(e.X) {
			return p.receiver(e.X, isMethod)
		}
	case *tree.Field:
		if e.Implicit && e.X.Info().Type.Fields[e.Index].Embedded {
			return p.receiver(e.X, false)
		}
	}
	return p.operand(e, primary)
}

func (p *Printer) method(recv tree.Expr, f *tree.Func) string {
	return p.receiver(recv, true) + "." + f.Name + p.typeArguments(f, f.Explicit)
}

func (p *Printer) function(f *tree.Func, asValue bool) string {
	if f.Recv != nil {
		return "(" + p.Type(f.Recv) + ")." + f.Name
	}
	return p.Symbol(f.Symbol) + p.typeArguments(f, asValue || f.Explicit)
}

func (p *Printer) typeArguments(f *tree.Func, wanted bool) string {
	if !wanted || f.TypeArgs == nil {
		return ""
	}
	return "[" + join(f.TypeArgs, p.Type) + "]"
}

func join[T any](list []T, print func(T) string) string {
	texts := make([]string, len(list))
	for i, item := range list {
		texts[i] = print(item)
	}
	return strings.Join(texts, ", ")
}

func (p *Printer) call(e *tree.Call) string {
	sig, first := e.Fun.Info().Type, 0
	f, declared := e.Fun.(*tree.Func)
	var text string
	switch {
	case !declared:
		text = p.operand(e.Fun, primary)
	case f.Recv != nil:
		text, first = p.method(e.Args[0], f), 1
	default:
		text = p.function(f, false)
	}
	// Inference needs the arguments' own types.
	infers := declared && !f.Explicit && (f.TypeArgs != nil || f.Pkg == Runtime)
	var args []string
	for i := first; i < len(e.Args); i++ {
		var want *tree.Type
		if last := len(sig.Params) - 1; !infers && last >= 0 {
			if want = sig.Params[min(i, last)]; sig.Variadic && i >= last && !e.Spread {
				want = want.Elem
			}
		}
		args = append(args, p.As(e.Args[i], want))
	}
	return text + "(" + strings.Join(args, ", ") + ellipsis(e.Spread) + ")"
}

func ellipsis(spread bool) string {
	if spread {
		return "..."
	}
	return ""
}

func (p *Printer) builtin(e *tree.Builtin) string {
	switch {
	case e.Name == tree.BuiltinSend:
		return p.Print(e.Args[0]) + " <- " + p.As(e.Args[1], e.Args[0].Info().Type.Elem)
	case e.Name == tree.BuiltinValid:
		return p.receiver(e.Args[0], false) + ".Valid"
	case e.Name == tree.BuiltinPack && p.Names != nil:
		v := &tree.Var{Name: "packed"}
		name := p.declare(v)
		targets := join(e.Type.Fields, func(f tree.StructField) string { return name + "." + f.Name })
		return fmt.Sprintf("func() (%s %s) {\n%s = %s\nreturn\n}()", name, p.Type(e.Type), targets, p.Print(e.Args[0]))
	case e.Name == "panic" && e.Type.Kind != tree.KindTuple:
		return "func() " + p.Type(e.Type) + " { panic(" + p.Print(e.Args[0]) + ") }()"
	case e.Name == "new" && e.Args == nil:
		return "new(" + p.Type(e.Type.Elem) + ")"
	case e.Name == "make" && e.Args == nil:
		return "make(" + p.Type(e.Type) + ")"
	case e.Name == "make":
		return "make(" + p.Type(e.Type) + ", " + join(e.Args, p.bound) + ")"
	case e.Name == "len" && isConstant(e.Args[0]):
		return "len(" + p.variable(e.Args[0]) + ")"
	}
	return e.Name + "(" + join(e.Args, p.Print) + ellipsis(e.Spread) + ")"
}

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
			if keys[key] {
				key = p.variable(e.Keys[i])
			}
			keys[key], parts[i] = true, key+": "+p.As(elem, e.Type.Elem)
		default:
			parts[i] = p.As(elem, e.Type.Elem)
		}
	}
	text := strings.Join(parts, ", ")
	if p.Names != nil && len(parts) > 1 && len(text) > maxText-20 {
		text = "\n" + strings.Join(parts, ",\n") + ",\n"
	}
	return p.literal(e.Type, text)
}

func (p *Printer) literal(t *tree.Type, elems string) string {
	if p.inHeader {
		return "(" + p.Type(t) + "{" + elems + "})"
	}
	return p.Type(t) + "{" + elems + "}"
}

// immediate returns a function literal that is called at once.
func (p *Printer) immediate(t *tree.Type, body func() string) string {
	p.Depth++
	defer func() { p.Depth-- }()
	return "func() " + p.Type(t) + " " + p.braces(body()) + "()"
}

// Result returns the statements that compute and return e.
func (p *Printer) Result(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Cond:
		return "if " + p.header(e.If) + " " + p.braces(p.Result(e.Then)) + "\n" + p.Result(e.Else)
	case *tree.Let:
		return p.Block([]tree.Stmt{&tree.Declare{Vars: []*tree.Var{e.Var}, Values: []tree.Expr{e.Value}}}) + p.Result(e.Body)
	case *tree.Choice:
		text, last := "", len(e.Variants)-1
		for i, variant := range e.Variants[:last] {
			text += "if " + p.header(e.Guards[i].Cond) + " " + p.braces(p.Result(variant)) + "\n"
		}
		return text + p.Result(e.Variants[last])
	}
	return "return " + p.As(e, e.Info().Type) + "\n"
}

// header returns e for the header of an if or for, where a literal's brace would end it.
func (p *Printer) header(e tree.Expr) string {
	text := p.Print(e)
	if strings.Contains(text, "{") {
		return "(" + text + ")"
	}
	return text
}

func (p *Printer) lambda(e *tree.Lambda) string {
	p.Depth++
	targets := p.targets
	p.targets = nil
	defer func() { p.Depth, p.targets = p.Depth-1, targets }()
	head := "func(" + p.Parameters(e.Params, e.Type.Variadic) + ")"
	switch {
	case e.Results != nil:
		head += " (" + p.Parameters(e.Results, false) + ")"
		for _, v := range e.Results {
			p.Print(tree.RefTo(v)) // the caller reads it, perhaps after a deferred call has set it
		}
	case len(e.Type.Results) > 1:
		head += " (" + join(e.Type.Results, p.Type) + ")"
	case len(e.Type.Results) == 1:
		head += " " + p.Type(e.Type.Results[0])
	}
	var body string
	if e.Value != nil {
		body = p.Result(e.Value)
	} else {
		body = p.Block(e.Body)
	}
	if strings.Count(body, "\n") == 1 {
		return head + " { " + strings.TrimSuffix(body, "\n") + " }"
	}
	return head + " " + p.braces(body)
}

// Parameters returns a list of parameters, without the parentheses.
func (p *Printer) Parameters(params []*tree.Var, variadic bool) string {
	return join(params, func(v *tree.Var) string {
		if variadic && v == params[len(params)-1] {
			return p.declare(v) + " ..." + p.Type(v.Type.Elem)
		}
		return p.declare(v) + " " + p.Type(v.Type)
	})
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
		return "repeat(" + p.Print(e.Source) + ", " + join(e.Steps, func(s *tree.Optional) string { return p.Print(s) }) + " /* " + e.Loop.Text + " */)"
	case *tree.Query:
		text := p.operand(e.Source, primary)
		for _, c := range e.Clauses {
			text += "." + string(c.Op) + "(" + join(c.Args, p.Print) + ")"
		}
		return text
	}
	panic(fmt.Sprintf("gosrc: unexpected %T", e))
}
