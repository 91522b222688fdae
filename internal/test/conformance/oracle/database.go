package oracle

import (
	"cmp"
	"database/sql/driver"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/linq/linqrt"
)

// A Schema describes a schema struct DB. Rows is a struct with a slice for each
// of its tables. The DDL lists the columns in the order of their fields.
type Schema[Rows, DB any] struct {
	DDL          string
	InMemory     func(Rows) DB
	Contents     func(DB) Rows    // a query function named contents
	Constructors map[string][]any // the generated ones, by engine, and for [NativePgx]

	// These stand in for DDL, where the engines need different column types.
	// New returns a database with empty tables, and Fill inserts a slice of rows.
	New  func(t *testing.T, engine testdb.Engine, settings ...string) *testdb.DB
	Fill func(t *testing.T, db *testdb.DB, table string, rows reflect.Value)
}

// A Database is the same rows on an engine and in memory.
type Database[Rows, DB any] struct {
	*testdb.DB
	Brief bool // leave out NameSeq, and writes inside a transaction

	client       Client // for the generated methods
	schema       Schema[Rows, DB]
	engine       engine
	rows         Rows
	posesAsMySQL bool
	shared       []DB
	queries      []reflect.Value
	sent         []linqrt.Event // by the latest call
}

// Open returns a new database of the named target, filled with rows by plain SQL.
func Open[Rows, DB any](t *testing.T, name string, schema Schema[Rows, DB], rows Rows) *Database[Rows, DB] {
	t.Helper()
	targets := append([]Target{SecondOpinion}, Targets...)
	i := slices.IndexFunc(targets, func(target Target) bool { return target.Name == name })
	if i < 0 {
		t.Fatalf("unknown target %q", name)
	}
	target := targets[i]
	db := &Database[Rows, DB]{schema: schema, engine: engines[target.Engine], rows: rows, posesAsMySQL: target.PosesAsMySQL}
	if schema.New != nil {
		db.DB = schema.New(t, target.Engine, target.Settings...)
	} else {
		db.DB = testdb.New(t, target.Engine, target.Settings...)
		ddl := db.engine.spelling.Replace(schema.DDL)
		if target.IsMySQL {
			ddl = strings.ReplaceAll(ddl, "utf8mb4_nopad_bin", "utf8mb4_0900_bin")
		}
		db.Script(t, ddl)
	}
	var err error
	if db.client, err = Connect(cmp.Or(target.Driver, db.Driver), db.DSN); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(db.client.Close)
	if target.Engine == testdb.SQLite { // two copies of SQLite in one process would not see each other's locks
		db.DB.DB = db.client.SQL
	}
	for f, table := range reflect.ValueOf(rows).Fields() {
		db.fill(t, f, table)
		db.restart(t, f)
		if table.Len() > 0 { // go-mysql-server would divide by zero
			db.exec(t, fmt.Sprintf(db.engine.analyze, tableName(f)))
		}
	}
	db.connect()
	return db
}

func tableName(f reflect.StructField) string { return cmp.Or(f.Tag.Get("db"), strings.ToLower(f.Name)) }

func (db *Database[Rows, DB]) exec(t *testing.T, statement string, args ...any) {
	t.Helper()
	if _, err := db.Exec(db.engine.spelling.Replace(statement), args...); err != nil {
		t.Fatalf("%.200s: %v", statement, err)
	}
}

func (db *Database[Rows, DB]) fill(t *testing.T, f reflect.StructField, table reflect.Value) {
	t.Helper()
	if db.schema.Fill != nil {
		db.schema.Fill(t, db.DB, tableName(f), table)
		return
	}
	const batch = 500
	for start := 0; start < table.Len(); start += batch {
		var (
			tuples []string
			args   []any
		)
		for i := start; i < min(start+batch, table.Len()); i++ {
			var marks []string
			for _, cell := range db.cells(t, table.Index(i)) {
				args = append(args, cell)
				mark := "?"
				if db.Engine == testdb.Postgres {
					mark = fmt.Sprint("$", len(args))
				}
				marks = append(marks, mark)
			}
			tuples = append(tuples, "("+strings.Join(marks, ", ")+")")
		}
		db.exec(t, fmt.Sprintf(`INSERT INTO "%s" VALUES %s`, tableName(f), strings.Join(tuples, ", ")), args...)
	}
}

func (db *Database[Rows, DB]) cells(t *testing.T, row reflect.Value) (cells []any) {
	t.Helper()
	for f, v := range row.Fields() {
		if f.Anonymous {
			cells = append(cells, db.cells(t, v)...)
		}
		if f.Anonymous || f.Tag.Get("db") == "-" {
			continue
		}
		cell, err := driver.DefaultParameterConverter.ConvertValue(v.Interface())
		if err != nil {
			t.Fatalf("%s: %v", f.Name, err)
		}
		switch value := cell.(type) {
		case []byte:
			cell = append([]byte{}, value...)
		case time.Time:
			if !strings.HasSuffix(db.engine.timeLayout, "-07:00") {
				value = value.UTC()
			}
			cell = value.Format(db.engine.timeLayout)
		}
		cells = append(cells, cell)
	}
	return cells
}

func (db *Database[Rows, DB]) restart(t *testing.T, f reflect.StructField) {
	t.Helper()
	if strings.Contains(f.Type.Elem().Field(0).Tag.Get("db"), ",auto") {
		db.exec(t, fmt.Sprintf(db.engine.restart, tableName(f)))
	}
}

// restore refills the tables that are no longer as they began.
func (db *Database[Rows, DB]) restore(t *testing.T, c Case, now map[string]string) {
	t.Helper()
	for f, table := range reflect.ValueOf(db.rows).Fields() {
		if now != nil && now[f.Name] != renderTable(table) {
			db.exec(t, fmt.Sprintf(`DELETE FROM "%s"`, tableName(f)))
			db.fill(t, f, table)
		}
		if c.Inserts {
			db.restart(t, f)
		}
	}
}
