package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// Collect returns the aggregate that gathers rows of cells, in the order of
// keys, as a JSON array of arrays.
func (d *Dialect) Collect(cells []*sqlir.Expr, keys []sqlir.Key) *sqlir.Expr {
	list := sqlir.Expr{Op: sqlir.OpList}
	for _, cell := range cells {
		list.Args = append(list.Args, d.Call("cell/"+cell.Kind.String(), cell.Kind, cell))
	}
	row := d.Call("row", sqlir.JSON, sqlir.New(list))
	e := *d.Aggregate("collect", sqlir.JSON, row, sqlir.New(sqlir.Expr{Op: sqlir.OpOrder, Order: keys}))
	e.Traits = 0
	return &e
}
