package preview

import (
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

func names(db shop.DB, id int64) linq.Query[string] {
	one := db.Customers.Where(func(c shop.Customer) bool { return c.ID == id })
	return linq.Select(one, func(c shop.Customer) string { return c.Name }) // want `^SELECT name\nFROM customers\nWHERE id = \?\n-- \?1 = id$`
}

func inMemory() int { return linq.Of(1, 2).Count() }
