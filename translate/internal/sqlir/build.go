package sqlir

import (
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/translate/tree"
)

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
