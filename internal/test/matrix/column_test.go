package matrix

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

// A column is an SQL type, with the data that tests it.
type column struct {
	name    string // for -column
	sqlType string
	holds   string // for the manual, if the type does not say it all
	plain   string // the Go types that are right with no catalog; spaces separate them
	pulled  string // those that need one
	data

	collated  bool // text is not compared by bytes; the data must sort and differ alike both ways
	narrow    bool // a computed value might not fit
	keyed     bool // it is also tested as a primary key
	ownForm   bool // it holds times in a form of its own, in which an Upsert must send its key; that needs a catalog
	otherZone bool // its zone differs from the tidy column's, so that an expression with both needs a catalog
	shape     shape
}

// data is what a column holds, and what it is asked about.
type data struct {
	rows   []row    // the first runner.TameRows are safe to compute with
	probes []string // stated values that no row has; of a list, its elements
}

// A row is an SQL literal, and the value that it must read as, in the text that a [literal] takes.
// A Go type that cannot hold the value gets a table without the row.
type row struct{ sql, text string }

func (d data) with(rows ...row) data {
	d.rows = append(append([]row{}, d.rows...), rows...)
	return d
}

func (d data) probing(probes ...string) data {
	d.probes = append(append([]string{}, d.probes...), probes...)
	return d
}

// spelt returns rows whose SQL is spell(text).
func spelt(spell func(string) string, texts ...string) data {
	var d data
	for _, text := range texts {
		d.rows = append(d.rows, row{spell(text), text})
	}
	return d
}

func bare(texts ...string) data   { return spelt(asWritten, texts...) }
func quoted(texts ...string) data { return spelt(quote, texts...) }

func quote(text string) string { return "'" + strings.ReplaceAll(text, "'", "''") + "'" }

func blob(text string) string  { return fmt.Sprintf("x'%x'", text) }
func bytea(text string) string { return fmt.Sprintf(`'\x%x'`, text) }

// A shape is a kind of table.
type shape string

const (
	ordinary         shape = ""
	otherSchema      shape = "table in another schema"
	view             shape = "view"
	materializedView shape = "materialized view"
	partitioned      shape = "partitioned table"
	strict           shape = "STRICT table"
	withoutRowid     shape = "WITHOUT ROWID table"
)

func (s shape) isView() bool { return s == view || s == materializedView }

// columns is the table that the matrix and the manual's page are made from.
var columns = map[testdb.Engine][]column{
	testdb.SQLite:   sqliteColumns,
	testdb.Postgres: postgresColumns,
	testdb.MySQL:    mysqlColumns,
}

// A tidyColumn is the column that suits a Go type best. A unit's table has one beside the column under test.
type tidyColumn struct {
	sqlite, postgres, mysql string
	literal                 func(engine testdb.Engine, text string) string // "" if it cannot hold the value
}

func (c *tidyColumn) sqlType(engine testdb.Engine) string {
	return map[testdb.Engine]string{testdb.SQLite: c.sqlite, testdb.Postgres: c.postgres, testdb.MySQL: c.mysql}[engine]
}

var (
	tidyBool    = &tidyColumn{"boolean", "boolean", "boolean", anyEngine(asWritten)}
	tidyInteger = &tidyColumn{"integer", "bigint", "bigint", anyEngine(signed("", 64))}
	tidyFloat   = &tidyColumn{"real", "double precision", "double", anyEngine(tidyFloatLiteral)}
	tidyText    = &tidyColumn{"text", "text", "varchar(255) COLLATE utf8mb4_nopad_bin", anyEngine(quote)}
	tidyDecimal = &tidyColumn{"text", "numeric", "decimal(45,20)", anyEngine(quote)}
	tidyUUID    = &tidyColumn{"text", "uuid", "char(36)", anyEngine(quote)}
	tidyBytes   = &tidyColumn{"blob", "bytea", "blob", tidyBytesLiteral}
	tidyTime    = &tidyColumn{"datetime", "timestamptz", "datetime(6)", tidyTimeLiteral}
)

func anyEngine(spell literal) func(testdb.Engine, string) string {
	return func(_ testdb.Engine, text string) string { return spell(text) }
}

func tidyFloatLiteral(text string) string {
	f, err := strconv.ParseFloat(text, 64)
	return converted("", strconv.FormatFloat(f, 'e', -1, 64), err)
}

func tidyBytesLiteral(engine testdb.Engine, text string) string {
	if engine == testdb.Postgres {
		return bytea(text)
	}
	return blob(text)
}

func tidyTimeLiteral(engine testdb.Engine, text string) string {
	if engine == testdb.MySQL {
		return inLayout(wallClock)(text)
	}
	return inLayout(wallClock + "-07:00")(text)
}
