package model_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/translate/internal/model"
)

func TestBuild(t *testing.T) {
	cases.Run(t, "testdata/model.txtar", func(t *testing.T, input string) string {
		query := stagetest.Run(t, "transform", input).Queries()[0]
		return model.Print(model.Build(query, model.Builtin()))
	})
}
