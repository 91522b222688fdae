package change

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Checked returns the rows of a write with a condition on each column that they use and
// that can hold what its field cannot read. Reading such a row is an error, but a write
// reads none, and the engine would make what it can of the value:
//
//	DELETE FROM t WHERE NOT done  =>  DELETE FROM t WHERE CASE WHEN done NOT IN (0, 1) THEN error ELSE TRUE END AND NOT done
func Checked(rows *sqlir.Select, d *dialect.Dialect) *sqlir.Select {
	const ownsRows = true
	return checked(rows, d, ownsRows).(*sqlir.Select)
}

// CheckedValues is [Checked] for the values of an insert. It may stop that, but leaves no row out.
func CheckedValues(rows sqlir.Query, d *dialect.Dialect) sqlir.Query {
	const ownsRows = false
	return checked(rows, d, ownsRows)
}

// checked checks the tables in q. ownsRows says that q gives the rows that are written.
func checked(q sqlir.Query, d *dialect.Dialect, ownsRows bool) sqlir.Query {
	s, isSelect := q.(*sqlir.Select)
	var checks []sqlir.Expr
	if isSelect {
		checks = checksOf(s, d, ownsRows)
	}
	q = sqlir.MapChildren(q, sqlir.AtRoot, func(child sqlir.Query, place sqlir.Place) sqlir.Query {
		return checked(child, d, ownsRows && place == sqlir.InFrom)
	})
	if checks == nil {
		return q
	}
	out := *q.(*sqlir.Select)
	// They come first, so that they also see the rows which the filter would wrongly pass over.
	out.Where = slices.Concat(slices.DeleteFunc(checks, func(check sqlir.Expr) bool { return sqlir.Among(out.Where, check) }), out.Where)
	return &out
}

// checksOf returns the conditions for the columns of the tables that s itself reads.
func checksOf(s *sqlir.Select, d *dialect.Dialect, ownsRows bool) []sqlir.Expr {
	var checks []sqlir.Expr
	add := func(check sqlir.Expr) {
		if check != nil && !sqlir.Among(checks, check) {
			checks = append(checks, check)
		}
	}
	visit := func(e sqlir.Expr, isLookUp bool) {
		sqlir.EachRef(e, func(ref *sqlir.Ref) {
			if !ref.Column.Stored || !s.Owns(ref) {
				return
			}
			column := s.From[s.SourceIndex(ref.Alias)].Ref(ref.Column).(*sqlir.Ref)
			add(d.Check(column, isLookUp, ownsRows))
		})
		if ownsRows {
			eachMemberCheck(e, d, add)
		}
	}
	for e := range sqlir.Exprs(s) {
		_, term := sqlir.Unguarded(e)
		if sqlir.IsRef(sqlir.TestedForNull(term)) || sqlir.IsRef(sqlir.TestedForNotNull(term)) {
			continue
		}
		visit(term, isLookUp(term) && !isOutput(s, e))
	}
	return checks
}

// eachMemberCheck visits the conditions for the members of documents that e reads.
func eachMemberCheck(e sqlir.Expr, d *dialect.Dialect, visit func(sqlir.Expr)) {
	sqlir.Inspect(e, func(part sqlir.Expr) bool {
		if !part.Has(sqlir.HasAggregate | sqlir.HasWindow | sqlir.HasDynamic) {
			for _, check := range d.MemberChecks(part) {
				visit(check)
			}
		}
		_, isLoop := part.(*sqlir.EachExpr) // its parameters have values only inside it
		return !isLoop
	})
}

// isLookUp reports whether a term only finds the rows in which a column equals something.
func isLookUp(term sqlir.Expr) bool {
	switch term := term.(type) {
	case *sqlir.CompareExpr:
		return term.Op == sqlir.Equals && isColumnOrConstant(term.X) && isColumnOrConstant(term.Y)
	case *sqlir.InListExpr:
		return sqlir.IsRef(term.X)
	case *sqlir.InExpr:
		return sqlir.IsRef(term.X) && len(sqlir.FreeRefsIn(term.Query)) == 0
	}
	return false
}

func isColumnOrConstant(e sqlir.Expr) bool { return sqlir.IsRef(e) || sqlir.IsConstant(e) }

func isOutput(s *sqlir.Select, e sqlir.Expr) bool { return s.OutputIndex(e) >= 0 }
