package reach_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/internal/reach"
	"github.com/linqvet/linqvet/translate/tree"
)

const library = `
type DB struct{ Rows linq.Table[Row] }
type Row struct{ N int }
`

// importer has the packages that a test's application can import.
type importer []*types.Package

func (im importer) Import(path string) (*types.Package, error) {
	for _, pkg := range im {
		if pkg.Path() == path {
			return pkg, nil
		}
	}
	return nil, fmt.Errorf("no package %s", path)
}

// application type-checks source as a package that imports lib, and has its facts.
func application(t *testing.T, lib plan.Input, source string) plan.Input {
	file, err := parser.ParseFile(lib.Fset, "app.go", source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	facts := translate.Summarize(lib)
	in := plan.Input{
		Fset:  lib.Fset,
		Files: []*ast.File{file},
		Info:  lib.Info, // its maps are keyed by node, so two packages can share them
		Fact:  func(obj types.Object) []byte { return facts[obj] },
	}
	config := types.Config{Importer: append(importer{lib.Pkg}, lib.Pkg.Imports()...)}
	in.Pkg, err = config.Check("example.com/app", in.Fset, in.Files, in.Info)
	if err != nil {
		t.Fatal(err)
	}
	return in
}

// Each case is package p with a helper H, which a query function of another package calls.
// That package also declares whatever follows the line "// app".
func TestCheck(t *testing.T) {
	const caller = `package app

import "example.com/p"

//linq:query
func f(db p.DB, n int) int { return p.H(db.Rows, n).Count() }
`
	cases.Run(t, "testdata/names.txtar", func(t *testing.T, input string) string {
		inLibrary, inApp, _ := strings.Cut(input, "// app\n")
		lib := testsrc.Check(t, testsrc.Snippet(t, library+inLibrary))
		app := application(t, lib, caller+inApp)
		var out strings.Builder
		for _, found := range translate.Compile(app, plan.Options{}).Untranslatable(false) {
			fmt.Fprintln(&out, found.Diagnostic().Message)
		}
		return cmp.Or(out.String(), "no findings")
	})
}

func TestCanCall(t *testing.T) {
	for _, c := range []struct {
		from, pkg, name string
		recv            *tree.Type
		want            bool
	}{
		{from: "a/app", pkg: "a/app", name: "hidden", want: true},
		{from: "a/app", pkg: "a/lib", name: "Shown", want: true},
		{from: "a/app", pkg: "a/lib", name: "hidden", want: false},
		{from: "a/app", pkg: "a/lib", name: "hidden", recv: tree.Int, want: false},
		{from: "a/app", pkg: "a/internal/lib", name: "Shown", want: true},
		{from: "a", pkg: "a/internal", name: "Shown", want: true},
		{from: "ab", pkg: "a/internal/lib", name: "Shown", want: false},
		{from: "b/app", pkg: "a/internal/lib", name: "Shown", want: false},
		{from: "b/app", pkg: "a/internal/lib", name: "Shown", recv: tree.Int, want: true},
		{from: "b/app", pkg: "a/internals", name: "Shown", want: true},
		{from: "a/app", pkg: "a/internal/b/internal/c", name: "Shown", want: false},
		{from: "a/app", pkg: "internal/abi", name: "Shown", want: false},
	} {
		f := &tree.Func{Symbol: tree.Symbol{Pkg: tree.Package{Path: c.pkg}, Name: c.name}, Recv: c.recv}
		if got := reach.CanCall(c.from, f); got != c.want {
			t.Errorf("%+v: got %t", c, got)
		}
	}
}
