package engine

import (
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// outline marks a nullable column with ? and a required one with !.
func outline(s *dbschema.Database) string {
	var tables []string
	for _, t := range s.Tables {
		var columns []string
		for _, c := range t.Columns {
			switch {
			case c.Nullable:
				columns = append(columns, c.Name+"?")
			case t.Kind.HasConstraints() && c.Default == "" && c.Generation == "":
				columns = append(columns, c.Name+"!")
			case c.Name != "rowid":
				columns = append(columns, c.Name)
			}
		}
		tables = append(tables, t.Name+"("+strings.Join(columns, " ")+")")
	}
	return strings.Join(tables, " ")
}

func connect(t *testing.T, live *testdb.DB, limit time.Duration) Database {
	t.Helper()
	dsn, err := ParseDSN(live.DSN)
	if err != nil || dsn.Dialect != string(live.Engine) {
		t.Fatalf("ParseDSN: %v, %v", dsn, err)
	}
	db, err := dsn.Connect(t.Context(), limit)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func describe(t testing.TB, db Database, names ...dbschema.Name) *dbschema.Database {
	t.Helper()
	schema, err := db.Describe(t.Context(), names)
	if err != nil {
		t.Fatal(err)
	}
	return schema
}

func eachServer(t *testing.T, f func(*testing.T, *testdb.DB)) {
	for _, engine := range []testdb.Engine{testdb.Postgres, testdb.MySQL} {
		t.Run(string(engine), func(t *testing.T) { f(t, testdb.New(t, engine)) })
	}
}

func TestServerSchema(t *testing.T) {
	eachServer(t, func(t *testing.T, live *testdb.DB) {
		live.Script(t, `CREATE TABLE a (id serial PRIMARY KEY, name text NOT NULL, price decimal(9,2), whole decimal(9,0) NOT NULL DEFAULT 0, seen date);
CREATE VIEW v AS SELECT price FROM a;
`)
		schema := describe(t, connect(t, live, time.Minute))
		const want = "a(id name! price? whole seen?) v(price)"
		if got := outline(schema); got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
		a := schema.Table("", "a")
		if _, err := live.Exec(Index{a, a.Columns[1:3]}.Create(schema.Dialect)); err != nil {
			t.Errorf("the suggested index: %v", err)
		}
		indexes := describe(t, connect(t, live, time.Minute)).Table("", "a").Indexes
		if !slices.ContainsFunc(indexes, func(x *dbschema.Index) bool { return fmt.Sprint(x.Columns) == "[name price]" }) {
			t.Errorf("the index is not among the %d", len(indexes))
		}
	})
}

func TestPostgresDomains(t *testing.T) {
	live := testdb.New(t, testdb.Postgres)
	live.Script(t, "CREATE DOMAIN cents AS numeric(9,2) NOT NULL;\nCREATE DOMAIN price AS cents;\nCREATE TABLE \"A\" (p price);\n")
	schema := describe(t, connect(t, live, time.Minute))
	if outline(schema) != "A(p!)" || schema.Table("", "a") != nil || schema.Tables[0].Columns[0].Base != "numeric(9,2)" {
		t.Errorf("got %s", outline(schema))
	}
}

func TestServerIsNeverWritten(t *testing.T) {
	eachServer(t, func(t *testing.T, live *testdb.DB) {
		live.Script(t, "CREATE TABLE a (x int);\nINSERT INTO a VALUES (1);\n")
		if live.Engine == testdb.MySQL {
			live.DSN += "?multiStatements=true"
		} else {
			live.DSN += "&default_query_exec_mode=simple_protocol&pool_max_conns=3"
		}
		db := connect(t, live, time.Minute)
		for sql, refused := range map[string]bool{
			"DELETE FROM a": false, "INSERT INTO a (x) VALUES (2)": false,
			"SELECT x FROM a; COMMIT; DELETE FROM a": true, "SELECT y FROM a": true,
			"WITH w AS (SELECT y FROM a) SELECT y FROM w": true,
		} {
			s := Statement{SQL: sql, Writes: !refused}
			err := db.Prepare(t.Context(), s)
			if _, ok := errors.AsType[*Refusal](err); ok != refused || !ok && err != nil {
				t.Errorf("%s: %v", sql, err)
			}
			_, _ = db.Explain(t.Context(), s) // all that counts is what it leaves behind
		}
		var sum int
		if err := live.QueryRow("SELECT sum(x) FROM a").Scan(&sum); err != nil || sum != 1 {
			t.Errorf("the table changed: %d, %v", sum, err)
		}
		var err error
		switch db := db.(type) {
		case *postgres:
			err = db.conn.Exec(t.Context(), "DELETE FROM a").Close()
		case *mySQL:
			_, err = db.conn.ExecContext(t.Context(), "DELETE FROM a")
		}
		if !strings.Contains(strings.ToLower(fmt.Sprint(err)), "only transaction") {
			t.Errorf("the session is not read-only: %v", err)
		}
	})
}

func TestLockedTableEndsAtTheTimeLimit(t *testing.T) {
	live := testdb.New(t, testdb.Postgres)
	live.Script(t, "CREATE TABLE a (x int);\n")
	db := connect(t, live, time.Minute)
	db.(*postgres).limit = 100 * time.Millisecond
	tx, err := live.Begin()
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = tx.Rollback() }()
	if _, err := tx.Exec("LOCK TABLE a"); err != nil {
		t.Fatal(err)
	}
	if err := db.Prepare(t.Context(), Statement{SQL: "SELECT x FROM a"}); fmt.Sprint(err) != "it ran past the time limit of 100ms" {
		t.Errorf("got %v", err)
	}
}

// TestErrorsKeepThePassword connects to a server of its own that never answers.
func TestErrorsKeepThePassword(t *testing.T) {
	silent, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = silent.Close() }()
	host, port, _ := net.SplitHostPort(silent.Addr().String())
	for text, want := range map[string]string{
		"postgres://u:hunter2@ADDR/db":                         "time limit",
		"postgres://u@ADDR/db?password=hunter2":                "time limit",
		"host=" + host + " port=" + port + " password=hunter2": "time limit",
		"mysql://u:hunter2@ADDR/db":                            "time limit",
		"mysql://u:hunter2@tcp(ADDR)/db":                       "time limit",
		"u:hunter2@tcp(ADDR)/db":                               "time limit",
		"u:hunter2@tcp(ADDR)/":                                 "names no database",
		"postgres://u:hunter2@ADDR/db?sslmode=nonsense":        "not valid",
		"postgres://u:1/hunter2@ADDR/db":                       "not valid",
		"mysql://u:%hunter2@ADDR/db":                           "not valid",
		"u:hunter2@tcp(ADDR)/db?parseTime=nonsense":            "not valid",
		"oracle://u:hunter2@ADDR/db":                           "not valid",
		"u:hunter2/db":                                         "not valid",
	} {
		dsn, err := ParseDSN(strings.ReplaceAll(text, "ADDR", silent.Addr().String()))
		if err == nil {
			_, err = dsn.Connect(t.Context(), 30*time.Millisecond)
		}
		if got := fmt.Sprintf("%v %v", dsn, err); !strings.Contains(got, want) || strings.Contains(got, "hunter2") {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestIndexNamesFitAndDiffer(t *testing.T) {
	table := &dbschema.Table{Name: strings.Repeat("é", 40)}
	a := Index{table, []*dbschema.Column{{Name: "a"}}}.name()
	b := Index{table, []*dbschema.Column{{Name: "b"}}}.name()
	if a == b || len(a) > maxIndexName {
		t.Errorf("got %s and %s", a, b)
	}
}

func TestMySQLWritesAsReads(t *testing.T) {
	const settings = "/*M! SET STATEMENT time_zone = '+00:00' FOR */ "
	const hint = " /*+ SET_VAR(time_zone = '+00:00') */ "
	live := testdb.New(t, testdb.MySQL)
	live.Script(t, "CREATE TABLE a (x int);\n")
	db := connect(t, live, time.Minute)
	for sql, wantRefusal := range map[string]bool{
		"SELECT" + hint + "x FROM a WHERE x = ?": false, "SELECT" + hint + "y FROM a WHERE x = ?": true,
		"UPDATE" + hint + "a SET x = ?": false, "UPDATE" + hint + "a SET x = y + ?": true,
		"DELETE" + hint + "FROM a WHERE x = ?": false, "DELETE" + hint + "a FROM a WHERE y = ?": true,
		"INSERT" + hint + "INTO a (x) VALUES (?)": false,
	} {
		s := Statement{SQL: settings + sql, Args: []any{1}, Writes: !strings.HasPrefix(sql, "SELECT")}
		_, explainErr := db.Explain(t.Context(), s)
		for _, err := range []error{db.Prepare(t.Context(), s), explainErr} {
			if (err != nil) != wantRefusal || err != nil && !strings.Contains(err.Error(), "'y'") {
				t.Errorf("%s: %v", sql, err)
			}
		}
	}
}
