package matrix

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

// A target is a way to connect to an engine.
type target struct {
	name     string
	engine   testdb.Engine
	driver   string
	settings []string
	zone     string // of the Go process
	isExtra  bool   // the sample leaves it out; modernc is in testdata/drivers, and is downloaded
}

// No session and no process is in UTC.
var targets = []target{
	{name: "mattn", engine: testdb.SQLite, driver: "sqlite3", zone: "America/Los_Angeles"},
	{name: "modernc", engine: testdb.SQLite, driver: "sqlite", zone: "Asia/Tokyo", isExtra: true},
	{name: "pgx", engine: testdb.Postgres, driver: "pgx", zone: "Asia/Tokyo", settings: []string{"timezone=America/New_York"}},
	{name: "pgxpool", engine: testdb.Postgres, driver: oracle.NativePgx, zone: "America/Los_Angeles", settings: []string{"timezone=Asia/Kathmandu"}},
	{name: "simple", engine: testdb.Postgres, driver: oracle.NativePgx, zone: "Asia/Tokyo", settings: []string{"timezone=America/St_Johns", oracle.SimpleProtocol}},
	{name: "pq", engine: testdb.Postgres, driver: "postgres", zone: "America/Los_Angeles", settings: []string{"timezone=Pacific/Chatham"}, isExtra: true},
	{name: "mysql", engine: testdb.MySQL, driver: "mysql", zone: "America/Los_Angeles", settings: []string{"time_zone='+12:45'"}},
	{name: "parsetime", engine: testdb.MySQL, driver: "mysql", zone: "Asia/Tokyo", settings: []string{"time_zone='-09:30'", "parseTime=true"}},
}

var commonSettings = map[testdb.Engine][]string{testdb.Postgres: {"jit=off", "synchronous_commit=off"}}

// newDatabase creates the units' tables. It returns the units that the server can have.
func newDatabase(t *testing.T, engine testdb.Engine, units []*unit) (*testdb.DB, []*unit) {
	db := testdb.NewWhole(t, engine, commonSettings[engine]...)
	db.SetMaxOpenConns(1) // so that SET lasts
	namespace := "billing"
	switch engine {
	case testdb.Postgres:
		db.Script(t, postgresSetup)
		if _, err := db.Exec(icuSetup); err != nil {
			t.Log("leaving out ICU collations:", err)
			units = slices.DeleteFunc(units, func(u *unit) bool { return strings.Contains(u.column.sqlType, "icu_") })
		}
	case testdb.MySQL:
		db.Script(t, "SET time_zone = '+00:00', sql_mode = 'STRICT_ALL_TABLES,NO_BACKSLASH_ESCAPES'")
		if err := testdb.New(t, engine).QueryRow("SELECT database()").Scan(&namespace); err != nil {
			t.Fatal(err)
		}
	}
	for _, u := range units {
		if u.column.shape == otherSchema {
			u.namespace = namespace
		}
		for _, statement := range u.ddl() {
			if _, err := db.Exec(statement); err != nil {
				t.Fatalf("%s: %v\n%s", u, err, statement)
			}
		}
	}
	return db, units
}

func (u *unit) qualifiedTable() string {
	if u.namespace != "" {
		return u.namespace + "." + u.table()
	}
	return u.table()
}

// ddl returns the statements that create and fill the unit's table.
func (u *unit) ddl() []string {
	table := u.qualifiedTable()
	if u.column.shape.isView() {
		table += "_b"
	}
	create := "CREATE TABLE " + table + " (" + u.definitions() + ")"
	statements := []string{create}
	switch shape := u.column.shape; {
	case shape == strict:
		statements[0] += " STRICT"
	case shape == withoutRowid:
		statements[0] += " WITHOUT ROWID"
	case shape == partitioned && u.engine == testdb.MySQL:
		statements[0] += " PARTITION BY HASH (id) PARTITIONS 2"
	case shape == partitioned:
		statements[0] += " PARTITION BY RANGE (id)"
		statements = append(statements,
			fmt.Sprintf("CREATE TABLE %s_1 PARTITION OF %[1]s FOR VALUES FROM (0) TO (3)", table),
			fmt.Sprintf("CREATE TABLE %s_2 PARTITION OF %[1]s DEFAULT", table))
	}
	statements = append(statements, "INSERT INTO "+table+" VALUES "+strings.Join(u.tuples(), ", "))
	if u.column.shape.isView() {
		statements = append(statements, fmt.Sprintf("CREATE %s %s AS SELECT * FROM %s", u.column.shape, u.table(), table))
	}
	if u.scenario == indexScenario {
		method := ""
		if u.element != nil {
			method = " USING gin"
		}
		statements = append(statements, fmt.Sprintf("CREATE INDEX %s ON %s%s (subject)", u.index(), table, method))
	}
	return statements
}

func (u *unit) definitions() string {
	subject := "subject " + u.column.sqlType + " NOT NULL"
	if u.form.nullable() {
		subject = "subject " + u.column.sqlType + " NULL"
	}
	definitions := []string{"id integer NOT NULL", subject}
	if u.tidy != nil {
		sqlType := u.tidy.sqlType(u.engine)
		if u.column.shape == strict {
			sqlType = strings.NewReplacer("boolean", "integer", "datetime", "text").Replace(sqlType)
		}
		definitions = append(definitions, "tidy "+sqlType+" NOT NULL")
	}
	key := "id"
	if u.form == primaryKey {
		key = "subject"
	}
	return strings.Join(definitions, ", ") + ", PRIMARY KEY (" + key + ")"
}

func (u *unit) tuples() []string {
	rows := u.stored()
	if u.unreadable != "" {
		rows = append(rows, storedRow{id: unreadableID, sql: u.unreadable, tidySQL: rows[0].tidySQL})
	}
	var tuples []string
	for _, r := range rows {
		values := fmt.Sprint(r.id, ", ", r.sql)
		if u.tidy != nil {
			values += ", " + r.tidySQL
		}
		tuples = append(tuples, "("+values+")")
	}
	return tuples
}
