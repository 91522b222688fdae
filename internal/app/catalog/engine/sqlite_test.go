//go:build cgo

package engine

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/base/dbschema"
)

func load(t testing.TB, limit time.Duration, scripts ...string) (Database, error) {
	var files []ddl.File
	for i, script := range scripts {
		files = append(files, ddl.File{Path: fmt.Sprint(i+1, ".sql"), Data: []byte(script)})
	}
	db, err := Load(t.Context(), files, limit)
	if err == nil {
		t.Cleanup(func() { _ = db.Close() })
	}
	return db, err
}

// dump is what the sqlite3 shell prints of a database with data, statistics,
// AUTOINCREMENT, a full-text index, a view and a trigger.
const dump = `PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE notes (id INTEGER PRIMARY KEY AUTOINCREMENT, body TEXT NOT NULL, data BLOB);
INSERT INTO notes VALUES(1,replace('a;\nb','\n',char(10)),X'00ff');
PRAGMA writable_schema=ON;
INSERT INTO sqlite_schema(type,name,tbl_name,rootpage,sql)VALUES('table','search','search',0,` +
	`'CREATE VIRTUAL TABLE search USING fts5(body, tokenize=''porter'')');
CREATE TABLE IF NOT EXISTS 'search_data'(id INTEGER PRIMARY KEY, block BLOB);
INSERT INTO search_data VALUES(1,X'');
ANALYZE sqlite_schema;
INSERT INTO sqlite_stat1 VALUES('notes',NULL,'1');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('notes',1);
CREATE VIEW short AS SELECT id, body FROM notes WHERE length(body) < 9;
CREATE TRIGGER indexed AFTER INSERT ON notes BEGIN INSERT INTO search(rowid, body) VALUES (new.id, new.body); END;
PRAGMA writable_schema=OFF;
COMMIT;
`

var loads = []struct {
	name    string
	scripts []string
	want    string // the schema as outline gives it, or the error
}{
	{"dump", []string{dump}, "notes(id body! data?) search(body search rank) search_data(id block?) short(id body)"},
	{".schema", []string{"CREATE TABLE sqlite_sequence(name,seq); CREATE TABLE a (x)"}, "a(x?)"},
	{"keys", []string{"CREATE TABLE a (id INT PRIMARY KEY, n NOT NULL DEFAULT '', g AS (n) NOT NULL); CREATE TABLE b (id INTEGER PRIMARY KEY) WITHOUT ROWID"}, "a(id! n g) b(id!)"},
	{"migrations", []string{"BEGIN; CREATE TABLE a (x, y); INSERT INTO a VALUES (1, 2)", "BEGIN; ALTER TABLE a RENAME x TO z; ALTER TABLE a DROP y; COMMIT; COMMIT; VACUUM"}, "a(z?)"},
	{"rollback", []string{"CREATE TABLE a (x); BEGIN; DROP TABLE a; ROLLBACK"}, "a(x?)"},
	{"rebuild under a view", []string{"CREATE TABLE a (x); CREATE VIEW v AS SELECT x FROM a; PRAGMA LEGACY_ALTER_TABLE=ON; CREATE TABLE n (x NOT NULL); DROP TABLE a; ALTER TABLE n RENAME TO a"}, "a(x!) v(x)"},
	{"the application's functions", []string{"CREATE TABLE a (x COLLATE natural_sort CHECK (x REGEXP '.')); CREATE INDEX i ON a (slug(x)); UPDATE a SET x = uuid(); CREATE VIEW v AS SELECT trim2(x) y FROM a"}, "a(x?) v(y)"},
	{"an endless query", []string{"CREATE TABLE a AS WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n+1 FROM r) SELECT n, zeroblob(1e6) b FROM r; WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n FROM r) INSERT INTO a SELECT n, n FROM r"}, "a(n? b?)"},
	{"an extension's table", []string{"CREATE VIRTUAL TABLE IF NOT EXISTS v USING vec0(id INTEGER, e float[3], +note TEXT)"}, "v(id e note)"},
	{"syntax", []string{"CREATE TABLE a (x)", "\nCREATE TABLE b (\n x,\n y,\n ,\n z, w)"}, `2.sql:5: near ",": syntax error`},
	{"no semicolon", []string{"CREATE TABLE a (x);\nINSERT INTO a VALUES (1)\n\nCREATE TABLE b (x);"}, `1.sql:4: near "CREATE": syntax error`},
	{"no semicolon after a pragma", []string{"PRAGMA foreign_keys = ON\nCREATE TABLE b (x);"}, "1.sql:1: a semicolon is missing after this PRAGMA"},
	{"no table", []string{"\n\nALTER TABLE a ADD x"}, "1.sql:3: no such table: a"},
	{"an edited schema", []string{"UPDATE sqlite_master SET sql = ''"}, "1.sql:1: an edit to sqlite_schema cannot be followed; name the .schema output of the migrated database instead"},
}

