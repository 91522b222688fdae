// Package goods has a row type and helpers for another package's queries.
package goods

import (
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

type Product struct {
	ID          int64 `db:",key"`
	Name        string
	Description string
	Category    string
	Brand       *string
	Price       float64
	Stock       int
	Rating      *float64
	Retired     bool
	Added       time.Time
}

const lowStock = 3

func Available(p Product) bool { return !p.Retired && p.Stock > 0 }

func (p Product) Scarce() bool { return Available(p) && p.Stock <= lowStock }

func Mentions(word string) func(Product) bool {
	return func(p Product) bool { return contains(p.Name, word) || contains(p.Description, word) }
}

func contains(text, word string) bool {
	return strings.Contains(strings.ToLower(text), strings.ToLower(word))
}

func Page[T any](q linq.Query[T], number, size int) linq.Query[T] {
	return q.Skip(number * size).Take(size)
}
