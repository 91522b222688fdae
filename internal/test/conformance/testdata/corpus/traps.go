package corpus

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/linq"
)

func marksOf(db DB, kind string) linq.Query[Mark] {
	return db.Marks.Where(func(m Mark) bool { return m.Kind == kind })
}

func numbers(db DB) linq.Query[int] {
	return linq.Select(db.Numbers, func(n Number) int { return n.ID })
}

func ascending(q linq.Query[int]) linq.Query[int] {
	return linq.OrderBy(q, func(i int) int { return i })
}

func sampleIDs(q linq.Query[Sample]) linq.Query[int] {
	return ascending(linq.Select(q, func(s Sample) int { return s.ID }))
}

// case () = [2 3 4 6 8 9]
//
//linq:query
func negatedNullTestKeepsNilRows(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return !(s.N != nil && *s.N > 5) }))
}

// case () = [3]
//
//linq:query
func notContainsInListWithNil(db DB) linq.Query[int] {
	others := linq.Select(marksOf(db, "b"), func(m Mark) *int { return m.N })
	return linq.NonNil(marksOf(db, "a"), func(m Mark) *int { return m.N }).Where(func(id int) bool { return !others.Contains(&id) })
}

// case () = false
//
//linq:query
func everyIsFalseForNil(db DB) bool {
	return marksOf(db, "c").Every(func(m Mark) bool { return m.N != nil && *m.N > 2 })
}

// case () = [false false]
//
//linq:query
func nilFlagProjectsAsFalse(db DB) linq.Query[bool] {
	return linq.Select(marksOf(db, "b"), func(m Mark) bool { return m.Flag != nil && *m.Flag })
}

// case () = [100]
//
//linq:query
func sumOfNoRowsAddsNothing(db DB) linq.Query[int64] {
	return linq.Select(account(db, 1), func(a Account) int64 { return a.Balance + linq.Sum(db.Voids, func(v Void) int64 { return int64(v.N) }) }).Distinct()
}

// case () = [nil nil 1 1 3 3 7 7]
//
//linq:query
func nilSortsFirst(db DB) linq.Query[*int] {
	return linq.Select(linq.OrderBy(db.Marks, func(m Mark) *int { return m.N }), func(m Mark) *int { return m.N })
}

// case () = ["a_b"]
//
//linq:query
func underscoreIsNoWildcard(db DB) linq.Query[string] {
	return linq.Select(marksOf(db, "a").Where(func(m Mark) bool { return strings.Contains(m.Word, "_") }), func(m Mark) string { return m.Word })
}

// case (nil) = 15
// case ([]int{}) = 15
//
//linq:query
func notInEmptySlice(db DB, ids []int) int {
	return db.Numbers.Where(func(n Number) bool { return !slices.Contains(ids, n.ID) }).Count()
}

func multiples(of, count int) []int {
	list := make([]int, count)
	for i := range list {
		list[i] = of * i
	}
	return list
}

// case (multiples(4, 70_000)) = [4 8 12]
//
//linq:query
func inSliceOfSeventyThousand(db DB, ids []int) linq.Query[int] {
	return ascending(numbers(db).Where(func(id int) bool { return slices.Contains(ids, id) }))
}

// case (nil) = 15
// case (new(4)) = 1
//
//linq:query
func optionalParameter(db DB, p *int) int {
	return db.Numbers.Where(func(n Number) bool { return p == nil || n.ID == *p }).Count()
}

type yearFilter struct{ Year int }

// case (nil) = 6
// case (&yearFilter{2021}) = 2
//
//linq:query
func optionalFilterStruct(db DB, f *yearFilter) int {
	return db.Customers.Where(func(c Customer) bool { return f == nil || c.Joined.Year() == f.Year }).Count()
}

// case ("paid", 1, 2) = [2 5]
//
//linq:query
func eachValueHasItsPlaceholder(db DB, status Status, skip, take int) linq.Query[int64] {
	return linq.Select(linq.OrderBy(db.Orders, orderID).Where(func(o Order) bool { return o.Status == status }).Skip(skip).Take(take), orderID)
}

func isEven(n Number) bool { return n.ID%2 == 0 }

