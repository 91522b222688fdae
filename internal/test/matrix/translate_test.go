package matrix

import (
	"fmt"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"sync"
	"testing"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
)

// translate returns the cells of every unit in one mode, and writes the methods of those that are to run.
func (m *module) translate(t *testing.T, mode mode) []*cell {
	loaded, err := load.Packages(load.Config{Tool: "the test", Dir: m.dir}, "./src/...")
	check(t, err)
	packages := map[string]*load.Package{}
	var facts sync.Mutex // the loader fills one cache of facts for all its packages
	for _, pkg := range loaded {
		if pkg.Errors != nil || pkg.TypeErrors != nil {
			t.Fatalf("%s: %.2000s", pkg.Dir, fmt.Sprint(pkg.Errors, pkg.TypeErrors))
		}
		fact := pkg.Fact
		pkg.Fact = func(object types.Object) []byte {
			facts.Lock()
			defer facts.Unlock()
			return fact(object)
		}
		packages[filepath.Base(pkg.Dir)] = pkg
	}

	cells := make([][]*cell, len(m.units))
	sources := make([][]byte, len(m.units))
	turns := make(chan struct{}, runtime.GOMAXPROCS(0))
	var group sync.WaitGroup
	for i, u := range m.units {
		turns <- struct{}{}
		group.Go(func() {
			cells[i], sources[i] = translateUnit(u, mode, packages[u.id()])
			<-turns
		})
	}
	group.Wait()

	for i, u := range m.units {
		if !slices.ContainsFunc(cells[i], (*cell).runnable) {
			continue
		}
		dir := cells[i][0].generated()
		m.write(t, dir+"/types.go", neighboursFile(u))
		check(t, os.WriteFile(filepath.Join(m.dir, dir, plan.GeneratedFile), sources[i], 0o666))
	}
	return slices.Concat(cells...)
}

// neighboursFile gives generated code the names that it would have beside it.
func neighboursFile(u *unit) string {
	text := fmt.Sprintf("package cells\n\nimport memory %q\n\ntype DB = memory.DB\ntype Row = memory.Row\ntype Out = memory.Out\n\n", builtPath+"/memory/"+u.id())
	for _, o := range u.chosenOperations() {
		text += fmt.Sprintf("var %s = memory.%[1]s\n", o.method())
	}
	return text
}

// translateUnit generates the functions that have no finding.
func translateUnit(u *unit, mode mode, pkg *load.Package) (cells []*cell, source []byte) {
	byName := map[string]*cell{}
	for _, o := range u.chosenOperations() {
		c := &cell{unit: u, op: o, mode: mode}
		byName[o.method()] = c
		cells = append(cells, c)
	}
	failAll := func(message string) {
		for _, c := range cells {
			if c.refusal == "" {
				c.fail(message)
			}
		}
	}
	defer func() {
		if p := recover(); p != nil {
			failAll(fmt.Sprint("the compiler panicked: ", p))
		}
	}()

	p := translate.Compile(pkg.Input, plan.Options{Check: *checkTrees})
	for _, f := range p.Functions {
		byName[f.Name].refuse(slices.Concat(f.Findings, p.Findings))
	}
	read := byName[readAll.method()]
	for _, c := range cells {
		if c.op.Writes && c.refusal == "" {
			c.refusal = read.refusal // what it wrote could not be checked
		}
		c.judgeRefusal()
	}
	p.Functions = slices.DeleteFunc(p.Functions, func(f *plan.Function) bool { return byName[f.Name].refusal != "" })
	if len(p.Functions) == 0 {
		return cells, nil
	}
	source, err := generate.File(pkg.Input, p)
	if err != nil {
		failAll("generating: " + err.Error())
	}
	return cells, source
}

func (c *cell) refuse(findings finding.List) {
	for _, f := range findings {
		if f.Strict {
			continue
		}
		if c.refusal == "" {
			c.refusal = f.Diagnostic().Message
		}
		if f.Code == finding.Internal {
			c.fail("internal finding: " + f.Message)
		}
	}
}

// oldFindings are those that the first release gave, on some engine, for types and operations that it knew.
var oldFindings = regexp.MustCompile(`sqlite cannot round to float32|postgres cannot take a list of \S*values\.\S+ as rows`)

// judgeRefusal fails a cell that may not be refused and is, or must be and is not.
func (c *cell) judgeRefusal() {
	switch {
	case c.failures != nil:
	case c.op.refused:
		if c.refusal == "" {
			c.fail("it must be a finding, and is not")
		}
	case c.refusal == "":
	case c.unit.scenario == unreadableScenario && c.mode == pulled: // the catalog may show that there are such values
	case c.unit.scenario != "" && c.mustBeRight():
		c.fail("refused: " + c.refusal)
	case c.mode == plain && !c.op.isNew && !c.unit.isNew && !oldFindings.MatchString(c.refusal):
		c.fail("refused with no catalog, though the first release generated it: " + c.refusal)
	}
}
