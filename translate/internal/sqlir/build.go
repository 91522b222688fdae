package sqlir

import (
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/translate/tree"
)

const (
	trueSQL  = "TRUE"
	falseSQL = "FALSE"
	nullSQL  = "NULL"
)

// The boolean constants.
var (
	True  = NewLiteral(Bool, trueSQL)
	False = NewLiteral(Bool, falseSQL)
)

// NewLiteral returns a constant that is already spelt as SQL.
func NewLiteral(t Type, sql string) Expr {
	return &Literal{meta: meta{typ: t, size: 1}, SQL: sql}
}

// Integer returns n as a literal.
func Integer(n int64) Expr { return NewLiteral(Int, strconv.FormatInt(n, 10)) }

// Null returns NULL, in place of a value of type t.
func Null(t Type) Expr {
	return &Literal{meta: meta{typ: t, traits: Nullable, size: 1}, SQL: nullSQL}
}

// Spelling returns the literal, as the SQL for a constant of the user's.
func Spelling(literal Expr, value tree.Expr) Expr {
	out := *literal.(*Literal)
	out.Go = value
	return &out
}

// NewParam returns a parameter for the Go expression value, which the driver gets as encoded. encoding names how.
func NewParam(t Type, traits Traits, value, encoded tree.Expr, encoding string) Expr {
	return measured(&Param{meta: meta{typ: t, traits: traits}, Go: value, Encoded: encoded, Encoding: encoding})
}

// Bare returns e without a cast, if it is a parameter.
func Bare(e Expr) Expr { return withBare(e, true) }

// Typed returns e with the cast for its kind, if it is a parameter.
func Typed(e Expr) Expr { return withBare(e, false) }

func withBare(e Expr, bare bool) Expr {
	param, ok := e.(*Param)
	if !ok {
		return e
	}
	out := *param
	out.Bare = bare
	return &out
}

// PositionOf returns a sort key for the column of a set operation at an index.
func PositionOf(index int, column *Column) Expr {
	return measured(&Position{meta: meta{typ: column.Type, traits: column.Traits}, Index: index})
}

// condition describes a test that is NULL where one of its operands is.
func condition(operands ...Expr) meta {
	return meta{typ: Bool, traits: TraitsOf(operands...) & Nullable}
}

// Compare returns x op y. A bool that is compared with a literal is itself, or its negation.
func Compare(x Expr, op CompareOp, y Expr) Expr {
	if x.Kind() == KindBool && y.Kind() == KindBool && (op == Equals || op == Differs) {
		if IsLiteral(y) {
			return compareBool(x, op, y)
		}
		if IsLiteral(x) {
			return compareBool(y, op, x)
		}
	}
	return measured(&CompareExpr{meta: condition(x, y), Op: op, X: x, Y: y})
}

func compareBool(x Expr, op CompareOp, literal Expr) Expr {
	if IsTrueLiteral(literal) == (op == Equals) {
		return x
	}
	return Not(x)
}

// Same returns whether x equals y, where NULL equals NULL. It is never NULL.
func Same(x, y Expr) Expr {
	switch {
	case IsNullLiteral(y):
		return IsNull(x)
	case IsNullLiteral(x):
		return IsNull(y)
	case x.Is(Nullable) && y.Is(Nullable):
		return measured(&SameExpr{meta: meta{typ: Bool}, X: x, Y: y})
	case x.Is(Nullable) || y.Is(Nullable):
		return IsTrue(Compare(x, Equals, y))
	}
	return Compare(x, Equals, y)
}

// IsNull returns x IS NULL.
func IsNull(x Expr) Expr {
	switch {
	case IsNullLiteral(x):
		return True
	case IsLiteral(x):
		return False
	}
	return measured(&IsNullExpr{meta: meta{typ: Bool}, X: x})
}

// NotNull returns x IS NOT NULL.
func NotNull(x Expr) Expr { return Not(IsNull(x)) }

// IsTrue returns x, with false for NULL.
func IsTrue(x Expr) Expr { return measured(&IsTrueExpr{meta: meta{typ: Bool}, X: x}) }

