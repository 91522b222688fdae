// Idle is a vet tool that does nothing: the cost of go vet itself.
package main

import (
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"
)

func main() {
	idle := &analysis.Analyzer{Name: "idle", Doc: "do nothing", Run: func(*analysis.Pass) (any, error) { return nil, nil }}
	idle.Flags.String("run", "", "ignored, except by go vet's cache")
	unitchecker.Main(idle)
}
