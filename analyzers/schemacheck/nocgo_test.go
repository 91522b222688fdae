//go:build !cgo

package schemacheck_test

import (
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/checker"
	"golang.org/x/tools/go/packages"

	"github.com/linqvet/linqvet/analyzers/schemacheck"
	"github.com/linqvet/linqvet/internal/app/catalog"
)

func TestSaysOnceThatItNeedsCgo(t *testing.T) {
	t.Setenv(catalog.DSNVariable, "")
	config := &packages.Config{Mode: packages.LoadAllSyntax, Dir: "../../testdata/src"}
	loaded, err := packages.Load(config, "./schemacheck/fields", "./schemacheck/store", "./schemacheck/client")
	if err != nil {
		t.Fatal(err)
	}
	graph, err := checker.Analyze([]*analysis.Analyzer{schemacheck.Analyzer}, loaded, nil)
	if err != nil {
		t.Fatal(err)
	}
	var messages []string
	for _, action := range graph.Roots {
		for _, d := range action.Diagnostics {
			messages = append(messages, d.Message)
		}
	}
	if len(messages) != 1 || !strings.Contains(messages[0], "needs cgo") {
		t.Errorf("got %q", messages)
	}
}
