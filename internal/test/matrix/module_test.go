package matrix

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/linqvet/linqvet/internal/test/matrix/runner"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

const (
	ourModule  = "github.com/linqvet/linqvet"
	ourPackage = ourModule + "/internal/test/matrix"

	// builtPath is the temporary module's path. The build pretends that it is a folder of ours,
	// because Go's cache knows a package by its folder.
	builtPath = ourPackage + "/built"
)

// A module is the temporary module of a run.
type module struct {
	dir   string
	units []*unit
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func absolute(t *testing.T, path string) string {
	t.Helper()
	path, err := filepath.Abs(path)
	check(t, err)
	return path
}

func newModule(t *testing.T, units []*unit) *module {
	m := &module{dir: t.TempDir(), units: units}
	if *keep != "" {
		dir, err := os.MkdirTemp(absolute(t, *keep), "matrix")
		check(t, err)
		m.dir = dir
		t.Log("building in", dir)
	}
	m.write(t, "go.mod", "module "+builtPath+"\n\ngo 1.26.0\n")
	m.write(t, "go.work", workspace(".", absolute(t, "../../..")))
	for _, u := range units {
		m.write(t, "src/"+u.id()+"/queries.go", u.queriesFile(u.chosenOperations()))
		m.write(t, "src/"+u.id()+"/table.sql", strings.Join(u.ddl(), ";\n")+";\n")
		m.write(t, "memory/"+u.id()+"/queries.go", u.queriesFile(u.operations))
		m.write(t, "memory/"+u.id()+"/data.go", u.dataFile())
	}
	return m
}

func workspace(dirs ...string) string {
	text := "go 1.26.0\n\n"
	for _, dir := range dirs {
		text += fmt.Sprintf("use %q\n", dir)
	}
	return text
}

func (m *module) write(t *testing.T, name, text string) {
	t.Helper()
	path := filepath.Join(m.dir, name)
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

// pull writes each unit's catalog.
func (m *module) pull(t *testing.T, databases map[testdb.Engine]*testdb.DB) {
	self, err := os.Executable()
	check(t, err)
	var group sync.WaitGroup
	for engine, db := range databases {
		group.Go(func() {
			cmd := exec.Command(self, "pull", "-dsn", db.DSN, "./src/"+string(engine)+"_...")
			cmd.Dir = m.dir
			cmd.Env = append(cmd.Environ(), asLinqgen+"=1")
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("linqgen pull on %s: %v\n%.2000s", engine, err, out)
			}
		})
	}
	group.Wait()
}

// generated is the folder of the cell's generated package.
func (c *cell) generated() string { return string(c.mode) + "/" + c.unit.id() }

// runnable reports whether the cell has a method to run.
func (c *cell) runnable() bool { return c.mustBeRight() && c.refusal == "" && c.failures == nil }

func chosenTargets() []target {
	return slices.DeleteFunc(slices.Clone(targets), func(target target) bool {
		return !targetPattern.matches(target.name) || target.isExtra && isSample()
	})
}

func needsExtraDrivers() bool {
	return slices.ContainsFunc(chosenTargets(), func(target target) bool { return target.name == "modernc" })
}

// brokenPackage matches the compiler's first complaint about a generated package.
var brokenPackage = regexp.MustCompile(`(?m)^# ` + regexp.QuoteMeta(builtPath) + `/((?:pulled|plain)/\w+)\n(.*)`)

// build compiles the runner. The cells of a generated package that does not compile fail, and the rest go on.
func (m *module) build(t *testing.T, cells []*cell) {
	for {
		m.write(t, "main.go", mainFile(cells))
		out, err := m.goBuild(t)
		if err == nil {
			return
		}
		complaints := map[string]string{}
		for _, match := range brokenPackage.FindAllStringSubmatch(out, -1) {
			complaints[match[1]] = match[2]
		}
		if len(complaints) == 0 {
			t.Fatalf("go build: %v\n%.6000s", err, out)
		}
		for _, c := range cells {
			if complaint, ok := complaints[c.generated()]; ok && c.runnable() {
				_, complaint, _ = strings.Cut(complaint, "linq_gen.go")
				c.fail("the generated package does not compile: linq_gen.go" + complaint)
			}
		}
	}
}

func (m *module) goBuild(t *testing.T) (string, error) {
	pretended := absolute(t, "built")
	overlay := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(m.dir), ".", func(name string, _ fs.DirEntry, err error) error {
		if filepath.Ext(name) == ".go" && !strings.HasPrefix(name, "src/") {
			overlay[filepath.Join(pretended, name)] = filepath.Join(m.dir, name)
		}
		return err
	}))
	text, err := json.Marshal(map[string]any{"Replace": overlay})
	check(t, err)
	m.write(t, "overlay.json", string(text))
	modules := []string{absolute(t, "../../..")}
	if needsExtraDrivers() {
		modules = append(modules, absolute(t, "testdata/drivers"))
	}
	m.write(t, "build.work", workspace(modules...))
	cmd := exec.Command("go", "build", "-overlay", filepath.Join(m.dir, "overlay.json"),
		"-gcflags="+builtPath+"/...=-N -l -dwarf=false", "-ldflags=-s -w", "-o", filepath.Join(m.dir, "run"), builtPath)
	cmd.Env = append(cmd.Environ(), "GOWORK="+filepath.Join(m.dir, "build.work"), "GOGC=400")
	out, err := cmd.CombinedOutput()
	return string(out), err
}

