package corpus

import (
	"github.com/linqvet/linqvet/internal/test/conformance/corpus/goods"
	"github.com/linqvet/linqvet/linq"
)

// Rows is the contents of a DB.
type Rows struct {
	Customers []Customer
	Orders    []Order
	Lines     []Line
	Samples   []Sample
	Gadgets   []Gadget
	Numbers   []Number
	Marks     []Mark
	Blanks    []Blank
	Voids     []Void
	Tickets   []Ticket
	Tallies   []Tally
	Keywords  []Keyword `db:"table"`
	Accounts  []Account
	Events    []Event
	Products  []goods.Product
}

func inMemory(r Rows) DB {
	return DB{
		Customers: linq.Of(r.Customers...),
		Orders:    linq.Of(r.Orders...),
		Lines:     linq.Of(r.Lines...),
		Samples:   linq.Of(r.Samples...),
		Gadgets:   linq.Of(r.Gadgets...),
		Numbers:   linq.Of(r.Numbers...),
		Marks:     linq.Of(r.Marks...),
		Blanks:    linq.Of(r.Blanks...),
		Voids:     linq.Of(r.Voids...),
		Tickets:   linq.Of(r.Tickets...),
		Tallies:   linq.Of(r.Tallies...),
		Keywords:  linq.Of(r.Keywords...),
		Accounts:  linq.Of(r.Accounts...),
		Events:    linq.Of(r.Events...),
		Products:  linq.Of(r.Products...),
	}
}

//linq:query
func contents(db DB) Rows {
	return Rows{
		Customers: db.Customers.Slice(),
		Orders:    db.Orders.Slice(),
		Lines:     db.Lines.Slice(),
		Samples:   db.Samples.Slice(),
		Gadgets:   db.Gadgets.Slice(),
		Numbers:   db.Numbers.Slice(),
		Marks:     db.Marks.Slice(),
		Blanks:    db.Blanks.Slice(),
		Voids:     db.Voids.Slice(),
		Tickets:   db.Tickets.Slice(),
		Tallies:   db.Tallies.Slice(),
		Keywords:  db.Keywords.Slice(),
		Accounts:  db.Accounts.Slice(),
		Events:    db.Events.Slice(),
		Products:  db.Products.Slice(),
	}
}
