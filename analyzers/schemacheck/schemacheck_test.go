//go:build cgo

package schemacheck_test

import (
	"path/filepath"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/linqvet/linqvet/analyzers/schemacheck"
	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/planner"
)

var fixtures, _ = filepath.Abs("../../testdata/src")

func TestFindingsAndFixes(t *testing.T) {
	t.Setenv(catalog.DSNVariable, "")
	analysistest.RunWithSuggestedFixes(t, fixtures, schemacheck.Analyzer,
		"./schemacheck/fields", "./schemacheck/store", "./schemacheck/client", "./schemacheck/broken")
}

func TestScans(t *testing.T) {
	t.Setenv(catalog.DSNVariable, "")
	a := schemacheck.New(planner.New())
	if err := a.Flags.Set("scans", "true"); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, fixtures, a, "./schemacheck/scans")
}
