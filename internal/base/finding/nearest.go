package finding

import (
	"cmp"
	"slices"
	"unicode"
)

// Nearest returns the name that a misspelt one most likely stands for, or "".
func Nearest(name string, names []string) string {
	want := letters(name)
	distances := map[string]int{}
	names = slices.DeleteFunc(slices.Clone(names), func(other string) bool {
		have := letters(other)
		allowed := max(len(want), len(have)) / 3
		if len(want)-len(have) > allowed || len(have)-len(want) > allowed {
			return true
		}
		distances[other] = editDistance(want, have)
		return distances[other] > allowed
	})
	if len(names) == 0 {
		return ""
	}
	return slices.MinFunc(names, func(a, b string) int { return cmp.Compare(distances[a], distances[b]) })
}

// letters drops what naming styles differ in: OrderID, order_id and "Order ID" are alike.
func letters(name string) []rune {
	var runes []rune
	for _, r := range name {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			runes = append(runes, unicode.ToLower(r))
		}
	}
	return runes
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range b {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
