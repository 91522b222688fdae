package reports

import "example.com/shop/billing"

func CountOf(db billing.Books, payer string) int {
	return db.Bills.Where(func(b billing.Bill) bool { return b.Payer == payer }).Count()
}
