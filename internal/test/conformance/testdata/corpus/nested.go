package corpus

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func nestedValues(db DB) linq.Query[Pair[int64, []int64]] {
	return linq.Select(db.Customers, func(c Customer) Pair[int64, []int64] { return pair(c.ID, linq.Select(c.Orders(db), orderID).Slice()) })
}

//linq:query
func nestedRowsInOrder(db DB) linq.Query[Pair[Customer, []Order]] {
	return linq.Select(byID(db), func(c Customer) Pair[Customer, []Order] {
		return pair(c, linq.OrderByDesc(c.Orders(db), orderID).Slice())
	})
}

//linq:query
func nestedLimitedPerParent(db DB) linq.Query[[]Order] {
	return linq.Select(db.Customers, func(c Customer) []Order {
		return linq.ThenBy(linq.OrderByDesc(c.Orders(db), total), orderID).Take(2).Slice()
	})
}

// case (1, 1)
// case (0, 0)
//
//linq:query
func nestedPage(db DB, skip, take int) linq.Query[[]int64] {
	return linq.Select(byID(db).Take(3), func(c Customer) []int64 {
		return linq.Select(linq.OrderBy(c.Orders(db), orderID), orderID).Skip(skip).Take(take).Slice()
	})
}

type orderLines = Pair[int64, []Line]

//linq:query
func nestedTwoLevels(db DB) linq.Query[Pair[string, []orderLines]] {
	return linq.Select(byID(db), func(c Customer) Pair[string, []orderLines] {
		return pair(c.Name, linq.Select(linq.OrderBy(c.Orders(db), orderID), func(o Order) orderLines {
			return pair(o.ID, linq.OrderBy(o.Lines(db), func(l Line) int { return l.No }).Slice())
		}).Slice())
	})
}

//linq:query
func nestedThreeLevels(db DB) linq.Query[[][][]int] {
	return linq.Select(byID(db), func(c Customer) [][][]int {
		return linq.Select(linq.OrderBy(c.Orders(db), orderID), func(o Order) [][]int {
			return linq.Select(linq.OrderBy(o.Lines(db), func(l Line) int { return l.No }).Take(2), func(l Line) []int {
				return ascending(numbers(db).Where(func(i int) bool { return i <= l.Count+int(c.ID) })).Slice()
			}).Slice()
		}).Slice()
	})
}

//linq:query
func nestedSiblings(db DB) linq.Query[Pair[[]int64, []string]] {
	return linq.Select(db.Customers, func(c Customer) Pair[[]int64, []string] {
		return pair(linq.Select(c.Orders(db), orderID).Slice(), linq.Select(db.Customers.Where(func(c2 Customer) bool { return c2.City == c.City }), func(c2 Customer) string { return c2.Name }).Slice())
	})
}

//linq:query
func nestedKeepsEveryType(db DB) linq.Query[[]Sample] {
	return linq.Select(db.Accounts, func(a Account) []Sample {
		return linq.OrderBy(db.Samples.Where(func(s Sample) bool { return int64(s.ID%3) == a.ID }), func(s Sample) int { return s.ID }).Slice()
	})
}

//linq:query
func nestedKeepsRareTypes(db DB) linq.Query[[]Gadget] {
	return linq.Select(account(db, 1), func(a Account) []Gadget { return linq.OrderBy(db.Gadgets, func(g Gadget) int8 { return g.I8 }).Slice() })
}

//linq:query
func nestedKeepsAllDigits(db DB) linq.Query[[]float64] {
	return linq.Select(db.Keywords, func(k Keyword) []float64 {
		return linq.OrderBy(linq.Select(db.Samples, func(s Sample) float64 { return s.F / 7 / float64(k.Index) }), func(f float64) float64 { return f }).Slice()
	})
}

//linq:query
func nestedNils(db DB) linq.Query[Pair[[]*int, []Blank]] {
	return linq.Select(db.Keywords, func(k Keyword) Pair[[]*int, []Blank] {
		return pair(linq.OrderBy(markNumbers(db), func(n *int) *int { return n }).Slice(), db.Blanks.Slice())
	})
}

