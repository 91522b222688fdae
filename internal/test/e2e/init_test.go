package e2e

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// A subject is a database from which a package is scaffolded.
type subject struct {
	name   string // of the package
	db     *testdb.DB
	tables []scaffolded
}

// A scaffolded is a field of the schema struct that init wrote.
type scaffolded struct {
	field, row     string
	sql            string // its name there
	isView, hasKey bool
}

// For each table and view, the struct that init writes must read all the rows, and writing them back must change nothing.
// The schemas in testdata are awkward on purpose, and what init makes of them is recorded.
func TestInit(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	env := append(goEnv(t), "LINQVET_DSN=")
	writeModule(t, dir)
	var subjects []*subject
	add := func(name string, db *testdb.DB) (report string) {
		s := &subject{name: name, db: db}
		subjects = append(subjects, s)
		report = shell(t, dir, env, `linqgen init -dsn "$1" "$2"`, db.DSN, name)
		s.readSchema(read(t, filepath.Join(dir, name, "schema.go")))
		write(t, filepath.Join(dir, name, "queries.go"), s.queries())
		return report
	}
	for _, engine := range testdb.Engines {
		if testdb.Available(engine) {
			db := testdb.NewWhole(t, engine)
			db.Script(t, read(t, filepath.Join("testdata", "schemas", string(engine)+".sql")))
			report := add(string(engine), db)
			schema := read(t, filepath.Join(dir, string(engine), "schema.go"))
			expect(t, filepath.Join("testdata", "schemas", string(engine)+".txt"), filepath.ToSlash(report)+"\n"+schema)
		}
	}
	for name, db := range samples(t) {
		add(name, db)
	}
	write(t, filepath.Join(dir, "main.go"), mainOf(subjects))
	shell(t, dir, env, `linqgen ./... && go vet -vettool="$BIN/linqvet" ./... && test -z "$(gofmt -l .)" && go build -o roundtrip .`)

	for _, s := range subjects {
		before := s.contents(t)
		counts := shell(t, dir, env, `./roundtrip "$@"`, s.name, s.db.Driver, s.db.DSN)
		after := s.contents(t)
		for _, table := range s.tables {
			if line := fmt.Sprintln(table.field, len(before[table.field])); !slices.Contains(slices.Collect(strings.Lines(counts)), line) {
				t.Errorf("%s: want %q among the rows that were read:\n%s", s.name, line, counts)
			}
			if !reflect.DeepEqual(before[table.field], after[table.field]) {
				t.Errorf("%s: writing %s back has changed it: %s", s.name, table.field, firstChange(before[table.field], after[table.field]))
			}
		}
	}
}

func firstChange(before, after []string) string {
	for i := range min(len(before), len(after)) {
		if before[i] != after[i] {
			return fmt.Sprintf("\n%s\n%s", before[i], after[i])
		}
	}
	return fmt.Sprintf("%d rows have become %d", len(before), len(after))
}

var tableField = regexp.MustCompile(`(?m)^\t(\S+) +linq\.Table\[(\S+)\]`)

// readSchema learns the tables from the source, and from the comment that each row type has.
func (s *subject) readSchema(source string) {
	mark := map[bool]string{true: "`", false: `"`}[s.db.Engine == testdb.MySQL]
	for _, field := range tableField.FindAllStringSubmatch(source, -1) {
		declaration := regexp.MustCompile(`(?s)\n// ` + field[2] + ` is a row of the ([\w ]+?) "?([^"\n]+?)"?\.[ \n].*?\n}`).FindStringSubmatch(
			strings.ReplaceAll(source, "materialized view", "view"))
		var parts []string
		for part := range strings.SplitSeq(declaration[2], ".") {
			parts = append(parts, sqltoken.Quote(part, mark))
		}
		s.tables = append(s.tables, scaffolded{
			field: field[1], row: field[2], sql: strings.Join(parts, "."),
			isView: declaration[1] == "view", hasKey: strings.Contains(declaration[0], ",key"),
		})
	}
}

