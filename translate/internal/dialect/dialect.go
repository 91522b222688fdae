// Package dialect holds all that differs between engines: one file for each,
// and the table of forms that they share or override.
package dialect

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// A Dialect describes the SQL of one engine.
type Dialect struct {
	Name  string // as directives and flags spell it
	Title string // as Go names spell it: NewSQLite, linqrt.SQLite

	Quote     string // around identifiers
	Numbered  bool   // placeholders are $1, $2, …
	CrossJoin string
	NoTable   string // what to select from, for a WHERE with no table
	NoLimit   string // the LIMIT that an OFFSET needs, if it needs one
	NullsLast bool   // by default, in ascending order

	Lateral      bool // a derived table may use the sources before it
	Correlated   bool // a derived table may use an enclosing query's sources
	Materializes bool // a WITH query that is used twice runs once
	NarrowsByOr  bool // the planner finds what an OR across a join implies for each table

	Returning      bool // INSERT can return its row
	CountsMatched  bool // UPDATE reports matched rows, and not only changed ones
	AssignsInOrder bool // an assignment sees the ones before it
	JoinsWrites    bool // UPDATE t JOIN …, in place of UPDATE t … FROM
	DefaultRow     string
	OverridesAuto  string
	OnConflict     func(keys, others []string, auto string) string // the names are quoted

	// Settings returns what goes before the statement that holds s, and after its first SELECT. It may be nil.
	Settings func(s *sqlir.Select) (before, hint string)
	// MissortsNulls says that an ORDER BY inside an aggregate takes NULL for some value.
	MissortsNulls bool
	// Repair rewrites what is valid in s, but what the engine fails on. It may be nil.
	Repair func(d *Dialect, s *sqlir.Select)

	Text        func(string) (string, bool) // a literal, if the engine can hold the text
	FloatSuffix string                      // makes a literal without an exponent a float
	StoredTime  string                      // the encoders of linqrt for a time to store,
	InstantTime string                      // and for one to compare

	// List returns a source with one row for each element of a JSON array, and its cells.
	List func(d *Dialect, array *sqlir.Expr, kinds []sqlir.Kind) (source *sqlir.Source, cells []*sqlir.Expr, position *sqlir.Expr)
	// Hints returns conditions that follow from cond and that an index can serve.
	Hints func(d *Dialect, cond *sqlir.Expr) []*sqlir.Expr
	// Cheaper returns a filter that keeps the same rows as cond for less work, or cond.
	Cheaper func(d *Dialect, cond *sqlir.Expr) *sqlir.Expr

	// Forms overrides the shared templates. An empty one says that the engine has none.
	Forms map[string]string

	once   sync.Once
	parsed map[string]*sqlir.Form
}

var all []*Dialect

func register(d *Dialect) *Dialect {
	all = append(all, d)
	return d
}

// Default is the dialect of a schema that declares none.
const Default = "sqlite"

