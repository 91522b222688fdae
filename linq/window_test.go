package linq_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/linq"
)

func itself(n int) int  { return n }
func noKey(int) bool    { return true }
func isEven(n int) bool { return n%2 == 0 }

func TestWindowKeepsTheOrderAndSplitsByKey(t *testing.T) {
	sorted := linq.OrderBy(linq.Of(12, 31, 10, 35, 24, 11), func(n int) int { return n / 10 })
	got := linq.Window(sorted, isEven, func(n int, f linq.Frame[int]) [4]int {
		return [4]int{n, f.Number(), f.Rank(), f.DenseRank()}
	}).Slice()
	want := [][4]int{{12, 1, 1, 1}, {10, 2, 1, 1}, {11, 1, 1, 1}, {24, 3, 3, 2}, {31, 2, 2, 2}, {35, 3, 2, 2}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestFrameOfTheMiddleRow(t *testing.T) {
	f := *linq.Window(linq.Of(1, 2, 3, 4, 5), noKey, func(_ int, f linq.Frame[int]) linq.Frame[int] { return f }).Skip(2).First()
	got := []any{
		f.At(-2), f.At(0), f.At(2), f.At(3), f.At(-3), f.At(math.MinInt), f.At(math.MaxInt),
		f.All().Slice(), f.SoFar().Slice(), f.Around(1, 0).Slice(), f.Around(-1, 1).Slice(), f.Around(math.MaxInt, math.MaxInt).Slice(),
	}
	var none *int
	want := []any{
		new(1), new(3), new(5), none, none, none, none,
		[]int{1, 2, 3, 4, 5}, []int{1, 2, 3}, []int{2, 3}, []int{3, 4}, []int{1, 2, 3, 4, 5},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRunningAggregatesAreLinear(t *testing.T) {
	const rows = 1000
	calls := 0
	counted := func(n int) int {
		calls++
		return n
	}
	numbers := make([]int, rows)
	for i := range numbers {
		numbers[i] = i + 1
	}
	last := linq.Window(linq.Of(numbers...), noKey, func(_ int, f linq.Frame[int]) [4]int {
		evens := linq.Select(f.SoFar().Where(isEven), counted)
		return [4]int{linq.Sum(f.SoFar(), counted), linq.Sum(f.All(), counted), *linq.Max(f.SoFar(), counted), evens.Count()}
	}).Last()
	if want := [4]int{500500, 500500, rows, rows / 2}; *last != want || calls != 3*rows+rows/2 {
		t.Errorf("got %v after %d calls, want %v after %d", *last, calls, want, 3*rows+rows/2)
	}
}

func TestRunningAggregatesAreNotMixedUp(t *testing.T) {
	frames := linq.Window(linq.Of(1, 2, 3), noKey, linq.PairOf).Slice()
	var got []int
	for _, p := range slices.Backward(frames) {
		scaled := func(n int) int { return n * p.A }
		got = append(got, linq.Sum(p.B.SoFar(), itself), linq.Sum(p.B.SoFar(), scaled), linq.Sum(p.B.SoFar().Take(1), itself))
	}
	if want := []int{6, 18, 1, 3, 6, 1, 1, 1, 1}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRecurseEndsOnACycleAndIsLazy(t *testing.T) {
	cycle := linq.Recurse(linq.Of(1, 1), func(n int) linq.Query[int] { return linq.Of(n*2%7, n) })
	if got := cycle.Slice(); !slices.Equal(got, []int{1, 2, 4}) {
		t.Errorf("the cycle gives %v", got)
	}
	endless := linq.Recurse(linq.Of(0), func(n int) linq.Query[int] { return linq.Of(n + 1) })
	if got := endless.Take(3).Slice(); !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("the endless one starts with %v", got)
	}
}

func TestLikeAgreesWithARegularExpression(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() (s string) {
		for range random.IntN(6) {
			s += []string{"a", "A", "é", "%", "%", "_", `\`, "\n"}[random.IntN(8)]
		}
		return s
	}
	element := regexp.MustCompile(`(?s)\\.|.`)
	matches := 0
	for range 20_000 {
		s := text()
		pattern := text()
		expression := element.ReplaceAllStringFunc(pattern, func(e string) string {
			if e == "%" || e == "_" {
				return strings.NewReplacer("%", ".*", "_", ".").Replace(e)
			}
			return regexp.QuoteMeta(string([]rune(e)[len([]rune(e))-1]))
		})
		want := regexp.MustCompile(`(?s)^` + expression + `$`).MatchString(s)
		if linq.Like(s, pattern) != want {
			t.Fatalf("Like(%q, %q) is not %t", s, pattern, want)
		}
		if want {
			matches++
		}
	}
	if matches < 1000 {
		t.Errorf("only %d patterns matched", matches)
	}
}
