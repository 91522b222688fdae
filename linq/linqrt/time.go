package linqrt

import (
	"fmt"
	"strings"
	"time"
)

// Time reads cell i, which is a time or the text of one, and returns it in
// UTC. Text without an offset is UTC, and so is every wall clock in MySQL.
func Time(r *Row, i int) time.Time {
	c := r.cell(i)
	if t, ok := c.other().(time.Time); ok {
		if r.engine.zonelessTimes {
			_, offset := t.Zone()
			t = t.Add(time.Duration(offset) * time.Second)
		}
		return t.UTC()
	}
	text, _ := c.text()
	if t, ok := parseTime(text); ok {
		return t
	}
	if _, isNumber := c.int64(); isNumber {
		r.fail(i, fmt.Errorf("cannot read %s as time.Time; if it counts seconds or milliseconds since 1970, "+
			"tag the field `db:\",unix\"` or `db:\",unixmilli\"`", c.describe()))
	}
	return mismatch[time.Time](r, i)
}

// parseTime reads date[( |T)hh:mm[:ss[.fraction]][zone]][ BC]. No set of
// layouts covers that in one pass, nor years of five digits.
func parseTime(text string) (time.Time, bool) {
	text, beforeChrist := strings.CutSuffix(text, " BC")
	p := timeParser{text: text}
	negative := p.accept('-')
	year := p.number(4, 6)
	month := p.twoDigitsAfter('-')
	day := p.twoDigitsAfter('-')
	var hour, minute, second, nanosecond, offset int
	if p.accept(' ') || p.accept('T') {
		hour = p.number(2, 2)
		minute = p.twoDigitsAfter(':')
		if p.accept(':') {
			second = p.number(2, 2)
			if p.accept('.') {
				nanosecond = p.fraction()
			}
		}
		offset = p.zone()
	}
	if p.failed || p.at < len(text) || hour > 23 || minute > 59 || second > 59 {
		return time.Time{}, false
	}
	switch {
	case year|month|day|hour|minute|second|nanosecond == 0:
		return time.Time{}, true // MySQL's zero date, as its driver reads it
	case negative:
		year = -year
	case beforeChrist:
		year = 1 - year
	}
	t := time.Date(year, time.Month(month), day, hour, minute, second, nanosecond, time.UTC)
	return t.Add(-time.Duration(offset) * time.Second), int(t.Month()) == month && t.Day() == day
}

type timeParser struct {
	text   string
	at     int
	failed bool
}

func (p *timeParser) accept(b byte) bool {
	if p.at < len(p.text) && p.text[p.at] == b {
		p.at++
		return true
	}
	return false
}

func (p *timeParser) atDigit() bool { return p.at < len(p.text) && p.text[p.at]-'0' <= 9 }

func (p *timeParser) number(minDigits, maxDigits int) int {
	n := 0
	start := p.at
	for ; p.at-start < maxDigits && p.atDigit(); p.at++ {
		n = 10*n + int(p.text[p.at]-'0')
	}
	p.failed = p.failed || p.at-start < minDigits
	return n
}

// twoDigitsAfter reads separator and two digits.
func (p *timeParser) twoDigitsAfter(separator byte) int {
	p.failed = !p.accept(separator) || p.failed
	return p.number(2, 2)
}

// fraction returns nanoseconds, and drops finer digits.
func (p *timeParser) fraction() int {
	start := p.at
	n := p.number(1, 9)
	for range 9 - (p.at - start) {
		n *= 10
	}
	for p.atDigit() {
		p.at++
	}
	return n
}

// zone returns the seconds east of UTC.
func (p *timeParser) zone() int {
	if p.at == len(p.text) || p.accept('Z') {
		return 0
	}
	spaced := p.accept(' ')
	sign := 1
	if p.accept('-') {
		sign = -1
	} else if !p.accept('+') {
		p.failed = true
	}
	seconds := 3600 * p.number(2, 2)
	for _, unit := range [...]int{60, 1} {
		if p.accept(':') || p.atDigit() {
			n := p.number(2, 2)
			p.failed = p.failed || n > 59
			seconds += unit * n
		}
	}
	if spaced && p.accept(' ') {
		p.at = len(p.text) // the zone's name, in the time.Time.String that modernc.org/sqlite stores
	}
	return sign * seconds
}

// SQLiteTime encodes t as SQLite stores it.
func SQLiteTime(t time.Time) any { return t.UTC().Format("2006-01-02 15:04:05.999999999-07:00") }

// SQLiteInstant encodes t with a fixed width, so that text order is time order.
func SQLiteInstant(t time.Time) any { return t.UTC().Format("2006-01-02 15:04:05.000000000") }

// SQLiteDayBefore encodes a bound that sorts no later than the text of any
// time from t on, whatever its offset. It lets a comparison use an index.
func SQLiteDayBefore(t time.Time) any { return sqliteDay(t, -1) }

// SQLiteDayAfter encodes a bound that sorts after the text of any time up to
// t, whatever its offset. It lets a comparison use an index.
func SQLiteDayAfter(t time.Time) any { return sqliteDay(t.Add(-time.Nanosecond), +2) }

func sqliteDay(t time.Time, days int) string {
	t = t.UTC().AddDate(0, 0, days)
	switch {
	case t.Year() < 0:
		return ""
	case t.Year() > 9999:
		return "~"
	}
	return t.Format(time.DateOnly)
}

// MySQLTime encodes t as UTC text, cut to microseconds, which no setting of the driver alters.
func MySQLTime(t time.Time) any { return t.UTC().Format("2006-01-02 15:04:05.000000") }

// PostgresTime encodes t in UTC, which suits columns with and without a time zone.
// It is cut to microseconds, since some drivers would round it.
func PostgresTime(t time.Time) any { return t.UTC().Truncate(time.Microsecond) }

// TimeArg encodes t as it is, for an element of a [JSONArray].
func TimeArg(t time.Time) any { return t }
