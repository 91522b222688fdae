package sqlir

import (
	"strconv"

	"github.com/linqvet/linqvet/translate/tree"
)

// IsLiteral reports whether e is a literal.
func IsLiteral(e Expr) bool {
	_, ok := e.(*Literal)
	return ok
}

// IsTrueLiteral reports whether e is TRUE.
func IsTrueLiteral(e Expr) bool { return isSpelt(e, trueSQL) }

// IsNullLiteral reports whether e is NULL.
func IsNullLiteral(e Expr) bool { return isSpelt(e, nullSQL) }

func isFalseLiteral(e Expr) bool { return isSpelt(e, falseSQL) }

func isSpelt(e Expr, sql string) bool {
	literal, ok := e.(*Literal)
	return ok && literal.SQL == sql
}

// IntegerValue returns the value of e, if it is an integer literal.
func IntegerValue(e Expr) (int64, bool) {
	literal, ok := e.(*Literal)
	if !ok || e.Kind() != KindInt {
		return 0, false
	}
	n, err := strconv.ParseInt(literal.SQL, 10, 64)
	return n, err == nil
}

// IsConstant reports whether e is the same for every row.
func IsConstant(e Expr) bool { return !e.Has(HasRef | HasSubquery | HasAggregate | HasWindow) }

// IsRef reports whether e is a column of any source.
func IsRef(e Expr) bool {
	_, ok := e.(*Ref)
	return ok
}

// IsRefTo reports whether e is a column of the source that has the alias.
func IsRefTo(e Expr, alias *Alias) bool {
	ref, ok := e.(*Ref)
	return ok && ref.Alias == alias
}

// IsTableColumn reports whether e is a column of a table, as an index needs.
func IsTableColumn(e Expr) bool {
	ref, ok := e.(*Ref)
	return ok && ref.Column.Stored
}

// TestedForNull returns x if e is x IS NULL, and else nil.
func TestedForNull(e Expr) Expr {
	if test, ok := e.(*IsNullExpr); ok {
		return test.X
	}
	return nil
}

// TestedForNotNull returns x if e is x IS NOT NULL, and else nil.
func TestedForNotNull(e Expr) Expr {
	if not, ok := e.(*NotExpr); ok {
		return TestedForNull(not.X)
	}
	return nil
}

// AsEquality returns e if it is x = y, and else nil.
func AsEquality(e Expr) *CompareExpr {
	if comparison, ok := e.(*CompareExpr); ok && comparison.Op == Equals {
		return comparison
	}
	return nil
}

// Unguarded splits e from the guard that it may have. e may be nil.
func Unguarded(e Expr) (tree.Guard, Expr) {
	if when, ok := e.(*WhenExpr); ok {
		return when.Guard, when.X
	}
	return tree.Guard{}, e
}

// Conjuncts returns the terms whose conjunction is e. TRUE has none.
func Conjuncts(e Expr) []Expr { return AppendConjuncts(nil, e) }

// AppendConjuncts appends the [Conjuncts] of e to list.
func AppendConjuncts(list []Expr, e Expr) []Expr {
	if IsTrueLiteral(e) {
		return list
	}
	and, ok := e.(*AndExpr)
	if !ok {
		return append(list, e)
	}
	for _, term := range and.Args {
		list = AppendConjuncts(list, term)
	}
	return list
}

// GoValue returns the Go that e stands for, if it is a parameter or a constant of the user's, and else nil.
func GoValue(e Expr) tree.Expr {
	switch e := e.(type) {
	case *Param:
		return e.Go
	case *Literal:
		return e.Go
	}
	return nil
}
