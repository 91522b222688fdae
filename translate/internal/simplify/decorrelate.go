package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// maxDomains bounds the work on one statement.
const maxDomains = 500

// A decorrelator removes the outer references that a dialect does not allow in
// a derived table. The table then computes its rows for all outer rows at once,
// and is joined to each by extra columns.
type decorrelator struct {
	d       *dialect.Dialect
	domains int
	changed bool
}

// run reports whether it changed anything.
func (dc *decorrelator) run(s *sqlir.Select) bool {
	dc.visit(s, false)
	return dc.changed
}

func (dc *decorrelator) visit(s *sqlir.Select, inScope bool) {
	for _, p := range s.Parts {
		dc.visit(p, inScope)
	}
	for i, source := range s.From {
		if source.Select == nil {
			continue
		}
		var free []*sqlir.Expr
		if inScope || i > 0 {
			free = source.Select.FreeRefs()
		}
		source.Lateral = slices.ContainsFunc(free, func(ref *sqlir.Expr) bool { return s.Owns(ref.Source) })
		if source.Lateral && !dc.d.Lateral || len(free) > 0 && !dc.d.Correlated {
			dc.detach(s, source)
			free = nil
		}
		dc.visit(source.Select, len(free) > 0)
	}
	s.Update(func(e *sqlir.Expr) *sqlir.Expr {
		sqlir.Subqueries(e, func(sub *sqlir.Select) { dc.visit(sub, true) })
		return e
	})
}

// detach makes a derived table of s free of outer references, and gives s the conditions that tie it back.
func (dc *decorrelator) detach(s *sqlir.Select, source *sqlir.Source) {
	dc.changed, source.Lateral = true, false
	if conds := dc.pullUp(source); source.Left {
		source.On = append(source.On, conds...)
	} else {
		s.Where = append(s.Where, conds...)
	}
}

func (dc *decorrelator) detachSources(s *sqlir.Select) {
	for _, source := range s.From {
		if source.Select != nil && len(source.Select.FreeRefs()) > 0 {
			dc.detach(s, source)
		}
	}
}

func (dc *decorrelator) pullUp(source *sqlir.Source) []*sqlir.Expr {
	s := source.Select
	if s.SetOp != "" {
		return dc.throughDomain(source)
	}
	if s.IsLimited() {
		numberRows(s, dc.d)
	}
	dc.detachSources(s)

	where := s.Where
	var tied []*sqlir.Expr
	s.Where = nil
	for _, cond := range where {
		if slices.ContainsFunc(sqlir.FreeRefs(cond), func(ref *sqlir.Expr) bool { return !s.Owns(ref.Source) }) {
			tied = append(tied, cond)
		} else {
			s.Where = append(s.Where, cond)
		}
	}
	if len(s.FreeRefs()) == 0 {
		if s.IsPlain() {
			return pullFilters(source, tied)
		}
		if conds, ok := pullEqualities(source, tied); ok {
			return conds
		}
	}
	s.Where = where
	return dc.throughDomain(source)
}

// numberRows turns paging into a filter, which can then apply to each outer row's share.
//
//	… ORDER BY k LIMIT n  =>  SELECT … FROM (SELECT …, ROW_NUMBER() OVER (ORDER BY k) AS i …) WHERE i <= n
func numberRows(s *sqlir.Select, d *dialect.Dialect) {
	keys, limit, offset := s.Order, s.Limit, s.Offset
	s.Order, s.Limit, s.Offset = nil, nil, nil
	if s.Distinct || s.Grouped || s.HasWindow() || slices.ContainsFunc(keys, func(k sqlir.Key) bool { return k.Expr.Has(sqlir.HasSubquery) && k.IsStatic() }) {
		rows := pushDown(s)
		keys = sqlir.MapKeys(keys, func(e *sqlir.Expr) *sqlir.Expr {
			if e.Has(sqlir.HasParam) && !e.Has(sqlir.HasAggregate|sqlir.HasWindow|sqlir.HasSubquery) && !rows.Select.Distinct && !rows.Select.Grouped {
				return exposeRefs(rows, e)
			}
			return rows.Declare("sort_key", e)
		})
	}
	number := pushDown(s).Declare("n", sqlir.RowNumber(keys))
	if offset != nil {
		skipped := offset
		if offset.Op == sqlir.OpWhen {
			skipped = sqlir.Choose(append(slices.Clip(offset.Guards), sqlir.Otherwise), []*sqlir.Expr{offset.Args[0], sqlir.Integer(0)})
		}
		s.Where = append(s.Where, sqlir.Compare(number, ">", skipped))
		number = sqlir.Arith(d.Call("signed", sqlir.Int, number), "-", skipped) // the sum of the two could overflow
	}
	switch {
	case limit == nil:
	case limit.Op == sqlir.OpWhen:
		s.Where = append(s.Where, sqlir.When(limit.Guards[0], sqlir.Compare(number, "<=", limit.Args[0])))
	default:
		s.Where = append(s.Where, sqlir.Compare(number, "<=", limit))
	}
}

