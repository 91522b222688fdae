package fixes

import (
	"time"

	"fixtures/shop"
)

//linq:query
func timing(db shop.DB, start time.Time, next func() string) int {
	db.Customers.Update(func(c *C) { c.Name = next() })                                                      // want `sideeffect`
	return db.Orders.Where(func(o O) bool { return start.AddDate(0, 0, int(o.ID)).After(o.Placed) }).Count() // want `timezone`
}
