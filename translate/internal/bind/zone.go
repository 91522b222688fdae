package bind

import (
	"go/constant"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// SQL has instants, and reads their dates and hours in UTC. A time from a table is in UTC in Go too.
// One from a parameter has the trait Zoned, unless it is seen to be in UTC, and one from In has Moved.
// If the zone has a fixed offset, the computed value remembers it, and its clock is read by adding
// that offset. For any other zone, only Go can read the clock.

// firstValue returns what e is, through parameters and the variables that are never assigned again.
func firstValue(e tree.Expr) tree.Expr {
	var next tree.Expr
	switch e := e.(type) {
	case *tree.Param:
		next = e.Value
	case *tree.Ref:
		next = e.Var.Init
		if next == nil {
			next = e.Var.Stands
		}
	case *tree.Global:
		next = e.Init
	}
	if next == nil {
		return e
	}
	return firstValue(next)
}

func isUTCZone(zone tree.Expr) bool {
	g, ok := firstValue(zone).(*tree.Global)
	return ok && g.Pkg.Path == "time" && g.Name == "UTC"
}

func isFixedZone(zone tree.Expr) bool { return tree.Callee(firstValue(zone)) == "time.FixedZone" }

// isInUTC reports whether the time e, which needs no row, is sure to be in UTC.
func isInUTC(e tree.Expr) bool {
	switch e := firstValue(e).(type) {
	case *tree.Zero, *tree.Composite:
		return e.Info().Type.Time || !tree.Has(e, func(e tree.Expr) bool { return e.Info().Type.Time })
	case *tree.Ref:
		return e.Var.Fetched
	case *tree.Field:
		return isInUTC(e.X)
	case *tree.Index:
		return isInUTC(e.X)
	case *tree.Unary:
		return isInUTC(e.X)
	case *tree.Call:
		switch tree.Callee(e) {
		case "time.Time.UTC":
			return true
		case "time.Time.In", "time.Date":
			return isUTCZone(e.Args[len(e.Args)-1])
		case "time.Time.Add", "time.Time.AddDate", "time.Time.Truncate", "time.Time.Round", gosrc.Runtime.Path + ".Deref":
			return isInUTC(e.Args[0])
		}
	}
	return false
}

const anyZone = sqlir.Zoned | sqlir.Moved

func inUTC(t sqlir.Expr) sqlir.Expr { return sqlir.WithOnlyTraits(t, t.Traits()&^anyZone) }

// fixedZoneOf returns the Go for the zone of the time v, if that is known to have a fixed offset; and else nil.
func fixedZoneOf(v value) tree.Expr {
	if c, ok := v.(*computed); ok {
		return c.zone
	}
	return nil
}

// inZone returns the time that build gives, in a zone: one from Go, or that of another time.
func (b *binder) inZone(e tree.Expr, parts []value, zone value, build func() sqlir.Expr) value {
	fixed, traits := b.zoneOf(zone)
	t := b.lift(e, parts, exact, func() sqlir.Expr { return sqlir.WithTraits(inUTC(build()), traits) })
	return withZone(t, fixed)
}

func withZone(t value, fixed tree.Expr) value {
	if c, ok := t.(*computed); ok {
		c.zone = fixed
	}
	return t
}

// zoneOf returns the Go for a *time.Location if that has a fixed offset and is not UTC, and the traits of a time in it.
func (b *binder) zoneOf(zone value) (fixed tree.Expr, traits sqlir.Traits) {
	switch zone := zone.(type) {
	case *known:
		if isUTCZone(zone.expr) {
			return nil, 0
		}
		if isFixedZone(zone.expr) {
			return zone.expr, sqlir.Moved
		}
	case *computed:
		if tree.Callee(zone.node) == "time.Time.Location" {
			t := zone.parts[1]
			b.attempt(func() { traits = b.raw(t, zone.node).Traits() & anyZone })
			if traits == 0 {
				return nil, 0
			}
			return fixedZoneOf(t), sqlir.Moved
		}
	}
	return nil, sqlir.Moved
}

// offsetOf returns the seconds by which a fixed zone is ahead of UTC, or behind it.
func (b *binder) offsetOf(zone tree.Expr, sign int64, at place) sqlir.Expr {
	if literal, ok := firstValue(zone).(*tree.Call).Args[1].(*tree.Const); ok {
		seconds, _ := constant.Int64Val(constant.ToInt(literal.Value))
		return sqlir.Integer(sign * seconds)
	}
	offset := b.constant(tree.CallOf(gosrc.Runtime, "Offset", tree.Int, zone), at)
	if sign < 0 {
		return sqlir.Negate(offset)
	}
	return offset
}

func (b *binder) addSeconds(t, seconds sqlir.Expr) sqlir.Expr {
	return b.Dialect.Apply(dialect.AddSeconds, sqlir.Instant, t, seconds)
}

// clockOf returns the instant at which UTC has the date and hour that the time v has in its own zone.
func (b *binder) clockOf(v value, call tree.Expr) sqlir.Expr {
	t := b.operand(v, call)
	switch zone := fixedZoneOf(v); {
	case zone != nil:
		return b.addSeconds(inUTC(t), b.offsetOf(zone, +1, call))
	case t.Is(sqlir.Moved):
		b.reportf(call, finding.TimeZone, "%s depends on a time zone that SQL cannot follow; "+
			"use In with time.UTC or a time.FixedZone, or do this in the last projection", gosrc.Text(call))
	case t.Is(sqlir.Zoned):
		b.warnOfZone(call)
	}
	return t
}

// instantOf is the inverse of clockOf, for a fixed zone. With nil it is for UTC.
func (b *binder) instantOf(clock sqlir.Expr, zone tree.Expr, at place) sqlir.Expr {
	if zone == nil {
		return clock
	}
	return sqlir.WithTraits(b.addSeconds(clock, b.offsetOf(zone, -1, at)), sqlir.Moved)
}

// warnOfZone is a warning, since the parameter may well be in UTC.
func (b *binder) warnOfZone(call tree.Expr) {
	found := finding.At(call.Info().Origin, finding.TimeZone,
		"%s depends on the time zone of a parameter, and SQL has it in UTC; call UTC on that time first", gosrc.Text(call))
	found.Warns = true
	b.findings.Add(found)
}

// ignoresZone lists the methods of time.Time whose results are the same instants or numbers in any zone.
var ignoresZone = strings.Fields("Add Sub Before After Equal Compare IsZero Truncate Round UTC In Local Unix UnixMilli UnixMicro UnixNano")

// checkFetchedZones reports a call that Go makes on a time which has lost its zone on the way through SQL.
func (b *binder) checkFetchedZones(v *computed) {
	call, isCall := v.node.(*tree.Call)
	if !isCall || slices.Contains(ignoresZone, strings.TrimPrefix(tree.Callee(call), "time.Time.")) {
		return
	}
	switch lost := lostZones(v.parts); {
	case lost&sqlir.Moved != 0:
		b.reportf(call, finding.TimeZone, "%s gets a time that has been through SQL, and so is in UTC; call In on it again first", gosrc.Text(call))
	case lost != 0:
		b.warnOfZone(call)
	}
}

// lostZones returns the traits of the times among values that are fetched in UTC, though Go has them in another zone.
func lostZones(values []value) (lost sqlir.Traits) {
	for _, v := range values {
		switch v := v.(type) {
		case *scalar:
			lost |= v.sql.Traits() & anyZone
		case *computed:
			callee := tree.Callee(v.node)
			if v.typ().Time && callee != "time.Time.UTC" && callee != "time.Time.In" {
				lost |= lostZones(v.parts)
			}
		}
	}
	return lost
}
