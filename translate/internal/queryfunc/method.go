// Package queryfunc checks the declarations that linqgen works from: schema
// structs, query functions, and the names that they give to generated code.
package queryfunc

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Method returns the method that a //linq:query function asks for, or reports why it can have none.
func Method(p *parse.Package, decl *ast.FuncDecl, findings *finding.List) *plan.Method {
	fn := p.Func(decl)
	if fn == nil {
		return nil
	}
	first, size := utf8.DecodeRuneInString(fn.Name)
	m := &plan.Method{Name: string(unicode.ToUpper(first)) + fn.Name[size:], Func: fn}
	m.Doc = decl.Doc.Text()
	m.Build = p.Build(decl.Pos())
	m.File = p.Fset.File(decl.Pos()).Name()
	if params := fn.Type.Params; len(params) > 0 {
		m.SchemaIndex = trees.SchemaIndex(params)
		m.Schema = params[m.SchemaIndex]
		if m.Schema.Kind == tree.KindPointer {
			m.Schema = m.Schema.Elem
		}
	}
	if results := fn.Type.Results; len(results) > 0 && results[0].IsQuery() {
		m.Row = results[0].Args[0]
	}
	if problem := checkSignature(p, decl, m); problem != "" {
		findings.Addf(fn.Origin, finding.Signature, "query function %s %s", fn.Name, problem)
		return nil
	}
	m.PassesContext = passesContext(p, m)
	for _, name := range Dialects(m.Schema.Schema) {
		m.Dialects = append(m.Dialects, plan.Dialect{Name: name, Title: dialect.Lookup(name).Title})
	}
	return m
}

// passesContext reports whether the function has a context beside its schema, for which the method is to pass its own.
func passesContext(p *parse.Package, m *plan.Method) bool {
	isContext := func(i int) bool { return i < len(m.Func.Type.Params) && trees.IsContext(m.Func.Type.Params[i]) }
	if isContext(0) {
		return true
	}
	// The first release took one after the schema for any parameter. A method that it has generated keeps that, for its callers.
	return isContext(1) && (isContext(2) || !hasSecondContext(p, m))
}

// hasSecondContext reports whether the method that is already generated for m takes two contexts.
func hasSecondContext(p *parse.Package, m *plan.Method) bool {
	receiver, isGenerated := p.Pkg.Scope().Lookup(m.Receiver()).(*types.TypeName)
	if !isGenerated {
		return false
	}
	const addressable = true
	found, _, _ := types.LookupFieldOrMethod(receiver.Type(), addressable, p.Pkg, m.Name)
	method, ok := found.(*types.Func)
	if !ok || method.Signature().Params().Len() < 2 {
		return false
	}
	return trees.IsContext(p.Type(method.Signature().Params().At(1).Type()))
}

// checkSignature returns what is wrong with the declaration of m's function, or "".
func checkSignature(p *parse.Package, decl *ast.FuncDecl, m *plan.Method) string {
	switch {
	case !isNamedSchema(m.Schema):
		return "needs a schema struct, one with linq.Table fields, as its receiver or first parameter; only a context.Context may come before that"
	case decl.Type.TypeParams != nil || m.Schema.Args != nil:
		return "is generic, and a generated method cannot be; call a generic helper from a query function for each type"
	case decl.Body == nil:
		return "has no body"
	case !token.IsExported(m.Name):
		return "needs a name that starts with a letter that has a capital"
	case !areValidResults(m.Func.Type.Results):
		return "can return a query only alone, or with an error; read its rows with Slice"
	case p.InTest(decl):
		return "is in a test file, which " + plan.GeneratedFile + " cannot refer to; move it to an ordinary file"
	}
	return ""
}

func isNamedSchema(t *tree.Type) bool { return t != nil && t.Schema != nil && t.Name != "" }

// areValidResults reports whether results have no query, or are one query and at most an error.
func areValidResults(results []*tree.Type) bool {
	if len(results) == 1 || !slices.ContainsFunc(results, (*tree.Type).IsQuery) {
		return true
	}
	return len(results) == 2 && results[1].Is("", "error")
}

// Dialects returns the valid dialects that a schema declares, or else the default.
func Dialects(s *tree.Schema) []string {
	names := slices.DeleteFunc(slices.Clone(s.Dialects), func(name string) bool { return dialect.Lookup(name) == nil })
	if len(names) == 0 {
		return []string{dialect.Default}
	}
	return names
}
