package main

import (
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

type Pricing struct {
	ReturnFlag, Status                             string
	Quantity, Price, Revenue, Charge               float64
	AverageQuantity, AveragePrice, AverageDiscount float64
	Lines                                          int
}

// q01 is the pricing summary report.
//
//linq:query
func q01(db Warehouse, until time.Time) linq.Query[Pricing] {
	type key struct{ flag, status string }
	quantity := func(l Line) float64 { return l.Quantity }
	price := func(l Line) float64 { return l.Price }
	shipped := db.Lines.Where(func(l Line) bool { return !l.Shipped.After(until) })
	report := linq.GroupBy(shipped, func(l Line) key { return key{l.ReturnFlag, l.Status} },
		func(k key, lines linq.Query[Line]) Pricing {
			return Pricing{
				ReturnFlag:      k.flag,
				Status:          k.status,
				Quantity:        linq.Sum(lines, quantity),
				Price:           linq.Sum(lines, price),
				Revenue:         linq.Sum(lines, Line.revenue),
				Charge:          linq.Sum(lines, func(l Line) float64 { return l.revenue() * (1 + l.Tax) }),
				AverageQuantity: *linq.Average(lines, quantity),
				AveragePrice:    *linq.Average(lines, price),
				AverageDiscount: *linq.Average(lines, func(l Line) float64 { return l.Discount }),
				Lines:           lines.Count(),
			}
		})
	report = linq.OrderBy(report, func(p Pricing) string { return p.ReturnFlag })
	return linq.ThenBy(report, func(p Pricing) string { return p.Status })
}

type Bargain struct {
	Balance                               float64
	Supplier, Nation                      string
	PartKey                               int
	Manufacturer, Address, Phone, Comment string
}

// q02 finds the minimum cost supplier.
//
//linq:query
func q02(db Warehouse, size int, material, region string) linq.Query[Bargain] {
	stocks := stocksOf(db, nationsIn(db, region))
	parts := db.Parts.Where(func(p Part) bool { return p.Size == size && strings.HasSuffix(p.Type, material) })
	bargains := linq.SelectMany(parts, func(p Part) linq.Query[Bargain] {
		offered := stocks.Where(func(s stock) bool { return s.Offer.PartKey == p.Key })
		least := linq.Min(offered, func(s stock) float64 { return s.Offer.Cost })
		cheapest := offered.Where(func(s stock) bool { return s.Offer.Cost == *least })
		return linq.Select(cheapest, func(s stock) Bargain {
			v := s.Vendor
			return Bargain{v.Balance, v.Name, v.Nation, p.Key, p.Manufacturer, v.Address, v.Phone, v.Comment}
		})
	})
	bargains = linq.OrderByDesc(bargains, func(b Bargain) float64 { return b.Balance })
	bargains = linq.ThenBy(bargains, func(b Bargain) string { return b.Nation })
	bargains = linq.ThenBy(bargains, func(b Bargain) string { return b.Supplier })
	return linq.ThenBy(bargains, func(b Bargain) int { return b.PartKey }).Take(100)
}

type Backlog struct {
	OrderKey     int
	Revenue      float64
	Date         time.Time
	ShipPriority int
}

// q03 ranks the orders that were not shipped by a day.
//
//linq:query
func q03(db Warehouse, segment string, day time.Time) linq.Query[Backlog] {
	open := sales(db).Where(func(s sale) bool {
		return s.Customer.Segment == segment && s.Order.Date.Before(day) && s.Line.Shipped.After(day)
	})
	type key struct {
		order    int
		date     time.Time
		priority int
	}
	orders := linq.GroupBy(open, func(s sale) key { return key{s.Line.OrderKey, s.Order.Date, s.Order.ShipPriority} },
		func(k key, lines linq.Query[sale]) Backlog {
			return Backlog{k.order, linq.Sum(lines, sale.revenue), k.date, k.priority}
		})
	orders = linq.OrderByDesc(orders, func(b Backlog) float64 { return b.Revenue })
	return linq.ThenBy(orders, func(b Backlog) time.Time { return b.Date }).Take(10)
}

type Tally struct {
	Name  string
	Count int
}

// q04 counts the orders with a late line, by priority.
//
//linq:query
func q04(db Warehouse, quarter time.Time) linq.Query[Tally] {
	late := db.Orders.Where(func(o Order) bool {
		return within(o.Date, quarter, 3) && o.lines(db).Where(Line.isLate).Any()
	})
	counts := linq.GroupBy(late, func(o Order) string { return o.Priority },
		func(priority string, orders linq.Query[Order]) Tally { return Tally{priority, orders.Count()} })
	return linq.OrderBy(counts, func(t Tally) string { return t.Name })
}

type NationRevenue struct {
	Nation  string
	Revenue float64
}

// q05 is the local supplier volume.
//
//linq:query
func q05(db Warehouse, region string, year time.Time) linq.Query[NationRevenue] {
	local := trades(db, nationsIn(db, region)).Where(func(t trade) bool {
		return t.Customer.NationKey == t.Vendor.NationKey && within(t.Order.Date, year, 12)
	})
	volumes := linq.GroupBy(local, func(t trade) string { return t.Vendor.Nation },
		func(nation string, trades linq.Query[trade]) NationRevenue {
			return NationRevenue{nation, linq.Sum(trades, trade.revenue)}
		})
	return linq.OrderByDesc(volumes, func(v NationRevenue) float64 { return v.Revenue })
}

// q06 forecasts the revenue that dropping some discounts would bring.
//
//linq:query
func q06(db Warehouse, year time.Time, least, most, quantity float64) float64 {
	lines := db.Lines.Where(func(l Line) bool {
		return within(l.Shipped, year, 12) && l.Discount >= least && l.Discount <= most && l.Quantity < quantity
	})
	return linq.Sum(lines, func(l Line) float64 { return l.Price * l.Discount })
}

type Route struct {
	From, To string
	Year     int
}

type Shipping struct {
	Route
	Revenue float64
}

// q07 is the volume shipped between two nations.
//
//linq:query
func q07(db Warehouse, a, b string, since time.Time) linq.Query[Shipping] {
	recent := trades(db, db.Nations).Where(func(t trade) bool { return within(t.Line.Shipped, since, 24) })
	shipments := linq.Join(recent, db.Nations,
		func(t trade, n Nation) bool { return t.Customer.NationKey == n.Key },
		func(t trade, n Nation) Shipping {
			return Shipping{Route{t.Vendor.Nation, n.Name, t.Line.Shipped.Year()}, t.revenue()}
		}).Where(func(s Shipping) bool { return s.From == a && s.To == b || s.From == b && s.To == a })
	volumes := linq.GroupBy(shipments, func(s Shipping) Route { return s.Route },
		func(r Route, all linq.Query[Shipping]) Shipping {
			return Shipping{r, linq.Sum(all, func(s Shipping) float64 { return s.Revenue })}
		})
	volumes = linq.OrderBy(volumes, func(s Shipping) string { return s.From })
	volumes = linq.ThenBy(volumes, func(s Shipping) string { return s.To })
	return linq.ThenBy(volumes, func(s Shipping) int { return s.Year })
}

type Share struct {
	Year  int
	Share float64
}

// q08 is a nation's share of a region's market.
//
//linq:query
func q08(db Warehouse, nation, region, partType string, since time.Time) linq.Query[Share] {
	market := trades(db, db.Nations).Where(func(t trade) bool { return within(t.Order.Date, since, 24) })
	market = linq.Join(market, nationsIn(db, region),
		func(t trade, n Nation) bool { return t.Customer.NationKey == n.Key },
		func(t trade, _ Nation) trade { return t })
	market = linq.Join(market, db.Parts,
		func(t trade, p Part) bool { return t.Line.PartKey == p.Key && p.Type == partType },
		func(t trade, _ Part) trade { return t })
	shares := linq.GroupBy(market, func(t trade) int { return t.Order.Date.Year() },
		func(year int, all linq.Query[trade]) Share {
			own := all.Where(func(t trade) bool { return t.Vendor.Nation == nation })
			return Share{year, linq.Sum(own, trade.revenue) / linq.Sum(all, trade.revenue)}
		})
	return linq.OrderBy(shares, func(s Share) int { return s.Year })
}

type Profit struct {
	Nation string
	Year   int
	Amount float64
}

// q09 is the profit on a line of parts.
//
//linq:query
func q09(db Warehouse, color string) linq.Query[Profit] {
	lines := linq.Join(placedLines(db), db.Parts,
		func(l placed, p Part) bool { return l.Line.PartKey == p.Key && strings.Contains(p.Name, color) },
		func(l placed, _ Part) placed { return l })
	profits := linq.Join(lines, stocksOf(db, db.Nations),
		func(l placed, s stock) bool {
			return l.Line.PartKey == s.Offer.PartKey && l.Line.SupplierKey == s.Offer.SupplierKey
		},
		func(l placed, s stock) Profit {
			return Profit{s.Vendor.Nation, l.Order.Date.Year(), l.Line.revenue() - s.Offer.Cost*l.Line.Quantity}
		})
	type key struct {
		nation string
		year   int
	}
	totals := linq.GroupBy(profits, func(p Profit) key { return key{p.Nation, p.Year} },
		func(k key, all linq.Query[Profit]) Profit {
			return Profit{k.nation, k.year, linq.Sum(all, func(p Profit) float64 { return p.Amount })}
		})
	totals = linq.OrderBy(totals, func(p Profit) string { return p.Nation })
	return linq.ThenByDesc(totals, func(p Profit) int { return p.Year })
}

type Loss struct {
	CustomerKey                     int
	Name                            string
	Revenue, Balance                float64
	Nation, Address, Phone, Comment string
}

// q10 ranks customers by the revenue lost on what they returned.
//
//linq:query
func q10(db Warehouse, quarter time.Time) linq.Query[Loss] {
	type buyer struct {
		Customer
		nation string
	}
	type refund struct {
		to     buyer
		amount float64
	}
	returned := sales(db).Where(func(s sale) bool { return within(s.Order.Date, quarter, 3) && s.Line.ReturnFlag == "R" })
	refunds := linq.Join(returned, db.Nations,
		func(s sale, n Nation) bool { return s.Customer.NationKey == n.Key },
		func(s sale, n Nation) refund { return refund{buyer{s.Customer, n.Name}, s.revenue()} })
	losses := linq.GroupBy(refunds, func(r refund) buyer { return r.to },
		func(b buyer, all linq.Query[refund]) Loss {
			lost := linq.Sum(all, func(r refund) float64 { return r.amount })
			return Loss{b.Key, b.Name, lost, b.Balance, b.nation, b.Address, b.Phone, b.Comment}
		})
	return linq.OrderByDesc(losses, func(l Loss) float64 { return l.Revenue }).Take(20)
}

type Holding struct {
	PartKey int
	Value   float64
}

// q11 finds the parts that make up much of a nation's stock.
//
//linq:query
func q11(db Warehouse, nation string, fraction float64) linq.Query[Holding] {
	value := func(s stock) float64 { return s.Offer.Cost * float64(s.Offer.Available) }
	stocks := stocksOf(db, nationNamed(db, nation))
	holdings := linq.GroupBy(stocks, func(s stock) int { return s.Offer.PartKey },
		func(part int, all linq.Query[stock]) Holding { return Holding{part, linq.Sum(all, value)} })
	important := holdings.Where(func(h Holding) bool { return h.Value > linq.Sum(stocks, value)*fraction })
	return linq.OrderByDesc(important, func(h Holding) float64 { return h.Value })
}

type Lateness struct {
	Mode      string
	High, Low int
}

// q12 counts the lines that shipped in time and came late, by mode and priority.
//
//linq:query
func q12(db Warehouse, modes []string, year time.Time) linq.Query[Lateness] {
	urgent := func(p placed) bool { return p.Order.Priority == "1-URGENT" || p.Order.Priority == "2-HIGH" }
	late := placedLines(db).Where(func(p placed) bool {
		l := p.Line
		return slices.Contains(modes, l.Mode) && l.isLate() && l.Shipped.Before(l.Committed) && within(l.Received, year, 12)
	})
	counts := linq.GroupBy(late, func(p placed) string { return p.Line.Mode },
		func(mode string, all linq.Query[placed]) Lateness {
			return Lateness{mode, all.Where(urgent).Count(), all.Where(func(p placed) bool { return !urgent(p) }).Count()}
		})
	return linq.OrderBy(counts, func(l Lateness) string { return l.Mode })
}

type Bucket struct{ Orders, Customers int }

// q13 is the distribution of customers by their number of orders.
//
//linq:query
func q13(db Warehouse, first, second string) linq.Query[Bucket] {
	type pair struct {
		customer int
		order    *Order
	}
	pairs := linq.LeftJoin(db.Customers, db.Orders,
		func(c Customer, o Order) bool { return c.Key == o.CustomerKey && !mentions(o.Comment, first, second) },
		func(c Customer, o *Order) pair { return pair{c.Key, o} })
	counts := linq.GroupBy(pairs, func(p pair) int { return p.customer },
		func(_ int, all linq.Query[pair]) int {
			return all.Where(func(p pair) bool { return p.order != nil }).Count()
		})
	buckets := linq.GroupBy(counts, func(n int) int { return n },
		func(n int, all linq.Query[int]) Bucket { return Bucket{n, all.Count()} })
	buckets = linq.OrderByDesc(buckets, func(b Bucket) int { return b.Customers })
	return linq.ThenByDesc(buckets, func(b Bucket) int { return b.Orders })
}

// q14 is the percentage of a month's revenue that promotions brought.
//
//linq:query
func q14(db Warehouse, month time.Time) float64 {
	shipped := items(db).Where(func(i item) bool { return within(i.Line.Shipped, month, 1) })
	promoted := shipped.Where(func(i item) bool { return strings.HasPrefix(i.Part.Type, "PROMO") })
	return 100 * linq.Sum(promoted, item.revenue) / linq.Sum(shipped, item.revenue)
}

type TopSupplier struct {
	Key                  int
	Name, Address, Phone string
	Revenue              float64
}

// q15 finds the suppliers with the most revenue in a quarter.
//
//linq:query
func q15(db Warehouse, quarter time.Time) linq.Query[TopSupplier] {
	type total struct {
		supplier int
		revenue  float64
	}
	shipped := db.Lines.Where(func(l Line) bool { return within(l.Shipped, quarter, 3) })
	totals := linq.GroupBy(shipped, func(l Line) int { return l.SupplierKey },
		func(supplier int, lines linq.Query[Line]) total {
			return total{supplier, linq.Sum(lines, Line.revenue)}
		})
	top := totals.Where(func(t total) bool {
		return t.revenue == *linq.Max(totals, func(t total) float64 { return t.revenue })
	})
	suppliers := linq.Join(db.Suppliers, top,
		func(s Supplier, t total) bool { return s.Key == t.supplier },
		func(s Supplier, t total) TopSupplier {
			return TopSupplier{s.Key, s.Name, s.Address, s.Phone, t.revenue}
		})
	return linq.OrderBy(suppliers, func(s TopSupplier) int { return s.Key })
}

type Kind struct {
	Brand, Type string
	Size        int
}

type Sourcing struct {
	Kind
	Suppliers int
}

// q16 counts the suppliers without complaints, for each kind of part.
//
//linq:query
func q16(db Warehouse, brand, partType string, sizes []int) linq.Query[Sourcing] {
	type source struct {
		kind     Kind
		supplier int
	}
	blamed := linq.Select(
		db.Suppliers.Where(func(s Supplier) bool { return mentions(s.Comment, "Customer", "Complaints") }),
		func(s Supplier) int { return s.Key })
	parts := db.Parts.Where(func(p Part) bool {
		return p.Brand != brand && !strings.HasPrefix(p.Type, partType) && slices.Contains(sizes, p.Size)
	})
	sources := linq.Join(db.Offers.Where(func(o Offer) bool { return !blamed.Contains(o.SupplierKey) }), parts,
		func(o Offer, p Part) bool { return o.PartKey == p.Key },
		func(o Offer, p Part) source { return source{Kind{p.Brand, p.Type, p.Size}, o.SupplierKey} })
	counts := linq.GroupBy(sources, func(s source) Kind { return s.kind },
		func(k Kind, all linq.Query[source]) Sourcing {
			return Sourcing{k, linq.Select(all, func(s source) int { return s.supplier }).Distinct().Count()}
		})
	counts = linq.OrderByDesc(counts, func(s Sourcing) int { return s.Suppliers })
	counts = linq.ThenBy(counts, func(s Sourcing) string { return s.Brand })
	counts = linq.ThenBy(counts, func(s Sourcing) string { return s.Type })
	return linq.ThenBy(counts, func(s Sourcing) int { return s.Size })
}

// q17 is the yearly revenue from small orders of some parts.
//
//linq:query
func q17(db Warehouse, brand, container string) float64 {
	small := items(db).Where(func(i item) bool {
		if i.Part.Brand != brand || i.Part.Container != container {
			return false
		}
		lines := db.Lines.Where(func(l Line) bool { return l.PartKey == i.Part.Key })
		usual := linq.Average(lines, func(l Line) float64 { return l.Quantity })
		return usual != nil && i.Line.Quantity < 0.2**usual
	})
	return linq.Sum(small, func(i item) float64 { return i.Line.Price }) / 7
}

type Purchase struct {
	Customer              string
	CustomerKey, OrderKey int
	Date                  time.Time
	Total                 float64
}

type LargeOrder struct {
	Purchase
	Quantity float64
}

// q18 ranks the orders of a large quantity.
//
//linq:query
func q18(db Warehouse, quantity float64) linq.Query[LargeOrder] {
	type size struct {
		order    int
		quantity float64
	}
	sizes := linq.GroupBy(db.Lines, func(l Line) int { return l.OrderKey },
		func(order int, lines linq.Query[Line]) size {
			return size{order, linq.Sum(lines, func(l Line) float64 { return l.Quantity })}
		})
	large := linq.Select(sizes.Where(func(s size) bool { return s.quantity > quantity }), func(s size) int { return s.order })
	orders := linq.GroupBy(sales(db).Where(func(s sale) bool { return large.Contains(s.Order.Key) }),
		func(s sale) Purchase {
			return Purchase{s.Customer.Name, s.Customer.Key, s.Order.Key, s.Order.Date, s.Order.Total}
		},
		func(p Purchase, lines linq.Query[sale]) LargeOrder {
			return LargeOrder{p, linq.Sum(lines, func(s sale) float64 { return s.Line.Quantity })}
		})
	orders = linq.OrderByDesc(orders, func(o LargeOrder) float64 { return o.Total })
	return linq.ThenBy(orders, func(o LargeOrder) time.Time { return o.Date }).Take(100)
}

// A Deal is a brand, and the least quantity of it.
type Deal struct {
	Brand    string
	Quantity float64
}

func (d Deal) covers(i item, maxSize int, containers ...string) bool {
	return i.Part.Brand == d.Brand && slices.Contains(containers, i.Part.Container) &&
		i.Line.Quantity >= d.Quantity && i.Line.Quantity <= d.Quantity+10 && i.Part.Size >= 1 && i.Part.Size <= maxSize
}

// q19 is the revenue from three deals that went by air and were delivered in person.
//
//linq:query
func q19(db Warehouse, small, medium, large Deal) float64 {
	delivered := items(db).Where(func(i item) bool {
		return (i.Line.Mode == "AIR" || i.Line.Mode == "AIR REG") && i.Line.Instructions == "DELIVER IN PERSON"
	})
	return linq.Sum(delivered.Where(func(i item) bool {
		return small.covers(i, 5, "SM CASE", "SM BOX", "SM PACK", "SM PKG") ||
			medium.covers(i, 10, "MED BAG", "MED BOX", "MED PKG", "MED PACK") ||
			large.covers(i, 15, "LG CASE", "LG BOX", "LG PACK", "LG PKG")
	}), item.revenue)
}

type Contact struct{ Name, Address string }

// q20 finds the suppliers with a surplus of some parts.
//
//linq:query
func q20(db Warehouse, color string, year time.Time, nation string) linq.Query[Contact] {
	parts := linq.Select(
		db.Parts.Where(func(p Part) bool { return strings.HasPrefix(p.Name, color) }),
		func(p Part) int { return p.Key })
	surplus := db.Offers.Where(func(o Offer) bool { return parts.Contains(o.PartKey) }).Where(func(o Offer) bool {
		shipped := db.Lines.Where(func(l Line) bool {
			return l.PartKey == o.PartKey && l.SupplierKey == o.SupplierKey && within(l.Shipped, year, 12)
		})
		return shipped.Any() && float64(o.Available) > 0.5*linq.Sum(shipped, func(l Line) float64 { return l.Quantity })
	})
	overstocked := linq.Select(surplus, func(o Offer) int { return o.SupplierKey })
	vendors := vendorsOf(db, nationNamed(db, nation)).Where(func(v vendor) bool { return overstocked.Contains(v.Key) })
	contacts := linq.Select(vendors, func(v vendor) Contact { return Contact{v.Name, v.Address} })
	return linq.OrderBy(contacts, func(c Contact) string { return c.Name })
}

// q21 ranks the suppliers who alone kept an order with several suppliers waiting.
//
//linq:query
func q21(db Warehouse, nation string) linq.Query[Tally] {
	delays := placedLines(db).Where(func(p placed) bool {
		others := db.Lines.Where(func(l Line) bool { return l.OrderKey == p.Line.OrderKey && l.SupplierKey != p.Line.SupplierKey })
		return p.Order.Status == "F" && p.Line.isLate() && others.Any() && !others.Where(Line.isLate).Any()
	})
	culprits := linq.Join(vendorsOf(db, nationNamed(db, nation)), delays,
		func(v vendor, p placed) bool { return v.Key == p.Line.SupplierKey },
		func(v vendor, _ placed) string { return v.Name })
	counts := linq.GroupBy(culprits, func(name string) string { return name },
		func(name string, all linq.Query[string]) Tally { return Tally{name, all.Count()} })
	counts = linq.OrderByDesc(counts, func(t Tally) int { return t.Count })
	return linq.ThenBy(counts, func(t Tally) string { return t.Name }).Take(100)
}

type Opportunity struct {
	Country   string
	Customers int
	Balance   float64
}

// q22 sums up the well-off customers who have not ordered, by country code.
//
//linq:query
func q22(db Warehouse, countries []string) linq.Query[Opportunity] {
	country := func(c Customer) string { return c.Phone[:2] }
	balance := func(c Customer) float64 { return c.Balance }
	customers := db.Customers.Where(func(c Customer) bool { return slices.Contains(countries, country(c)) })
	prospects := customers.Where(func(c Customer) bool {
		usual := linq.Average(customers.Where(func(c Customer) bool { return c.Balance > 0 }), balance)
		return usual != nil && c.Balance > *usual && !db.Orders.Where(func(o Order) bool { return o.CustomerKey == c.Key }).Any()
	})
	totals := linq.GroupBy(prospects, country, func(code string, all linq.Query[Customer]) Opportunity {
		return Opportunity{code, all.Count(), linq.Sum(all, balance)}
	})
	return linq.OrderBy(totals, func(o Opportunity) string { return o.Country })
}
