package inline

import (
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// isHolder reports whether e is a struct literal with a schema or query in it,
// such as a repository. Pointers to it are followed, so it must not change.
func (in *inliner) isHolder(e tree.Expr) bool {
	c, ok := e.(*tree.Composite)
	return ok && in.IsQuery && c.Type.Kind == tree.KindStruct && c.Type.Schema == nil && in.touches(c)
}

// checkHolder refuses a place that is about to be assigned or addressed, if it is part of a holder.
func (in *inliner) checkHolder(fr *frame, place tree.Expr) (refused bool) {
	base, whole := baseOf(place)
	ref, ok := base.(*tree.Ref)
	if !ok || whole || fr.lookup(ref.Var) == nil {
		return false
	}
	value := fr.lookup(ref.Var).value
	if pointer, ok := value.(*tree.Unary); ok {
		value = pointer.X
	}
	if refused = in.isHolder(value); refused {
		in.report(fr.origin(place.Info().Origin), finding.Escape,
			"%s may be changed here, but %s holds a schema or query, and so can only be read; keep what changes in a variable of its own", gosrc.Text(place), ref.Var.Name)
	}
	return refused
}
