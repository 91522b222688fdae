//go:build cgo

package engine

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// holds samples the database that a script makes, and returns the Holds of each column that is named v.
func holds(t *testing.T, script string) (all []string) {
	t.Helper()
	live := testdb.New(t, testdb.SQLite)
	live.Script(t, script)
	dsn, err := ParseDSN(live.DSN)
	if err != nil {
		t.Fatal(err)
	}
	dumps, err := Dump(t.Context(), dsn.Files(""), time.Minute)
	if err != nil {
		t.Fatal(err)
	}
	db, err := load(t, time.Minute, string(dumps[0].Data))
	if err != nil {
		t.Fatal(err)
	}
	schema := describe(t, db)
	var declared []plan.Table
	for _, name := range schema.TableNames("") {
		if name != "numbers" {
			declared = append(declared, plan.Table{Name: name})
		}
	}
	probes := Probes(schema, declared)
	if err := Sample(t.Context(), dsn.Files(""), probes, time.Minute); err != nil {
		t.Fatal(err)
	}
	for _, p := range probes {
		if p.Column.Name == "v" {
			forms, _ := p.Holds()
			all = append(all, strings.Trim(fmt.Sprint(forms), "[]"))
		}
	}
	return all
}

func TestForms(t *testing.T) {
	tests := []struct{ column, values, want string }{
		{"DATETIME", "('2024-03-02 10:30:00.5+02:00'), ('2024-03-02 10:30:00.000 +00:00'), ('2024-03-02 10:30:00Z'), (NULL)", ""},
		{"DATETIME", "('2024-03-02 10:30:00.5+02:00'), ('2024-03-02 10:30:00')", "time-text time-zoneless"},
		{"timestamp(3)", "('2024-03-02T10:30:00Z'), ('2024-03-02T10:30')", "time-iso"},
		{"DATE", "('2024-03-02')", "time-date"},
		{"DATETIME", "('2024-03-02 10:30:00.5 +0200 EET'), ('2024-03-02 10:30:00 +0000 UTC m=+0.000012')", "time-go-string"},
		{"DATETIME", "(1709375400), (-62135596800), (253402300799)", "time-unix"},
		{"DATETIME", "(1709375400000), (0)", "time-unixmilli"},
		{"DATETIME", "(1709375400000), (1709375400)", "time-unix time-unixmilli"},
		{"DATETIME", "(0)", "time-unix"},
		{"DATETIME", "(1709375400000000), (1709375400000000000)", "integer"},
		{"DATETIME", "(2460371.9375), (2460372.0)", "time-julian"},
		{"DATETIME", "(1709375400.5), (''), ('2 March'), (x'00ff'), (CAST(x'ff' AS TEXT))", "blob real text"},
		{"BOOLEAN", "(1), ('0'), (false)", ""},
		{"BOOLEAN", "('t'), ('f'), (1)", "bool-digit bool-letter"},
		{"BOOL COLLATE NOCASE", "('true'), ('TRUE')", "bool-upper bool-word"},
		{"BOOLEAN", "(2), ('yes')", "integer text"},
		{"TEXT", "('a'), (1)", ""},
		{"TEXT", "('a'), (x'00')", "blob text"},
		{"INTEGER", "(1), ('')", "integer text"},
		{"REAL", "(1), (1.5)", ""},
		{"NUMERIC", "(1), (1.5)", ""},
		{"UUID", "('a')", "text"},
		{"", "(x'00')", ""},
		{"", "(1)", "integer"},
		{"BOOLEAN DEFAULT 'f'", "", "bool-letter"},
		{"BOOLEAN DEFAULT f", "", "bool-letter"},
		{`BOOLEAN DEFAULT "false"`, "", "bool-word"},
		{"BOOLEAN DEFAULT false", "", ""},
		{"BOOLEAN DEFAULT 'f'", "(1)", ""},
		{"DATETIME DEFAULT CURRENT_TIMESTAMP", "", "time-zoneless"},
		{"DATETIME DEFAULT (unixepoch())", "", "time-unix"},
		{"DATETIME DEFAULT (strftime('%s', 'now'))", "", "time-unix"},
		{"DATETIME DEFAULT (unixepoch() * 1000)", "", "time-unixmilli"},
		{"DATETIME DEFAULT (julianday('2024-03-02'))", "", "time-julian"},
		{"DATETIME DEFAULT 0", "", ""},
		{"DATETIME DEFAULT ''", "", ""},
		{"DATETIME DEFAULT (app_clock())", "", ""},
	}
	var script strings.Builder
	for i, test := range tests {
		fmt.Fprintf(&script, "CREATE TABLE t%02d (v %s);\n", i, test.column)
		if test.values != "" {
			fmt.Fprintf(&script, "INSERT INTO t%02d VALUES %s;\n", i, test.values)
		}
	}
	got := holds(t, script.String())
	for i, test := range tests {
		if got[i] != test.want {
			t.Errorf("%s with %s: got %q, want %q", test.column, test.values, got[i], test.want)
		}
	}
}

func TestSampleSeesBothEnds(t *testing.T) {
	got := holds(t, `CREATE VIEW numbers AS WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r;
CREATE TABLE a (v BOOLEAN);
INSERT INTO a SELECT CASE n WHEN 1 THEN 't' WHEN 500 THEN 'unseen' WHEN 1000 THEN 'true' ELSE 1 END FROM numbers LIMIT 1000;
CREATE TABLE b (id PRIMARY KEY, v) WITHOUT ROWID;
INSERT INTO b SELECT n, iif(n = 1000, 'last', n) FROM numbers LIMIT 1000;
CREATE TABLE c (v BOOLEAN);
INSERT INTO c SELECT iif(n = 500, 't', NULL) FROM numbers LIMIT 1000;
CREATE VIEW d AS SELECT n v FROM numbers;
CREATE VIEW e AS SELECT app_clock() v;
`)
	if want := "bool-digit bool-letter bool-word|integer text|bool-letter|integer|"; strings.Join(got, "|") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
