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
		return slices.Contains(conflict.Keys, v.Column) && !isOwnValue(v, out.Rows)
	})
	return out
}

// isOwnValue reports whether v gives its column the value that either row has for it.
func isOwnValue(v sqlir.NewValue, rows *sqlir.Select) bool {
	if v.Constant != nil {
		return false
	}
	ref, ok := rows.Columns[v.Index].Value.(*sqlir.Ref)
	return ok && ref.Column.Name == v.Column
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
