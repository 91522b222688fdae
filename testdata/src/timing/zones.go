package timing

import (
	"time"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func zoneOfAParameter(db shop.DB, start time.Time) {
	db.Customers.Where(func(c C) bool { return start.AddDate(0, int(c.ID), 0).Before(c.Created) }).Count()    // want `start.AddDate\(0, int\(c.ID\), 0\) depends on the time zone of a parameter.* \[timezone\]`
	db.Customers.Where(func(c C) bool { return start.Add(time.Duration(c.ID)*time.Hour).Day() == 1 }).Count() // want `depends on the time zone of a parameter`
	db.Customers.Where(func(c C) bool { return start.Add(time.Duration(c.ID) * time.Hour).After(c.Created) }).Count()
	db.Customers.Where(func(c C) bool { return start.UTC().AddDate(0, int(c.ID), 0).Before(c.Created) }).Count()
	db.Customers.Where(func(c C) bool { return c.Created.Year() == start.Year() }).Count()

	first := db.Customers.First()
	db.Customers.Where(func(c C) bool { return first.Created.AddDate(0, int(c.ID), 0).Before(c.Created) }).Count()
}

//linq:query
func zoneWithSummerTime(db shop.DB, zone *time.Location) {
	db.Customers.Where(func(c C) bool { return c.Created.In(zone).Hour() == 9 }).Count() // want `depends on a time zone that SQL cannot follow.* \[timezone\]`
	db.Customers.Where(func(c C) bool { return c.Created.In(time.UTC).Hour() == 9 }).Count()
	linq.Select(db.Customers, func(c C) int { return c.Created.In(zone).Hour() }).Slice()
}

//linq:query
func zoneLostInSQL(db shop.DB) {
	zone := time.FixedZone("", 3600)
	local := func(c C) time.Time { return c.Created.In(zone) }
	linq.GroupBy(db.Customers, local, func(t time.Time, _ linq.Query[C]) string { return t.Format(time.Kitchen) }).Slice() // want `has been through SQL, and so is in UTC`
	linq.GroupBy(db.Customers, local, func(t time.Time, _ linq.Query[C]) string { return t.In(zone).Format(time.Kitchen) }).Slice()
}
