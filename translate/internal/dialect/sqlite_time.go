package dialect

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// sqliteSecondsAndFraction is an instant as a pair. It is costly because it parses text for every row.
var sqliteSecondsAndFraction = func() *sqlir.Form {
	form := ownForm("seconds and fraction", lenient("(unixepoch({0}), "+sqliteFraction+")"))
	form.Costly = true
	return form
}()

// sqliteTimeTest spares most rows the work of making an instant from text in
// any zone. Against a parameter, the date in the text decides unless it is
// within a day, and an index can serve that. Between two times, the seconds
// decide unless they are equal.
//
//	instant(x) > ?           =>  x >= dayBefore AND (x >= dayAfter OR instant(x) > ?)
//	instant(x) > instant(y)  =>  (seconds(x), fraction(x)) > (seconds(y), fraction(y))
func sqliteTimeTest(d *Dialect, cond sqlir.Expr) sqlir.Expr {
	test, ok := cond.(*sqlir.CompareExpr)
	if !ok || test.Op == sqlir.Differs {
		return cond
	}
	if param, ok := test.X.(*sqlir.Param); ok {
		return sqliteByDay(d, cond, d.storedTime(test.Y), test.Op.Mirrored(), param)
	}
	if param, ok := test.Y.(*sqlir.Param); ok {
		return sqliteByDay(d, cond, d.storedTime(test.X), test.Op, param)
	}
	if test.Op == sqlir.Equals || d.storedTime(test.X) == nil || d.storedTime(test.Y) == nil {
		return cond
	}
	return sqlir.MapOperands(cond, func(instant sqlir.Expr) sqlir.Expr {
		pair := d.Fill(sqliteSecondsAndFraction, sqlir.Instant, d.storedTime(instant))
		return sqlir.WithNotes(pair, instant.Notes())
	})
}

// sqliteByDay adds tests of the date to cond, which means instant(stored) op param.
// It returns cond if stored is nil, or no column of a table.
func sqliteByDay(d *Dialect, cond, stored sqlir.Expr, op sqlir.CompareOp, param *sqlir.Param) sqlir.Expr {
	if call, ok := stored.(*sqlir.Call); ok && isFormOf(call, sqliteGoString) { // that starts with the date too
		stored = call.Args[0]
	}
	if !sqlir.IsTableColumn(stored) || !isTime(param.Go) {
		return cond
	}
	dayBefore := Param(param.Go, sqlir.Text, "SQLiteDayBefore")
	dayAfter := Param(param.Go, sqlir.Text, "SQLiteDayAfter")
	notMuchEarlier := sqlir.Compare(stored, sqlir.AtLeast, dayBefore)
	notMuchLater := sqlir.Compare(stored, sqlir.Less, dayAfter)
	text := d.fill(strict(sqliteUnconverted), stored.Type(), stored)
	switch op {
	case sqlir.Greater, sqlir.AtLeast:
		return sqlir.And(notMuchEarlier, sqlir.Or(sqlir.Compare(text, sqlir.AtLeast, dayAfter), cond))
	case sqlir.Less, sqlir.AtMost:
		return sqlir.And(notMuchLater, sqlir.Or(sqlir.Compare(text, sqlir.Less, dayBefore), cond))
	}
	return sqlir.And(notMuchEarlier, notMuchLater, cond)
}

// storedTime returns x if e is the instant of x, and else nil.
func (d *Dialect) storedTime(e sqlir.Expr) sqlir.Expr {
	if call := d.asCall(e, ToInstant); call != nil {
		return call.Args[0]
	}
	return nil
}

// isTime reports whether value is a time, and not a Valuer that gives one.
func isTime(value tree.Expr) bool { return TypeOf(value.Info().Type).Kind == sqlir.KindTime }

var sqliteTimePattern = TimePattern{
	Elements: map[string]string{"2006": "%Y", "01": "%m", "02": "%d", "15": "%H", "04": "%M", "05": "%S", "002": "%j"},
	Quote:    doublePercent,
}
