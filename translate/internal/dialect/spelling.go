package dialect

import (
	"strings"

	"github.com/linqvet/linqvet/internal/base/sqltoken"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Identifier returns name, quoted if it needs to be.
func (d *Dialect) Identifier(name string) string {
	if needsQuotes(name) {
		return sqltoken.Quote(name, d.Syntax.Quote)
	}
	return name
}

// TableName returns the name of a table, after its schema if it has one.
func (d *Dialect) TableName(name sqlir.TableName) string {
	if name.Namespace == "" {
		return d.Identifier(name.Name)
	}
	return d.Identifier(name.Namespace) + "." + d.Identifier(name.Name)
}

// needsQuotes reports whether any engine would misread name, or change its case.
func needsQuotes(name string) bool {
	if name == "" || !isLowerLetter(name[0]) || reserved[name] {
		return true
	}
	for i := range len(name) {
		c := name[i]
		isDigit := '0' <= c && c <= '9'
		if !isLowerLetter(c) && !isDigit && c != '_' {
			return true
		}
	}
	return false
}

func isLowerLetter(c byte) bool { return 'a' <= c && c <= 'z' }

// quoted returns s as a standard string literal.
func quoted(s string) string { return "'" + strings.ReplaceAll(s, "'", "''") + "'" }

// isControl reports whether r would be unsafe or unseen in the text of a statement.
func isControl(r rune) bool { return r < ' ' || r == 0x7f || r == 0xfeff }

func hasControl(s string) bool { return strings.ContainsFunc(s, isControl) }

// A TimePattern says how to write the pattern of [FormatTime].
type TimePattern struct {
	Elements map[string]string        // by the element of a Go layout
	Quote    func(text string) string // for what stands between them
}

func doublePercent(text string) string { return strings.ReplaceAll(text, "%", "%%") }