//linq:query
func nestedTextThatLooksLikeJSON(db DB) linq.Query[[]string] {
	return linq.Select(db.Keywords, func(k Keyword) []string {
		return linq.OrderBy(linq.Select(db.Samples, func(s Sample) string { return "[" + strconv.Itoa(s.A) + "]" }), func(text string) string { return text }).Slice()
	})
}

//linq:query
func nestedConditions(db DB) linq.Query[[]bool] {
	return linq.Select(db.Keywords, func(k Keyword) []bool {
		return linq.Select(linq.OrderBy(db.Samples, func(s Sample) int { return s.ID }), func(s Sample) bool { return s.N != nil && *s.N > k.Index }).Slice()
	})
}

//linq:query
func nestedOptionalRows(db DB) linq.Query[[]*Order] {
	return linq.Select(db.Keywords, func(k Keyword) []*Order {
		return linq.Select(withOrders(db).Where(func(r maybeOrder) bool { return r.A.ID > int64(k.Index) }), func(r maybeOrder) *Order { return r.B }).Slice()
	})
}

//linq:query
func nestedDistinct(db DB) linq.Query[[]Status] {
	return linq.Select(db.Customers, func(c Customer) []Status {
		return linq.OrderBy(linq.Select(c.Orders(db), func(o Order) Status { return o.Status }).Distinct(), func(status Status) Status { return status }).Slice()
	})
}

//linq:query
func nestedGroups(db DB) linq.Query[[]tally[Status]] {
	return linq.Select(db.Customers, func(c Customer) []tally[Status] {
		return countBy(c.Orders(db), func(o Order) Status { return o.Status }).Slice()
	})
}

//linq:query
func nestedRowsOfGroup(db DB) linq.Query[Pair[*string, []string]] {
	return linq.GroupBy(db.Customers, func(c Customer) *string { return c.Region }, func(k *string, g linq.Query[Customer]) Pair[*string, []string] {
		return pair(k, linq.Select(linq.OrderBy(g, customerID), func(c Customer) string { return c.Name }).Slice())
	})
}

//linq:query
func nestedGoProjection(db DB) linq.Query[[]string] {
	return linq.Select(db.Customers, func(c Customer) []string {
		return linq.Select(linq.OrderBy(c.Orders(db), orderID), func(o Order) string { return fmt.Sprintf("%s/%d", c.Name, o.ID) }).Slice()
	})
}

//linq:query
func nestedFeedsGoCall(db DB) linq.Query[string] {
	return linq.Select(db.Orders, func(o Order) string {
		return strings.Join(linq.Select(linq.OrderBy(o.Lines(db), func(l Line) int { return l.No }), func(l Line) string { return l.Product }).Slice(), ", ")
	})
}

//linq:query
func nestedThenFilteredAndPaged(db DB) linq.Query[Pair[int64, []Order]] {
	return linq.Select(byID(db), func(c Customer) Pair[int64, []Order] { return pair(c.ID, linq.OrderBy(c.Orders(db), orderID).Slice()) }).Take(5).Where(func(r Pair[int64, []Order]) bool { return r.A != 2 }).Skip(1)
}

//linq:query
func nestedInFirst(db DB) *Pair[string, []int64] {
	return linq.Select(byID(db), func(c Customer) Pair[string, []int64] {
		return pair(c.Name, linq.Select(linq.OrderBy(c.Orders(db), orderID), orderID).Slice())
	}).First()
}

//linq:query
func nestedOfEmptyTable(db DB) linq.Query[[]Void] {
	return linq.Select(db.Accounts, func(a Account) []Void { return db.Voids.Slice() })
}

// The collection is larger than MariaDB's default group_concat_max_len.
//
// case (strings.Repeat("x", 6000))
//
//linq:query
func nestedIsNeverCutShort(db DB, padding string) int {
	square := linq.SelectMany(db.Numbers, func(n Number) linq.Query[string] {
		return linq.Select(db.Numbers, func(n2 Number) string { return strconv.Itoa(n.ID*n2.ID) + padding })
	})
	long := square.Where(func(text string) bool { return len(text) > 1 })
	size := 0
	for _, texts := range linq.Select(account(db, 1), func(a Account) []string { return long.Slice() }).Slice() {
		size += len(strings.Join(texts, ""))
	}
	return size
}
