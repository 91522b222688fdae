package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

func customerID(c Customer) int64 { return c.ID }

func orderID(o Order) int64 { return o.ID }

func byID(db DB) linq.Query[Customer] { return linq.OrderBy(db.Customers, customerID) }

//linq:query
func orderByText(db DB) linq.Query[string] {
	return linq.OrderBy(linq.Select(db.Samples, func(s Sample) string { return s.S }), func(text string) string { return text })
}

//linq:query
func orderByBytes(db DB) linq.Query[[]byte] {
	return linq.OrderByDesc(linq.Select(db.Samples, func(s Sample) []byte { return s.Data }), func(data []byte) []byte { return data })
}

//linq:query
func orderByBoolean(db DB) linq.Query[Customer] {
	return linq.ThenBy(linq.OrderBy(db.Customers, func(c Customer) bool { return c.VIP }), customerID)
}

//linq:query
func orderByCondition(db DB) linq.Query[Customer] {
	return linq.ThenByDesc(linq.OrderByDesc(db.Customers, func(c Customer) bool { return c.Rating != nil && *c.Rating > 0 }), customerID)
}

//linq:query
func orderByExpression(db DB) linq.Query[Order] {
	return linq.ThenBy(linq.OrderBy(db.Orders, func(o Order) float64 { return o.Total * float64(o.Qty) }), orderID)
}

//linq:query
func nilSortsLastDescending(db DB) linq.Query[Customer] {
	return linq.ThenBy(linq.OrderByDesc(db.Customers, func(c Customer) *string { return c.Region }), customerID)
}

//linq:query
func orderByNullableBoolean(db DB) linq.Query[Order] {
	return linq.ThenBy(linq.OrderBy(db.Orders, func(o Order) *bool { return o.Rush }), orderID)
}

//linq:query
func orderByNullableTime(db DB) linq.Query[Order] {
	return linq.ThenBy(linq.OrderByDesc(db.Orders, func(o Order) *time.Time { return o.Shipped }), orderID)
}

//linq:query
func orderWithTies(db DB) linq.Query[Customer] {
	return linq.OrderBy(db.Customers, func(c Customer) string { return c.City })
}

//linq:query
func threeKeys(db DB) linq.Query[Order] {
	return linq.ThenBy(linq.ThenByDesc(linq.OrderBy(db.Orders, func(o Order) Status { return o.Status }), func(o Order) int { return o.Qty }), orderID)
}

//linq:query
func secondOrderKeepsFirstForTies(db DB) linq.Query[Customer] {
	return linq.OrderBy(linq.OrderByDesc(db.Customers, customerID), func(c Customer) string { return c.City })
}

//linq:query
func thenByGoesBeforeEarlierOrder(db DB) linq.Query[Order] {
	return linq.ThenBy(linq.OrderBy(linq.OrderByDesc(db.Orders, orderID), func(o Order) Status { return o.Status }), func(o Order) int { return o.Qty })
}

//linq:query
func sameKeyTwice(db DB) linq.Query[Customer] {
	return linq.OrderByDesc(byID(db), customerID)
}

// case (1)
//
//linq:query
func orderByParameter(db DB, key int) linq.Query[Customer] {
	return linq.OrderBy(byID(db), func(c Customer) int { return key })
}

//linq:query
func orderBySubquery(db DB) linq.Query[Customer] {
	return linq.OrderByDesc(byID(db), func(c Customer) int { return c.Orders(db).Count() })
}

//linq:query
func orderSurvivesWhereAndSelect(db DB) linq.Query[string] {
	return linq.Select(linq.OrderByDesc(db.Customers, customerID).Where(func(c Customer) bool { return !c.VIP }), func(c Customer) string { return c.Name })
}

//linq:query
func thenByAfterWhere(db DB) linq.Query[Customer] {
	return linq.ThenByDesc(linq.OrderBy(db.Customers, func(c Customer) string { return c.City }).Where(func(c Customer) bool { return c.ID > 1 }), customerID)
}

//linq:query
func thenByAfterSelect(db DB) linq.Query[int64] {
	return linq.ThenByDesc(linq.Select(linq.OrderBy(db.Customers, func(c Customer) string { return c.City }), customerID), func(id int64) int64 { return id })
}

