package corpus

import (
	"fmt"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func selectOneColumn(db DB) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string { return c.Name })
}

//linq:query
func selectConstant(db DB) linq.Query[int] {
	return linq.Select(db.Customers, func(c Customer) int { return 7 })
}

//linq:query
func selectEmptyStruct(db DB) linq.Query[struct{}] {
	return linq.Select(db.Customers, func(c Customer) struct{} { return struct{}{} })
}

// case ("x")
//
//linq:query
func selectParameter(db DB, text string) linq.Query[Pair[string, int64]] {
	return linq.Select(db.Customers, func(c Customer) Pair[string, int64] { return pair(text, c.ID) })
}

//linq:query
func selectColumnTwice(db DB) linq.Query[Triple[int64, int64, *int]] {
	return linq.Select(db.Customers, func(c Customer) Triple[int64, int64, *int] { return triple(c.ID, c.ID, c.Rating) })
}

//linq:query
func selectPointerToRow(db DB) linq.Query[*Customer] {
	return linq.Select(db.Customers, func(c Customer) *Customer { return &c })
}

//linq:query
func selectPartOfRow(db DB) linq.Query[Customer] {
	return linq.Select(db.Customers, func(c Customer) Customer { return Customer{Name: c.City, Rating: c.Rating} })
}

//linq:query
func selectLocalType(db DB) int {
	type contact struct{ name, city string }
	contacts := linq.Select(db.Customers, func(c Customer) contact { return contact{c.Name, c.City} })
	return contacts.Where(func(r contact) bool { return r.name < r.city }).Distinct().Count()
}

//linq:query
func selectAnonymousStruct(db DB) linq.Query[struct{ Name string }] {
	return linq.Select(db.Customers, func(c Customer) struct{ Name string } { return struct{ Name string }{c.Name} })
}

//linq:query
func filterThroughNestedStructs(db DB) linq.Query[string] {
	nested := linq.Select(db.Customers, func(c Customer) Pair[Pair[Customer, int], bool] { return pair(pair(c, len(c.Name)), c.VIP) })
	short := nested.Where(func(r Pair[Pair[Customer, int], bool]) bool { return r.A.B < 4 && !r.B })
	return linq.Select(short, func(r Pair[Pair[Customer, int], bool]) string { return r.A.A.City })
}

//linq:query
func selectAfterSelect(db DB) linq.Query[int] {
	return linq.Select(linq.Select(db.Orders, func(o Order) int { return o.Qty + 1 }), func(i int) int { return i * i }).Where(func(i int) bool { return i > 1 })
}

//linq:query
func sprintfRunsInGo(db DB) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string { return fmt.Sprintf("%s of %q: %03d", c.Name, c.City, c.ID*2) })
}

// case (map[string]int{"London": 44})
//
//linq:query
func mapLookupRunsInGo(db DB, codes map[string]int) linq.Query[int] {
	return linq.Select(db.Customers, func(c Customer) int { return codes[c.City] })
}

// case (strings.ToTitle)
//
//linq:query
func unknownFunctionRunsInGo(db DB, format func(string) string) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string { return format(c.Name) })
}

//linq:query
func sliceLiteralRunsInGo(db DB) linq.Query[[]string] {
	return linq.Select(db.Customers, func(c Customer) []string { return []string{c.Name, c.City} })
}

//linq:query
func loopRunsInGo(db DB) linq.Query[int] {
	return linq.Select(db.Customers, func(c Customer) int {
		vowels := 0
		for _, r := range c.Name {
			if strings.ContainsRune("aeiou", r) {
				vowels++
			}
		}
		return vowels
	})
}

//linq:query
func goProjectionKeepsItsGuard(db DB) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string {
		if c.Rating == nil || *c.Rating == 0 {
			return "-"
		}
		return fmt.Sprint(10 / *c.Rating)
	})
}

//linq:query
func pagingAfterGoProjection(db DB) linq.Query[string] {
	return linq.Select(byID(db), func(c Customer) string { return fmt.Sprint(c.ID, c.VIP) }).Skip(1).Take(3)
}

//linq:query
func filterBesideGoProjection(db DB) linq.Query[Pair[int64, string]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, string] { return pair(c.ID, fmt.Sprint(c.VIP)) }).Where(func(r Pair[int64, string]) bool { return r.A > 2 })
}

//linq:query
func subqueryInsideGoProjection(db DB) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string { return fmt.Sprint(c.Name, c.Orders(db).Count()) })
}

//linq:query
func nonNilValues(db DB) linq.Query[string] {
	return linq.NonNil(db.Customers, func(c Customer) *string { return c.Region })
}

//linq:query
func nonNilOfComputed(db DB) linq.Query[int] {
	return linq.NonNil(db.Samples, func(s Sample) *int {
		if s.Flag {
			return new(s.A * 2)
		}
		return s.N
	})
}

//linq:query
func nonNilOfRows(db DB) linq.Query[Order] {
	return linq.NonNil(db.Customers, func(c Customer) *Order { return linq.OrderBy(c.Orders(db), orderID).First() })
}

//linq:query
func rangeOverAll(db DB) int {
	squares := 0
	for o := range db.Orders.Where(func(o Order) bool { return o.Qty > 0 }).All() {
		squares += o.Qty * o.Qty
	}
	return squares
}
