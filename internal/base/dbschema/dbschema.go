// Package dbschema describes the real tables of a database, as linq_catalog.go
// records them. It states facts, and leaves it to the dialects to say what they
// mean for a query.
package dbschema

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Database is what one engine holds of the tables that a schema struct names.
type Database struct {
	Dialect string // as //linq:dialect spells it
	Engine  string // PostgreSQL, MySQL, MariaDB or SQLite
	Version string
	Tables  []*Table

	// FoldsTables and FoldsColumns say that the case of such a name does not matter.
	FoldsTables, FoldsColumns bool
}

// IsOlderThan compares the engine's version, number by number, with one such as "8.0.31". An unknown version is not older.
func (d *Database) IsOlderThan(version string) bool {
	return d.Version != "" && slices.Compare(numbersOf(d.Version), numbersOf(version)) < 0
}

func numbersOf(version string) (numbers []int) {
	for part := range strings.SplitSeq(version, ".") {
		var number int
		_, _ = fmt.Sscanf(part, "%d", &number) // as of 18beta1
		numbers = append(numbers, number)
	}
	return numbers
}

// A Table is a table, or anything that a query can read as one.
type Table struct {
	Namespace string // its schema, or "" for one that needs no qualifier
	Name      string
	Kind      Kind
	Columns   []*Column
	Strict    bool // it is a STRICT table of SQLite

	Indexes     []*Index // with the primary key first, and the unique keys among them
	ForeignKeys []*ForeignKey

	Triggered bool   // a trigger may fill in a row before it is inserted
	ReadOnly  bool   // it is a view that takes no write
	Broken    string // why a view cannot be read; a catalog holds no such view

	// These serve to write a schema struct, and a catalog does not record them.
	Home    string // the schema that holds it, also if it needs no qualifier
	Comment string
	Belongs string // what it is, if it is no table of the application's own, as in "a partition of payments"
}

// A Name is how a schema struct names a table.
type Name struct{ Namespace, Table string }

// String returns the name for a message.
func (n Name) String() string {
	if n.Namespace == "" {
		return n.Table
	}
	return n.Namespace + "." + n.Table
}

// FullName returns the name of t with its namespace.
func (t *Table) FullName() Name { return Name{t.Namespace, t.Name} }

// A Kind is a sort of table.
type Kind string

// The kinds.
const (
	Plain            Kind = ""
	Partitioned      Kind = "partitioned"
	View             Kind = "view"
	MaterializedView Kind = "materialized-view"
	External         Kind = "external" // a foreign table of PostgreSQL, or a virtual table of SQLite
)

// TakesIndexes reports whether a table of this kind can have an index.
func (k Kind) TakesIndexes() bool { return k != View && k != External }

// HasConstraints reports whether the engine knows, of a table of this kind, which columns can be NULL.
func (k Kind) HasConstraints() bool { return k == Plain || k == Partitioned }

// An Index is an index of a [Table], or one of its keys.
type Index struct {
	Name    string   // "" for the rowid of SQLite
	Columns []string // with "" for an expression
	Method  string   // in lower case, as in "gin" or "fulltext"; "" for a B-tree

	Primary    bool
	Unique     bool // also set for a primary key
	Partial    bool // it holds only the rows that pass a condition
	Expression bool // one of Columns is an expression
	Prefix     bool // it holds only the start of some column's values
	Deferrable bool // its uniqueness may be checked as late as the commit
}

// A ForeignKey says that Columns hold a key of another table.
type ForeignKey struct {
	Columns       []string
	Target        Name // with no namespace if it needs no qualifier
	TargetColumns []string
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

	Default    string // as SQL, or "" if there is none or it is NULL
	Generation Generation
	OnUpdate   bool // MySQL sets it to the current time whenever its row changes
	Hidden     bool // SELECT * leaves it out, as it does the rowid of SQLite

	// These are set for text. The collation is the one in effect, also where that is the database's default.
	Charset, Collation string
	Nondeterministic   bool // on PostgreSQL, the collation makes different bytes equal

	// Holds lists the forms of the values that a column of SQLite was seen to hold, in sorted
	// order. It is empty if they are what the declared type suggests, or if there are none.
	Holds []Form
	// Sampled says that Holds, even if empty, was learnt from stored values and not from Default.
	// It is set only for times and booleans, and where Holds is not empty.
	Sampled bool

	Comment string // a catalog does not record it
}

// IsNumbered reports whether the engine numbers the rows in c.
func (c *Column) IsNumbered() bool {
	return c.Generation == Identity || c.Generation == AutoIncrement || strings.HasPrefix(c.Default, "nextval(")
}

// Describe returns the type of c for a message, with what SQLite was seen to hold in it.
func (c *Column) Describe() string {
	if c.Holds == nil {
		return cmp.Or(c.Type, "of no type")
	}
	return fmt.Sprintf("%s holding %v", cmp.Or(c.Type, "of no type,"), c.Holds)
}

// A Generation is a way in which the engine makes the values of a column.
type Generation string

// The generations.
const (
	Identity       Generation = "identity"        // GENERATED BY DEFAULT AS IDENTITY
	IdentityAlways Generation = "identity-always" // GENERATED ALWAYS AS IDENTITY
	AutoIncrement  Generation = "auto_increment"  // also the rowid of SQLite, and its alias
	Stored         Generation = "stored"          // computed from the row when that is written
	Virtual        Generation = "virtual"         // computed from the row when that is read
)

// RefusesValues reports whether it is an error to write to a column that is generated in this way.
func (g Generation) RefusesValues() bool { return g == IdentityAlways || g == Stored || g == Virtual }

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

// CopyWith returns d with copies of the given tables, whose columns may then be changed.
func (d *Database) CopyWith(tables []*Table) *Database {
	copied := *d
	copied.Tables = nil
	for _, table := range tables {
		table := new(*table)
		table.Columns = slices.Clone(table.Columns)
		for i, column := range table.Columns {
			table.Columns[i] = new(*column)
		}
		copied.Tables = append(copied.Tables, table)
	}
	return &copied
}

// TableNames returns the names of the tables in a namespace.
func (d *Database) TableNames(namespace string) (names []string) {
	for _, t := range d.Tables {
		if sameName(t.Namespace, namespace, d.FoldsTables) {
			names = append(names, t.Name)
		}
	}
	return names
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
