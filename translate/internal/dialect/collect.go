package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// Collect returns the aggregate that gathers rows of cells, in the order of
// keys, as a JSON array of arrays.
func (d *Dialect) Collect(cells []*sqlir.Expr, keys []sqlir.Key) *sqlir.Expr {
	list := sqlir.Expr{Op: sqlir.OpList}
	for _, cell := range cells {
		list.Args = append(list.Args, d.Call("cell/"+cell.Kind.String(), cell.Kind, cell))
	}
	if d.MissortsNulls {
		keys = withoutNulls(keys)
	}
	row := d.Call("row", sqlir.JSON, sqlir.New(list))
	e := *d.Aggregate("collect", sqlir.JSON, row, sqlir.New(sqlir.Expr{Op: sqlir.OpOrder, Order: keys}))
	e.Traits = 0
	return &e
}

// withoutNulls: ORDER BY x => ORDER BY x IS NOT NULL, COALESCE(x, 0).
func withoutNulls(keys []sqlir.Key) (out []sqlir.Key) {
	for _, k := range keys {
		if k.Nullable || k.Expr.Is(sqlir.Nullable) {
			blank := sqlir.Literal(k.Expr.Kind, "''")
			if k.Expr.Kind <= sqlir.Float {
				blank = sqlir.Literal(k.Expr.Kind, "0")
			}
			present := k
			present.Expr, k.Expr = sqlir.NotNull(k.Expr), sqlir.Coalesce(k.Expr, blank)
			out = append(out, present)
		}
		out = append(out, k)
	}
	return out
}
