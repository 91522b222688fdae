package parse

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

// maxDepth is how deep expressions may nest, calls in a chain included.
const maxDepth = 1000

// A function parses one declaration.
type function struct {
	*Package
	def     *tree.Def
	vars    map[types.Object]*tree.Var
	level   map[*tree.Var]int // how many lambdas enclose the declaration
	lambdas []*scope
	depth   int
}

// A scope is a lambda that is being parsed.
type scope struct {
	lambda  *tree.Lambda
	sig     *types.Signature
	targets []target
}

// typeError is the panic value that gives up on a statement.
type typeError struct{}

func newFunction(p *Package, def *tree.Def) *function {
	return &function{Package: p, def: def, vars: map[types.Object]*tree.Var{}, level: map[*tree.Var]int{}}
}

func origin(n ast.Node) tree.Origin { return tree.Origin{Pos: n.Pos(), End: n.End()} }

func (f *function) scope() *scope { return f.lambdas[len(f.lambdas)-1] }

// try runs parse, and reports whether it met no type error.
func (f *function) try(parse func()) (ok bool) {
	lambdas, depth := f.lambdas, f.depth
	defer func() {
		if ok {
			return
		}
		if r := recover(); r != (typeError{}) {
			panic(r)
		}
		f.lambdas, f.depth, f.def.Broken = lambdas, depth, true
	}()
	parse()
	return true
}

func need(ok bool) {
	if !ok {
		panic(typeError{})
	}
}

func (f *function) enter(n ast.Node) {
	if f.depth++; f.depth > maxDepth {
		panic(finding.Abort{Finding: finding.At(origin(n), finding.Limit,
			"this code nests more than %d levels deep; split it into local variables", maxDepth)})
	}
}

func (f *function) lambda(n ast.Node, sig *types.Signature, t *tree.Type, body *ast.BlockStmt) *tree.Lambda {
	l := &tree.Lambda{Meta: tree.Meta{Origin: origin(n), Type: t}}
	f.lambdas = append(f.lambdas, &scope{lambda: l, sig: sig})
	if sig.Recv() != nil {
		l.Params = append(l.Params, f.declare(sig.Recv()))
	}
	for v := range sig.Params().Variables() {
		l.Params = append(l.Params, f.declare(v))
	}
	for v := range sig.Results().Variables() {
		if v.Name() != "" {
			l.Results = append(l.Results, f.declare(v))
		}
	}
	l.Body = append([]tree.Stmt{}, f.stmts(body.List)...)
	f.lambdas = f.lambdas[:len(f.lambdas)-1]
	return l
}

// withReceiver returns the type of a method as a function of its receiver.
func withReceiver(sig *types.Signature) *types.Signature {
	if sig.Recv() == nil {
		return sig
	}
	params := slices.AppendSeq([]*types.Var{sig.Recv()}, sig.Params().Variables())
	return types.NewSignatureType(nil, nil, nil, types.NewTuple(params...), sig.Results(), sig.Variadic())
}

func (f *function) initializers(decl *ast.GenDecl) *tree.Lambda {
	l := &tree.Lambda{Meta: tree.Meta{Origin: origin(decl), Type: &tree.Type{Kind: tree.KindFunc}}}
	for _, spec := range decl.Specs {
		for _, value := range spec.(*ast.ValueSpec).Values {
			f.try(func() { l.Body = append(l.Body, &tree.Do{StmtMeta: at(value), X: f.expr(value)}) })
		}
	}
	return l
}

func (f *function) declare(obj types.Object) *tree.Var {
	v := f.temp(obj.Name(), f.Type(obj.Type()))
	v.Pos = obj.Pos()
	f.vars[obj] = v
	return v
}

func (f *function) temp(name string, t *tree.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	f.level[v] = len(f.lambdas)
	return v
}

// capture notes a use of v in each lambda between its declaration and here.
func (f *function) capture(v *tree.Var) {
	for _, s := range f.lambdas[f.level[v]:] {
		if !slices.Contains(s.lambda.Free, v) {
			s.lambda.Free = append(s.lambda.Free, v)
		}
	}
}

// assigned notes that e is the target of an assignment.
func (f *function) assigned(e tree.Expr) tree.Expr {
	if v := Root(e); v != nil {
		v.Assigned = true
		v.Escapes = v.Escapes || f.level[v] < len(f.lambdas)
	}
	markShared(e, false)
	return e
}

// markShared notes that a slice may change through place, or through the element of one that holds it.
func markShared(place tree.Expr, inSlice bool) {
	inSlice = inSlice || place.Info().Type.Kind == tree.KindSlice
	switch place := place.(type) {
	case *tree.Ref:
		place.Var.Shared = place.Var.Shared || inSlice
	case *tree.Field:
		markShared(place.X, inSlice)
	case *tree.Index:
		markShared(place.X, inSlice)
	}
}

// Root returns the variable that e is, or is a part of, or nil.
func Root(e tree.Expr) *tree.Var {
	switch e := e.(type) {
	case *tree.Ref:
		return e.Var
	case *tree.Field:
		return Root(e.X)
	case *tree.Index:
		if e.X.Info().Type.Kind == tree.KindArray {
			return Root(e.X)
		}
	}
	return nil
}
