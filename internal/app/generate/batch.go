package generate

import (
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// canBatch reports whether s is a quiet loop that runs only writes whose results are unused.
func (t *twin) canBatch(s tree.Stmt) bool {
	if !t.QuietLoops[s] || t.isInBatch || t.hasCallbacks {
		return false
	}
	body := []tree.Stmt{s}
	needsAnswer := false
	tree.InspectStmts(body, func(s tree.Stmt) {
		if run, ok := s.(*tree.Run); ok && reachesDatabase(run) {
			needsAnswer = needsAnswer || run.Yield || !t.queries[run].Statements[0].Op.Writes() || t.scope.Live(run.Into)
		}
	})
	return hasRun(body) && !needsAnswer
}

// batched prints a loop whose writes wait in a batch, and what sends that.
func (t *twin) batched(loop tree.Stmt) string {
	outer := t.db
	t.db = t.scope.fresh("batch")
	t.isInBatch = true
	defer func() {
		t.db = outer
		t.isInBatch = false
	}()
	body := []tree.Stmt{loop}
	text := t.code("$db := %s.Batch()\n", outer) + t.Block(body)
	if !terminates(body) {
		text += t.flush()
	}
	return strings.TrimSuffix(text, "\n")
}

// returnFromBatch prints a return inside such a loop. The failure of an earlier write comes first.
func (t *twin) returnFromBatch(s *tree.Return) string {
	t.isInBatch = false
	defer func() { t.isInBatch = true }()
	return t.flush() + strings.TrimSuffix(t.Block([]tree.Stmt{s}), "\n")
}

func (t *twin) flush() string {
	return t.code("if $err := $db.Flush($ctx); $err != nil {\n%s\n}\n", t.failure())
}
