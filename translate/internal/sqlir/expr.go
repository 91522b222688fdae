// Package sqlir is the tree of a SQL statement, between the binder and the
// formatter. Expressions are immutable; a Select belongs to whoever built or
// cloned it, and the rewrites change it in place.
package sqlir

import (
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Kind is the SQL type of an expression.
type Kind uint8

// The kinds.
const (
	Bool Kind = iota
	Int
	Float
	Text
	Bytes   // also a string that may not be valid text
	Time    // as it is stored
	Instant // a time in the form that compares rightly
	Custom  // whatever a driver.Valuer makes
	JSON
	Array
)

func (k Kind) String() string {
	return [...]string{"bool", "int", "float", "text", "bytes", "time", "time", "custom", "json", "array"}[k]
}

// Traits are facts about an expression's value. They follow it through columns.
type Traits uint8

// The traits.
const (
	Nullable Traits = 1 << iota
	Collated        // text that has a column's collation, or an explicit one
	Wide            // a number that is surely 64 bits in SQL
	NaN             // a float whose NULL stands for NaN
)

// Parts says what an expression contains, outside its subqueries.
type Parts uint8

// The parts.
const (
	HasRef Parts = 1 << iota
	HasParam
	HasSubquery
	HasAggregate
	HasWindow
	HasDynamic
)

// An Op is the kind of an expression node.
type Op uint8

// The kinds of nodes, and the fields that each uses.
const (
	OpRef       Op = iota // Source, Column
	OpLiteral             // Text
	OpParam               // Param
	OpArith               // Args[0] Text Args[1]
	OpNegate              // -Args[0]
	OpCompare             // Args[0] Text Args[1]
	OpSame                // Args[0] = Args[1], where NULL equals NULL
	OpNot                 // Args[0]
	OpAnd                 // Args
	OpOr                  // Args
	OpIsNull              // Args[0]
	OpIsTrue              // Args[0]; NULL gives false
	OpCase                // Args: test, value, test, value, … and perhaps the else
	OpCoalesce            // Args
	OpInList              // Args[0] IN (Args[1:])
	OpForm                // Form, with one of Args for each hole
	OpAggregate           // the same
	OpList                // Args, between commas
	OpOrder               // Order, as an ORDER BY inside an aggregate
	OpRowNumber           // partitioned by Args, and Order
	OpScalar              // Select
	OpExists              // Select
	OpIn                  // Args[0] IN (Select)
	OpWhen                // Args[0], only if Guards[0] holds
	OpEach                // all of Args, for each round of Loop
	OpChoose              // the one of Args whose guard holds
)

// An Expr is a SQL expression.
type Expr struct {
	Op     Op
	Kind   Kind
	Traits Traits
	Parts  Parts
	Notes  Notes
	Size   int32
	Text   string
	Args   []*Expr
	Source *Source
	Column *Column
	Param  *Param
	Form   *Form
	Select *Select
	Order  []Key
	Guards []tree.Guard
	Loop   *tree.Loop
	Terms  []tree.Origin // the Go expressions that it stands for, if asked
}

// A Param is a value that Go supplies.
type Param struct {
	Go      tree.Expr // as the user would know it
	Encoded tree.Expr // as the driver gets it
}

// maxSize is the most nodes in one expression, counting a shared one each time it is used.
const maxSize = 50_000

// New completes e with its size and parts.
func New(e Expr) *Expr {
	e.Size, e.Parts = 1, 0
	switch e.Op {
	case OpRef:
		e.Parts = HasRef
	case OpParam:
		e.Parts = HasParam
	case OpAggregate:
		e.Parts = HasAggregate
	case OpRowNumber:
		e.Parts = HasWindow
	case OpScalar, OpExists, OpIn:
		e.Parts = HasSubquery
	case OpWhen, OpEach, OpChoose:
		e.Parts = HasDynamic
	case OpForm:
		if e.Form.Subquery {
			e.Parts = HasSubquery
		}
	}
	add := func(arg *Expr) {
		e.Size, e.Parts = e.Size+arg.Size, e.Parts|arg.Parts
		if e.Size > maxSize {
			panic(TooLarge{})
		}
	}
	for _, arg := range e.Args {
		add(arg)
	}
	for _, key := range e.Order {
		add(key.Expr)
	}
	return &e
}

// Is reports whether e has any of the traits.
func (e *Expr) Is(t Traits) bool { return e.Traits&t != 0 }

// Has reports whether e has any of the parts.
func (e *Expr) Has(p Parts) bool { return e.Parts&p != 0 }

// With returns e with further traits and notes.
func (e *Expr) With(t Traits, notes Notes) *Expr {
	if e.Traits&t == t && e.Notes&notes == notes {
		return e
	}
	c := *e
	c.Traits, c.Notes = c.Traits|t, c.Notes|notes
	return &c
}

// IsConstant reports whether e is the same for every row.
func (e *Expr) IsConstant() bool { return !e.Has(HasRef | HasSubquery | HasAggregate | HasWindow) }

// IsTableColumn reports whether e is a column of a table, as an index needs.
func (e *Expr) IsTableColumn() bool { return e.Op == OpRef && e.Source.Table != "" && !e.Source.Shared }

// Equal reports whether a and b are the same expression.
func Equal(a, b *Expr) bool {
	if a == b {
		return true
	}
	return a.Op == b.Op && a.Column == b.Column && a.Source == b.Source && a.Size == b.Size && a.Text == b.Text && a.Kind == b.Kind &&
		a.Form == b.Form && a.Select == b.Select && a.Loop == b.Loop &&
		(a.Param == b.Param || a.Param.Go == b.Param.Go) && slices.Equal(a.Guards, b.Guards) &&
		slices.EqualFunc(a.Args, b.Args, Equal) && slices.EqualFunc(a.Order, b.Order, Key.Equal)
}

// IsLiteral reports whether e is the literal with the given text.
func (e *Expr) IsLiteral(text string) bool { return e.Op == OpLiteral && e.Text == text }
