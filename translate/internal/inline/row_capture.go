package inline

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// A closure of row code gets the values that its variables had when it was made. That
// is Go's meaning for as long as the fields which it reads stay as they are, or it is dead.

// A pin is a part of a variable of row code that a closure reads, and that must not change.
type pin struct {
	slot *slot
	path []effects.Step // up to the first pointer
}

// pinCaptured pins the parts of s that l uses.
func (in *inliner) pinCaptured(s *slot, l *tree.Lambda) {
	for _, access := range effects.Accesses(l) {
		if access.Place.Root.Var == s.source {
			in.pins = append(in.pins, pin{slot: s, path: directPath(access.Place)})
		}
	}
}

func directPath(place effects.Place) []effects.Step {
	if i := slices.Index(place.Path, effects.Deref); i >= 0 {
		return place.Path[:i]
	}
	return place.Path
}

// isPinned reports whether a pointer or a closure could see an assignment to target, which is s or a part of it.
func (in *inliner) isPinned(s *slot, target tree.Expr) bool {
	if !in.Thorough {
		return s.addressed || s.captured
	}
	changed := effects.Place{Path: directPath(effects.PlaceOf(target))}
	return s.addressed || slices.ContainsFunc(in.pins, func(p pin) bool {
		return p.slot == s && changed.Overlaps(effects.Place{Path: p.path})
	})
}

// mayHoldClosure reports whether a value of type t could keep a closure alive.
func mayHoldClosure(t *tree.Type, within []*tree.Type) bool {
	switch {
	case t == nil || slices.Contains(within, t):
		return false
	case isStaticType(t) || t.Kind == tree.KindInterface:
		return true
	}
	within = append(within, t)
	return mayHoldClosure(t.Elem, within) || slices.ContainsFunc(t.Fields, func(f tree.StructField) bool { return mayHoldClosure(f.Type, within) })
}
