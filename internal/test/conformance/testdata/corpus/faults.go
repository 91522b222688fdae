package corpus

import (
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// The cases of this file are reduced from random queries that once failed.
//
// case ("日本")
//
//linq:query
func slicedParameterSplitsACharacter(db DB, text string) linq.Query[Pair[int, Pair[int, bool]]] {
	return each(db, func(s Sample) Pair[int, bool] { return pair(len(s.S+text[:1]), strings.HasPrefix(s.S, text[:1])) })
}

// case ("x ")
// any order
//
//linq:query
func parameterKeepsTrailingSpaceInUnion(db DB, text string) linq.Query[*string] {
	some := linq.GroupBy(db.Marks, func(m Mark) string { return m.Kind }, func(k string, g linq.Query[Mark]) *string {
		if g.Count() > 5 {
			return nil
		}
		return &text
	})
	return some.Concat(linq.Select(db.Accounts, func(a Account) *string { return nil })).Where(func(p *string) bool { return p != nil })
}

//linq:query
func nestedSortsNilBeforeNegatives(db DB) linq.Query[[]int] {
	return linq.Select(db.Accounts, func(a Account) []int {
		return linq.Select(linq.ThenBy(linq.OrderBy(db.Samples, func(s Sample) *int { return s.M }), func(s Sample) int { return s.ID }), func(s Sample) int { return s.ID }).Slice()
	})
}

// case (3)
// case (4)
//
//linq:query
func exceptOfPagesRunsAgain(db DB, take int) linq.Query[tally[int]] {
	ordered := linq.OrderBy(db.Samples, func(s Sample) int { return s.ID })
	pairs := linq.Select(ordered, func(s Sample) Pair[int, *int] { return pair(s.A, s.N) })
	return countBy(pairs.Take(take).Intersect(pairs.Take(7)), func(r Pair[int, *int]) int { return r.A })
}

// case (1)
// case (2)
//
//linq:query
func subqueryInDerivedTableRunsAgain(db DB, k int) linq.Query[int] {
	least := linq.Select(linq.Select(db.Samples, func(s Sample) int { return s.A }).Distinct(), func(i int) int {
		return orElse(linq.Min(numbers(db).Where(func(j int) bool { return j > i+k }), func(j int) int { return j }), 0)
	})
	return least.Where(func(i int) bool { return i > 2 && numbers(db).Where(func(j int) bool { return j < i }).Any() })
}

// case (1)
//
//linq:query
func containsStructWithNilRows(db DB, id int) bool {
	return linq.Select(db.Samples, func(s Sample) Pair[int, *Order] { return Pair[int, *Order]{A: s.ID} }).Contains(Pair[int, *Order]{A: id})
}

//linq:query
func aggregateOfNilKeepsItsType(db DB) linq.Query[int] {
	nils := linq.Select(db.Accounts, func(a Account) Pair[int64, *int] { return pair(a.ID, (*int)(nil)) })
	return linq.GroupBy(nils, func(r Pair[int64, *int]) int64 { return r.A }, func(k int64, g linq.Query[Pair[int64, *int]]) int {
		return orElse(linq.Max(linq.NonNil(g, func(r Pair[int64, *int]) *int { return r.B }), func(i int) int { return i }), 12)
	}).Distinct()
}

// case (&Account{ID: 1})
// case (nil)
// any order
//
//linq:query
func unionOfPointerParameters(db DB, given *Account) linq.Query[*Account] {
	return linq.Select(db.Keywords, func(k Keyword) *Account { return given }).Union(linq.Select(db.Marks, func(m Mark) *Account { return nil }))
}

// case ([]int{4, 1, 2, 3})
//
//linq:query
func thenByAfterSortedList(db DB, list []int) linq.Query[Pair[int, *int]] {
	return each(db, func(s Sample) *int {
		return linq.ThenBy(linq.OrderBy(linq.Of(list...), func(i int) int { return i % 2 }), func(i int) int { return i*s.A + i*s.ID }).First()
	})
}

//linq:query
func oneColumnOfUnionWithDistinctPart(db DB) int {
	return db.Orders.Where(func(o Order) bool {
		return db.Marks.Union(db.Marks.Distinct()).Every(func(m Mark) bool { return len(m.Word) < o.Qty })
	}).Count()
}

// case (2)
// case (3)
//
//linq:query
func parameterInCorrelatedSubqueryOfPage(db DB, wanted int) linq.Query[int] {
	return ascending(numbers(db)).Take(9).Where(func(i int) bool {
		return linq.Select(db.Samples.Where(func(s Sample) bool { return s.ID < i }), func(s Sample) int { return s.B }).Contains(wanted)
	})
}

//linq:query
func havingUsesOuterColumn(db DB) linq.Query[Pair[string, int]] {
	return linq.GroupBy(db.Customers, func(c Customer) string { return c.Name }, func(k string, g linq.Query[Customer]) Pair[string, int] {
		rated := g.Where(func(c Customer) bool {
			return countBy(db.Customers, func(c2 Customer) *int { return c2.Rating }).Where(func(r tally[*int]) bool { return r.B < len(c.Name) }).Any()
		})
		return pair(k, rated.Count())
	})
}

//linq:query
func havingOnKeysOfOneName(db DB) int {
	return countBy(linq.Join(db.Samples, db.Samples, func(s Sample, s2 Sample) bool { return s.ID < s2.ID }, func(s Sample, s2 Sample) Pair[int, int] { return pair(s.A, s2.A) }), func(r Pair[int, int]) Pair[int, int] { return r }).Where(func(r tally[Pair[int, int]]) bool { return r.A.A == r.A.B || r.B > 1 }).Count()
}

//linq:query
func distinctSortedByExpressionWithSubquery(db DB) linq.Query[int] {
	return ascending(linq.Select(db.Customers, func(c Customer) int { return c.Orders(db).Count() + 1 })).Distinct().Skip(1)
}

// case (nil, [][]byte{{0xff, 0}})
// any order
//
//linq:query
func listOfBytesKeepsItsLength(db DB, first []byte, others [][]byte) linq.Query[[]byte] {
	return linq.Select(db.Accounts, func(a Account) []byte { return first }).Concat(linq.Of(others...)).Where(func(data []byte) bool { return len(data) != 1 })
}

//linq:query
func existsComparesWithProjectedSubquery(db DB) linq.Query[Pair[int64, int]] {
	counted := linq.Select(db.Customers, func(c Customer) Pair[int64, int] { return pair(c.ID, c.Orders(db).Count()) })
	return counted.Where(func(r Pair[int64, int]) bool {
		return !db.Orders.Where(func(o Order) bool { return o.CustomerID == r.A && o.Qty == r.B }).Any()
	})
}

//linq:query
func float32BesideSubquery(db DB) linq.Query[Gadget] {
	return db.Gadgets.Where(func(g Gadget) bool { return db.Accounts.Any() })
}

//linq:query
func sortedIntersectionOfJoin(db DB) linq.Query[Pair[*int, *int]] {
	joined := linq.Join(db.Marks, db.Blanks, func(m Mark, b Blank) bool { return true }, func(m Mark, b Blank) Pair[*int, *int] { return pair(m.N, b.N) })
	common := joined.Intersect(linq.Select(db.Samples, func(s Sample) Pair[*int, *int] { return pair(s.N, s.M) }))
	return linq.ThenByDesc(linq.OrderBy(common, func(r Pair[*int, *int]) *int { return r.A }), func(r Pair[*int, *int]) *int { return r.B })
}

// case ("😀")
//
//linq:query
func halfACharacterAsGroupKey(db DB, text string) linq.Query[tally[*string]] {
	return countBy(byID(db).Take(5), func(c Customer) *string {
		if c.VIP {
			return nil
		}
		return new(text[:1])
	})
}

// case () = 2
//
//linq:query
func distinctSumsOfGroups(db DB) int {
	return linq.GroupBy(db.Marks, func(m Mark) string { return m.Word }, func(k string, g linq.Query[Mark]) int { return linq.Sum(g, func(m Mark) int { return 12 }) }).Distinct().Count()
}

// case () = 0
//
//linq:query
func skipAfterDistinctConstant(db DB) int {
	return linq.Select(db.Blanks, func(b Blank) int { return 7 }).Distinct().Skip(3).Count()
}

//linq:query
func sumOfSumsOfOuterColumns(db DB) linq.Query[float64] {
	return linq.Select(db.Customers, func(c Customer) float64 {
		return linq.Sum(c.Orders(db), func(o Order) float64 {
			return linq.Sum(db.Lines.Where(func(l Line) bool { return l.OrderID < c.ID }), func(l Line) float64 { return l.Price - o.Total })
		})
	})
}

//linq:query
func nestedSortedByOuterColumnOnly(db DB) linq.Query[[]int] {
	return linq.Select(db.Customers, func(c Customer) []int {
		return linq.Select(linq.OrderBy(db.Accounts, func(a Account) int64 { return c.ID }), func(a Account) int { return 7 }).Slice()
	})
}

//linq:query
func existsComparesWithSubquery(db DB) linq.Query[Customer] {
	return db.Customers.Where(func(c Customer) bool {
		return !db.Orders.Where(func(o Order) bool { return placed(c, o) && o.Qty == c.Orders(db).Count() }).Any()
	})
}

// case (2)
//
//linq:query
func groupKeyUsesOuterValueWithParameter(db DB, k int) linq.Query[int] {
	shifted := linq.Select(numbers(db), func(i int) int { return i + k })
	return linq.Select(shifted, func(i int) int {
		return linq.Sum(countBy(db.Orders, func(o Order) int { return o.Qty % i }), func(r tally[int]) int { return r.A * r.B })
	}).Distinct()
}

//linq:query
func extremeOfSubqueryOnOuterColumnOnly(db DB) linq.Query[*float64] {
	return linq.Select(db.Orders, func(o Order) *float64 {
		return linq.Min(db.Customers, func(c Customer) float64 {
			return linq.Sum(linq.Select(db.Accounts, func(a Account) Pair[int64, float64] { return pair(c.ID, o.Total) }), func(r Pair[int64, float64]) float64 { return r.B })
		})
	}).Distinct()
}

// case ([]int{1, 2, 3})
//
//linq:query
func leftJoinWithListOnOuterColumn(db DB, list []int) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.LeftJoin(db.Keywords, linq.Of(list...), func(k Keyword, i int) bool { return s.Flag }, func(k Keyword, i *int) *int { return i }).Count()
	})
}

