package app

import (
	"github.com/linqvet/linqvet/linq"

	"example.com/shop/rules"
	"example.com/shop/store"
)

func Named(db store.Shop, name string) linq.Query[store.Customer] {
	return db.Customers.Where(func(c store.Customer) bool { return rules.IsNamed(c, name) })
}

func In(db store.Shop, city string) linq.Query[store.Customer] {
	return db.Customers.Where(func(c store.Customer) bool { return rules.LivesIn(c, city) })
}

func Configured(db store.Shop) linq.Query[store.Customer] {
	return db.Customers.Where(func(c store.Customer) bool { return rules.IsConfigured(c) })
}
