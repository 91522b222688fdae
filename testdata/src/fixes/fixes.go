package fixes

import (
	"time"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C = shop.Customer
	O = shop.Order
)

func total(o O) float64 { return o.Total }

//linq:dialect postgress // want `did you mean`
type blog struct{ Posts linq.Table[post] }

type post struct {
	ID   int64
	Tags chan string // want `no column type`
}

//linq:inlin // want `did you mean`
func fixes(db shop.DB, at time.Time, p *string, s string, when *time.Time) bool {
	db.Orders.Where(func(o O) bool { return o.Placed == at })                       // want `timeeq`
	db.Orders.Where(func(o O) bool { return o.Shipped != nil && *o.Shipped != at }) // want `timeeq`
	db.Customers.Where(func(c C) bool { return c.ID > 1 && c.Region == p })         // want `pointereq`
	db.Customers.Where(func(c C) bool { return c.Region != &s })                    // want `pointereq`
	db.Orders.Where(func(o O) bool { return o.Shipped == when })                    // want `pointereq`
	linq.ThenByDesc(db.Orders, total)                                               // want `unordered`
	//linq:ignore call nothing is left to ignore // want `remove the directive`
	return linq.Min(db.Customers, func(c C) *string { return c.Region }) != nil // want `nullable`
}
