package structural

import (
	"strings"

	"fixtures/rules"
	"fixtures/shop"

	"github.com/linqvet/linqvet/linq"
)

type (
	C     = shop.Customer
	Query = linq.Query[shop.Customer]
)

func pick() string   { return "London" }
func local(c C) bool { return c.City == "London" }
func named(c C) bool { return c.Name != "" }

func parameter(db shop.DB, bar func(string) int) Query {
	return db.Customers.Where(func(c C) bool { return bar(c.City) == 5 }) // want `bar is a structural parameter .* \[structural\]`
}

//linq:query
func needsNoRow(db shop.DB, bar func(string) string) Query {
	return db.Customers.Where(func(c C) bool { return c.City == pick() || c.City == bar("x") })
}

//linq:query
func asLambda(db shop.DB, p func(C) bool) Query {
	return db.Customers.Where(p) // want `p is a structural parameter`
}

type options struct{ Keep func(C) bool }

//linq:query
func field(db shop.DB, o options) Query {
	return db.Customers.Where(o.Keep) // want `o.Keep is a structural parameter`
}

//linq:query
func knownField(db shop.DB) Query {
	o := options{Keep: local}
	return db.Customers.Where(o.Keep)
}

//linq:query
func elements(db shop.DB, m map[string]func(C) bool, s []func(C) bool) Query {
	return db.Customers.Where(func(c C) bool {
		return m["a"](c) && // want `m\["a"\] is a structural parameter`
			s[0](c) // want `s\[0\] is a structural parameter`
	})
}

type matcher interface{ Match(string) bool }

//linq:query
func method(db shop.DB, m matcher) Query {
	return db.Customers.Where(func(c C) bool { return m.Match(c.City) }) // want `structural parameter`
}

type prefix string

func (p prefix) has(c C) bool { return strings.HasPrefix(c.Name, string(p)) }

//linq:query
func methodValue(db shop.DB, p prefix) Query { return db.Customers.Where(p.has) }

var registry map[string]func(C) bool

func lookup(name string) func(C) bool { return registry[name] }

//linq:query
func callResult(db shop.DB) Query {
	return db.Customers.Where(lookup("a")) // want `structural parameter`
}

//linq:query
func assignedOnce(db shop.DB) Query {
	norm := strings.ToLower
	var p func(C) bool
	p = func(c C) bool { return norm(c.City) == "london" }
	return db.Customers.Where(p)
}

//linq:query
func branches(db shop.DB, n int) Query {
	var p func(C) bool
	switch n {
	case 1:
		p = local
	case 2:
		p = func(c C) bool { return c.ID > int64(n) }
	}
	if p != nil {
		return db.Customers.Where(p)
	}
	return db.Customers
}

func set(p *func(C) bool) { *p = registry["a"] }

//linq:query
func addressEscapes(db shop.DB) Query {
	p := local
	set(&p)
	return db.Customers.Where(p) // want `p is a structural parameter`
}

//linq:query
func setByClosure(db shop.DB) Query {
	p := local
	func() { p = named }()
	return db.Customers.Where(p) // want `p is a structural parameter`
}

//linq:query
func setInLoop(db shop.DB, n int) Query {
	p := local
	for range n {
		p = named
	}
	return db.Customers.Where(p) // want `p is a structural parameter`
}

//linq:query
func changedElement(db shop.DB) Query {
	ps := []func(C) bool{local}
	ps[0] = registry["a"]
	return db.Customers.Where(ps[0]) // want `ps\[0\] is a structural parameter`
}

var (
	fixed    = local
	factory  = rules.InCity("Paris")
	changing = local
	Exported = local
)

func init() { changing = named }

//linq:query
func globals(db shop.DB) Query {
	q := db.Customers.Where(fixed)
	q = q.Where(changing)      // want `changing is a structural parameter`
	q = q.Where(Exported)      // want `Exported is a structural parameter`
	return q.Where(rules.Hook) // want `Hook is a structural parameter`
}

//linq:query
func globalFactory(db shop.DB) Query { return db.Customers.Where(factory) }

//linq:query
func oneOf(db shop.DB, p func(C) bool) Query {
	return db.Customers.Where(linq.OneOf(p, local, named))
}

//linq:query
func oneOfInside(db shop.DB, f func(string) string) Query {
	return db.Customers.Where(func(c C) bool { return linq.OneOf(f, strings.ToLower, strings.ToUpper)(c.City) == "x" })
}

//linq:query
func oneOfClosure(db shop.DB, p func(C) bool) Query {
	return db.Customers.Where(linq.OneOf(p, local, rules.InCity("x"))) // want `OneOf needs .* top-level functions`
}

func fields(c C) bool { return len(strings.Fields(c.Name)) > 1 }

//linq:query
func eachVariantIsChecked(db shop.DB, p func(C) bool) Query {
	return db.Customers.Where(linq.OneOf(p, local, fields)) // want `in fields: cannot translate a call of strings.Fields`
}

//linq:query
func lastProjection(db shop.DB, show func(string) string) linq.Query[string] {
	return linq.Select(db.Customers, func(c C) string { return show(c.Name) }).Take(3)
}

//linq:query
func neededLater(db shop.DB, show func(string) string) linq.Query[string] {
	return linq.Select(db.Customers, func(c C) string { return show(c.Name) }).Distinct() // want `show is a structural parameter`
}

type search struct{ filters []func(C) bool }

func replace(o search) { o.filters[0] = named }

//linq:query
func changedInside(db shop.DB) Query {
	kept, assigned, passed := search{[]func(C) bool{local}}, search{[]func(C) bool{local}}, search{[]func(C) bool{local}}
	assigned.filters[0] = named
	replace(passed)
	q := db.Customers.Where(kept.filters[0])
	q = q.Where(assigned.filters[0])  // want `is a structural parameter`
	return q.Where(passed.filters[0]) // want `is a structural parameter`
}

//linq:query
func overArray(db shop.DB) (n int) {
	for _, p := range [...]func(C) bool{local, named} {
		n += db.Customers.Where(p).Count()
	}
	return n
}

func max(a, b string) string { return a + b }

//linq:query
func hiddenBuiltin(db shop.DB, n int64) Query {
	return db.Customers.Where(rules.Capped(n)) // want `would need the built-in max`
}
