package parse

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/base/buildtag"
	"github.com/linqvet/linqvet/translate/tree"
)

// A constant in a file with a build constraint may have another value in another build.
// Generated code serves them all, so it has to name such a constant, and not copy its value.

// byBuildFact is the fact about such a constant.
var byBuildFact = []byte("by build")

// Build returns the build constraint of the file that has pos, or "".
func (p *Package) Build(pos token.Pos) string {
	for file, constraint := range p.builds {
		if file.FileStart <= pos && pos < file.FileEnd {
			return constraint
		}
	}
	return ""
}

func (p *Package) noteBuild(file *ast.File) {
	if constraint := buildtag.Of(p.Fset, file); constraint != "" {
		p.builds[file] = constraint
	}
}

// usesBuildConstant reports whether the constant expression e may differ between the builds that include it.
func (p *Package) usesBuildConstant(e ast.Expr) bool {
	if _, isLiteral := e.(*ast.BasicLit); isLiteral {
		return false
	}
	for node := range ast.Preorder(e) {
		id, _ := node.(*ast.Ident)
		if c, ok := p.Info.Uses[id].(*types.Const); ok && p.differsByBuild(c, p.Build(e.Pos())) {
			return true
		}
	}
	return false
}

// differsByBuild reports whether c may differ between the builds that satisfy a constraint.
func (p *Package) differsByBuild(c *types.Const, constraint string) bool {
	switch {
	case c.Pkg() == nil:
		return false
	case c.Pkg().Path() == "runtime":
		return true
	case c.Pkg() != p.Pkg:
		return !isStandard(c.Pkg()) && p.Fact != nil && slices.Equal(p.Fact(c), byBuildFact)
	case p.Build(c.Pos()) != "" && p.Build(c.Pos()) != constraint:
		return true
	}
	value := p.constants[c]
	delete(p.constants, c) // code with type errors may define it by itself
	defer func() { p.constants[c] = value }()
	return value != nil && p.usesBuildConstant(value)
}

// noteConstants records the expression of each constant of decl.
func (p *Package) noteConstants(decl *ast.GenDecl) {
	var values []ast.Expr // a line with none repeats the last
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		if spec.Values != nil {
			values = spec.Values
		}
		for i, name := range spec.Names {
			if c, ok := p.Info.Defs[name].(*types.Const); ok && i < len(values) {
				p.constants[c] = values[i]
			}
		}
	}
}

// inAnyBuild returns the constant expression e as Go that computes it.
func (f *function) inAnyBuild(e ast.Expr, meta tree.Meta) tree.Expr {
	c, isName := f.Info.Uses[nameOf(e)].(*types.Const)
	switch {
	case !isName:
		return f.node(e, meta)
	case isGlobal(c):
		return &tree.Convert{Meta: meta, X: &tree.Global{Meta: meta, Symbol: symbolOf(c)}}
	}
	return &tree.Convert{Meta: meta, X: f.expr(f.constants[c])}
}
