package generate_test

import (
	"go/ast"
	"go/format"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// Over all fixtures, generating succeeds and its output compiles exactly where a query function has no finding.
func TestGeneratesExactlyWithoutFindings(t *testing.T) {
	const fixtures = "../../../testdata/src"
	loaded, err := load.Packages(load.Config{Tool: "test", Dir: fixtures}, "./...")
	if err != nil {
		t.Fatal(err)
	}
	overlay := map[string][]byte{}
	var generated, refused int
	for _, pkg := range loaded {
		p := translate.Compile(pkg.Input, plan.Options{})
		p.Functions = slices.DeleteFunc(p.Functions, func(f *plan.Function) bool {
			if !f.IsQuery {
				return true
			}
			_, err := generate.File(pkg.Input, &plan.Package{Functions: []*plan.Function{f}})
			if (err != nil) != f.Findings.Blocks() {
				t.Errorf("%s has the findings %v, and generating it gives the error %v", f.Name, f.Findings, err)
			}
			if err != nil {
				refused++
			}
			return err != nil
		})
		source, err := generate.File(pkg.Input, p)
		generated += len(p.Functions)
		if err != nil || source == nil {
			continue
		}
		if formatted, _ := format.Source(source); !slices.Equal(formatted, source) {
			t.Errorf("%s: the output is not gofmt-clean", pkg.Dir)
		}
		if again, _ := generate.File(pkg.Input, translate.Compile(pkg.Input, plan.Options{Only: onlyOf(p)})); !slices.Equal(again, source) {
			t.Errorf("%s: a second run gives other output", pkg.Dir)
		}
		overlay[filepath.Join(pkg.Dir, plan.GeneratedFile)] = source
	}
	if generated < 25 || refused < 25 {
		t.Errorf("the fixtures give only %d generated and %d refused functions", generated, refused)
	}
	compiled, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Dir: fixtures, Overlay: overlay}, "./...")
	if err != nil || packages.PrintErrors(compiled) > 0 {
		t.Errorf("the output does not compile: %v", err)
	}
}

func onlyOf(p *plan.Package) func(ast.Decl) bool {
	return func(decl ast.Decl) bool {
		return slices.ContainsFunc(p.Functions, func(f *plan.Function) bool { return f.Decl == decl })
	}
}

func TestSaveLeavesAnUnchangedFileAlone(t *testing.T) {
	source, err := generate.Read("../../../examples/shop/" + plan.GeneratedFile)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	path := filepath.Join(dir, plan.GeneratedFile)
	if changed, err := generate.Save(filepath.Join(dir, plan.GeneratedFile), source); !changed || err != nil {
		t.Fatalf("the first save: %t, %v", changed, err)
	}
	before, _ := os.Stat(path)
	changed, err := generate.Save(filepath.Join(dir, plan.GeneratedFile), source)
	if after, _ := os.Stat(path); changed || err != nil || !os.SameFile(before, after) {
		t.Errorf("the second save replaced the file: %t, %v", changed, err)
	}
	if entries, _ := os.ReadDir(dir); len(entries) != 1 {
		t.Errorf("left behind: %v", entries)
	}
}