func isSmall(n Number) bool { return n.ID < 4 }

// case (isEven) = 7
// case (isSmall) = 3
//
//linq:query
func secondRunUsesSecondPredicate(db DB, keep func(Number) bool) int {
	return db.Numbers.Where(linq.OneOf(keep, isEven, isSmall)).Count()
}

func oneToNine(db DB) linq.Query[int] {
	return numbers(db).Where(func(id int) bool { return id <= 9 })
}

// case () = [7 8 9]
//
//linq:query
func reorderAfterTake(db DB) linq.Query[int] {
	return ascending(linq.OrderByDesc(oneToNine(db), func(i int) int { return i }).Take(3))
}

// case () = [3 4 5]
//
//linq:query
func skipAfterTake(db DB) linq.Query[int] {
	return ascending(oneToNine(db)).Take(5).Skip(2)
}

// case () = 5
//
//linq:query
func countOfLastPage(db DB) int {
	return db.Numbers.Skip(10).Take(10).Count()
}

// case () = []
//
//linq:query
func takeZero(db DB) linq.Query[Number] {
	return db.Numbers.Take(0)
}

// case () = [2 3 4 5 6 7 8 9]
//
//linq:query
func skipWithoutTake(db DB) linq.Query[int] {
	return ascending(oneToNine(db)).Skip(1)
}

// case () = [13 14 15]
//
//linq:query
func limitedSubqueryKeepsItsOrder(db DB) linq.Query[int] {
	top := linq.OrderByDesc(numbers(db), func(i int) int { return i }).Take(3)
	return ascending(numbers(db).Where(func(i int) bool { return top.Contains(i) }))
}

// case () = [{1 "by" 2 "?"} {2 "by" 1 "$1"} {3 "--" 3 "/*"}]
//
//linq:query
func constantKeyIsNoColumnNumber(db DB) linq.Query[Keyword] {
	return linq.ThenBy(linq.OrderBy(db.Keywords, func(k Keyword) int { return 3 }), func(k Keyword) int { return k.Index })
}

// case () = [2 3]
//
//linq:query
func unmatchedIsNotAllNull(db DB) linq.Query[int] {
	joined := linq.LeftJoin(db.Keywords, db.Blanks, func(k Keyword, b Blank) bool { return k.Index == 1 && b.N == nil && b.S == nil }, func(k Keyword, b *Blank) Pair[int, *Blank] { return pair(k.Index, b) })
	unmatched := joined.Where(func(r Pair[int, *Blank]) bool { return r.B == nil })
	return ascending(linq.Select(unmatched, func(r Pair[int, *Blank]) int { return r.A }))
}

// case (10) = [{11 3} {12 2} {13 1} {15 1} {109 1}]
//
//linq:query
func groupByKeyWithParameter(db DB, k int64) linq.Query[tally[int64]] {
	return linq.OrderBy(countBy(db.Orders, func(o Order) int64 { return o.CustomerID + k }), func(r tally[int64]) int64 { return r.A })
}

// case () = [{1 1} {1 2} {1 3} {2 4} {2 5} {3 6} {5 7}]
//
//linq:query
func sameNamedColumnsStayApart(db DB) linq.Query[Pair[int64, int64]] {
	joined := linq.Join(db.Customers, db.Orders, placed, pair[Customer, Order])
	keys := linq.Select(joined.Take(9), func(r Pair[Customer, Order]) Pair[int64, int64] { return pair(r.A.ID, r.B.ID) })
	return linq.OrderBy(keys, func(r Pair[int64, int64]) int64 { return r.B })
}

// case () = [{2 0.05}]
//
//linq:query
func integerAndFloatDivision(db DB) linq.Query[Pair[int, float64]] {
	return linq.Join(db.Samples, db.Samples, func(s Sample, s2 Sample) bool { return s.ID == 1 && s2.ID == 8 }, func(s Sample, s2 Sample) Pair[int, float64] { return pair(s.A/s.B, float64(s.A)/float64(s2.A)) }).Distinct()
}

