package inline_test

import (
	"path/filepath"
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
)

// Each case is a function f. Its output is the body of f after inlining, and then the findings.
func TestInline(t *testing.T) {
	for _, topic := range []string{"host", "dynamic", "row", "effects", "update"} {
		t.Run(topic, func(t *testing.T) {
			cases.Run(t, filepath.Join("testdata", topic+".txtar"), func(t *testing.T, input string) string {
				result := stagetest.Run(t, "inline", input)
				return stagetest.Block(result.Tree.Body) + result.Findings
			})
		})
	}
}
