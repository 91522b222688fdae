package linqvet

import (
	"encoding/json"
	"os"
	"runtime/debug"

	"github.com/linqvet/linqvet/internal/base/version"
)

// prepareUnit readies the process for go vet's request about one package.
func prepareUnit(path string) {
	var unit struct{ GoVersion string }
	if data, err := os.ReadFile(path); err != nil || json.Unmarshal(data, &unit) != nil {
		return // the checker reports that
	}
	// Left to the type checker, this fails with no word of why.
	if err := version.CheckGo("linqvet", unit.GoVersion); err != nil {
		os.Exit(fail(err))
	}
	// The process is short, and nearly all that it allocates lives to its end.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
}
