package dialect

import (
	"math"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// MaxDistance is the most rows by which a window function looks back or ahead, on any engine.
const MaxDistance = math.MaxInt32

// The encoders of such a distance. Each keeps it between 0 and MaxDistance.
const (
	DistanceArg  Encoder = "DistanceArg"
	BackwardsArg Encoder = "BackwardsArg" // for a negative offset
)

// Distance returns the parameter for a number of rows in a window function.
func Distance(value tree.Expr, encoder Encoder) sqlir.Expr {
	return sqlir.Bare(Param(value, sqlir.Int, encoder))
}

// Ranking returns RowNumber, Rank or DenseRank, for [sqlir.Over] to complete.
func (d *Dialect) Ranking(ranking Aggregate) sqlir.Expr {
	t := sqlir.Int
	if d.Values.rowNumber != nil {
		t = d.Values.rowNumber.typ()
	}
	return sqlir.WithTraits(d.Aggregate(ranking, t), sqlir.Wide)
}

// ValueAt returns a window function that gives e for another row, for [sqlir.Over] to complete.
func (d *Dialect) ValueAt(function Aggregate, e sqlir.Expr, distance ...sqlir.Expr) sqlir.Expr {
	value := d.Aggregate(function, e.Type(), append([]sqlir.Expr{e}, distance...)...)
	return sqlir.WithOnlyTraits(value, e.Traits())
}

// SurelySorts reports whether every engine can put values like e in some order, if not in Go's.
func SurelySorts(e sqlir.Expr) bool {
	return CanCarry(e) && storageOf(e).noEquality == ""
}
