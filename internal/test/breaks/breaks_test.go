package breaks

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var try = flag.Bool("try", false, "run the tests under each break")

const root = "../../.."

// A fault is one deliberate break.
type fault struct{ name, file, old, broken string }

var entry = regexp.MustCompile(`^(\S+)\n- (.+)\n\+ ?(.*)\n+$`)

func faults(t *testing.T) (list []fault) {
	archive, err := txtar.ParseFile("testdata/breaks.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range archive.Files {
		parts := entry.FindStringSubmatch(string(f.Data))
		if parts == nil {
			t.Fatalf("%s: want a file's name, a line with - and a line with +", f.Name)
		}
		list = append(list, fault{name: f.Name, file: parts[1], old: parts[2], broken: parts[3]})
	}
	return list
}

func TestBreaks(t *testing.T) {
	for _, f := range faults(t) {
		t.Run(f.name, func(t *testing.T) {
			overlay := f.overlay(t)
			if *try {
				f.checkCaught(t, overlay)
			}
		})
	}
}

// overlay writes the broken file, and returns the path of the overlay that puts it in place.
func (f fault) overlay(t *testing.T) string {
	original, err := filepath.Abs(filepath.Join(root, f.file))
	if err != nil {
		t.Fatal(err)
	}
	source, err := os.ReadFile(original)
	if err != nil {
		t.Fatal(err)
	}
	if n := strings.Count(string(source), f.old); n != 1 {
		t.Fatalf("%s has %q %d times; bring the break up to date", f.file, f.old, n)
	}
	broken := writeTemp(t, "broken.go", []byte(strings.Replace(string(source), f.old, f.broken, 1)))
	overlay, err := json.Marshal(map[string]map[string]string{"Replace": {original: broken}})
	if err != nil {
		t.Fatal(err)
	}
	return writeTemp(t, "overlay.json", overlay)
}

func writeTemp(t *testing.T, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

var failedTest = regexp.MustCompile(`(?m)^--- FAIL: (\w+)`)

// checkCaught runs ever more of the tests, the quickest first, until one fails.
func (f fault) checkCaught(t *testing.T, overlay string) {
	for _, tests := range [][]string{
		{"./" + path.Dir(f.file)},
		{"./internal/test/conformance", "-run", "Snapshots"},
		{"./analyzers/untranslatable", "./internal/app/generate"},
		{"./..."},
	} {
		cmd := exec.Command("go", append([]string{"test", "-vet=off", "-failfast"}, tests...)...)
		cmd.Dir = root
		cmd.Env = append(cmd.Environ(), "GOFLAGS=-overlay="+overlay) // so that the builds which the tests make get it too
		out, err := cmd.CombinedOutput()
		if failed := failedTest.FindSubmatch(out); failed != nil {
			t.Logf("caught by %s of %s", failed[1], strings.Join(tests, " "))
			return
		}
		if err != nil {
			t.Fatalf("the tests did not run: %v\n%s", err, out)
		}
	}
	t.Error("no test fails")
}
