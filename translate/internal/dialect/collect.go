package dialect

import "github.com/linqvet/linqvet/translate/internal/sqlir"

// MaxCells is the most cells in a row of [Dialect.Collect], on any engine.
// PostgreSQL takes no more arguments in one call.
const MaxCells = 100

// Collect returns the aggregate that gathers rows of cells, in the order of
// keys, as a JSON array of arrays.
func (d *Dialect) Collect(cells []sqlir.Expr, keys []sqlir.Key) sqlir.Expr {
	converted := make([]sqlir.Expr, len(cells))
	for i, cell := range cells {
		converted[i] = d.cell(cell)
	}
	if d.Avoids(NullInAggregateOrder) {
		keys = withoutNulls(keys)
	}
	row := d.Apply(jsonRow, sqlir.JSON, sqlir.NewArgList(converted))
	return sqlir.WithOnlyTraits(d.Aggregate(collect, sqlir.JSON, row, sqlir.NewArgOrder(keys)), 0)
}

// withoutNulls returns keys that sort the same way, and that are never NULL.
//
//	ORDER BY x  =>  ORDER BY x IS NOT NULL, COALESCE(x, 0)
func withoutNulls(keys []sqlir.Key) []sqlir.Key {
	var out []sqlir.Key
	for _, key := range keys {
		if key.Nullable || key.Expr.Is(sqlir.Nullable) {
			present := key
			present.Expr = sqlir.NotNull(key.Expr)
			out = append(out, present)
			key.Expr = sqlir.Coalesce(key.Expr, blank(key.Expr.Type()))
		}
		out = append(out, key)
	}
	return out
}

// blank returns some value of type t.
func blank(t sqlir.Type) sqlir.Expr {
	if t.Kind == sqlir.KindBool || t.Kind.IsNumber() || t.Kind == sqlir.KindDecimal {
		return sqlir.NewLiteral(t, "0")
	}
	return sqlir.NewLiteral(t, "''")
}
