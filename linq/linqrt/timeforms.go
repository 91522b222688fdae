package linqrt

import "time"

// This file has the forms in which columns hold times, other than each engine's own.

// Unix reads cell i, which is a time as seconds since 1970.
func Unix(r *Row, i int) time.Time {
	if seconds, ok := r.cell(i).int64(); ok {
		return time.Unix(seconds, 0).UTC()
	}
	return mismatch[time.Time](r, i)
}

// UnixMilli reads cell i, which is a time as milliseconds since 1970.
func UnixMilli(r *Row, i int) time.Time {
	if millis, ok := r.cell(i).int64(); ok {
		return time.UnixMilli(millis).UTC()
	}
	return mismatch[time.Time](r, i)
}

// UnixArg encodes t as seconds since 1970. It rounds down.
func UnixArg(t time.Time) any { return t.Unix() }

// UnixAtLeast is like [UnixArg], but rounds up.
func UnixAtLeast(t time.Time) any { return t.Add(time.Second - 1).Unix() }

// UnixOrNull is like [UnixArg], but gives NULL where that would round.
func UnixOrNull(t time.Time) any {
	if t.Nanosecond() != 0 {
		return nil
	}
	return t.Unix()
}

// UnixMilliArg encodes t as milliseconds since 1970. It rounds down.
func UnixMilliArg(t time.Time) any { return t.UnixMilli() }

// UnixMilliAtLeast is like [UnixMilliArg], but rounds up.
func UnixMilliAtLeast(t time.Time) any { return t.Add(time.Millisecond - 1).UnixMilli() }

// UnixMilliOrNull is like [UnixMilliArg], but gives NULL where that would round.
func UnixMilliOrNull(t time.Time) any {
	if t.Nanosecond()%int(time.Millisecond) != 0 {
		return nil
	}
	return t.UnixMilli()
}

// SQLiteZoneless encodes t in UTC with no offset, as Rails, Django and CURRENT_TIMESTAMP do.
func SQLiteZoneless(t time.Time) any {
	t = t.UTC()
	switch {
	case t.Nanosecond() == 0:
		return t.Format(time.DateTime)
	case t.Nanosecond()%int(time.Microsecond) == 0:
		return t.Format("2006-01-02 15:04:05.000000")
	}
	return SQLiteInstant(t)
}

// SQLiteISO encodes t as RFC 3339, in UTC.
func SQLiteISO(t time.Time) any { return t.UTC().Format(time.RFC3339Nano) }

// SQLiteDate encodes t as a date, with its clock only if that is not midnight in UTC.
func SQLiteDate(t time.Time) any {
	if t.Truncate(24 * time.Hour).Equal(t) {
		return t.UTC().Format(time.DateOnly)
	}
	return SQLiteZoneless(t)
}

// SQLiteJulian encodes t as a Julian day, to the millisecond.
func SQLiteJulian(t time.Time) any {
	const millisBefore1970 = 210866760000000
	const millisPerDay = 86400000
	return float64(t.UnixMilli()+millisBefore1970) / millisPerDay
}

// MySQLTimestamp is [MySQLTime] for a TIMESTAMP, which can hold the zero time only as the zero date.
func MySQLTimestamp(t time.Time) any {
	if t.IsZero() {
		return "0000-00-00 00:00:00"
	}
	return MySQLTime(t)
}

// IsZeroTime encodes whether t is the zero time.
func IsZeroTime(t time.Time) any { return t.IsZero() }

// NullIfZeroTime encodes the zero time as NULL, and any other as it is.
func NullIfZeroTime(t time.Time) any {
	if t.IsZero() {
		return nil
	}
	return t
}
