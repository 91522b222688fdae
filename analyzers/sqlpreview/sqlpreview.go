// Package sqlpreview defines an analyzer whose result is the SQL of each linq
// query. It reports that only under its -show flag, so clean code passes vet.
package sqlpreview

import (
	"context"
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/planner"
	"github.com/linqvet/linqvet/internal/app/preview"
)

// A Result holds a package's previews, in source order: one for each query and each of its dialects.
type Result struct{ Previews []Preview }

type (
	// A Preview is the SQL of one query, for one dialect.
	Preview = preview.Preview
	// A Param is a placeholder, and the Go expression that feeds it.
	Param = preview.Param
	// A Structural is a structural parameter, and the functions that it can be.
	Structural = preview.Structural
)

// Analyzer is the analyzer, with no extensions.
var Analyzer = New(planner.Analyzer)

// New returns the analyzer on top of a planner. Use analyzers.All to get one with extensions.
func New(plans *analysis.Analyzer) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name: "sqlpreview",
		Doc: `give the SQL of each linq query

The previews are the analyzer's result. With -show it also reports each, for the
first dialect of its schema.`,
		Requires:         []*analysis.Analyzer{plans},
		ResultType:       reflect.TypeFor[*Result](),
		RunDespiteErrors: true,
	}
	show := a.Flags.Bool("show", false, "report the SQL of each query")
	withPlans := a.Flags.Bool("plan", false, "add the engine's plan to each preview, from //linq:ddl or the DSN of schemacheck")
	a.Run = func(pass *analysis.Pass) (any, error) {
		result := new(Result)
		planned := pass.ResultOf[plans].(*planner.Result)
		for _, f := range planned.Plan.Functions {
			for _, q := range f.Queries {
				for i, s := range q.Statements {
					p := preview.Of(f, q, s)
					if *withPlans {
						p.Plan, p.PlanError = catalog.FlagsOf(plans).Checker().PlanOrReason(context.Background(), planned.Input, planned.Plan, q, s)
					}
					result.Previews = append(result.Previews, p)
					if *show && i == 0 {
						pass.Report(analysis.Diagnostic{Pos: p.Pos, End: p.End, Category: "preview", Message: p.String()})
					}
				}
			}
		}
		return result, nil
	}
	return a
}
