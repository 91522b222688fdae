package generate

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// isAtomic reports whether the function needs a transaction: it writes, and could fail after a write, or it locks what it reads.
func (t *twin) isAtomic() bool {
	counter := t.runs()
	runsSeveral := counter.mostRuns(t.Body.Body) > 1 || t.hasCallbacks
	return counter.sawLock || counter.sawWrite && (runsSeveral || t.returnsError)
}

// runs returns a counter that has seen all the queries of the function.
func (t *twin) runs() *runCounter {
	counter := &runCounter{queries: t.queries}
	tree.InspectStmts(t.Body.Body, counter.note)
	return counter
}

// reachesDatabase reports whether a query really runs there, and is not only checked.
func reachesDatabase(run *tree.Run) bool { return run.Into != nil || run.Yield }

type runCounter struct {
	queries  map[*tree.Run]*plan.Query
	sawWrite bool
	sawLock  bool // in a read; a write holds its locks for as long as it needs them
}

func (c *runCounter) note(s tree.Stmt) {
	if run, ok := s.(*tree.Run); ok && reachesDatabase(run) {
		statement := c.queries[run].Statements[0]
		c.sawWrite = c.sawWrite || statement.Op.Writes()
		c.sawLock = c.sawLock || statement.Locks && !statement.Op.Writes()
	}
}

// mostRuns returns the most queries that one path through body runs. A loop that runs any counts as two.
func (c *runCounter) mostRuns(body []tree.Stmt) (n int) {
	for _, s := range body {
		switch s := s.(type) {
		case *tree.Run:
			if reachesDatabase(s) {
				n++
			}
		case *tree.SelectStmt:
			most := 0
			for _, each := range s.Cases {
				most = max(most, c.mostRuns(each.Body))
			}
			n += most
		case *tree.If:
			n += max(c.mostRuns(s.Then), c.mostRuns(s.Else))
		case *tree.Block:
			n += c.mostRuns(s.Body)
		case *tree.For:
			n += 2 * min(1, c.mostRuns(s.Body))
		case *tree.Range:
			n += 2 * min(1, c.mostRuns(s.Body))
		}
	}
	return n
}

// terminates reports whether control never reaches the end of body.
func terminates(body []tree.Stmt) bool {
	if len(body) == 0 {
		return false
	}
	if slices.ContainsFunc(body, gosrc.IsPanic) {
		return true
	}
	switch s := body[len(body)-1].(type) {
	case *tree.Return:
		return true
	case *tree.If:
		return terminates(s.Then) && terminates(s.Else)
	case *tree.SelectStmt:
		return !slices.ContainsFunc(s.Cases, func(c tree.Case) bool { return !terminates(c.Body) })
	case *tree.For:
		return s.Cond == nil && !hasBreak(s)
	}
	return false
}

func hasBreak(loop *tree.For) (found bool) {
	tree.InspectStmts(loop.Body, func(s tree.Stmt) {
		if b, ok := s.(*tree.Branch); ok && b.Label == loop.Label && b.Keyword == token.BREAK {
			found = true
		}
	})
	return found
}
