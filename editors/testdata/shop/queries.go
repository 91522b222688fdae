package shop

import "github.com/linqvet/linqvet/linq"

//linq:query
func bigSpenders(db Shop, city string, least float64) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		large := db.Orders.Where(func(o Order) bool {
			return o.CustomerID == c.ID && o.Total >= least
		})
		return c.City == city && large.Any()
	}).Take(10)
}
