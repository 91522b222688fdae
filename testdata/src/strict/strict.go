package strict

import (
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

func local(c shop.Customer) bool { return c.City == "London" }

func queries(db shop.DB, show func(string) string) {
	db.Customers.Where(local)
	p := local
	db.Customers.Where(p)                                                           // want `p is a structural parameter; its value is known here`
	linq.Select(db.Customers, func(c shop.Customer) string { return show(c.Name) }) // want `runs in Go, in the last projection`
}
