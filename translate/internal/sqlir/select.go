package sqlir

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Select is a SELECT, or a set operation on several.
type Select struct {
	Columns       []*Column
	Distinct      bool
	From          []*Source
	Where         []*Expr
	Grouped       bool // by GroupBy, or as a whole
	GroupBy       []*Expr
	Having        []*Expr
	Order         []Key
	Limit, Offset *Expr

	SetOp string    // if set, Parts give the rows, and Columns only name them
	Parts []*Select // each with the same number of columns

	With []*Source // of a statement: the queries that it names, each with its Table and Select

	Tested bool // it stands under EXISTS or IN, where engines mishandle LIMIT
	Notes  Notes
}

// UnionAll is the set operation that keeps duplicates.
const UnionAll = "UNION ALL"

// A Column is a column of a Select or of a table.
type Column struct {
	Name string
	Expr *Expr // of a table's column and a set operation's, only the kind and traits count
}

// A Source is an item of a FROM clause. Its identity is its alias.
type Source struct {
	Table   string
	Select  *Select
	Rows    *Expr // a function that gives rows
	Left    bool  // it is joined by LEFT JOIN
	On      []*Expr
	Lateral bool
	Shared  bool // Table names a WITH query
	ID      int  // grows with the order in which the binder made them
}

// A Key is a term of ORDER BY.
type Key struct {
	Expr     *Expr
	Desc     bool
	Nullable bool
	Guard    tree.Guard
	Loop     *tree.Loop
}

// Equal reports whether k and other sort alike.
func (k Key) Equal(other Key) bool {
	return k.Desc == other.Desc && k.Guard == other.Guard && k.Loop == other.Loop && Equal(k.Expr, other.Expr)
}

// IsStatic reports whether k is there on every run.
func (k Key) IsStatic() bool { return k.Guard.Cond == nil && k.Loop == nil }

// Ref returns a reference to a column of s.
func (s *Source) Ref(c *Column) *Expr {
	traits := c.Expr.Traits
	if s.Left {
		traits |= Nullable
	}
	return &Expr{Op: OpRef, Kind: c.Expr.Kind, Traits: traits, Parts: HasRef, Size: 1, Source: s, Column: c}
}

// Named returns a reference to a column of a table or function, which s does not list.
func (s *Source) Named(name string, kind Kind, traits Traits) *Expr {
	return s.Ref(&Column{Name: name, Expr: &Expr{Op: OpLiteral, Kind: kind, Traits: traits}})
}

// Declare makes e a column of the Select of s, unless it is one, and returns a reference to it.
func (s *Source) Declare(name string, e *Expr) *Expr {
	return s.Ref(s.Select.Columns[s.Select.Declare(name, e)])
}

// Declare makes e a column of s, unless it is one, and returns its index.
func (s *Select) Declare(name string, e *Expr) int {
	if i := slices.IndexFunc(s.Columns, func(c *Column) bool { return Equal(c.Expr, e) }); i >= 0 {
		return i
	}
	s.Add(name, e)
	return len(s.Columns) - 1
}

// maxName keeps made-up names, with their suffixes, within what every engine allows.
const maxName = 48

// Add appends a column, under a name that no other has.
func (s *Select) Add(name string, e *Expr) *Column {
	if e.Op == OpRef {
		name = e.Column.Name
	}
	if name == "" || len(name) > maxName || strings.HasSuffix(name, " ") {
		name = "value"
	}
	unique := name
	for n := 2; slices.ContainsFunc(s.Columns, func(c *Column) bool { return strings.EqualFold(c.Name, unique) }); n++ {
		unique = name + strconv.Itoa(n)
	}
	c := &Column{Name: unique, Expr: e}
	s.Columns = append(s.Columns, c)
	return c
}

// Owns reports whether source is in the FROM clause of s.
func (s *Select) Owns(source *Source) bool { return slices.Contains(s.From, source) }

// IsLimited reports whether s has a LIMIT or OFFSET.
func (s *Select) IsLimited() bool { return s.Limit != nil || s.Offset != nil }

// HasWindow reports whether a column of s numbers the rows.
func (s *Select) HasWindow() bool {
	return s.SetOp == "" && slices.ContainsFunc(s.Columns, func(c *Column) bool { return c.Expr.Has(HasWindow) })
}

// IsPlain reports whether s only joins, filters and projects.
func (s *Select) IsPlain() bool {
	return s.SetOp == "" && !s.Distinct && !s.Grouped && !s.IsLimited() && !s.HasWindow()
}

// Combine returns the set operation on parts.
func Combine(op string, parts ...*Select) *Select {
	s := &Select{SetOp: op, Parts: parts}
	for i, c := range parts[0].Columns {
		shape := Expr{Op: OpLiteral, Kind: c.Expr.Kind}
		for _, part := range parts {
			shape.Traits |= part.Columns[i].Expr.Traits
		}
		s.Columns = append(s.Columns, &Column{Name: c.Name, Expr: &shape})
	}
	return s
}

// A Statement is a query or a write.
type Statement struct {
	Op     tree.Op
	Select *Select // the result; for Update and Delete, the rows' keys and then their new values

	Table     string
	Keys      []string
	Set       []Assignment // Update, Insert, InsertAll, Upsert
	Returns   []string     // Insert, Upsert
	Auto      string       // Insert, InsertAll, Upsert: a column that the engine numbers
	Overrides bool         // Upsert: it gives a value to an auto column
}

// An Assignment gives a column its value.
type Assignment struct {
	Column string
	Value  *Expr // if nil, it is column Index of the statement's Select
	Index  int
}
