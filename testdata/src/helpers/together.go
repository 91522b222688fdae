package helpers

import (
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

// Its reader returns an unnamed struct, which one pass of gofmt does not settle.
//
//linq:query
func share(db shop.DB) float64 {
	total := func(o O) float64 { return o.Total }
	return linq.Sum(db.Orders.Where(func(o O) bool { return o.ID > 1 }), total) / linq.Sum(db.Orders, total)
}
