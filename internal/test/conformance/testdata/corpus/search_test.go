package corpus

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
)

func TestSearchWithRandomInputs(t *testing.T) {
	const inputs = 1000
	rows := Rows{Products: catalogue(120), Lines: awkward.Lines}
	db, memory := open(t, rows), inMemory(rows)
	db.Brief = true
	r := rand.New(rand.NewPCG(3, 4))
	search, found := oracle.Case{Name: "searchProducts", Func: searchProducts}, 0
	for range inputs {
		s := randomSearch(r)
		search.Calls = append(search.Calls, oracle.Call{Text: fmt.Sprintf("(%+v)", s), Args: func() []any { return []any{s} }})
		if searchProducts(memory, s).Any() {
			found++
		}
	}
	if found < inputs/2 {
		t.Fatalf("only %d of %d searches find anything", found, inputs)
	}
	db.Check(t, search)
}

func randomSearch(r *rand.Rand) Search {
	const odds = 6
	s := Search{
		Category:      orElse(sometimes(r, odds, pick(r, categories)), ""),
		Brand:         sometimes(r, odds, pick(r, brands)),
		MinPrice:      sometimes(r, odds, float64(r.IntN(20))/4),
		MaxPrice:      sometimes(r, odds, float64(15+r.IntN(25))/4),
		MinStock:      orElse(sometimes(r, odds, r.IntN(6)), 0),
		MinRating:     sometimes(r, odds, float64(r.IntN(8))/2),
		AddedFrom:     sometimes(r, odds, someDay(r)),
		AddedTo:       sometimes(r, odds, someDay(r)),
		NamePrefix:    orElse(sometimes(r, odds, pick(r, productWords)), ""),
		OnlyAvailable: r.IntN(odds) == 0,
		OnlyOrdered:   r.IntN(odds) == 0,
		SortBy:        pick(r, []string{"price", "rating", "newest", ""}),
		Page:          r.IntN(3) - 1,
		PageSize:      r.IntN(8),
	}
	for r.IntN(2) == 0 {
		s.Excluded = append(s.Excluded, r.Int64N(120))
	}
	for r.IntN(3) == 0 {
		s.Words = append(s.Words, pick(r, productWords))
	}
	return s
}
