// Package sqltoken is the project's one SQL lexer. [All] and [Next] read statements by
// the rules of SQLite, and [Template] reads the templates of dialects and of //linq:sql.
package sqltoken

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// A Kind is a class of tokens.
type Kind uint8

// The kinds.
const (
	Word     Kind = iota + 1 // a keyword, a bare name or a number
	Quoted                   // a name in "", `` or []
	String                   // text in ''
	Symbol                   // any other single character
	Unclosed                 // an opening quote or /* and the rest of the text
	Comment                  // in a template, /* and */ and what is between them
	Hole                     // in a template, { and } and what is between them
)

// A Token is a piece of SQL other than space and comments.
type Token struct {
	Kind   Kind
	Text   string
	Offset int
}

const byteOrderMark = "\uFEFF"

// End returns the offset just past t.
func (t Token) End() int { return t.Offset + len(t.Text) }

// Is reports whether t is one of the given keywords or symbols.
func (t Token) Is(texts ...string) bool {
	for _, text := range texts {
		if len(text) == len(t.Text) && strings.EqualFold(t.Text, text) {
			return true
		}
	}
	return false
}

// Value returns t without its quotes.
func (t Token) Value() string {
	if t.Kind != Quoted && t.Kind != String {
		return t.Text
	}
	quote := t.Text[:1]
	inner := t.Text[1 : len(t.Text)-1]
	if quote == "[" {
		return inner
	}
	return strings.ReplaceAll(inner, quote+quote, quote)
}

// Quote returns name between two marks, which are " or `.
func Quote(name, mark string) string {
	return mark + strings.ReplaceAll(name, mark, mark+mark) + mark
}

// All yields the tokens of sql.
func All(sql string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for t, ok := Next(sql, 0); ok && yield(t); {
			t, ok = Next(sql, t.End())
		}
	}
}

// Next returns the first token at or after offset, if there is one.
func Next(sql string, offset int) (Token, bool) {
	for offset < len(sql) {
		kind, size := scan(sql[offset:])
		if kind != 0 {
			return Token{Kind: kind, Text: sql[offset : offset+size], Offset: offset}, true
		}
		offset += size
	}
	return Token{}, false
}

// scan measures what s starts with. Space and comments have no kind.
func scan(s string) (Kind, int) {
	switch c := s[0]; {
	case c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f':
		return 0, 1
	case strings.HasPrefix(s, byteOrderMark): // left inside a file by concatenation
		return 0, len(byteOrderMark)
	case strings.HasPrefix(s, "--"):
		line, _, _ := strings.Cut(s, "\n")
		return 0, len(line)
	case strings.HasPrefix(s, "/*"):
		return enclosed(s, 2, "*/", 0)
	case c == '[':
		return enclosed(s, 1, "]", Quoted)
	case c == '\'':
		return quoted(s, String)
	case c == '"' || c == '`':
		return quoted(s, Quoted)
	case !inWord(c):
		return Symbol, 1
	}
	n := 1
	for n < len(s) && inWord(s[n]) {
		n++
	}
	return Word, n
}

func enclosed(s string, from int, closing string, kind Kind) (Kind, int) {
	if i := strings.Index(s[from:], closing); i >= 0 {
		return kind, from + i + len(closing)
	}
	return Unclosed, len(s)
}

// quoted measures text in which a doubled quote stands for itself.
func quoted(s string, kind Kind) (Kind, int) {
	found, n := enclosed(s, 1, s[:1], kind)
	for n < len(s) && s[n] == s[0] {
		found, n = enclosed(s, n+1, s[:1], kind)
	}
	return found, n
}

func inWord(c byte) bool {
	return c == '_' || c == '$' || c >= utf8.RuneSelf || '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z'
}
