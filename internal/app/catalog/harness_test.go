package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/internal/app/catalog/pull"
	loader "github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

var loadImports = sync.OnceValues(func() ([]*packages.Package, error) {
	return packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, tree.LinqPath, "time", "database/sql")
})

type importer []*packages.Package

func (list importer) Import(path string) (*types.Package, error) {
	if i := slices.IndexFunc(list, func(p *packages.Package) bool { return p.PkgPath == path }); i >= 0 {
		return list[i].Types, nil
	}
	return nil, fmt.Errorf("%s is not loaded", path)
}

const header = `package shop

import (
	"database/sql"
	"time"

	"github.com/linqvet/linqvet/linq"
)

var _ sql.Null[time.Time]

`

// A subjectPackage is a compiled package of one file, in a folder of its own.
type subjectPackage struct {
	dir, source string
	in          plan.Input
	plan        *plan.Package
}

// compile takes Go declarations, and the names and contents of other files.
func compile(t *testing.T, declarations string, files ...string) *subjectPackage {
	t.Helper()
	t.Setenv(DSNVariable, "")
	p := &subjectPackage{dir: t.TempDir(), source: header + strings.TrimPrefix(declarations, header)}
	for pair := range slices.Chunk(files, 2) {
		p.write(t, pair[0], pair[1])
	}
	imports, err := loadImports()
	if err != nil {
		t.Fatal(err)
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, filepath.Join(p.dir, "shop.go"), p.source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	syntax := []*ast.File{file}
	if slices.Contains(files, catalogfile.Name) {
		if file, err = parser.ParseFile(fset, filepath.Join(p.dir, catalogfile.Name), nil, parser.ParseComments); err != nil {
			t.Fatal(err)
		}
		syntax = append(syntax, file)
	}
	p.in = plan.Input{Fset: fset, Files: syntax, Info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Implicits: map[ast.Node]types.Object{}, Selections: map[*ast.SelectorExpr]*types.Selection{}, Instances: map[*ast.Ident]types.Instance{},
	}}
	if p.in.Pkg, err = (&types.Config{Importer: importer(imports)}).Check("shop", fset, p.in.Files, p.in.Info); err != nil {
		t.Fatal(err)
	}
	p.plan = translate.Compile(p.in, plan.Options{})
	if found := p.plan.Untranslatable(false); len(found) > 0 {
		t.Fatalf("%v: %s", fset.Position(found[0].Pos), found[0].Message)
	}
	return p
}

func (p *subjectPackage) write(t *testing.T, name, content string) {
	t.Helper()
	path := filepath.Join(p.dir, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
}

// pull returns the catalog that linqgen pull writes for the package.
func (p *subjectPackage) pull(t *testing.T, dsn string) string {
	t.Helper()
	puller, err := pull.New(dsn, time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	defer puller.Close()
	result, err := puller.Package(t.Context(), &loader.Package{Input: p.in, Dir: p.dir}, p.plan.Schemas)
	if err == nil {
		err = result.Save()
	}
	source, readErr := os.ReadFile(filepath.Join(p.dir, catalogfile.Name))
	if err = cmp.Or(err, readErr); err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// recorded returns the name and the content of a catalog with the given sections.
func recorded(sections string) []string {
	return []string{catalogfile.Name, "package shop\n\nconst _ = `linqvet catalog format 1\n" + sections + "\nend`\n"}
}

// ticks turns ´ into the backquote that a raw string cannot hold.
func ticks(source string) string { return strings.ReplaceAll(source, "´", "`") }

func newChecker(t *testing.T, config Config) *Checker {
	c := New(config)
	t.Cleanup(func() {
		if err := c.Close(); err != nil {
			t.Error(err)
		}
	})
	return c
}

func (p *subjectPackage) check(t *testing.T, config Config) finding.List {
	found, _ := newChecker(t, config).Check(t.Context(), p.in, p.plan)
	return found
}

// expect compares findings, each as "where: message [code]", with patterns in
// which … stands for any text. Where is the function, or else the text underlined.
func (p *subjectPackage) expect(t *testing.T, found finding.List, want ...string) {
	t.Helper()
	var got []string
	for _, f := range found {
		where := p.source[p.offset(f.Pos):p.offset(f.End)]
		for _, function := range p.plan.Functions {
			if function.Decl.Pos() <= f.Pos && f.Pos < function.Decl.End() {
				where = function.Name
			}
		}
		got = append(got, where+": "+f.Diagnostic().Message)
	}
	if !slices.EqualFunc(got, want, matches) {
		t.Errorf("got:\n\t%s\nwant:\n\t%s", strings.Join(got, "\n\t"), strings.Join(want, "\n\t"))
	}
}

func matches(text, pattern string) bool {
	before, after, wild := strings.Cut(pattern, "…")
	rest, ok := strings.CutPrefix(text, before)
	for i := 0; ok && wild && i <= len(rest); i++ {
		if matches(rest[i:], after) {
			return true
		}
	}
	return text == pattern
}

func (p *subjectPackage) offset(pos token.Pos) int { return p.in.Fset.Position(pos).Offset }

// fixed returns the declarations with every fix applied.
func (p *subjectPackage) fixed(t *testing.T, found finding.List) string {
	t.Helper()
	var edits []analysis.TextEdit
	for _, f := range found {
		for _, fix := range f.Fixes {
			edits = append(edits, fix.TextEdits...)
		}
	}
	slices.SortFunc(edits, func(a, b analysis.TextEdit) int { return cmp.Compare(b.Pos, a.Pos) })
	source := p.source
	sameEdit := func(a, b analysis.TextEdit) bool { return a.Pos == b.Pos && slices.Equal(a.NewText, b.NewText) }
	for _, e := range slices.CompactFunc(edits, sameEdit) {
		source = source[:p.offset(e.Pos)] + string(e.NewText) + source[p.offset(e.End):]
	}
	formatted, err := format.Source([]byte(source))
	if err != nil {
		t.Fatalf("%v in:\n%s", err, source)
	}
	return strings.TrimPrefix(string(formatted), header)
}

// explain returns the plan of the first query.
func (p *subjectPackage) explain(t *testing.T, config Config) (string, error) {
	q := p.plan.Functions[0].Queries[0]
	return newChecker(t, config).Explain(t.Context(), p.in, p.plan, q, q.Statements[0])
}