var constructors = map[testdb.Engine]string{sqlite: "NewSQLite", postgres: "NewPostgres", mysql: "NewMySQL"}

func mainFile(cells []*cell) string {
	imports := map[string]bool{`_ "time/tzdata"`: true, fmt.Sprintf("%q", ourPackage+"/runner"): true}
	if needsExtraDrivers() {
		imports[fmt.Sprintf("_ %q", ourPackage+"/drivers")] = true
	}
	entries := map[string]bool{}
	for _, c := range cells {
		if !c.runnable() {
			continue
		}
		memory := c.unit.id()
		generated := string(c.mode) + "_" + memory
		imports[fmt.Sprintf("%s %q", memory, builtPath+"/memory/"+memory)] = true
		imports[fmt.Sprintf("%s %q", generated, builtPath+"/"+c.generated())] = true
		fields := fmt.Sprintf("Open: %s.Open, Funcs: %[1]s.Funcs, Args: %[1]s.Args, New: %s.%s", memory, generated, constructors[c.unit.engine])
		if c.unit.engine == postgres {
			fields += ", NewPgx: " + generated + ".NewPgx"
		}
		entries[fmt.Sprintf("%q: {%s},", c.generated(), fields)] = true
	}
	lines := func(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), "\n") }
	return "package main\n\nimport (\n" + lines(imports) + "\n)\n\nfunc main() {\nrunner.Main(map[string]runner.Package{\n" + lines(entries) + "\n})\n}\n"
}

// run runs the cells on every target. An engine's targets take turns, because they share its tables.
func (m *module) run(t *testing.T, databases map[testdb.Engine]*testdb.DB, cells []*cell) {
	var group sync.WaitGroup
	for engine, db := range databases {
		batches := batchesOf(engine, cells)
		group.Go(func() {
			for _, target := range chosenTargets() {
				if target.engine != engine {
					continue
				}
				job := runner.Job{Engine: engine, Driver: target.driver, DSN: db.DSNWith(target.settings...), Batches: batches}
				if err := m.runJob(target, job, cells); err != nil {
					t.Errorf("%s: %v", target.name, err)
				}
			}
		})
	}
	group.Wait()
}

// batchesOf numbers each cell by its index.
func batchesOf(engine testdb.Engine, cells []*cell) []runner.Batch {
	var batches []runner.Batch
	for i, c := range cells {
		if c.unit.engine != engine || !c.runnable() {
			continue
		}
		if len(batches) == 0 || batches[len(batches)-1].Package != c.generated() {
			batches = append(batches, runner.Batch{Package: c.generated(), Table: c.unit.qualifiedTable(), NilEmpty: c.unit.family.nilIsEmpty})
		}
		batch := &batches[len(batches)-1]
		batch.Cells = append(batch.Cells, runner.Cell{ID: i, Func: c.op.method(), Params: c.op.paramNames(), Checks: c.op.Checks})
	}
	return batches
}

func (m *module) runJob(target target, job runner.Job, cells []*cell) error {
	input, err := json.Marshal(job)
	if err != nil {
		return err
	}
	var complaints strings.Builder
	cmd := exec.Command(filepath.Join(m.dir, "run"))
	cmd.Env = append(cmd.Environ(), "TZ="+target.zone)
	cmd.Stdin = bytes.NewReader(input)
	cmd.Stderr = &complaints
	out, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("%w\n%.4000s", err, complaints.String())
	}
	for line := range bytes.Lines(out) {
		f := failure{target: target.name}
		if err := json.Unmarshal(line, &f.Failure); err != nil {
			return err
		}
		cells[f.ID].failures = append(cells[f.ID].failures, f)
	}
	return nil
}
