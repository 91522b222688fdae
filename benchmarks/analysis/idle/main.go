// Idle is a vet tool that does nothing: the cost of go vet itself.
package main

import (
	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/unitchecker"
)

func main() {
	unitchecker.Main(&analysis.Analyzer{Name: "idle", Doc: "do nothing", Run: func(*analysis.Pass) (any, error) { return nil, nil }})
}