// pushDown moves all of s into a derived table, and leaves s selecting its columns.
func pushDown(s *sqlir.Select) *sqlir.Source {
	inner := *s
	inner.Columns = nil
	source := &sqlir.Source{Select: &inner}
	*s = sqlir.Select{Columns: s.Columns, From: []*sqlir.Source{source}}
	for _, c := range s.Columns {
		c.Expr = source.Ref(inner.Add(c.Name, c.Expr))
	}
	return source
}

// exposeRefs returns e, an expression of the SELECT of source, for use outside it.
func exposeRefs(source *sqlir.Source, e *sqlir.Expr) *sqlir.Expr {
	return sqlir.Substitute(e, func(ref *sqlir.Expr) *sqlir.Expr {
		if source.Select.Owns(ref.Source) {
			return source.Declare("", ref)
		}
		return ref
	})
}

// pullFilters: (SELECT x FROM a WHERE p(a.y, outer)) AS t => (SELECT x, y FROM a) AS t WHERE p(t.y, outer).
func pullFilters(source *sqlir.Source, tied []*sqlir.Expr) []*sqlir.Expr {
	for i, cond := range tied {
		tied[i] = exposeRefs(source, cond)
	}
	return tied
}

// pullEqualities does the same through grouping and numbering, which then go by the compared columns too.
//
//	(SELECT COUNT(*) FROM a WHERE a.y = outer GROUP BY k)  =>  (SELECT COUNT(*), y FROM a GROUP BY k, y) WHERE y = outer
func pullEqualities(source *sqlir.Source, tied []*sqlir.Expr) (conds []*sqlir.Expr, ok bool) {
	s := source.Select
	uses := func(e *sqlir.Expr) (local, outer bool) {
		for _, ref := range sqlir.FreeRefs(e) {
			local, outer = local || s.Owns(ref.Source), outer || !s.Owns(ref.Source)
		}
		return local, outer
	}
	var keys []*sqlir.Expr
	for _, cond := range tied {
		if local, _ := uses(cond); !local {
			continue
		}
		if cond.Op == sqlir.OpIsTrue {
			cond = cond.Args[0]
		}
		if cond.Op != sqlir.OpSame && (cond.Op != sqlir.OpCompare || cond.Text != "=") {
			return nil, false
		}
		i := slices.IndexFunc(cond.Args, func(arg *sqlir.Expr) bool { _, outer := uses(arg); return !outer })
		if i < 0 || cond.Args[i].Has(sqlir.HasParam|sqlir.HasSubquery|sqlir.HasDynamic) {
			return nil, false
		}
		if local, _ := uses(cond.Args[1-i]); local {
			return nil, false
		}
		keys = append(keys, cond.Args[i])
	}
	partition(s, keys)
	var replace func(*sqlir.Expr) *sqlir.Expr
	replace = func(e *sqlir.Expr) *sqlir.Expr {
		if slices.Contains(keys, e) {
			return source.Declare("key", e)
		}
		return sqlir.MapArgs(e, replace)
	}
	for _, cond := range tied {
		conds = append(conds, replace(cond))
	}
	return conds, true
}

