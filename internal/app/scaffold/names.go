package scaffold

import (
	"go/token"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/mapping"
)

// initialisms are the words that Go writes in capitals.
var initialisms = strings.Fields(`ACL API ASCII CPU CSS CSV DB DNS EOF GID GUID HTML HTTP HTTPS IBAN ID IP ISBN JSON JWT PDF QPS RAM RPC
	SKU SLA SMS SMTP SQL SSH TCP TLS TTL UDP UI UID URI URL UTC UTF8 UUID VM XML`)

// goName returns an exported name in Go's style: FilmID for film_id, filmId and FILM_ID.
func goName(sql string) string { return exported(joined(wordsOf(sql))) }

// wordsOf splits a name at all that is no letter or digit, and where its case changes. The words are in lower case.
func wordsOf(name string) []string {
	return strings.FieldsFunc(mapping.SnakeCase(name), isSeparator)
}

func isSeparator(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

func joined(words []string) (name string) {
	for _, word := range words {
		upper := strings.ToUpper(word)
		switch stem, isPlural := strings.CutSuffix(upper, "S"); {
		case slices.Contains(initialisms, upper):
			name += upper
		case isPlural && slices.Contains(initialisms, stem):
			name += stem + "s"
		default:
			runes := []rune(word)
			name += string(unicode.ToUpper(runes[0])) + string(runes[1:])
		}
	}
	return name
}

// exported puts an X before a name that starts with a digit, or with a letter that has no capital.
func exported(name string) string {
	if token.IsExported(name) {
		return name
	}
	return "X" + name
}

// labelName returns the part of a constant's name that stands for a label. Short capitals stay, as in PG13.
func labelName(label string) (name string) {
	for _, word := range strings.FieldsFunc(label, isSeparator) {
		if len(word) <= 2 && word == strings.ToUpper(word) {
			name += word
		} else {
			name += joined(wordsOf(word))
		}
	}
	switch {
	case label == "":
		return "Empty"
	case name == "":
		return "Label"
	}
	return name
}

// A namespace is the names that are taken in one place: a package, a struct with its methods.
type namespace map[string]bool

// take claims the first of the candidates that is free or, failing that, the last with a number.
func (n namespace) take(candidates ...string) string {
	i := slices.IndexFunc(candidates, func(name string) bool { return name != "" && !n[name] })
	if i >= 0 {
		n[candidates[i]] = true
		return candidates[i]
	}
	for number := 2; ; number++ {
		if name := candidates[len(candidates)-1] + strconv.Itoa(number); !n[name] {
			n[name] = true
			return name
		}
	}
}

// initial returns the name of a receiver of the named type.
func initial(typeName string) string { return strings.ToLower(string([]rune(typeName)[:1])) }

// packageName returns the name for a new package in a folder.
func packageName(folder string) string {
	name := strings.Join(strings.FieldsFunc(strings.ToLower(folder), isSeparator), "")
	if !token.IsIdentifier(name) || name == "main" { // a command would not build without its function main
		return "store"
	}
	return name
}
