package finding

import (
	"math"
	"unicode"
)

// Nearest returns the name that a misspelt one most likely stands for, or "".
// At most a third of the letters may differ.
func Nearest(name string, names []string) string {
	written := letters(name)
	nearest := ""
	least := math.MaxInt
	for _, candidate := range names {
		meant := letters(candidate)
		longer := max(len(written), len(meant))
		shorter := min(len(written), len(meant))
		allowed := longer / 3
		if longer-shorter > allowed { // the distance is at least this, and costs more to find
			continue
		}
		if distance := editDistance(written, meant); distance <= allowed && distance < least {
			nearest = candidate
			least = distance
		}
	}
	return nearest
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
	// distance[i][j] is that between a[:i] and b[:j].
	distance := make([][]int, len(a)+1)
	for i := range distance {
		distance[i] = make([]int, len(b)+1)
		distance[i][0] = i
	}
	for j := range distance[0] {
		distance[0][j] = j
	}
	for i := 1; i <= len(a); i++ {
		for j := 1; j <= len(b); j++ {
			replace := distance[i-1][j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			remove := distance[i-1][j] + 1
			insert := distance[i][j-1] + 1
			distance[i][j] = min(replace, remove, insert)

			isSwap := i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]
			if isSwap {
				distance[i][j] = min(distance[i][j], distance[i-2][j-2]+1)
			}
		}
	}
	return distance[len(a)][len(b)]
}
