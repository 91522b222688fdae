package fuse_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
)

// Fusing is the last part of the processor "inline".
func TestAggregates(t *testing.T) {
	cases.Run(t, "testdata/fuse.txtar", func(t *testing.T, input string) string {
		result := stagetest.Run(t, "inline", input)
		return stagetest.Block(result.Tree.Body) + result.Findings
	})
}
