package corpus

import (
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/test/conformance/corpus/goods"
	"github.com/linqvet/linqvet/linq"
)

type Search struct {
	Category           string
	Brand              *string
	MinPrice, MaxPrice *float64
	MinStock           int
	MinRating          *float64
	AddedFrom, AddedTo *time.Time
	NamePrefix         string
	Excluded           []int64
	OnlyAvailable      bool
	OnlyOrdered        bool
	Words              []string
	SortBy             string
	Page, PageSize     int
}

// case (Search{})
// case (Search{Words: []string{"tea"}, OnlyAvailable: true, SortBy: "price", Page: 1, PageSize: 3})
//
//linq:query
func searchProducts(db DB, s Search) linq.Query[goods.Product] {
	q := db.Products
	if s.Category != "" {
		q = q.Where(func(p goods.Product) bool { return p.Category == s.Category })
	}
	if s.Brand != nil {
		q = q.Where(func(p goods.Product) bool { return p.Brand != nil && *p.Brand == *s.Brand })
	}
	if s.MinPrice != nil {
		q = q.Where(func(p goods.Product) bool { return p.Price >= *s.MinPrice })
	}
	if s.MaxPrice != nil {
		q = q.Where(func(p goods.Product) bool { return p.Price <= *s.MaxPrice })
	}
	if s.MinStock > 0 {
		q = q.Where(func(p goods.Product) bool { return p.Stock >= s.MinStock })
	}
	if s.MinRating != nil {
		q = q.Where(func(p goods.Product) bool { return p.Rating != nil && *p.Rating >= *s.MinRating })
	}
	if s.AddedFrom != nil {
		q = q.Where(func(p goods.Product) bool { return !p.Added.Before(*s.AddedFrom) })
	}
	if s.AddedTo != nil {
		q = q.Where(func(p goods.Product) bool { return p.Added.Before(*s.AddedTo) })
	}
	if s.NamePrefix != "" {
		q = q.Where(func(p goods.Product) bool { return strings.HasPrefix(p.Name, s.NamePrefix) })
	}
	if len(s.Excluded) > 0 {
		q = q.Where(func(p goods.Product) bool { return !slices.Contains(s.Excluded, p.ID) })
	}
	if s.OnlyAvailable {
		q = q.Where(goods.Available)
	}
	if s.OnlyOrdered {
		q = q.Where(func(p goods.Product) bool {
			return db.Lines.Where(func(l Line) bool { return strings.HasPrefix(p.Name, l.Product) }).Any()
		})
	}
	for _, word := range s.Words {
		q = q.Where(goods.Mentions(word))
	}
	switch s.SortBy {
	case "price":
		q = linq.OrderBy(q, func(p goods.Product) float64 { return p.Price })
	case "rating":
		q = linq.OrderByDesc(q, func(p goods.Product) *float64 { return p.Rating })
	case "newest":
		q = linq.OrderByDesc(q, func(p goods.Product) time.Time { return p.Added })
	default:
		q = linq.OrderBy(q, func(p goods.Product) string { return p.Name })
	}
	q = linq.ThenBy(q, func(p goods.Product) int64 { return p.ID })
	if s.PageSize > 0 {
		q = goods.Page(q, s.Page, s.PageSize)
	}
	return q
}
