package main

import (
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func (l Line) revenue() float64 { return l.Price * (1 - l.Discount) }

func (l Line) isLate() bool { return l.Received.After(l.Committed) }

func (o Order) lines(db Warehouse) linq.Query[Line] {
	return db.Lines.Where(func(l Line) bool { return l.OrderKey == o.Key })
}

// within reports whether t lies in the given number of months from start.
func within(t, start time.Time, months int) bool {
	return !t.Before(start) && t.Before(start.AddDate(0, months, 0))
}

// mentions reports whether text has first in it, and second somewhere after that.
func mentions(text, first, second string) bool {
	_, rest, found := strings.Cut(text, first)
	return found && strings.Contains(rest, second)
}

func nationsIn(db Warehouse, region string) linq.Query[Nation] {
	return linq.Join(db.Nations, db.Regions,
		func(n Nation, r Region) bool { return n.RegionKey == r.Key && r.Name == region },
		func(n Nation, _ Region) Nation { return n })
}

func nationNamed(db Warehouse, name string) linq.Query[Nation] {
	return db.Nations.Where(func(n Nation) bool { return n.Name == name })
}

// A vendor is a supplier with the name of its nation.
type vendor struct {
	Supplier
	Nation string
}

func vendorsOf(db Warehouse, nations linq.Query[Nation]) linq.Query[vendor] {
	return linq.Join(db.Suppliers, nations,
		func(s Supplier, n Nation) bool { return s.NationKey == n.Key },
		func(s Supplier, n Nation) vendor { return vendor{s, n.Name} })
}

// A stock is an offer with its vendor.
type stock struct {
	Offer  Offer
	Vendor vendor
}

func stocksOf(db Warehouse, nations linq.Query[Nation]) linq.Query[stock] {
	return linq.Join(db.Offers, vendorsOf(db, nations),
		func(o Offer, v vendor) bool { return o.SupplierKey == v.Key },
		func(o Offer, v vendor) stock { return stock{o, v} })
}

// A placed line has its order.
type placed struct {
	Order Order
	Line  Line
}

func placedLines(db Warehouse) linq.Query[placed] {
	return linq.Join(db.Orders, db.Lines,
		func(o Order, l Line) bool { return o.Key == l.OrderKey },
		func(o Order, l Line) placed { return placed{o, l} })
}

// A sale is a line with its order and customer.
type sale struct {
	Customer Customer
	placed
}

func (s sale) revenue() float64 { return s.Line.revenue() }

func sales(db Warehouse) linq.Query[sale] {
	return linq.Join(db.Customers, placedLines(db),
		func(c Customer, p placed) bool { return c.Key == p.Order.CustomerKey },
		func(c Customer, p placed) sale { return sale{c, p} })
}

// A trade is a sale with its vendor.
type trade struct {
	sale
	Vendor vendor
}

func trades(db Warehouse, from linq.Query[Nation]) linq.Query[trade] {
	return linq.Join(sales(db), vendorsOf(db, from),
		func(s sale, v vendor) bool { return s.Line.SupplierKey == v.Key },
		func(s sale, v vendor) trade { return trade{s, v} })
}

// An item is a line with its part.
type item struct {
	Line Line
	Part Part
}

func (i item) revenue() float64 { return i.Line.revenue() }

func items(db Warehouse) linq.Query[item] {
	return linq.Join(db.Lines, db.Parts,
		func(l Line, p Part) bool { return l.PartKey == p.Key },
		func(l Line, p Part) item { return item{l, p} })
}
