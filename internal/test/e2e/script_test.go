package e2e

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scenarios")

// checkout and bin are the root of this module, and the folder of its built commands.
var checkout, bin string

func TestMain(m *testing.M) {
	status, err := withCommands(m)
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	}
	os.Exit(status)
}

func withCommands(m *testing.M) (status int, err error) {
	if checkout, err = filepath.Abs("../../.."); err != nil {
		return 1, err
	}
	if bin, err = os.MkdirTemp("", "linqvet-bin"); err != nil {
		return 1, err
	}
	defer func() { _ = os.RemoveAll(bin) }()
	if out, err := exec.Command("go", "build", "-o", bin, "../../../cmd/linqvet", "../../../cmd/linqgen").CombinedOutput(); err != nil {
		return 1, fmt.Errorf("%w\n%s", err, out)
	}
	return m.Run(), nil
}

// goEnv returns the variables that let a go command share this one's toolchain and caches.
func goEnv(t testing.TB) []string {
	names := []string{"GOROOT", "GOCACHE", "GOMODCACHE", "GOPATH", "GOENV"}
	out, err := exec.Command("go", append([]string{"env"}, names...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	values := strings.Split(string(out), "\n")
	path := strings.Join([]string{bin, filepath.Join(values[0], "bin"), os.Getenv("PATH")}, string(filepath.ListSeparator))
	env := []string{"PATH=" + path, "GOTOOLCHAIN=local", "GOPROXY=off", "GOSUMDB=off", "GOFLAGS=-mod=mod -buildvcs=false", "BIN=" + bin, "CHECKOUT=" + checkout}
	for i, name := range names {
		env = append(env, name+"="+values[i])
	}
	return env
}

func TestScenarios(t *testing.T) {
	env := goEnv(t)
	var databases sync.Map // by DSN
	testscript.Run(t, testscript.Params{
		Dir:           "testdata",
		UpdateScripts: *update,
		Setup: func(e *testscript.Env) error {
			e.Vars = append(append(e.Vars, env...), samplesVariable+"="+os.Getenv(samplesVariable))
			return nil
		},
		Condition: func(name string) (bool, error) {
			variable := map[string]string{"samples": samplesVariable, "postgres": "LINQ_POSTGRES_DSN", "mysql": "LINQ_MYSQL_DSN"}[name]
			if variable == "" {
				return false, fmt.Errorf("unknown condition %q", name)
			}
			return os.Getenv(variable) != "", nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"module": newModule, "replace": replaceText, "hover": hover, "await": await,
			// "database ENGINE NAME" puts the DSN of a new database in $NAME.
			"database": func(ts *testscript.TestScript, _ bool, args []string) {
				db := testdb.New(t, testdb.Engine(args[0]))
				databases.Store(db.DSN, db)
				ts.Setenv(args[1], db.DSN)
			},
			// "sql DSN STATEMENT..." runs statements on such a database.
			"sql": func(ts *testscript.TestScript, _ bool, args []string) {
				db, _ := databases.Load(args[0])
				for _, statement := range args[1:] {
					_, err := db.(*testdb.DB).Exec(statement)
					ts.Check(err)
				}
			},
		},
	})
}

// newModule is "module PATH": it makes the current folder a module that uses
// this checkout, and the same versions of everything else.
func newModule(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(writeModuleFiles(ts.MkAbs("."), args[0]))
}

func writeModule(t testing.TB, dir string) { check(t, writeModuleFiles(dir, "example.com/app")) }

func writeModuleFiles(dir, path string) error {
	ours, modErr := os.ReadFile(filepath.Join(checkout, "go.mod"))
	sums, sumErr := os.ReadFile(filepath.Join(checkout, "go.sum"))
	_, rest, _ := strings.Cut(string(ours), "\n")
	mod := fmt.Appendf(nil, "module %s\n%s\nrequire github.com/linqvet/linqvet v0.0.0\nreplace github.com/linqvet/linqvet => %q\n", path, rest, checkout)
	return errors.Join(modErr, sumErr, os.WriteFile(filepath.Join(dir, "go.mod"), mod, 0o666), os.WriteFile(filepath.Join(dir, "go.sum"), sums, 0o666))
}

// replaceText is "replace FILE OLD NEW", where \n, \r and \uFEFF stand for those characters.
func replaceText(ts *testscript.TestScript, _ bool, args []string) {
	unescape := strings.NewReplacer(`\n`, "\n", `\r`, "\r", `\uFEFF`, "\uFEFF").Replace
	text := ts.ReadFile(args[0])
	old := unescape(args[1])
	if !strings.Contains(text, old) {
		ts.Fatalf("%s does not contain %q", args[0], old)
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(strings.ReplaceAll(text, old, unescape(args[2]))), 0o666))
}

// await is "await FILE TEXT": it waits until a command in the background has written that.
func await(ts *testscript.TestScript, _ bool, args []string) {
	for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(50 * time.Millisecond) {
		if content, _ := os.ReadFile(ts.MkAbs(args[0])); strings.Contains(string(content), args[1]) {
			return
		}
	}
	ts.Fatalf("%s has not got %q", args[0], args[1])
}
