package untranslatable_test

import (
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"
	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/analyzers/untranslatable"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/app/planner"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

var fixtures, _ = filepath.Abs("../../testdata/src")

func TestFindings(t *testing.T) {
	analysistest.Run(t, fixtures, untranslatable.Analyzer,
		"./shop", "./rules", "./structural", "./helpers", "./differ", "./directives", "./dynamic", "./operators", "./writes", "./signatures", "./timing",
		"./nodatabase/...", "./analytics")
}

func TestStrict(t *testing.T) {
	a := untranslatable.New(planner.Analyzer)
	if err := a.Flags.Set("strict", "true"); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, fixtures, a, "./strict")
}

func TestFixes(t *testing.T) {
	analysistest.RunWithSuggestedFixes(t, fixtures, untranslatable.Analyzer, "./fixes")

	fixed := map[string][]byte{}
	for _, name := range []string{"fixes.go", "timing.go"} {
		path := filepath.Join(fixtures, "fixes", name)
		text, err := os.ReadFile(path + ".golden")
		if err != nil {
			t.Fatal(err)
		}
		fixed[path] = text
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax, Dir: fixtures, Overlay: fixed}, "./fixes")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatalf("the fixed code does not compile: %v", err)
	}
	p := loaded[0]
	in := plan.Input{Fset: p.Fset, Files: p.Syntax, Pkg: p.Types, Info: p.TypesInfo}
	for _, f := range translate.Compile(in, plan.Options{Check: true}).Untranslatable(false) {
		t.Errorf("%s: still has the finding %s", load.Position(p.Fset, f.Pos), f.Message)
	}
}
