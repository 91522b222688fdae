package corpus

import (
	"bytes"
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/linqvet/linqvet/linq"
)

//linq:query
func lengthInBytes(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(len(s.S), len(s.T)) })
}

//linq:query
func lengthInRunes(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(utf8.RuneCountInString(s.S), utf8.RuneCountInString(s.T)) })
}

//linq:query
func concatenation(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return s.S + "-" + s.T + (s.T + "'") })
}

//linq:query
func concatenationCompares(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.S+s.T == "ab" || "<"+s.S < "<a" })
}

//linq:query
func textOrder(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] { return triple(s.S < s.T, s.S >= "ab", s.S == "AB") })
}

//linq:query
func constantsCompareAsBytes(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool {
		word := "x "
		if s.Flag {
			word = "X"
		}
		return word == "x"
	})
}

//linq:query
func textCompare(db DB) linq.Query[Pair[int, Pair[int, int]]] {
	return each(db, func(s Sample) Pair[int, int] { return pair(strings.Compare(s.S, s.T), cmp.Compare(s.T, "ab")) })
}

//linq:query
func minAndMaxOfText(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] { return pair(min(s.S, s.T), max(s.S, s.T, "B")) })
}

//linq:query
func awkwardConstants(db DB) linq.Query[Pair[int, Pair[bool, string]]] {
	return each(db, func(s Sample) Pair[bool, string] {
		return pair(s.S == "it's \"q\" \\ ?", s.T+"\\'; -- $1 ? /* \n\t%_é😀")
	})
}

// case ("it's \"q\" \\ ?")
// case ("' OR 'a'='a")
// case ("ab ")
// case ("日本語😀")
//
//linq:query
func textParameter(db DB, text string) linq.Query[Pair[int, Pair[bool, string]]] {
	return each(db, func(s Sample) Pair[bool, string] { return pair(s.S == text, text+s.T) })
}

//linq:query
func sliceFromStart(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return s.S[:min(len(s.S), 3)] })
}

//linq:query
func sliceToEnd(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return s.S[min(len(s.S), 3):] })
}

//linq:query
func sliceInTheMiddle(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string {
		if len(s.S) < 6 {
			return ""
		}
		return s.S[3:6]
	})
}

//linq:query
func sliceSplitsACharacter(db DB) linq.Query[Pair[int, Pair[string, int]]] {
	return each(db, func(s Sample) Pair[string, int] { return pair(s.S[:len(s.S)/3], len(s.S[len(s.S)/3:])) })
}

//linq:query
func splitCharacterJoinsAgain(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.S[:len(s.S)/3]+s.S[len(s.S)/3:] == s.S })
}

//linq:query
func sliceAtIndex(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string {
		if i := strings.Index(s.S, s.T); i >= 0 {
			return s.S[i+len(s.T):]
		}
		return "?"
	})
}

//linq:query
func guardedSliceInFilter(db DB) linq.Query[int] {
	return sampleIDs(db.Samples.Where(func(s Sample) bool { return len(s.S) >= 2 && s.S[len(s.S)-2:] == "ab" }))
}

//linq:query
func byteOfText(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return s.S != "" && (s.S[0] == 'a' || s.S[0] > 0x7f) })
}

//linq:query
func containsColumn(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return strings.Contains(s.S, s.T) })
}

//linq:query
func containsWildcards(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(strings.Contains(s.S, "%"), strings.Contains(s.S, "\\"), strings.Contains(s.S, "*["))
	})
}

//linq:query
func containsMindsCase(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] { return pair(strings.Contains(s.S, "AB"), strings.Contains(s.S, "")) })
}

//linq:query
func prefixColumn(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] { return pair(strings.HasPrefix(s.S, s.T), strings.HasPrefix(s.T, s.S)) })
}

//linq:query
func prefixConstants(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(strings.HasPrefix(s.S, "a_"), strings.HasPrefix(s.S, "A"), strings.HasPrefix(s.S, ""))
	})
}

//linq:query
func prefixOfConstant(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return strings.HasPrefix("abc", s.S) })
}

//linq:query
func suffixColumn(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return strings.HasSuffix(s.S, s.T) })
}

//linq:query
func suffixConstants(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(strings.HasSuffix(s.S, "%"), strings.HasSuffix(s.S, "B"), strings.HasSuffix(s.S, "😀"))
	})
}

// case ("")
// case ("a")
// case ("_")
// case ("%")
// case ("100%")
// case ("\\ ?")
// case ("日")
// case (" ")
// case ("*")
// case ("!")
// case ("\U0010FFFF")
//
//linq:query
func searchForParameter(db DB, text string) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(strings.HasPrefix(s.S, text), strings.Contains(s.S, text), strings.HasSuffix(s.S, text))
	})
}

// case ("")
// case ("a")
// case ("日本語")
// case ("AB ")
//
//linq:query
func prefixFilters(db DB, text string) (int, int) {
	return db.Samples.Where(func(s Sample) bool { return strings.HasPrefix(s.S, text) }).Count(), db.Samples.Where(func(s Sample) bool { return !strings.HasPrefix(s.S, text) }).Count()
}

