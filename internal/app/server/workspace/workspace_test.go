package workspace

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/linqvet/linqvet/internal/base/plan"
)

type fixture struct {
	*testing.T
	*Workspace
	root       string
	loads      int
	summarized []string
}

func (f *fixture) Loading(string) func() {
	f.loads++
	return func() {}
}
func (f *fixture) Warn(message string) { f.Errorf("warning: %s", message) }

func newFixture(t *testing.T, archive string) *fixture {
	f := &fixture{T: t, root: t.TempDir()}
	files, err := txtar.FS(txtar.Parse([]byte(archive)))
	if err == nil {
		err = os.CopyFS(f.root, files)
	}
	if err != nil {
		t.Fatal(err)
	}
	f.Workspace = New(t.Context(), NewFiles(), f, func(in plan.Input) map[types.Object][]byte {
		f.summarized = append(f.summarized, in.Pkg.Path())
		facts := map[types.Object][]byte{}
		for id, obj := range in.Info.Defs {
			if _, ok := obj.(*types.Func); ok {
				facts[obj] = fmt.Append(nil, in.Fset.Position(id.Pos()).Line)
			}
		}
		return facts
	})
	return f
}

func (f *fixture) load(name string) *Package {
	f.Helper()
	p, err := f.Package(f.Context(), filepath.Join(f.root, name), nil)
	if err != nil {
		f.Fatal(err)
	}
	return p
}

func (f *fixture) edit(name, content string) {
	f.files.Set(filepath.Join(f.root, name), []byte(content))
}

// The module stands in for linqvet's own, so that it needs no requirement.
const layers = `
-- go.mod --
module github.com/linqvet/linqvet
go 1.26
-- linq/linq.go --
package linq
type Query[T any] struct{}
-- model/model.go --
package model
import "github.com/linqvet/linqvet/linq"
type A struct{ Q linq.Query[int] }
type B[T any] struct{}
func (A) M() {}
func (*B[T]) M() {}
func M() {}
-- app/app.go --
package app
import "github.com/linqvet/linqvet/model"
var a, b, c = model.A.M, (*model.B[int]).M, model.M
-- plain/plain.go --
package plain
import "net/http"
var _ http.Client
`

func TestAnEditReloadsOnlyWhatDependsOnIt(t *testing.T) {
	f := newFixture(t, layers)
	model := func() *types.Package { return f.load("app/app.go").Check().Pkg.Imports()[0] }
	first := model()
	f.edit("app/app.go", "package app\nimport (\"github.com/linqvet/linqvet/model\"; \"unicode/utf8\"; \"no/such\")\nvar _, _ = model.M, utf8.UTFMax\n")
	f.edit("go.mod", "module half typed")
	if model() != first {
		t.Error("an edit to app checked model again")
	}
	f.edit("model/new.go", "package model\nconst New = 1\n")
	second := model()
	if second.Scope().Lookup("New") == nil {
		t.Error("app does not see model's new file")
	}
	if second.Imports()[0] != first.Imports()[0] {
		t.Error("an edit to model checked linq again")
	}
	if f.loads != 1 {
		t.Errorf("the go command ran for %d loads, want 1", f.loads)
	}
}

func TestAPackageThatCannotReachLinqIsNotLoaded(t *testing.T) {
	f := newFixture(t, layers)
	if f.load("plain/plain.go") != nil || len(f.parsed) > 0 || len(f.headers) != 1 {
		t.Errorf("parsed %d files and read %d headers", len(f.parsed), len(f.headers))
	}
}

func TestFactsAreComputedOnceAndOnlyWhenAsked(t *testing.T) {
	f := newFixture(t, layers)
	checked := f.load("app/app.go").Check()
	if len(f.summarized) > 0 {
		t.Fatalf("summarized %v unasked", f.summarized)
	}
	lines := map[string]bool{}
	for _, obj := range checked.Info.Uses {
		if fn, ok := obj.(*types.Func); ok {
			lines[string(checked.Fact(fn.Origin()))] = true
		}
	}
	if got := fmt.Sprint(lines, f.summarized); got != "map[5:true 6:true 7:true] [github.com/linqvet/linqvet/model]" {
		t.Errorf("got %s", got)
	}
}

func TestAnImportCycleHeals(t *testing.T) {
	f := newFixture(t, layers)
	f.edit("linq/cycle.go", "package linq\nimport \"github.com/linqvet/linqvet/model\"\nvar V model.A\n")
	f.load("app/app.go").Check()
	f.edit("linq/cycle.go", "package linq\n")
	if errs := f.load("app/app.go").Check().Errors; len(errs) > 0 {
		t.Error(errs)
	}
}

func TestARewriteWithTheSameSizeAndTimeIsNoticed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "schema.sql")
	files := NewFiles()
	if err := os.WriteFile(path, []byte("one"), 0o600); err != nil {
		t.Fatal(err)
	}
	if _, err := files.Read(path); err != nil {
		t.Fatal(err)
	}
	before := files.Generation()
	written := stat(path).ModTime()
	files.Refresh()
	if files.Generation() != before {
		t.Fatal("a change was seen where there was none")
	}
	if err := os.WriteFile(path, []byte("two"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(path, written, written); err != nil {
		t.Fatal(err)
	}
	files.Refresh()
	if files.Generation() == before {
		t.Error("the change was missed")
	}
}

// The compiler's export data is the reference for what an outline must hold.
func TestOutlinesHaveTheCompilersAPI(t *testing.T) {
	paths := strings.Fields("bytes context database/sql encoding/json fmt math math/big net/netip os reflect slices sync/atomic testing time unicode")
	f := newFixture(t, layers)
	f.edit("app/app.go", "package app\n//linq:ignore\nimport (_ \""+strings.Join(paths, "\"; _ \"")+"\")\n")
	outlines := f.load("app/app.go").Check().Pkg.Imports()
	if len(outlines) != len(paths) {
		t.Fatalf("loaded %v", outlines)
	}
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", nil)
	for _, outline := range outlines {
		want, err := compiled.Import(outline.Path())
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range want.Scope().Names() {
			if !token.IsExported(name) {
				continue
			}
			got := describe(outline.Scope().Lookup(name))
			if want := describe(want.Scope().Lookup(name)); got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
		}
	}
}

func describe(obj types.Object) string {
	if obj == nil {
		return "nothing"
	}
	text := types.ObjectString(obj, nil)
	if c, ok := obj.(*types.Const); ok {
		text += " = " + c.Val().String()
	}
	for method := range types.NewMethodSet(types.NewPointer(obj.Type())).Methods() {
		text += "; " + method.Obj().Name()
	}
	return strings.NewReplacer("interface{}", "any", "uint8", "byte", "int32", "rune").Replace(text)
}
