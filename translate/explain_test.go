package translate_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

// compile plans declarations that may use the Shop schema.
func compile(t testing.TB, declarations string, opts plan.Options, exts ...translate.Extension) *plan.Package {
	t.Helper()
	opts.Check = true
	return translate.Compile(testsrc.Check(t, testsrc.Snippet(t, declarations+"\n"+testsrc.Shop)), opts, exts...)
}

func codesOf(p *plan.Package) (codes []finding.Code) {
	for _, f := range p.Untranslatable(false) {
		codes = append(codes, f.Code)
	}
	return codes
}

// The examples that "linqvet explain" prints must get, and not get, their finding.
func TestExplanations(t *testing.T) {
	examples := regexp.MustCompile("(?s)Bad:\n\n```go\n(.*?)```\n\nGood:\n\n```go\n(.*?)```")
	for _, code := range finding.Codes() {
		// The unreachable example needs two packages, and is among the analyzer's fixtures.
		if !code.Translates() || code == finding.Internal || code == finding.Unreachable {
			continue
		}
		t.Run(string(code), func(t *testing.T) {
			page := "internal/base/finding/codes/" + string(code) + ".md"
			m := examples.FindStringSubmatch(code.Explain())
			if m == nil {
				t.Fatalf("%s has no bad and good example", page)
			}
			if p := compile(t, "\n"+m[1], plan.Options{}); !slices.Equal(slices.Compact(codesOf(p)), []finding.Code{code}) {
				t.Errorf("the bad example of %s should get that finding alone, and gets %v", page, p.Untranslatable(false))
			}
			if p := compile(t, "\n"+m[2], plan.Options{}); codesOf(p) != nil {
				t.Errorf("the good example of %s should get no finding, and gets %v", page, p.Untranslatable(false))
			}
		})
	}
}
