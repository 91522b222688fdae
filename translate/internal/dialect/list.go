package dialect

import (
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A List is a Go slice as rows. The slice travels as one parameter, a JSON array.
type List struct {
	Rows     *sqlir.FunctionRows
	Cells    []sqlir.Expr // the values of one element
	Position sqlir.Expr   // grows with the index of the element
}

// A Cell is one value in each element of a [List].
type Cell struct {
	Type sqlir.Type

	// Sends is for a cell of KindCustom. It returns a guard on what the Valuers give, by the named function of linqrt.
	Sends func(function, text string) tree.Guard
}

// List returns one row for each element of a JSON array, to be read under the
// given alias. It returns nil if the engine cannot take one of the cells.
func (d *Dialect) List(alias *sqlir.Alias, array sqlir.Expr, cells []Cell) *List {
	return d.hooks.list(d, &listBuilder{alias: alias}, array, cells)
}

// IsFlat reports whether a list with these cells is an array of values, and not of arrays.
func IsFlat(cells []Cell) bool {
	return len(cells) == 1 && cells[0].Type.Kind != sqlir.KindBytes && cells[0].Type.Kind != sqlir.KindCustom
}

// CellOf returns the type of a cell that holds value, to be compared with values of type like, and the Go that encodes it.
func (d *Dialect) CellOf(value tree.Expr, like sqlir.Type) (sqlir.Type, tree.Expr) {
	t := sqlir.Type{Kind: like.Kind}
	var how encoding
	if s := storageIn(like); s.recodes || like.Kind == sqlir.KindCustom && s.cast != "" { // it has no plain form
		t = like
		how = s.encoding
	} else if s.lookUp == byAnyUint64 {
		t = Unsigned
		how = asDigits
	} else if s.unsigned {
		t = like
		how = asDigits
	}
	param := d.param(value, t, how).(*sqlir.Param)
	return param.Type(), param.Encoded
}

// SliceParam returns the parameter that the named function of linqrt makes of a slice, given the Go for each element.
func SliceParam(slice tree.Expr, t sqlir.Type, function string, encode func(elem tree.Expr) tree.Expr) sqlir.Expr {
	encoder := EncoderLiteral(slice.Info().Type.Elem, encode)
	encoding := function + gosrc.Text(encoder)
	return sqlir.NewParam(t, 0, slice, tree.CallOf(gosrc.Runtime, function, Any, slice, encoder), encoding)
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
	return d.fill(t, cell, columns...)
}