//linq:query
func indexInBytes(db DB) linq.Query[Pair[int, Triple[int, int, int]]] {
	return each(db, func(s Sample) Triple[int, int, int] {
		return triple(strings.Index(s.S, s.T), strings.Index(s.S, "😀"), strings.Index(s.S, ""))
	})
}

//linq:query
func upperAndLower(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] { return pair(strings.ToUpper(s.S), strings.ToLower(s.S)) })
}

//linq:query
func accentedCaseInLastProjection(db DB) linq.Query[Pair[string, string]] {
	return linq.Select(db.Samples, func(s Sample) Pair[string, string] { return pair(strings.ToUpper(s.T), strings.ToLower(s.T)) })
}

//linq:query
func accentedCaseOnServers(db ServerDB) linq.Query[Pair[string, bool]] {
	return linq.Select(db.Samples, func(s Sample) Pair[string, bool] { return pair(strings.ToUpper(s.T), strings.EqualFold(s.T, "éÉ")) }).Distinct()
}

//linq:query
func equalFold(db DB) linq.Query[Pair[int, Triple[bool, bool, bool]]] {
	return each(db, func(s Sample) Triple[bool, bool, bool] {
		return triple(strings.EqualFold(s.S, "AB"), strings.EqualFold(s.S, "ab "), strings.EqualFold(s.S, "A_B"))
	})
}

//linq:query
func trimSpace(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		return pair(strings.TrimSpace(s.S), strings.TrimSpace("\u2003\r"+s.T+"\u0085\v\f"))
	})
}

//linq:query
func trimCutset(db DB) linq.Query[Pair[int, Triple[string, string, string]]] {
	return each(db, func(s Sample) Triple[string, string, string] {
		return triple(strings.Trim(s.S, "ba"), strings.Trim(s.S, "😀日 "), strings.Trim(s.S, ""))
	})
}

//linq:query
func trimSpecialCharacters(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		return pair(strings.Trim(s.S, "]^-\\?%1"), strings.Trim(s.S, "a-z"))
	})
}

// case ("a%")
// case ("")
// case ("^\\]? ")
//
//linq:query
func trimParameter(db DB, cutset string) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return strings.Trim(s.S, cutset) })
}

//linq:query
func trimColumn(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return strings.Trim(s.S, s.T) })
}

//linq:query
func trimPrefixOnce(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		return pair(strings.TrimPrefix(s.T+s.T+s.S, s.T), strings.TrimPrefix(s.S, "日"))
	})
}

//linq:query
func trimSuffixOnce(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		return pair(strings.TrimSuffix(s.S+s.T+s.T, s.T), strings.TrimSuffix(s.S, " "))
	})
}

//linq:query
func replaceConstants(db DB) linq.Query[Pair[int, Pair[string, string]]] {
	return each(db, func(s Sample) Pair[string, string] {
		return pair(strings.ReplaceAll(s.S, "ab", "\\1"), strings.ReplaceAll(s.S, "本", ""))
	})
}

//linq:query
func replaceWithColumn(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return strings.ReplaceAll(s.S, "b", s.T) })
}

//linq:query
func replaceEmptyText(db DB) linq.Query[Pair[int, string]] {
	return each(db, func(s Sample) string { return strings.ReplaceAll(s.S, s.T, "-") })
}

//linq:query
func integerToText(db DB) linq.Query[Pair[int, Pair[string, bool]]] {
	return each(db, func(s Sample) Pair[string, bool] {
		return pair(strconv.Itoa(s.A)+"x", strconv.Itoa(s.A) < strconv.Itoa(s.B))
	})
}

//linq:query
func nestedTextFunctions(db DB) linq.Query[Pair[int, int]] {
	return each(db, func(s Sample) int {
		return len(strings.TrimSpace(strings.ToUpper(strings.ReplaceAll(s.S, "_", "  ") + " ")))
	})
}

//linq:query
func namedTextType(db DB) linq.Query[Pair[Status, string]] {
	return linq.Select(db.Orders.Where(func(o Order) bool { return o.Status != Open }), func(o Order) Pair[Status, string] { return pair(o.Status+"!", strings.ToUpper(string(o.Status))) }).Distinct()
}

//linq:query
func bytesEqualConstant(db DB) linq.Query[Pair[int, Pair[bool, bool]]] {
	return each(db, func(s Sample) Pair[bool, bool] {
		return pair(bytes.Equal(s.Data, []byte("abc")), bytes.Equal(s.Data, nil))
	})
}

// case ([]byte{0xff, 0, 0xfe})
// case (nil)
// case ([]byte{0})
//
//linq:query
func bytesEqualParameter(db DB, data []byte) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return bytes.Equal(s.Data, data) })
}

//linq:query
func lengthOfBytes(db DB) linq.Query[Pair[int, Pair[int, []byte]]] {
	return each(db, func(s Sample) Pair[int, []byte] { return pair(len(s.Data), s.Data) })
}

//linq:query
func bytesOfText(db DB) linq.Query[Pair[int, Pair[[]byte, bool]]] {
	return each(db, func(s Sample) Pair[[]byte, bool] {
		return pair([]byte(s.S), bytes.Equal([]byte(orElse(s.Note, "")), s.Data))
	})
}

//linq:query
func textOfBytes(db DB) linq.Query[Pair[int, bool]] {
	return each(db, func(s Sample) bool { return string(s.Data) == "abc" })
}
