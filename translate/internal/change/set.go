package change

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// safeOrder returns the assignments in an order in which each reads the old
// values of all columns. It fails if two of them read each other's.
func (p planner) safeOrder() (ordered []sqlir.NewValue, ok bool) {
	if !p.dialect.Avoids(dialect.ReadingAssignedColumn) {
		return p.Set, true
	}
	rest := slices.Clone(p.Set)
	isUnread := func(assigned sqlir.NewValue) bool {
		return !slices.ContainsFunc(rest, func(reader sqlir.NewValue) bool {
			return reader.Column != assigned.Column && p.reads(reader, assigned.Column)
		})
	}
	for len(rest) > 0 {
		i := slices.IndexFunc(rest, isUnread)
		if i < 0 {
			return nil, false
		}
		ordered = append(ordered, rest[i])
		rest = slices.Delete(rest, i, i+1)
	}
	return ordered, true
}

func (p planner) reads(v sqlir.NewValue, column string) bool {
	isColumn := func(ref *sqlir.Ref) bool {
		return ref.Column.Name == column && (ref.Column.Stored || ref.Alias == p.proposed && mayBeLong(ref.Kind()))
	}
	return v.Constant == nil && sqlir.UsesAny(p.rows.Columns[v.Index].Value, isColumn)
}

// mayBeLong reports whether a column of some kind may be a TEXT or a BLOB.
func mayBeLong(kind sqlir.Kind) bool {
	return kind != sqlir.KindBool && kind != sqlir.KindInt && kind != sqlir.KindFloat && !kind.IsTime()
}

// assignments returns set, with what valueAt gives for each column of the SELECT. Those with a guard
// come last. They are all constants, so that no other assignment minds where they stand.
func (p planner) assignments(set []sqlir.NewValue, valueAt func(int) sqlir.Expr) []sqlir.Assignment {
	var always, guarded []sqlir.Assignment
	for _, v := range set {
		assignment := sqlir.Assignment{Column: v.Column, Value: v.Constant}
		if v.Constant == nil {
			assignment.Value = valueAt(v.Index)
		}
		if v.Renumbers == nil {
			always = append(always, assignment)
		} else if guard, mayHold := p.renumbers(v); mayHold {
			assignment.Guard = guard
			guarded = append(guarded, assignment)
		}
	}
	return append(always, guarded...)
}

// renumbers returns when v gives an auto column another value. An identity column cannot be assigned even its own.
//
//	Where(r.ID == id).Update(*r = p)  =>  if p.ID is not zero, and p.ID != id
func (p planner) renumbers(v sqlir.NewValue) (guard tree.Guard, mayHold bool) {
	guard = dialect.IsSet(v.Renumbers)
	old := p.pinned(v.Column)
	switch {
	case old == nil || !tree.Identical(old.Info().Type, v.Renumbers.Info().Type):
		return guard, true
	case gosrc.IsSamePlace(trees.SpelledOut(old), trees.SpelledOut(v.Renumbers)):
		return guard, false
	}
	differs := tree.Guard{Cond: tree.Test(v.Renumbers, token.NEQ, old), Text: gosrc.Text(v.Renumbers) + " != " + gosrc.Text(old)}
	return guard.And(differs), true
}

// pinned returns the Go value that the filter requires an integer column of the written rows to equal, or nil.
func (p planner) pinned(column string) tree.Expr {
	owner := p.owner()
	isColumn := func(e sqlir.Expr) bool {
		ref, ok := e.(*sqlir.Ref)
		return ok && ref.Alias == owner.From[0].Alias && ref.Column.Name == column
	}
	for _, term := range owner.Where {
		equality := sqlir.AsEquality(term)
		switch {
		case equality == nil:
		case isColumn(equality.X) && sqlir.GoValue(equality.Y) != nil:
			return sqlir.GoValue(equality.Y)
		case isColumn(equality.Y) && sqlir.GoValue(equality.X) != nil:
			return sqlir.GoValue(equality.X)
		}
	}
	return nil
}
