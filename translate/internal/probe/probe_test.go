package probe_test

import (
	"go/ast"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

func TestObserve(t *testing.T) {
	cases.Run(t, "testdata/probe.txtar", func(t *testing.T, input string) string {
		before, rest, _ := strings.Cut(testsrc.Snippet(t, input+testsrc.Shop), "«")
		asked, after, _ := strings.Cut(rest, "»")
		in := testsrc.Check(t, before+asked+after)

		options := plan.Options{Only: stagetest.IsF}
		for node := range ast.Preorder(in.Files[0]) {
			e, isExpr := node.(ast.Expr)
			if isExpr && in.Fset.Position(e.Pos()).Offset == len(before) && int(e.End()-e.Pos()) == len(asked) {
				options.Probe = e
			}
		}
		if options.Probe == nil {
			t.Fatalf("%q is no expression", asked)
		}
		var out strings.Builder
		for _, q := range translate.Compile(in, options).Functions[0].Queries {
			if q.Probe {
				out.WriteString("probed: ")
			}
			out.WriteString(stagetest.Expr(q.Run.Query) + "\n")
		}
		return out.String()
	})
}
