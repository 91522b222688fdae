// Package dbschema describes the real tables of a database, as linq_catalog.go
// records them. It states facts, and leaves it to the dialects to say what they
// mean for a query.
package dbschema

import "strings"

// A Database is what one engine holds of the tables that a schema struct names.
type Database struct {
	Dialect string // as //linq:dialect spells it
	Engine  string // PostgreSQL, MySQL, MariaDB or SQLite
	Version string
	Tables  []*Table

	// FoldsTables and FoldsColumns say that the case of such a name does not matter.
	FoldsTables, FoldsColumns bool
}

// A Table is a table, or anything that a query can read as one.
type Table struct {
	Namespace string // its schema, or "" for one that needs no qualifier
	Name      string
	Columns   []*Column
	Strict    bool // it is a STRICT table of SQLite
}

// A Column is a column of a [Table].
type Column struct {
	Name string

	// Type is spelt as the engine does, as in "numeric(12,2)", "billing.status[]",
	// "bigint(20) unsigned" or "DATETIME". On PostgreSQL it is valid in a cast.
	Type string
	// Base is Type with every domain replaced by what it is defined on, or "" if it has none.
	Base string
	// Labels are those of an enum or a set, or of the elements of an array. They are in their declared order.
	Labels []string

	Nullable bool // false also where the engine cannot tell, as in a view

	// These are set for text. The collation is the one in effect, also where that is the database's default.
	Charset, Collation string
	Nondeterministic   bool // on PostgreSQL, the collation makes different bytes equal

	// Holds lists the forms of the values that a column of SQLite was seen to hold, in sorted
	// order. It is empty if they are what the declared type suggests, or if there are none.
	Holds []Form
}

// A Form is a way in which SQLite holds a value.
type Form string

// The forms of times.
const (
	TimeText      Form = "time-text"      // 2024-03-02 10:30:00.5+02:00, with an offset or Z, and perhaps a space before that
	TimeZoneless  Form = "time-zoneless"  // 2024-03-02 10:30:00.5, as Rails, Django and CURRENT_TIMESTAMP write it
	TimeISO       Form = "time-iso"       // either of those with a T in place of the first space
	TimeDate      Form = "time-date"      // 2024-03-02
	TimeGoString  Form = "time-go-string" // 2024-03-02 10:30:00.5 +0200 EET, as time.Time.String writes it
	TimeUnix      Form = "time-unix"      // an integer of seconds
	TimeUnixMilli Form = "time-unixmilli" // an integer of milliseconds
	TimeJulian    Form = "time-julian"    // a real number of days
)

// The forms of booleans.
const (
	BoolDigit  Form = "bool-digit"  // 1 and 0, as numbers or as text
	BoolLetter Form = "bool-letter" // t and f
	BoolWord   Form = "bool-word"   // true and false
	BoolUpper  Form = "bool-upper"  // TRUE and FALSE
)

// The forms of all other values, which are SQLite's storage classes. In a column of
// times or booleans they stand for the values that are none of the forms above.
const (
	Integer Form = "integer"
	Real    Form = "real"
	Text    Form = "text"
	Blob    Form = "blob"
)

// Table returns the table that the engine takes a name for, or nil. d may be nil.
func (d *Database) Table(namespace, name string) *Table {
	if d == nil {
		return nil
	}
	for _, t := range d.Tables {
		if sameName(t.Name, name, d.FoldsTables) && sameName(t.Namespace, namespace, d.FoldsTables) {
			return t
		}
	}
	return nil
}

// Column returns the column of t that the engine takes name for, or nil.
func (d *Database) Column(t *Table, name string) *Column {
	for _, c := range t.Columns {
		if sameName(c.Name, name, d.FoldsColumns) {
			return c
		}
	}
	return nil
}

func sameName(a, b string, fold bool) bool { return a == b || fold && strings.EqualFold(a, b) }
