// Package rules holds helpers that other fixtures inline through facts.
package rules

import (
	"strings"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

var minimum = 100.0

var Minimum = 100.0

const fixed = 100.0

var Hook = func(shop.Customer) bool { return true }

func Large(o shop.Order) bool    { return o.Total >= minimum }
func Exported(o shop.Order) bool { return o.Total >= Minimum }
func Fixed(o shop.Order) bool    { return above(o.Total, fixed) }
func above(a, b float64) bool    { return a > b }

func LargerThanMinimum() func(shop.Order) bool {
	return func(o shop.Order) bool { return o.Total >= minimum }
}

func InCity(city string) func(shop.Customer) bool {
	return func(c shop.Customer) bool { return c.City == city }
}

func Titled(c shop.Customer) bool { return words(c.Name) > 2 }
func words(s string) int          { return len(strings.Fields(s)) }

func Page[T any](q linq.Query[T], page, size int) linq.Query[T] {
	if size <= 0 {
		return q
	}
	return q.Skip(page * size).Take(size)
}

func ByKey[T interface{ Key() int64 }](q linq.Query[T], key int64) linq.Query[T] {
	return q.Where(func(row T) bool { return row.Key() == key })
}

//linq:inline
func Without[T any](q linq.Query[T], p func(T) bool) linq.Query[T] {
	return q.Where(func(row T) bool { return !p(row) })
}

func All[T any](tests ...func(T) bool) func(T) bool {
	return func(row T) bool {
		for _, test := range tests {
			if !test(row) {
				return false
			}
		}
		return true
	}
}

//linq:sql lower({0})
func Fold(s string) string { return strings.ToLower(s) }

//linq:sql postgres: md5({0})
func Hash(s string) string { return s }

func Capped(n int64) func(shop.Customer) bool {
	return func(c shop.Customer) bool { return c.ID < max(n, 1) }
}
