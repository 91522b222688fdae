// Package testdb gives a test an empty database of its own on each engine.
package testdb

import (
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-sql-driver/mysql"
	_ "github.com/jackc/pgx/v5/stdlib" // registers pgx
	_ "github.com/mattn/go-sqlite3"    // registers sqlite3

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// An Engine is named as its dialect is.
type Engine string

// The engines.
const (
	SQLite   Engine = "sqlite"
	Postgres Engine = "postgres"
	MySQL    Engine = "mysql"
)

// Engines lists all engines.
var Engines = []Engine{SQLite, Postgres, MySQL}

// A DB is a database that is dropped when its test ends.
type DB struct {
	*sql.DB
	Engine Engine
	Driver string // sql.Open(Driver, DSN) reaches the same database
	DSN    string
}

// Each runs f as a subtest on a new database of each engine.
func Each(t *testing.T, f func(*testing.T, *DB)) {
	t.Helper()
	for _, engine := range Engines {
		t.Run(string(engine), func(t *testing.T) { f(t, New(t, engine)) })
	}
}

// Require skips the test unless the environment names a server for engine.
func Require(t testing.TB, engine Engine) {
	t.Helper()
	if engine != SQLite {
		serverDSN(t, engine)
	}
}

// Available reports whether [Require] would let a test go on.
func Available(engine Engine) bool { return engine == SQLite || os.Getenv(dsnVariable(engine)) != "" }

func dsnVariable(engine Engine) string { return "LINQ_" + strings.ToUpper(string(engine)) + "_DSN" }

func serverDSN(t testing.TB, engine Engine) string {
	t.Helper()
	name := dsnVariable(engine)
	dsn := os.Getenv(name)
	if dsn == "" {
		t.Skip(name + " is not set")
	}
	return dsn
}

// New returns an empty database, or skips the test as [Require] does.
// Each setting is a key=value parameter of the driver's DSN, unescaped.
func New(t testing.TB, engine Engine, settings ...string) *DB {
	t.Helper()
	db := &DB{Engine: engine}
	name := newName()
	switch engine {
	case SQLite:
		file := url.URL{Scheme: "file", Path: filepath.ToSlash(filepath.Join(t.TempDir(), "test.db"))}
		db.Driver = "sqlite3"
		db.DSN = withQuery(withQuery(file.String(), []string{"_sync=off"}), settings)
	case Postgres:
		server := serverDSN(t, engine)
		reserve(t, open(t, "pgx", server), "CREATE SCHEMA "+name, "DROP SCHEMA "+name+" CASCADE")
		db.Driver = "pgx"
		db.DSN = postgresDSN(server, append([]string{"search_path=" + name}, settings...))
	case MySQL:
		server := serverDSN(t, engine)
		config, err := mysql.ParseDSN(server)
		if err != nil {
			t.Fatalf("LINQ_MYSQL_DSN: %v", err)
		}
		reserve(t, open(t, "mysql", server), "CREATE DATABASE "+name+" CHARACTER SET utf8mb4", "DROP DATABASE "+name)
		config.DBName = name
		db.Driver = "mysql"
		db.DSN = withQuery(config.FormatDSN(), settings)
	default:
		t.Fatalf("testdb: unknown engine %q", engine)
	}
	db.DB = open(t, db.Driver, db.DSN)
	return db
}

// NewWhole is [New], but on PostgreSQL it makes a database and not a schema. That is slower,
// and lets a test create extensions and schemas. Text there sorts by bytes.
func NewWhole(t testing.TB, engine Engine, settings ...string) *DB {
	t.Helper()
	if engine != Postgres {
		return New(t, engine, settings...)
	}
	server := serverDSN(t, engine)
	name := newName()
	create := "CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8' LOCALE 'C'"
	reserve(t, open(t, "pgx", server), create, "DROP DATABASE "+name+" WITH (FORCE)")
	db := &DB{Engine: engine, Driver: "pgx"}
	if address, err := url.Parse(server); err == nil && address.Scheme != "" {
		address.Path = "/" + name
		db.DSN = postgresDSN(address.String(), settings)
	} else {
		db.DSN = postgresDSN(server, append([]string{"dbname=" + name}, settings...))
	}
	db.DB = open(t, db.Driver, db.DSN)
	return db
}

func newName() string { return "linq_test_" + strings.ToLower(rand.Text()[:12]) }

// DSNWith returns the DSN with more settings, which are as for [New].
func (db *DB) DSNWith(settings ...string) string {
	if db.Engine == Postgres {
		return postgresDSN(db.DSN, settings)
	}
	return withQuery(db.DSN, settings)
}

// Script runs statements, each of which ends with a semicolon at the end of a line.
func (db *DB) Script(t testing.TB, script string) {
	t.Helper()
	for _, statement := range splitScript(script) {
		if _, err := db.Exec(statement); err != nil {
			t.Fatalf("%s: %v\n%s", db.Engine, err, statement)
		}
	}
}

// splitScript passes over a semicolon inside a line, so that a trigger on one line stays whole.
func splitScript(script string) []string {
	var statements []string
	start := 0
	for t := range sqltoken.All(script) {
		if t.Is(";") && strings.HasPrefix(script[t.End():], "\n") {
			statements = append(statements, script[start:t.Offset])
			start = t.End() + len("\n")
		}
	}
	if rest := script[start:]; strings.TrimSpace(rest) != "" {
		statements = append(statements, rest)
	}
	return statements
}

func open(t testing.TB, driver, dsn string) *sql.DB {
	t.Helper()
	db, err := sql.Open(driver, dsn)
	if err != nil {
		t.Fatalf("opening %s: %v", driver, err)
	}
	t.Cleanup(func() {
		if err := db.Close(); err != nil {
			t.Errorf("closing %s: %v", driver, err)
		}
	})
	return db
}

func reserve(t testing.TB, server *sql.DB, create, drop string) {
	t.Helper()
	if _, err := server.Exec(create); err != nil {
		t.Fatalf("%s: %v", create, err)
	}
	t.Cleanup(func() {
		if _, err := server.Exec(drop); err != nil {
			t.Errorf("%s: %v", drop, err)
		}
	})
}

// postgresDSN adds settings to a DSN in either of its two forms.
func postgresDSN(dsn string, settings []string) string {
	if strings.HasPrefix(dsn, "postgres://") || strings.HasPrefix(dsn, "postgresql://") {
		return withQuery(dsn, settings)
	}
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`)
	for _, setting := range settings {
		key, value, _ := strings.Cut(setting, "=")
		dsn += " " + key + "='" + escape.Replace(value) + "'"
	}
	return dsn
}

func withQuery(dsn string, settings []string) string {
	for _, setting := range settings {
		separator := "?"
		if strings.Contains(dsn[strings.LastIndex(dsn, "/")+1:], "?") {
			separator = "&"
		}
		key, value, _ := strings.Cut(setting, "=")
		dsn += separator + key + "=" + url.QueryEscape(value)
	}
	return dsn
}
