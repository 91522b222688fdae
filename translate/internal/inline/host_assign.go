package inline

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// hostAssign writes an assignment. The variables that the inliner follows get their
// values in the state, and the other targets stay in the statement.
func (in *inliner) hostAssign(fr *frame, s *tree.Assign) {
	// Go makes the calls in the targets before those in the values.
	places := make([]tree.Expr, len(s.Targets))
	for i, target := range s.Targets {
		if target != nil && hasCall(target) {
			places[i] = in.saveCalls(in.evalTarget(fr, target))
		}
	}
	values := in.assignedValues(fr, s)
	out := &tree.Assign{StmtMeta: fr.stmtMeta(s), Op: s.Op}
	for i, target := range s.Targets {
		if target != nil {
			in.checkHostAssignment(fr, target)
		}
		if in.isFollowed(fr, target) {
			in.assignFollowed(fr, target, values[i], out.Origin)
			in.observe(fr, fr.origin(target.Info().Origin), values[i])
			continue
		}
		if i < len(values) { // one tuple may serve all the targets
			if target == nil && isStatic(values[i]) {
				in.save(values[i], "value") // for the calls in it
				continue
			}
			out.Values = append(out.Values, in.asGo(values[i]))
		}
		if places[i] == nil {
			places[i] = in.evalTarget(fr, target)
		}
		out.Targets = append(out.Targets, places[i])
	}
	if len(out.Targets) > 0 {
		in.emit(out)
	}
}

// assignedValues evaluates the right side of s. It is one tuple only if s can stay as it is.
func (in *inliner) assignedValues(fr *frame, s *tree.Assign) []value {
	values := in.evalAll(fr, s.Values)
	anyFollowed := slices.ContainsFunc(s.Targets, func(target tree.Expr) bool { return in.isFollowed(fr, target) })
	if len(values) < len(s.Targets) && (anyFollowed || isResults(values[0])) {
		values = in.unpack(fr, values[0])
	}
	if anyFollowed {
		for i, v := range values {
			values[i] = in.save(v, "value")
		}
	}
	return values
}

// isFollowed reports whether target is a place of host code whose assignments the inliner follows.
func (in *inliner) isFollowed(fr *frame, target tree.Expr) bool {
	if s := in.slotAt(fr, target); s != nil && (isObjectAddress(s.value) || s.varies && !s.ofRowCode) {
		return true
	}
	return in.objectAt(fr, target) != nil
}

// assignFollowed gives a new value to such a place.
func (in *inliner) assignFollowed(fr *frame, target tree.Expr, v value, at tree.Origin) {
	if o := in.objectAt(fr, target); o != nil {
		in.assignObject(o, v, at)
		return
	}
	in.assignSlot(in.slotAt(fr, target), v, at)
}

func (in *inliner) assignSlot(s *slot, v value, at tree.Origin) {
	switch held := s.value.(type) {
	case *object:
		in.assignObject(held, v, at)
		return
	case *objectAddress: // as in b = b.Where(f), where that returns its receiver
		if v != held {
			in.giveUpOnType(held.object.info.Type)
		}
		return
	case *database:
		if _, isDatabase := v.(*database); !isDatabase {
			in.giveUpOnSlot(s)
		}
		return
	case *collection:
		v = in.mustBeCollection(v)
	}
	in.checkTentative(s)
	isInNewLoop := s.tentative && in.loops > s.loops // and that was not prepared for it
	switch {
	case s.carry != nil:
		in.assignCarried(s, v, at)
	case isInNewLoop && s.field != nil && !in.lessons.carries(s):
		in.giveUp(&obstacle{lesson: func(l *lessons) { l.carried = append(l.carried, s.field) }})
	case isInNewLoop:
		in.giveUpOnSlot(s)
	default:
		in.state.set(s, v)
	}
}

