package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

// Rows are the contents of a [Warehouse].
type Rows struct {
	Regions   []Region
	Nations   []Nation
	Parts     []Part
	Suppliers []Supplier
	Offers    []Offer
	Customers []Customer
	Orders    []Order
	Lines     []Line
}

var (
	nationsByRegion = [][]string{
		{"AFRICA", "ALGERIA", "ETHIOPIA", "KENYA", "MOROCCO", "MOZAMBIQUE"},
		{"AMERICA", "ARGENTINA", "BRAZIL", "CANADA", "PERU", "UNITED STATES"},
		{"ASIA", "CHINA", "INDIA", "INDONESIA", "JAPAN", "VIETNAM"},
		{"EUROPE", "FRANCE", "GERMANY", "ROMANIA", "RUSSIA", "UNITED KINGDOM"},
		{"MIDDLE EAST", "EGYPT", "IRAN", "IRAQ", "JORDAN", "SAUDI ARABIA"},
	}
	colors = strings.Fields(`amber apricot aqua ash auburn azure beige berry black blue bone brick bronze brown buff
		canary carmine cedar celadon cerise chalk cherry cinder citron clay cobalt cocoa copper coral cream crimson cyan
		denim dusk ebony emerald fawn fern flame flax forest garnet ginger gold graphite green grey hazel heather honey
		indigo ivory jade khaki lemon lilac lime magenta maple maroon mauve mint moss mustard navy ochre olive onyx opal
		orange peach pearl pine pink plum purple red rose ruby rust sage sand scarlet sepia silver slate tan teal umber
		violet white yellow`)
	words = strings.Fields(`about accounts across after along always barely before beside bold brisk bundles calm cargo
		cartons claims crates daily deposits docks drift early even final freight gather idle invoices late ledgers linger
		loads never notes often packages pallets pending plain quietly quotes regular requests rest routes settle slowly
		special steady urgent wait wander`)
	grades       = []string{"STANDARD", "SMALL", "MEDIUM", "LARGE", "ECONOMY", "PROMO"}
	finishes     = []string{"ANODIZED", "BURNISHED", "PLATED", "POLISHED", "BRUSHED"}
	materials    = []string{"TIN", "NICKEL", "BRASS", "STEEL", "COPPER"}
	volumes      = []string{"SM", "LG", "MED", "JUMBO", "WRAP"}
	containers   = []string{"CASE", "BOX", "BAG", "JAR", "PKG", "PACK", "CAN", "DRUM"}
	segments     = []string{"AUTOMOBILE", "BUILDING", "FURNITURE", "MACHINERY", "HOUSEHOLD"}
	priorities   = []string{"1-URGENT", "2-HIGH", "3-MEDIUM", "4-NOT SPECIFIED", "5-LOW"}
	instructions = []string{"DELIVER IN PERSON", "COLLECT COD", "NONE", "TAKE BACK RETURN"}
	modes        = []string{"REG AIR", "AIR", "RAIL", "SHIP", "TRUCK", "MAIL", "FOB"}

	firstOrder, today = day(1992, 1, 1), day(1995, 6, 17)
)

const (
	orderingDays  = 2406
	offersPerPart = 4
	minScale      = 0.001
)

func day(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

type generator struct {
	*rand.Rand
	Rows
}

// generate returns rows with the sizes and distributions of TPC-H. At scale 1
// there are six million lines.
func generate(scale float64, seed uint64) Rows {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0))}
	g.addGeography()
	for range int(10_000 * scale) {
		g.addSupplier()
	}
	for range int(200_000 * scale) {
		g.addPart()
	}
	for range int(150_000 * scale) {
		g.addCustomer()
	}
	for range int(1_500_000 * scale) {
		g.addOrder()
	}
	return g.Rows
}

func (g *generator) between(least, most int) int { return least + g.IntN(most-least+1) }

func (g *generator) hundredths(least, most int) float64 { return float64(g.between(least, most)) / 100 }

func (g *generator) pick(lists ...[]string) string {
	picked := make([]string, len(lists))
	for i, list := range lists {
		picked[i] = list[g.IntN(len(list))]
	}
	return strings.Join(picked, " ")
}

// text returns words that fill a length between the two.
func (g *generator) text(least, most int) string {
	length := g.between(least, most)
	text := make([]byte, 0, length+16)
	for len(text) < length {
		text = append(append(text, words[g.IntN(len(words))]...), ' ')
	}
	return string(text[:length])
}

