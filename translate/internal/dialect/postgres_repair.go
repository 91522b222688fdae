package dialect

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// postgresRepair keeps the engine from stopping a window at a limit that comes from an outer row. It would not read that anew for each.
//
//	FROM (SELECT ROW_NUMBER() OVER (…) AS n …) WHERE n <= outer.x  =>  … WHERE n + 0 <= outer.x
func postgresRepair(d *Dialect, s *sqlir.Select) *sqlir.Select {
	var repaired func(sqlir.Expr) sqlir.Expr
	repaired = func(e sqlir.Expr) sqlir.Expr {
		if _, isComparison := e.(*sqlir.CompareExpr); !isComparison || !s.UsesOuter(e) {
			return sqlir.MapOperands(e, repaired)
		}
		return sqlir.MapOperands(e, func(operand sqlir.Expr) sqlir.Expr {
			if operand.Type() == sqlir.Int && isWindowed(operand, s) {
				return d.Apply(opaqueNumber, sqlir.Int, operand)
			}
			return operand
		})
	}
	next := *s
	next.Where = sqlir.MapList(s.Where, repaired)
	next.Having = sqlir.MapList(s.Having, repaired)
	next.From = sqlir.MapSources(s.From, func(source sqlir.Source) sqlir.Source {
		source.On = sqlir.MapList(source.On, repaired)
		return source
	})
	return s.Updated(next)
}

// isWindowed reports whether e, an expression of s, is a window function or only passes one on.
func isWindowed(e sqlir.Expr, s *sqlir.Select) bool {
	ref, isRef := e.(*sqlir.Ref)
	if !isRef || !s.Owns(ref) {
		_, isWindow := e.(*sqlir.Window)
		return isWindow
	}
	switch q := s.From[s.SourceIndex(ref.Alias)].Query().(type) {
	case *sqlir.Select:
		return isWindowed(q.ValueOf(ref.Column), q)
	case *sqlir.SetOp:
		i := sqlir.ColumnIndex(q, ref.Column)
		return slices.ContainsFunc(q.Parts, func(part *sqlir.Select) bool { return isWindowed(part.Columns[i].Value, part) })
	}
	return false
}
