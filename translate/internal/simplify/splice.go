package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// spliceSources merges each derived table that only joins, filters and projects.
//
//	FROM a, (SELECT f(x) AS y FROM b WHERE p) AS t WHERE q(t.y)  =>  FROM a, b WHERE p AND q(f(x))
//
// It refuses a column that may not be repeated where it is used: see canCopy.
// Under a left join only one table's plain columns merge, because a computed one
// would not become NULL. Under a GROUP BY, see keepsAggregates.
func spliceSources(s *sqlir.Select, at site) *sqlir.Select {
	for i := len(s.From) - 1; i >= 0; i-- {
		if canSplice(s, i, at) {
			s = splice(s, i)
		}
	}
	return s
}

func canSplice(s *sqlir.Select, i int, at site) bool {
	source := s.From[i]
	inner := source.Select()
	if inner == nil || !inner.IsPlain() {
		return false
	}
	isLeft := source.Join == sqlir.LeftJoin
	leavesNothingToJoin := len(inner.From) == 0 && len(s.From) > 1 && i == 0
	if leavesNothingToJoin || isLeft && len(inner.From) != 1 {
		return false
	}
	fits := everyUsedColumn(s, i, func(value sqlir.Expr, use usage) bool {
		ref, isRef := value.(*sqlir.Ref)
		becomesNull := isRef && inner.Owns(ref)
		return canCopy(value, use) && (!isLeft || becomesNull)
	})
	return fits && (!s.Grouped || keepsAggregates(s, source, at.dialect))
}

func splice(s *sqlir.Select, i int) *sqlir.Select {
	inner := s.From[i].Select()
	out := inlineColumns(s, i)
	spliced := inner.From
	if source := out.From[i]; source.Join == sqlir.LeftJoin {
		only := inner.From[0]
		only.Join = sqlir.LeftJoin
		only.On = concat(source.On, inner.Where)
		spliced = []sqlir.Source{only}
	} else {
		out.Where = concat(inner.Where, out.Where)
	}
	out.From = concat(concat(out.From[:i], spliced), out.From[i+1:])
	return &out
}

// concat is slices.Concat, but shares one list if the other is empty.
func concat[T any](a, b []T) []T {
	switch {
	case len(a) == 0:
		return b
	case len(b) == 0:
		return a
	}
	return slices.Concat(a, b)
}

// inlineColumns returns s with the values of the columns of its source i in place
// of the references to them. The caller must then replace that source.
func inlineColumns(s *sqlir.Select, i int) sqlir.Select {
	source := s.From[i]
	resolve := func(ref *sqlir.Ref) sqlir.Expr { return valueBehind(ref, source) }
	out := *s.MapExprs(func(e sqlir.Expr) sqlir.Expr { return sqlir.Substitute(e, resolve) })
	out.From = sqlir.MapSources(out.From, func(other sqlir.Source) sqlir.Source {
		if isDerived(other) && s.SourceIndex(other.Alias) > i {
			return other.WithQuery(sqlir.SubstituteIn(other.Query(), resolve))
		}
		return other
	})
	out.Notes |= source.Select().Notes
	return out
}

// valueBehind returns the value of the column that ref names, if that is one of source, and else ref.
func valueBehind(ref *sqlir.Ref, source sqlir.Source) sqlir.Expr {
	if ref.Alias != source.Alias {
		return ref
	}
	value := source.Select().ValueOf(ref.Column)
	value = sqlir.WithTraits(value, ref.Traits()&sqlir.Nullable)
	value = sqlir.WithNotes(value, ref.Notes())
	return sqlir.WithOrigins(value, ref.Origins()...)
}

// keepsAggregates reports whether the aggregates and the keys of s would stay its
// own with source merged. SQL gives an aggregate of only outer columns to the outer query.
func keepsAggregates(s *sqlir.Select, source sqlir.Source, d *dialect.Dialect) bool {
	strays := func(e sqlir.Expr) bool { return !staysLocal(e, s, source, d) }
	isStrayAggregate := func(e sqlir.Expr) bool {
		_, isAggregate := e.(*sqlir.Aggregate)
		return isAggregate && strays(e)
	}
	for e := range sqlir.Exprs(s) {
		if e.Has(sqlir.HasAggregate) && sqlir.Contains(e, isStrayAggregate) {
			return false
		}
	}
	return !slices.ContainsFunc(s.GroupBy, strays)
}

// staysLocal reports whether e, with source merged into s, would use a column of s or no column at all.
func staysLocal(e sqlir.Expr, s *sqlir.Select, source sqlir.Source, d *dialect.Dialect) bool {
	isLocal := func(ref *sqlir.Ref) bool { return s.Owns(ref) || source.Select().Owns(ref) }
	usesOuter := false
	for _, ref := range sqlir.FreeRefs(e) {
		merged := valueBehind(ref, source)
		if d.Avoids(dialect.OuterColumnInNestedAggregate) && aggregatesOuterColumn(merged) {
			return false
		}
		usesOuter = usesOuter || sqlir.UsesAny(merged, func(ref *sqlir.Ref) bool { return !isLocal(ref) })
	}
	// A use inside a subquery does not count as local: it may be in a column that is yet to be dropped.
	usesLocal := hasDirectRef(e, func(ref *sqlir.Ref) bool { return hasDirectRef(valueBehind(ref, source), isLocal) })
	return usesLocal || !usesOuter
}

// hasDirectRef reports whether test holds for a reference in e, outside its subqueries.
func hasDirectRef(e sqlir.Expr, test func(*sqlir.Ref) bool) bool {
	return sqlir.Contains(e, func(e sqlir.Expr) bool {
		ref, ok := e.(*sqlir.Ref)
		return ok && test(ref)
	})
}

// aggregatesOuterColumn reports whether an aggregate in a subquery of e uses a column from outside its SELECT.
func aggregatesOuterColumn(e sqlir.Expr) bool {
	found := false
	sqlir.EachSelectIn(e, func(s *sqlir.Select, _ sqlir.Place) {
		for _, c := range s.Columns {
			found = found || c.Value.Has(sqlir.HasAggregate) && s.UsesOuter(c.Value)
		}
	})
	return found
}
