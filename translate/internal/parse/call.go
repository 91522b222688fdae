package parse

import (
	"go/ast"
	"go/types"

	"github.com/linqvet/linqvet/translate/tree"
)

func (f *function) selector(e *ast.SelectorExpr, meta tree.Meta) tree.Expr {
	sel := f.Info.Selections[e]
	if sel == nil { // a name from another package
		return f.object(e.Sel, meta)
	}
	if sel.Kind() == types.MethodExpr {
		return f.methodExpr(e, sel, meta)
	}
	x := f.expr(e.X)
	path := sel.Index()
	method, isMethod := sel.Obj().(*types.Func)
	if !isMethod {
		return &tree.Field{Meta: meta, X: deref(embedded(x, path)), Index: path[len(path)-1]}
	}
	bound := f.bind(x, method, path, meta)
	bound.Func.Origin = origin(e.Sel)
	f.instantiate(bound.Func, method, e.Sel)
	return bound
}

// embedded follows all but the last step of a path through embedded fields.
func embedded(x tree.Expr, path []int) tree.Expr {
	for _, index := range path[:len(path)-1] {
		field := tree.FieldOf(deref(x), index)
		field.Implicit = true
		x = field
	}
	return x
}

// bind returns a method of x, with the receiver that the method declares.
func (f *function) bind(x tree.Expr, method *types.Func, path []int, meta tree.Meta) *tree.MethodValue {
	x = embedded(x, path)
	switch {
	case !hasPointerReceiver(method):
		x = deref(x)
	case x.Info().Type.Kind != tree.KindPointer:
		x = addressOf(x, x.Info().Origin)
	}
	fn := f.funcOf(method, nil, tree.Meta{Type: withFirstParam(x.Info().Type, meta.Type)})
	fn.Recv = x.Info().Type
	return &tree.MethodValue{Meta: meta, Func: fn, Recv: x}
}

func withFirstParam(first, fn *tree.Type) *tree.Type {
	params := append([]*tree.Type{first}, fn.Params...)
	return &tree.Type{Kind: tree.KindFunc, Params: params, Results: fn.Results, Variadic: fn.Variadic}
}

func hasPointerReceiver(obj types.Object) bool {
	method, ok := obj.(*types.Func)
	if !ok || method.Signature().Recv() == nil {
		return false
	}
	_, ok = types.Unalias(method.Signature().Recv().Type()).(*types.Pointer)
	return ok
}

// funcOf returns a function or, if recv is not nil, a method.
func (p *Package) funcOf(obj *types.Func, recv types.Type, meta tree.Meta) *tree.Func {
	fn := &tree.Func{Meta: meta, Symbol: symbolOf(obj), Decl: obj.Pos(), Def: p.DefOf(obj.Origin()), Variance: p.varianceOf(obj)}
	if recv != nil {
		fn.Recv = p.Type(recv)
	}
	return fn
}

// Func returns the function that decl declares, or nil after a type error.
func (p *Package) Func(decl *ast.FuncDecl) *tree.Func {
	obj, ok := p.Info.Defs[decl.Name].(*types.Func)
	if !ok {
		return nil
	}
	var recv types.Type
	if v := obj.Signature().Recv(); v != nil {
		recv = v.Type()
	}
	return p.funcOf(obj, recv, tree.Meta{Origin: origin(decl.Name), Type: p.Type(withReceiver(obj.Signature()))})
}

// instantiate gives fn its own type arguments, and the methods of those that
// its body may call.
func (f *function) instantiate(fn *tree.Func, obj *types.Func, id *ast.Ident) *tree.Func {
	args := f.Info.Instances[id].TypeArgs
	params := obj.Origin().Signature().TypeParams()
	for i := range args.Len() {
		fn.TypeArgs = append(fn.TypeArgs, f.Type(args.At(i)))
		if fn.Def != nil && i < params.Len() {
			f.addMethods(fn, args.At(i), params.At(i))
		}
	}
	if recv := obj.Signature().Recv(); recv != nil && fn.Def != nil {
		t := types.Unalias(recv.Type())
		if ptr, ok := t.(*types.Pointer); ok {
			t = types.Unalias(ptr.Elem())
		}
		if named, ok := t.(*types.Named); ok {
			for i := range named.TypeArgs().Len() {
				f.addMethods(fn, named.TypeArgs().At(i), named.TypeParams().At(i))
			}
		}
	}
	return fn
}

