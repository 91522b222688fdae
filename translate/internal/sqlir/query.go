package sqlir

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// An Alias is the symbol for one item of a FROM clause.
type Alias struct {
	// Serial grows with the order in which the binder made its aliases. It is zero for all others.
	Serial int
	// Name is what the Go calls its rows, or "". It needs no quotes.
	Name string
}

// A Column is the symbol for one column of a table, a function or a query.
type Column struct {
	Name    string
	Type    Type
	Traits  Traits
	Stored  bool // it belongs to a table
	NotNull bool // which has no NULL in it, whatever its field could hold
}

// A Query gives rows. It is a *Select, a *SetOp or a *With.
type Query interface {
	// Width returns the number of columns.
	Width() int
	// Column returns the column at an index.
	Column(int) *Column

	query()
}

// A Select is one SELECT.
type Select struct {
	Columns  []Output // with none, it selects a constant
	Distinct bool
	From     []Source
	Where    []Expr // all must hold
	Grouped  bool   // by GroupBy or, if that is empty, as a whole
	GroupBy  []Expr
	Having   []Expr
	Paging
	Notes Notes
}

// An Output is a column of a [Select], with its value.
type Output struct {
	Column *Column
	Value  Expr
}

// A SetOp combines the rows of several SELECTs.
type SetOp struct {
	Op      SetOperator
	Parts   []*Select // each has one column for each of Columns
	Columns []*Column
	Paging  // its sort keys are Positions
	Notes   Notes
}

// A With is a query that names others, for [NamedRows] to read.
type With struct {
	Named []NamedQuery
	Body  Query
}

// A NamedQuery is one query of a WITH clause.
type NamedQuery struct {
	Name  *QueryName
	Query Query
}

// A QueryName is the symbol for a [NamedQuery].
type QueryName struct{ Suggested string }

// RecursionName is the name that is suggested for a [Recursion].
const RecursionName = "reached"

func (s *Select) Width() int           { return len(s.Columns) }
func (s *Select) Column(i int) *Column { return s.Columns[i].Column }
func (*Select) query()                 {}

func (s *SetOp) Width() int           { return len(s.Columns) }
func (s *SetOp) Column(i int) *Column { return s.Columns[i] }
func (*SetOp) query()                 {}

func (w *With) Width() int           { return w.Body.Width() }
func (w *With) Column(i int) *Column { return w.Body.Column(i) }
func (*With) query()                 {}

// ColumnIndex returns the index of a column of q, or -1.
func ColumnIndex(q Query, column *Column) int {
	for i := range q.Width() {
		if q.Column(i) == column {
			return i
		}
	}
	return -1
}

// Paging is the order of a query's rows, and which of them it keeps.
type Paging struct {
	Order         []Key
	Limit, Offset Expr // nil if absent; a *WhenExpr if only some runs have it
}

// IsLimited reports whether there is a LIMIT or an OFFSET.
func (p *Paging) IsLimited() bool { return p.Limit != nil || p.Offset != nil }

// A Key is a term of ORDER BY.
type Key struct {
	Expr     Expr
	Desc     bool
	Nullable bool       // NULL must sort first, as nil does in Go
	Guard    tree.Guard // if it has a Cond, only the runs where that holds sort by the key
	Loop     *tree.Loop // if set, the key comes once for each round
}

// IsStatic reports whether k is there on every run.
func (k Key) IsStatic() bool { return k.Guard.Cond == nil && k.Loop == nil }

// SameDirection reports whether k and other sort the same way, on the same runs.
func (k Key) SameDirection(other Key) bool {
	return k.Desc == other.Desc && k.Guard == other.Guard && k.Loop == other.Loop
}

// Equal reports whether k and other sort alike.
func (k Key) Equal(other Key) bool { return k.SameDirection(other) && Equal(k.Expr, other.Expr) }

// A Source is an item of a FROM clause.
type Source struct {
	Alias *Alias
	Rows  Relation
	Join  JoinKind
	On    []Expr
}

// A Relation is what a [Source] reads. It is one of the structs below.
type Relation interface{ relation() }

type (
	// A Table is a table of the database.
	Table struct {
		Name    TableName
		Columns []*Column  // those that the compiler knows of
		Unique  [][]string // the columns of each key that no two rows share, unless it has a NULL
		Lock    Lock       // on its rows, taken by the SELECT that reads it
	}
	// A Derived table is a query in FROM.
	Derived struct {
		Query   Query
		Lateral bool // it is marked as using the sources before it
	}
	// FunctionRows are the rows that a function gives.
	FunctionRows struct {
		Call    Expr
		Columns []*Column
		Renames bool // the alias gives the columns their names
		// IsSelect says that Call is a user's SELECT. Unlike a function, it sees only the rows that a derived table would.
		IsSelect bool
	}
	// NamedRows are the rows of a query that an enclosing [With] names. As with a
	// table, the query's columns are found by their names.
	NamedRows struct {
		Name *QueryName
	}
	// Reached are the rows that the enclosing [Recursion] found in its latest round. They are
	// the first source of each of its steps. Their columns are named as those of the recursion.
	Reached struct {
		Columns []*Column
	}
)