func TestLoad(t *testing.T) {
	for _, test := range loads {
		db, err := load(t, time.Minute, test.scripts...)
		got := fmt.Sprint(err)
		if err == nil {
			got = outline(describe(t, db))
		}
		if got != test.want {
			t.Errorf("%s:\n got %s\nwant %s", test.name, got, test.want)
		}
	}
}

func TestDDLReachesNoFile(t *testing.T) {
	dir := t.TempDir()
	file := "'" + filepath.Join(dir, "out") + "'"
	for script, want := range map[string]string{
		"ATTACH " + file + " AS x":                           "ATTACH is not allowed",
		"EXPLAIN ATTACH " + file + " AS x":                   "ATTACH is not allowed",
		"VACUUM main INTO " + file:                           "VACUUM INTO is not allowed",
		"SELECT LOAD_EXTENSION(" + file + ")":                "load_extension is not allowed",
		"EXPLAIN PRAGMA hard_heap_limit = 1":                 "PRAGMA hard_heap_limit is not allowed",
		".output " + file:                                    "is not run",
		".load " + file:                                      "is not run",
		"PRAGMA temp_store_directory = " + file:              "<nil>",
		"SELECT writefile(" + file + ", 'x')":                "<nil>",
		"CREATE VIRTUAL TABLE z USING zipfile(" + file + ")": "<nil>",
	} {
		if _, err := load(t, time.Minute, script); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %s", script, err, want)
		}
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) > 0 {
		t.Errorf("files were written: %v, %v", entries, err)
	}
}

// doubling returns a query whose compiled form doubles at each of 40 levels.
func doubling() string {
	sql := "WITH c0(x) AS (SELECT 1)"
	for i := range 40 {
		sql += fmt.Sprintf(", c%d(x) AS NOT MATERIALIZED (SELECT x + x FROM c%d, a)", i+1, i)
	}
	return sql + " SELECT x FROM c40"
}

func TestLimits(t *testing.T) {
	widening := "CREATE TABLE a (y); CREATE VIEW v0 AS SELECT '" + strings.Repeat("x", 500_000) + "' x;\n"
	for i := range 14 {
		widening += fmt.Sprintf("CREATE VIEW v%d AS SELECT (SELECT x FROM v%d) || (SELECT x FROM v%[2]d) x;", i+1, i)
	}
	if _, err := load(t, time.Minute, widening+"\nSELECT * FROM v14"); fmt.Sprint(err) != "1.sql:3: it ran past the memory limit" {
		t.Errorf("views that double: %v", err)
	}
	if _, err := load(t, time.Minute, "CREATE TABLE a (y);\n"+doubling()); fmt.Sprint(err) != "1.sql:2: it ran past the memory limit" {
		t.Errorf("an expression that doubles: %v", err)
	}
	var slow strings.Builder
	for i := range 20_000 { // each ALTER reads the whole schema again
		fmt.Fprintf(&slow, "CREATE TABLE t%d (x); ALTER TABLE t%[1]d RENAME x TO y;\n", i)
	}
	_, err := load(t, 200*time.Millisecond, slow.String())
	if fault, ok := errors.AsType[*ddl.Error](err); !ok || fault.Cause != "it ran past the time limit of 200ms" {
		t.Errorf("slow migrations: %v", err)
	}
}