// Not returns NOT x.
func Not(x Expr) Expr {
	switch {
	case IsTrueLiteral(x):
		return False
	case isFalseLiteral(x):
		return True
	}
	switch x := x.(type) {
	case *NotExpr:
		return x.X
	case *CompareExpr:
		opposite := &CompareExpr{meta: condition(x.X, x.Y), Op: x.Op.Opposite(), X: x.X, Y: x.Y}
		opposite.notes = x.notes
		return measured(opposite)
	}
	return measured(&NotExpr{meta: condition(x), X: x})
}

// And returns the conjunction of terms. A nested one is merged into it, unless
// that stands for a Go expression whose SQL is to be shown.
func And(terms ...Expr) Expr {
	var flat []Expr
	for _, term := range terms {
		nested, isAnd := term.(*AndExpr)
		switch {
		case isFalseLiteral(term):
			return False
		case isAnd && len(nested.origins) == 0:
			flat = append(flat, nested.Args...)
		case !IsTrueLiteral(term):
			flat = append(flat, term)
		}
	}
	switch len(flat) {
	case 0:
		return True
	case 1:
		return flat[0]
	}
	return measured(&AndExpr{meta: condition(flat...), Args: flat})
}

// Or returns the disjunction of terms. It merges a nested one as [And] does.
func Or(terms ...Expr) Expr {
	var flat []Expr
	for _, term := range terms {
		nested, isOr := term.(*OrExpr)
		switch {
		case IsTrueLiteral(term):
			return True
		case isOr && len(nested.origins) == 0:
			flat = append(flat, nested.Args...)
		case !isFalseLiteral(term):
			flat = append(flat, term)
		}
	}
	switch len(flat) {
	case 0:
		return False
	case 1:
		return flat[0]
	}
	return measured(&OrExpr{meta: condition(flat...), Args: flat})
}

// Arith returns x op y.
func Arith(x Expr, op ArithOp, y Expr) Expr {
	traits := TraitsOf(x, y) & (Nullable | NaN | Wide)
	return measured(&ArithExpr{meta: meta{typ: x.Type(), traits: traits}, Op: op, X: x, Y: y})
}

// Negate returns -x.
func Negate(x Expr) Expr {
	return measured(&NegateExpr{meta: meta{typ: x.Type(), traits: x.Traits()}, X: x})
}

// Case returns then where test holds, and otherwise elsewhere. Both have one type.
func Case(test, then, otherwise Expr) Expr {
	if simple := caseWithoutCase(test, then, otherwise); simple != nil {
		return simple
	}
	out := &CaseExpr{
		meta: meta{typ: then.Type(), traits: TraitsOf(then, otherwise)},
		Arms: []Arm{{Test: test, Value: then}},
	}
	if nested, ok := otherwise.(*CaseExpr); ok {
		out.Arms = append(out.Arms, nested.Arms...)
		out.Else = nested.Else
	} else if !IsNullLiteral(otherwise) {
		out.Else = otherwise
	}
	return measured(out)
}

// isStoredNull reports whether e is a NULL of a column's own type, which no cast spells.
func isStoredNull(e Expr) bool { return IsNullLiteral(e) && e.Type().Storage != nil }

// caseWithoutCase returns what [Case] means, if there is a shorter way to say it, or nil.
func caseWithoutCase(test, then, otherwise Expr) Expr {
	switch {
	case Equal(then, otherwise):
		return then
	case IsTrueLiteral(test) && isStoredNull(then), isFalseLiteral(test) && isStoredNull(otherwise):
		return nil // only the other branch tells the engine its type
	case IsTrueLiteral(test):
		return then
	case isFalseLiteral(test):
		return otherwise
	case IsTrueLiteral(then) && isFalseLiteral(otherwise) && !test.Is(Nullable):
		return test
	case isFalseLiteral(then) && IsTrueLiteral(otherwise) && !test.Is(Nullable):
		return Not(test)
	case Equal(TestedForNotNull(test), then) && !then.Is(NaN):
		return Coalesce(then, otherwise)
	case Equal(TestedForNull(test), otherwise) && !otherwise.Is(NaN):
		return Coalesce(otherwise, then)
	}
	return nil
}

// Coalesce returns x, or otherwise where x is NULL.
func Coalesce(x, otherwise Expr) Expr {
	if IsNullLiteral(otherwise) {
		return x
	}
	traits := x.Traits()&^Nullable | otherwise.Traits()
	return measured(&CoalesceExpr{meta: meta{typ: x.Type(), traits: traits}, X: x, Else: otherwise})
}

