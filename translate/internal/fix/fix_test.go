package fix_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

const prelude = `
type DB struct{ Rows linq.Table[Row] }
type Row struct {
	N      int
	At     time.Time
	Own    Stamp
	P, Q   *int
	Seen   *time.Time
	Blob   *[]byte
}
type Stamp time.Time

var db = open()

func open() DB { return DB{} }
`

// findings returns those of a package that must compile.
func findings(t *testing.T, source string) (plan.Input, finding.List) {
	in := testsrc.Check(t, source)
	return in, translate.Compile(in, plan.Options{}).Untranslatable(false)
}

// Each case has one finding. The output is its code and its fix, with the line that the fix changes.
// The mended source must compile, and have no finding.
func TestSuggest(t *testing.T) {
	cases.Run(t, "testdata/fixes.txtar", func(t *testing.T, input string) string {
		source := testsrc.Snippet(t, prelude+input)
		in, list := findings(t, source)
		if len(list) != 1 {
			t.Fatalf("want one finding, got %v", list)
		}
		found := list[0]
		if found.Fixes == nil {
			return fmt.Sprintf("[%s] no fix", found.Code)
		}
		fix := found.Fixes[0]
		for _, edit := range slices.Backward(fix.TextEdits) {
			before := source[:in.Fset.Position(edit.Pos).Offset]
			after := source[in.Fset.Position(edit.End).Offset:]
			source = before + string(edit.NewText) + after
		}
		if _, left := findings(t, source); len(left) > 0 {
			t.Errorf("after the fix: %s", left[0].Message)
		}
		line := strings.Split(source, "\n")[in.Fset.Position(found.Pos).Line-1]
		return fmt.Sprintf("[%s] %s\n%s", found.Code, fix.Message, strings.TrimSpace(line))
	})
}
