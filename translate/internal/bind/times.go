package bind

import (
	"go/constant"
	"time"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// timeCall binds the functions of package time that are put in terms of others. It returns nil for any other call.
func (b *binder) timeCall(e *tree.Call, parts []value) value {
	args := parts[1:]
	switch tree.Callee(e) {
	case "time.Time.In":
		return b.inZone(e, parts, args[1], func() sqlir.Expr { return b.comparand(args[0], e) })
	case "time.Time.Truncate":
		return withZone(b.lift(e, parts, exact, func() sqlir.Expr { return b.truncated(args[0], args[1], e) }), fixedZoneOf(args[0]))
	case "time.Time.Format":
		return b.lift(e, parts, inexact, func() sqlir.Expr { return b.formatted(args[0], args[1], e) })
	case "time.Date":
		return b.inZone(e, parts, args[len(args)-1], func() sqlir.Expr { return b.date(args, e) })
	}
	return nil
}

func (b *binder) clockPart(method string, clock sqlir.Expr) sqlir.Expr {
	return b.Dialect.Apply(dialect.Func("time.Time."+method), sqlir.Int, clock)
}

// clockParts names the methods that give the results of Date and of Clock.
var clockParts = map[string][]string{
	"time.Time.Date":  {"Year", "Month", "Day"},
	"time.Time.Clock": {"Hour", "Minute", "Second"},
}

// partsOfClock binds the results of such a call on t, as a struct.
func (b *binder) partsOfClock(e *tree.Builtin, t value) value {
	call := e.Args[0].(*tree.Call)
	out := newRecord(e.Type)
	for i, method := range clockParts[tree.Callee(call)] {
		part := tree.MethodCall(call.Args[0], method, e.Type.Fields[i].Type)
		part.Origin = call.Origin
		out.fields[i] = b.tableFunction(part, []value{&known{expr: part.Fun}, t})
	}
	return out
}

var startsOfUnits = map[time.Duration]dialect.Op{time.Hour: dialect.StartOfHour, 24 * time.Hour: dialect.StartOfDay}

// truncated returns t.Truncate(d). Go counts from the year 1, and not from 1970, in any zone.
func (b *binder) truncated(t, d value, e *tree.Call) sqlir.Expr {
	instant := b.operand(t, e)
	var size time.Duration
	if c := constantOf(d); c != nil {
		nanos, _ := constant.Int64Val(constant.ToInt(c))
		size = time.Duration(nanos)
	}
	if size <= 0 || size%time.Second != 0 {
		b.reportf(e, finding.Call, "cannot translate %s: SQL can truncate only to a constant number of whole seconds; "+
			"choose between constants with if or switch", gosrc.Text(e))
		return instant
	}
	if op, ok := startsOfUnits[size]; ok {
		return b.Dialect.Apply(op, sqlir.Instant, instant)
	}
	unix := sqlir.WithTraits(b.clockPart("Unix", instant), sqlir.Wide)
	sinceYearOne := sqlir.Arith(unix, sqlir.Plus, sqlir.Integer(-time.Time{}.Unix()))
	excess := b.Dialect.Apply(dialect.Remainder, sqlir.Int, sinceYearOne, sqlir.Integer(int64(size/time.Second)))
	start := b.Dialect.Apply(dialect.FromUnix, sqlir.Instant, sqlir.Arith(unix, sqlir.Minus, excess))
	return sqlir.WithTraits(start, instant.Traits()&anyZone)
}

// date returns time.Date of args. Like Go, it carries what is too large for a month, a day or an hour.
func (b *binder) date(args []value, e *tree.Call) sqlir.Expr {
	const nanoseconds, location = 6, 7
	zone, traits := b.zoneOf(args[location])
	if zone == nil && traits != 0 {
		b.reportf(e.Args[location], finding.TimeZone, "SQL cannot follow the time zone %s; use time.UTC or a time.FixedZone, "+
			"or do this in the last projection", gosrc.Text(e.Args[location]))
	}
	if c := constantOf(args[nanoseconds]); c == nil || constant.Sign(c) != 0 {
		b.reportf(e.Args[nanoseconds], finding.Call, "time.Date has SQL only with 0 nanoseconds; add them to its result with Add")
	}
	seconds := sqlir.Integer(0)
	for i, size := range []int64{3600, 60, 1} {
		seconds = plusTimes(seconds, b.Dialect.Wide(b.integer(args[3+i], e)), size)
	}
	clock := b.day(args[0], args[1], args[2], e)
	if !isZeroLiteral(seconds) {
		clock = b.addSeconds(clock, seconds)
	}
	return b.instantOf(clock, zone, e)
}

// plusTimes returns sum + n*size.
func plusTimes(sum, n sqlir.Expr, size int64) sqlir.Expr {
	if fixed, ok := sqlir.IntegerValue(n); ok {
		return offset(sum, sqlir.Plus, sqlir.Integer(fixed*size))
	}
	return offset(sqlir.Arith(n, sqlir.Times, sqlir.Integer(size)), sqlir.Plus, sum)
}

// day returns the start of a day in UTC. That of another time's day, month or year has simpler SQL.
func (b *binder) day(year, month, day value, e *tree.Call) sqlir.Expr {
	y := b.integer(year, e)
	m := b.integer(month, e)
	d := b.integer(day, e)
	isOne := func(n sqlir.Expr) bool { return sqlir.Equal(n, sqlir.Integer(1)) }
	if clock := b.Dialect.OperandOf(y, dialect.Func("time.Time.Year")); clock != nil {
		switch isSameMonth := sqlir.Equal(m, b.clockPart("Month", clock)); {
		case isSameMonth && sqlir.Equal(d, b.clockPart("Day", clock)):
			return b.Dialect.Apply(dialect.StartOfDay, sqlir.Instant, clock)
		case isSameMonth && isOne(d):
			return b.Dialect.Apply(dialect.StartOfMonth, sqlir.Instant, clock)
		case isOne(m) && isOne(d):
			return b.Dialect.Apply(dialect.StartOfYear, sqlir.Instant, clock)
		}
	}
	epoch := b.Dialect.Apply(dialect.FromUnix, sqlir.Instant, sqlir.Integer(0))
	since := func(n sqlir.Expr, first int64) sqlir.Expr { return offset(n, sqlir.Minus, sqlir.Integer(first)) }
	return b.Dialect.Apply(dialect.AddDate, sqlir.Instant, epoch, since(y, 1970), since(m, 1), since(d, 1))
}
