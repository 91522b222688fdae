//go:build cgo

package pull

import (
	"fmt"
	"go/types"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

func TestSameRelease(t *testing.T) {
	for _, test := range []struct {
		dialect, a, b string
		want          bool
	}{
		{"postgres", "PostgreSQL 15.4", "PostgreSQL 15.14", true},
		{"postgres", "PostgreSQL 15.4", "PostgreSQL 16.4", false},
		{"mysql", "MariaDB 10.11.2", "MariaDB 10.11.14", true},
		{"mysql", "MariaDB 10.11.2", "MariaDB 10.6.2", false},
		{"mysql", "MariaDB 10.1.2", "MySQL 10.1.2", false},
		{"sqlite", "SQLite 3.45.1", "SQLite 3.54.0", true},
	} {
		database := func(text string) *dbschema.Database {
			engine, version, _ := strings.Cut(text, " ")
			return &dbschema.Database{Dialect: test.dialect, Engine: engine, Version: version}
		}
		if got := sameRelease(database(test.a), database(test.b)); got != test.want {
			t.Errorf("%s and %s: got %t", test.a, test.b, got)
		}
	}
}

// BenchmarkPull connects, pulls 500 tables of 10 columns and writes the file. On SQLite each table has 1,000 rows.
func BenchmarkPull(b *testing.B) {
	for _, engine := range testdb.Engines {
		b.Run(string(engine), func(b *testing.B) {
			db := testdb.New(b, engine)
			schema := &plan.Schema{Name: "DB", Dialects: []string{string(engine)}}
			for i := range 500 {
				name := fmt.Sprint("t", i)
				schema.Tables = append(schema.Tables, plan.Table{Name: name})
				db.Script(b, `CREATE TABLE `+name+` (id integer PRIMARY KEY, parent integer, a varchar(40) NOT NULL UNIQUE, b text, c decimal(12,2),
	d bigint DEFAULT 0, e double precision, made timestamp NULL, day date, done boolean, FOREIGN KEY (parent) REFERENCES t0 (id))`)
				if engine == testdb.SQLite {
					db.Script(b, `WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r LIMIT 1000) INSERT INTO `+name+`
	SELECT n, NULL, n, n, n, n, n, datetime(n, 'unixepoch'), date(n * 86400, 'unixepoch'), n % 2 FROM r`)
				}
			}
			pkg := &load.Package{Input: plan.Input{Pkg: types.NewPackage("p", "p")}, Dir: b.TempDir()}
			for b.Loop() {
				puller, err := New(db.DSN, time.Minute)
				if err != nil {
					b.Fatal(err)
				}
				result, err := puller.Package(b.Context(), pkg, []*plan.Schema{schema})
				if err == nil {
					err = result.Save()
				}
				puller.Close()
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
