// Package untranslatable defines an analyzer that reports the linq queries
// that cannot become SQL, or whose SQL would not return what the Go does.
//
// Each finding ends with its code, which "linqvet explain CODE" describes.
package untranslatable

import (
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/planner"
)

// Analyzer is the analyzer, with no extensions.
var Analyzer = New(planner.Analyzer)

// New returns the analyzer on top of a planner. Use analyzers.All to get one with extensions.
func New(plans *analysis.Analyzer) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name: "untranslatable",
		Doc: `report linq queries that cannot become SQL

It checks every expression of type linq.Query, unless that draws on linq.Of
alone. Each finding ends with its code: "linqvet explain CODE" says what that
means, with a bad and a good example.`,
		Requires:         []*analysis.Analyzer{plans},
		RunDespiteErrors: true,
	}
	strict := a.Flags.Bool("strict", false, "also report structural parameters that are resolved, or that run in the last projection")
	a.Run = func(pass *analysis.Pass) (any, error) {
		planner.Report(pass, pass.ResultOf[plans].(*planner.Result).Plan.Untranslatable(*strict))
		return nil, nil
	}
	return a
}
