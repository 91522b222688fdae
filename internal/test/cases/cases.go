// Package cases runs tests that are written as input and expected output.
//
// A file of cases is a txtar archive. Each section is one case: its input, a
// line of four dashes, and the output that is expected.
//
//	-- constants fold --
//	2 * 3
//	----
//	6
//
// With -update, go test rewrites the expected outputs.
package cases

import (
	"flag"
	"os"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var update = flag.Bool("update", false, "rewrite the expected outputs")

const separator = "\n----\n"

// Run runs each case of the file at path as a subtest, which compares what
// outputOf makes of the input with the expected output. It reports whether
// all the cases ran, which they do not if -run picks some.
func Run(t *testing.T, path string, outputOf func(t *testing.T, input string) string) (ranAll bool) {
	t.Helper()
	archive, err := txtar.ParseFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if len(archive.Files) == 0 {
		t.Fatalf("%s has no cases", path)
	}
	ran := 0
	for i, section := range archive.Files {
		t.Run(section.Name, func(t *testing.T) {
			ran++
			input, want, _ := strings.Cut(string(section.Data), separator)
			input = strings.TrimSpace(input)
			want = strings.TrimSpace(want)
			got := strings.TrimSpace(outputOf(t, input))
			if *update {
				archive.Files[i].Data = []byte(input + separator + got + "\n\n")
			} else if got != want {
				t.Errorf("%s:\n%s\n---- got\n%s\n---- want\n%s", path, input, got, want)
			}
		})
	}
	if *update && t.Failed() {
		t.Logf("%s is not updated, because a case failed", path)
	} else if *update {
		text := strings.TrimRight(string(txtar.Format(archive)), "\n") + "\n"
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return ran == len(archive.Files)
}
