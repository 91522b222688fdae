package syntax

import (
	"go/ast"
	"go/token"
	"path"
	"slices"
	"strings"
	"testing"
)

const (
	before = "package p\n\nimport \"strings\"\n\nfunc before() int { return 1 }\n\n"
	after  = "\n\n//linq:query\nfunc after() string {\n\treturn `\nfunc inString() {\n`\n}\n"
	typed  = `// Doc.
func typed(db Shop, names ...string) (n int) {
	/* note */
	for _, name := range names {
		n += db.Customers.Where(func(c Customer) bool {
			return strings.HasPrefix(c.Name, name+"é") || c.Code == 'x' || c.Note == ` + "`raw`" + `
		}).Count()
	}
	return n
}

type row struct {
	ID int
}

var limits = map[string]int{
	"a": 1,
}`
)

func function(f *File, name string) *ast.FuncDecl {
	for _, d := range f.AST.Decls {
		if fn, ok := d.(*ast.FuncDecl); ok && fn.Name.Name == name {
			return fn
		}
	}
	return nil
}

func TestEveryKeystrokeLeavesTheNeighboursIntact(t *testing.T) {
	check := func(middle string) {
		t.Helper()
		src := before + middle + after
		f := Parse("p.go", []byte(src))
		for name, text := range map[string]string{"before": "func before() int { return 1 }", "after": after[strings.Index(after, "func") : len(after)-1]} {
			fn := function(f, name)
			if fn == nil || src[f.Tokens.Offset(fn.Pos()):f.Tokens.Offset(fn.End())] != text {
				t.Fatalf("%s is lost around:\n%s", name, middle)
			}
			if name == "after" && (fn.Doc == nil || fn.Doc.List[len(fn.Doc.List)-1].Text != "//linq:query") {
				t.Fatalf("the directive is lost after:\n%s", middle)
			}
		}
		if len(f.AST.Imports) != 1 {
			t.Fatalf("the import is lost around:\n%s", middle)
		}
	}
	for i := range len(typed) {
		check(typed[:i])
		if n := strings.IndexByte(typed[i:], '\n'); n > 0 {
			check(typed[:i] + typed[i+n:]) // a half-typed line
		}
	}
}

func TestOneBadLineCostsOnlyThatLine(t *testing.T) {
	for _, line := range []string{"\tx := ", "\tif n > {", "\tif n > 0 {", "\tfmt.Println(n,", "\ts := \"abc", "\tfor i := range", "\tn.", "\t}}"} {
		src := "package p\n\nfunc f(n int) {\n\tfirst()\n" + line + "\n\treturn\n\tlast()\n}\n"
		f := Parse("p.go", []byte(src))
		names := namesIn(function(f, "f"))
		if !names["first"] || !names["last"] || len(f.Damage) != 1 || src[f.Damage[0].Start:f.Damage[0].End] != strings.TrimRight(line, " ") {
			t.Errorf("%q: damage %v, names %v", line, f.Damage, names)
		}
	}
}

func TestBrokenImportKeepsTheOthers(t *testing.T) {
	f := Parse("p.go", []byte("package p\n\nimport (\n\t\"fmt\"\n\t\"str\n\t\"time\"\n)\n\nfunc f() {}\n"))
	if len(f.AST.Imports) != 2 || function(f, "f") == nil {
		t.Errorf("%d imports, f is %v", len(f.AST.Imports), function(f, "f"))
	}
}

func TestFilesShareNoPosition(t *testing.T) {
	a := Parse("a.go", nil)
	b := Parse("b.go", []byte("package p"))
	fset := token.NewFileSet()
	fset.AddExistingFiles(a.Tokens, b.Tokens) // panics on an overlap
	if got := fset.Position(b.AST.Name.Pos()).String(); got != "b.go:1:9" {
		t.Errorf("the name is at %s", got)
	}
}

func TestFocus(t *testing.T) {
	f := Parse("p.go", []byte(`package p
var pick = viaVariable
func target() { direct(); pick(); T{}.method() }
func direct() { indirect() }
func indirect() {}
func viaVariable() {}
func (T) method() {}
func assigns() { pick = nil }
func caller() { target() }
func unrelated() {}
`))
	var kept []string
	for _, d := range Focus([]*File{f}, function(f, "target"))[0].Decls {
		if fn, ok := d.(*ast.FuncDecl); ok && fn.Body != nil {
			kept = append(kept, fn.Name.Name)
		}
	}
	if want := []string{"target", "direct", "indirect", "viaVariable", "method", "assigns", "caller"}; !slices.Equal(kept, want) {
		t.Errorf("kept the bodies of %v, want %v", kept, want)
	}
	if function(f, "unrelated").Body == nil {
		t.Error("the file itself was changed")
	}
}

func TestOutlineDropsImportsThatOnlyBodiesUse(t *testing.T) {
	f := ParseBare("p.go", []byte(`package p
import ("errors"; "net/http"; "os"; "sync"; "time"; _ "embed")
type T struct{ hidden inner }
type inner struct{ mu sync.Mutex }
func (inner) at() time.Time { return os.Now() }
var ErrX = errors.New("x")
var client http.Client
func F() { client.Do(nil) }
`))
	Outline([]*ast.File{f.AST}, path.Base)
	var got []string
	for _, spec := range f.AST.Imports {
		got = append(got, ImportPath(spec))
	}
	if want := []string{"errors", "sync", "time"}; !slices.Equal(got, want) {
		t.Errorf("imports %v, want %v", got, want)
	}
}
