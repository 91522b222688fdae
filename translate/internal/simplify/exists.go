package simplify

import (
	"cmp"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// dropExists removes each EXISTS whose rows another term aggregates. Without
// rows the aggregate is NULL, and that term fails anyway.
//
//	EXISTS (rows) AND x > (SELECT COALESCE(SUM(y), 0) rows)  =>  x > (SELECT SUM(y) rows)
//
// A sum of values that may be NULL keeps its COALESCE, and so the EXISTS. A count is never NULL.
func dropExists(terms []sqlir.Expr, at site) []sqlir.Expr {
	for i := len(terms) - 1; i >= 0; i-- {
		exists, ok := terms[i].(*sqlir.ExistsExpr)
		if !ok || !exists.Query.IsPlain() {
			continue
		}
		for j, term := range terms {
			if failing := nullWithout(exists.Query, term, at.dialect); failing != nil {
				terms = slices.Clone(terms)
				terms[j] = failing
				terms = slices.Delete(terms, i, i+1)
				break
			}
		}
	}
	return terms
}

// nullWithout returns an expression that equals e if there are rows, and is NULL
// if there are none. It returns nil if it knows of no such expression.
func nullWithout(rows *sqlir.Select, e sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	switch e := e.(type) {
	case *sqlir.ScalarExpr:
		return bareAggregate(rows, e, d)
	case *sqlir.CompareExpr, *sqlir.ArithExpr, *sqlir.NegateExpr:
		found := false
		out := sqlir.MapOperands(e, func(operand sqlir.Expr) sqlir.Expr {
			if found {
				return operand
			}
			null := nullWithout(rows, operand, d)
			if null == nil {
				return operand
			}
			found = true
			return null
		})
		if found {
			return sqlir.WithTraits(out, sqlir.Nullable)
		}
	}
	return nil
}

// bareAggregate is nullWithout for a subquery.
func bareAggregate(rows *sqlir.Select, scalar *sqlir.ScalarExpr, d *dialect.Dialect) sqlir.Expr {
	s := scalar.Query
	if !aggregatesAllRows(s) || len(s.Having) > 0 || s.IsLimited() || !(matcher{}).rows(rows, s) {
		return nil
	}
	value := s.Columns[0].Value
	if sum := sumUnderCoalesce(value, d); sum != nil {
		value = sqlir.WithNotes(sqlir.WithTraits(sum, sqlir.Nullable), value.Notes())
	} else if !d.IsAggregate(value, dialect.Average, dialect.Minimum, dialect.Maximum) {
		return nil
	}
	bare := *s
	bare.Columns = []sqlir.Output{sqlir.NewOutput(s.Column(0).Name, value)}
	return sqlir.WithTraits(sqlir.WithSubquery(scalar, &bare), sqlir.Nullable)
}

// sumUnderCoalesce returns the sum in COALESCE(SUM(x), 0), if x is never NULL, and else nil.
func sumUnderCoalesce(e sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	coalesce, ok := e.(*sqlir.CoalesceExpr)
	if !ok || !d.IsAggregate(coalesce.X, dialect.SumInt, dialect.SumFloat) || coalesce.X.Is(sqlir.Nullable) {
		return nil
	}
	return coalesce.X
}

// countToExists lets the engine stop at the first row, where a count is only compared with zero.
//
//	(SELECT COUNT(*) rows) > 0  =>  EXISTS (rows)
func countToExists(s *sqlir.Select, at site) *sqlir.Select {
	var rewrite func(sqlir.Expr) sqlir.Expr
	rewrite = func(e sqlir.Expr) sqlir.Expr {
		if !e.Has(sqlir.HasSubquery) {
			return e
		}
		e = sqlir.MapOperands(e, rewrite)
		test, ok := e.(*sqlir.CompareExpr)
		if !ok {
			return e
		}
		if exists := cmp.Or(asExists(test.X, test.Op, test.Y, at.dialect), asExists(test.Y, test.Op.Mirrored(), test.X, at.dialect)); exists != nil {
			return sqlir.Replacing(e, exists)
		}
		return e
	}
	return s.MapExprs(rewrite)
}

// asExists returns count op limit as a test of whether there are rows, or nil if it tells more.
func asExists(count sqlir.Expr, op sqlir.CompareOp, limit sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	scalar, isSubquery := count.(*sqlir.ScalarExpr)
	n, isFixed := sqlir.IntegerValue(limit)
	if !isSubquery || !isFixed {
		return nil
	}
	s := scalar.Query
	if !aggregatesAllRows(s) || len(s.Having) > 0 || s.IsLimited() || !d.IsAggregate(s.Columns[0].Value, dialect.CountRows) {
		return nil
	}
	meansSome := func(op sqlir.CompareOp) bool {
		return n == 0 && (op == sqlir.Greater || op == sqlir.Differs) || n == 1 && op == sqlir.AtLeast
	}
	exists := sqlir.Exists(&sqlir.Select{From: s.From, Where: s.Where, Notes: s.Notes})
	switch {
	case meansSome(op):
		return exists
	case meansSome(op.Opposite()):
		return sqlir.Not(exists)
	}
	return nil
}
