package ddl

import (
	"strings"
	"unicode"
)

// Directive starts the comment that names a schema's DDL.
const Directive = "//linq:ddl"

// Patterns returns the patterns in a line of Go source, if it is a //linq:ddl
// comment. It serves files that the compiler does not get to see.
func Patterns(line string) []string {
	rest, ok := strings.CutPrefix(strings.TrimSpace(line), Directive)
	if !ok || strings.IndexFunc(rest, unicode.IsSpace) != 0 {
		return nil
	}
	var patterns []string
	for {
		if rest = strings.TrimSpace(rest); rest == "" || strings.HasPrefix(rest, "//") {
			return patterns
		}
		pattern, after, closed := strings.Cut(rest[1:], `"`)
		if rest[0] != '"' || !closed {
			pattern = strings.Fields(rest)[0]
			after = rest[len(pattern):]
		}
		patterns, rest = append(patterns, pattern), after
	}
}
