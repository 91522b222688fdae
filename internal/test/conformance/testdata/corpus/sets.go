package corpus

import (
	"time"

	"github.com/linqvet/linqvet/linq"
)

func cities(db DB) linq.Query[string] {
	return linq.Select(db.Customers, func(c Customer) string { return c.City })
}

func markNumbers(db DB) linq.Query[*int] {
	return linq.Select(db.Marks, func(m Mark) *int { return m.N })
}

func sampleNumbers(db DB) linq.Query[*int] {
	return linq.Select(db.Samples, func(s Sample) *int { return s.N })
}

//linq:query
func distinctText(db DB) linq.Query[string] {
	return linq.Select(db.Marks, func(m Mark) string { return m.Word }).Distinct()
}

//linq:query
func distinctNil(db DB) linq.Query[*int] {
	return markNumbers(db).Distinct()
}

//linq:query
func distinctRows(db DB) linq.Query[Blank] {
	return db.Blanks.Distinct()
}

//linq:query
func distinctConstant(db DB) linq.Query[string] {
	return linq.Select(db.Marks, func(m Mark) string { return "k" }).Distinct()
}

//linq:query
func distinctTwice(db DB) int {
	return db.Marks.Distinct().Distinct().Count()
}

//linq:query
func selectAfterDistinct(db DB) linq.Query[string] {
	return linq.Select(db.Marks.Distinct(), func(m Mark) string { return m.Kind })
}

//linq:query
func whereAfterDistinct(db DB) linq.Query[string] {
	return cities(db).Distinct().Where(func(city string) bool { return city > "M" })
}

//linq:query
func distinctAfterTake(db DB) linq.Query[string] {
	return linq.Select(byID(db), func(c Customer) string { return c.City }).Take(4).Distinct()
}

//linq:query
func takeAfterDistinct(db DB) linq.Query[string] {
	return linq.OrderBy(cities(db), func(city string) string { return city }).Distinct().Take(3)
}

//linq:query
func distinctKeepsFirstOccurrence(db DB) linq.Query[string] {
	return linq.Select(linq.OrderByDesc(db.Customers, customerID), func(c Customer) string { return c.City }).Distinct()
}

//linq:query
func orderByComputedAfterDistinct(db DB) linq.Query[string] {
	return linq.OrderBy(linq.OrderBy(cities(db).Distinct(), func(city string) string { return city }), func(city string) int { return len(city) })
}

// case (3)
//
//linq:query
func distinctOrderedByParameterExpression(db DB, k int) linq.Query[int] {
	return ascending(linq.Select(db.Numbers, func(n Number) int { return n.ID % k })).Distinct()
}

//linq:query
func distinctTimesInOrder(db DB) linq.Query[time.Time] {
	return linq.OrderBy(linq.Select(db.Orders, func(o Order) time.Time { return o.Placed }), func(t time.Time) time.Time { return t }).Distinct()
}

// any order
//
//linq:query
func concatKeepsDuplicates(db DB) linq.Query[*int] {
	return markNumbers(db).Concat(sampleNumbers(db))
}

// any order
//
//linq:query
func union(db DB) linq.Query[*int] {
	return markNumbers(db).Union(sampleNumbers(db))
}

//linq:query
func intersect(db DB) linq.Query[*int] {
	return markNumbers(db).Intersect(sampleNumbers(db))
}

//linq:query
func except(db DB) linq.Query[*int] {
	return sampleNumbers(db).Except(markNumbers(db))
}

//linq:query
func exceptIsDistinct(db DB) linq.Query[Mark] {
	return db.Marks.Except(marksOf(db, "a"))
}

//linq:query
func intersectRowsWithNil(db DB) linq.Query[Blank] {
	return db.Blanks.Intersect(linq.Select(db.Samples, func(s Sample) Blank { return Blank{s.N, s.Note} }))
}

// any order
//
//linq:query
func setOperatorsGoLeftToRight(db DB) linq.Query[*int] {
	return markNumbers(db).Union(sampleNumbers(db)).Intersect(linq.Select(db.Samples, func(s Sample) *int { return s.M }))
}

// any order
//
//linq:query
func setOperatorsNestOnTheRight(db DB) linq.Query[*int] {
	return sampleNumbers(db).Except(markNumbers(db).Except(linq.Select(db.Samples, func(s Sample) *int { return s.M })))
}

// any order
//
//linq:query
func concatAfterUnion(db DB) linq.Query[string] {
	return cities(db).Union(cities(db)).Concat(cities(db))
}

// any order
//
//linq:query
func concatOfConstants(db DB) linq.Query[Pair[string, *int]] {
	return linq.Select(db.Accounts, func(a Account) Pair[string, *int] { return Pair[string, *int]{A: "x"} }).Concat(linq.Select(db.Blanks, func(b Blank) Pair[string, *int] { return pair("a longer one", b.N) }))
}

// any order
//
//linq:query
func concatOfNilsThenValues(db DB) linq.Query[*time.Time] {
	nils := linq.Select(db.Accounts, func(a Account) *time.Time { return nil })
	return nils.Concat(nils).Concat(linq.Select(db.Orders, func(o Order) *time.Time { return o.Shipped }))
}

// any order
//
//linq:query
func concatOfRepeatedColumn(db DB) linq.Query[Pair[int, int]] {
	return linq.Select(db.Samples, func(s Sample) Pair[int, int] { return pair(s.A, s.A) }).Concat(linq.Select(db.Samples, func(s Sample) Pair[int, int] { return pair(s.B, s.ID) }))
}

// any order
//
//linq:query
func concatOfOptionalRows(db DB) linq.Query[*Account] {
	return linq.Select(db.Keywords, func(k Keyword) *Account { return nil }).Concat(linq.Select(db.Accounts, func(a Account) *Account { return &a }))
}

//linq:query
func concatOfOrdered(db DB) linq.Query[Customer] {
	return byID(db).Take(2).Concat(byID(db).Reverse().Take(3))
}

//linq:query
func unionOfOrdered(db DB) linq.Query[int] {
	return ascending(numbers(db)).Skip(12).Union(ascending(numbers(db)).Reverse().Take(5))
}

//linq:query
func exceptOfOrdered(db DB) linq.Query[int] {
	return ascending(numbers(db)).Reverse().Except(linq.Select(db.Samples, func(s Sample) int { return s.A })).Take(10)
}

//linq:query
func orderAfterUnion(db DB) linq.Query[string] {
	return linq.OrderByDesc(cities(db).Union(linq.Select(db.Customers, func(c Customer) string { return c.Name })), func(text string) string { return text }).Take(5)
}

// any order
//
//linq:query
func oneColumnOfUnion(db DB) linq.Query[string] {
	return linq.Select(marksOf(db, "b").Union(db.Marks), func(m Mark) string { return m.Word })
}

//linq:query
func countOfConcat(db DB) int {
	return db.Marks.Concat(db.Marks).Where(func(m Mark) bool { return m.N != nil }).Count()
}

// any order
//
//linq:query
func unionWithEmpty(db DB) linq.Query[int] {
	return linq.Select(db.Voids, func(v Void) int { return v.N }).Union(linq.Select(db.Orders, func(o Order) int { return o.Qty }))
}

// any order
//
//linq:query
func unionOfConstantsMindsCase(db DB) linq.Query[string] {
	return linq.Select(db.Accounts, func(a Account) string { return "a" }).Union(linq.Select(db.Accounts, func(a Account) string { return "A" })).Union(linq.Select(db.Accounts, func(a Account) string { return "a " }))
}
