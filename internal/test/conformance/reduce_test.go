package conformance

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/conformance/reduce"
	"github.com/linqvet/linqvet/translate"
)

var (
	toReduce = flag.String("reduce", "", "shrink the random functions of these names, as in host17,odd5")
	reduceOn = flag.String("on", "sqlite", "the target on which the function of -reduce fails")
)

// A fault is the way in which a function fails. A smaller form must fail in the same way.
type fault string

const (
	noFault     fault = ""
	crash       fault = "crashes the compiler"
	badCode     fault = "gets a method that does not compile"
	wrongResult fault = "gives another result than in memory"
)

var randomName = regexp.MustCompile(`\b(random|odd|host)(\d+)\b`)

// TestReduce prints a few lines that show the same fault as a random function.
func TestReduce(t *testing.T) {
	if *toReduce == "" {
		t.Skip("-reduce names no function")
	}
	families := map[string]family{"random": plainFamily(), "odd": oddFamily(), "host": hostFamily()}
	for name := range strings.SplitSeq(*toReduce, ",") {
		parts := randomName.FindStringSubmatch(name)
		if parts == nil {
			t.Fatalf("%s is not the name of a random function", name)
		}
		f := families[parts[1]]
		source := must(f.function(must(strconv.ParseUint(parts[2], 10, 64))(t)))(t)
		m := f.module(t)
		original := m.faults(t, []string{source})[0]
		if original == noFault {
			t.Errorf("%s shows no fault on %s", name, *reduceOn)
			continue
		}
		small := must(reduce.Shrink(source, func(sources []string) (same []bool) {
			for _, found := range m.faults(t, sources) {
				same = append(same, found == original)
			}
			return same
		}))(t)
		fmt.Printf("// This %s.\n%s\n", original, small)
	}
}

// A trial is one build of many forms of a function. Each step takes out those that it has judged.
type trial struct {
	module
	pending map[string]string // by name
	faults  map[string]fault
}

// faults returns the fault of each function. One that does not compile, or has a finding, has none.
func (m module) faults(t *testing.T, sources []string) []fault {
	tr := trial{module: m, pending: map[string]string{}, faults: map[string]fault{}}
	nameOf := func(source string) string { return fmt.Sprint("form", slices.Index(sources, source)) }
	for _, source := range sources {
		renamed := randomName.ReplaceAllString(source, nameOf(source))
		if _, err := parser.ParseFile(token.NewFileSet(), "", "package p\n"+renamed, parser.SkipObjectResolution); err == nil {
			tr.pending[nameOf(source)] = renamed
		}
	}
	tr.translate(t)
	tr.generate(t)
	tr.run(t)
	faults := make([]fault, len(sources))
	for i, source := range sources {
		faults[i] = tr.faults[nameOf(source)]
	}
	return faults
}

func (tr trial) judge(name string, f fault) {
	delete(tr.pending, name)
	tr.faults[name] = f
}

// load writes the pending functions, and loads the module. It generates it first, or else has no generated file.
func (tr trial) load(t *testing.T, generate bool) *load.Package {
	tr.write(t, "random.go", randomFile(tr.pending))
	if err := os.RemoveAll(filepath.Join(tr.dir, plan.GeneratedFile)); err != nil {
		t.Fatal(err)
	}
	if generate {
		tr.module.run(t, must(os.Executable())(t), ".")
	}
	return must(load.Packages(load.Config{Tool: "the test", Dir: tr.dir}, "."))(t)[0]
}

var formName = regexp.MustCompile(`[fF]orm\d+`)

// judgeTypeErrors gives the fault f to the forms whose code, written or generated, has a type error.
func (tr trial) judgeTypeErrors(pkg *load.Package, f fault) {
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok || !hasTypeError(pkg, fn) {
				continue
			}
			tr.judge(strings.ToLower(formName.FindString(fn.Name.Name)), f)
		}
	}
}

func hasTypeError(pkg *load.Package, n ast.Node) bool {
	for _, err := range pkg.TypeErrors {
		if n.Pos() <= err.Pos && err.Pos < n.End() {
			return true
		}
	}
	return false
}

func (tr trial) translate(t *testing.T) {
	pkg := tr.load(t, false)
	tr.judgeTypeErrors(pkg, noFault)
	isInternal := func(found finding.Finding) bool { return found.Code == finding.Internal }
	for _, function := range translate.Compile(pkg.Input, plan.Options{Check: true}).Functions {
		switch {
		case tr.pending[function.Name] == "":
		case slices.ContainsFunc(function.Findings, isInternal):
			tr.judge(function.Name, crash)
		case isReported(function):
			tr.judge(function.Name, noFault)
		}
	}
}

func (tr trial) generate(t *testing.T) {
	if len(tr.pending) > 0 {
		tr.judgeTypeErrors(tr.load(t, true), badCode)
	}
}

// mismatch finds a report of the oracle, unless the function has no one result in memory, or panics there.
var mismatch = regexp.MustCompile(`(?m)^ *\w+\.go:\d+: (form\d+)\(.*\n(?:.* afterwards:\n)? +got .*\n +want (.*)`)

func (tr trial) run(t *testing.T) {
	if len(tr.pending) == 0 {
		return
	}
	tr.write(t, "random.go", randomFile(tr.pending))
	tr.build(t)
	out, _ := tr.command(filepath.Join(tr.dir, "corpus.test"), "-target", *reduceOn, "-brief").CombinedOutput() // the reports say what failed
	for _, report := range mismatch.FindAllStringSubmatch(string(out), -1) {
		if !strings.Contains(report[2], "panic") {
			tr.judge(report[1], wrongResult)
		}
	}
}
