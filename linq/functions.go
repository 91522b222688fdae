package linq

import (
	"time"
	"unicode/utf8"
)

// A Pair is two values, such as the rows that a join has matched.
type Pair[A, B any] struct {
	A A
	B B
}

// PairOf returns a [Pair]. It can serve as the result function of a join:
//
//	linq.Join(db.Customers, db.Orders, placed, linq.PairOf)
func PairOf[A, B any](a A, b B) Pair[A, B] { return Pair[A, B]{A: a, B: b} }

// Now returns the time by the database's clock, in UTC. In memory that is the program's clock.
func Now() time.Time { return time.Now().UTC() }

// Like reports whether the whole of s matches a pattern, in which % stands for any text and _ for
// any one character. A backslash makes the next character stand for itself, and at the end is one.
// The case of letters counts, on every engine.
func Like(s, pattern string) bool {
	// After a mismatch, the latest % takes one more character, and matching starts again behind it.
	var retryText, retryPattern string
	canRetry := false
	for s != "" || pattern != "" {
		element, isWildcard, rest := cutElement(pattern)
		char := firstCharacter(s)
		switch {
		case isWildcard && element == "%":
			canRetry = true
			retryText = s
			retryPattern = rest
			pattern = rest
		case char != "" && (isWildcard || element == char):
			s = s[len(char):]
			pattern = rest
		case canRetry && retryText != "":
			retryText = retryText[len(firstCharacter(retryText)):]
			s = retryText
			pattern = retryPattern
		default:
			return false
		}
	}
	return true
}

// cutElement splits a pattern after its first character, or its first escape.
func cutElement(pattern string) (element string, isWildcard bool, rest string) {
	isEscape := len(pattern) > 1 && pattern[0] == '\\'
	if isEscape {
		pattern = pattern[1:]
	}
	element = firstCharacter(pattern)
	isWildcard = !isEscape && (element == "%" || element == "_")
	return element, isWildcard, pattern[len(element):]
}

func firstCharacter(s string) string {
	_, size := utf8.DecodeRuneInString(s)
	return s[:size]
}