//linq:query
func thenByAfterTake(db DB) linq.Query[Customer] {
	return linq.ThenByDesc(linq.OrderBy(byID(db), func(c Customer) string { return c.City }).Take(3), func(c Customer) string { return c.Name })
}

//linq:query
func reverse(db DB) linq.Query[Customer] {
	return linq.OrderBy(byID(db), func(c Customer) *int { return c.Rating }).Reverse()
}

//linq:query
func reverseTwice(db DB) linq.Query[Customer] {
	return byID(db).Reverse().Reverse()
}

//linq:query
func reverseAfterTake(db DB) linq.Query[Customer] {
	return byID(db).Take(4).Reverse()
}

//linq:query
func takeAfterReverse(db DB) linq.Query[Customer] {
	return byID(db).Reverse().Take(2)
}

//linq:query
func thenByAfterReverse(db DB) linq.Query[Customer] {
	return linq.ThenBy(linq.OrderBy(db.Customers, func(c Customer) string { return c.City }).Reverse(), customerID)
}

// case (0, 2)
// case (4, 10)
// case (-1, -1)
// case (-3, 2)
// case (9, 1)
// case (1, math.MaxInt)
// case (math.MaxInt, math.MaxInt)
//
//linq:query
func page(db DB, skip, take int) linq.Query[Customer] {
	return byID(db).Skip(skip).Take(take)
}

// case (5, 2)
// case (2, 5)
// case (-1, -1)
// case (3, -1)
//
//linq:query
func takeThenSkip(db DB, take, skip int) linq.Query[Customer] {
	return byID(db).Take(take).Skip(skip)
}

// case (2, 4)
// case (4, -2)
// case (math.MaxInt, math.MaxInt)
//
//linq:query
func skipTwice(db DB, first, second int) linq.Query[int] {
	return ascending(numbers(db)).Skip(first).Skip(second)
}

// case (2, 4)
// case (4, 2)
//
//linq:query
func takeTwice(db DB, first, second int) linq.Query[int] {
	return ascending(numbers(db)).Take(first).Take(second)
}

//linq:query
func negativeConstantCounts(db DB) (int, int) {
	return db.Numbers.Take(-1).Count(), db.Numbers.Skip(-1).Count()
}

//linq:query
func pageOfPage(db DB) linq.Query[int] {
	return ascending(numbers(db)).Skip(2).Take(9).Skip(3).Take(20).Skip(1)
}

//linq:query
func whereAfterTake(db DB) linq.Query[Customer] {
	return byID(db).Take(4).Where(func(c Customer) bool { return c.City == "Paris" })
}

//linq:query
func whereBetweenPages(db DB) linq.Query[int] {
	return ascending(numbers(db)).Skip(3).Where(func(i int) bool { return i%2 == 0 }).Take(4).Where(func(i int) bool { return i != 6 }).Skip(1)
}

//linq:query
func orderAfterSkip(db DB) linq.Query[Customer] {
	return linq.OrderBy(byID(db).Skip(1), func(c Customer) string { return c.Name })
}

//linq:query
func first(db DB) *Customer {
	return byID(db).First()
}

//linq:query
func last(db DB) *Customer {
	return linq.OrderBy(byID(db), func(c Customer) *string { return c.Region }).Last()
}

//linq:query
func firstAfterSkip(db DB) *Customer {
	return byID(db).Skip(2).First()
}

//linq:query
func lastAfterTake(db DB) *Customer {
	return byID(db).Take(3).Last()
}

//linq:query
func firstOfTakeZero(db DB) *Customer {
	return byID(db).Take(0).First()
}

//linq:query
func firstOfNothing(db DB) *Void {
	return db.Voids.First()
}

// case () = {nil nil}
//
//linq:query
func firstRowIsAllNull(db DB) *Blank {
	return db.Blanks.Where(func(b Blank) bool { return b.N == nil && b.S == nil }).First()
}

//linq:query
func firstValueIsNil(db DB) bool {
	rating := linq.Select(linq.OrderBy(db.Customers, func(c Customer) *int { return c.Rating }), func(c Customer) *int { return c.Rating }).First()
	return rating != nil && *rating == nil
}
