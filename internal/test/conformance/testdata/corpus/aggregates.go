package corpus

import "github.com/linqvet/linqvet/linq"

//linq:query
func count(db DB) int {
	return db.Orders.Count()
}

//linq:query
func countOfNullableValues(db DB) int {
	return markNumbers(db).Count()
}

//linq:query
func countDistinctCountsNil(db DB) int {
	return markNumbers(db).Distinct().Count()
}

//linq:query
func anyRow(db DB) (bool, bool) {
	return db.Orders.Any(), db.Voids.Any()
}

//linq:query
func anyAfterSkip(db DB) (bool, bool) {
	return db.Accounts.Skip(2).Any(), db.Accounts.Skip(3).Any()
}

//linq:query
func anyAfterDistinctAndSkip(db DB) bool {
	return cities(db).Distinct().Skip(4).Any()
}

// case () = [false true]
//
//linq:query
func every(db DB) (bool, bool) {
	return db.Orders.Every(func(o Order) bool { return o.Qty > 0 }), db.Voids.Every(func(v Void) bool { return v.N > 0 })
}

//linq:query
func everyAfterTake(db DB) bool {
	return linq.OrderBy(db.Orders, orderID).Take(2).Every(func(o Order) bool { return o.Status == Paid })
}

// case ("Paris") = true
// case ("paris") = false
//
//linq:query
func containsText(db DB, city string) bool {
	return cities(db).Contains(city)
}

// case (nil) = true
// case (new(3)) = true
// case (new(4)) = false
//
//linq:query
func containsNullable(db DB, n *int) bool {
	return markNumbers(db).Contains(n)
}

// case (Blank{}) = true
// case (Blank{N: new(1), S: new("")}) = false
//
//linq:query
func containsRow(db DB, b Blank) bool {
	return db.Blanks.Contains(b)
}

//linq:query
func sums(db DB) (int, float64) {
	return linq.Sum(db.Orders, func(o Order) int { return o.Qty }), linq.Sum(db.Orders, func(o Order) float64 { return o.Total * orElse(o.Discount, 1) })
}

//linq:query
func sumOfConstant(db DB) int {
	return linq.Sum(db.Orders, func(o Order) int { return 2 })
}

//linq:query
func sumOfNamedType(db DB) Cents {
	return linq.Sum(db.Gadgets, func(g Gadget) Cents { return g.Price })
}

//linq:query
func sumStaysExact(db DB) int64 {
	return linq.Sum(db.Samples.Where(func(s Sample) bool { return s.ID == 1 || s.ID == 6 }), func(s Sample) int64 { return s.Big })
}

//linq:query
func sumOfDistinct(db DB) int {
	return linq.Sum(linq.Select(db.Orders, func(o Order) int { return o.Qty }).Distinct(), func(i int) int { return i })
}

//linq:query
func sumOfComputedAfterDistinct(db DB) int {
	return linq.Sum(linq.Select(db.Orders, func(o Order) int { return o.Qty }).Distinct(), func(i int) int { return i/4 + 1 })
}

//linq:query
func sumAfterTake(db DB) float64 {
	return linq.Sum(linq.OrderBy(db.Orders, orderID).Take(3), total)
}

//linq:query
func averages(db DB) (*float64, *float64) {
	return linq.Average(db.Lines, func(l Line) int { return l.Count }), linq.Average(db.Lines, func(l Line) float64 { return l.Price })
}

//linq:query
func averageOfNonNil(db DB) *float64 {
	return linq.Average(linq.NonNil(db.Customers, func(c Customer) *int { return c.Rating }), func(i int) int { return i })
}

// case () = [0 nil nil nil]
//
//linq:query
func aggregatesOfNothing(db DB) (int, *float64, *int, *string) {
	return linq.Sum(db.Voids, func(v Void) int { return v.N }), linq.Average(db.Voids, func(v Void) int { return v.N }), linq.Min(db.Voids, func(v Void) int { return v.N }), linq.Max(db.Voids, func(v Void) string { return v.S })
}

//linq:query
func extremesOfIntegers(db DB) (*int64, *int64) {
	return linq.Min(db.Samples, func(s Sample) int64 { return s.Big }), linq.Max(db.Samples, func(s Sample) int64 { return s.Big })
}

//linq:query
func extremesOfText(db DB) (*string, *Status) {
	return linq.Min(db.Customers, func(c Customer) string { return c.Name }), linq.Max(db.Orders, func(o Order) Status { return o.Status })
}

//linq:query
func extremesOfBytes(db DB) (*[]byte, *[]byte) {
	return linq.Min(db.Samples, func(s Sample) []byte { return s.Data }), linq.Max(db.Samples, func(s Sample) []byte { return s.Data })
}

//linq:query
func minOfCondition(db DB) *bool {
	return linq.Min(db.Samples, func(s Sample) bool { return s.N != nil && *s.N > -9 })
}

//linq:query
func maxOfConstant(db DB) *int {
	return linq.Max(db.Samples, func(s Sample) int { return 1 })
}

//linq:query
func arithmeticOnResults(db DB) float64 {
	n := db.Orders.Count()
	if n == 0 {
		return 0
	}
	return linq.Sum(db.Orders, total) / float64(n)
}

//linq:query
func resultFeedsNextQuery(db DB) linq.Query[Order] {
	mean := linq.Average(db.Orders, total)
	return db.Orders.Where(func(o Order) bool { return mean != nil && o.Total > *mean })
}
