package simplify

import (
	"errors"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// What no rewrite can make an engine take.
var (
	// ErrStepNeedsLateral says that a step of a recursion has to read the rows that are reached inside a derived table.
	ErrStepNeedsLateral = errors.New("a step needs LATERAL")
	// ErrSelectUsesRow says that a user's SELECT has an argument from a row that it cannot see.
	ErrSelectUsesRow = errors.New("a user's SELECT uses an outer row")
)

// Fits returns why the engine would refuse q, which is simplified, or nil.
func Fits(q sqlir.Query, d *dialect.Dialect) error {
	var steps []*sqlir.Select
	var err error
	var visit func(sqlir.Query, sqlir.Place)
	visit = func(q sqlir.Query, place sqlir.Place) {
		if set := sqlir.AsRecursion(q); set != nil {
			steps = append(steps, set.Parts[1:]...)
		}
		if s, ok := q.(*sqlir.Select); ok && err == nil {
			err = sourcesFit(s, slices.Contains(steps, s), d.Queries)
		}
		sqlir.EachChild(q, place, visit)
	}
	visit(q, sqlir.AtRoot)
	return err
}

func sourcesFit(s *sqlir.Select, isStep bool, allowed dialect.Queries) error {
	for i, source := range s.From {
		switch rows := source.Rows.(type) {
		case *sqlir.Reached:
			if !isStep || i > 0 {
				return ErrStepNeedsLateral
			}
		case *sqlir.FunctionRows:
			isTooFar := !allowed.Lateral && s.UsesOwn(rows.Call) || !allowed.Correlated && s.UsesOuter(rows.Call)
			if rows.IsSelect && isTooFar {
				return ErrSelectUsesRow
			}
		}
	}
	return nil
}
