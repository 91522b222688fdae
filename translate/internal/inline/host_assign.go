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
		if followed := fr.followedSlot(target); followed != nil {
			in.assignFollowed(followed, values[i], out.Origin)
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
	anyFollowed := slices.ContainsFunc(s.Targets, func(target tree.Expr) bool { return fr.followedSlot(target) != nil })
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

// followedSlot returns the slot of target, if that is a variable of host code whose assignments the inliner follows.
func (fr *frame) followedSlot(target tree.Expr) *slot {
	if s := fr.slotNamed(target); s != nil && s.varies && !s.ofRowCode {
		return s
	}
	return nil
}

// assignFollowed gives a new value to a variable that the inliner follows.
func (in *inliner) assignFollowed(s *slot, v value, at tree.Origin) {
	in.checkTentative(s)
	if s.carry != nil {
		in.assignCarried(s, v, at)
		return
	}
	if s.tentative && in.loops > s.loops { // the loop was not prepared for it
		in.giveUpOn(s.source)
	}
	in.state.set(s, v)
}

// evalTarget returns the Go for a target that stays in an assignment, or nil for _.
func (in *inliner) evalTarget(fr *frame, target tree.Expr) tree.Expr {
	if target == nil {
		return nil
	}
	v := in.eval(fr, target)
	if !in.refuseHolderChange(fr, target) && isOnDatabase(v) {
		in.refuse(originOf(v), finding.Escape,
			"a table of the schema is assigned to, but it stands for the database; use a local variable")
	}
	return sketch(v) // anything but plain Go has been refused, or is only being checked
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
		in.giveUp(obstaclef(at, finding.Unsupported, "cannot translate an assignment to %s from inside a closure", s.source.Name))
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
