package evaluate_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/translate/internal/evaluate"
)

func TestQuery(t *testing.T) {
	cases.Run(t, "testdata/evaluate.txtar", func(t *testing.T, input string) string {
		inlined := stagetest.Run(t, "inline", input)
		return stagetest.Expr(evaluate.Query(inlined.Queries()[0])) + "\n" + inlined.Findings
	})
}
