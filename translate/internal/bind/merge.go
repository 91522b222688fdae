package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// merge binds InsertNew and Merge.
func (b *binder) merge(in insertion, c *tree.Clause) *Statement {
	in.keys = b.conflictKey(in.target, c.Args[1])
	out := b.tuple(in)
	conflict := new(sqlir.Conflict)
	for _, key := range in.keys {
		conflict.Keys = append(conflict.Keys, key.Name)
	}
	out.Insert.Conflict = conflict
	out.Write.Keys = conflict.Keys
	pieces := out.Write.Pieces
	if c.Op == tree.InsertNew {
		pieces.SkipsTaken = b.Dialect.Writes.Conflicts.Skip == nil
		if pieces.SkipsTaken && pieces.Key == nil && in.keys != nil {
			b.reportf(c, finding.Dialect, "%s cannot tell whether a generated key was the one that is taken; use Merge", b.Dialect.Name)
		}
		return out
	}

	r := b.tableRows(in.target)
	proposed, proposedRow := b.proposed(in.target)
	r.draft.from = append(r.draft.from, proposed)
	out.Change = &sqlir.Change{Table: in.name(), Set: b.newValues(r, b.updated(r.row, c.Args[2], proposedRow), c.Args[2], c)}
	out.Rows = r.draft.freeze()
	pieces.Changes = true
	pieces.OneByOne = slices.ContainsFunc(out.Change.Set, func(v sqlir.NewValue) bool {
		return slices.Contains(conflict.Keys, v.Column) && (v.Constant != nil || !isOwnValue(out.Rows.Columns[v.Index].Value, v.Column))
	})
	if db := b.catalogOf(in.table); pieces.OneByOne && !b.Dialect.Writes.Returning && (db == nil || db.Engine != b.Dialect.Writes.ReturningOn) {
		b.reportf(c.Args[2], finding.Dialect, "%s reads a merged row back by its key, which this function changes; change the key in an Update", b.Dialect.Name)
	}
	return out
}

// isOwnValue reports whether e is the value that the stored or the proposed row has for a column.
func isOwnValue(e sqlir.Expr, column string) bool {
	isOther := func(e sqlir.Expr) bool { return !isOwnValue(e, column) }
	switch e := e.(type) {
	case *sqlir.Ref:
		return e.Column.Name == column
	case *sqlir.CaseExpr:
		return !isOther(e.Else) && !slices.ContainsFunc(e.Arms, func(arm sqlir.Arm) bool { return isOther(arm.Value) })
	case *sqlir.ChooseExpr:
		return !slices.ContainsFunc(e.Variants, isOther)
	}
	return false
}

// proposed returns the row that an insert could not add, and a source that stands for it.
func (b *binder) proposed(t *target) (*source, value) {
	table := new(tableDraft)
	s := b.newSource(table)
	return s, t.row(func(i int, c mapping.Column) value {
		if c.Auto || c.Generated { // each engine has something else there
			return zero(c.Field.Type)
		}
		column := *t.stored[i]
		column.Stored = false
		table.columns = append(table.columns, &column)
		return &scalar{t: c.Field.Type, sql: s.ref(&column)}
	})
}

// conflictKey returns the columns that the lambda key picks.
func (b *binder) conflictKey(t *target, key tree.Expr) (columns []mapping.Column) {
	var pick func(value) bool
	pick = func(v value) bool {
		switch v := v.(type) {
		case *record:
			return !slices.ContainsFunc(v.fields, func(field value) bool { return !pick(field) })
		case *known:
			return v.unmapped
		case *scalar:
			ref, isColumn := v.sql.(*sqlir.Ref)
			if !isColumn || wholeOf(v) != nil {
				return false
			}
			b.checkKeyType(v.t, bodyOf(key))
			c := t.columns[slices.Index(t.stored, ref.Column)]
			if !slices.ContainsFunc(columns, func(other mapping.Column) bool { return other.Name == c.Name }) {
				columns = append(columns, c)
			}
			return true
		}
		return false
	}
	if !pick(b.apply(key, nil, b.tableRows(t).row)) || columns == nil {
		b.reportf(bodyOf(key), finding.Write, "this key must be the columns of a unique index, as they are: return one field of the row, or a struct of several")
		return nil
	}
	return columns
}
