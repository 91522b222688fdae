package corpus

import (
	"strconv"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func referredBy(db DB, id int64) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.ReferrerID != nil && *c.ReferrerID == id })
}

func customerWith(db DB, id int64) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool { return c.ID == id })
}

func idOfCustomer(c Customer) int64 { return c.ID }

// case (1)
// case (2)
// case (42)
// any order
//
//linq:query
func referralTree(db DB, root int64) linq.Query[Customer] {
	return linq.Recurse(customerWith(db, root), func(parent Customer) linq.Query[Customer] { return referredBy(db, parent.ID) })
}

type Branch struct {
	ID     int64
	Depth  int
	Path   string
	Parent *string
	Weight float64
	Since  time.Time
	IsLeaf bool
}

// The seed's columns are narrow or NULL, and the step's are not.
//
// case (1)
//
//linq:query
func branchesKeepTheirWidth(db DB, root int64) linq.Query[Branch] {
	branches := linq.Recurse(linq.Select(customerWith(db, root), func(c Customer) Branch { return Branch{ID: c.ID, Path: "/"} }),
		func(b Branch) linq.Query[Branch] {
			return linq.Select(referredBy(db, b.ID), func(c Customer) Branch {
				return Branch{
					ID: c.ID, Depth: b.Depth + 3_000_000_000, Path: b.Path + c.Name + "/", Parent: &b.Path,
					Weight: b.Weight + 0.25, Since: c.Joined, IsLeaf: !referredBy(db, c.ID).Any(),
				}
			})
		})
	return linq.OrderBy(branches, func(b Branch) string { return b.Path })
}

// MariaDB would stop after 1,000 rounds.
//
// case (1500) = 1500
// case (0) = 1
//
//linq:query
func longRecursion(db DB, last int) int {
	return linq.Recurse(linq.Of(1), func(n int) linq.Query[int] {
		return linq.Of(n + 1).Where(func(next int) bool { return next <= last || db.Numbers.Count() < 0 })
	}).Count()
}

//linq:query
func textGrowsLong(db DB) *int {
	doubled := linq.Recurse(linq.Select(db.Customers, func(c Customer) string { return c.Name }), func(s string) linq.Query[string] {
		return linq.Of(s + s).Where(func(longer string) bool { return len(longer) < 200_000 })
	})
	return linq.Max(doubled, func(s string) int { return len(s) })
}

// The text of a recursion is distinct by its bytes, and still meets a column.
//
// case ("London")
// any order
//
//linq:query
func citiesByName(db DB, start string) linq.Query[string] {
	return linq.Recurse(linq.Of(start), func(city string) linq.Query[string] {
		residents := db.Customers.Where(func(c Customer) bool { return c.City == city })
		return linq.SelectMany(residents, func(c Customer) linq.Query[string] {
			namesakes := db.Customers.Where(func(other Customer) bool { return strings.EqualFold(other.Name, c.Name) })
			return linq.Select(namesakes, func(other Customer) string { return other.City })
		})
	})
}

// Following the edges both ways makes cycles.
//
// case (5) = [1 2 3 5]
// case (4) = [4]
//
//linq:query
func connectedCustomers(db DB, start int64) linq.Query[int64] {
	connected := linq.Recurse(linq.Of(start), func(id int64) linq.Query[int64] {
		referrers := linq.NonNil(customerWith(db, id), func(c Customer) *int64 { return c.ReferrerID })
		return linq.Select(referredBy(db, id), idOfCustomer).Union(referrers)
	})
	return linq.OrderBy(connected, func(id int64) int64 { return id })
}

// any order
//
//linq:query
func stepThatBranches(db DB) linq.Query[int] {
	return linq.Recurse(linq.Select(db.Samples, func(s Sample) int { return max(s.A, 1) }), func(n int) linq.Query[int] {
		if n%2 == 0 {
			return linq.Of(n / 2)
		}
		return linq.Of(3*n + 1)
	})
}

