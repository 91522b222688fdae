package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

var mirrored = strings.NewReplacer("<", ">", ">", "<")

// sqliteTimeTest spares most rows the work of making an instant from text in
// any zone. Against a parameter, the date in the text decides unless it is
// within a day, and an index can serve that. Between two times, the seconds
// decide unless they are equal.
//
//	instant(x) > ?           =>  x >= dayBefore AND (x >= dayAfter OR instant(x) > ?)
//	instant(x) > instant(y)  =>  (seconds(x), fraction(x)) > (seconds(y), fraction(y))
func sqliteTimeTest(d *Dialect, cond *sqlir.Expr) *sqlir.Expr {
	if cond.Op != sqlir.OpCompare || cond.Text == "<>" {
		return cond
	}
	left, right, op := cond.Args[0], cond.Args[1], cond.Text
	if left.Op == sqlir.OpParam {
		left, right, op = right, left, mirrored.Replace(op)
	}
	stored := storedTime(left)
	if other := storedTime(right); stored != nil && other != nil && op != "=" {
		return sqlir.MapArgs(cond, func(arg *sqlir.Expr) *sqlir.Expr {
			return d.Call("instant/pair", sqlir.Instant, storedTime(arg)).With(0, arg.Notes)
		})
	}
	if stored == nil || !stored.IsTableColumn() || right.Op != sqlir.OpParam {
		return cond
	}
	before, after := Bind(right.Param.Go, sqlir.Text, "SQLiteDayBefore"), Bind(right.Param.Go, sqlir.Text, "SQLiteDayAfter")
	notBefore, notAfter := sqlir.Compare(stored, ">=", before), sqlir.Compare(stored, "<", after)
	switch text := d.Call("unconverted", stored.Kind, stored); op[0] {
	case '>':
		return sqlir.And(notBefore, sqlir.Or(sqlir.Compare(text, ">=", after), cond))
	case '<':
		return sqlir.And(notAfter, sqlir.Or(sqlir.Compare(text, "<", before), cond))
	}
	return sqlir.And(notBefore, notAfter, cond)
}

// IsCostly reports whether cond parses text for every row.
func IsCostly(cond *sqlir.Expr) bool {
	return cond.Op == sqlir.OpCompare && cond.Args[0].Op == sqlir.OpForm && cond.Args[0].Form.Name == "instant/pair"
}

// storedTime returns x for instant(x), and else nil.
func storedTime(e *sqlir.Expr) *sqlir.Expr {
	if e.Op == sqlir.OpForm && e.Form.Name == "instant" {
		return e.Args[0]
	}
	return nil
}
