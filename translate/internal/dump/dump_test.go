package dump_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/translate/internal/dump"
)

func TestTree(t *testing.T) {
	cases.Run(t, "testdata/dump.txtar", func(t *testing.T, input string) string {
		return dump.Tree(stagetest.Run(t, stagetest.Parsed, input).Tree)
	})
}