func TestTrialIndexesDoNotStay(t *testing.T) {
	db, err := load(t, time.Minute, "CREATE TABLE a (x, y)")
	if err != nil {
		t.Fatal(err)
	}
	a := describe(t, db).Table("", "A")
	s := Statement{SQL: "SELECT * FROM a WHERE x = ?", Args: []any{1}}
	needed, err := db.(Advisor).Needed(t.Context(), s, []Index{{a, a.Columns[1:2]}, {a, a.Columns[:1]}})
	if err != nil || len(needed) != 1 || needed[0].Columns[0].Name != "x" {
		t.Errorf("needed %v, %v", needed, err)
	}
	if plan, err := db.Explain(t.Context(), s); plan != "SCAN a" {
		t.Errorf("the plan is now %q, %v", plan, err)
	}
}

// FuzzLoad checks that any script gives a schema, or an error with a line.
func FuzzLoad(f *testing.F) {
	for _, test := range loads {
		f.Add(strings.Join(test.scripts, ";\n"))
	}
	f.Fuzz(func(t *testing.T, script string) {
		_, err := load(t, time.Minute, script)
		if fault, ok := errors.AsType[*ddl.Error](err); err != nil && (!ok || fault.Line > 1+len(script)) {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}

func TestDescribeSQLite(t *testing.T) {
	db, err := load(t, time.Minute, `CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT COLLATE NoCase UNIQUE DEFAULT NULL, n INT NOT NULL DEFAULT (1 + 1),
	twice INT AS (n * 2) STORED, thrice INT AS (n * 3), FOREIGN KEY (name, n) REFERENCES pairs) STRICT;
CREATE TABLE pairs (x, y REAL, PRIMARY KEY (y, x)) WITHOUT ROWID;
CREATE INDEX odd ON t (n + 1, name) WHERE n > 0;
CREATE VIEW v AS SELECT name, nullif(name, '') || '' joined FROM t WHERE nullif(name COLLATE RTRIM, 'a') NOT NULL;
CREATE TABLE old."a.b" (x INT);`)
	if err != nil {
		t.Fatal(err)
	}
	names := append(unqualified("T", "v", "sqlite_master"), dbschema.Name{Namespace: "main", Table: "pairs"}, dbschema.Name{Namespace: "old", Table: "a.b"})
	expectTables(t, db, names, `
table sqlite_master kind=view
	column type TEXT charset=UTF-8 collation=BINARY
	column name TEXT charset=UTF-8 collation=BINARY
	column tbl_name TEXT charset=UTF-8 collation=BINARY
	column rootpage INT
	column sql TEXT charset=UTF-8 collation=BINARY
table t strict
	column id INTEGER generated=auto_increment
	column name TEXT null charset=UTF-8 collation=NOCASE
	column n INT default="1 + 1"
	column twice INT null generated=stored
	column thrice INT null generated=virtual
	column rowid INTEGER generated=auto_increment hidden
	index "" id primary unique
	index odd "",name partial expression
	index sqlite_autoindex_t_1 name unique
	foreign-key name,n references=pairs columns=y,x
table v kind=view read-only
	column name TEXT charset=UTF-8 collation=NOCASE
	column joined "" charset=UTF-8 collation=BINARY
table pairs in=main
	column x "" charset=UTF-8 collation=BINARY
	column y REAL
	index sqlite_autoindex_pairs_1 y,x primary unique
table a.b in=old
	column x INT null
	column rowid INTEGER generated=auto_increment hidden
`)
}
