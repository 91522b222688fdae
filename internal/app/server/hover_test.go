package server_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"
)

var update = flag.Bool("update", false, "rewrite the hovers in testdata")

// In a scenario, a section named "hover TEXT" holds the hover on TEXT in q.go.
// It is asked for twice: as the first request after an edit, when only a part
// of the package is checked, and after the diagnostics, when all of it is.
func TestHoverScenarios(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no scenarios: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			var files string
			for _, f := range archive.Files {
				if !strings.HasPrefix(f.Name, "hover ") {
					files += file(f.Name, string(f.Data))
				}
			}
			e := start(t, setup{files: files})
			e.open("q.go")
			for i, f := range archive.Files {
				marked, ok := strings.CutPrefix(f.Name, "hover ")
				if !ok {
					continue
				}
				e.replace("q.go", "package", "package")
				got := e.describeHover("q.go", marked)
				archive.Files[i].Data = []byte(got)
				if !*update && got != string(f.Data) {
					t.Errorf("%s:\n%s\nwant:\n%s", f.Name, got, f.Data)
				}
				e.replace("q.go", "package", "package")
				e.actions("q.go", e.document("q.go").Range(0, 0))
				if again := e.describeHover("q.go", marked); again != got {
					t.Errorf("%s, with the whole package checked:\n%s\nbefore:\n%s", f.Name, again, got)
				}
			}
			if *update {
				e.must(os.WriteFile(path, txtar.Format(archive), 0o644))
			}
		})
	}
}

func (e *editor) describeHover(name, marked string) string {
	e.Helper()
	got, where, err := e.client.Hover(e.ctx, e.path(name), e.position(name, marked))
	e.must(err)
	if got == "" {
		return ""
	}
	return fmt.Sprintf("range: %q\n%s\n", e.textAt(name, *where), got)
}

func TestEveryPositionOfAFileCanBeHovered(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/places.txtar")
	if err != nil {
		t.Fatal(err)
	}
	e := start(t, setup{files: file("q.go", string(archive.Files[0].Data))})
	e.open("q.go")
	d := e.document("q.go")
	for offset := range len(d.Bytes) + 1 {
		got, where, err := e.client.Hover(e.ctx, e.path("q.go"), d.Position(offset))
		e.must(err)
		if got != "" && (offset < d.Offset(where.Start) || offset >= d.Offset(where.End) || !strings.Contains(got, "```sql")) {
			t.Fatalf("at %v, the range is %v, of:\n%s", d.Position(offset), where, got)
		}
	}
}

func TestHalfTypedCodeLeavesAnIntactQuery(t *testing.T) {
	const typed = "func next(db Shop) int {\n\tq := db.Orders.Where(func(o Order) bool {\n\t\treturn o.Total > 1 && \"a\" != `b`\n\t})\n\treturn q.Count()\n}\n"
	e := start(t, setup{files: file("q.go", query("c.ID > 11")) + file("broken.go", "package shop\n\nimport \"no/such\"\n\nfunc f() { undefined(\n") + file("empty.go", "")})
	e.open("q.go")
	want := e.hover("q.go", "count")
	e.wantParts("the hover", want, "> 11")
	e.replace("q.go", "func count", "\nfunc count")
	for i := range len(typed) {
		e.replace("q.go", "\nfunc count", typed[i:i+1]+"\nfunc count")
		if got := e.hover("q.go", "count"); got != want {
			t.Fatalf("below %q, the hover is:\n%s", typed[:i+1], got)
		}
	}
	e.wantFindings("q.go")
}

func TestDialectSetting(t *testing.T) {
	source := strings.Replace(query("c.ID > id"), "db Shop", "db Shop, id int64", 1)
	e := start(t, setup{files: file("q.go", source), options: `"dialect": "postgres"`})
	e.open("q.go")
	e.wantHover("q.go", "count", "**postgres**", "`$1` is `id`")
	e.configure(`{"gopls": {"staticcheck": true}}`)
	e.wantHover("q.go", "count", "**postgres**")
	e.configure(`{"dialect": "mysql"}`)
	e.wantHover("q.go", "count", "**mysql**")
	e.configure(`{"linqls": {"dialect": "oracle", "dialct": "", "dsn": ["secret"]}}`)
	e.wantHover("q.go", "count", "**sqlite**")
	e.wantMessage(`no dialect "oracle"`)
	e.wantMessage(`no setting "dialct"`)
	e.wantParts("the warning", e.wantMessage("dsn must be a string"), "¬secret")
}
