package extract_test

import (
	"go/format"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/app/extract"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

// The input is a file less its package clause, with ‸ at the cursor. The output is that file after
// the fix. It must compile, and its query function must translate.
func TestFix(t *testing.T) {
	cases.Run(t, "testdata/extract.txtar", func(t *testing.T, input string) string {
		const clause = "package p\n\n"
		before, after, _ := strings.Cut(clause+input, "‸")
		source := before + after
		others := testsrc.Snippet(t, testsrc.Shop+"\nfunc now() time.Time { return time.Now() }")
		in := testsrc.Check(t, source, others)
		tokens := in.Fset.File(in.Files[0].FileStart)
		cursor := tokens.Pos(len(before))
		fix, ok := extract.Fix(in, in.Files[0], []byte(source), cursor, cursor)
		if !ok {
			return "no fix"
		}
		for _, edit := range slices.Backward(fix.TextEdits) {
			source = source[:tokens.Offset(edit.Pos)] + string(edit.NewText) + source[tokens.Offset(edit.End):]
		}
		if formatted, _ := format.Source([]byte(source)); strings.TrimSpace(string(formatted)) != strings.TrimSpace(source) {
			t.Errorf("gofmt would change:\n%s", source)
		}
		for _, f := range translate.Compile(testsrc.Check(t, source, others), plan.Options{}).Functions {
			if f.IsQuery && f.Findings.Blocks() {
				t.Errorf("%s: %s", f.Name, f.Findings[0].Message)
			}
		}
		return strings.TrimPrefix(source, clause)
	})
}
