package bind

import (
	"go/constant"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// insertFrom binds InsertFrom, as a SELECT of the values that depend on the row.
func (b *binder) insertFrom(t *target, c *tree.Clause) *Statement {
	r := b.wrap(b.query(c.Args[0], nil))
	if is[*computed](r.row) {
		b.require(r.row, c)
		return nil
	}
	if r.order.matters { // it decides the numbers of the rows
		r.draft.paging.Order = b.sortKeys(r)
	}
	insert := &sqlir.Insert{Target: t.source()}
	change := &sqlir.Change{Table: t.name(), Generated: t.generated()}
	for i, column := range t.columns {
		v := b.columnOf(r.row, column)
		if column.Auto || column.Generated || column.Default && isZeroConstant(v) {
			continue
		}
		anyRow := b.Dialect.ColumnOf(t.name(), column.Name, t.stored[i].Type)
		stored := b.stored(v, anyRow, c)
		if column.Default && constantOf(v) == nil {
			stored = b.Dialect.OrDefault(b.isUnset(v, column, c), stored, anyRow, b.defaultOf(t, i, c))
		}
		insert.Values = append(insert.Values, sqlir.Assignment{Column: column.Name})
		change.Set = append(change.Set, newValue(r.draft, column, stored))
		change.Generated = append(change.Generated, anyRow)
	}
	if insert.Values == nil {
		b.reportf(c, finding.Write, "this InsertFrom leaves every column to the database, which INSERT … SELECT cannot; use InsertAll")
	}
	write := t.newWrite(c)
	write.Written = insert.Columns()
	return &Statement{Op: c.Op, Rows: r.draft.freeze(), Change: change, Insert: insert, Write: write}
}

func isZeroConstant(v value) bool {
	switch c := constantOf(v); {
	case c == nil:
		return isZero(v)
	case c.Kind() == constant.Bool:
		return !constant.BoolVal(c)
	case c.Kind() == constant.String:
		return constant.StringVal(c) == ""
	default:
		return constant.Sign(c) == 0
	}
}

// isUnset returns whether v, which is for a column that is tagged default, is Go's zero value.
func (b *binder) isUnset(v value, column mapping.Column, at place) sqlir.Expr {
	if k, ok := v.(*known); ok {
		return b.sql(&known{expr: tree.Not(dialect.IsSet(k.expr).Cond)}, at)
	}
	switch column.Class {
	case mapping.Bytes, mapping.Decimal, mapping.List, mapping.Document, mapping.Custom:
		if mapping.NullableElem(v.typ()) == nil {
			b.reportf(at, finding.Write, "SQL cannot tell when field %s is zero, and so is left to its default; leave it out of the rows, or use InsertAll", column.Field.Name)
			return sqlir.False
		}
	}
	return b.same(v, zero(v.typ()), asKeys, at)
}

// defaultOf returns the SQL for the default of column i, which only a catalog has.
func (b *binder) defaultOf(t *target, i int, at place) string {
	if t.real[i] == nil {
		b.reportf(at, finding.Write, "field %s gets its default where it is zero, and INSERT … SELECT has no word for that; "+
			"leave the field out of the rows, or run linqgen pull", t.columns[i].Field.Name)
		return ""
	}
	return t.real[i].Default
}
