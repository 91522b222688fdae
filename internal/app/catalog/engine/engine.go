package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/base/mapping"
)

// The dialects, as //linq:dialect names them.
const (
	SQLite   = "sqlite"
	Postgres = "postgres"
	MySQL    = "mysql"
)

// ErrNoCgo is the answer to every request for SQLite in a build without cgo.
var ErrNoCgo = errors.New("the SQLite schema check needs cgo; rebuild this tool with CGO_ENABLED=1 and a C compiler")

// A Database is a schema in an engine. An error other than a [Refusal] means
// that it can answer no more.
type Database interface {
	Schema() *Schema
	// Prepare compiles a statement.
	Prepare(ctx context.Context, s Statement) error
	// Explain returns the plan of a statement, as the engine words it.
	Explain(ctx context.Context, s Statement) (string, error)
	// CreateIndex returns the statement that creates an index.
	CreateIndex(Index) string
	Close() error
}

// An Advisor is a Database that can try indexes out.
type Advisor interface {
	// Needed returns those candidates that spare s a scan of a whole table.
	Needed(ctx context.Context, s Statement, candidates []Index) ([]Index, error)
}

// A Statement is SQL with a sample for each placeholder.
type Statement struct {
	SQL    string
	Args   []any
	Writes bool
}

// A Refusal is an engine's reason for not taking a statement.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

func timeLimitError(limit time.Duration) error {
	return fmt.Errorf("it ran past the time limit of %v", limit)
}

// A Schema is the tables and views that a statement can name without a qualifier.
type Schema struct {
	Tables []*Table
	// Others lists, for a server, what else decides whether a statement
	// prepares: functions and unique keys. It serves only to notice a change.
	Others []string

	foldTables bool // the case of a table's name does not matter
}

// A Table is a table or a view.
type Table struct {
	Name      string
	Columns   []*Column
	Derived   bool     // a view or a virtual table, which takes no index
	Triggered bool     // a trigger may fill in a row before it is inserted
	Indexed   []string // the first column of each index, unless the database is an [Advisor]
	Broken    string   // why a view cannot be read

	foldColumns bool
}

// A Column is a column of a [Table].
type Column struct {
	Name     string
	Type     string // as the engine spells it
	Nullable bool   // false where the engine cannot tell, as in a view
	Required bool   // an insert must give it a value

	fits []mapping.Class // nil for all
}

// The classes of fields that each sort of column can fill.
var (
	fitsBool    = []mapping.Class{mapping.Bool}
	fitsInteger = []mapping.Class{mapping.Int, mapping.Float, mapping.Bool}
	fitsFloat   = []mapping.Class{mapping.Float}
	fitsDecimal = []mapping.Class{mapping.Float, mapping.Text}
	fitsNumeric = []mapping.Class{mapping.Float, mapping.Int, mapping.Text} // a decimal that may be whole
	fitsText    = []mapping.Class{mapping.Text, mapping.Bytes}
	fitsBytes   = []mapping.Class{mapping.Bytes, mapping.Text}
	fitsTime    = []mapping.Class{mapping.Time}
)

// Fits reports whether c can be read into a field of the given class.
func (c *Column) Fits(class mapping.Class) bool {
	return class == mapping.Custom || c.fits == nil || slices.Contains(c.fits, class)
}

// Natural returns the class that suits c best, or mapping.None if all do.
func (c *Column) Natural() mapping.Class {
	if c.fits == nil {
		return mapping.None
	}
	return c.fits[0]
}

// Table returns the table that the engine takes name for, or nil.
func (s *Schema) Table(name string) *Table {
	for _, t := range s.Tables {
		if sameName(t.Name, name, s.foldTables) {
			return t
		}
	}
	return nil
}

// Column returns the column that the engine takes name for, or nil.
func (t *Table) Column(name string) *Column {
	for _, c := range t.Columns {
		if sameName(c.Name, name, t.foldColumns) {
			return c
		}
	}
	return nil
}

func sameName(a, b string, fold bool) bool { return a == b || fold && strings.EqualFold(a, b) }

// currentTable returns the last table if it has that name, and otherwise adds
// one. It serves a query of the catalog whose rows are sorted by table.
func (s *Schema) currentTable(name string) *Table {
	if n := len(s.Tables); n == 0 || s.Tables[n-1].Name != name {
		s.Tables = append(s.Tables, &Table{Name: name})
	}
	return s.Tables[len(s.Tables)-1]
}
