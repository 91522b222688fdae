package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// narrowSources adds what an OR across a join implies for each source alone, so
// that the engine can drop rows before it joins them.
//
//	p(a) AND q(b) OR r(a) AND s(b)  =>  … AND (p(a) OR r(a)) AND (q(b) OR s(b))
func narrowSources(s *sqlir.Select) {
	if len(s.From) < 2 {
		return
	}
	for _, cond := range s.Where {
		if cond.Op != sqlir.OpOr || cond.Has(sqlir.HasDynamic) {
			continue
		}
		for _, source := range s.From {
			implied := impliedFor(source, cond)
			if implied != nil && implied.Size < cond.Size && !slices.ContainsFunc(s.Where, func(e *sqlir.Expr) bool { return sqlir.Equal(e, implied) }) {
				s.Where = append(s.Where, implied)
			}
		}
	}
}

// impliedFor returns nil if a branch of or says nothing about source alone.
func impliedFor(source *sqlir.Source, or *sqlir.Expr) *sqlir.Expr {
	var branches []*sqlir.Expr
	for _, branch := range or.Args {
		own := slices.DeleteFunc(sqlir.Conjuncts(nil, branch), func(e *sqlir.Expr) bool {
			return !e.Has(sqlir.HasRef) || e.Has(sqlir.HasSubquery) || isVolatile(e) ||
				slices.ContainsFunc(sqlir.FreeRefs(e), func(ref *sqlir.Expr) bool { return ref.Source != source })
		})
		if len(own) == 0 {
			return nil
		}
		branches = append(branches, sqlir.And(own...))
	}
	return sqlir.Or(branches...)
}