// queries returns a file with a query function that reads each table, writes its rows back, and says how many there were.
func (s *subject) queries() string {
	var counts, steps string
	for _, table := range s.tables {
		counts += fmt.Sprintf("\t\tfmt.Sprintln(%q, len(all%[2]s)),\n", table.field, table.field)
		steps += fmt.Sprintf("\tall%s := db.%[1]s.Slice()\n", table.field)
		switch {
		case table.isView:
		case table.hasKey && s.name != "sakilamysql": // its second unique indexes make an Upsert a finding there
			steps += fmt.Sprintf("\tfor _, row := range all%s {\n\t\tdb.%[1]s.Upsert(row)\n\t}\n", table.field)
		default:
			steps += fmt.Sprintf("\tdb.%s.Delete()\n\tdb.%[1]s.InsertAll(all%[1]s)\n", table.field)
		}
	}
	return fmt.Sprintf("package %s\n\nimport \"fmt\"\n\n//linq:query\nfunc roundTrip(db DB) string {\n%s\treturn fmt.Sprint(\n%s\t)\n}\n", s.name, steps, counts)
}

var constructors = map[testdb.Engine]string{testdb.SQLite: "NewSQLite", testdb.Postgres: "NewPostgres", testdb.MySQL: "NewMySQL"}

func mainOf(subjects []*subject) string {
	var imports, cases string
	for _, s := range slices.SortedFunc(slices.Values(subjects), func(a, b *subject) int { return strings.Compare(a.name, b.name) }) {
		imports += fmt.Sprintf("\t\"example.com/app/%s\"\n", s.name)
		cases += fmt.Sprintf("\tcase %q:\n\t\tcounts, err = %[1]s.%s(db).RoundTrip(context.Background())\n", s.name, constructors[s.db.Engine])
	}
	return `package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"

` + imports + `
	_ "github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib"
	_ "github.com/mattn/go-sqlite3"
)

func main() {
	db, err := sql.Open(os.Args[2], os.Args[3])
	var counts string
	switch os.Args[1] {
` + cases + `	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(counts)
}
`
}

// contents returns the rows of each table as the driver gives them, sorted.
func (s *subject) contents(t *testing.T) map[string][]string {
	contents := map[string][]string{}
	for _, table := range s.tables {
		rows, err := s.db.Query("SELECT * FROM " + table.sql)
		check(t, err)
		columns, err := rows.Columns()
		check(t, err)
		for rows.Next() {
			cells := make([]any, len(columns))
			targets := make([]any, len(columns))
			for i := range cells {
				targets[i] = &cells[i]
			}
			check(t, rows.Scan(targets...))
			contents[table.field] = append(contents[table.field], fmt.Sprintf("%#v", cells))
		}
		check(t, rows.Err())
		slices.Sort(contents[table.field])
	}
	return contents
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	check(t, err)
	return string(text)
}

func write(t testing.TB, path, text string) {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

func expect(t *testing.T, path, want string) {
	t.Helper()
	if *update {
		write(t, path, want)
	}
	if read(t, path) != want {
		t.Errorf("%s is out of date; check this and run with -update:\n%s", path, want)
	}
}

// BenchmarkInit runs the command on 500 tables of 10 columns, each with a foreign key.
func BenchmarkInit(b *testing.B) {
	for _, engine := range testdb.Engines {
		b.Run(string(engine), func(b *testing.B) {
			db := testdb.NewWhole(b, engine)
			for i := range 500 {
				db.Script(b, fmt.Sprintf(`CREATE TABLE t%d (id integer PRIMARY KEY, parent_id integer, name varchar(40) NOT NULL, note text,
					price decimal(10,2), made timestamp NULL, born date, size integer NOT NULL DEFAULT 1, ratio real, sold boolean,
					FOREIGN KEY (parent_id) REFERENCES t%d (id));
					INSERT INTO t%[1]d VALUES (1, NULL, 'a', 'b', 1.5, '2024-03-02 10:30:00', '2024-03-02', 2, 0.5, TRUE);`+"\n", i, i/2))
			}
			dir := b.TempDir()
			env := goEnv(b)
			writeModule(b, dir)
			for b.Loop() {
				shell(b, dir, env, `rm -rf store && linqgen init -dsn "$1" store`, db.DSN)
			}
		})
	}
}
