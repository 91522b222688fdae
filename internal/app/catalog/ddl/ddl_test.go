package ddl

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// statementsOf returns each statement as "line: SQL", and then any error.
func statementsOf(data string) []string {
	var got []string
	err := File{"f.sql", []byte(data)}.Each(func(s Statement) error {
		got = append(got, fmt.Sprint(s.Line, ": ", s.SQL))
		return nil
	})
	if err != nil {
		got = append(got, err.Error())
	}
	return got
}

var scripts = []struct {
	name, text string
	want       []string
}{
	{"plain", "a;\n\nb\n c;;d", []string{"1: a", "3: b\n c", "4: d"}},
	{"comments", "-- x;\n/* y;\n*/ a /* ; */ b; -- z", []string{"3: a /* ; */ b"}},
	{"quotes", "a ';''--' \";\" `;` [;];b", []string{"1: a ';''--' \";\" `;` [;]", "1: b"}},
	{"trigger", "create temp trigger t after insert on a begin\n select case when 1 then 2 end; b; end;\nc;",
		[]string{"1: create temp trigger t after insert on a begin\n select case when 1 then 2 end; b; end", "3: c"}},
	{"a column named trigger", "create table a (trigger);b;", []string{"1: create table a (trigger)", "1: b"}},
	{"goose", "-- +goose NO TRANSACTION\n-- +goose Up\n-- +goose StatementBegin\na\n-- +goose StatementEnd\nb;\n-- +goose Down\n-- +goose StatementBegin\nc;\n-- +goose StatementEnd\nd'",
		[]string{"4: a", "6: b"}},
	{"goose, down first", "--+goose down\na;\n  -- +goose UP\nb;", []string{"4: b"}},
	{"dbmate", "-- migrate:up transaction:false\na\n-- migrate:down\nb;\n-- migrate:up\nc;\n-- migrate:down\nd;", []string{"2: a", "6: c"}},
	{"sql-migrate", "-- +migrate Up\na;\n-- +migrate Down\nb;", []string{"2: a"}},
	{"not a marker", "-- see migrate:down\n-- +goose downstream\na;", []string{"3: a"}},
	{"shell", ".mode csv\na;\n.read b.sql\nc;", []string{"2: a", "f.sql:3: the shell command .read is not run; list every SQL file in //linq:ddl"}},
	{"open string", "a;\nb\n'c;\nd;", []string{"1: a", "f.sql:3: this ' is never closed"}},
	{"open comment", "a;\n/* b;", []string{"1: a", "f.sql:2: this /* is never closed"}},
	{"NUL", "aa;\nb\x00;", []string{"f.sql:2: a NUL byte, so this is not a text file"}},
	{"code page", "-- \xe9\na '\xe9';\nb \xe9;", []string{"2: a '\xe9'", "f.sql:3: a name is not valid UTF-8; save the file as UTF-8"}},
	{"concatenated", "\uFEFFa;\n\uFEFF-- +goose Down\nb;\x1a", []string{"1: a"}},
	{"database", "SQLite format 3\x00", []string{"f.sql: this is a database, not SQL; name its .schema output here, or the database as the DSN"}},
}

func TestStatements(t *testing.T) {
	for _, test := range scripts {
		if got := statementsOf(test.text); !slices.Equal(got, test.want) {
			t.Errorf("%s:\n got %q\nwant %q", test.name, got, test.want)
		}
	}
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func inUTF32(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, r := range text {
		data = order.AppendUint32(data, uint32(r))
	}
	return string(data)
}

// savedForms returns text as other editors and systems save it.
func savedForms(text string) map[string]string {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string]string{
		"BOM": "\uFEFF" + text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"),
		"UTF-16LE":         inUTF16("\uFEFF"+crlf, binary.LittleEndian),
		"UTF-16BE":         inUTF16("\uFEFF"+text, binary.BigEndian),
		"UTF-16LE, no BOM": inUTF16(text, binary.LittleEndian),
		"UTF-16BE, no BOM": inUTF16(text, binary.BigEndian),
		"UTF-32LE":         inUTF32("\uFEFF"+text, binary.LittleEndian),
		"UTF-32BE":         inUTF32("\uFEFF"+text, binary.BigEndian),
	}
}

