package catalogfile

import (
	"bytes"
	"errors"
	"fmt"
	"go/ast"
	goformat "go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/dbschema"
)

// full returns a section in which every field is set, and every free text is the given one.
func full(text string) *Section {
	column := &dbschema.Column{
		Name: text, Type: text, Base: text, Labels: []string{text, "", text}, Nullable: true,
		Default: text, Generation: dbschema.Stored, OnUpdate: true, Hidden: true,
		Charset: text, Collation: text, Nondeterministic: true,
		Holds: []dbschema.Form{dbschema.Blob, dbschema.TimeUnix}, Sampled: true,
	}
	index := &dbschema.Index{
		Name: text, Columns: []string{text, ""}, Method: text,
		Primary: true, Unique: true, Partial: true, Expression: true, Prefix: true, Deferrable: true,
	}
	key := &dbschema.ForeignKey{Columns: []string{text}, Target: dbschema.Name{Namespace: text, Table: text}, TargetColumns: []string{text}}
	table := &dbschema.Table{
		Namespace: text, Name: text, Kind: dbschema.View, Strict: true, Triggered: true, ReadOnly: true,
		Columns: []*dbschema.Column{column}, Indexes: []*dbschema.Index{index}, ForeignKeys: []*dbschema.ForeignKey{key},
	}
	return &Section{Struct: "Shop", DDL: text, Database: &dbschema.Database{
		Dialect: "postgres", Engine: text, Version: text, FoldsTables: true, FoldsColumns: true, Tables: []*dbschema.Table{table},
	}}
}

// compiled returns the text that the compiler finds in source, which must be valid Go that declares nothing.
func compiled(t *testing.T, source []byte) string {
	t.Helper()
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, Name, source, parser.ParseComments)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("shop", fset, []*ast.File{file}, nil)
	if err != nil || pkg.Scope().Len() > 0 {
		t.Fatalf("it declares %v, %v", pkg.Scope().Names(), err)
	}
	return textIn(fset, []*ast.File{file})
}

func FuzzAnyTextStaysText(f *testing.F) {
	for _, text := range []string{
		"", "plain", "a b", "a,b", "a=b", `"`, `\`, "`", "*/", "\n", "\r\n", "\n//go:build x\n", "\n//line a.go:1", "\n//linq:ddl x", "\uFEFF",
		"\xff\xfe", "\x00", "\u00a0", "\u2028", "Zoë", "end", "null", "\n=======\n", banner, formatMarker + "2",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want := []*Section{full(text)}
		source := Source("shop", want)
		if formatted, err := goformat.Source(source); err != nil || !bytes.Equal(formatted, source) {
			t.Fatalf("gofmt changes it, %v:\n%s", err, source)
		}
		if lines := bytes.Count(source, []byte("\n")); lines != bytes.Count(Source("shop", []*Section{full("x")}), []byte("\n")) {
			t.Fatalf("the text breaks a line:\n%s", source)
		}
		for _, source := range [][]byte{source, bytes.ReplaceAll(source, []byte("\n"), []byte("\r\n"))} {
			if got, err := parse(compiled(t, source)); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("the compiler reads something else, %v:\n%s", err, source)
			}
			if got, err := Read(source); err != nil || !reflect.DeepEqual(got, want) {
				t.Fatalf("Read gives something else, %v:\n%s", err, source)
			}
		}
	})
}

// A field that is added to dbschema needs a place in a record, and so in full.
func TestEveryFieldIsTested(t *testing.T) {
	unrecorded := []string{"Broken", "Home", "Comment", "Belongs"} // dbschema says why
	s := full("x")
	table := s.Tables[0]
	for _, value := range []any{*s.Database, *table, *table.Columns[0], *table.Indexes[0], *table.ForeignKeys[0]} {
		for field, content := range reflect.ValueOf(value).Fields() {
			if content.IsZero() != slices.Contains(unrecorded, field.Name) {
				t.Errorf("full must set %T.%s exactly if a catalog records it", value, field.Name)
			}
		}
	}
}

const twoSections = `linqvet catalog format 1
schema Shop mysql
table a
	column id int
end
schema Shop sqlite
table b
	column id INTEGER
end
`

func TestDamage(t *testing.T) {
	for _, test := range []struct{ old, damage, wantError, wantLost string }{
		{"\tcolumn id int\n", "<<<<<<< ours\n\tcolumn id int\n=======\n>>>>>>> theirs\n", "a merge has left its mark", "mysql"},
		{"id int", "id int\ncolumn id text", "the column comes twice", "mysql"},
		{"table b", "table b\ntable b", "the table comes twice", "sqlite"},
		{"Shop sqlite", "Shop mysql", "the schema comes twice", "mysql"},
		{"id int", "id", "a value is missing", "mysql"},
		{"id int", `id "int`, "a quoted value is not valid", "mysql"},
		{"id int", "id int nul", `"nul" is unknown`, "mysql"},
		{"id int", "id int null=no", `"" is unknown`, "mysql"},
		{"id int", "id int default", "default has no value", "mysql"},
		{"id int", "id int,text", "a list stands for one value", "mysql"},
		{"id int", "id int generated=often", "the generation is unknown", "mysql"},
		{"id INTEGER", "id INTEGER holds=water", "a form is unknown", "sqlite"},
		{"table a", "table a kind=odd", "the kind is unknown", "mysql"},
		{"table a\n", "", "no table is named", "mysql"},
		{"column id int", "colum id int", "the first word is unknown", "mysql"},
		{"INTEGER\nend", "INTEGER", "the part about Shop has no end", "sqlite"},
		{"int\nend", "int", "the part about Shop has no end", "mysql"},
		{"schema Shop mysql\n", "", "no schema is named", ""},
		{"format 1", "format one", "the format is no number", ""},
		{formatMarker + "1", "", "it does not say which format it has", ""},
	} {
		sections, err := parse(strings.Replace(twoSections, test.old, test.damage, 1))
		lost := ""
		for _, s := range sections {
			if s.Lost {
				lost += s.Dialect
			}
		}
		if !strings.Contains(fmt.Sprint(err), "is damaged: "+test.wantError) || lost != test.wantLost {
			t.Errorf("%q: lost %q, and the error is: %v", test.damage, lost, err)
		}
	}
}

func TestNewerFormat(t *testing.T) {
	if _, err := parse(strings.Replace(twoSections, "format 1", "format 2\nsomething new", 1)); !errors.Is(err, ErrNewer) {
		t.Errorf("got %v", err)
	}
}

func TestWhichFilesAreCatalogs(t *testing.T) {
	if text := compiled(t, []byte("package shop\n\nconst _ = `the user's own`\n")); text != "" {
		t.Errorf("a file that only has the name holds %q", text)
	}
	text := compiled(t, []byte(banner+"\n\npackage shop\n"))
	if _, err := parse(text); text == "" || err == nil {
		t.Errorf("a file that has lost its constant holds %q, %v", text, err)
	}
}

// The file stands for what users have committed. Never regenerate or edit it.
func TestFormat1StaysReadable(t *testing.T) {
	source, err := os.ReadFile("testdata/format1.go.txt")
	if err != nil {
		t.Fatal(err)
	}
	sections, err := parse(compiled(t, source))
	if err != nil || len(sections) != 3 {
		t.Fatalf("%d sections, %v", len(sections), err)
	}
	if !reflect.DeepEqual(sections[0], full("a `b`")) || !sections[1].Lost {
		t.Errorf("it now reads as:\n%s", Source("shop", sections))
	}
}
