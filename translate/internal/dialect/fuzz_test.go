package dialect

import (
	"regexp"
	"strings"
	"testing"
)

var quotesAndComments = regexp.MustCompile("(?s)'[^']*'|\"[^\"]*\"|`[^`]*`|/\\*.*?\\*/")

// A template that is accepted cannot end the statement, add a placeholder, or leave anything open.
func FuzzUserForm(f *testing.F) {
	for _, seed := range []string{"soundex({0})", "{0} || '{1};?'", "CASE WHEN {0} THEN {1} END", "/* ' */ {0}", "a; b", "{0", ")(", "{0:bytes}", "{0}::"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, template string) {
		form, err := UserForm(template, 2)
		if err != nil {
			return
		}
		bare := quotesAndComments.ReplaceAllString(strings.Join(form.Texts, " x "), " ")
		if len(form.Texts) != len(form.Holes)+1 || strings.ContainsAny(bare, ";?$'\"`{") || strings.Contains(bare, "--") ||
			strings.Count(bare, "(") < strings.Count(bare, ")")-strings.Count(strings.ToUpper(bare), "CASE") {
			t.Fatalf("accepted %q", template)
		}
	})
}
