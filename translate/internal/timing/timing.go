// Package timing checks that it does not matter when, and how often, a query evaluates its parameters.
//
// In memory a lambda reads what it has captured each time that it is called. A generated
// method evaluates that once, just before it sends the statement. The two differ if
//
//   - a call in a parameter gives another result each time; see once.go
//   - something changes the value after the statement is sent, and before memory would
//     have read the last row: a loop over All, or a deferred call; see late.go and variables.go
//
// Package effects says what may vary and what may change. Format 1 accepted such code, and its result
// is right where nothing does in fact vary or change. So these findings do not stop the generator.
package timing

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// Check adds the findings about a query function whose queries have their parameters.
func Check(fn *tree.Lambda, findings *finding.List) {
	c := &checker{body: fn.Body, findings: findings}
	tree.InspectStmts(fn.Body, func(s tree.Stmt) {
		run, ok := s.(*tree.Run)
		if !ok || run.Into == nil && !run.Yield {
			return
		}
		c.checkOnce(run)
		if run.Streams {
			c.checkLoop(run)
		}
		if run.Yield {
			c.checkDeferred(run)
		}
	})
}

type checker struct {
	body     []tree.Stmt
	findings *finding.List
	known    *effects.Memory // nil until it is needed
}

func (c *checker) memory() *effects.Memory {
	if c.known == nil {
		c.known = effects.MemoryOf(c.body)
	}
	return c.known
}

// warn adds a finding at a node or, if that has no place in the source, at the run, which may be nil.
func (c *checker) warn(at tree.Origin, run *tree.Run, code finding.Code, format string, args ...any) {
	if !at.Pos.IsValid() && at.Via == nil {
		if run == nil {
			return
		}
		at = run.Origin
	}
	found := finding.At(at, code, format, args...)
	found.Warns = true
	c.findings.Add(found)
}