func TestEncodings(t *testing.T) {
	want := []string{"3: create table größe (\n\"😀\")"}
	for name, data := range savedForms("-- +goose Up\n-- a comment\ncreate table größe (\n\"😀\");\n-- +goose Down\ndrop table größe;\n") {
		if got := statementsOf(data); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

func TestMatch(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "a [b]")
	for _, name := range []string{
		"schema.ddl", "m/10_c.sql", "m/9_b.SQL", "m/001_a.sql", "m/README.md", "m/embed.go", "m/.#9_b.sql",
		"g/2_b.up.sql", "g/2_b.down.sql", "g/10_count_down.up.sql", "d/10_b/up.sql", "d/2_a/up.sql", "d/2_a/down.sql",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, nil, 0o666)); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[string]string{
		"schema.ddl":                "schema.ddl",
		"m/../*.ddl":                "schema.ddl",
		"m":                         "m/001_a.sql m/9_b.SQL m/10_c.sql",
		"m/":                        "m/001_a.sql m/9_b.SQL m/10_c.sql",
		"m/*":                       "m/001_a.sql m/9_b.SQL m/10_c.sql",
		"g/*.sql":                   "g/2_b.up.sql g/10_count_down.up.sql",
		"d/*":                       "d/2_a/up.sql d/10_b/up.sql",
		"g/*.down.sql":              "matches only down migrations",
		"none/*.sql":                "matches no file; it is relative to this Go file",
		"schema.ddl/*.sql":          "matches no file; it is relative to this Go file",
		"m/[":                       "is not a valid pattern",
		strings.Repeat("*/../", 12): "searches more than 100000 files; narrow it",
	} {
		paths, err := Match(dir, pattern)
		got := filepath.ToSlash(strings.ReplaceAll(strings.Join(paths, " "), dir+string(filepath.Separator), ""))
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", pattern, got, want)
		}
	}
}

func TestReadRefusesWhatIsNoSchema(t *testing.T) {
	dir := t.TempDir()
	huge := filepath.Join(dir, "huge.sql")
	if err := errors.Join(os.WriteFile(huge, nil, 0o666), os.Truncate(huge, MaxSize+1)); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{huge: "larger than 128 MiB", dir: "not a regular file"} {
		if _, err := Read([]string{path}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for line, want := range map[string][]string{
		"\t//linq:ddl a.sql \"b c/*.sql\" // why\r\n": {"a.sql", "b c/*.sql"},
		"//linq:ddl \"open":                           {"\"open"},
		"//linq:ddl":                                  nil,
		"//linq:ddlx a":                               nil,
		"// linq:ddl a":                               nil,
	} {
		if got := Patterns(line); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", line, got, want)
		}
	}
}

// FuzzStatements checks that each statement is really on its line, and that no
// token of an up part is lost.
func FuzzStatements(f *testing.F) {
	for _, test := range scripts {
		f.Add([]byte(test.text))
	}
	for _, data := range savedForms(scripts[5].text) {
		f.Add([]byte(data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text, _ := decode(data)
		lines := strings.SplitAfter(text, "\n")
		count := func(sql string) (n int) {
			for token := range sqltoken.All(sql) {
				if !token.Is(";") {
					n++
				}
			}
			return n
		}
		got := 0
		want := 0
		err := File{"f.sql", data}.Each(func(s Statement) error {
			first, _, _ := strings.Cut(s.SQL, "\n")
			if s.SQL == "" || !strings.Contains(lines[s.Line-1], first) {
				t.Fatalf("%q is not on line %d", s.SQL, s.Line)
			}
			got += count(s.SQL)
			return nil
		})
		for part := range upParts(text) {
			want += count(part.text)
		}
		if err == nil && got != want && !strings.Contains(text, ".") { // a dot may start a shell command
			t.Fatalf("the statements have %d tokens of %d", got, want)
		}
	})
}

// FuzzDownPart checks that nothing in a down part counts, however it is saved.
func FuzzDownPart(f *testing.F) {
	f.Add("drop table a;")
	f.Add("'/* \n-- +goose StatementEnd\nb;")
	f.Fuzz(func(t *testing.T, undo string) {
		if strings.Contains(strings.ToLower(undo), "up") || strings.Contains(undo, "\x00") {
			t.Skip()
		}
		for name, data := range savedForms("a;\n-- migrate:down\n" + undo) {
			if got := statementsOf(data); !slices.Equal(got, []string{"1: a"}) {
				t.Fatalf("%s: got %q", name, got)
			}
		}
	})
}

// FuzzVersions checks that the order is total, and follows the numbers.
func FuzzVersions(f *testing.F) {
	f.Add("9_a", "10_b", "009_c", uint64(9), uint64(20240101000000))
	f.Fuzz(func(t *testing.T, a, b, c string, m, n uint64) {
		if (compareVersions(a, b) == 0) != (a == b) || compareVersions(a, b) < 0 != (compareVersions(b, a) > 0) {
			t.Errorf("%q and %q have no one order", a, b)
		}
		if compareVersions(a, b) < 0 && compareVersions(b, c) < 0 && compareVersions(a, c) >= 0 {
			t.Errorf("%q, %q and %q form a cycle", a, b, c)
		}
		x := fmt.Sprintf("%06d_%s", m, a)
		y := fmt.Sprintf("%d_%s", n, b)
		sortsFirst := compareVersions(x, y) < 0
		if m != n && sortsFirst != (m < n) {
			t.Errorf("%q and %q are out of order", x, y)
		}
	})
}

func FuzzPatterns(f *testing.F) {
	f.Add(`a.sql "b c" // d`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, pattern := range Patterns(Directive + " " + text) {
			if !strings.Contains(text, pattern) {
				t.Fatalf("%q is not in the line", pattern)
			}
		}
	})
}