// Lookup returns the dialect of the given name, or nil.
func Lookup(name string) *Dialect {
	if i := slices.IndexFunc(all, func(d *Dialect) bool { return d.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

// Names lists the dialects, the default first.
func Names() []string {
	var names []string
	for _, d := range all {
		names = append(names, d.Name)
	}
	slices.Sort(names)
	slices.Reverse(names)
	return append([]string{Default}, slices.DeleteFunc(names, func(name string) bool { return name == Default })...)
}

var include = regexp.MustCompile(`<<([\w./]+)>>`)

// Template returns the SQL of the named form, or "". In a template, <<name>>
// stands for the text of another; those named part/… serve only for that.
func (d *Dialect) Template(name string) string {
	text, ok := d.Forms[name]
	if !ok {
		text = shared[name]
	}
	return include.ReplaceAllStringFunc(text, func(match string) string { return d.Template(match[2 : len(match)-2]) })
}

// Form returns the named form, or nil if the engine has none.
func (d *Dialect) Form(name string) *sqlir.Form {
	d.once.Do(func() {
		d.parsed = map[string]*sqlir.Form{}
		for _, name := range slices.AppendSeq(slices.Collect(maps.Keys(shared)), maps.Keys(d.Forms)) {
			if text := d.Template(name); text != "" && !strings.HasPrefix(name, "part/") {
				d.parsed[name] = mustParse(name, text)
			}
		}
	})
	return d.parsed[name]
}

func mustParse(name, template string) *sqlir.Form {
	f, err := sqlir.ParseForm(name, template)
	if err != nil {
		panic(fmt.Sprintf("form %s: %v", name, err))
	}
	return f
}

// Call applies the named form. Where the engine has no form of that name, the
// first argument stands as it is.
func (d *Dialect) Call(name string, kind sqlir.Kind, args ...*sqlir.Expr) *sqlir.Expr {
	f := d.Form(name)
	if f == nil {
		return args[0]
	}
	return d.Apply(f, kind, args...)
}

// Apply fills the holes of f.
func (d *Dialect) Apply(f *sqlir.Form, kind sqlir.Kind, args ...*sqlir.Expr) *sqlir.Expr {
	e := sqlir.Expr{Op: sqlir.OpForm, Kind: kind, Form: f, Traits: sqlir.Inherited(sqlir.Nullable, args...)}
	switch kind {
	case sqlir.Text:
		sources := args
		if row := FunctionNamed(f.Name); row != nil && row.Cuts {
			sources = args[:1]
		}
		e.Traits |= sqlir.Inherited(sqlir.Collated, sources...)
	case sqlir.Int, sqlir.Float:
		e.Traits |= sqlir.Inherited(sqlir.NaN, args...)
	}
	for _, hole := range f.Holes {
		e.Args = append(e.Args, d.via(hole.Via, args[hole.Arg]))
	}
	return sqlir.New(e)
}

func (d *Dialect) via(name string, e *sqlir.Expr) *sqlir.Expr {
	switch name {
	case "":
		return e
	case "bytes":
		return d.Bytes(e)
	case "key":
		return d.Key(e)
	case "wide":
		return d.Wide(e)
	}
	return d.Call(name, e.Kind, e)
}

// Aggregate applies the named aggregate form.
func (d *Dialect) Aggregate(name string, kind sqlir.Kind, args ...*sqlir.Expr) *sqlir.Expr {
	e := *d.Apply(d.Form(name), kind, args...)
	e.Op = sqlir.OpAggregate
	return sqlir.New(e)
}

// Bytes returns the bytes of a string.
func (d *Dialect) Bytes(e *sqlir.Expr) *sqlir.Expr {
	switch {
	case e.Kind != sqlir.Text:
		return e
	case e.IsLiteral("NULL"):
		return sqlir.Null(sqlir.Bytes)
	}
	return d.Call("bytes", sqlir.Bytes, e)
}

// Wide returns a number as 64 bits, whatever the type of its column.
func (d *Dialect) Wide(e *sqlir.Expr) *sqlir.Expr {
	if e.Is(sqlir.Wide) {
		return e
	}
	return d.Call("wide/"+e.Kind.String(), e.Kind, e).With(sqlir.Wide, 0)
}

// Key returns e in the form in which it sorts and groups as in Go.
func (d *Dialect) Key(e *sqlir.Expr) *sqlir.Expr {
	switch {
	case e.IsLiteral("NULL"):
	case e.Kind == sqlir.Time:
		key := *d.Call("instant", sqlir.Instant, e)
		key.Kind = sqlir.Instant
		return &key
	case e.Kind == sqlir.Text && !e.Is(sqlir.Collated):
		return d.Call("exact", sqlir.Text, e).With(sqlir.Collated, 0)
	}
	return e
}

// Unify returns a and b as one kind.
func (d *Dialect) Unify(a, b *sqlir.Expr) (*sqlir.Expr, *sqlir.Expr) {
	switch {
	case a.Kind == b.Kind:
		return a, b
	case a.Kind == sqlir.Bytes || b.Kind == sqlir.Bytes:
		return d.Bytes(a), d.Bytes(b)
	}
	x, y := *a, *b // an instant is a valid stored time, too
	x.Kind, y.Kind = sqlir.Time, sqlir.Time
	return &x, &y
}

// Comparable returns a and b in forms that compare as they do in Go.
func (d *Dialect) Comparable(a, b *sqlir.Expr, ordered bool) (*sqlir.Expr, *sqlir.Expr) {
	switch {
	case a.Kind == sqlir.Time || a.Kind == sqlir.Instant:
		return d.Key(a), d.Key(b)
	case a.Kind != sqlir.Text || b.Kind != sqlir.Text:
		return d.Unify(a, b)
	case a.Is(sqlir.Collated) || b.Is(sqlir.Collated):
		return a, b
	case ordered:
		return d.Key(a), b
	}
	return d.Call("exact/equal", sqlir.Text, a), b
}

// Identifier returns name, quoted if it needs to be.
func (d *Dialect) Identifier(name string) string {
	plain := name != "" && !reserved[name] && (name[0] < '0' || name[0] > '9') && name[0] != '_'
	for _, c := range []byte(name) {
		plain = plain && (c == '_' || 'a' <= c && c <= 'z' || '0' <= c && c <= '9')
	}
	if plain {
		return name
	}
	return d.Quote + strings.ReplaceAll(name, d.Quote, d.Quote+d.Quote) + d.Quote
}

func quoted(s string) string { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }

func hasControl(s string) bool {
	return strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r == 0x7f || r == 0xfeff })
}

// excluded is OnConflict for the engines that spell it as PostgreSQL does.
func excluded(keys, others []string, _ string) string {
	if others == nil {
		others = keys[:1] // DO NOTHING would return no row
	}
	var sets []string
	for _, name := range others {
		sets = append(sets, name+" = excluded."+name)
	}
	return "ON CONFLICT (" + strings.Join(keys, ", ") + ") DO UPDATE SET " + strings.Join(sets, ", ")
}
