package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5/pgconn"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

// samplesVariable names a folder of public sample databases; CONTRIBUTING.md lists its files.
const samplesVariable = "LINQ_SAMPLES"

// samples returns those databases by name, or none without the folder.
func samples(t *testing.T) map[string]*testdb.DB {
	dir := os.Getenv(samplesVariable)
	if dir == "" {
		return nil
	}
	script := func(name string) string { return read(t, filepath.Join(dir, name)) }
	databases := map[string]*testdb.DB{}
	for name, file := range map[string]string{"northwind": "northwind.sql", "club": "club.sql", "sakilasqlite": "sakila/sqlite.sql"} {
		databases[name] = testdb.New(t, testdb.SQLite)
		_, err := databases[name].Exec(script(file))
		check(t, err)
	}
	if testdb.Available(testdb.Postgres) {
		// The triggers would stamp each row that is written back with the time.
		databases["sakilapostgres"] = testdb.NewWhole(t, testdb.Postgres, "session_replication_role=replica")
		restorePostgres(t, databases["sakilapostgres"].DSN, script("sakila/postgres.sql")+script("sakila/postgres-data.sql"))
	}
	if testdb.Available(testdb.MySQL) {
		databases["sakilamysql"] = testdb.New(t, testdb.MySQL, "multiStatements=true")
		restoreMySQL(t, databases["sakilamysql"], script("sakila/mysql.sql"))
	}
	return databases
}

var (
	copyBlock   = regexp.MustCompile(`(?ms)^(COPY [^\n]* FROM stdin);\n(.*?)^\\\.\n`)
	notPortable = regexp.MustCompile(`(?m)^(ALTER .* OWNER TO|CREATE OR REPLACE PROCEDURAL LANGUAGE|GRANT|REVOKE) .*$`)
)

// restorePostgres runs a dump, as psql would.
func restorePostgres(t *testing.T, dsn, dump string) {
	conn, err := pgconn.Connect(t.Context(), dsn)
	check(t, err)
	defer func() { check(t, conn.Close(t.Context())) }()
	dump = notPortable.ReplaceAllString(strings.ReplaceAll(dump, "\r\n", "\n"), "")
	done := 0
	for _, at := range copyBlock.FindAllStringSubmatchIndex(dump, -1) {
		check(t, conn.Exec(t.Context(), dump[done:at[0]]).Close())
		_, err := conn.CopyFrom(t.Context(), strings.NewReader(dump[at[4]:at[5]]), dump[at[2]:at[3]])
		check(t, err)
		done = at[1]
	}
	check(t, conn.Exec(t.Context(), dump[done:]).Close())
}

// restoreMySQL runs a dump in db, and not in the database that the dump names. The server needs no other delimiter than a semicolon.
func restoreMySQL(t *testing.T, db *testdb.DB, dump string) {
	dump = regexp.MustCompile(`(?m)^(DELIMITER|DROP SCHEMA|CREATE SCHEMA|USE) .*$|\bsakila\.`).ReplaceAllString(dump, "")
	_, err := db.Exec(regexp.MustCompile(`(?m)(;;|//|\$\$)\s*$`).ReplaceAllString(dump, ";"))
	check(t, err)
}
