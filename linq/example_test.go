package linq_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

type Shop struct {
	Products linq.Table[Product]
	Sales    linq.Table[Sale]
}

type Product struct {
	ID    int64 `db:",key,auto"`
	Name  string
	Kind  string
	Stock int
}

type Sale struct {
	ProductID int64
	Quantity  int
	Discount  *float64
}

func newShop() Shop {
	return Shop{
		Products: linq.Of(
			Product{Name: "tea", Kind: "drink", Stock: 5},
			Product{Name: "bread", Kind: "food", Stock: 0},
			Product{Name: "coffee", Kind: "drink", Stock: 8},
		),
		Sales: linq.Of(Sale{1, 2, nil}, Sale{3, 1, new(0.25)}, Sale{1, 4, new(0.5)}),
	}
}

func name(p Product) string { return p.Name }
func kind(p Product) string { return p.Kind }

func Example() {
	db := newShop()
	inStock := db.Products.Where(func(p Product) bool { return p.Stock > 0 })
	fmt.Println(linq.Select(linq.OrderBy(inStock, name), name).Slice())
	// Output: [coffee tea]
}

func ExampleThenBy() {
	sorted := linq.ThenBy(linq.OrderByDesc(newShop().Products, kind), name)
	fmt.Println(linq.Select(sorted, name).Slice())
	// Output: [bread coffee tea]
}

func ExampleGroupBy() {
	stocks := linq.GroupBy(newShop().Products, kind, func(kind string, group linq.Query[Product]) string {
		return fmt.Sprint(kind, ":", linq.Sum(group, func(p Product) int { return p.Stock }))
	})
	fmt.Println(stocks.Slice())
	// Output: [drink:13 food:0]
}

func ExampleLeftJoin() {
	db := newShop()
	lines := linq.LeftJoin(db.Products, db.Sales,
		func(p Product, s Sale) bool { return s.ProductID == p.ID },
		func(p Product, s *Sale) string {
			if s == nil {
				return p.Name + " unsold"
			}
			return fmt.Sprint(p.Name, " ", s.Quantity)
		})
	for line := range lines.All() {
		fmt.Println(line)
	}
	// Output:
	// tea 2
	// tea 4
	// bread unsold
	// coffee 1
}

func ExampleNonNil() {
	discounts := linq.NonNil(newShop().Sales, func(s Sale) *float64 { return s.Discount })
	fmt.Println(*linq.Average(discounts, func(d float64) float64 { return d }))
	// Output: 0.375
}

func ExampleOneOf() {
	sortedBy := func(db Shop, key func(Product) string) linq.Query[Product] {
		return linq.OrderBy(db.Products, linq.OneOf(key, name, kind))
	}
	fmt.Println(sortedBy(newShop(), name).First().Name)
	// Output: bread
}

func ExampleQuery_Insert() {
	fmt.Println(newShop().Products.Insert(Product{Name: "milk"}).ID)
	// Output: 4
}

func ExampleQuery_Update() {
	db := newShop()
	drinks := db.Products.Where(func(p Product) bool { return p.Kind == "drink" })
	fmt.Println(drinks.Update(func(p *Product) { p.Name = strings.ToUpper(p.Name) }))
	fmt.Println(linq.Select(db.Products, name).Slice())
	// Output:
	// 2
	// [TEA bread COFFEE]
}

func ExampleAtomic() {
	db := newShop()
	err := linq.Atomic(db, func() error {
		db.Sales.Insert(Sale{ProductID: 2, Quantity: 1})
		available := db.Products.Where(func(p Product) bool { return p.ID == 2 && p.Stock > 0 })
		if available.Update(func(p *Product) { p.Stock-- }) == 0 {
			return errors.New("out of stock")
		}
		return nil
	})
	fmt.Println(err, db.Sales.Count())
	// Output: out of stock 3
}
