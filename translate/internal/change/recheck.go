package change

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// restated returns the rows with what their filter implies through a subquery on their own table.
// The engine does not run a subquery again for a row that has changed while the write waited for it.
//
//	WHERE id = (SELECT MIN(id) FROM jobs WHERE state = 'new')  =>  … AND state = 'new'
func (p planner) restated() *sqlir.Select {
	if len(p.Keys) != 1 {
		return p.rows
	}
	return p.restatedIn(p.rows)
}

func (p planner) restatedIn(s *sqlir.Select) *sqlir.Select {
	next := *s
	target := s.From[0]
	if inner := target.Select(); inner != nil {
		next.From = slices.Concat([]sqlir.Source{target.WithQuery(p.restatedIn(inner))}, s.From[1:])
		return s.Updated(next)
	}
	isKey := func(e sqlir.Expr) bool {
		ref, ok := e.(*sqlir.Ref)
		return ok && ref.Alias == target.Alias && ref.Column.Name == p.Keys[0]
	}
	for _, term := range s.Where {
		guard, test := sqlir.Unguarded(term)
		query, key := keyedBy(test, isKey)
		if query == nil {
			continue
		}
		for _, implied := range p.filterOf(query, key, target) {
			implied = sqlir.When(guard, implied)
			if !sqlir.Among(next.Where, implied) {
				next.Where = append(slices.Clip(next.Where), implied)
			}
		}
	}
	return s.Updated(next)
}

// keyedBy returns the subquery in which a term finds the key of a row, and the value there that must equal it. Both may be nil.
func keyedBy(term sqlir.Expr, isKey func(sqlir.Expr) bool) (*sqlir.Select, sqlir.Expr) {
	otherSide := func(e sqlir.Expr) sqlir.Expr {
		switch equality := sqlir.AsEquality(e); {
		case equality != nil && isKey(equality.X):
			return equality.Y
		case equality != nil && isKey(equality.Y):
			return equality.X
		}
		return nil
	}
	if scalar, ok := otherSide(term).(*sqlir.ScalarExpr); ok {
		return scalar.Query, scalar.Query.Columns[0].Value
	}
	switch term := term.(type) {
	case *sqlir.InExpr:
		if isKey(term.X) {
			return term.Query, term.Query.Columns[0].Value
		}
	case *sqlir.ExistsExpr:
		for _, inner := range term.Query.Where {
			if key := otherSide(inner); key != nil {
				return term.Query, key
			}
		}
	}
	return nil, nil
}

// filterOf returns, as tests of target, the terms that s requires of the row whose key is value. It returns
// nil unless that is a row of the written table, and leaves out the terms that use anything else.
func (p planner) filterOf(s *sqlir.Select, value sqlir.Expr, target sqlir.Source) (terms []sqlir.Expr) {
	if p.dialect.IsAggregate(value, dialect.Minimum, dialect.Maximum) {
		value = value.(*sqlir.Aggregate).Args[0]
	}
	key, ok := value.(*sqlir.Ref)
	if !ok || !s.Owns(key) {
		return nil
	}
	source := s.From[s.SourceIndex(key.Alias)]
	if inner := source.Select(); inner != nil {
		return p.filterOf(inner, inner.ValueOf(key.Column), target)
	}
	if !p.isTable(source) || key.Column.Name != p.Keys[0] {
		return nil
	}
	isOther := func(ref *sqlir.Ref) bool { return ref.Alias != source.Alias }
	for _, term := range s.Where {
		if term.Has(sqlir.HasSubquery|sqlir.HasDynamic) || sqlir.UsesAny(term, isOther) || sqlir.Contains(term, isUsers) {
			continue
		}
		terms = append(terms, sqlir.Substitute(term, func(ref *sqlir.Ref) sqlir.Expr { return ref.Redirected(target.Alias, ref.Column) }))
	}
	return terms
}

// isUsers reports whether e is SQL that a user wrote, which may give another value each time.
func isUsers(e sqlir.Expr) bool {
	call, ok := e.(*sqlir.Call)
	return ok && call.Form.Opaque
}
