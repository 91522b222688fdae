package finding

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// Fix returns f with one more suggested fix.
func (f Finding) Fix(message string, edits ...analysis.TextEdit) Finding {
	f.Fixes = append(slices.Clip(f.Fixes), analysis.SuggestedFix{Message: message, TextEdits: edits})
	return f
}

// Replace returns the edit that puts text in place of a range.
func Replace(pos, end token.Pos, text string) analysis.TextEdit {
	return analysis.TextEdit{Pos: pos, End: end, NewText: []byte(text)}
}
