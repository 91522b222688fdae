package app

import (
	"github.com/linqvet/linqvet/linq"

	"example.com/shop/store"
)

func matches(c store.Customer, test func(string) bool) bool { return test(c.Name) }

func Matching(db store.Shop, tests map[int]func(string) bool) linq.Query[store.Customer] {
	return db.Customers.Where(func(c store.Customer) bool { return matches(c, tests[0]) }) //nolint:linqvet // runs only in memory
}
