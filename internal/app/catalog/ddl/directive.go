package ddl

import (
	"go/ast"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
)

// Directive starts the comment that names a schema's DDL.
const Directive = directive.Marker + directive.DDL

// Patterns returns the patterns in a line of Go source, if it is a //linq:ddl
// comment. It serves files that the compiler does not get to see.
func Patterns(line string) (patterns []string) {
	if d, ok := directive.Parse(&ast.Comment{Text: strings.TrimSpace(line)}); ok && d.Name == directive.DDL {
		for _, word := range d.Words() {
			patterns = append(patterns, word.Text)
		}
	}
	return patterns
}
