package simplify

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// shareMarkers tests whether a neighbour is there by a column of it that is read anyway, and is never NULL.
//
//	CASE WHEN LAG(1, 1) OVER w IS NOT NULL THEN x - LAG(x, 1) OVER w END  =>  CASE WHEN LAG(x, 1) OVER w IS NOT NULL THEN …
func shareMarkers(s *sqlir.Select, _ site) *sqlir.Select {
	if !s.HasWindow() {
		return s
	}
	var neighbours []*sqlir.Window
	for _, column := range s.Columns {
		sqlir.Inspect(column.Value, func(e sqlir.Expr) bool {
			if w, ok := e.(*sqlir.Window); ok && isNeighbour(w) && sqlir.IsTableColumn(w.Args[0]) && !w.Args[0].Is(sqlir.Nullable) {
				neighbours = append(neighbours, w)
			}
			return !e.Has(sqlir.HasDynamic) // its parameters may exist only under its guard
		})
	}
	var share func(sqlir.Expr) sqlir.Expr
	share = func(e sqlir.Expr) sqlir.Expr {
		marker, ok := sqlir.TestedForNull(e).(*sqlir.Window)
		if !ok || !isNeighbour(marker) || !sqlir.Equal(marker.Args[0], sqlir.Integer(1)) {
			return sqlir.MapOperands(e, share)
		}
		for _, w := range neighbours {
			if w.Form == marker.Form && sqlir.Equal(w.Args[1], marker.Args[1]) && w.SharesRows(marker) {
				return sqlir.Replacing(e, sqlir.IsNull(w))
			}
		}
		return e
	}
	return s.MapExprs(share)
}

// isNeighbour reports whether w is LAG or LEAD, which alone have a value and a distance.
func isNeighbour(w *sqlir.Window) bool { return len(w.Args) == 2 }
