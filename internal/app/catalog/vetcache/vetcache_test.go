//go:build cgo

package vetcache

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

const usesLinq = "module m\nrequire github.com/linqvet/linqvet v0.0.0\n"

func write(t *testing.T, root, name, content string) {
	t.Helper()
	path := filepath.Join(root, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(content), 0o666)); err != nil {
		t.Fatal(err)
	}
}

func TestDigestFollowsTheDDL(t *testing.T) {
	t.Setenv("GOWORK", "")
	t.Setenv(catalog.DSNVariable, "")
	root := t.TempDir()
	for name, content := range map[string]string{
		"go.work":                  "go 1.26\nuse ./app\nuse ./other\n",
		"app/go.mod":               usesLinq + "replace lib => ../lib\n",
		"app/cmd/main.go":          "package main\n",
		"app/store/s.go":           "package s\r\n\r\n//linq:ddl ../testdata/schema.txt \"../../db/my migrations\"\r\ntype S struct{}",
		"app/_mistakes/m.go":       "//linq:ddl m.sql\n",
		"app/nested/go.mod":        usesLinq,
		"app/nested/n.go":          "//linq:ddl n.sql\n",
		"app/testdata/schema.txt":  "a",
		"db/my migrations/1_a.sql": "a",
		"other/go.mod":             "module other\n",
		"other/o.go":               "\t//linq:ddl o.sql\n",
		"lib/go.mod":               "module lib\n",
		"lib/l.go":                 "//linq:ddl l.sql\n",
	} {
		write(t, root, name, content)
	}
	digest := func() []byte { return Digest(t.Context(), filepath.Join(root, "app", "cmd")) }
	for name, matters := range map[string]bool{
		"app/testdata/schema.txt": true, "db/my migrations/1_a.sql": true, "db/my migrations/2_b.sql": true,
		"app/_mistakes/m.sql": true, "other/o.sql": true, "lib/l.sql": true,
		"db/my migrations/2_b.down.sql": false, "app/unused.sql": false, "app/cmd/main.go": false, "app/nested/n.sql": false,
	} {
		before := digest()
		write(t, root, name, "b")
		if changed := !bytes.Equal(before, digest()); changed != matters {
			t.Errorf("after an edit to %s, changed = %v", name, changed)
		}
	}
}

func TestOtherModulesAreNotSearched(t *testing.T) {
	t.Setenv("GOWORK", "off")
	root := t.TempDir()
	write(t, root, "go.mod", "module m\n")
	write(t, root, "a.go", "//linq:ddl a.sql\n")
	if digest := Digest(t.Context(), root); digest != nil {
		t.Errorf("got %x", digest)
	}
}

func TestDigestFollowsTheLiveSchema(t *testing.T) {
	t.Setenv("GOWORK", "off")
	root := t.TempDir()
	write(t, root, "go.mod", usesLinq)
	testdb.Each(t, func(t *testing.T, db *testdb.DB) {
		t.Setenv(catalog.DSNVariable, db.DSN)
		other := map[testdb.Engine]string{
			testdb.SQLite:   "CREATE VIEW v AS SELECT 1",
			testdb.Postgres: "CREATE FUNCTION f() RETURNS int RETURN 1",
			testdb.MySQL:    "CREATE FUNCTION f() RETURNS int DETERMINISTIC RETURN 1",
		}
		for _, step := range []struct {
			sql     string
			matters bool
		}{
			{"CREATE TABLE a (x int)", true},
			{"INSERT INTO a VALUES (1)", false},
			{"ALTER TABLE a ADD y int", true},
			{"CREATE INDEX i ON a (y)", true},
			{"CREATE UNIQUE INDEX u ON a (y)", true},
			{other[db.Engine], true},
		} {
			before := Digest(t.Context(), root)
			db.Script(t, step.sql)
			if changed := !bytes.Equal(before, Digest(t.Context(), root)); changed != step.matters {
				t.Errorf("after %s, changed = %v", step.sql, changed)
			}
		}
	})
}

func TestDigestFollowsTheSchemasThatAreNamed(t *testing.T) {
	t.Setenv("GOWORK", "off")
	for _, engine := range []testdb.Engine{testdb.Postgres, testdb.MySQL} {
		t.Run(string(engine), func(t *testing.T) {
			t.Setenv(catalog.DSNVariable, testdb.New(t, engine).DSN)
			other := testdb.New(t, engine)
			var name string
			query := map[testdb.Engine]string{testdb.Postgres: "SELECT current_schema()", testdb.MySQL: "SELECT database()"}[engine]
			if err := other.QueryRow(query).Scan(&name); err != nil {
				t.Fatal(err)
			}
			root := t.TempDir()
			write(t, root, "go.mod", usesLinq)
			for i, source := range []string{"", "//linq:schema " + name + "\r\n", "T `db:\"t,schema=" + name + "\"`"} {
				write(t, root, "a.go", source)
				before := Digest(t.Context(), root)
				other.Script(t, fmt.Sprintf("CREATE TABLE t%d (x int)", i))
				if changed := !bytes.Equal(before, Digest(t.Context(), root)); changed != (source != "") {
					t.Errorf("with %q, changed = %v", source, changed)
				}
			}
		})
	}
}

func TestDigestFollowsHowSQLiteHoldsValues(t *testing.T) {
	t.Setenv("GOWORK", "off")
	root := t.TempDir()
	write(t, root, "go.mod", usesLinq)
	db := testdb.New(t, testdb.SQLite)
	t.Setenv(catalog.DSNVariable, db.DSN)
	db.Script(t, "CREATE TABLE a (done BOOLEAN)")
	before := Digest(t.Context(), root)
	db.Script(t, "INSERT INTO a VALUES ('t')")
	if bytes.Equal(before, Digest(t.Context(), root)) {
		t.Error("the digest is the same")
	}
}
