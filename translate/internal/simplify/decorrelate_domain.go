package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxDomains bounds the work on one statement.
const maxDomains = 500

// An outerValue is a column of an enclosing query, or the bytes of one.
type outerValue struct {
	ref     *sqlir.Ref
	asBytes bool
}

// outerValuesOf returns the outer columns that source uses. After them come the bytes of those whose
// collation takes "ab" for "AB", since the rows for one spelling must not serve for another.
func (dc *decorrelator) outerValuesOf(source sqlir.Source) []outerValue {
	var columns, spellings []outerValue
	for _, ref := range sqlir.FreeRefsIn(source.Query()) {
		columns = append(columns, outerValue{ref: ref})
		if dc.dialect.Conflates(ref) {
			spellings = append(spellings, outerValue{ref: ref, asBytes: true})
		}
	}
	return append(columns, spellings...)
}

// from returns v, given a reference to its column.
func (v outerValue) from(ref sqlir.Expr, d *dialect.Dialect) sqlir.Expr {
	if v.asBytes {
		return d.Bytes(d.Plain(ref))
	}
	return ref
}

// throughDomain detaches any SELECT. A domain is a table of the distinct values
// that some outer columns can take. The SELECT is joined with it, and uses those instead.
//
//	(SELECT f(o.x) FROM a) AS t  =>  (SELECT f(d.x), d.x FROM (SELECT DISTINCT x FROM o) AS d, a) AS t WHERE t.x IS o.x
func (dc *decorrelator) throughDomain(source sqlir.Source) (sqlir.Source, []sqlir.Expr) {
	outer := dc.outerValuesOf(source)
	s, keys := dc.joinDomains(source.Select(), outer)
	return source.WithQuery(s), dc.matchOuter(source, keys, outer)
}

// setThroughDomain does the same to each part of a set operation.
func (dc *decorrelator) setThroughDomain(source sqlir.Source) (sqlir.Source, []sqlir.Expr) {
	outer := dc.outerValuesOf(source)
	set := new(*source.Query().(*sqlir.SetOp))
	set.Parts = slices.Clone(set.Parts)
	var keys []*sqlir.Column
	for i, part := range set.Parts {
		set.Parts[i], keys = dc.joinDomains(part, outer)
	}
	for i, key := range keys {
		set, keys[i] = set.WithColumn(key)
	}
	return source.WithQuery(set), dc.matchOuter(source, keys, outer)
}

// matchOuter returns the conditions that each of keys, a column of source, is the same as its outer value.
func (dc *decorrelator) matchOuter(source sqlir.Source, keys []*sqlir.Column, outer []outerValue) []sqlir.Expr {
	conds := make([]sqlir.Expr, len(keys))
	for i, key := range keys {
		conds[i] = sqlir.Same(source.Ref(key), outer[i].from(outer[i].ref, dc.dialect))
	}
	return conds
}

// joinDomains returns s, reading the outer columns from domains, with a new column for each.
func (dc *decorrelator) joinDomains(s *sqlir.Select, outer []outerValue) (*sqlir.Select, []*sqlir.Column) {
	domains, standIns := dc.domainsFor(outer)
	joined := *withStandIns(s, outer, standIns)
	joined.From = concat(domains, joined.From)

	out := *partition(&joined, standIns)
	columns := sqlir.ExtendOutputs(out.Columns)
	keys := make([]*sqlir.Column, len(standIns))
	for i, standIn := range standIns {
		keys[i] = columns.Add("key", standIn)
	}
	out.Columns = columns.Outputs()
	return dc.detachSources(&out), keys
}

// withStandIns returns s with each of standIns in place of its outer reference.
func withStandIns(s *sqlir.Select, outer []outerValue, standIns []sqlir.Expr) *sqlir.Select {
	return sqlir.SubstituteIn(s, func(ref *sqlir.Ref) sqlir.Expr {
		if i := slices.IndexFunc(outer, func(v outerValue) bool { return sqlir.Equal(v.ref, ref) }); i >= 0 {
			return standIns[i]
		}
		return ref
	})
}

// domainsFor returns a domain for each source that outer refers to, and the column that stands in for each value.
func (dc *decorrelator) domainsFor(outer []outerValue) (domains []sqlir.Source, standIns []sqlir.Expr) {
	standIns = make([]sqlir.Expr, len(outer))
	for i, first := range outer {
		if standIns[i] != nil {
			continue
		}
		dc.domains++
		if dc.domains > maxDomains {
			panic(sqlir.TooLarge{})
		}
		var indexes []int
		var wanted []outerValue
		for j, v := range outer {
			if v.ref.Alias == first.ref.Alias {
				indexes = append(indexes, j)
				wanted = append(wanted, v)
			}
		}
		values := dc.distinctValues(dc.sourceOf(first.ref), wanted)
		domain := sqlir.DerivedFrom(values)
		for n, j := range indexes {
			standIns[j] = domain.Ref(values.Column(n))
		}
		domains = append(domains, domain)
	}
	return domains, standIns
}

// sourceOf returns the source that an outer reference reads.
func (dc *decorrelator) sourceOf(ref *sqlir.Ref) sqlir.Source {
	for _, source := range slices.Backward(dc.passed) {
		if source.Alias == ref.Alias {
			return source
		}
	}
	panic("simplify: an outer reference has no source before it")
}

// distinctValues returns a query that gives every combination of the wanted values
// that source can have. More than that do no harm, so it ignores the
// source's join condition and page.
func (dc *decorrelator) distinctValues(source sqlir.Source, wanted []outerValue) sqlir.Query {
	alone := sqlir.Source{Alias: source.Alias, Rows: source.Rows}
	var outputs sqlir.OutputList
	for _, v := range wanted {
		outputs.Add("bytes", v.from(alone.Ref(v.ref.Column), dc.dialect))
	}
	values := sqlir.Copy(&sqlir.Select{Columns: outputs.Outputs(), Distinct: true, From: []sqlir.Source{alone}})
	if rows := values.From[0].Select(); rows != nil {
		unpaged := *rows
		unpaged.Paging = sqlir.Paging{}
		values = withSource(values, 0, values.From[0].WithQuery(&unpaged))
	}
	if source.Join == sqlir.LeftJoin {
		return withNulls(values)
	}
	return values
}

// withNulls adds the row that a left join gives where nothing matched.
func withNulls(values *sqlir.Select) sqlir.Query {
	var nulls sqlir.OutputList
	for _, c := range values.Columns {
		nulls.Add(c.Column.Name, sqlir.Null(c.Value.Type()))
	}
	all := *values
	all.Distinct = false // the UNION sees to that
	return sqlir.Combine(sqlir.Union, &all, &sqlir.Select{Columns: nulls.Outputs()})
}
