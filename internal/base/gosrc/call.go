package gosrc

import (
	"fmt"
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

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
