package catalog

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// importedSchemas finds the DDL of schema structs that other packages declare.
// It reads their source and needs no facts, so it works alike under every driver.
type importedSchemas struct {
	ctx      context.Context
	in       plan.Input
	readFile func(string) ([]byte, error)

	targets map[*tree.Schema]*target
}

// targetOf returns the target of a query whose schema struct is not one of the
// package's own.
func (s *importedSchemas) targetOf(q *plan.Query) *target {
	if t := s.targets[q.Schema]; t != nil {
		return t
	}
	t := &target{foreign: true, settings: q.Schema, dialects: q.Schema.Dialects, dir: filepath.Dir(sourceFile(s.in.Fset, q.Pos))}
	if len(t.dialects) == 0 {
		t.dialects = []string{engine.SQLite}
	}
	if name := q.Schema.Struct; name.Name != "" && name.Pkg.Path != s.in.Pkg.Path() {
		t.dir, t.ddl = s.directives(name, t.dir)
		s.targets[q.Schema] = t
	}
	return t
}

// declaration returns the file that declares a type of pkg or of its imports, if they know the type.
func (s *importedSchemas) declaration(pkg *types.Package, name tree.Symbol, visited map[*types.Package]bool) string {
	visited[pkg] = true
	if pkg.Path() == name.Pkg.Path {
		if obj := pkg.Scope().Lookup(name.Name); obj != nil {
			return s.in.Fset.Position(obj.Pos()).Filename
		}
	}
	for _, imported := range pkg.Imports() {
		if visited[imported] {
			continue
		}
		if path := s.declaration(imported, name, visited); path != "" {
			return path
		}
	}
	return ""
}

// directives returns the folder and the patterns of an imported schema struct.
func (s *importedSchemas) directives(name tree.Symbol, here string) (string, []plan.DDL) {
	if path := s.declaration(s.in.Pkg, name, map[*types.Package]bool{}); filepath.IsAbs(path) {
		if patterns, ok := s.patternsIn(path, name.Name); ok {
			return filepath.Dir(path), patterns
		}
	}
	// Under -trimpath, or after a //line directive, only the go command knows the file.
	list := exec.CommandContext(s.ctx, "go", "list", "-find", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "--", name.Pkg.Path)
	list.Dir = here
	paths, _ := list.Output() // without the source there is no DDL to find
	for path := range strings.Lines(string(paths)) {
		path = filepath.Clean(strings.TrimSpace(path))
		if patterns, ok := s.patternsIn(path, name.Name); ok {
			return filepath.Dir(path), patterns
		}
	}
	return here, nil
}

// patternsIn returns the patterns of a type, and whether the file declares that type.
func (s *importedSchemas) patternsIn(path, name string) (patterns []plan.DDL, declared bool) {
	source, err := s.readFile(path)
	if err != nil {
		return nil, false
	}
	// A file that is being edited still gives the declarations that are whole.
	file, _ := parser.ParseFile(token.NewFileSet(), path, source, parser.ParseComments|parser.SkipObjectResolution)
	for _, decl := range file.Decls {
		decl, ok := decl.(*ast.GenDecl)
		if !ok || decl.Tok != token.TYPE {
			continue
		}
		i := slices.IndexFunc(decl.Specs, func(spec ast.Spec) bool { return spec.(*ast.TypeSpec).Name.Name == name })
		if i < 0 {
			continue
		}
		doc := decl.Specs[i].(*ast.TypeSpec).Doc
		if doc == nil && len(decl.Specs) == 1 {
			doc = decl.Doc
		}
		for i := 0; doc != nil && i < len(doc.List); i++ {
			for _, pattern := range ddl.Patterns(doc.List[i].Text) {
				patterns = append(patterns, plan.DDL{Pattern: pattern})
			}
		}
		return patterns, true
	}
	return nil, false
}