//linq:query
func leftJoinOnOuterColumn(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.LeftJoin(db.Keywords, db.Numbers, func(k Keyword, n Number) bool { return s.Flag && n.ID > k.Index }, func(k Keyword, n *Number) *Number { return n }).Count()
	})
}

//linq:query
func trimmedConstantComparesAsBytes(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return strings.TrimPrefix("London", s.T) >= "ab" })
}

//linq:query
func distinctAfterTakeByOuterRow(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return linq.Select(linq.OrderByDesc(db.Samples, func(s2 Sample) int { return s2.ID }).Take(s.ID), func(s2 Sample) int { return s2.B }).Distinct().Count()
	})
}

// MariaDB's index on a derived UNION finds too many rows for a NULL key.
//
//linq:query
func unionForNilKey(db DB) linq.Query[Pair[*int, int]] {
	n := func(b Blank) *int { return b.N }
	sorted := linq.ThenBy(linq.OrderByDesc(db.Blanks, n), func(b Blank) *string { return b.S }).Take(20)
	return linq.GroupBy(sorted, n, func(key *int, g linq.Query[Blank]) Pair[*int, int] {
		having := func(n *int) linq.Query[Blank] {
			return g.Where(func(b Blank) bool { return b.N != nil && n != nil && *b.N == *n })
		}
		others := db.Blanks.Where(func(b Blank) bool {
			return b.N != nil && !having(b.N).Where(func(c Blank) bool { return c.S != nil && *c.S == "none" }).Any()
		})
		return pair(key, having(key).Union(others).Count())
	})
}

