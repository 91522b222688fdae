package helpers

import (
	"cmp"
	"slices"
	"strings"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

//linq:inline
func among[T any, K cmp.Ordered](q linq.Query[T], key func(T) K, keys []K, floor K) linq.Query[T] {
	return linq.OrderBy(q.Where(func(row T) bool { return slices.Contains(keys, key(row)) && key(row) > floor }), key)
}

func sorted[T any](q linq.Query[T]) linq.Query[T] {
	return linq.OrderBy(q, func(row T) T { return row })
}

//linq:query
func instantiated(db shop.DB, ids []int64) linq.Query[int64] {
	return sorted(linq.Select(among(db.Customers, C.Key, ids, 3), C.Key))
}

//linq:query
func badInstance(db shop.DB) linq.Query[C] {
	return sorted(db.Customers) // want `in sorted: .* \[unorderable\]`
}

func badForAnyType[T any](q linq.Query[T], name string) int {
	return linq.Select(q, func(T) int { return 1 }).Where(func(n int) bool { return strings.Repeat(name, n) == "" }).Count() // want `strings.Repeat`
}

type wrapped struct{ shop.Order }

func keyed[T interface{ Key() int64 }](row T) bool { return row.Key() > 3 }

//linq:query
func promotedMethod(db shop.DB) int {
	return linq.Select(db.Orders, func(o O) wrapped { return wrapped{o} }).Where(func(w wrapped) bool { return keyed(w) && keyed(&w) }).Count()
}

//linq:query
func narrowedSchema(db shop.DB, city string) int {
	local := shop.DB{Customers: db.Customers.Where(func(c C) bool { return c.City == city }), Orders: db.Orders}
	return local.Customers.Where(func(c C) bool { return c.Orders(local).Any() }).Count()
}