// case () = [{33 100}]
//
//linq:query
func parenthesesAndDoubleMinus(db DB) linq.Query[Pair[int, int]] {
	return linq.Select(db.Samples.Where(func(s Sample) bool { return s.ID == 8 }), func(s Sample) Pair[int, int] { return pair(s.A/(s.B / *s.M), -(-s.A)) }).Distinct()
}

// case () = 16
//
//linq:query
func takeInsideConcat(db DB) int {
	return db.Numbers.Take(1).Concat(db.Numbers).Count()
}

// case () = true
//
//linq:query
func offsetsCompareAsInstants(db DB) bool {
	return db.Samples.Where(func(s Sample) bool { return s.ID == 1 && s.At.Before(s.Until) }).Any()
}

// case () = 2038-01-19T03:14:08Z
//
//linq:query
func maxOfTimesIsATime(db DB) *time.Time {
	return linq.Max(db.Samples, func(s Sample) time.Time { return s.At })
}

// case () = [{2 "by" 1 "$1"} {1 "by" 2 "?"}]
//
//linq:query
func keywordsAreQuoted(db DB) linq.Query[Keyword] {
	return linq.OrderBy(db.Keywords.Where(func(k Keyword) bool { return k.Group == "by" && k.Spaced != "" }), func(k Keyword) int { return k.Order })
}

// case () = [1 14]
//
//linq:query
func deleteAfterTake(db DB) (deleted, left int) {
	deleted = linq.OrderBy(db.Numbers.Where(isEven), func(n Number) int { return n.ID }).Take(1).Delete()
	return deleted, db.Numbers.Count()
}

// case (0) = [1 2]
//
//linq:query
func deleteByZeroKey(db DB, id int64) (deleted, left int) {
	deleted = db.Accounts.Where(func(a Account) bool { return a.ID == id }).Delete()
	return deleted, db.Accounts.Count()
}

type Row = Number

// case () = [{15}]
//
//linq:query
func aliasOfRowType(db DB) linq.Query[Row] {
	return db.Numbers.Where(func(r Row) bool { return r.ID > 14 })
}

// case () = [{-3 -2} {-1 0} {3 2} {3 2} {4 3}]
//
//linq:query
func roundAwayAndConvertTowardZero(db DB) linq.Query[Pair[float64, int]] {
	some := db.Samples.Where(func(s Sample) bool { return s.F < 4 && s.F != 0 && s.F != 1.5 })
	rounded := linq.Select(some, func(s Sample) Pair[float64, int] { return pair(math.Round(s.F), int(s.F)) })
	return linq.ThenBy(linq.OrderBy(rounded, func(r Pair[float64, int]) float64 { return r.A }), func(r Pair[float64, int]) int { return r.B })
}

// case () = [6]
//
//linq:query
func sumBeyondThirtyTwoBits(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return s.A*1_000_000_000+s.A*1_000_000_000 == 24_000_000_000 }))
}

// case () = true
//
//linq:query
func maxOfBooleans(db DB) *bool {
	return linq.Max(db.Samples, func(s Sample) bool { return s.Flag })
}

// case () = [1 4 6 8]
//
//linq:query
func guardSurvivesReordering(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return (s.B > 0 || s.B < 0 || s.A < 0) && s.A/s.B > 1 }))
}

// case () = [3]
//
//linq:query
func halfACharacter(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return len(s.T) > 2 && s.T[:1] == s.T[2:3] }))
}

// case () = 2
//
//linq:query
func caseAndTrailingSpaceMatter(db DB) int {
	return db.Marks.Where(func(m Mark) bool { return m.Word == "x" }).Count()
}

// case () = 2.3333333333333335
//
//linq:query
func averageKeepsAllDigits(db DB) *float64 {
	return linq.Average(db.Numbers.Where(func(n Number) bool { return n.ID < 5 && n.ID != 3 }), func(n Number) int { return n.ID })
}

// case () = [1 {1 "ann" 110 100}]
//
//linq:query
func assignmentsSeeOldValuesFirst(db DB) (int, *Account) {
	ann := account(db, 1)
	n := ann.Update(func(a *Account) { a.Balance, a.Limit = a.Balance+10, a.Balance })
	return n, ann.First()
}