// case ([]int{3, 1, 2, 5, 4})
//
//linq:query
func thenByOnAListThatGoCouldSort(db DB, ids []int) linq.Query[int] {
	byParity := linq.OrderBy(linq.Of(ids...), func(id int) int { return id % 2 })
	present := byParity.Where(func(id int) bool { return db.Samples.Where(func(s Sample) bool { return s.ID == id }).Any() })
	return linq.ThenByDesc(present, func(id int) int { return id })
}

// MariaDB looks NULL up in the index that it makes on a derived DISTINCT, and finds too many rows.
//
// case (100, []byte("abc"), 10.5, 12)
// case ((-2), []byte{0}, (-0.25), 100)
// any order
//
//linq:query
func sumOverGroupsOfGroups(db DB, p6 int, p19 []byte, p27 float64, p31 int) linq.Query[Values] {
	q1 := db.Blanks
	q4 := linq.LeftJoin(q1, db.Blanks, func(r2 Blank, r3 Blank) bool { return (r3.N != nil && r2.N != nil && (*r3.N) != (*r2.N)) }, func(r2 Blank, r3 *Blank) Values { return Values{OptString1: r2.S, Bool1: (r2.S == nil)} })
	return linq.Select(q4, func(r5 Values) Values {
		return Values{Int1: p6, Int2: (linq.Sum(linq.GroupBy(db.Blanks.Where(func(r7 Blank) bool { return (r7.S != nil && r5.OptString1 != nil && (*r7.S) >= (*r5.OptString1)) }), func(r8 Blank) Nest {
			return Nest{OptOrder1: linq.OrderBy(db.Orders.Where(func(r9 Order) bool { return (r8.N != nil && r9.Qty >= (*r8.N)) }), func(r10 Order) int { return int(r10.ID) }).First(), Values: Values{String1: "", OptInt1: r8.N}}
		}, func(k11 Nest, g12 linq.Query[Blank]) Values {
			return Values{Int1: orElse(linq.Min(linq.GroupBy(g12.Where(func(r13 Blank) bool { return (r13.N != nil && k11.OptInt1 != nil && (*r13.N) == (*k11.OptInt1)) }), func(r14 Blank) *string { return r14.S }, func(k15 *string, g16 linq.Query[Blank]) Values {
				return Values{OptString1: k15, OptBytes1: linq.Max(g16.Where(func(r17 Blank) bool { return (r17.N != nil && k11.OptInt1 != nil && (*r17.N) != (*k11.OptInt1)) }), func(r18 Blank) []byte { return p19 })}
			}), func(r20 Values) int { return (orElse(k11.OptInt1, 12) * p6) }), 3), String1: k11.String1}
		}), func(r21 Values) int {
			return linq.Sum(linq.GroupBy(db.Orders.Distinct(), func(r22 Order) string { return r21.String1 }, func(k23 string, g24 linq.Query[Order]) Values {
				return Values{String1: k23, Float1: orElse(linq.Average(db.Marks.Where(func(r25 Mark) bool { return (r25.N != nil && (*r25.N) == r21.Int1) }), func(r26 Mark) float64 { return p27 }), 0.5), OptInt1: linq.Max(db.Samples.Where(func(r28 Sample) bool { return (r28.M != nil && (*r28.M) != r21.Int1) }), func(r29 Sample) int { return r29.ID })}
			}), func(r30 Values) int { return r21.Int1 })
		}) * p6), Int3: p31}
	}).Distinct()
}

