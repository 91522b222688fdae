package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// nestLocked locks the rows of a SELECT in a derived table, for an engine that cannot lock them as it combines them.
//
//	SELECT COUNT(*) FROM t WHERE p FOR UPDATE  =>  SELECT COUNT(*) FROM (SELECT 1 FROM t WHERE p FOR UPDATE)
func nestLocked(s *sqlir.Select, at site) *sqlir.Select {
	if !at.dialect.Avoids(dialect.LockBesideGrouping) || s.Lock() == sqlir.NoLock {
		return s
	}
	if !s.Distinct && !s.Grouped && !s.HasWindow() && at.place != sqlir.InSetOp {
		return s
	}
	outer := *s
	outer.From = nil
	outer.Where = nil
	var columns sqlir.OutputList
	alias := new(sqlir.Alias)
	nested := *outer.MapExprs(func(e sqlir.Expr) sqlir.Expr {
		return sqlir.Substitute(e, func(ref *sqlir.Ref) sqlir.Expr {
			if !s.Owns(ref) {
				return ref
			}
			whole := s.From[s.SourceIndex(ref.Alias)].Ref(ref.Column)
			return ref.Redirected(alias, columns.Declare(ref.Column.Name, whole))
		})
	})
	locking := &sqlir.Select{Columns: columns.Outputs(), From: s.From, Where: s.Where}
	nested.From = []sqlir.Source{{Alias: alias, Rows: &sqlir.Derived{Query: locking}}}
	return &nested
}
