package dynamic

import (
	"fmt"
	"slices"
	"strings"

	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C     = shop.Customer
	Query = linq.Query[shop.Customer]
)

func name(c C) string { return c.Name }
func city(c C) string { return c.City }

//linq:query
func loops(db shop.DB, words, keys []string) Query {
	q := db.Customers
	for i := 0; i < len(words); i++ {
		word := strings.TrimPrefix(words[i], "-")
		if word == "" {
			continue
		}
		q = q.Where(func(c C) bool { return strings.Contains(c.Name, word) == (word == words[i]) })
	}
	for i, key := range keys {
		by := name
		if key == "city" {
			by = city
		}
		if i == 0 {
			q = linq.OrderBy(q, by)
		} else {
			q = linq.ThenBy(q, by)
		}
	}
	return linq.ThenBy(q, C.Key)
}

//linq:query
func shapes(db shop.DB, distinct bool) linq.Query[string] {
	q := linq.Select(db.Customers, city)
	if distinct {
		q = q.Distinct()
	}
	return q
}

//linq:query
func pagesInLoop(db shop.DB, n int) Query {
	q := db.Customers
	for range n {
		q = q.Skip(1) // want `a loop can only add filters and orderings.* \[dynamic\]`
	}
	return q
}

//linq:query
func runsInLoop(db shop.DB, words []string) Query {
	q := db.Customers
	for _, w := range words {
		if q.Count() > 10 {
			q = q.Where(func(c C) bool { return c.Name != w })
		}
	}
	return q
}

//linq:query
func keptInLoop(db shop.DB, words []string) (n int) {
	q := db.Customers
	for _, w := range words {
		before := q // want `as it was at one point of a loop.* \[dynamic\]`
		q = q.Where(func(c C) bool { return c.Name != w })
		n += before.Count()
	}
	return n
}

//linq:query
func sharedVariable(db shop.DB, words []string) Query {
	q := db.Customers
	var w string
	for i := range words {
		w = words[i] // want `w is changed after .* \[capture\]`
		q = q.Where(func(c C) bool { return c.Name != w })
	}
	return q
}

// Where nothing is generated, only the lambdas matter.
func notGenerated(db shop.DB, n int, out map[int]Query) {
	q := db.Customers
	for range n {
		q = q.Concat(db.Customers.Where(func(c C) bool { return fmt.Sprint(c.ID) == "" })) // want `fmt.Sprint`
	}
	out[0] = q
}

//linq:query
func stored(db shop.DB, out map[int]Query) {
	out[0] = db.Customers.Take(1) // want `goes where it cannot be followed.* \[escape\]`
}

//linq:query
func inStoredClosure(db shop.DB, ids []int64) []int64 {
	return slices.DeleteFunc(ids, func(id int64) bool {
		return db.Customers.Where(func(c C) bool { return c.ID == id }).Any() // want `inside a function value.* \[escape\]`
	})
}

//linq:query
func inCalledClosure(db shop.DB) int {
	in := func(city string) int { return db.Customers.Where(func(c C) bool { return c.City == city }).Count() }
	return in("a") + in("b")
}

var other shop.DB

//linq:query
func otherSchema(db shop.DB) int {
	return other.Customers.Count() // want `does not come from the function's schema parameter`
}

//linq:query
func notATable(db shop.DB) int {
	return db.Customers.Where(func(c C) bool { return c.City == db.Tenant }).Count() // want `Tenant is not a table`
}

//linq:query
func waits(db shop.DB, done chan bool) int {
	select {
	case <-done:
		return 0
	default:
		return db.Customers.Count()
	}
}

//linq:query
func closureAdds(db shop.DB, maybe bool) Query {
	q := db.Customers
	add := func(p func(C) bool) { q = q.Where(p) }
	add(func(c C) bool { return c.ID > 0 })
	late := db.Customers // want `goes where it cannot be followed`
	defer func() { late = late.Take(1) }()
	short := db.Customers // want `goes where it cannot be followed`
	limit := func() bool { short = short.Take(1); return true }
	_ = maybe && limit()
	return q
}

type repository struct {
	db   shop.DB
	city string
}

func (r *repository) move(city string) { r.city = city }

//linq:query
func changedRepository(db shop.DB) Query {
	r := &repository{db, "Oslo"}
	r.move("Rome")
	return r.db.Customers.Where(func(c C) bool { return c.City == r.city })
}

var serial int64

func nextSerial() int64  { serial++; return serial }
func tallied() int64     { serial++; return 7 }
func step(n *int64) bool { *n++; return true }

func effects(db shop.DB) {
	db.Customers.Where(func(c C) bool { return c.ID == tallied() }).Any()
	db.Customers.Where(func(c C) bool { return c.ID == nextSerial() }).Any() // want `nextSerial changes serial for each row`
	db.Customers.Where(func(c C) bool {
		n := int64(1)
		return step(&n) && c.ID > n // want `step\(&n\), which may change`
	}).Any()
}

func afterLabel(db shop.DB, skip bool) bool {
	if skip {
		goto end
	}
	return false
end:
	return db.Customers.Where(func(c C) bool { return fmt.Sprint(c) == "" }).Any() // want `fmt.Sprint`
}

//linq:query
func countedInRounds(db shop.DB, n int64) Query {
	q := db.Customers
	for _, p := range []func(C) bool{func(c C) bool { return c.Orders(db).Any() }, func(C) bool { return true }} {
		_ = p
		for i := int64(0); i < n; i++ {
			q = q.Where(func(c C) bool { return c.ID != i })
		}
	}
	return q
}

func counter() func() int {
	n := 0
	return func() int { n++; return n }
}

//linq:query
func numbered(db shop.DB) linq.Query[int] {
	next := counter() // want `in counter: assigning to n is a side effect`
	return linq.Select(db.Customers, func(C) int { return next() })
}

func split(s string) (int, bool) {
	for range s {
		return 1, true
	}
	return 0, false
}

func oneFinding(db shop.DB) bool {
	return db.Customers.Where(func(c C) bool {
		n, _ := split(c.Name) // want `cannot translate a call of split: it has a loop`
		return n > 0
	}).Any()
}