// partition makes s group and number its rows apart for each value of keys.
func partition(s *sqlir.Select, keys []*sqlir.Expr) {
	for _, key := range keys {
		if s.Grouped && !slices.ContainsFunc(s.GroupBy, func(e *sqlir.Expr) bool { return sqlir.Equal(e, key) }) {
			s.GroupBy = append(s.GroupBy, key)
		}
	}
	var visit func(*sqlir.Expr) *sqlir.Expr
	visit = func(e *sqlir.Expr) *sqlir.Expr {
		if e.Op != sqlir.OpRowNumber {
			return sqlir.MapArgs(e, visit)
		}
		c := *e
		c.Args = slices.Concat(e.Args, keys)
		return sqlir.New(c)
	}
	for _, c := range s.Columns {
		c.Expr = visit(c.Expr)
	}
}

// throughDomain handles any correlation. The derived table is joined with the
// distinct values that the outer columns can take, and uses those instead.
//
//	(SELECT f(o.x) FROM a) AS t  =>  (SELECT f(d.x), d.x FROM (SELECT DISTINCT x FROM o) AS d, a) AS t WHERE t.x IS o.x
func (dc *decorrelator) throughDomain(source *sqlir.Source) (conds []*sqlir.Expr) {
	s := source.Select
	outer := s.FreeRefs()
	parts := s.Parts
	if s.SetOp == "" {
		parts = []*sqlir.Select{s}
	}
	var columns []*sqlir.Column
	for _, p := range parts {
		keys := dc.addDomains(p, outer)
		partition(p, keys)
		columns = nil
		for _, key := range keys {
			columns = append(columns, p.Add("key", key))
		}
		dc.detachSources(p)
	}
	for i, c := range columns {
		if s.SetOp != "" {
			c = s.Add(c.Name, &sqlir.Expr{Op: sqlir.OpLiteral, Kind: c.Expr.Kind, Traits: c.Expr.Traits})
		}
		conds = append(conds, sqlir.Same(source.Ref(c), outer[i]))
	}
	return conds
}

// addDomains gives s a domain for each outer source, and returns the domains' columns for refs.
func (dc *decorrelator) addDomains(s *sqlir.Select, refs []*sqlir.Expr) []*sqlir.Expr {
	keys := make([]*sqlir.Expr, len(refs))
	var domains []*sqlir.Source
	for i, first := range refs {
		if keys[i] != nil {
			continue
		}
		if dc.domains++; dc.domains > maxDomains {
			panic(sqlir.TooLarge{})
		}
		// More values than the outer rows have do no harm, so the source's filters and limit can go.
		outer := *first.Source
		outer.Left, outer.On, outer.Lateral = false, nil, false
		values := &sqlir.Select{From: []*sqlir.Source{&outer}, Distinct: true}
		var indexes []int
		for j, ref := range refs {
			if ref.Source == first.Source {
				indexes = append(indexes, j)
				values.Add("", outer.Ref(ref.Column))
			}
		}
		values = sqlir.Clone(values)
		if rows := values.From[0].Select; rows != nil {
			rows.Order, rows.Limit, rows.Offset = nil, nil, nil
		}
		if first.Source.Left {
			values = withNulls(values)
		}
		domain := &sqlir.Source{Select: values}
		for n, j := range indexes {
			keys[j] = domain.Ref(values.Columns[n])
		}
		domains = append(domains, domain)
	}
	s.Substitute(func(ref *sqlir.Expr) *sqlir.Expr {
		if i := slices.IndexFunc(refs, func(outer *sqlir.Expr) bool { return sqlir.Equal(outer, ref) }); i >= 0 {
			return keys[i]
		}
		return ref
	})
	s.From = append(domains, s.From...)
	return keys
}

// withNulls adds the row that a left join gives where nothing matched.
func withNulls(values *sqlir.Select) *sqlir.Select {
	nulls := new(sqlir.Select)
	for _, c := range values.Columns {
		nulls.Add(c.Name, sqlir.Null(c.Expr.Kind))
	}
	values.Distinct = false
	return sqlir.Combine("UNION", values, nulls)
}
