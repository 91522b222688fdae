package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// narrowSources adds what an OR across a join implies for each source alone, so
// that the engine can drop rows before it joins them.
//
//	p(a) AND q(b) OR r(a) AND s(b)  =>  … AND (p(a) OR r(a)) AND (q(b) OR s(b))
//
// A branch that says nothing of a source leaves nothing to imply. Subqueries are
// too costly to repeat, and some planners need none of this.
func narrowSources(s *sqlir.Select, at site) *sqlir.Select {
	if len(s.From) < 2 || at.dialect.Queries.NarrowsByOr {
		return s
	}
	where := slices.Clip(s.Where)
	for _, cond := range s.Where {
		or, ok := cond.(*sqlir.OrExpr)
		if !ok || or.Has(sqlir.HasDynamic) {
			continue
		}
		for _, source := range s.From {
			implied := impliedFor(source.Alias, or)
			if implied != nil && implied.Size() < or.Size() && !sqlir.Among(where, implied) {
				where = append(where, implied)
			}
		}
	}
	return withWhere(s, where)
}

// impliedFor returns what or says about one source alone, or nil if one of its branches says nothing.
func impliedFor(alias *sqlir.Alias, or *sqlir.OrExpr) sqlir.Expr {
	isOther := func(ref *sqlir.Ref) bool { return ref.Alias != alias }
	cannotRepeat := func(term sqlir.Expr) bool {
		return !term.Has(sqlir.HasRef) || term.Has(sqlir.HasSubquery) || isVolatile(term) || sqlir.UsesAny(term, isOther)
	}
	var branches []sqlir.Expr
	for _, branch := range or.Args {
		own := slices.DeleteFunc(sqlir.Conjuncts(branch), cannotRepeat)
		if len(own) == 0 {
			return nil
		}
		branches = append(branches, sqlir.And(own...))
	}
	return sqlir.Or(branches...)
}

// placeJoinConditions moves a term on several sources to the last of them.
//
//	FROM a, b WHERE a.x = b.y  =>  FROM a JOIN b ON a.x = b.y
//
// In the ON of a left join it would mean something else. A term that is dynamic,
// or has a subquery, reads better in the WHERE.
func placeJoinConditions(s *sqlir.Select, _ site) *sqlir.Select {
	if len(s.From) < 2 {
		return s
	}
	var where []sqlir.Expr
	for _, cond := range s.Where {
		i := joinedBy(s, cond)
		if i < 0 {
			where = append(where, cond)
			continue
		}
		source := s.From[i]
		source.On = append(slices.Clip(source.On), cond)
		s = withSource(s, i, source)
	}
	return withWhere(s, where)
}

// joinedBy returns the index of the source in whose ON cond belongs, or -1.
func joinedBy(s *sqlir.Select, cond sqlir.Expr) int {
	if cond.Has(sqlir.HasDynamic | sqlir.HasSubquery) {
		return -1
	}
	first := len(s.From)
	last := -1
	sqlir.EachRef(cond, func(ref *sqlir.Ref) {
		if i := s.SourceIndex(ref.Alias); i >= 0 {
			first = min(first, i)
			last = max(last, i)
		}
	})
	if first >= last || s.From[last].Join == sqlir.LeftJoin {
		return -1
	}
	return last
}