// any order
//
//linq:query
func stepThatPages(db DB) linq.Query[int64] {
	return linq.Recurse(linq.Select(customerWith(db, 1), idOfCustomer), func(id int64) linq.Query[int64] {
		return linq.Select(linq.OrderBy(referredBy(db, id), idOfCustomer).Take(1), idOfCustomer)
	})
}

func descendants(db DB, id int64) linq.Query[Customer] {
	return linq.Recurse(referredBy(db, id), func(parent Customer) linq.Query[Customer] { return referredBy(db, parent.ID) })
}

//linq:query
func recursionForEachRow(db DB) linq.Query[Triple[int64, int, []string]] {
	return linq.Select(db.Customers, func(c Customer) Triple[int64, int, []string] {
		all := linq.OrderBy(descendants(db, c.ID), idOfCustomer)
		return triple(c.ID, all.Count(), linq.Select(all, func(d Customer) string { return d.Name }).Slice())
	})
}

// any order
//
//linq:query
func stepUsesOuterRow(db DB) linq.Query[string] {
	return linq.SelectMany(db.Orders, func(o Order) linq.Query[string] {
		counted := linq.Recurse(linq.Of(int(o.ID)), func(n int) linq.Query[int] {
			return linq.Of(n + 1).Where(func(next int) bool { return next < int(o.ID)+o.Qty })
		})
		return linq.Select(counted, strconv.Itoa)
	})
}

// case (1, true)
// case (2, false)
//
//linq:query
func promoteDescendants(db DB, root int64, onlyThose bool) int {
	q := db.Customers
	if onlyThose {
		q = q.Where(func(c Customer) bool { return linq.Select(descendants(db, root), idOfCustomer).Contains(c.ID) })
	}
	return q.Update(func(c *Customer) { c.Rating = new(descendants(db, c.ID).Count()) })
}

// any order
//
//linq:query
func twoRecursionsJoined(db DB) linq.Query[linq.Pair[Customer, Customer]] {
	return linq.Join(descendants(db, 1), descendants(db, 2), func(a, b Customer) bool { return a.ID <= b.ID }, linq.PairOf)
}

// any order
//
//linq:query
func daysAfterOrders(db DB) linq.Query[time.Time] {
	return linq.Recurse(linq.Select(db.Orders, func(o Order) time.Time { return o.Placed }), func(t time.Time) linq.Query[time.Time] {
		return linq.Of(t.AddDate(0, 0, 1)).Where(func(next time.Time) bool { return next.Day() < 4 })
	})
}

// Two rows whose pointers are nil are equal, however they came by them.
//
// any order
//
//linq:query
func recursionWithPointers(db DB) linq.Query[Pair[int64, *Customer]] {
	type row = Pair[int64, *Customer]
	return linq.Recurse(linq.Select(db.Customers, func(c Customer) row { return row{A: c.ID} }), func(r row) linq.Query[row] {
		return linq.LeftJoin(customerWith(db, r.A), db.Customers,
			func(c, referrer Customer) bool { return c.ReferrerID != nil && *c.ReferrerID == referrer.ID },
			func(c Customer, referrer *Customer) row { return pair(c.ID, referrer) })
	})
}

// MariaDB would pad the text of a recursion to compare it with a constant.
//
// any order
//
//linq:query
func recursionExceptConstant(db DB) linq.Query[string] {
	reached := linq.Recurse(linq.Select(db.Customers, func(c Customer) string { return c.City }), func(string) linq.Query[string] {
		return linq.Select(db.Customers, func(Customer) string { return "x" })
	})
	return reached.Except(linq.Select(db.Customers, func(Customer) string { return "x " }))
}

// Neither side has a column's collation, and that of the connection may ignore case.
//
// any order
//
//linq:query
func constantExceptConstant(db DB) linq.Query[string] {
	lower := linq.Select(db.Customers, func(Customer) string { return "x" })
	return lower.Except(linq.Select(db.Orders, func(Order) string { return "X" }))
}
