package nodatabase

import "fixtures/shop"

func expectsAPanic(other shop.DB) {
	var db shop.DB
	db.Orders.Count()
	other.Orders.Count()
}
