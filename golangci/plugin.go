// Package golangci makes the analyzers a module plugin of golangci-lint v2.
// Importing it registers them as the linter "linqvet".
//
// To add extensions, list a package of your own in .custom-gcl.yml in place of
// this one, and have it call [Register]:
//
//	func init() { golangci.Register(myExtension) }
package golangci

import (
	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/linqvet/linqvet/analyzers"
	"github.com/linqvet/linqvet/translate"
)

func init() { Register() }

// Register makes the linter "linqvet" use the given extensions.
func Register(exts ...translate.Extension) {
	register.Plugin("linqvet", func(settings any) (register.LinterPlugin, error) {
		enabled, err := configure(analyzers.All(exts...), settings)
		if err != nil {
			return nil, err
		}
		for _, a := range enabled {
			dropRelated(a)
		}
		return plugin(enabled), nil
	})
}

type plugin []*analysis.Analyzer

func (p plugin) BuildAnalyzers() ([]*analysis.Analyzer, error) { return p, nil }

func (plugin) GetLoadMode() string { return register.LoadModeTypesInfo }

// dropRelated keeps a finding one issue. golangci-lint would make an issue of
// each related position too, which a //nolint at the finding does not silence.
func dropRelated(a *analysis.Analyzer) {
	run := a.Run
	a.Run = func(pass *analysis.Pass) (any, error) {
		plain := *pass
		plain.Report = func(d analysis.Diagnostic) {
			d.Related = nil
			pass.Report(d)
		}
		return run(&plain)
	}
}
