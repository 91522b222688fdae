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
	lambdas []*scope          // those around the node at hand, the outermost first
	depth   int               // how many nodes are around it
}

// A scope is a lambda that is being parsed.
type scope struct {
	lambda  *tree.Lambda
	sig     *types.Signature
	targets []*target // those around the statement at hand, the outermost first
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
	lambdas := f.lambdas
	depth := f.depth
	defer func() {
		if ok {
			return
		}
		if r := recover(); r != (typeError{}) {
			panic(r)
		}
		f.lambdas = lambdas
		f.depth = depth
		f.def.Broken = true
	}()
	parse()
	return true
}

// need gives up on the statement unless ok, which holds in all code that compiles.
func need(ok bool) {
	if !ok {
		panic(typeError{})
	}
}

// enter counts one more level of nesting, until leave.
func (f *function) enter(n ast.Node) {
	f.depth++
	if f.depth > maxDepth {
		panic(finding.Abort{Finding: finding.At(origin(n), finding.Limit,
			"this code nests more than %d levels deep; split it into local variables", maxDepth)})
	}
}

func (f *function) leave() { f.depth-- }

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
	l.Body = append([]tree.Stmt{}, f.stmts(body.List)...) // not nil, even if it is empty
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

// initializers returns a function that evaluates the values of a var declaration.
func (f *function) initializers(decl *ast.GenDecl) *tree.Lambda {
	l := &tree.Lambda{Meta: tree.Meta{Origin: origin(decl), Type: &tree.Type{Kind: tree.KindFunc}}}
	for _, spec := range decl.Specs {
		for _, value := range spec.(*ast.ValueSpec).Values {
			f.try(func() { l.Body = append(l.Body, &tree.Do{StmtMeta: at(value), X: f.expr(value)}) })
		}
	}
	return l
}
