package finding

import (
	"embed"
	"strings"
)

//go:embed codes/*.md
var pages embed.FS

// Codes lists all codes, sorted.
func Codes() []Code {
	entries, _ := pages.ReadDir("codes")
	codes := make([]Code, len(entries))
	for i, e := range entries {
		codes[i] = Code(strings.TrimSuffix(e.Name(), ".md"))
	}
	return codes
}

// Explain returns the page about a code, in Markdown, or "" if there is no such code.
func (c Code) Explain() string {
	page, _ := pages.ReadFile("codes/" + string(c) + ".md")
	return string(page)
}

// Translates reports whether only the compiler gives this code, and not a check that only runs at times.
func (c Code) Translates() bool {
	return c != Stale && c != DDL && c != Schema && c != NullColumn && c != TableScan && c != Catalog
}
