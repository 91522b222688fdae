package gosrc

import (
	"fmt"
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// receiver returns what stands before the dot of a method, without the steps that Go takes by itself.
func (p *Printer) receiver(e tree.Expr) string {
	if u, ok := e.(*tree.Unary); ok {
		isImplicitAddress := u.Op == token.AND && p.addressable(u.X)
		if isImplicitAddress || isImplicitDeref(u) {
			return p.receiver(u.X)
		}
	}
	return p.holder(e)
}

// holder is like receiver, for what stands before the dot of a field.
func (p *Printer) holder(e tree.Expr) string {
	switch e := e.(type) {
	case *tree.Unary:
		if isImplicitDeref(e) {
			return p.holder(e.X)
		}
	case *tree.Field:
		if e.Implicit && e.X.Info().Type.Fields[e.Index].Embedded {
			return p.holder(e.X)
		}
	}
	return p.operand(e, primary)
}

// isImplicitDeref reports whether e is a *x for which x.f means (*x).f.
func isImplicitDeref(e *tree.Unary) bool {
	if e.Op != token.MUL {
		return false
	}
	isDefinedPointer := e.X.Info().Type.Name != ""
	return !isDefinedPointer && e.Type.Kind != tree.KindPointer && e.Type.Kind != tree.KindInterface
}

func (p *Printer) method(recv tree.Expr, f *tree.Func) string {
	return p.receiver(recv) + "." + f.Name + p.explicitTypeArguments(f)
}

// funcValue returns a function that is not called here, so that Go cannot infer its type arguments.
func (p *Printer) funcValue(f *tree.Func) string {
	if f.Recv != nil {
		return "(" + p.Type(f.Recv) + ")." + f.Name
	}
	return p.Symbol(f.Symbol) + p.typeArguments(f)
}

func (p *Printer) typeArguments(f *tree.Func) string {
	if f.TypeArgs == nil {
		return ""
	}
	return "[" + join(f.TypeArgs, p.Type) + "]"
}

// explicitTypeArguments returns the type arguments of f only if the source has them.
func (p *Printer) explicitTypeArguments(f *tree.Func) string {
	if !f.Explicit {
		return ""
	}
	return p.typeArguments(f)
}

func (p *Printer) call(e *tree.Call) string {
	var callee string
	first := 0 // the first argument that stands between the parentheses
	switch f, isDeclared := e.Fun.(*tree.Func); {
	case !isDeclared:
		callee = p.operand(e.Fun, primary)
	case f.Recv != nil:
		callee = p.method(e.Args[0], f)
		first = 1
	default:
		callee = p.Symbol(f.Symbol) + p.explicitTypeArguments(f)
	}
	var args []string
	for i := first; i < len(e.Args); i++ {
		if isFormat := e.Spread && i == len(e.Args)-2 && e.Args[i].Info().Type.Kind == tree.KindString; isFormat {
			args = append(args, p.nonConstant(e.Args[i])) // go vet would count the spread slice as one argument
		} else {
			args = append(args, p.As(e.Args[i], expectedType(e, i)))
		}
	}
	return callee + "(" + strings.Join(args, ", ") + ellipsis(e.Spread) + ")"
}

// expectedType returns the type to which a call converts argument i, or nil if the argument must bring its own.
func expectedType(e *tree.Call, i int) *tree.Type {
	sig := e.Fun.Info().Type
	last := len(sig.Params) - 1
	if last < 0 || infersTypes(e.Fun) {
		return nil
	}
	param := sig.Params[min(i, last)]
	if sig.Variadic && i >= last && !e.Spread {
		return param.Elem
	}
	return param
}

// infersTypes reports whether Go may infer type arguments for a call of fun.
// Trees know the run-time package only by name, so any function of it may be generic.
func infersTypes(fun tree.Expr) bool {
	f, ok := fun.(*tree.Func)
	if !ok || f.Explicit {
		return false
	}
	return f.TypeArgs != nil || f.Pkg == Runtime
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
		return p.holder(e.Args[0]) + ".Valid"
	case e.Name == tree.BuiltinPack && p.forCompiler():
		v := &tree.Var{Name: "packed"}
		name := p.declare(v)
		targets := join(e.Type.Fields, func(f tree.StructField) string { return name + "." + f.Name })
		return fmt.Sprintf("func() (%s %s) {\n%s = %s\nreturn\n}()", name, p.Type(e.Type), targets, p.Print(e.Args[0]))
	case e.Name == "panic" && e.Type.Kind != tree.KindTuple: // it stands where a value is needed
		return "func() " + p.Type(e.Type) + " { panic(" + p.Print(e.Args[0]) + ") }()"
	case e.Name == "new" && e.Args == nil:
		return "new(" + p.Type(e.Type.Elem) + ")"
	case e.Name == "make" && e.Args == nil:
		return "make(" + p.Type(e.Type) + ")"
	case e.Name == "make":
		return "make(" + p.Type(e.Type) + ", " + join(e.Args, p.index) + ")"
	case e.Name == "len" && isConstant(e.Args[0]):
		return "len(" + p.nonConstant(e.Args[0]) + ")"
	}
	return e.Name + "(" + join(e.Args, p.Print) + ellipsis(e.Spread) + ")"
}