// evalTarget returns the Go for a target that stays in an assignment, or nil for _.
func (in *inliner) evalTarget(fr *frame, target tree.Expr) tree.Expr {
	if target == nil {
		return nil
	}
	in.giveUpOnContainer(fr, target)
	v := in.eval(fr, target)
	if !in.refuseHolderChange(fr, target) && isOnDatabase(v) {
		in.refuse(originOf(v), finding.Escape,
			"a table of the schema is assigned to, but it stands for the database; use a local variable")
	}
	return sketch(v) // anything but plain Go has been refused, or is only being checked
}

// giveUpOnContainer leaves to Go the slice or map of functions, if any, of which target is an element.
func (in *inliner) giveUpOnContainer(fr *frame, target tree.Expr) {
	switch target := target.(type) {
	case *tree.Field:
		if t := fr.typ(target.X.Info().Type); in.isObjectType(t) && in.objectAt(fr, target.X) == nil && hasCall(target) {
			in.giveUpOnType(t)
		}
		in.giveUpOnContainer(fr, target.X)
	case *tree.Index:
		t := fr.typ(target.X.Info().Type)
		if in.Thorough && t.Elem != nil && HoldsFunc(t.Elem) && !in.lessons.leavesType(t) {
			in.giveUpOnType(t)
		}
		in.giveUpOnContainer(fr, target.X)
	}
}

// saveCalls makes the calls in a target now, and returns the target in terms of their results.
func (in *inliner) saveCalls(target tree.Expr) tree.Expr {
	switch target := target.(type) {
	case *tree.Index:
		if hasCall(target.Key) {
			return &tree.Index{Meta: target.Meta, X: in.saveCalls(target.X), Key: in.saveExpr(target.Key, "key")}
		}
		return tree.MapChildren(target, in.saveCalls)
	case *tree.Field, *tree.Unary:
		return tree.MapChildren(target, in.saveCalls)
	case *tree.Call:
		return in.saveExpr(target, "value")
	}
	return target
}

// refuseHolderChange is for a place that is about to be assigned or addressed. It reports whether that is a part of a holder.
func (in *inliner) refuseHolderChange(fr *frame, target tree.Expr) bool {
	place := effects.PlaceOf(target)
	s := fr.lookup(place.Root.Var)
	if s == nil || place.IsWhole() {
		return false
	}
	if _, isAddress := s.value.(*holderAddress); !isAddress && !in.isHolder(s.value) {
		return false
	}
	in.report(fr.origin(target.Info().Origin), finding.Escape, "%s may be changed here, but %s holds a schema or query, "+
		"and so can only be read; keep what changes in a variable of its own", gosrc.Text(target), s.source.Name)
	return true
}

// checkHostAssignment checks an assignment by host code against the lambdas around it and before it.
func (in *inliner) checkHostAssignment(fr *frame, target tree.Expr) {
	at := fr.origin(target.Info().Origin)
	place := effects.PlaceOf(target)
	s := fr.lookup(place.Root.Var)
	outlivesRow := place.IsGlobal() || s != nil && !s.inRowLambda
	if in.rowLambdas > 0 && outlivesRow {
		in.reportObstacle(assignmentIsSideEffect(at, target))
		return
	}
	if s == nil {
		return
	}
	if s.ofRowCode {
		in.giveUp(obstaclef(at, finding.Unsupported, "cannot translate an assignment to %s from inside a closure; let the closure return the value", s.source.Name))
	}
	// A query reads what its lambdas captured when it runs, so it does see a change to a part of a
	// variable. That fails for a variable of a loop's round, whose value a step has copied.
	if place.IsWhole() || s.loops > 0 && !place.IsIndirect() {
		in.noteChange(s, at)
	}
}

func assignmentIsSideEffect(at tree.Origin, target tree.Expr) *obstacle {
	return obstaclef(at, finding.SideEffect,
		"assigning to %s is a side effect, and SQL does not run a lambda once for each row; return the value instead", gosrc.Text(target))
}
