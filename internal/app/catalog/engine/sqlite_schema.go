//go:build cgo

package engine

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

func (l *loader) readSchema() (*Schema, error) {
	rows, err := l.query("SELECT name, type FROM main.sqlite_schema WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' ORDER BY name")
	if err != nil {
		return nil, err
	}
	schema := &Schema{foldTables: true}
	for _, row := range rows {
		t := &Table{Name: row[0], Derived: row[1] == "view" || l.virtual[strings.ToLower(row[0])], foldColumns: true}
		err := l.withStubs(func() error { return l.readTable(t) })
		if refusal, ok := errors.AsType[*Refusal](err); ok {
			t.Broken = refusal.Reason
		} else if err != nil {
			return nil, err
		}
		schema.Tables = append(schema.Tables, t)
	}
	return schema, nil
}

func (l *loader) readTable(t *Table) error {
	name := "(" + sqltoken.Quote(t.Name, `"`) + ")"
	columns, err := l.pragma("main.table_xinfo" + name)
	if err != nil {
		return err
	}
	indexes, err := l.pragma("main.index_list" + name)
	if err != nil {
		return err
	}
	// A key that has no index of its own is the rowid, which SQLite fills in.
	keyIsRowid := !slices.ContainsFunc(indexes, func(index []string) bool { return index[3] == "pk" })
	for _, row := range columns {
		declared := row[2]
		isKey := row[5] != "0"
		generated := row[6] != "0"
		// For history's sake SQLite lets NULL into a key, but no program means it to.
		notNull := row[3] != "0" || isKey
		hasDefault := row[4] != ""
		filled := hasDefault || generated || isKey && keyIsRowid
		t.Columns = append(t.Columns, &Column{
			Name: row[1], Type: declared, fits: sqliteFits(declared),
			Nullable: !t.Derived && !notNull, Required: !t.Derived && notNull && !filled,
		})
	}
	if keyIsRowid && t.Column("rowid") == nil {
		t.Columns = append(t.Columns, &Column{Name: "rowid", Type: "INTEGER", fits: fitsInteger})
	}
	return nil
}

// affinity returns the type that CREATE TABLE … AS gives a column of a declared type.
func affinity(declared string) string {
	declared = strings.ToUpper(declared)
	has := func(parts ...string) bool {
		return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(declared, part) })
	}
	switch {
	case has("INT"):
		return "INT"
	case has("CHAR", "CLOB", "TEXT"):
		return "TEXT"
	case has("BLOB") || declared == "":
		return ""
	case has("REAL", "FLOA", "DOUB"):
		return "REAL"
	}
	return "NUM"
}

// sqliteFits goes by what a type's name says of its values. Under a name that
// says nothing, such as UUID or none at all, SQLite stores anything.
func sqliteFits(declared string) []mapping.Class {
	base, _, _ := strings.Cut(strings.ToUpper(declared), "(")
	switch strings.TrimSpace(base) {
	case "BOOLEAN":
		return []mapping.Class{mapping.Bool, mapping.Int}
	case "DATE", "DATETIME", "TIMESTAMP":
		return fitsTime
	case "DECIMAL", "NUMERIC":
		return decimalFits(declared)
	case "BLOB":
		return fitsBytes
	case "POINT", "INTERVAL": // integers only by the accident of their spelling
		return nil
	}
	switch affinity(declared) {
	case "INT":
		return fitsInteger
	case "TEXT":
		return []mapping.Class{mapping.Text, mapping.Bytes, mapping.Time}
	case "REAL":
		return fitsFloat
	}
	return nil
}
