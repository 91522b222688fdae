package oddtables

import (
	"database/sql/driver"
	"embed"
	"encoding/json"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

//go:embed *.sql
var scripts embed.FS

// New returns a database that has the tables, with no rows. Settings are as for [testdb.New].
func New(t *testing.T, engine testdb.Engine, settings ...string) *testdb.DB {
	t.Helper()
	script, err := scripts.ReadFile(string(engine) + ".sql")
	if err != nil {
		t.Fatal(err)
	}
	db := testdb.NewWhole(t, engine, settings...)
	db.Script(t, string(script))
	return db
}

// Fill inserts a slice of rows into the named table. It spells each value
// itself, as another program would have, and uses nothing of the code under test.
func Fill(t *testing.T, db *testdb.DB, table string, rows reflect.Value) {
	t.Helper()
	for _, row := range rows.Seq2() {
		var (
			marks []string
			args  []any
		)
		for f, v := range row.Fields() {
			arg, err := cell(db.Engine, f.Name, v)
			if err != nil {
				t.Fatalf("%s.%s: %v", table, f.Name, err)
			}
			args = append(args, arg)
			marks = append(marks, placeholder(db.Engine, f.Name, len(args)))
		}
		if _, err := db.Exec(fmt.Sprintf("INSERT INTO %s VALUES (%s)", table, strings.Join(marks, ", ")), args...); err != nil {
			t.Fatalf("filling %s: %v", table, err)
		}
	}
}

func placeholder(engine testdb.Engine, field string, n int) string {
	switch {
	case engine == testdb.Postgres:
		return fmt.Sprint("$", n)
	case engine == testdb.MySQL && field == "Stamp": // a TIMESTAMP is written in the session's zone
		return "CONVERT_TZ(?, '+00:00', @@time_zone)"
	}
	return "?"
}

// cell returns the argument that stores v, the value of the named field.
func cell(engine testdb.Engine, field string, v reflect.Value) (driver.Value, error) {
	if kind := v.Kind(); (kind == reflect.Pointer || kind == reflect.Slice) && v.IsNil() {
		return sqlNull, nil
	}
	switch value := reflect.Indirect(v).Interface().(type) {
	case time.Time:
		return timeCell(engine, field, value), nil
	case time.Duration:
		return durationCell(engine, value), nil
	case bool:
		if engine == testdb.SQLite {
			return fmt.Sprint(value)[:1], nil // t or f, as old versions of Rails wrote
		}
	case uuid.UUID:
		if engine == testdb.MySQL {
			return value[:], nil
		}
	case []string, []int64:
		if engine == testdb.Postgres {
			return value, nil
		}
		return jsonCell(value)
	case Meta, map[string]int:
		return jsonCell(value)
	}
	return driver.DefaultParameterConverter.ConvertValue(v.Interface())
}

var sqlNull driver.Value

func jsonCell(value any) (driver.Value, error) {
	text, err := json.Marshal(value)
	return string(text), err
}

func timeCell(engine testdb.Engine, field string, t time.Time) driver.Value {
	switch {
	case field == "Seen":
		return t.Unix()
	case field == "Edited":
		return t.UnixMilli()
	case field == "Day" || field == "Due":
		return t.Format(time.DateOnly)
	case field == "Local" || engine == testdb.MySQL:
		return t.Format("2006-01-02 15:04:05.999")
	case field == "Stamp":
		return t.Format(time.RFC3339Nano)
	}
	return t.Format("2006-01-02 15:04:05.999-07:00")
}

func durationCell(engine testdb.Engine, d time.Duration) driver.Value {
	if engine == testdb.SQLite {
		return int64(d)
	}
	sign := ""
	if d < 0 {
		sign = "-"
	}
	d = d.Abs()
	return fmt.Sprintf("%s%d:%02d:%09.6f", sign, d/time.Hour, d/time.Minute%60, (d % time.Minute).Seconds())
}
