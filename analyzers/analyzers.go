// Package analyzers assembles linqvet's analyzers.
package analyzers

import (
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/analyzers/schemacheck"
	"github.com/linqvet/linqvet/analyzers/sqlpreview"
	"github.com/linqvet/linqvet/analyzers/stalegen"
	"github.com/linqvet/linqvet/analyzers/untranslatable"
	"github.com/linqvet/linqvet/internal/app/planner"
	"github.com/linqvet/linqvet/translate"
)

// All returns new instances of all the analyzers, which share one compiler with the given extensions.
func All(exts ...translate.Extension) []*analysis.Analyzer {
	plans := planner.New(exts...)
	return []*analysis.Analyzer{untranslatable.New(plans), sqlpreview.New(plans), schemacheck.New(plans), stalegen.New(plans)}
}
