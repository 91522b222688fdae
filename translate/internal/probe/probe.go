// Package probe finds the SQL of the one expression that an editor asks about.
//
// A query in the middle of a chain never runs as it stands, so it has no SQL of
// its own. A probe gives it a [tree.Run] that is only checked, and marks that run.
package probe

import (
	"go/ast"

	"github.com/linqvet/linqvet/translate/tree"
)

// A Value is the value of an expression, as the inliner shows it to an observer.
type Value interface {
	// Check writes runs that only check the value, and returns them. It returns
	// nil unless the value is a query on the database.
	Check() []tree.Stmt
	// Run returns the run whose result the value is, or nil.
	Run() *tree.Run
}

// A Probe is the range of the expression that is asked about.
type Probe struct{ at tree.Origin }

// For returns the probe of e.
func For(e ast.Expr) Probe {
	e = ast.Unparen(e)
	return Probe{at: tree.Origin{Pos: e.Pos(), End: e.End()}}
}

// Observe marks the runs that answer the probe, if value is that of its
// expression. The same range inside a helper that was inlined does not count.
func (p Probe) Observe(at tree.Origin, value Value) {
	if at != p.at {
		return
	}
	if run := value.Run(); run != nil {
		run.Probe = true
		return
	}
	tree.InspectStmts(value.Check(), func(s tree.Stmt) {
		if run, ok := s.(*tree.Run); ok {
			run.Probe = true
		}
	})
}
