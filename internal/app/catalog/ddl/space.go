package ddl

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// IsOddSpace reports whether r looks like a space, or like nothing, and yet is part of a word to SQLite.
// Such characters come with SQL that is pasted from a page or a chat.
func IsOddSpace(r rune) bool {
	return r > unicode.MaxASCII && unicode.IsSpace(r) || r == '\u200b' || r == '\u2060'
}

// OddSpaceIn describes the first such character in a word, or returns "" if there is none.
func OddSpaceIn(word string) string {
	for _, r := range word {
		if !IsOddSpace(r) {
			continue
		}
		name := "an invisible character"
		if r == '\u00a0' {
			name = "a no-break space"
		}
		return fmt.Sprintf("%s (%U), which SQLite takes for part of a word; write a plain space", name, r)
	}
	return ""
}

// OddSpace finds such a character outside the quotes and comments of s. It returns
// its line and its description, or "" if there is none.
func (s Statement) OddSpace() (line int, description string) {
	if !strings.ContainsFunc(s.SQL, IsOddSpace) {
		return 0, ""
	}
	for t := range sqltoken.All(s.SQL) {
		if description := OddSpaceIn(t.Text); t.Kind == sqltoken.Word && description != "" {
			return s.Line + strings.Count(s.SQL[:t.Offset], "\n"), description
		}
	}
	return 0, ""
}
