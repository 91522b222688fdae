package main

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

// These twelve are our own, on the same tables. analytic.sql has each by hand.

func (o Order) key() int          { return o.Key }
func (o Order) customer() int     { return o.CustomerKey }
func (o Order) total() float64    { return o.Total }
func (o Order) date() time.Time   { return o.Date }
func (c Customer) key() int       { return c.Key }
func (s Supplier) nationKey() int { return s.NationKey }

func ordersOfFirstCustomers(db Warehouse, customers int) linq.Query[Order] {
	return db.Orders.Where(func(o Order) bool { return o.CustomerKey <= customers })
}

// A Ranked is the key of a row, with its place among others.
type Ranked struct{ Key, Rank int }

func (r Ranked) key() int { return r.Key }

// A Measure is the key of a row, with a number that others contribute to.
type Measure struct {
	Key   int
	Value float64
}

// a01 ranks the suppliers of each nation by their balance.
//
//linq:query
func a01(db Warehouse) linq.Query[Ranked] {
	byBalance := linq.OrderByDesc(db.Suppliers, func(s Supplier) float64 { return s.Balance })
	ranked := linq.Window(byBalance, Supplier.nationKey, func(s Supplier, f linq.Frame[Supplier]) Ranked { return Ranked{s.Key, f.Rank()} })
	return linq.OrderBy(ranked, Ranked.key)
}

// a02 gives the parts that have one of the largest sizes of their brand.
//
//linq:query
func a02(db Warehouse, sizes int) linq.Query[Ranked] {
	bySize := linq.OrderByDesc(db.Parts, func(p Part) int { return p.Size })
	ranked := linq.Window(bySize, func(p Part) string { return p.Brand }, func(p Part, f linq.Frame[Part]) Ranked { return Ranked{p.Key, f.DenseRank()} })
	return linq.OrderBy(ranked.Where(func(r Ranked) bool { return r.Rank <= sizes }), Ranked.key)
}

// a03 gives what a customer has spent, up to each order.
//
//linq:query
func a03(db Warehouse, customers int) linq.Query[Measure] {
	return linq.Window(linq.OrderBy(ordersOfFirstCustomers(db, customers), Order.key), Order.customer, func(o Order, f linq.Frame[Order]) Measure {
		return Measure{o.Key, linq.Sum(f.SoFar(), Order.total)}
	})
}

// A Trend is the sum and the peak of seven orders in a row.
type Trend struct {
	Key       int
	Sum, Peak float64
}

// a04 gives that for the orders of each priority.
//
//linq:query
func a04(db Warehouse, last int) linq.Query[Trend] {
	orders := linq.OrderBy(db.Orders.Where(func(o Order) bool { return o.Key <= last }), Order.key)
	return linq.Window(orders, func(o Order) string { return o.Priority }, func(o Order, f linq.Frame[Order]) Trend {
		week := f.Around(6, 0)
		return Trend{o.Key, linq.Sum(week, Order.total), *linq.Max(week, Order.total)}
	})
}

// A Gap is the days since a customer's order before.
type Gap struct {
	Key  int
	Days int64
}

// a05 gives that for each order but the first.
//
//linq:query
func a05(db Warehouse, customers int) linq.Query[Gap] {
	byDate := linq.ThenBy(linq.OrderBy(ordersOfFirstCustomers(db, customers), Order.date), Order.key)
	gaps := linq.Window(byDate, Order.customer, func(o Order, f linq.Frame[Order]) *Gap {
		if previous := f.At(-1); previous != nil {
			return &Gap{o.Key, (o.Date.Unix() - previous.Date.Unix()) / 86400}
		}
		return nil
	})
	return linq.OrderBy(linq.NonNil(gaps, func(g *Gap) *Gap { return g }), func(g Gap) int { return g.Key })
}

// a06 gives the share of each order in what its customer has spent.
//
//linq:query
func a06(db Warehouse, customers int) linq.Query[Measure] {
	return linq.Window(linq.OrderBy(ordersOfFirstCustomers(db, customers), Order.key), Order.customer, func(o Order, f linq.Frame[Order]) Measure {
		return Measure{o.Key, o.Total / linq.Sum(f.All(), Order.total)}
	})
}

