package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Package parses the declarations of one Go package, each on demand and once.
type Package struct {
	plan.Input
	// Parse is how a declaration becomes a tree. It starts as Declaration.
	Parse func(ast.Decl) *tree.Def
	// Failures holds the panics of declarations that could not be parsed.
	Failures map[ast.Decl]any

	// New fills these.
	seesLinq  bool // the package imports linq, however indirectly
	funcs     map[*types.Func]*ast.FuncDecl
	typeDocs  map[*types.TypeName]*ast.CommentGroup
	catalogs  *catalogfile.Finder
	builds    map[*ast.File]string // the constraints of those that have one
	constants map[*types.Const]ast.Expr

	// These remember answers.
	defs       map[ast.Decl]*tree.Def
	imported   map[*types.Func]*tree.Def // decoded from facts
	variances  map[*types.Func]tree.Variance
	types      map[types.Type]*tree.Type
	signatures map[signatureKey]*tree.Type
	locals     map[*types.TypeName]int // numbers the types that functions declare
	mentions   map[ast.Decl]bool       // for MentionsQueries
	globals    map[*types.Var]*global  // nil until it is needed
	changed    map[*types.Var]bool     // is filled with globals
}

// New returns a parser for in, without its generated file.
func New(in plan.Input) *Package {
	p := &Package{
		Input:      in,
		Failures:   map[ast.Decl]any{},
		funcs:      map[*types.Func]*ast.FuncDecl{},
		typeDocs:   map[*types.TypeName]*ast.CommentGroup{},
		defs:       map[ast.Decl]*tree.Def{},
		imported:   map[*types.Func]*tree.Def{},
		variances:  map[*types.Func]tree.Variance{},
		builds:     map[*ast.File]string{},
		constants:  map[*types.Const]ast.Expr{},
		types:      map[types.Type]*tree.Type{},
		signatures: map[signatureKey]*tree.Type{},
		locals:     map[*types.TypeName]int{},
		mentions:   map[ast.Decl]bool{},
	}
	p.Parse = p.Declaration
	p.catalogs = catalogfile.NewFinder(in)
	p.seesLinq = importsLinq(in.Pkg, map[*types.Package]bool{})
	p.Files = nil
	for _, file := range in.Files {
		if isGenerated(in.Fset, file) {
			continue
		}
		p.Files = append(p.Files, file)
		p.noteBuild(file)
		for _, decl := range file.Decls {
			p.index(decl)
		}
	}
	return p
}

// isGenerated reports whether file is one that linqgen writes.
func isGenerated(fset *token.FileSet, file *ast.File) bool {
	source := fset.File(file.FileStart)
	return source != nil && plan.IsGeneratedFile(source.Name()) && ast.IsGenerated(file)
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
		if decl.Tok == token.CONST {
			p.noteConstants(decl)
		}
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
			p.Failures[decl] = r
			def = &tree.Def{Opaque: "it could not be parsed"}
		}
	}()
	return p.Parse(decl)
}

// DefOf returns what is known of a function of any package, or nil.
func (p *Package) DefOf(f *types.Func) *tree.Def {
	if decl := p.funcs[f]; decl != nil {
		return p.Def(decl)
	}
	if def := p.factOf(f); def != nil && !tellsOnlyVariance(def) {
		return def
	}
	return nil
}

// DeclOf returns the declaration of a function of this package.
func (p *Package) DeclOf(f *types.Func) *ast.FuncDecl { return p.funcs[f] }

// factOf returns the fact about a function of another package, or nil.
func (p *Package) factOf(f *types.Func) *tree.Def {
	def, ok := p.imported[f]
	if !ok {
		def = importFact[tree.Def](p, f)
		p.imported[f] = def
	}
	return def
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
		switch d.Name {
		case directive.Query:
			def.Query = true
		case directive.Inline:
			def.Inline = true
		case directive.SQL:
			def.SQL = append(def.SQL, d.Template())
		}
	}
	obj, ok := p.Info.Defs[fn.Name].(*types.Func)
	if !ok {
		def.Broken = true
		return def
	}
	sig := obj.Signature()
	def.Build = p.Build(fn.Pos())
	def.Opaque, def.Loops = p.whyOpaque(fn, sig)
	if def.Opaque != "" {
		return def
	}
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
			if t != nil && !found {
				found = linqtype.IsQuery(t) || linqtype.IsSchema(t)
			}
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
		if !found {
			sig := p.Info.Defs[callee.Name].(*types.Func).Signature()
			found = takesFunc(sig) && p.MentionsQueries(callee)
		}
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
