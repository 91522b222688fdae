package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
)

// seekKeysets lets an index find where a page starts that follows a given row.
//
//	a > x OR a = x AND b > y  =>  (a, b) > (x, y)
//	a > x OR a = x AND b < y  =>  a >= x AND (a > x OR a = x AND b < y)
//
// A branch that is only a parameter stays beside that. Some planners need none of this.
func seekKeysets(terms []sqlir.Expr, at site) []sqlir.Expr {
	if !at.dialect.Supports(dialect.RowAfter) {
		return terms
	}
	return splitAnd(sqlir.MapList(terms, func(term sqlir.Expr) sqlir.Expr {
		or, ok := term.(*sqlir.OrExpr)
		if !ok {
			return term
		}
		isFlag := func(branch sqlir.Expr) bool { return failureInGo(branch) != nil }
		branches := slices.DeleteFunc(slices.Clone(or.Args), isFlag)
		seeking := seekKeyset(branches, terms, at.dialect)
		if seeking == nil {
			return term
		}
		flags := slices.DeleteFunc(slices.Clone(or.Args), func(branch sqlir.Expr) bool { return !isFlag(branch) })
		return sqlir.Replacing(term, sqlir.Or(append(flags, seeking)...))
	}), at)
}

// seekKeyset returns a condition that holds where any of branches does, and that an index serves better; or nil. beside are the other terms.
func seekKeyset(branches, beside []sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	if len(branches) < 2 {
		return nil
	}
	lead := strictBound(branches[0])
	if lead == nil || slices.ContainsFunc(branches[1:], func(branch sqlir.Expr) bool { return tieWith(lead, branch) == nil }) {
		return nil
	}
	if row := rowComparison(lead, branches[1:], d); row != nil {
		return row
	}
	orEqual := sqlir.AtLeast
	if lead.Op == sqlir.Less {
		orEqual = sqlir.AtMost
	}
	bound := sqlir.Compare(lead.X, orEqual, lead.Y)
	if sqlir.Among(beside, bound) {
		return nil
	}
	return sqlir.And(bound, sqlir.Or(branches...))
}

// withValueLast returns e if it compares something of the row with a value that needs none, in that order. Otherwise it returns nil.
func withValueLast(e sqlir.Expr) *sqlir.CompareExpr {
	test, ok := withoutIsTrue(e).(*sqlir.CompareExpr)
	switch {
	case !ok || sqlir.IsConstant(test.X) == sqlir.IsConstant(test.Y) || test.Has(sqlir.HasSubquery) || isVolatile(test):
		return nil
	case sqlir.IsConstant(test.X):
		mirrored, _ := sqlir.Compare(test.Y, test.Op.Mirrored(), test.X).(*sqlir.CompareExpr)
		return mirrored
	}
	return test
}

func strictBound(e sqlir.Expr) *sqlir.CompareExpr {
	if test := withValueLast(e); test != nil && (test.Op == sqlir.Less || test.Op == sqlir.Greater) {
		return test
	}
	return nil
}

// tieWith returns the term of branch that equates what lead compares, or nil.
func tieWith(lead *sqlir.CompareExpr, branch sqlir.Expr) *sqlir.CompareExpr {
	for _, term := range sqlir.Conjuncts(branch) {
		tie := withValueLast(term)
		if tie != nil && tie.Op == sqlir.Equals && sqlir.Equal(tie.X, lead.X) && sameGo(tie.Y, lead.Y, false) {
			return tie
		}
	}
	return nil
}

// sameGo reports whether two constants stand for one Go value and, if exactly is set, also send it alike.
func sameGo(a, b sqlir.Expr, exactly bool) bool {
	p, aIsParam := a.(*sqlir.Param)
	q, bIsParam := b.(*sqlir.Param)
	if aIsParam && bIsParam {
		return (!exactly || p.SameEncoding(q)) && gosrc.IsSamePlace(trees.SpelledOut(p.Go), trees.SpelledOut(q.Go))
	}
	sameOperand := func(a, b sqlir.Expr) bool { return sameGo(a, b, exactly) }
	return sqlir.SameOperator(a, b) && sqlir.FormOf(a) == sqlir.FormOf(b) && sqlir.OperandsMatch(a, b, sameOperand)
}

// rowComparison returns (a, b) > (x, y) for lead and the other branches, or nil if they say anything else.
func rowComparison(lead *sqlir.CompareExpr, others []sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	terms := sqlir.Conjuncts(others[0])
	if len(others) != 1 || len(terms) != 2 {
		return nil
	}
	next := strictBound(terms[1])
	if next == nil || next.Op != lead.Op || !sqlir.IsTableColumn(lead.X) || !sqlir.IsTableColumn(next.X) {
		return nil
	}
	const exactly = true
	if !sameGo(tieWith(lead, others[0]).Y, lead.Y, exactly) {
		return nil
	}
	op := dialect.RowAfter
	if lead.Op == sqlir.Less {
		op = dialect.RowBefore
	}
	return d.Apply(op, sqlir.Bool, lead.X, next.X, lead.Y, next.Y)
}
