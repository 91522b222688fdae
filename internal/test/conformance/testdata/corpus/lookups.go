package corpus

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// case (map[int]bool{1: true, 2: false, 9: true, 77: true}) = [1 9]
// case (nil)
//
//linq:query
func inASet(db DB, set map[int]bool) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return set[s.ID] })
}

// case (map[string]struct{}{"ab": {}, "": {}, "AB": {}})
// case (nil)
//
//linq:query
func notInASetOfTexts(db DB, set map[string]struct{}) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		_, ok := set[s.S]
		return !ok
	})
}

// case (map[int]float64{5: 2.5, -7: 0})
// case (nil)
//
//linq:query
func valueAndPresence(db DB, limits map[int]float64) linq.Query[Pair[int, Pair[float64, bool]]] {
	return each(db, func(s Sample) Pair[float64, bool] {
		limit, ok := limits[s.A]
		return pair(limit+s.F, ok)
	})
}

var statusLabels = map[Status]string{Open: "b", Paid: "a"}

//linq:query
func sortedByALookUp(db DB) linq.Query[int64] {
	byLabel := linq.OrderBy(db.Orders, func(o Order) string { return statusLabels[o.Status] })
	return linq.Select(linq.ThenBy(byLabel, func(o Order) int64 { return o.ID }), func(o Order) int64 { return o.ID })
}

var dayNames = [...]string{"Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"}

// case ([]int{4, 0, 9})
//
//linq:query
func indexesIntoLists(db DB, weights []int) linq.Query[Pair[int, Pair[string, int]]] {
	return each(db, func(s Sample) Pair[string, int] { return pair(dayNames[s.At.Weekday()], weights[s.ID%3]) })
}

type interval struct {
	low, high int
	label     *string
}

// case (map[Pair[int, bool]]interval{{5, true}: {1, 9, new("x")}, {-7, false}: {low: 3}})
//
//linq:query
func structsInAMap(db DB, spans map[Pair[int, bool]]interval) linq.Query[Pair[int, Pair[int, *string]]] {
	return each(db, func(s Sample) Pair[int, *string] {
		found := spans[pair(s.A, s.Flag)]
		return pair(found.high-found.low, found.label)
	})
}

// case (map[int]*interval{1: {high: 4}, 2: nil, 3: {}})
//
//linq:query
func pointersInAMap(db DB, spans map[int]*interval) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		found := spans[s.ID]
		return found != nil && found.high < s.A
	})
}

// case (map[int64]int{1: 3, 5: -1})
//
//linq:query
func updateFromAMap(db DB, extra map[int64]int) int {
	return db.Orders.Update(func(o *Order) { o.Qty += extra[o.ID] })
}

// case ([]string{"a", "日", "%"})
// case (nil)
//
//linq:query
func hasAnyPrefix(db DB, prefixes []string) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		return slices.ContainsFunc(prefixes, func(p string) bool { return strings.HasPrefix(s.S, p) })
	})
}

// case ([]int64{1, 3})
//
//linq:query
func containsFuncWithASubquery(db DB, ids []int64) linq.Query[Pair[int, bool]] {
	return linq.Select(db.Samples, func(s Sample) Pair[int, bool] {
		return pair(s.ID, slices.ContainsFunc(ids, func(id int64) bool {
			return db.Orders.Where(func(o Order) bool { return o.CustomerID == id && o.Qty == s.A }).Any()
		}))
	})
}

func isAny[T comparable](x T, candidates ...T) bool {
	for _, candidate := range candidates {
		if x == candidate {
			return true
		}
	}
	return false
}

// case ([]int{7, 12})
// case (nil)
//
//linq:query
func variadicHelper(db DB, more []int) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool { return isAny(s.ID, 1, s.B) || isAny(s.A, more...) })
}

// case ([]string{"a", "b"})
// case (nil)
//
//linq:query
func loopForAll(db DB, words []string) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		for _, word := range words {
			if word == "" {
				continue
			}
			if !strings.Contains(s.S, word) {
				return false
			}
		}
		return s.ID != 5
	})
}

// case ([]interval{{low: 6, high: 20}, {low: 0, high: 9}, {low: -9, high: -8}})
// case (nil)
//
//linq:query
func loopFindsTheFirst(db DB, spans []interval) linq.Query[Pair[int, Pair[int, bool]]] {
	return each(db, func(s Sample) Pair[int, bool] {
		width := -1
		for _, sp := range spans {
			if s.A >= sp.low && s.A < sp.high {
				width = sp.high - sp.low
				break
			}
		}
		return pair(width, width > 10)
	})
}

// case ([]string{"a", "b", "a", "本"})
// case (nil)
//
//linq:query
func loopCountsAndSets(db DB, words []string) linq.Query[Pair[int, Triple[int, bool, bool]]] {
	return each(db, func(s Sample) Triple[int, bool, bool] {
		score := s.B
		some := false
		all := true
		for _, word := range words {
			found := strings.Contains(s.S, word)
			if found {
				score += len(word)
				some = true
			} else {
				score--
			}
			all = all && found
		}
		return triple(score, some, all)
	})
}

// case ("é", 7)
//
//linq:query
func printedInSQL(db DB, tag string, n int8) linq.Query[Pair[int, Triple[string, string, string]]] {
	return each(db, func(s Sample) Triple[string, string, string] {
		return triple(fmt.Sprintf("%s-%d%% %v/%v%s %d", s.S, s.Big, s.A, tag, "!", n), strconv.FormatInt(s.Big, 10), fmt.Sprintf("%d", s.At.Month()))
	})
}

// case ("Ann-1")
//
//linq:query
func filterByAPrintedKey(db DB, key string) int {
	return db.Customers.Where(func(c Customer) bool { return fmt.Sprintf("%s-%d", c.Name, c.ID) == key }).Count()
}

// case ("%本'")
// case ("")
//
//linq:query
func hasAnyCharacter(db DB, chars string) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] {
		return pair(strings.ContainsAny(s.S, chars), strings.ContainsAny(s.S, "_😀B"))
	})
}

//linq:query
func elementsOfALiteral(db DB) linq.Query[int] {
	return idsWhere(db, func(s Sample) bool {
		both := [2]int{s.A, s.B}
		return both[0] > both[1] || []string{s.S, s.T}[1] == ""
	})
}