// a07 gives the largest orders of each customer.
//
//linq:query
func a07(db Warehouse, customers, top int) linq.Query[Ranked] {
	byTotal := linq.ThenBy(linq.OrderByDesc(ordersOfFirstCustomers(db, customers), Order.total), Order.key)
	numbered := linq.Window(byTotal, Order.customer, func(o Order, f linq.Frame[Order]) Ranked { return Ranked{o.Key, f.Number()} })
	return linq.OrderBy(numbered.Where(func(r Ranked) bool { return r.Rank <= top }), Ranked.key)
}

// components makes a tree of the parts: those of part 12 are the parts 120 to 129.
func components(db Warehouse, key int) linq.Query[Part] {
	return db.Parts.Where(func(p Part) bool { return p.Key >= key*10 && p.Key <= key*10+9 })
}

// a08 gives all that is below a part in that tree, with its depth.
//
//linq:query
func a08(db Warehouse, root int) linq.Query[Ranked] {
	seed := linq.Select(db.Parts.Where(func(p Part) bool { return p.Key == root }), func(p Part) Ranked { return Ranked{Key: p.Key} })
	tree := linq.Recurse(seed, func(parent Ranked) linq.Query[Ranked] {
		return linq.Select(components(db, parent.Key), func(p Part) Ranked { return Ranked{p.Key, parent.Rank + 1} })
	})
	return linq.OrderBy(tree, Ranked.key)
}

// a09 counts the parts that are linked to one through the suppliers that they share.
//
//linq:query
func a09(db Warehouse, start int) float64 {
	linked := linq.Recurse(linq.Of(start), func(part int) linq.Query[int] {
		return linq.Join(db.Offers.Where(func(o Offer) bool { return o.PartKey == part }), db.Offers,
			func(o, other Offer) bool { return other.SupplierKey == o.SupplierKey && other.Available < 150 },
			func(_, other Offer) int { return other.PartKey })
	})
	return float64(linked.Count())
}

// A Delivery is an order with where it goes.
type Delivery struct {
	Key                  int
	Name, Address, Phone string
}

// a10 looks up several fields by a key.
//
//linq:query
func a10(db Warehouse, last int) linq.Query[Delivery] {
	orders := linq.OrderBy(db.Orders.Where(func(o Order) bool { return o.Key <= last }), Order.key)
	return linq.Select(orders, func(o Order) Delivery {
		c := db.Customers.Where(func(c Customer) bool { return c.Key == o.CustomerKey }).First()
		return Delivery{o.Key, c.Name, c.Address, c.Phone}
	})
}

// A Record is the largest order of a customer.
type Record struct {
	Customer, Order int
	Total           float64
	Clerk           string
}

// a11 looks up several fields of the first of many rows.
//
//linq:query
func a11(db Warehouse, customers int) linq.Query[Record] {
	buyers := db.Customers.Where(func(c Customer) bool { return c.Key <= customers && c.Key%3 != 0 })
	return linq.Select(linq.OrderBy(buyers, Customer.key), func(c Customer) Record {
		own := db.Orders.Where(func(o Order) bool { return o.CustomerKey == c.Key })
		if largest := linq.OrderByDesc(own, Order.total).First(); largest != nil {
			return Record{c.Key, largest.Key, largest.Total, largest.Clerk}
		}
		return Record{Customer: c.Key}
	})
}

// An Entry is a line in a list that is read page by page.
type Entry struct {
	Order, Number int
	Price         float64
}

// a12 gives the page of lines that follows one.
//
//linq:query
func a12(db Warehouse, last Entry) linq.Query[Entry] {
	rest := db.Lines.Where(func(l Line) bool {
		return l.OrderKey > last.Order || l.OrderKey == last.Order && l.Number > last.Number
	})
	sorted := linq.ThenBy(linq.OrderBy(rest, func(l Line) int { return l.OrderKey }), func(l Line) int { return l.Number })
	return linq.Select(sorted.Take(200), func(l Line) Entry { return Entry{l.OrderKey, l.Number, l.Price} })
}
