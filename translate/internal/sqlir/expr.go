// Package sqlir is the tree of a SQL statement, between the binder and the
// formatter. Expressions are immutable; a Select belongs to whoever built or
// cloned it, and the rewrites change it in place.
package sqlir

import (
	"slices"
	"strconv"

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

// Constants.
var (
	True  = Literal(Bool, "TRUE")
	False = Literal(Bool, "FALSE")
)

// Literal returns a constant that is already spelt as SQL.
func Literal(kind Kind, text string) *Expr { return New(Expr{Op: OpLiteral, Kind: kind, Text: text}) }

// Integer returns n as a literal.
func Integer(n int64) *Expr { return Literal(Int, strconv.FormatInt(n, 10)) }

// Null returns NULL.
func Null(kind Kind) *Expr { return Literal(kind, "NULL").With(Nullable, 0) }

// IsLiteral reports whether e is the literal with the given text.
func (e *Expr) IsLiteral(text string) bool { return e.Op == OpLiteral && e.Text == text }

// Inherited returns the given traits, where any of args has them.
func Inherited(t Traits, args ...*Expr) Traits {
	var all Traits
	for _, arg := range args {
		all |= arg.Traits
	}
	return all & t
}

func test(op Op, text string, args ...*Expr) *Expr {
	return New(Expr{Op: op, Kind: Bool, Text: text, Args: args, Traits: Inherited(Nullable, args...)})
}

// Compare returns a op b.
func Compare(a *Expr, op string, b *Expr) *Expr {
	if a.Kind == Bool && (op == "=" || op == "<>") {
		for _, pair := range [2][2]*Expr{{a, b}, {b, a}} {
			if pair[1].IsLiteral("TRUE") == (op == "=") && pair[1].Op == OpLiteral {
				return pair[0]
			} else if pair[1].Op == OpLiteral {
				return Not(pair[0])
			}
		}
	}
	return test(OpCompare, op, a, b)
}

// Same returns whether a equals b, where NULL equals NULL.
func Same(a, b *Expr) *Expr {
	switch {
	case b.IsLiteral("NULL"):
		return IsNull(a)
	case a.IsLiteral("NULL"):
		return IsNull(b)
	case a.Is(Nullable) && b.Is(Nullable):
		return New(Expr{Op: OpSame, Kind: Bool, Args: []*Expr{a, b}})
	case a.Is(Nullable) || b.Is(Nullable):
		return IsTrue(Compare(a, "=", b))
	}
	return Compare(a, "=", b)
}

// IsNull returns e IS NULL.
func IsNull(e *Expr) *Expr {
	switch {
	case e.IsLiteral("NULL"):
		return True
	case e.Op == OpLiteral:
		return False
	}
	return New(Expr{Op: OpIsNull, Kind: Bool, Args: []*Expr{e}})
}

// NotNull returns e IS NOT NULL.
func NotNull(e *Expr) *Expr { return Not(IsNull(e)) }

// IsTrue returns e, with false for NULL.
func IsTrue(e *Expr) *Expr { return New(Expr{Op: OpIsTrue, Kind: Bool, Args: []*Expr{e}}) }

var opposite = map[string]string{"=": "<>", "<>": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}

// Not returns NOT e.
func Not(e *Expr) *Expr {
	switch {
	case e.IsLiteral("TRUE"):
		return False
	case e.IsLiteral("FALSE"):
		return True
	case e.Op == OpNot:
		return e.Args[0]
	case e.Op == OpCompare:
		return test(OpCompare, opposite[e.Text], e.Args...).With(0, e.Notes)
	}
	return test(OpNot, "", e)
}

// And returns the conjunction of terms.
func And(terms ...*Expr) *Expr { return connect(OpAnd, True, False, terms) }

// Or returns the disjunction of terms.
func Or(terms ...*Expr) *Expr { return connect(OpOr, False, True, terms) }

func connect(op Op, neutral, decisive *Expr, terms []*Expr) *Expr {
	var flat []*Expr
	for _, term := range terms {
		switch {
		case term.IsLiteral(decisive.Text):
			return decisive
		case term.Op == op && term.Terms == nil:
			flat = append(flat, term.Args...)
		case !term.IsLiteral(neutral.Text):
			flat = append(flat, term)
		}
	}
	switch len(flat) {
	case 0:
		return neutral
	case 1:
		return flat[0]
	}
	return test(op, "", flat...)
}

// Conjuncts appends to list the terms whose conjunction is e.
func Conjuncts(list []*Expr, e *Expr) []*Expr {
	if e.Op != OpAnd {
		if e.IsLiteral("TRUE") {
			return list
		}
		return append(list, e)
	}
	for _, term := range e.Args {
		list = Conjuncts(list, term)
	}
	return list
}

// Arith returns a op b, for +, - and *.
func Arith(a *Expr, op string, b *Expr) *Expr {
	return New(Expr{Op: OpArith, Kind: a.Kind, Text: op, Args: []*Expr{a, b}, Traits: Inherited(Nullable|NaN|Wide, a, b)})
}

// Case returns then if test holds, and else otherwise. Both have one kind.
func Case(test, then, otherwise *Expr) *Expr {
	switch {
	case test.IsLiteral("TRUE") || Equal(then, otherwise):
		return then
	case test.IsLiteral("FALSE"):
		return otherwise
	case then.IsLiteral("TRUE") && otherwise.IsLiteral("FALSE") && !test.Is(Nullable):
		return test
	case then.IsLiteral("FALSE") && otherwise.IsLiteral("TRUE") && !test.Is(Nullable):
		return Not(test)
	case test.Op == OpNot && test.Args[0].Op == OpIsNull && Equal(test.Args[0].Args[0], then) && !then.Is(NaN):
		return Coalesce(then, otherwise)
	case test.Op == OpIsNull && Equal(test.Args[0], otherwise) && !otherwise.Is(NaN):
		return Coalesce(otherwise, then)
	}
	args := []*Expr{test, then}
	if otherwise.Op == OpCase {
		args = append(args, otherwise.Args...)
	} else if !otherwise.IsLiteral("NULL") {
		args = append(args, otherwise)
	}
	return New(Expr{Op: OpCase, Kind: then.Kind, Args: args, Traits: Inherited(^Traits(0), then, otherwise)})
}

// Coalesce returns a, or b if a is NULL.
func Coalesce(a, b *Expr) *Expr {
	if b.IsLiteral("NULL") {
		return a
	}
	return New(Expr{Op: OpCoalesce, Kind: a.Kind, Args: []*Expr{a, b}, Traits: a.Traits&^Nullable | b.Traits})
}

// When returns a condition, or a count of rows, that applies only under a guard.
func When(guard tree.Guard, e *Expr) *Expr {
	if guard.Cond == nil {
		return e
	}
	return New(Expr{Op: OpWhen, Kind: e.Kind, Traits: e.Traits, Guards: []tree.Guard{guard}, Args: []*Expr{e}})
}

// Otherwise is the guard of a last variant that has no condition of its own.
var Otherwise tree.Guard

// Choose returns the one of variants whose guard holds; the last is the default.
func Choose(guards []tree.Guard, variants []*Expr) *Expr {
	if len(guards) > 1 && !slices.ContainsFunc(variants, func(v *Expr) bool { return !Equal(v, variants[0]) }) {
		return variants[0]
	}
	return New(Expr{Op: OpChoose, Kind: variants[0].Kind, Traits: Inherited(Nullable|NaN, variants...), Guards: guards, Args: variants})
}

// RowNumber numbers the rows in the order of keys.
func RowNumber(keys []Key) *Expr {
	return New(Expr{Op: OpRowNumber, Kind: Int, Traits: Wide, Order: keys})
}

// Scalar returns the value of the one column of s.
func Scalar(s *Select, traits Traits) *Expr {
	e := s.Columns[0].Expr
	return New(Expr{Op: OpScalar, Kind: e.Kind, Traits: e.Traits | traits, Select: s})
}

// Exists returns whether s has a row.
func Exists(s *Select) *Expr {
	s.Tested = true
	return New(Expr{Op: OpExists, Kind: Bool, Select: s})
}

// In returns whether e is among the values of the one column of s.
func In(e *Expr, s *Select) *Expr {
	s.Tested = true
	return New(Expr{Op: OpIn, Kind: Bool, Traits: e.Traits & Nullable, Args: []*Expr{e}, Select: s})
}

// InList returns whether e is among values, of which there is at least one.
func InList(e *Expr, values []*Expr) *Expr {
	return test(OpInList, "", append([]*Expr{e}, values...)...)
}

// Integer returns the value of e, if it is an integer literal.
func (e *Expr) Integer() (int64, bool) {
	if e.Op != OpLiteral || e.Kind != Int {
		return 0, false
	}
	n, err := strconv.ParseInt(e.Text, 10, 64)
	return n, err == nil
}