// addMethods adds to fn the methods of the type argument arg that the constraint of param asks for.
func (f *function) addMethods(fn *tree.Func, arg types.Type, param *types.TypeParam) {
	constraint, ok := param.Underlying().(*types.Interface)
	if !ok || types.IsInterface(arg) {
		return
	}
	for wanted := range constraint.Methods() {
		obj, path, _ := types.LookupFieldOrMethod(arg, false, wanted.Pkg(), wanted.Name())
		method, ok := obj.(*types.Func)
		if !ok {
			continue
		}
		sig := withFirstParam(f.Type(arg), f.Type(method.Signature()))
		m := f.funcOf(method, arg, tree.Meta{Type: sig})
		if needsWrapper(method, path, m.Recv) {
			m.Def = &tree.Def{Body: f.wrapper(method, path, m.Meta)}
		}
		fn.Methods = append(fn.Methods, m)
	}
}

// instance parses the f of f[T].
func (f *function) instance(e ast.Expr, meta tree.Meta) tree.Expr {
	switch x := f.node(ast.Unparen(e), meta).(type) {
	case *tree.Func:
		x.Explicit = true
		return x
	case *tree.MethodValue:
		x.Func.Explicit = true
		return x
	}
	panic(typeError{})
}

func (f *function) call(e *ast.CallExpr, meta tree.Meta) tree.Expr {
	switch fun := f.Info.Types[e.Fun]; {
	case fun.IsType():
		need(len(e.Args) == 1)
		if f.Info.Types[e.Args[0]].IsNil() {
			return &tree.Zero{Meta: meta}
		}
		return &tree.Convert{Meta: meta, X: f.expr(e.Args[0])}
	case fun.IsBuiltin():
		return f.builtin(e, meta)
	}
	call := &tree.Call{Meta: meta, Fun: f.expr(e.Fun), Spread: e.Ellipsis.IsValid()}
	if method, ok := call.Fun.(*tree.MethodValue); ok {
		call.Fun = method.Func
		call.Args = []tree.Expr{method.Recv}
	}
	call.Args = append(call.Args, f.arguments(e)...)
	return call
}

// arguments parses the arguments of a call, each converted to the type of its parameter.
func (f *function) arguments(e *ast.CallExpr) []tree.Expr {
	var args []tree.Expr
	sig, ok := f.typeOf(e.Fun).Underlying().(*types.Signature)
	if !ok || f.passesTuple(e) {
		for _, arg := range e.Args {
			args = append(args, f.expr(arg))
		}
		return args
	}
	last := sig.Params().Len() - 1
	if sig.Variadic() {
		need(len(e.Args) >= last)
	} else {
		need(len(e.Args) == last+1)
	}
	for i, arg := range e.Args {
		want := sig.Params().At(min(i, last)).Type()
		isElement := sig.Variadic() && i >= last && !e.Ellipsis.IsValid()
		if slice, ok := want.(*types.Slice); ok && isElement {
			want = slice.Elem()
		}
		args = append(args, f.as(arg, want))
	}
	return args
}

// passesTuple reports whether e is f(g()), where g has several results.
func (f *function) passesTuple(e *ast.CallExpr) bool {
	if len(e.Args) != 1 {
		return false
	}
	_, ok := f.typeOf(e.Args[0]).(*types.Tuple)
	return ok
}

func (f *function) builtin(e *ast.CallExpr, meta tree.Meta) tree.Expr {
	name := nameOf(e.Fun)
	if obj := f.Info.Uses[name]; obj.Pkg() != nil { // a function of package unsafe
		fn := &tree.Func{Meta: f.meta(e.Fun), Symbol: symbolOf(obj)}
		return &tree.Call{Meta: meta, Fun: fn, Args: f.arguments(e)}
	}
	b := &tree.Builtin{Meta: meta, Name: name.Name, Spread: e.Ellipsis.IsValid()}
	for _, arg := range e.Args {
		if !f.Info.Types[arg].IsType() {
			b.Args = append(b.Args, f.expr(arg))
		}
	}
	return b
}
