package server_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/server/lsptest"
)

// corpus returns an editor on the analyzers' fixtures, with all of them open.
func corpus(t *testing.T) (e *editor, names []string) {
	e = start(t, setup{capabilities: `"general": {"positionEncodings": ["utf-8"]}`})
	e.root = filepath.Join(repository, "testdata", "src")
	e.must(filepath.WalkDir(e.root, func(path string, _ os.DirEntry, err error) error {
		if strings.HasSuffix(path, ".go") {
			names = append(names, path[len(e.root)+1:])
		}
		return err
	}))
	e.open(names...)
	return e, names
}

func TestTheFindingsAreThoseOfLinqvet(t *testing.T) {
	e, _ := corpus(t)
	vet := exec.Command(filepath.Join(filepath.Dir(binary), "linqvet"), "-json", "./...")
	vet.Dir = e.root
	vet.Env = append(os.Environ(), catalog.DSNVariable+"=")
	out, err := vet.Output()
	e.must(err)
	var reported map[string]map[string][]struct{ Posn, Message string }
	e.must(json.Unmarshal(out, &reported))
	var want, got []string
	for _, analyzers := range reported {
		for _, findings := range analyzers {
			for _, f := range findings {
				want = append(want, f.Posn+": "+f.Message)
			}
		}
	}

	if len(want) == 0 {
		t.Fatal("linqvet found nothing to compare")
	}
	slices.Sort(want)
	want = slices.Compact(want)
	ctx, cancel := context.WithTimeout(e.ctx, 20*time.Second)
	defer cancel()
	_ = e.client.Await(ctx, func(received []lsptest.Message) bool { // the differences follow
		latest := map[string][]protocol.Diagnostic{}
		for _, m := range received {
			var p protocol.PublishDiagnosticsParams
			if m.Method == protocol.MethodTextDocumentPublishDiagnostics && protocol.Unmarshal(m.Params, &p) == nil {
				latest[p.URI.FsPath()] = p.Diagnostics
			}
		}
		got = nil
		for path, diagnostics := range latest {
			for _, d := range diagnostics {
				got = append(got, fmt.Sprintf("%s:%d:%d: %s [%s]", path, d.Range.Start.Line+1, d.Range.Start.Character+1, d.Message, d.Code))
			}
		}
		slices.Sort(got)
		return slices.Equal(got, want)
	})
	for _, f := range want {
		if !slices.Contains(got, f) {
			t.Errorf("only linqvet reports %s", f)
		}
	}
	for _, f := range got {
		if !slices.Contains(want, f) {
			t.Errorf("only linqls reports %s", f)
		}
	}
}

// Straight after an edit, a hover checks only a part of the package.
func TestAHoverIsTheSameBeforeAndAfterTheWholeCheck(t *testing.T) {
	e, names := corpus(t)
	functions := regexp.MustCompile(`(?m)^func (?:\(.*?\) )?(\w+)`)
	shown := 0
	for _, name := range names {
		d := e.document(name)
		hovers := func(before func()) (texts []string) {
			for _, match := range functions.FindAllSubmatchIndex(d.Bytes, -1) {
				before()
				text, _, err := e.client.Hover(e.ctx, e.path(name), d.Position(match[2]))
				e.must(err)
				texts = append(texts, text)
			}
			return texts
		}
		edit := func() { e.replace(name, "package", "package") }
		partial := hovers(edit)
		edit()
		e.actions(name, protocol.Range{})
		for i, whole := range hovers(func() {}) {
			if whole != partial[i] {
				t.Errorf("%s, function %d:\n%s\nand with the whole package checked:\n%s", name, i+1, partial[i], whole)
			}
			shown += strings.Count(whole, "```sql")
		}
	}
	if shown == 0 {
		t.Error("no hover had SQL")
	}
}

func TestLinqvetAcceptsWhatTheLensGenerates(t *testing.T) {
	source := strings.Replace(ruleUser("example.com/shop/rules"), "func count", "//linq:query\nfunc count", 1)
	e := start(t, setup{files: source + file("rules/rules.go", rule("11"))})
	e.open("q.go")
	_, err := e.execute(e.lenses("q.go")[1].Command)
	e.must(err)
	vet := exec.Command(filepath.Join(filepath.Dir(binary), "linqvet"), "./...")
	vet.Dir = e.root
	vet.Env = append(os.Environ(), catalog.DSNVariable+"=")
	if out, err := vet.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
