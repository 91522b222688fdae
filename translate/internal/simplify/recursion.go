package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// loosenSteps takes apart what a step of a recursion reads, so that it can merge with the rows that are reached.
// The recursion removes duplicates anyway. With LATERAL it keeps one step, which is all that such an engine takes.
//
//	SELECT … FROM reached, (SELECT DISTINCT …)  =>  SELECT … FROM reached, (SELECT …)
//	SELECT … FROM reached, (a UNION b)          =>  SELECT … FROM reached, (a) UNION SELECT … FROM reached, (b)
func loosenSteps(q sqlir.Query, at site) sqlir.Query {
	set := sqlir.AsRecursion(q)
	if set == nil {
		return q
	}
	parts := slices.Clone(set.Parts[:1])
	for _, step := range set.Parts[1:] {
		step = withDuplicates(step)
		if at.dialect.Queries.Lateral {
			parts = append(parts, step)
		} else {
			parts = append(parts, splitAtUnion(step)...)
		}
	}
	if slices.Equal(parts, set.Parts) {
		return q
	}
	out := *set
	out.Parts = parts
	return &out
}

// splitAtUnion returns a step for each part of the first union in step that uses its other sources.
func splitAtUnion(step *sqlir.Select) []*sqlir.Select {
	for i, source := range step.From {
		union, ok := source.Query().(*sqlir.SetOp)
		isUnion := ok && (union.Op == sqlir.UnionAll || union.Op == sqlir.Union)
		if !isUnion || source.Join == sqlir.LeftJoin || !slices.ContainsFunc(sqlir.FreeRefsIn(union), step.Owns) {
			continue
		}
		var steps []*sqlir.Select
		for _, part := range union.Parts {
			alone := *part
			alone.Columns = nil
			for j, column := range union.Columns {
				alone.Columns = append(alone.Columns, sqlir.Output{Column: column, Value: part.Columns[j].Value})
			}
			steps = append(steps, sqlir.Copy(withSource(step, i, source.WithQuery(&alone))))
		}
		return steps
	}
	return []*sqlir.Select{step}
}

// recursionThroughDomain detaches a recursion. The seed is joined with a domain, and each row passes its outer values on.
//
//	seed(o.x) UNION SELECT f(r, o.x) FROM reached AS r  =>  SELECT …, d.x FROM domain AS d, seed(d.x) UNION SELECT f(r, r.x), r.x FROM reached AS r
func (dc *decorrelator) recursionThroughDomain(source sqlir.Source) (sqlir.Source, []sqlir.Expr) {
	outer := dc.outerValuesOf(source)
	set := new(*sqlir.AsRecursion(source.Query()))
	seed, keys := dc.joinDomains(set.Parts[0], outer)
	for i, key := range keys {
		set, keys[i] = set.WithColumn(key)
	}
	parts := []*sqlir.Select{seed}
	for _, step := range set.Parts[1:] {
		parts = append(parts, passingOn(step, outer, keys))
	}
	set.Parts = parts
	return source.WithQuery(set), dc.matchOuter(source, keys, outer)
}

// passingOn returns a step that takes each outer value from one of keys, which are new columns of its recursion, and gives it again.
func passingOn(step *sqlir.Select, outer []outerValue, keys []*sqlir.Column) *sqlir.Select {
	reached := step.From[0]
	columns := slices.Clone(reached.ListedColumns())
	var standIns []sqlir.Expr
	for _, key := range keys {
		column := new(*key)
		columns = append(columns, column)
		standIns = append(standIns, reached.Ref(column))
	}
	reached.Rows = &sqlir.Reached{Columns: columns}
	out := withSource(withStandIns(step, outer, standIns), 0, reached)
	outputs := sqlir.ExtendOutputs(out.Columns)
	for _, standIn := range standIns {
		outputs.Add("key", standIn)
	}
	out.Columns = outputs.Outputs()
	return out
}

// maxNamed bounds the members of one WITH RECURSIVE. The memory that MariaDB needs to prepare them grows
// exponentially: 24 exhaust it, and so do 12 that read each other. Nested ones cost it nothing.
const maxNamed = 8

// nameRecursions moves to the statement's WITH each recursion that uses nothing outside itself.
//
//	SELECT … FROM (seed UNION step) AS r  =>  WITH RECURSIVE reached AS (seed UNION step) SELECT … FROM reached AS r
//
// It leaves those in subqueries, whose parameters may exist only under a guard, and those in another recursion.
func nameRecursions(q sqlir.Query, at site) sqlir.Query {
	with, ok := q.(*sqlir.With)
	if !ok {
		with = &sqlir.With{Body: q}
	}
	named := slices.Clip(with.Named)
	var hoist func(sqlir.Query, sqlir.Place) sqlir.Query
	hoist = func(q sqlir.Query, place sqlir.Place) sqlir.Query {
		if place == sqlir.AsValue || place == sqlir.UnderTest || sqlir.AsRecursion(q) != nil {
			return q
		}
		q = sqlir.MapChildren(q, place, hoist)
		s, ok := q.(*sqlir.Select)
		if !ok {
			return q
		}
		for i, source := range s.From {
			if set := sqlir.AsRecursion(source.Query()); set != nil && len(sqlir.FreeRefsIn(set)) == 0 && len(named) < maxNamed {
				name := &sqlir.QueryName{Suggested: sqlir.RecursionName}
				named = append(named, sqlir.NamedQuery{Name: name, Query: set})
				source.Rows = &sqlir.NamedRows{Name: name}
				s = withSource(s, i, source)
			}
		}
		return s
	}
	body := hoist(with.Body, at.place)
	if body == with.Body {
		return q
	}
	return &sqlir.With{Named: named, Body: body}
}
