package corpus

import (
	"errors"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// case ("", nil)
// case ("London", nil)
// case ("", new(0))
// case ("Paris", new(-5))
//
//linq:query
func optionalFilters(db DB, city string, rating *int) linq.Query[Customer] {
	q := db.Customers
	if city != "" {
		q = q.Where(inCity(city))
	}
	if rating != nil {
		q = q.Where(func(c Customer) bool { return c.Rating != nil && *c.Rating > *rating })
	}
	return q
}

// case (true)
// case (false)
//
//linq:query
func eitherFilter(db DB, vip bool) int {
	q := db.Customers
	if vip {
		q = q.Where(func(c Customer) bool { return c.VIP || c.ID == 2 })
	} else {
		q = q.Where(func(c Customer) bool { return c.Region == nil })
	}
	return q.Where(func(c Customer) bool { return c.ID > 1 }).Count()
}

// case ("name")
// case ("rating")
// case ("")
//
//linq:query
func chosenOrder(db DB, by string) linq.Query[Customer] {
	q := byID(db)
	switch by {
	case "name":
		q = linq.OrderBy(q, func(c Customer) string { return c.Name })
	case "rating":
		q = linq.OrderByDesc(q, func(c Customer) *int { return c.Rating })
	}
	return q.Take(4)
}

// case (true)
// case (false)
//
//linq:query
func optionalReverse(db DB, backwards bool) linq.Query[Customer] {
	q := byID(db)
	if backwards {
		q = q.Reverse()
	}
	return q.Skip(1)
}

// case (0, 0)
// case (2, 0)
// case (0, 2)
// case (1, 3)
//
//linq:query
func optionalPaging(db DB, skip, take int) linq.Query[Customer] {
	q := byID(db)
	if skip > 0 {
		q = q.Skip(skip)
	}
	if take > 0 {
		q = q.Take(take)
	}
	return q
}

// case (true)
// case (false)
//
//linq:query
func optionalDistinct(db DB, unique bool) linq.Query[string] {
	q := cities(db)
	if unique {
		q = q.Distinct()
	}
	return q
}

// case (true)
// case (false)
//
//linq:query
func optionalFilterAfterTake(db DB, filter bool) linq.Query[Customer] {
	q := byID(db).Take(4)
	if filter {
		q = q.Where(inCity("Paris"))
	}
	return q
}

// case (0)
// case (2)
//
//linq:query
func optionalHaving(db DB, least int) linq.Query[tally[int64]] {
	q := countBy(db.Orders, customerOf)
	if least > 0 {
		q = q.Where(func(r tally[int64]) bool { return r.B >= least })
	}
	return q
}

// case (true)
// case (false)
//
//linq:query
func optionalFilterInsideLeftJoin(db DB, paid bool) linq.Query[maybeOrder] {
	orders := db.Orders
	if paid {
		orders = orders.Where(func(o Order) bool { return o.Status == Paid })
	}
	return linq.LeftJoin(db.Customers, orders, placed, pair[Customer, *Order])
}

// case (true)
// case (false)
//
//linq:query
func optionalFilterInsideSubquery(db DB, paid bool) linq.Query[Pair[int64, int]] {
	orders := db.Orders
	if paid {
		orders = orders.Where(func(o Order) bool { return o.Status == Paid })
	}
	return linq.Select(db.Customers, func(c Customer) Pair[int64, int] {
		return pair(c.ID, orders.Where(func(o Order) bool { return placed(c, o) }).Count())
	})
}

// case (nil)
// case ([]string{"n"})
// case ([]string{"n", "", "A"})
//
//linq:query
func filterPerWord(db DB, words []string) linq.Query[Customer] {
	q := db.Customers
	for _, word := range words {
		if word == "" {
			continue
		}
		q = q.Where(func(c Customer) bool { return strings.Contains(c.Name, word) })
	}
	return q
}

// case (1)
// case (4)
//
//linq:query
func filterPerRound(db DB, limit int) linq.Query[int] {
	q := numbers(db)
	for round := range limit {
		q = q.Where(func(i int) bool { return i%(round+2) != 0 })
	}
	return q
}

// case (0)
// case (1)
// case (2)
//
//linq:query
func earlyReturn(db DB, mode int) linq.Query[string] {
	if mode == 0 {
		return cities(db)
	}
	names := linq.Select(db.Customers, func(c Customer) string { return c.Name })
	if mode == 1 {
		return names.Distinct()
	}
	return names.Where(func(name string) bool { return len(name) == mode })
}

// case (true)
// case (false)
//
//linq:query
func chosenTable(db DB, marks bool) int {
	q := sampleNumbers(db)
	if marks {
		q = markNumbers(db)
	}
	return q.Distinct().Count()
}

// case (3)
//
//linq:query
func valueComputedBetweenFilters(db DB, low int) linq.Query[int] {
	q := numbers(db).Where(func(i int) bool { return i > low })
	high := low * 3
	return q.Where(func(i int) bool { return i < high })
}

var errNoCity = errors.New("no city given")

// case ("") = error "no city given"
// case ("Paris")
//
//linq:query
func queryOrError(db DB, city string) (linq.Query[Customer], error) {
	if city == "" {
		return linq.Query[Customer]{}, errNoCity
	}
	return db.Customers.Where(inCity(city)), nil
}

// case (true)
// case (false)
//
//linq:query
func variantByBranch(db DB, upper bool) linq.Query[Customer] {
	normal := strings.TrimSpace
	if upper {
		normal = strings.ToUpper
	}
	return db.Customers.Where(func(c Customer) bool { return normal(c.Name) == "ANN" || normal(c.Name) == "ann" })
}

// case (0)
// case (1)
// case (2)
//
//linq:query
func variantPredicates(db DB, mode int) linq.Query[Customer] {
	var keep func(Customer) bool
	switch mode {
	case 0:
		keep = inCity("Paris")
	case 1:
		keep = Customer.Important
	default:
		keep = func(c Customer) bool { return c.ID > int64(mode) }
	}
	return db.Customers.Where(keep)
}

// case (orderID)
// case (customerOf)
//
//linq:query
func variantSortKey(db DB, key func(Order) int64) linq.Query[Order] {
	return linq.OrderByDesc(linq.OrderBy(db.Orders, orderID), linq.OneOf(key, orderID, customerOf)).Take(5)
}

// case (strings.ToUpper)
// case (strings.ToLower)
//
//linq:query
func variantProjection(db DB, change func(string) string) linq.Query[string] {
	known := linq.OneOf(change, strings.ToUpper, strings.ToLower)
	return linq.Select(db.Marks, func(m Mark) string { return known(m.Word) }).Distinct()
}

// case ([]int64{1, 4, 2})
//
//linq:query
func queryPerRound(db DB, wanted []int64) []int {
	var counts []int
	for _, id := range wanted {
		counts = append(counts, db.Orders.Where(func(o Order) bool { return o.CustomerID == id }).Count())
	}
	return counts
}
