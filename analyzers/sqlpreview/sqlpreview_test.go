package sqlpreview_test

import (
	"path/filepath"
	"slices"
	"testing"

	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/linqvet/linqvet/analyzers/sqlpreview"
	"github.com/linqvet/linqvet/internal/app/planner"
)

var fixtures, _ = filepath.Abs("../../testdata/src")

func TestShow(t *testing.T) {
	a := sqlpreview.New(planner.Analyzer)
	if err := a.Flags.Set("show", "true"); err != nil {
		t.Fatal(err)
	}
	analysistest.Run(t, fixtures, a, "./preview")
}

// Without -show nothing is reported: the shop fixture has a query, and wants no diagnostic.
func TestResult(t *testing.T) {
	var got []string
	for _, p := range analysistest.Run(t, fixtures, sqlpreview.Analyzer, "./shop")[0].Result.(*sqlpreview.Result).Previews {
		got = append(got, p.Func+" "+p.Dialect+" "+p.Params[0].Placeholder+" "+p.Params[0].Expr)
	}
	if want := []string{"Orders sqlite ?1 c.ID", "Orders postgres $1 c.ID", "Orders mysql ?1 c.ID"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