// InList returns whether x is among values, of which there is at least one.
func InList(x Expr, values []Expr) Expr {
	out := &InListExpr{meta: condition(values...), X: x, Values: values}
	out.traits |= x.Traits() & Nullable
	return measured(out)
}

// NewCall fills the holes of a form.
func NewCall(form *Form, t Type, traits Traits, args []Expr) Expr {
	return measured(&Call{meta: meta{typ: t, traits: traits}, Form: form, Args: args})
}

// NewAggregate fills the holes of a form that aggregates.
func NewAggregate(form *Form, t Type, traits Traits, args []Expr) Expr {
	return measured(&Aggregate{meta: meta{typ: t, traits: traits}, Form: form, Args: args})
}

// NewArgList returns several expressions for one hole.
func NewArgList(args []Expr) Expr { return measured(&ArgList{Args: args}) }

// NewArgOrder returns an ORDER BY for a hole of an aggregate.
func NewArgOrder(keys []Key) Expr { return measured(&ArgOrder{Order: keys}) }

var rowNumberForm = &Form{Name: "row_number", Texts: []string{"ROW_NUMBER()"}, Prec: PrecAtom}

// RowNumber numbers the rows from 1, in the order of keys.
func RowNumber(keys []Key) Expr {
	return measured(&Window{meta: meta{typ: Int, traits: Wide}, Form: rowNumberForm, Order: keys})
}

// Unbounded is the bound of a [Window] that sees all the rows on that side.
var Unbounded = NewLiteral(Int, "UNBOUNDED")

// Over returns e with each of its aggregates as a window function.
func Over(e Expr, partition []Expr, order []Key, bounds []Expr) Expr {
	if aggregate, ok := e.(*Aggregate); ok {
		return measured(&Window{meta: aggregate.meta, Form: aggregate.Form, Args: aggregate.Args, Partition: partition, Order: order, Bounds: bounds})
	}
	return MapOperands(e, func(operand Expr) Expr { return Over(operand, partition, order, bounds) })
}

// PartitionedBy returns w, computed apart for each value of keys too.
func (w *Window) PartitionedBy(keys []Expr) Expr {
	out := *w
	out.Partition = slices.Concat(w.Partition, keys)
	return measured(&out)
}

// WithFirstKeys returns w, in the order of no more than its first n keys.
func (w *Window) WithFirstKeys(n int) Expr {
	if n >= len(w.Order) {
		return w
	}
	out := *w
	out.Order = w.Order[:n:n]
	return measured(&out)
}

// Scalar returns the value of the one column of query.
func Scalar(query *Select) Expr {
	value := query.Columns[0].Value
	return measured(&ScalarExpr{meta: meta{typ: value.Type(), traits: value.Traits()}, Query: query})
}

// Exists returns whether query has a row.
func Exists(query *Select) Expr { return measured(&ExistsExpr{meta: meta{typ: Bool}, Query: query}) }

// In returns whether x is among the values of the one column of query.
func In(x Expr, query *Select) Expr { return measured(&InExpr{meta: condition(x), X: x, Query: query}) }

// When returns a condition, or a count of rows, that applies only under a guard.
// The zero guard always holds.
func When(guard tree.Guard, x Expr) Expr {
	if guard.Cond == nil {
		return x
	}
	return measured(&WhenExpr{meta: meta{typ: x.Type(), traits: x.Traits()}, Guard: guard, X: x})
}

// Each returns the conjunction of terms, for each round of a loop.
func Each(loop *tree.Loop, terms []Expr) Expr {
	return measured(&EachExpr{meta: meta{typ: Bool}, Loop: loop, Args: terms})
}

// Choose returns the first of variants whose guard holds.
func Choose(guards []tree.Guard, variants []Expr) Expr {
	differs := func(variant Expr) bool { return !Equal(variant, variants[0]) }
	if len(guards) > 1 && !slices.ContainsFunc(variants, differs) {
		return variants[0]
	}
	traits := TraitsOf(variants...) & (Nullable | NaN | Zoned | Moved)
	return measured(&ChooseExpr{meta: meta{typ: variants[0].Type(), traits: traits}, Guards: guards, Variants: variants})
}

// Either returns then on the runs where guard holds, and otherwise on the rest.
func Either(guard tree.Guard, then, otherwise Expr) Expr {
	return Choose([]tree.Guard{guard, {}}, []Expr{then, otherwise})
}
