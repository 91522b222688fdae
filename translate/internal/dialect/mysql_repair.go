package dialect

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// mysqlRepair works around three faults of MariaDB.
func mysqlRepair(d *Dialect, s *sqlir.Select) *sqlir.Select {
	next := *s
	next.Having = sqlir.MapList(s.Having, func(term sqlir.Expr) sqlir.Expr { return tellKeysApart(d, term, s.GroupBy) })
	next.From = sqlir.MapSources(s.From, func(source sqlir.Source) sqlir.Source {
		if source.Join == sqlir.LeftJoin {
			source.On = sqlir.MapList(source.On, func(term sqlir.Expr) sqlir.Expr { return testPerRow(d, term, s) })
		}
		return source
	})
	if skipsDistinctConstants(s) {
		next.Distinct = false
		next.Grouped = true
		next.Having = []sqlir.Expr{sqlir.Compare(d.Aggregate(CountRows, sqlir.Int), sqlir.Greater, sqlir.Integer(0))}
	}
	return s.Updated(next)
}

// skipsDistinctConstants reports whether s is a DISTINCT of constants with an
// OFFSET. MariaDB makes that a LIMIT 1, and forgets the OFFSET.
func skipsDistinctConstants(s *sqlir.Select) bool {
	varies := func(c sqlir.Output) bool { return !sqlir.IsConstant(c.Value) }
	return s.Distinct && s.Offset != nil && !slices.ContainsFunc(s.Columns, varies)
}

// tellKeysApart rewrites a term of HAVING, which finds a key by its name alone.
// A computed key has no name, so it gets the same.
//
//	GROUP BY a.x, b.x HAVING a.x > 1  =>  … HAVING MIN(a.x) > 1
func tellKeysApart(d *Dialect, e sqlir.Expr, keys []sqlir.Expr) sqlir.Expr {
	var unfindable bool
	switch e := e.(type) {
	case *sqlir.Aggregate:
		return e
	case *sqlir.Ref:
		unfindable = hasNamesake(e, keys)
	default:
		unfindable = sqlir.Among(keys, e)
	}
	if unfindable {
		return d.Aggregate(Minimum, e.Type(), e)
	}
	return sqlir.MapOperands(e, func(operand sqlir.Expr) sqlir.Expr { return tellKeysApart(d, operand, keys) })
}

// hasNamesake reports whether one of keys is a column of another source that has the name of ref.
func hasNamesake(ref *sqlir.Ref, keys []sqlir.Expr) bool {
	return slices.ContainsFunc(keys, func(key sqlir.Expr) bool {
		other, ok := key.(*sqlir.Ref)
		return ok && other.Alias != ref.Alias && strings.EqualFold(other.Column.Name, ref.Column.Name)
	})
}

var mysqlPerRow = ownForm("per row", lenient("CASE WHEN RAND() < 2 THEN {0} END"))

// testPerRow keeps MariaDB from ignoring the terms of a left join's condition that use only columns from outside s.
func testPerRow(d *Dialect, cond sqlir.Expr, s *sqlir.Select) sqlir.Expr {
	switch cond.(type) {
	case *sqlir.AndExpr, *sqlir.WhenExpr, *sqlir.EachExpr, *sqlir.ChooseExpr:
		return sqlir.MapOperands(cond, func(term sqlir.Expr) sqlir.Expr { return testPerRow(d, term, s) })
	}
	if s.UsesOuter(cond) && !s.UsesOwn(cond) {
		return d.Fill(mysqlPerRow, sqlir.Bool, cond)
	}
	return cond
}
