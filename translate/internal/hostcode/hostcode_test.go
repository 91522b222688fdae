package hostcode_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
)

// Only the inliner writes code that needs tidying and hoisting, so the cases go through it.
func TestTidyAndHoist(t *testing.T) {
	cases.Run(t, "testdata/hostcode.txtar", func(t *testing.T, input string) string {
		result := stagetest.Run(t, "inline", input)
		return stagetest.Block(result.Tree.Body) + result.Findings
	})
}
