package corpus

import (
	"errors"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

type (
	customerTest  = func(Customer) bool
	customerScope = func(linq.Query[Customer]) linq.Query[Customer]
)

func customerIDs(q linq.Query[Customer]) linq.Query[int64] {
	return linq.Select(q, func(c Customer) int64 { return c.ID })
}

func byCustomerKey(q linq.Query[Customer]) linq.Query[Customer] {
	return linq.OrderBy(q, func(c Customer) int64 { return c.ID })
}

func nameHas(word string) customerTest {
	return func(c Customer) bool { return strings.Contains(c.Name, word) }
}

// case ("London", false, []string{"n"})
// case ("", true, nil)
// case ("", false, []string{"n", "", "A"})
//
//linq:query
func sliceOfPredicates(db DB, city string, vip bool, words []string) linq.Query[int64] {
	var tests []customerTest
	if city != "" {
		tests = append(tests, func(c Customer) bool { return c.City == city })
	}
	for _, word := range words {
		if word == "" {
			tests = append(tests, func(c Customer) bool { return c.ID > 1 })
			continue
		}
		tests = append(tests, nameHas(strings.TrimSpace(word)))
	}
	if vip {
		tests = append(tests, func(c Customer) bool { return c.VIP })
	}
	q := db.Customers
	for _, test := range tests {
		q = q.Where(test)
	}
	return customerIDs(q)
}

func passesAny(tests []customerTest) customerTest {
	return func(c Customer) bool {
		for _, test := range tests {
			if test(c) {
				return true
			}
		}
		return len(tests) == 0
	}
}

func testsFor(city *string, word string) []customerTest {
	tests := make([]customerTest, 0, 2)
	add := func(test customerTest) { tests = append(tests, test) }
	if city != nil {
		add(func(c Customer) bool { return c.City == *city })
	}
	if word == "" {
		return tests
	}
	add(nameHas(word))
	return tests
}

// case (new("Paris"), "y")
// case (nil, "y")
// case (nil, "")
//
//linq:query
func predicatesInALambda(db DB, city *string, word string) linq.Query[int64] {
	return customerIDs(db.Customers.Where(passesAny(testsFor(city, word))))
}

// case (2, true)
// case (0, false)
//
//linq:query
func sliceOfScopes(db DB, limit int, vip bool) (linq.Query[int64], error) {
	scopes := []customerScope{byCustomerKey}
	if vip {
		scopes = append(scopes, func(q linq.Query[Customer]) linq.Query[Customer] {
			return q.Where(func(c Customer) bool { return c.VIP })
		})
	}
	if limit > 0 {
		scopes = append(scopes, func(q linq.Query[Customer]) linq.Query[Customer] { return q.Take(limit) })
	}
	q := db.Customers
	for _, scope := range scopes {
		q = scope(q)
	}
	return customerIDs(q), nil
}

var sortKeys = map[string]func(Customer) string{
	"name": func(c Customer) string { return c.Name },
	"city": func(c Customer) string { return c.City },
}

// case ("name")
// case ("city")
// case ("age")
//
//linq:query
func mapOfSortKeys(db DB, sort string) (linq.Query[int64], error) {
	key, ok := sortKeys[sort]
	if !ok {
		return linq.Query[int64]{}, errors.New("no such key")
	}
	return customerIDs(linq.OrderBy(byCustomerKey(db.Customers), key)), nil
}

// case ("city,-name")
// case ("-city,bad,name")
// case ("")
//
//linq:query
func sortedByAList(db DB, sort string) linq.Query[int64] {
	q := db.Customers
	for field := range strings.SplitSeq(sort, ",") {
		name, descending := strings.CutPrefix(field, "-")
		switch key := sortKeys[name]; {
		case key == nil:
		case descending:
			q = linq.ThenByDesc(q, key)
		default:
			q = linq.ThenBy(q, key)
		}
	}
	return customerIDs(linq.ThenBy(q, func(c Customer) int64 { return c.ID }))
}

// case ("new", 0)
// case ("rated", 1)
//
//linq:query
func mapOfOrderings(db DB, sort string, n int) linq.Query[int64] {
	type ordering struct {
		apply    customerScope
		reversed bool
	}
	orderings := map[string]ordering{
		"new": {apply: byCustomerKey, reversed: true},
		"rated": {apply: func(q linq.Query[Customer]) linq.Query[Customer] {
			return linq.OrderBy(byCustomerKey(q), func(c Customer) *int { return c.Rating })
		}},
	}
	chosen := orderings[sort]
	q := chosen.apply(db.Customers.Where([]customerTest{nameHas(""), nameHas("n")}[n]))
	if chosen.reversed {
		q = q.Reverse()
	}
	return customerIDs(q)
}

//linq:query
func structSortKey(db DB) linq.Query[int64] {
	type key struct {
		region *string
		rest   Pair[string, int64]
	}
	return customerIDs(linq.OrderByDesc(db.Customers, func(c Customer) key { return key{c.Region, pair(c.Name, c.ID)} }))
}

// A finder is a builder whose methods change it.
type finder struct {
	q     linq.Query[Customer]
	tests []customerTest
	limit int
}

func newFinder(db DB) *finder { return &finder{q: byCustomerKey(db.Customers), limit: 10} }

func (f *finder) inCity(city string) *finder {
	if city == "" {
		return f
	}
	f.q = f.q.Where(func(c Customer) bool { return c.City == city })
	return f
}

func (f *finder) matching(test customerTest) *finder {
	f.tests = append(f.tests, test)
	f.limit--
	return f
}

func (f *finder) build() linq.Query[Customer] {
	q := f.q
	for _, test := range f.tests {
		q = q.Where(test)
	}
	return q.Take(f.limit)
}

// case ([]string{"London", ""}, []string{"n", "A"}, 0)
// case (nil, nil, 2)
//
//linq:query
func builderByPointer(db DB, cities, words []string, limit int) linq.Query[int64] {
	f := newFinder(db)
	for _, city := range cities {
		f = f.inCity(city)
	}
	for _, word := range words {
		f.matching(nameHas(word))
	}
	if limit > 0 {
		f.limit = limit
	}
	return customerIDs(f.matching(func(c Customer) bool { return c.ID != 2 }).build())
}

// A narrower is a builder whose methods return a changed copy.
type narrower struct {
	q     linq.Query[Customer]
	steps int
}

func (n narrower) named(word string) narrower {
	if word == "" {
		return n
	}
	n.q = n.q.Where(nameHas(word))
	n.steps++
	return n
}

// case ("n", true)
// case ("", false)
//
//linq:query
func builderByValue(db DB, word string, more bool) (Pair[int, int], Pair[int, int]) {
	base := narrower{q: db.Customers}.named(word)
	narrow := base
	if more {
		narrow = narrow.named("A")
	}
	return pair(base.q.Count(), base.steps), pair(narrow.q.Count(), narrow.steps)
}

// case (2)
//
//linq:query
func sameFilterInEachRound(db DB, rounds int) int {
	q := db.Customers
	for range rounds {
		q = q.Where(func(c Customer) bool { return c.ID > int64(rounds) })
	}
	return q.Count()
}
