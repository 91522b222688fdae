package simplify

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// pinsOneRow reports whether the sources of s can give at most one row that passes its filter, for each value of given.
func pinsOneRow(s *sqlir.Select, given []sqlir.Expr) bool {
	if slices.ContainsFunc(s.From, func(source sqlir.Source) bool { return uniqueKeys(source) == nil }) {
		return false
	}
	p := pinning{query: s, given: given}
	for progress := true; progress; {
		progress = false
		for _, source := range s.From {
			if !slices.Contains(p.pinned, source.Alias) && p.pins(source) {
				p.pinned = append(p.pinned, source.Alias)
				progress = true
			}
		}
	}
	return len(p.pinned) == len(s.From)
}

func uniqueKeys(source sqlir.Source) [][]string {
	if table, ok := source.Rows.(*sqlir.Table); ok {
		return table.Unique
	}
	return nil
}

// A pinning finds the sources of a SELECT that can have only one row.
type pinning struct {
	query  *sqlir.Select
	given  []sqlir.Expr
	pinned []*sqlir.Alias
}

func (p *pinning) pins(source sqlir.Source) bool {
	isLoose := func(name string) bool { return !p.fixes(source, name) }
	return slices.ContainsFunc(uniqueKeys(source), func(key []string) bool { return !slices.ContainsFunc(key, isLoose) })
}

// fixes reports whether a column of source has one value, which is not NULL. A unique key allows many NULLs.
func (p *pinning) fixes(source sqlir.Source, name string) bool {
	isColumn := func(e sqlir.Expr) bool {
		return sqlir.IsRefTo(e, source.Alias) && e.(*sqlir.Ref).Column.Name == name
	}
	for _, e := range p.given {
		if isColumn(e) && e.(*sqlir.Ref).Column.NotNull {
			return true
		}
	}
	equates := func(column, other sqlir.Expr) bool {
		return isColumn(column) && p.isFixed(other) && dialect.KeepsUniqueness(column, other)
	}
	for _, term := range concat(p.query.Where, source.On) {
		equality := sqlir.AsEquality(withoutIsTrue(term))
		if equality != nil && (equates(equality.X, equality.Y) || equates(equality.Y, equality.X)) {
			return true
		}
	}
	return false
}

func (p *pinning) isFixed(e sqlir.Expr) bool {
	varies := func(ref *sqlir.Ref) bool {
		return p.query.Owns(ref) && !slices.Contains(p.pinned, ref.Alias) && !sqlir.Among(p.given, ref)
	}
	return !sqlir.UsesAny(e, varies) && !isVolatile(e)
}

// dropNeedlessDistinct removes a DISTINCT whose columns tell the rows apart anyway.
//
//	SELECT DISTINCT id, name FROM a  =>  SELECT id, name FROM a
func dropNeedlessDistinct(s *sqlir.Select, _ site) *sqlir.Select {
	if !s.Distinct || s.Grouped {
		return s
	}
	var values []sqlir.Expr
	for _, column := range s.Columns {
		values = append(values, column.Value)
	}
	next := *s
	next.Distinct = !pinsOneRow(s, values)
	return s.Updated(next)
}

// dropNeedlessKeys ends an order, also that of a window, where a unique key leaves no ties.
//
//	ORDER BY email, id        =>  ORDER BY email
//	WHERE id = 5 ORDER BY x   =>  WHERE id = 5
//
// A key that may be NULL leaves ties, unless the filter compares it.
func dropNeedlessKeys(s *sqlir.Select, _ site) *sqlir.Select {
	if s.Grouped || len(s.Order) == 0 && !s.HasWindow() {
		return s
	}
	var shorten func(sqlir.Expr) sqlir.Expr
	shorten = func(e sqlir.Expr) sqlir.Expr {
		if !e.Has(sqlir.HasWindow) {
			return e
		}
		if w, ok := e.(*sqlir.Window); ok {
			needed, _ := keysNeeded(s, w.Partition, w.Order)
			return w.WithFirstKeys(max(needed, 1))
		}
		return sqlir.MapOperands(e, shorten)
	}
	next := *s.MapExprs(shorten)
	if needed, isTotal := keysNeeded(s, nil, s.Order); isTotal {
		next.Order = next.Order[:needed]
		next.Notes &^= sqlir.NoteTies
	}
	return s.Updated(next)
}

// keysNeeded returns how many of keys can decide the order of the rows of s that agree in given, and whether they leave no ties.
func keysNeeded(s *sqlir.Select, given []sqlir.Expr, keys []sqlir.Key) (n int, isTotal bool) {
	given = slices.Clip(given)
	for i, key := range keys {
		if pinsOneRow(s, given) {
			return i, true
		}
		if key.IsStatic() {
			given = append(given, key.Expr)
		}
	}
	return len(keys), pinsOneRow(s, given)
}
