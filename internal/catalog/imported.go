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

	"github.com/linqvet/linqvet/internal/catalog/ddl"
	"github.com/linqvet/linqvet/internal/catalog/engine"
	"github.com/linqvet/linqvet/internal/mapping"
	"github.com/linqvet/linqvet/internal/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// importedSchemas finds the DDL of schema structs that other packages declare.
// It reads their source and needs no facts, so it works alike under every driver.
type importedSchemas struct {
	ctx      context.Context
	in       plan.Input
	readFile func(string) ([]byte, error)

	targets map[*tree.Schema]*target
	visited map[*types.Package]bool
	schemas []*types.TypeName
}

// targetOf returns the target of a query whose schema struct is not one of the
// package's own. If it is unclear which it is, only a live database can check it.
func (s *importedSchemas) targetOf(q *plan.Query, tables []*tree.Table) *target {
	if t := s.targets[q.Schema]; t != nil {
		return t
	}
	t := &target{foreign: true, dialects: q.Schema.Dialects, dir: filepath.Dir(sourceFile(s.in.Fset, q.Pos))}
	if len(t.dialects) == 0 {
		t.dialects = []string{engine.SQLite}
	}
	if name := s.identify(q, tables); name != nil && name.Pkg() != s.in.Pkg {
		t.dir, t.ddl = s.directives(name, t.dir)
		s.targets[q.Schema] = t
	}
	return t
}

// identify returns the struct that q draws on, or nil. A plan has only its
// settings, so this looks for the one struct that has all of q's tables: where
// the source names a table, else in the declaration around q, else in the imports.
func (s *importedSchemas) identify(q *plan.Query, tables []*tree.Table) *types.TypeName {
	if len(tables) == 0 {
		return nil
	}
	lacksTables := func(name *types.TypeName) bool {
		names := tableNames(name.Type(), q.Schema.ExactNames)
		return slices.ContainsFunc(tables, func(t *tree.Table) bool { return !slices.Contains(names, t.Name) })
	}
	at := tables[0].Origin
	for !at.Pos.IsValid() && at.Via != nil {
		at = at.Via.Call
	}
	var found []*types.TypeName
	if decl := s.declarationAt(at.Pos); decl != nil {
		found = slices.DeleteFunc(s.mentioned(decl, at.Pos, at.End), lacksTables)
	}
	if decl := s.declarationAt(q.Pos); decl != nil && len(found) == 0 {
		found = slices.DeleteFunc(s.mentioned(decl, decl.Pos(), decl.End()), lacksTables)
	}
	if len(found) == 0 {
		found = slices.DeleteFunc(slices.Clone(s.all()), lacksTables)
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

func (s *importedSchemas) declarationAt(pos token.Pos) ast.Decl {
	for _, file := range s.in.Files {
		if pos < file.FileStart || pos > file.FileEnd {
			continue
		}
		if i := slices.IndexFunc(file.Decls, func(d ast.Decl) bool { return d.Pos() <= pos && pos < d.End() }); i >= 0 {
			return file.Decls[i]
		}
	}
	return nil
}

// mentioned returns the schema structs that expressions in a range of decl have as their type.
func (s *importedSchemas) mentioned(decl ast.Decl, from, to token.Pos) (names []*types.TypeName) {
	ast.Inspect(decl, func(n ast.Node) bool {
		if n == nil || n.End() <= from || n.Pos() >= to {
			return false
		}
		e, _ := n.(ast.Expr)
		t := types.Unalias(s.in.Info.Types[e].Type)
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		if named, ok := t.(*types.Named); ok && !slices.Contains(names, named.Obj()) && len(tableNames(t, true)) > 0 {
			names = append(names, named.Obj())
		}
		return true
	})
	return names
}

// all returns the schema structs of every package that is imported, however indirectly.
func (s *importedSchemas) all() []*types.TypeName {
	if s.visited == nil {
		s.visited = map[*types.Package]bool{}
		s.visitImports(s.in.Pkg)
	}
	return s.schemas
}

func (s *importedSchemas) visitImports(importer *types.Package) {
	for _, pkg := range importer.Imports() {
		if s.visited[pkg] {
			continue
		}
		s.visited[pkg] = true
		for _, name := range pkg.Scope().Names() {
			if obj, ok := pkg.Scope().Lookup(name).(*types.TypeName); ok && !obj.IsAlias() && len(tableNames(obj.Type(), true)) > 0 {
				s.schemas = append(s.schemas, obj)
			}
		}
		s.visitImports(pkg)
	}
}

// tableNames returns the names of the tables that a struct has or embeds.
func tableNames(t types.Type, exact bool) (names []string) {
	s, ok := t.Underlying().(*types.Struct)
	for i := 0; ok && i < s.NumFields(); i++ {
		if f := s.Field(i); isTable(f.Type()) {
			names = append(names, mapping.Name(tree.StructField{Name: f.Name(), Tag: s.Tag(i)}, exact))
		} else if f.Embedded() {
			names = append(names, tableNames(f.Type(), exact)...)
		}
	}
	return names
}

func isTable(t types.Type) bool {
	alias, ok := t.(*types.Alias)
	if !ok {
		return false
	}
	obj := alias.Obj()
	return obj.Name() == "Table" && obj.Pkg() != nil && obj.Pkg().Path() == tree.LinqPath || isTable(alias.Rhs())
}

// directives returns the folder and the patterns of an imported schema struct.
func (s *importedSchemas) directives(name *types.TypeName, here string) (string, []plan.DDL) {
	if path := s.in.Fset.Position(name.Pos()).Filename; filepath.IsAbs(path) {
		if patterns, ok := s.patternsIn(path, name.Name()); ok {
			return filepath.Dir(path), patterns
		}
	}
	// Under -trimpath, or after a //line directive, only the go command knows the file.
	list := exec.CommandContext(s.ctx, "go", "list", "-find", "-f", `{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}`, "--", name.Pkg().Path())
	list.Dir = here
	paths, _ := list.Output() // without the source there is no DDL to find
	for path := range strings.Lines(string(paths)) {
		path = filepath.Clean(strings.TrimSpace(path))
		if patterns, ok := s.patternsIn(path, name.Name()); ok {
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
