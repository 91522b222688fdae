package corpus

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/linq"
)

// These read characters of a string that slicing may have cut inside one.

// case () = [9]
//
//linq:query
func caseOfAPiece(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return len(s.S) > 2 && strings.ToLower(s.S[:2]) == "ab" }))
}

// case (1)
// case (2)
// case (4)
//
//linq:query
func caseOfHalfACharacter(db ServerDB, n int) linq.Query[Pair[int, string]] {
	long := db.Samples.Where(func(s Sample) bool { return len(s.S) >= n })
	return linq.Select(long, func(s Sample) Pair[int, string] { return pair(s.ID, strings.ToUpper(s.S[:n]+"?"+s.S[n/2:])) }).Distinct()
}

// case (0)
// case (1)
//
//linq:query
func trimAndReplaceInAPiece(db DB, n int) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		piece := s.S[min(n, len(s.S)):]
		return pair(strings.TrimSpace(piece), strings.ReplaceAll(piece, "b", "é"))
	})
}

// case ("éa", 1)
// case ("abc", 2)
//
//linq:query
func listOfPieces(db DB, text string, n int) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool {
		return slices.Contains([]string{text[:n], "%"}, s.T) || linq.Of(text[:n], "本").Where(func(piece string) bool { return piece == s.T }).Any()
	}))
}
