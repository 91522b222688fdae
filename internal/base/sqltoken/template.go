package sqltoken

import (
	"iter"
	"strings"
)

// Template yields the tokens of a template: a piece of SQL for any engine, with
// holes such as {0}. It takes nothing for granted that only SQLite does:
//
//   - Only the space character is skipped. A /* comment */ is a token, because some
//     engines run what is in one, and -- is two symbols.
//   - [ and $ are symbols.
//   - A doubled quote ends one token and starts the next.
func Template(template string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for offset := 0; offset < len(template); {
			kind, size := scanTemplate(template[offset:])
			if kind != 0 && !yield(Token{Kind: kind, Text: template[offset : offset+size], Offset: offset}) {
				return
			}
			offset += size
		}
	}
}

// scanTemplate measures what s starts with. A space has no kind.
func scanTemplate(s string) (Kind, int) {
	switch c := s[0]; {
	case c == ' ':
		return 0, 1
	case c == '{':
		return enclosed(s, 1, "}", Hole)
	case c == '\'':
		return enclosed(s, 1, "'", String)
	case c == '"' || c == '`':
		return enclosed(s, 1, s[:1], Quoted)
	case strings.HasPrefix(s, "/*"):
		return enclosed(s, 2, "*/", Comment)
	}
	n := 0
	for n < len(s) && inWord(s[n]) && s[n] != '$' {
		n++
	}
	if n == 0 {
		return Symbol, 1
	}
	return Word, n
}
