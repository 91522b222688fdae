package dialect

import (
	"slices"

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
// within a day, and an index can serve that. Against a time that does not come from
// the same row, the date gives such a range too. Between two columns, the seconds
// decide unless they are equal.
//
//	instant(x) > ?           =>  x >= dayBefore AND (x >= dayAfter OR instant(x) > ?)
//	instant(x) > y           =>  x >= date(y, '-1 day') AND instant(x) > y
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
	bounds := slices.Concat(sqliteNearDay(d, test.X, test.Op, test.Y), sqliteNearDay(d, test.Y, test.Op.Mirrored(), test.X))
	return sqlir.And(append(bounds, sqliteBySeconds(d, test))...)
}

func sqliteBySeconds(d *Dialect, test *sqlir.CompareExpr) sqlir.Expr {
	if test.Op == sqlir.Equals || d.storedTime(test.X) == nil || d.storedTime(test.Y) == nil {
		return test
	}
	return sqlir.MapOperands(test, func(instant sqlir.Expr) sqlir.Expr {
		pair := d.Fill(sqliteSecondsAndFraction, sqlir.Instant, d.storedTime(instant))
		return sqlir.WithNotes(pair, instant.Notes())
	})
}

// sqliteByDay adds tests of the date to cond, which means instant(stored) op param.
// It returns cond if stored is nil, or no column of a table.
func sqliteByDay(d *Dialect, cond, stored sqlir.Expr, op sqlir.CompareOp, param *sqlir.Param) sqlir.Expr {
	stored = sqliteDatedText(stored)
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

// sqliteDatedText returns the text that a stored time is read from, if that starts with the date too; and else that time.
func sqliteDatedText(stored sqlir.Expr) sqlir.Expr {
	if call, ok := stored.(*sqlir.Call); ok && isFormOf(call, sqliteGoString) {
		return call.Args[0]
	}
	return stored
}

var (
	sqliteDayBefore = ownForm("day before", strict("date({0}, '-1 day')"))
	sqliteDayAfter  = ownForm("day after", lenient("COALESCE(date({0}, '+2 days'), '~')"))
)

// sqliteNearDay returns the bounds on the text of a column that follow from instant op other. It has none
// if other is of the same row, or has a subquery that would then run twice for each.
func sqliteNearDay(d *Dialect, instant sqlir.Expr, op sqlir.CompareOp, other sqlir.Expr) (bounds []sqlir.Expr) {
	column := sqliteDatedText(d.storedTime(instant))
	if !sqlir.IsTableColumn(column) || sqlir.UsesAlias(other, column.(*sqlir.Ref).Alias) || other.Has(sqlir.HasAggregate) {
		return nil
	}
	if other.Has(sqlir.HasSubquery) && len(sqlir.FreeRefs(other)) > 0 || sqlir.IsNullLiteral(other) {
		return nil
	}
	if stored := d.storedTime(other); stored != nil {
		other = stored
	}
	if op != sqlir.Less && op != sqlir.AtMost {
		bounds = append(bounds, sqlir.Compare(column, sqlir.AtLeast, d.Fill(sqliteDayBefore, sqlir.Text, sqlir.CopyExpr(other))))
	}
	if op != sqlir.Greater && op != sqlir.AtLeast {
		bounds = append(bounds, sqlir.Compare(column, sqlir.Less, d.Fill(sqliteDayAfter, sqlir.Text, sqlir.CopyExpr(other))))
	}
	return bounds
}

// sqliteSortByText lets an index give the order of times that are all stored alike. Only the last key
// can do so, because two writers may spell one instant with more or fewer zeros.
//
//	ORDER BY instant(x)  =>  ORDER BY x
func sqliteSortByText(d *Dialect, s *sqlir.Select) *sqlir.Select {
	last := len(s.Order) - 1
	if last < 0 || s.Grouped || s.Distinct {
		return s
	}
	stored := d.storedTime(s.Order[last].Expr)
	if !sqlir.IsTableColumn(stored) || !storageOf(stored).sortsAsText {
		return s
	}
	next := *s
	next.Order = slices.Clone(s.Order)
	next.Order[last].Expr = stored
	return &next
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
