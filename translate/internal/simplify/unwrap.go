package simplify

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// unwrapAggregate makes the statement of a lone aggregate its subquery.
//
//	SELECT (SELECT COUNT(*) FROM a)  =>  SELECT COUNT(*) FROM a
//
// Any other subquery may have no row, for which the outer SELECT gives a NULL.
func unwrapAggregate(s *sqlir.Select, at site) *sqlir.Select {
	if at.place != sqlir.AtRoot || len(s.From) > 0 || len(s.Where) > 0 || s.Width() != 1 || !s.IsPlain() {
		return s
	}
	scalar, ok := s.Columns[0].Value.(*sqlir.ScalarExpr)
	if !ok || !aggregatesAllRows(scalar.Query) {
		return s
	}
	return scalar.Query
}

func aggregatesAllRows(s *sqlir.Select) bool { return s.Grouped && len(s.GroupBy) == 0 }
