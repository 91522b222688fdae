package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// A List is a Go slice as rows. The slice travels as one parameter, a JSON array.
type List struct {
	Rows     *sqlir.FunctionRows
	Cells    []sqlir.Expr // the values of one element
	Position sqlir.Expr   // grows with the index of the element
}

// List returns one row for each element of a JSON array, to be read under the
// given alias. Each element has cells of the given types. It returns nil if the
// engine cannot take one of those.
func (d *Dialect) List(alias *sqlir.Alias, array sqlir.Expr, cells []sqlir.Type) *List {
	return d.hooks.list(d, &listBuilder{alias: alias}, array, cells)
}

// IsFlat reports whether a list with these cells is an array of values, and not of arrays.
func IsFlat(cells []sqlir.Type) bool {
	return len(cells) == 1 && cells[0].Kind != sqlir.KindBytes && cells[0].Kind != sqlir.KindCustom
}

// A listBuilder collects the columns that a dialect reads from its function for lists.
type listBuilder struct {
	alias   *sqlir.Alias
	columns []*sqlir.Column
}

func (b *listBuilder) column(name string, t sqlir.Type) sqlir.Expr {
	column := &sqlir.Column{Name: name, Type: t}
	b.columns = append(b.columns, column)
	return sqlir.Source{Alias: b.alias}.Ref(column)
}

// finish returns the list whose rows call gives, numbered by the named column.
func (b *listBuilder) finish(call sqlir.Expr, cells []sqlir.Expr, positionName string) *List {
	position := b.column(positionName, sqlir.Int)
	return &List{Rows: &sqlir.FunctionRows{Call: call, Columns: b.columns}, Cells: cells, Position: position}
}

// element applies a template that reads one cell from the columns of a list.
func (d *Dialect) element(t template, cell sqlir.Type, columns ...sqlir.Expr) sqlir.Expr {
	return d.Fill(ownForm("element", t), cell, columns...)
}
