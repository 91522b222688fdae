package conformance

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
)

var (
	constructor = regexp.MustCompile(`(?m)^func (New\w*?(SQLite|Postgres|MySQL|Pgx))\(`)
	caseLine    = regexp.MustCompile(`^// case (\(.*\))(?: = (.*))?$`)
	insertion   = regexp.MustCompile(`\.(Insert\w*|Upsert|Merge)\(`)
	change      = regexp.MustCompile(`\.(Update|Delete)(Returning)?\(`)
)

// register writes the lists of cases and of constructors that the module's tests use.
func (m module) register(t *testing.T) {
	t.Helper()
	byEngine := map[string]string{}
	for _, match := range constructor.FindAllStringSubmatch(read(t, filepath.Join(m.dir, plan.GeneratedFile)), -1) {
		byEngine[match[2]] += match[1] + ", "
	}
	var body strings.Builder
	fmt.Fprintf(&body, `var constructors = map[string][]any{"sqlite": {%s}, "postgres": {%s}, "mysql": {%s}, oracle.NativePgx: {%s}}`+"\n",
		byEngine["SQLite"], byEngine["Postgres"], byEngine["MySQL"], byEngine["Pgx"])
	body.WriteString("var cases []oracle.Case\n")
	var names []string
	for _, path := range m.sources(t) {
		source := read(t, path)
		fset := token.NewFileSet()
		text := func(from, to token.Pos) string { return source[fset.Position(from).Offset:fset.Position(to).Offset] }
		for _, decl := range must(parser.ParseFile(fset, path, source, parser.ParseComments|parser.SkipObjectResolution))(t).Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && isCase(f) {
				fmt.Fprintf(&body, "func init() { cases = append(cases, %s) }\n", caseLiteral(t, f, text))
				names = append(names, f.Name.Name)
			}
		}
	}
	wanted := must(regexp.Compile(*only))(t)
	if !slices.ContainsFunc(names, wanted.MatchString) { // the run would pass, and prove nothing
		t.Fatalf("no case matches -cases %s", *only)
	}
	m.write(t, "registry_test.go", goFile(body.String()))
}

var importable = []string{
	"bytes", "cmp", "database/sql", "fmt", "math", "slices", "strconv", "strings", "time", "unicode/utf8",
	"github.com/google/uuid", "github.com/shopspring/decimal",
	"github.com/linqvet/linqvet/internal/test/conformance/corpus/kit",
	"github.com/linqvet/linqvet/internal/test/conformance/oracle",
	"github.com/linqvet/linqvet/linq",
}

// goFile returns a file of package corpus, with the imports that body needs.
func goFile(body string) string {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(body)), []byte(body), nil, 0)
	qualifiers := map[string]bool{}
	for previous := ""; ; {
		_, tok, text := s.Scan()
		if tok == token.EOF {
			break
		}
		if tok == token.PERIOD {
			qualifiers[previous] = true
		}
		previous = text
	}
	header := "package corpus\n\n"
	for _, importPath := range importable {
		if qualifiers[path.Base(importPath)] {
			header += fmt.Sprintf("import %q\n", importPath)
		}
	}
	return header + "\n" + body
}

// sources returns the files of the package, without tests and generated code.
func (m module) sources(t *testing.T) []string {
	return slices.DeleteFunc(must(filepath.Glob(filepath.Join(m.dir, "*.go")))(t), func(path string) bool {
		return strings.HasSuffix(path, "_test.go") || filepath.Base(path) == plan.GeneratedFile
	})
}

func isCase(f *ast.FuncDecl) bool {
	return f.Name.Name != "contents" && f.Doc != nil &&
		slices.ContainsFunc(f.Doc.List, func(c *ast.Comment) bool { return c.Text == "//linq:query" })
}

func caseLiteral(t *testing.T, f *ast.FuncDecl, text func(from, to token.Pos) string) string {
	var parameters, names []string
	for _, field := range f.Type.Params.List[1:] {
		parameters = append(parameters, text(field.Pos(), field.End()))
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
	}
	var calls, extras string
	addCall := func(args, want string) {
		calls += fmt.Sprintf("{Text: %q, Want: %q, Args: func() []any { return func(%s) []any { return []any{%s} }%[1]s }}, ",
			args, want, strings.Join(parameters, ", "), strings.Join(names, ", "))
	}
	for _, comment := range f.Doc.List {
		if match := caseLine.FindStringSubmatch(comment.Text); match != nil {
			addCall(match[1], match[2])
		} else if index, ok := strings.CutPrefix(comment.Text, "// index "); ok {
			extras += fmt.Sprintf("Index: %q, ", index)
		} else if comment.Text == "// any order" {
			extras += "AnyOrder: true, "
		} else if strings.HasPrefix(comment.Text, "// case") {
			t.Errorf("%s: want // case (arguments) = result, got %s", f.Name, comment.Text)
		}
	}
	if calls == "" {
		addCall("()", "")
	}
	source := text(f.Doc.Pos(), f.End())
	inserts := insertion.MatchString(source)
	return fmt.Sprintf("oracle.Case{Name: %q, Func: %[1]s, Source: %q, Writes: %t, Inserts: %t, %sCalls: []oracle.Call{%s}}",
		f.Name.Name, source, inserts || change.MatchString(source), inserts, extras, calls)
}
