// Package stalegen defines an analyzer that reports the query functions whose
// generated methods are missing or out of date.
package stalegen

import (
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/planner"
	"github.com/linqvet/linqvet/internal/base/finding"
)

// Analyzer is the analyzer, with no extensions.
var Analyzer = New(planner.Analyzer)

// New returns the analyzer on top of a planner. Use analyzers.All to get one with extensions.
func New(plans *analysis.Analyzer) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name: "stalegen",
		Doc: `report query functions whose generated method is missing or out of date

It compares the fingerprint of each //linq:query function, with the helpers and
types that it uses, to the one in linq_gen.go.`,
		Requires:         []*analysis.Analyzer{plans},
		RunDespiteErrors: true,
		Run: func(pass *analysis.Pass) (any, error) {
			result := pass.ResultOf[plans].(*planner.Result)
			planner.Report(pass, result.Plan.Screen(generate.Stale(result.Input, result.Plan), finding.Stale))
			return nil, nil
		},
	}
}
