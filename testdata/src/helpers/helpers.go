package helpers

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"fixtures/rules"
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C = shop.Customer
	O = shop.Order
)

//linq:query
func acrossPackages(db shop.DB, city string, page int) linq.Query[C] {
	q := db.Customers.Where(rules.All(rules.InCity(city), func(c C) bool { return c.IsLocal() || c.Orders(db).Where(rules.Fixed).Any() }))
	q = rules.Without(rules.ByKey(q, 3), func(c C) bool { return rules.Fold(c.Name) == "x" })
	return rules.Page(linq.OrderBy(q, C.Key), page, 20)
}

//linq:query
func exportedVariable(db shop.DB) int { return db.Orders.Where(rules.Exported).Count() }

//linq:query
func unexportedVariable(db shop.DB) int {
	return db.Orders.Where(rules.Large).Count() // want `cannot inline Large: it reads rules.minimum.* \[unreachable\]`
}

//linq:query
func unexportedInFactory(db shop.DB) int {
	return db.Orders.Where(rules.LargerThanMinimum()).Count() // want `rules.minimum.* \[unreachable\]`
}

//linq:query
func unexportedInLastProjection(db shop.DB) linq.Query[bool] {
	return linq.Select(db.Orders, rules.Large)
}

//linq:query
func privateHelperInLastProjection(db shop.DB) linq.Query[bool] {
	return linq.Select(db.Customers, rules.Titled)
}

//linq:query
func causeInAnotherPackage(db shop.DB) int {
	return db.Customers.Where(func(c C) bool { return c.ID > 0 && rules.Titled(c) }).Count() // want `in Titled: cannot translate a call of strings.Fields`
}

//linq:query
func oneDialect(db shop.DB) int {
	return db.Customers.Where(func(c C) bool { return rules.Hash(c.Name) == "" }).Count() // want `Hash has no SQL for sqlite.*also on mysql`
}

// It has a call below, so p is checked there.
func countWhere(db shop.DB, p func(C) bool) int { return db.Customers.Where(p).Count() }

//linq:query
func goodCall(db shop.DB) int { return countWhere(db, rules.InCity("x")) }

func badCall(db shop.DB) int {
	return countWhere(db, func(c C) bool { return strings.Count(c.Name, "a") > 1 }) // want `cannot translate a call of strings.Count`
}

func unknownCall(db shop.DB, p func(C) bool) int {
	return countWhere(db, p) // want `in countWhere: .* structural parameter`
}

var Global shop.DB

func countGlobal(p func(C) bool) int { return Global.Customers.Where(p).Count() }

func mentionsNoQuery() int {
	return countGlobal(func(c C) bool { return strings.Count(c.Name, "a") > 1 }) // want `strings.Count`
}

func neverCalled(db shop.DB, p func(C) bool) int {
	return db.Customers.Where(p).Count() // want `p is a structural parameter`
}

//linq:inline
func calledElsewhere(db shop.DB, p func(C) bool) int { return db.Customers.Where(p).Count() }

func even(n int64) bool { return n == 0 || odd(n-1) }
func odd(n int64) bool  { return n != 0 && even(n-1) }

//linq:query
func recursion(db shop.DB) int {
	return db.Customers.Where(func(c C) bool { return even(c.ID) }).Count() // want `recursive call of even.* \[recursion\]`
}

//linq:query
func recursionInLastProjection(db shop.DB) linq.Query[bool] {
	return linq.Select(db.Customers, func(c C) bool { return even(c.ID) })
}

func not[T any](p func(T) bool) func(T) bool { return func(v T) bool { return !p(v) } }

//linq:query
func twiceIsNoRecursion(db shop.DB) int {
	return db.Customers.Where(not(not(rules.InCity("x")))).Count()
}

func roll() int64 { return rand.Int64N(6) }

//linq:query
func randomHelper(db shop.DB) int {
	return db.Customers.Where(func(c C) bool { return c.ID == roll() }).Count() // want `rand.Int64N gives another value for each row`
}

//linq:query
func randomInLastProjection(db shop.DB) linq.Query[int64] {
	return linq.Select(db.Customers, func(c C) int64 { return c.ID + roll() })
}

func split(s string) (string, bool) {
	if len(s) > 3 {
		return s[:3], true
	}
	return s, false
}

//linq:query
func severalResults(db shop.DB) int {
	return db.Customers.Where(func(c C) bool {
		head, cut := split(c.Name)
		return cut && head == "abc"
	}).Count()
}

func vowels(s string) (n int) {
	for _, r := range s {
		n += strings.Count("aeiou", string(r))
	}
	return n
}

//linq:query
func independentCauses(db shop.DB, seen map[string]bool) int {
	return db.Customers.Where(func(c C) bool {
		return vowels(c.Name) > 1 && // want `cannot translate a call of vowels: it has a loop`
			seen[c.City]
	}).Where(func(c C) bool {
		return fmt.Sprint(c.ID) == "1" // want `cannot translate a call of fmt.Sprint`
	}).Count()
}

type repo struct {
	db   shop.DB
	city string
}

func (r repo) local() linq.Query[C] {
	return r.db.Customers.Where(func(c C) bool { return c.City == r.city })
}

//linq:query
func throughStruct(db shop.DB, city string) linq.Query[C] { return repo{db, city}.local() }

func (r *repo) serve(handle func(func())) {
	handle(func() {
		fmt.Println(r.db.Customers.Where(func(c C) bool { return vowels(c.Name) > 1 }).Count()) // want `vowels`
	})
}

var initial = Global.Customers.Where(func(c C) bool { return vowels(c.Name) > 1 }) // want `vowels`
