package linqvet

import (
	"encoding/json"
	"os"

	"github.com/linqvet/linqvet/internal/planner"
)

// A unit is the part of go vet's request for one package that matters before analysis starts.
type unit struct {
	ImportPath string
	Dir        string
	VetxOnly   bool
	VetxOutput string
}

// prepareUnit ends the process at once where go vet only wants the facts of a
// standard package, which has none.
func prepareUnit(path string) {
	var u unit
	data, err := os.ReadFile(path)
	if err != nil || json.Unmarshal(data, &u) != nil {
		return // the checker reports that
	}
	if u.VetxOnly && planner.IsStandard(u.ImportPath, u.Dir) && os.WriteFile(u.VetxOutput, nil, 0o666) == nil {
		os.Exit(0)
	}
}
