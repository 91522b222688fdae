package directivecheck_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate/internal/directivecheck"
)

// The output has each finding with the text that it marks and its fix, and then the lines that each ignore covers.
// The types whose names start with DB count as schemas.
func TestCheck(t *testing.T) {
	isSchema := func(spec *ast.TypeSpec) bool { return strings.HasPrefix(spec.Name.Name, "DB") }
	cases.Run(t, "testdata/directives.txtar", func(t *testing.T, input string) string {
		source := "package p\n\n" + input
		in := testsrc.Check(t, source)
		file := in.Fset.File(in.Files[0].Pos())
		text := func(pos, end token.Pos) string { return source[file.Offset(pos):file.Offset(end)] }

		var findings finding.List
		ignores := directivecheck.Check(in, isSchema, &findings)
		var out strings.Builder
		for _, found := range findings {
			fmt.Fprintf(&out, "%q: %s\n", text(found.Pos, found.End), found.Message)
			for _, fix := range found.Fixes {
				for _, edit := range fix.TextEdits {
					fmt.Fprintf(&out, "  fix: %q => %q\n", text(edit.Pos, edit.End), edit.NewText)
				}
			}
		}
		for _, ignore := range ignores {
			fmt.Fprintf(&out, "ignores %s in %q\n", ignore.Code, text(ignore.From, ignore.To))
		}
		return cmp.Or(out.String(), "no findings")
	})
}