// A Lock says what others cannot do to a row until the transaction ends. Each implies those before it.
type Lock uint8

// The locks.
const (
	NoLock     Lock = iota
	ShareLock       // they cannot change it
	ChangeLock      // nor lock it, but to refer to its key
	UpdateLock      // nor that
	SkipLock        // the same; a row that another holds is passed over
)

// Lock returns the lock on the rows of s, if it is a table.
func (s Source) Lock() Lock {
	if table, ok := s.Rows.(*Table); ok {
		return table.Lock
	}
	return NoLock
}

// Lock returns the strongest lock that s itself takes.
func (s *Select) Lock() Lock {
	strongest := NoLock
	for _, source := range s.From {
		strongest = max(strongest, source.Lock())
	}
	return strongest
}

// A TableName names a table of the database.
type TableName struct {
	Namespace string // its schema, or "" for the default
	Name      string
}

func (*Table) relation()        {}
func (*Derived) relation()      {}
func (*FunctionRows) relation() {}
func (*NamedRows) relation()    {}
func (*Reached) relation()      {}

// DerivedFrom returns a source that reads q under a new alias.
func DerivedFrom(q Query) Source { return Source{Alias: new(Alias), Rows: &Derived{Query: q}} }

// Query returns the query of a derived table, or nil if s is none.
func (s Source) Query() Query {
	if derived, ok := s.Rows.(*Derived); ok {
		return derived.Query
	}
	return nil
}

// Select returns the query of a derived table if that is one SELECT, and else nil.
func (s Source) Select() *Select {
	inner, _ := s.Query().(*Select)
	return inner
}

// ListedColumns returns the columns of a table, a function or the rows that are reached, and nil for any other source.
func (s Source) ListedColumns() []*Column {
	switch rows := s.Rows.(type) {
	case *Table:
		return rows.Columns
	case *FunctionRows:
		return rows.Columns
	case *Reached:
		return rows.Columns
	}
	return nil
}

// WithQuery returns the derived table s with another query.
func (s Source) WithQuery(q Query) Source {
	if derived := s.Rows.(*Derived); derived.Query != q {
		s.Rows = &Derived{Query: q, Lateral: derived.Lateral}
	}
	return s
}

// Ref returns a reference to a column of s. Under a left join any column may be NULL.
func (s Source) Ref(column *Column) Expr {
	traits := column.Traits
	if s.Join == LeftJoin {
		traits |= Nullable
	}
	return &Ref{meta: meta{typ: column.Type, traits: traits, parts: HasRef, size: 1}, Alias: s.Alias, Column: column}
}

// Redirected returns r, with all that is known of its value, as a reference to another column.
func (r *Ref) Redirected(alias *Alias, column *Column) Expr {
	return &Ref{meta: r.meta, Alias: alias, Column: column}
}

// SourceIndex returns the index in From of the source that has the alias, or -1.
func (s *Select) SourceIndex(alias *Alias) int {
	for i := range s.From {
		if s.From[i].Alias == alias {
			return i
		}
	}
	return -1
}

// Owns reports whether ref is to a source in the FROM clause of s.
func (s *Select) Owns(ref *Ref) bool { return s.SourceIndex(ref.Alias) >= 0 }

// ValueOf returns the value of a column of s.
func (s *Select) ValueOf(column *Column) Expr { return s.Columns[ColumnIndex(s, column)].Value }

// OutputIndex returns the index of the first column of s whose value equals e, or -1.
func (s *Select) OutputIndex(e Expr) int { return indexOfValue(s.Columns, e) }

// HasWindow reports whether a column or a sort key of s has a window function.
func (s *Select) HasWindow() bool {
	return slices.ContainsFunc(s.Columns, func(c Output) bool { return c.Value.Has(HasWindow) }) ||
		slices.ContainsFunc(s.Order, func(key Key) bool { return key.Expr.Has(HasWindow) })
}

// IsPlain reports whether s only joins, filters and projects.
func (s *Select) IsPlain() bool { return !s.Distinct && !s.Grouped && !s.IsLimited() && !s.HasWindow() }

// AsRecursion returns q if it is a [Recursion], and else nil.
func AsRecursion(q Query) *SetOp {
	if set, ok := q.(*SetOp); ok && set.Op == Recursion {
		return set
	}
	return nil
}

// Combine returns the set operation on parts. Its columns are named as those of the first.
func Combine(op SetOperator, parts ...*Select) *SetOp {
	out := &SetOp{Op: op, Parts: parts, Columns: make([]*Column, parts[0].Width())}
	for i, first := range parts[0].Columns {
		column := &Column{Name: first.Column.Name, Type: first.Value.Type()}
		for _, part := range parts {
			column.Traits |= part.Columns[i].Value.Traits()
		}
		out.Columns[i] = column
	}
	return out
}
