// Package parse turns go/ast and go/types into trees.
package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/codec"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Package parses the declarations of one Go package, each on demand and once.
type Package struct {
	plan.Input
	// Parse is how a declaration becomes a tree. It starts as Declaration.
	Parse func(ast.Decl) *tree.Def
	// Failures holds the panics of declarations that could not be parsed.
	Failures map[ast.Decl]any

	seesLinq bool
	funcs    map[*types.Func]*ast.FuncDecl
	typeDocs map[*types.TypeName]*ast.CommentGroup
	defs     map[ast.Decl]*tree.Def
	imported map[*types.Func]*tree.Def
	types    map[types.Type]*tree.Type
	locals   map[*types.TypeName]int
	mentions map[ast.Decl]bool
	globals  map[*types.Var]*global
}

// New returns a parser for in, without its generated file.
func New(in plan.Input) *Package {
	p := &Package{
		Input:    in,
		Failures: map[ast.Decl]any{},
		funcs:    map[*types.Func]*ast.FuncDecl{},
		typeDocs: map[*types.TypeName]*ast.CommentGroup{},
		defs:     map[ast.Decl]*tree.Def{},
		imported: map[*types.Func]*tree.Def{},
		types:    map[types.Type]*tree.Type{},
		locals:   map[*types.TypeName]int{},
		mentions: map[ast.Decl]bool{},
	}
	p.Parse, p.Files, p.seesLinq = p.Declaration, nil, importsLinq(in.Pkg, map[*types.Package]bool{})
	for _, file := range in.Files {
		source := in.Fset.File(file.FileStart)
		if source != nil && filepath.Base(source.Name()) == plan.GeneratedFile && ast.IsGenerated(file) {
			continue
		}
		p.Files = append(p.Files, file)
		for _, decl := range file.Decls {
			p.index(decl)
		}
	}
	return p
}

// importsLinq reports whether pkg imports linq, however indirectly. If not, it can have no query.
func importsLinq(pkg *types.Package, seen map[*types.Package]bool) bool {
	seen[pkg] = true
	return slices.ContainsFunc(pkg.Imports(), func(imported *types.Package) bool {
		return imported.Path() == tree.LinqPath || !seen[imported] && importsLinq(imported, seen)
	})
}

func (p *Package) index(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if f, ok := p.Info.Defs[decl.Name].(*types.Func); ok {
			p.funcs[f] = decl
		}
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if spec, ok := spec.(*ast.TypeSpec); ok {
				if name, ok := p.Info.Defs[spec.Name].(*types.TypeName); ok {
					p.typeDocs[name] = directive.TypeDoc(decl, spec)
				}
			}
		}
	}
}

// InTest reports whether n is in a test file.
func (p *Package) InTest(n ast.Node) bool {
	return strings.HasSuffix(p.Fset.File(n.Pos()).Name(), "_test.go")
}

// Def returns the tree of a function or var declaration.
func (p *Package) Def(decl ast.Decl) *tree.Def {
	def, ok := p.defs[decl]
	if !ok {
		// A recursive function refers to its Def before that is filled.
		def = new(tree.Def)
		p.defs[decl] = def
		*def = *p.parseWithinLimits(decl)
	}
	return def
}

// parseWithinLimits keeps a function that is past a limit from failing those that only name it.
func (p *Package) parseWithinLimits(decl ast.Decl) (def *tree.Def) {
	defer func() {
		if r := recover(); r != nil {
			p.Failures[decl], def = r, &tree.Def{Opaque: "it could not be parsed"}
		}
	}()
	return p.Parse(decl)
}

func (p *Package) defOf(f *types.Func) *tree.Def {
	if decl := p.funcs[f]; decl != nil {
		return p.Def(decl)
	}
	def, ok := p.imported[f]
	if !ok {
		if data := p.fact(f); data != nil {
			def = codec.Decode[tree.Def](data)
		}
		p.imported[f] = def
	}
	return def
}

func (p *Package) fact(obj types.Object) []byte {
	if p.Fact == nil || obj.Pkg() == nil || obj.Pkg() == p.Pkg {
		return nil
	}
	return p.Fact(obj)
}

// Declaration parses a function, or a var declaration as a function that
// evaluates its values.
func (p *Package) Declaration(decl ast.Decl) *tree.Def {
	def := &tree.Def{HasQueries: p.MentionsQueries(decl)}
	f := newFunction(p, def)
	fn, ok := decl.(*ast.FuncDecl)
	if !ok {
		def.Body = f.initializers(decl.(*ast.GenDecl))
		return def
	}
	for _, d := range directive.In(fn.Doc) {
		def.Query = def.Query || d.Name == directive.Query
		def.Inline = def.Inline || d.Name == directive.Inline
		if d.Name == directive.SQL {
			def.SQL = append(def.SQL, d.Template())
		}
	}
	obj, ok := p.Info.Defs[fn.Name].(*types.Func)
	if !ok {
		def.Broken = true
		return def
	}
	if def.Opaque = p.whyOpaque(fn, obj.Signature()); def.Opaque != "" {
		return def
	}
	sig := obj.Signature()
	for _, list := range []*types.TypeParamList{sig.RecvTypeParams(), sig.TypeParams()} {
		for param := range list.TypeParams() {
			def.TypeParams = append(def.TypeParams, p.Type(param))
		}
	}
	def.Body = f.lambda(fn, sig, p.Type(withReceiver(sig)), fn.Body)
	return def
}

// MentionsQueries reports whether decl is a query function, or has an
// expression that is a query or a schema.
func (p *Package) MentionsQueries(decl ast.Decl) bool {
	found, ok := p.mentions[decl]
	if ok {
		return found
	}
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		found = directive.Has(decl.Doc, directive.Query)
	case *ast.GenDecl:
		if decl.Tok != token.VAR {
			return false
		}
	}
	if !p.seesLinq {
		return found
	}
	ast.Inspect(decl, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.Ident, *ast.SelectorExpr, *ast.CallExpr, *ast.IndexExpr:
			t := p.Info.Types[n.(ast.Expr)].Type
			found = found || t != nil && (isQuery(t) || IsSchema(t))
		}
		return !found
	})
	p.mentions[decl] = found
	return found
}

// PassesLambdas reports whether decl gives a function to a helper of this
// package that has queries, and so has to be checked even with none of its own.
func (p *Package) PassesLambdas(decl ast.Decl) bool {
	found := false
	p.Calls(decl, func(callee *ast.FuncDecl) {
		found = found || takesFunc(p.Info.Defs[callee.Name].(*types.Func).Signature()) && p.MentionsQueries(callee)
	})
	return found
}

// Calls visits the functions of this package that decl calls by name.
func (p *Package) Calls(decl ast.Decl, visit func(*ast.FuncDecl)) {
	ast.Inspect(decl, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok {
			if f, ok := p.Info.Uses[nameOf(call.Fun)].(*types.Func); ok && p.funcs[f.Origin()] != nil {
				visit(p.funcs[f.Origin()])
			}
		}
		return true
	})
}

// nameOf returns the identifier that f, pkg.f or f[T] names, or nil.
func nameOf(e ast.Expr) *ast.Ident {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e
	case *ast.SelectorExpr:
		return e.Sel
	case *ast.IndexExpr:
		return nameOf(e.X)
	case *ast.IndexListExpr:
		return nameOf(e.X)
	}
	return nil
}
