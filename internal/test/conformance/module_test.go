package conformance

import (
	"flag"
	"fmt"
	"go/token"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/tools/linqgen"
	"github.com/linqvet/linqvet/translate"
)

var (
	only    = flag.String("cases", "", "run only the cases that match this regular expression")
	topics  = flag.String("topics", "", "build only these files of the corpus, as in times,lists; some need others")
	modernc = flag.String("modernc", "", "also run on this version of modernc.org/sqlite, which is downloaded")
	grammar = flag.String("grammar", "", "check the SQL for MySQL with the parser that npm has installed in this folder")
	gms     = flag.String("gms", "", "run the corpus on this build of testdata/gms")
	keep    = flag.String("keep", "", "build in a new folder inside this one, and keep it")
)

const (
	corpusDir = "testdata/corpus"
	asLinqgen = "CONFORMANCE_AS_LINQGEN"
)

// TestMain lets the test binary stand in for linqgen, which saves building it.
func TestMain(m *testing.M) {
	if os.Getenv(asLinqgen) != "" {
		linqgen.Main()
		return
	}
	// Each temporary module has a go.work of its own.
	if err := os.Unsetenv("GOWORK"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// A module is a temporary copy of the corpus, or of a part of it.
type module struct{ dir string }

// newModule copies the files of the corpus that match one of the patterns.
func newModule(t *testing.T, patterns ...string) module {
	t.Helper()
	m := module{t.TempDir()}
	if *keep != "" {
		m.dir = must(os.MkdirTemp(*keep, "conformance"))(t)
		t.Log("building in", m.dir)
	}
	for _, pattern := range append(patterns, "go.mod", "schema.sql", "goods/*.go") {
		for _, path := range must(filepath.Glob(filepath.Join(corpusDir, pattern)))(t) {
			m.write(t, must(filepath.Rel(corpusDir, path))(t), read(t, path))
		}
	}
	root := must(filepath.Abs("../../.."))(t)
	m.write(t, "go.work", strings.Replace(read(t, corpusDir+"/go.work"), "../../../../..", fmt.Sprintf("%q", root), 1))
	return m
}

func must[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func read(t *testing.T, path string) string {
	t.Helper()
	return string(must(os.ReadFile(path))(t))
}

func write(t *testing.T, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func (m module) write(t *testing.T, name, text string) {
	t.Helper()
	write(t, filepath.Join(m.dir, name), text)
}

func (m module) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = m.dir
	cmd.Env = append(cmd.Environ(), asLinqgen+"=1", "GOGC=400")
	return cmd
}

func (m module) run(t *testing.T, name string, args ...string) {
	t.Helper()
	if out, err := m.command(name, args...).CombinedOutput(); err != nil {
		t.Fatalf("%s %s: %v\n%s", filepath.Base(name), strings.Join(args, " "), err, out)
	}
}

// plans translates the module's queries.
func (m module) plans(t *testing.T) (*token.FileSet, *plan.Package) {
	t.Helper()
	pkg := must(load.Packages(load.Config{Tool: "the test", Dir: m.dir}, "."))(t)[0]
	if pkg.Errors != nil || pkg.TypeErrors != nil {
		t.Fatal(pkg.Errors, pkg.TypeErrors)
	}
	return pkg.Fset, translate.Compile(pkg.Input, plan.Options{Check: true})
}

// build generates the methods, and compiles the module's tests.
func (m module) build(t *testing.T) {
	t.Helper()
	m.run(t, must(os.Executable())(t), ".")
	m.register(t)
	if *modernc != "" {
		m.write(t, "modernc_test.go", "package corpus\n\nimport _ \"modernc.org/sqlite\"\n")
		m.run(t, "go", "get", "modernc.org/sqlite@"+*modernc)
	}
	m.run(t, "go", "test", "-c", "-vet=off", "-gcflags=-N -l -dwarf=false", "-ldflags=-s -w", "-o", "corpus.test")
}

// test runs the module's tests on each target.
func (m module) test(t *testing.T, targets []oracle.Target, args ...string) {
	for _, target := range targets {
		if target.Name == "modernc" && *modernc == "" {
			continue
		}
		t.Run(target.Name, func(t *testing.T) {
			testdb.Require(t, target.Engine)
			t.Parallel()
			tests := ""
			if target.IsVariant { // the other tests are about the SQL, which is the same
				tests = "^TestCases$"
			}
			cmd := m.command(filepath.Join(m.dir, "corpus.test"), append([]string{"-target", target.Name, "-test.run", tests + "/" + *only}, args...)...)
			if out, err := cmd.CombinedOutput(); err != nil {
				t.Errorf("%v\n%s", err, out)
			}
		})
	}
}
