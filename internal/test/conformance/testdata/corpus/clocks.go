package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

var kathmandu = time.FixedZone("NPT", 5*3600+45*60)

// case (365 * 24 * time.Hour * 4)
// case (0)
//
//linq:query
func olderThan(db DB, age time.Duration) linq.Query[Triple[int, bool, bool]] {
	return linq.Select(db.Samples, func(s Sample) Triple[int, bool, bool] {
		return triple(s.ID, time.Since(s.At) > age, time.Since(s.At) <= age)
	}).Distinct()
}

//linq:query
func yetToCome(db DB) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		return time.Until(s.At) >= time.Hour || time.Until(s.Until) < -50*365*24*time.Hour
	})
}

//linq:query
func ageInCenturies(db DB) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return time.Since(s.At).Hours()/24/36525 > 0.5 })
}

//linq:query
func truncatedTimes(db DB) linq.Query[Pair[int, Triple[time.Time, time.Time, Pair[time.Time, time.Time]]]] {
	return each(db, func(s Sample) Triple[time.Time, time.Time, Pair[time.Time, time.Time]] {
		return triple(s.At.Truncate(time.Hour), s.At.Truncate(24*time.Hour), pair(s.At.Truncate(7*24*time.Hour), s.At.Truncate(7*time.Minute)))
	})
}

//linq:query
func ordersByDay(db DB) linq.Query[Pair[string, int]] {
	return linq.GroupBy(db.Orders,
		func(o Order) time.Time { return o.Placed.Truncate(24 * time.Hour) },
		func(day time.Time, g linq.Query[Order]) Pair[string, int] {
			return pair(day.Format(time.DateOnly), g.Count())
		})
}

//linq:query
func startsOfPeriods(db DB) linq.Query[Pair[int, Triple[time.Time, time.Time, time.Time]]] {
	return each(db, func(s Sample) Triple[time.Time, time.Time, time.Time] {
		y, m, d := s.At.Date()
		return triple(time.Date(y, m, d, 0, 0, 0, 0, time.UTC), time.Date(y, m, 1, 0, 0, 0, 0, s.At.Location()), time.Date(y, 1, 1, 0, 0, 0, 0, time.UTC))
	})
}

// case (31)
// case (-400)
//
//linq:query
func dateCarries(db DB, day int) linq.Query[Pair[int, time.Time]] {
	return each(db, func(s Sample) time.Time {
		hour, minute, _ := s.At.Clock()
		return time.Date(s.At.Year(), time.Month(s.A), day, hour+s.B, minute, 90, 0, time.UTC)
	})
}

//linq:query
func ordersByMonthAsText(db DB) linq.Query[Pair[string, int]] {
	return linq.GroupBy(db.Orders,
		func(o Order) string { return o.Placed.Format("2006-01") },
		func(month string, g linq.Query[Order]) Pair[string, int] { return pair(month, g.Count()) })
}

//linq:query
func everyLayoutElement(db DB) linq.Query[Pair[int, Triple[string, string, string]]] {
	return each(db, func(s Sample) Triple[string, string, string] {
		return triple(s.At.Format(time.RFC3339), s.At.Format(`Monday January 2 06, 3:4:5pm 03PM "é" \ % DD 002`), s.At.Format("Mon Jan 1 0202 MST -07 _2006"))
	})
}

// case ("2024-01-01")
// case ("")
//
//linq:query
func onDay(db DB, day string) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return s.At.Format(time.DateOnly) == day || s.At.Format("02") == s.S })
}

//linq:query
func inAFixedZone(db DB) linq.Query[Pair[int, Triple[int, string, time.Time]]] {
	return each(db, func(s Sample) Triple[int, string, time.Time] {
		local := s.At.In(kathmandu)
		return triple(local.Add(time.Hour).Hour(), local.Format(time.RFC3339), local.AddDate(0, 1, 0))
	})
}

// case (-11 * 3600)
// case (0)
//
//linq:query
func localMidnights(db DB, offset int) linq.Query[Pair[time.Time, int]] {
	zone := time.FixedZone("", offset)
	return linq.GroupBy(db.Orders,
		func(o Order) time.Time {
			y, m, d := o.Placed.In(zone).Date()
			return time.Date(y, m, d, 0, 0, 0, 0, zone)
		},
		func(day time.Time, g linq.Query[Order]) Pair[time.Time, int] { return pair(day, g.Count()) })
}

// case (instant("2024-03-01T00:00:00+01:00"))
//
//linq:query
func aParameterKeepsItsZone(db DB, start time.Time) linq.Query[Triple[int, string, int]] {
	return linq.Select(db.Samples, func(s Sample) Triple[int, string, int] {
		chosen := s.At
		if s.Flag {
			chosen = start
		}
		return triple(s.ID, start.AddDate(0, s.B, 0).Format(time.DateOnly), chosen.Day())
	})
}

// case (instant("2024-03-01T00:00:00+01:00"))
//
//linq:query
func aParameterInUTC(db DB, start time.Time) linq.Query[Pair[int, time.Time]] {
	from := start.UTC()
	return each(db, func(s Sample) time.Time { return from.AddDate(0, s.B, 0) })
}
