package sqlir

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// How tightly expressions bind. Levels that engines rank differently are merged.
const (
	PrecNone = iota
	PrecOr
	PrecAnd
	PrecNot
	PrecCompare
	PrecOther // any other operator
	PrecAdd
	PrecMul
	PrecUnary
	PrecAtom
)

// A Form is a parsed template of SQL, such as "instr({0}, {1}) > 0".
type Form struct {
	Name     string
	Texts    []string // around the holes
	Holes    []Hole
	Prec     int
	Subquery bool
	Strict   bool // NULL in gives NULL out
}

// A Hole is a place for an argument: {0}, or {0:name} for the form of that name applied to it.
type Hole struct {
	Arg  int
	Via  string
	Prec int // what stands here must bind at least this tightly
}

// ParseForm parses a template. Braces inside quotes are text. It rejects what
// would change the statement around it.
func ParseForm(name, template string) (*Form, error) {
	f := &Form{Name: name}
	var tokens, top []string // all of them, and those outside parentheses and CASE
	var holes []int
	depth, start := 0, 0
	for at := 0; at < len(template); {
		token, err := nextToken(template[at:])
		if err != nil {
			return nil, err
		}
		word := strings.ToUpper(token)
		if token[0] == '{' {
			index, via, _ := strings.Cut(token[1:len(token)-1], ":")
			arg, err := strconv.Atoi(index)
			if err != nil || arg < 0 {
				return nil, fmt.Errorf("%s is not the number of an argument", token)
			}
			f.Texts, f.Holes, holes = append(f.Texts, template[start:at]), append(f.Holes, Hole{Arg: arg, Via: via}), append(holes, len(tokens))
			start = at + len(token)
		}
		if at += len(token); token == " " {
			continue
		}
		if word == ")" || word == "END" {
			if depth--; depth < 0 {
				return nil, fmt.Errorf("%s closes nothing", token)
			}
		}
		if tokens = append(tokens, word); depth == 0 {
			top = append(top, word)
		}
		if word == "(" || word == "CASE" {
			depth++
		}
	}
	switch {
	case depth > 0:
		return nil, errors.New("a parenthesis or CASE is not closed")
	case len(tokens) == 0:
		return nil, errors.New("it has no SQL")
	case slices.Contains(top, ","):
		return nil, errors.New("it is a list, not one expression")
	}
	f.Texts, f.Prec = append(f.Texts, template[start:]), precedenceOf(top)
	f.Subquery = slices.Contains(tokens, "SELECT")
	f.Strict = !slices.ContainsFunc(tokens, func(word string) bool { return slices.Contains(lenient, word) })
	for i, at := range holes {
		if at == 0 && len(tokens) > 1 || at > 0 && (at == len(tokens)-1 || !slices.Contains(opens, tokens[at-1]) || !slices.Contains(closes, tokens[at+1])) {
			f.Holes[i].Prec = PrecAtom
		}
	}
	return f, nil
}

var (
	opens   = []string{"(", ",", "THEN", "ELSE"}
	closes  = []string{")", ",", "AS", "WHEN", "ELSE", "END", "USING"}
	lenient = []string{"CASE", "COALESCE", "GREATEST", "LEAST", "IS", "OR", "AND", "SELECT", "HEX", "PRINTF", "NULLIF", "ANY"}
)

func precedenceOf(top []string) int {
	for n := len(top); n > 3 && top[n-3] == ":" && top[n-2] == ":"; n = len(top) {
		top = top[:n-3] // a cast binds tightest
	}
	has := func(words ...string) bool {
		return slices.ContainsFunc(top, func(word string) bool { return slices.Contains(words, word) })
	}
	switch n := len(top); {
	case n == 1, n == 2 && (top[0] == "(" || top[0] == "CASE"), n == 3 && top[1] == "(" && isWord(rune(top[0][0])) && top[0] != "NOT":
		return PrecAtom
	case has("OR", "XOR", "AND", "NOT", "BETWEEN"):
		return PrecOr
	case has("=", "<", ">", "LIKE", "IS", "IN"):
		return PrecCompare
	case !slices.ContainsFunc(top, func(word string) bool {
		return word != "(" && word != ")" && !isWord(rune(word[0])) && !strings.Contains("{'+-*/%", word[:1])
	}) && has("+", "-", "*", "/", "%", "DIV"):
		return PrecAdd
	}
	return PrecOther
}

func isWord(r rune) bool { return r == '_' || r >= 0x80 || unicode.IsLetter(r) || unicode.IsDigit(r) }

func nextToken(s string) (string, error) {
	switch c := s[0]; {
	case c == '\'' || c == '"' || c == '`' || c == '{':
		end := c
		if c == '{' {
			end = '}'
		}
		n := strings.IndexByte(s[1:], end)
		if n < 0 {
			return "", fmt.Errorf("%c is not closed", c)
		}
		return s[:n+2], nil
	case strings.HasPrefix(s, "/*"):
		n := strings.Index(s[2:], "*/")
		if n < 0 {
			return "", errors.New("a comment is not closed")
		}
		return s[:n+4], nil
	case c == ';' || c == '?' || c == '$' || c == '#' && !strings.HasPrefix(s, "#>") || c == 0 || strings.HasPrefix(s, "--"):
		return "", fmt.Errorf("%q outside quotes would change the statement around it", c)
	case isWord(rune(c)):
		if n := strings.IndexFunc(s, func(r rune) bool { return !isWord(r) }); n > 0 {
			return s[:n], nil
		}
		return s, nil
	}
	return s[:1], nil
}

// IsIdentity reports whether f is only its first argument.
func (f *Form) IsIdentity() bool {
	return len(f.Holes) == 1 && f.Holes[0] == Hole{} && f.Texts[0] == "" && f.Texts[1] == ""
}
