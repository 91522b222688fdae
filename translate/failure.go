package translate

import (
	"fmt"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// contain runs work, and turns a panic into a finding about at. So a limit, or a
// bug in the compiler or an extension, costs one query and not the package.
func contain(at tree.Origin, findings *finding.List, work func()) {
	defer func() {
		if recovered := recover(); recovered != nil {
			findings.Add(failure(at, recovered))
		}
	}()
	work()
}

// failure returns the finding for a panic.
func failure(at tree.Origin, recovered any) finding.Finding {
	switch recovered := recovered.(type) {
	case finding.Abort:
		return recovered.Finding
	case sqlir.TooLarge:
		return finding.At(at, finding.Limit, "this query is too large: its SQL would be over %d KiB, or take too long to find; "+
			"split it, or look for a value that doubles at each step", format.MaxSize>>10)
	}
	return finding.At(at, finding.Internal,
		"linqvet failed on this code (%s); please report that as a bug, with the query", fmt.Sprint(recovered))
}