// phone returns a number whose first two digits tell the nation.
func (g *generator) phone(nation int) string {
	return fmt.Sprintf("%d-%d-%d-%d", nation+10, g.between(100, 999), g.between(100, 999), g.between(1000, 9999))
}

func (g *generator) addGeography() {
	for region, names := range nationsByRegion {
		g.Regions = append(g.Regions, Region{region, names[0], g.text(31, 115)})
		for _, name := range names[1:] {
			g.Nations = append(g.Nations, Nation{len(g.Nations), name, region, g.text(31, 114)})
		}
	}
}

func (g *generator) addSupplier() {
	key := len(g.Suppliers) + 1
	nation := g.IntN(len(g.Nations))
	comment := g.text(25, 100)
	switch key % 100 { // often enough to count at a small scale
	case 7:
		comment = "Customer " + comment + " Complaints"
	case 8:
		comment = "Complaints " + comment + " Customer"
	}
	g.Suppliers = append(g.Suppliers, Supplier{
		Key: key, Name: fmt.Sprintf("Supplier#%09d", key), Address: g.text(10, 40), NationKey: nation,
		Phone: g.phone(nation), Balance: g.hundredths(-99_999, 999_999), Comment: comment,
	})
}

func (g *generator) addPart() {
	key := len(g.Parts) + 1
	maker := g.between(1, 5)
	g.Parts = append(g.Parts, Part{
		Key: key, Name: g.pick(colors, colors, colors, colors, colors),
		Manufacturer: fmt.Sprint("Manufacturer#", maker), Brand: fmt.Sprint("Brand#", 10*maker+g.between(1, 5)),
		Type: g.pick(grades, finishes, materials), Size: g.between(1, 50), Container: g.pick(volumes, containers),
		RetailPrice: g.hundredths(90_000, 210_000), Comment: g.text(5, 22),
	})
	suppliers := len(g.Suppliers)
	first := g.IntN(suppliers)
	step := g.between(1, suppliers/offersPerPart)
	for i := range offersPerPart {
		g.Offers = append(g.Offers, Offer{
			PartKey: key, SupplierKey: (first+i*step)%suppliers + 1,
			Available: g.between(1, 9999), Cost: g.hundredths(100, 100_000), Comment: g.text(49, 198),
		})
	}
}

func (g *generator) addCustomer() {
	key := len(g.Customers) + 1
	nation := g.IntN(len(g.Nations))
	g.Customers = append(g.Customers, Customer{
		Key: key, Name: fmt.Sprintf("Customer#%09d", key), Address: g.text(10, 40), NationKey: nation,
		Phone: g.phone(nation), Balance: g.hundredths(-99_999, 999_999), Segment: g.pick(segments), Comment: g.text(29, 116),
	})
}

func (g *generator) addOrder() {
	o := Order{
		Key: len(g.Orders) + 1, Date: firstOrder.AddDate(0, 0, g.IntN(orderingDays)),
		Priority: g.pick(priorities), Clerk: fmt.Sprintf("Clerk#%09d", g.between(1, 1000)), Comment: g.text(19, 78),
	}
	for o.CustomerKey%3 == 0 { // a third of the customers never order
		o.CustomerKey = g.between(1, len(g.Customers))
	}
	for i := range g.between(1, 7) {
		l := g.line(o, i+1)
		g.Lines = append(g.Lines, l)
		o.Total += l.revenue() * (1 + l.Tax)
		if i == 0 {
			o.Status = l.Status
		} else if o.Status != l.Status {
			o.Status = "P"
		}
	}
	g.Orders = append(g.Orders, o)
}

func (g *generator) line(o Order, number int) Line {
	offer := g.Offers[g.IntN(len(g.Offers))]
	quantity := float64(g.between(1, 50))
	l := Line{
		OrderKey: o.Key, PartKey: offer.PartKey, SupplierKey: offer.SupplierKey, Number: number,
		Quantity: quantity, Price: quantity * g.Parts[offer.PartKey-1].RetailPrice,
		Discount: g.hundredths(0, 10), Tax: g.hundredths(0, 8), ReturnFlag: "N", Status: "F",
		Shipped: o.Date.AddDate(0, 0, g.between(1, 121)), Committed: o.Date.AddDate(0, 0, g.between(30, 90)),
		Instructions: g.pick(instructions), Mode: g.pick(modes), Comment: g.text(10, 43),
	}
	l.Received = l.Shipped.AddDate(0, 0, g.between(1, 30))
	if !l.Received.After(today) {
		l.ReturnFlag = g.pick([]string{"R", "A"})
	}
	if l.Shipped.After(today) {
		l.Status = "O"
	}
	return l
}
