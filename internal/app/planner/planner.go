// Package planner is the analyzer that the public ones share, so that a
// package is compiled once. It also carries helpers across packages, as facts.
package planner

import (
	"bytes"
	"go/types"
	"os"
	"path/filepath"
	"reflect"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// A Result is a package and its plan.
type Result struct {
	Input plan.Input
	Plan  *plan.Package
}

// A Summary is a helper's tree, or a schema's directives and catalog, as the compiler encoded it.
type Summary struct{ Data []byte }

// AFact marks Summary as an analysis fact.
func (*Summary) AFact() {}

// Analyzer is the planner with no extensions.
var Analyzer = New()

// New returns a planner that uses the given extensions.
func New(exts ...translate.Extension) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:             "linqplan",
		Doc:              "translate linq queries, for other analyzers",
		FactTypes:        []analysis.Fact{new(Summary)},
		ResultType:       reflect.TypeFor[*Result](),
		RunDespiteErrors: true,
		Run:              func(pass *analysis.Pass) (any, error) { return run(pass, exts), nil },
	}
}

func run(pass *analysis.Pass, exts []translate.Extension) *Result {
	in := plan.Input{Fset: pass.Fset, Files: pass.Files, Pkg: pass.Pkg, Info: pass.TypesInfo}
	if len(pass.Files) == 0 || IsStandard(pass.Pkg.Path(), folderOf(pass)) {
		return &Result{in, new(plan.Package)}
	}
	imported := &facts{pass: pass, ofSchemas: map[types.Object][]byte{}}
	in.Fact = imported.lookup
	for obj, data := range translate.Summarize(in, exts...) {
		pass.ExportObjectFact(obj, &Summary{data})
	}
	result := &Result{in, translate.Compile(in, plan.Options{}, exts...)}
	imported.pass = nil
	return result
}

// facts answers from a pass while that runs, since only it may ask. Afterwards
// it still knows the schema structs that the compiler has asked about, and so their catalogs.
type facts struct {
	pass      *analysis.Pass
	ofSchemas map[types.Object][]byte
}

func (f *facts) lookup(obj types.Object) []byte {
	if f.pass == nil {
		return f.ofSchemas[obj]
	}
	var s Summary
	f.pass.ImportObjectFact(obj, &s)
	if _, isType := obj.(*types.TypeName); isType {
		f.ofSchemas[obj] = s.Data
	}
	return s.Data
}

func folderOf(pass *analysis.Pass) string {
	return filepath.Dir(pass.Fset.Position(pass.Files[0].Package).Filename)
}

// IsStandard reports whether the package of the given path and folder is in the standard library.
func IsStandard(path, dir string) bool {
	first, _, _ := strings.Cut(path, "/")
	root, ok := strings.CutSuffix(filepath.ToSlash(dir), "/src/"+path)
	if !ok || strings.Contains(first, ".") {
		return false
	}
	mod, err := os.ReadFile(root + "/src/go.mod")
	return err == nil && bytes.HasPrefix(mod, []byte("module std"))
}

// Report reports findings on pass.
func Report(pass *analysis.Pass, findings finding.List) {
	for _, f := range findings.Distinct() {
		pass.Report(f.Diagnostic())
	}
}
