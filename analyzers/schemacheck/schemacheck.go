package schemacheck

import (
	"context"
	_ "embed"
	"slices"
	"strings"
	"sync/atomic"

	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/internal/app/catalog"
	"github.com/linqvet/linqvet/internal/app/planner"
	"github.com/linqvet/linqvet/internal/base/finding"
)

//go:embed doc.go
var doc string

// Analyzer is the analyzer, with no extensions.
var Analyzer = New(planner.Analyzer)

// New returns the analyzer on top of a planner. Use analyzers.All to get one with extensions.
func New(plans *analysis.Analyzer) *analysis.Analyzer {
	a := &analysis.Analyzer{Name: "schemacheck", Doc: help(), Requires: []*analysis.Analyzer{plans}, RunDespiteErrors: true}
	flags := catalog.FlagsOf(plans)
	flags.Register(&a.Flags)
	a.Flags.BoolVar(&flags.Scans, "scans", false, "report filters and joins that scan a whole table")
	var saidNeedsCgo atomic.Bool
	a.Run = func(pass *analysis.Pass) (any, error) {
		result := pass.ResultOf[plans].(*planner.Result)
		found, checked := flags.Checker().Check(context.Background(), result.Input, result.Plan)
		planner.Report(pass, slices.DeleteFunc(result.Plan.Screen(found, checked...), func(f finding.Finding) bool {
			return catalog.NeedsCgo(f) && saidNeedsCgo.Swap(true)
		}))
		return nil, nil
	}
	return a
}

// help returns the analyzer's section of the package comment.
func help() string {
	_, text, _ := strings.Cut(doc, "// schemacheck: ")
	text, _, _ = strings.Cut(text, "\npackage ")
	return strings.NewReplacer("\n// ", "\n", "\n//", "\n", "\r", "").Replace(text)
}
