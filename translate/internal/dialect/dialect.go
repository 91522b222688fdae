package dialect

import (
	"slices"
	"sync"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A Dialect describes the SQL of one engine.
type Dialect struct {
	Name  string // as directives and flags spell it
	Title string // as Go names spell it: NewSQLite, linqrt.SQLite

	// Variant names the engine that [Dialect.For] has adapted the dialect to, or is "". Fingerprints cover it.
	Variant string

	Syntax  Syntax
	Queries Queries
	Writes  Writes
	Values  Values

	notes     map[sqlir.Notes]string // those whose text is not the usual one
	pitfalls  Pitfall
	hooks     hooks
	templates templates
	forms     func() *forms // made from templates on first use
}

// Syntax says how the engine spells the parts of a SELECT.
type Syntax struct {
	Quote     string // around identifiers
	Numbered  bool   // placeholders are $1, $2, … and not ?
	CrossJoin string // joins a source that has no condition
	NoTable   string // what to select from, if a WHERE needs a FROM
	NoLimit   string // the LIMIT that keeps all rows, if an OFFSET needs a LIMIT
	NullsLast bool   // by default NULL sorts last, in ascending order

	// infersParamTypes says that a parameter with no cast takes the type of the
	// column beside it, be that an enum or a timestamp with no zone.
	infersParamTypes bool
}

// Queries says what the engine allows in a query, and what its planner does unaided.
type Queries struct {
	Lateral      bool // a derived table may use the sources before it
	Correlated   bool // a derived table may use the sources of an enclosing query
	Materializes bool // a WITH query that is used twice runs once
	NarrowsByOr  bool // the planner finds what an OR across a join implies for each table
}

// Values says how constants and parameters reach the engine.
type Values struct {
	// Text returns a literal, and whether the engine can hold the string as text.
	Text func(string) (literal string, ok bool)

	FloatSuffix string  // makes a literal without an exponent a 64-bit float, if a point does not
	StoredTime  Encoder // for a time to store
	InstantTime Encoder // for a time to compare

	TimePattern TimePattern
	Patterns    Patterns

	// unordered says why the engine cannot put the plain values of some kinds in order.
	unordered map[sqlir.Kind]string
	decimal   Encoder // follows ValuerArg, for a decimal to compute with
	json      jsonTypes
	rowNumber *storage // of ROW_NUMBER and the ranks, if they are not plain
}

// hooks are the parts of a dialect that need code. The first four are required. The
// methods of Dialect that call them say what each does.
type hooks struct {
	assumed  func(field) *storage
	column   func(field) *storage
	list     func(d *Dialect, rows *listBuilder, array sqlir.Expr, cells []Cell) *List
	elements func(d *Dialect, rows *listBuilder, document sqlir.Expr, cell sqlir.Type) *List

	adapt    func(copied *Dialect, db *dbschema.Database)
	carried  func(sqlir.Kind) sqlir.Type
	settings func(q sqlir.Query, values []sqlir.Expr) sqlir.Settings
	repair   func(d *Dialect, s *sqlir.Select) *sqlir.Select
	cheaper  func(d *Dialect, cond sqlir.Expr) sqlir.Expr
	hints    func(d *Dialect, cond sqlir.Expr) []sqlir.Expr
}

// For returns the dialect for the engine and the version that a catalog records. db may be nil.
func (d *Dialect) For(db *dbschema.Database) *Dialect {
	if db == nil || d.hooks.adapt == nil {
		return d
	}
	adapted := *d
	d.hooks.adapt(&adapted, db)
	return &adapted
}

// Settings returns what the engine must be told for a statement. q gives its rows, and is nil
// for an insert. values are what it writes or returns, besides the columns of q.
func (d *Dialect) Settings(q sqlir.Query, values ...sqlir.Expr) sqlir.Settings {
	if d.hooks.settings == nil {
		return sqlir.Settings{}
	}
	return d.hooks.settings(q, values)
}

// Repair returns s, or a SELECT that means the same if the engine would fail on s, or be slow.
func (d *Dialect) Repair(s *sqlir.Select) *sqlir.Select {
	if d.hooks.repair == nil {
		return s
	}
	return d.hooks.repair(d, s)
}

// Cheaper returns a filter that keeps the same rows as cond for less work, or cond.
func (d *Dialect) Cheaper(cond sqlir.Expr) sqlir.Expr {
	if test := cheaperBool(cond); test != nil {
		return test
	}
	if d.hooks.cheaper == nil {
		return cond
	}
	return d.hooks.cheaper(d, cond)
}

// WithIndexHints returns cond, after any conditions that follow from it and that an index can serve.
func (d *Dialect) WithIndexHints(cond sqlir.Expr) sqlir.Expr {
	if d.hooks.hints == nil {
		return cond
	}
	return sqlir.And(append(d.hooks.hints(d, cond), cond)...)
}

// Default is the dialect of a schema that declares none.
const Default = "sqlite"

var all []*Dialect

func register(d *Dialect) *Dialect {
	d.forms = sync.OnceValue(func() *forms {
		compiled, err := compile(&d.templates)
		if err != nil {
			panic("dialect " + d.Name + ": " + err.Error())
		}
		return compiled
	})
	all = append(all, d)
	return d
}

// Lookup returns the dialect of the given name, or nil.
func Lookup(name string) *Dialect {
	for _, d := range all {
		if d.Name == name {
			return d
		}
	}
	return nil
}

// Names lists the dialects: the default, and then the others in reverse alphabetical order.
func Names() []string {
	var others []string
	for _, d := range all {
		if d.Name != Default {
			others = append(others, d.Name)
		}
	}
	slices.Sort(others)
	slices.Reverse(others)
	return append([]string{Default}, others...)
}