// MariaDB's own collation, which a list has, takes these words for one.
//
// case ([]string{"ab", "AB", "ab ", "b"})
//
//linq:query
func groupsForEachSpelling(db DB, words []string) linq.Query[*string] {
	return linq.Select(linq.Of(words...).Where(func(string) bool { return db.Samples.Any() }), func(word string) *string {
		sizes := linq.GroupBy(db.Samples, func(s Sample) bool { return s.S < word }, func(_ bool, g linq.Query[Sample]) int { return g.Count() })
		return linq.Min(sizes, func(int) string { return word })
	})
}

// case ([]string{"ab", "AB", "ab", "ab ", "b"})
//
//linq:query
func pageOfAListForEachSpelling(db DB, words []string) linq.Query[string] {
	return linq.Of(words...).Where(func(word string) bool {
		return db.Samples.Any() && linq.Of(words...).Where(func(other string) bool { return word == other }).Skip(1).Take(5).Count() == 1
	})
}

// With these nine recursions in one WITH, MariaDB takes half a second to prepare the statement, and with twelve all its memory.
//
// any order
//
//linq:query
func recursionsOfRecursions(db DB) linq.Query[int] {
	halved := func(q linq.Query[int]) linq.Query[int] {
		return linq.Recurse(q, func(n int) linq.Query[int] { return linq.Of(n / 2) })
	}
	reached := halved(halved(halved(linq.Select(db.Samples, func(s Sample) int { return s.ID }))))
	return reached.Concat(reached).Concat(reached)
}
