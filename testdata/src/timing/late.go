package timing

import (
	"slices"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func loopChangesAVariable(db shop.DB) (seen, other []string) {
	unseen := func() linq.Query[C] {
		return db.Customers.Where(func(c C) bool { return !slices.Contains(seen, c.City) })
	}
	for c := range unseen().All() {
		seen = append(seen, c.City) // want `this may change seen while All is still reading rows.* \[capture\]`
	}
	for c := range unseen().All() {
		other = append(other, c.City)
	}
	for _, c := range unseen().Slice() {
		seen = append(seen, c.City)
	}
	for c := range linq.OrderBy(unseen(), C.Key).All() {
		seen = append(seen, c.City)
	}
	return seen, other
}

//linq:query
func loopAssignsACapturedQuery(db shop.DB) {
	inner := db.Customers
	isBelowCount := func(c C) bool { return int(c.ID) < inner.Count() }
	for range db.Customers.Where(isBelowCount).All() {
		inner = inner.Where(func(c C) bool { return c.ID > 1 }) // want `this may change inner while All is still reading rows.* \[capture\]`
	}
}

//linq:query
func loopAssignsItsOwnSource(db shop.DB) int {
	source := db.Customers
	for range source.Where(func(c C) bool { return c.ID > 1 }).All() {
		source = source.Where(func(c C) bool { return c.ID > 2 })
	}
	return source.Count()
}

type progress struct {
	last, count int64
	cities      map[string]bool
}

func (p *progress) note(c C) { p.cities[c.City] = true }

//linq:query
func loopChangesThroughAPointer(db shop.DB, p *progress) {
	alias := &p.last
	for c := range db.Customers.Where(func(c C) bool { return c.ID > p.last }).All() {
		*alias = c.ID // want `this may change p.last while All`
	}
	for range db.Customers.Where(func(c C) bool { return c.ID > p.last }).All() {
		p.count++
	}
	for c := range db.Customers.Where(func(c C) bool { return !p.cities[c.City] }).All() {
		p.note(c) // want `this may change p.cities\[c.City\] while All`
	}
}

var visited []string

func visit(city string) { visited = append(visited, city) }

func isVisited(c C) bool { return slices.Contains(visited, c.City) }

//linq:query
func loopChangesAGlobal(db shop.DB) {
	for c := range db.Customers.Where(isVisited).All() {
		visit(c.Name) // want `this may change visited while All`
	}
}

//linq:query
func changeBeforeTheLoop(db shop.DB, n int64) (sum int64) {
	rows := linq.OrderBy(db.Customers.Where(func(c C) bool { return c.ID > n }), C.Key).All()
	n++ // want `this may change n while All`
	for c := range rows {
		sum += c.ID
	}
	n++
	return sum + n
}

//linq:query
func loopChangesATable(db shop.DB) {
	for c := range db.Customers.Where(func(c C) bool { return !c.Orders(db).Any() }).All() {
		db.Orders.Insert(shop.Order{CustomerID: c.ID + 1}) // want `this may change table orders while All`
		db.Events.Insert(shop.Event{})
	}
}

//linq:query
func deferChangesAVariable(db shop.DB, n int64) linq.Query[C] {
	defer func() { n = 2 }() // want `this deferred code may change n: .* \[capture\]`
	return db.Customers.Where(func(c C) bool { return c.ID == n })
}

//linq:query
func deferChangesAnother(db shop.DB, n int64, calls *int) linq.Query[C] {
	defer func() { *calls++ }()
	return db.Customers.Where(func(c C) bool { return c.ID == n })
}

//linq:query
func deferAfterTheRows(db shop.DB, n int64) []C {
	defer func() { n = 2 }()
	return db.Customers.Where(func(c C) bool { return c.ID == n }).Slice()
}

func (p *progress) lastAddress() *int64 { return &p.last }

//linq:query
func changeThroughAReturnedPointer(db shop.DB, p, other *progress) {
	for c := range db.Customers.Where(func(c C) bool { return c.ID > p.last }).All() {
		*p.lastAddress() = c.ID // want `this may change p.last while All`
	}
	last := p.lastAddress()
	for c := range db.Customers.Where(func(c C) bool { return c.ID > *last }).All() {
		p.last = c.ID // want `this may change \*last while All`
	}
	for c := range db.Customers.Where(func(c C) bool { return c.ID > p.last }).All() {
		*other.lastAddress() = c.ID
	}
}

//linq:query
func deferSeesTheRowsCalls(db shop.DB, s, other *sequence, last *int64) linq.Query[int64] {
	defer func() { *last = other.peek() }()
	defer func() { *last = s.peek() }() // want `this deferred code uses s, which the returned query may change`
	return linq.Select(db.Customers, func(C) int64 { return s.next() })
}

//linq:query
func deferSeesThemThroughAnAlias(db shop.DB, last *int64) linq.Query[int64] {
	var s sequence
	alias := &s
	defer func() { *last = alias.peek() }() // want `this deferred code uses alias, which the returned query may change`
	return linq.Select(db.Customers, func(C) int64 { return s.next() })
}
