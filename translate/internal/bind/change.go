package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// change binds an update or a delete.
func (b *binder) change(r *relation, c *tree.Clause) *Statement {
	t := r.target
	returns := c.Op == tree.UpdateReturning || c.Op == tree.DeleteReturning
	if returns && !b.isWhole(t) {
		return nil
	}
	takesSteps := !b.Dialect.Writes.Returning && (returns || r.draft.lock() == sqlir.SkipLock)
	out := b.changeRows(b.wrap(r), c)
	if returns {
		out.Projector = b.rowReader(t, c)
	}
	switch {
	case takesSteps && out.Change.Keys != nil:
		out.ByKeys = b.changeRows(b.wrap(b.foundRows(t)), c)
		if returns {
			out.Reread = b.reread(t)
		}
	case takesSteps:
		b.reportf(c, finding.Write, "on %s this %s has to find its rows before it changes them, and table %s has no key to name them by; "+
			"tag its key fields with `db:\",key\"`", b.Dialect.Name, c.Op, t.table.Name)
	case returns:
		out.Change.Returning = b.returning(t)
	}
	return out
}

// changeRows binds a change to the rows of r, as a SELECT of their keys and new values.
func (b *binder) changeRows(r *relation, c *tree.Clause) *Statement {
	t := r.target
	change := &sqlir.Change{Table: t.name(), Keys: t.keyNames(), Deletes: deletes(c.Op)}
	for _, key := range r.identity {
		r.draft.columns.Add("id", key)
	}
	if !change.Deletes {
		change.Set = b.newValues(r, b.updated(r.row, c.Args[0]), c.Args[0], c)
		change.Generated = t.generated()
	}
	write := t.newWrite(c)
	write.Written = surelyAssigned(change.Set)
	return &Statement{Op: c.Op, Rows: r.draft.freeze(), Change: change, Write: write}
}

func surelyAssigned(set []sqlir.NewValue) (columns []string) {
	for _, value := range set {
		if value.Renumbers == nil {
			columns = append(columns, value.Column)
		}
	}
	return columns
}

// foundRows returns the rows of t whose keys an earlier statement has found.
func (b *binder) foundRows(t *target) *relation {
	r := b.tableRows(t)
	r.draft.where = []sqlir.Expr{b.Dialect.AmongFound(r.identity)}
	return r
}

// reread returns all the columns of those rows, as they are now and not as a snapshot has them.
func (b *binder) reread(t *target) *sqlir.Select {
	r := b.foundRows(t)
	r.draft.eachTable(func(table *tableDraft) { table.lock = sqlir.UpdateLock })
	for i, c := range t.columns {
		r.draft.columns.Add(c.Name, b.Dialect.Fetched(r.draft.from[0].ref(t.stored[i])))
	}
	return r.draft.freeze()
}

// updated returns row after the lambda of an Update or a Merge, which may take further arguments.
func (b *binder) updated(row value, lambda tree.Expr, more ...value) value {
	return b.apply(lambda, nil, append([]value{addressOf(tree.PointerTo(row.typ()), row)}, more...)...)
}

// newValues returns what lambda assigns, which leaves the row of r as changed. The values that depend on the row become columns of r.
func (b *binder) newValues(r *relation, changed value, lambda tree.Expr, at place) []sqlir.NewValue {
	if is[*computed](changed) {
		b.require(changed, at)
		return nil
	}
	b.checkUnmapped(r.row, changed, bodyOf(lambda))
	t := r.target
	var set []sqlir.NewValue
	for i, column := range t.columns {
		before, isReadable := b.columnOf(r.row, column).(*scalar)
		after := b.columnOf(changed, column)
		if !isReadable || isUnchanged(before, after) || t.ignores(i, after) { // checkUnmapped has seen to the first
			continue
		}
		stored := b.stored(after, before.sql, at)
		if sqlir.Equal(stored, before.sql) {
			continue
		}
		value := newValue(r.draft, column, stored)
		if k, isKnown := after.(*known); isKnown && column.Auto && constantOf(after) == nil {
			value.Renumbers = k.expr
		}
		set = append(set, value)
	}
	if surelyAssigned(set) == nil { // the rows are still to be counted, so one column is given the value that it has
		column := t.columns[t.assignable()]
		set = slices.DeleteFunc(set, func(v sqlir.NewValue) bool { return v.Column == column.Name })
		set = append(set, newValue(r.draft, column, b.raw(b.columnOf(r.row, column), at)))
	}
	return set
}

// ignores reports whether assigning v to column i leaves that to the database.
func (t *target) ignores(i int, v value) bool {
	column := t.columns[i]
	if !column.Auto {
		return column.Generated
	}
	if literal := constantOf(v); isZero(v) || literal != nil && literal.String() == "0" {
		return true
	}
	takesNoValue := t.real[i] != nil && t.real[i].Generation.RefusesValues()
	return takesNoValue && t.isOfAnotherRow(v, column)
}

// isOfAnotherRow reports whether v is the same field of a row from Go, as after *r = p.
func (t *target) isOfAnotherRow(v value, column mapping.Column) bool {
	k, isKnown := v.(*known)
	if !isKnown {
		return false
	}
	e := k.expr
	for _, i := range slices.Backward(column.Path) {
		field, ok := e.(*tree.Field)
		if !ok || field.Index != i {
			return false
		}
		e = field.X
	}
	return tree.Identical(e.Info().Type, t.table.Type.Args[0])
}

// assignable returns the index of a column that can be given its own value.
func (t *target) assignable() int {
	for i, c := range t.columns {
		if !c.Auto && !c.Generated && t.stored[i] != nil && (t.real[i] == nil || t.real[i].Generation == "") {
			return i
		}
	}
	return 0
}

// stored returns v as it is assigned to a column. column is its old value, or stands for that.
func (b *binder) stored(v value, column sqlir.Expr, at place) sqlir.Expr {
	if column.Kind() == sqlir.KindDocument || column.Kind() == sqlir.KindArray {
		return b.Dialect.Stored(b.wholeLike(v, column, at), column)
	}
	return b.Dialect.Stored(b.held(v, at), column)
}

func newValue(rows *draft, column mapping.Column, e sqlir.Expr) sqlir.NewValue {
	if sqlir.IsConstant(e) {
		return sqlir.NewValue{Column: column.Name, Constant: e}
	}
	index := len(rows.columns.Outputs())
	rows.columns.Add(column.Name, e)
	return sqlir.NewValue{Column: column.Name, Index: index}
}

// checkUnmapped reports an assignment that no column would keep.
func (b *binder) checkUnmapped(old, changed value, at place) {
	row, ok := old.(*record)
	if !ok {
		return
	}
	isReplacedWhole := is[*known](changed)
	for i, before := range row.fields {
		after := b.field(changed, i)
		switch before.(type) {
		case *record:
			b.checkUnmapped(before, after, at)
		case *known:
			if !isZero(after) && !isReplacedWhole {
				b.reportf(at, finding.Unmapped, "field %s has no column, so assigning to it changes nothing; map it, or leave it alone", row.t.Fields[i].Name)
			}
		case *computed:
			if after != before {
				b.require(before, at)
			}
		}
	}
}
