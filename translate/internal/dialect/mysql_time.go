package dialect

import (
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// A column of MySQL has two values that read as the zero time: 0001-01-01, which we write, and
// the zero date 0000-00-00, which is less. The tests here take them for one, and keep indexes in use.

const mysqlZeroTimeSQL = "TIMESTAMP '0001-01-01 00:00:00'"

var mysqlZeroTime = sqlir.NewLiteral(sqlir.Instant, mysqlZeroTimeSQL)

func mysqlTimeColumn(f field) *storage {
	switch {
	case f.Unit != 0 && (f.mysqlFamily() == mysqlInteger || f.mysqlFamily() == mysqlFixed):
		return mysqlUnix(f)
	case f.Unit != 0 || f.mysqlFamily() != mysqlTime:
		return nil
	}
	s := &storage{
		name: "time", kind: sqlir.KindTime, tidy: true, zoned: f.isFilled(),
		plain: "GREATEST({0}, " + mysqlZeroTimeSQL + ")", sorts: true, compare: mysqlCompareTimes, cell: "{0}",
		lookUp: &lookUp{orders: true, amend: mysqlAmendZeroDate, amendSearch: mysqlSearchZeroDate},
	}
	if f.mysqlName() == "timestamp" {
		s.tidy = false
		s.zoned = true
		s.encoding.first = "MySQLTimestamp"
		s.store = "CASE WHEN {0} <= " + mysqlZeroTimeSQL + " THEN '0000-00-00' ELSE {0} END" // it has no year 1
	}
	return s
}

// mysqlAmendIsZero lets a comparison with the constant zero time find the zero date.
func mysqlAmendIsZero(d *Dialect, test, x sqlir.Expr, op sqlir.CompareOp, value tree.Expr) sqlir.Expr {
	if !isZeroValue(value) {
		return test
	}
	zero := test.(*sqlir.CompareExpr).Y
	switch op {
	case sqlir.Equals:
		return sqlir.Compare(x, sqlir.AtMost, zero)
	case sqlir.Less:
		return sqlir.False
	case sqlir.AtLeast:
		return sqlir.True
	}
	return test
}

// mysqlAmendZeroDate does the same for a parameter that may be the zero time. The engine folds the
// added term away. A parameter cannot simply be the zero date, which some modes reject.
func mysqlAmendZeroDate(d *Dialect, test, x sqlir.Expr, op sqlir.CompareOp, value tree.Expr) sqlir.Expr {
	if isZeroValue(value) {
		return mysqlAmendIsZero(d, test, x, op, value)
	}
	if !isTime(value) {
		return test
	}
	isZero := Param(value, sqlir.Bool, "IsZeroTime")
	switch op {
	case sqlir.Equals:
		return sqlir.Or(test, sqlir.And(isZero, sqlir.Compare(x, sqlir.Less, test.(*sqlir.CompareExpr).Y)))
	case sqlir.Less:
		return sqlir.And(test, sqlir.Not(isZero))
	case sqlir.AtLeast:
		return sqlir.Or(test, isZero)
	}
	return test
}

// mysqlSearchZeroDate lets a list that has the zero time find the zero date.
func mysqlSearchZeroDate(test, x sqlir.Expr, slice tree.Expr) sqlir.Expr {
	hasZero := SliceParam(slice, sqlir.Bool, "HasNull", func(elem tree.Expr) tree.Expr { return Encode(elem, "NullIfZeroTime") })
	return sqlir.Or(test, sqlir.And(hasZero, sqlir.Compare(x, sqlir.Less, mysqlZeroTime)))
}

// mysqlCompareTimes returns x op y for two columns.
func mysqlCompareTimes(x sqlir.Expr, op sqlir.CompareOp, y sqlir.Expr) sqlir.Expr {
	test := sqlir.Compare(x, op, y)
	isZero := func(e sqlir.Expr) sqlir.Expr { return sqlir.Compare(e, sqlir.AtMost, mysqlZeroTime) }
	switch op {
	case sqlir.Less:
		return sqlir.And(test, sqlir.Not(isZero(y)))
	case sqlir.Greater:
		return sqlir.And(test, sqlir.Not(isZero(x)))
	case sqlir.AtMost:
		return sqlir.Or(test, isZero(x))
	case sqlir.AtLeast:
		return sqlir.Or(test, isZero(y))
	}
	return sqlir.Or(test, sqlir.And(isZero(x), isZero(y)))
}

func mysqlUnix(f field) *storage {
	const epoch = "TIMESTAMP '1970-01-01 00:00:00.000000'"
	const micros = "TIMESTAMPDIFF(MICROSECOND, '1970-01-01', {0})"
	s := unixTime(f.Unit,
		unixSpelling{plain: "(" + epoch + " + INTERVAL {0} SECOND)", store: "FLOOR(" + micros + " * 0.000001)"},
		unixSpelling{plain: "(" + epoch + " + INTERVAL {0} * 1000 MICROSECOND)", store: "FLOOR(" + micros + " * 0.001)"})
	s.tidy = true
	return s
}

var mysqlTimePattern = TimePattern{
	Elements: map[string]string{"2006": "%Y", "01": "%m", "02": "%d", "15": "%H", "04": "%i", "05": "%s", "002": "%j"},
	Quote:    doublePercent,
}
