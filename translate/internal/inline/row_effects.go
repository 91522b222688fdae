package inline

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A reduced lambda has values but no memory. It evaluates each value where that is needed, and
// only once for all rows if it needs no row. So the inliner gives up where a write could be seen.
// Package effects says which places code reads and writes. This file says which writes matter:
//
//   - one to a place that outlives the row, by a call that would be made only once
//   - one to a local variable, or to what later statements may read, by a call that stays Go
//   - in an Update, one to a place that a pointer or a query will read afterwards

// Calls that would be made only once.

// whyOnceIsNotEnough returns an obstacle if the call s of f has to be made for each row, and else nil.
func whyOnceIsNotEnough(f *tree.Func, summary effects.Summary, s site, getsRow bool) *obstacle {
	const advice = ", but a parameter is evaluated once; call it before the query if once is what you mean"
	if summary.Random != "" {
		return obstaclef(s.meta.Origin, finding.Random, "%s gives another value for each row"+advice, summary.Random)
	}
	if stepped := cmp.Or(summary.Counter, summary.SteppedArgument); stepped != nil && !getsRow {
		return obstaclef(s.meta.Origin, finding.SideEffect, "%s changes %s for each row"+advice, f.Name, gosrc.Text(stepped))
	}
	return nil
}

// Calls that stay Go. Their arguments are reduced already, so the places are those of in.lets.

// checkKeepsLocals gives up if call may write to the lambda's own memory.
func (in *inliner) checkKeepsLocals(call *tree.Call) {
	for i, arg := range call.Args {
		// A pointer that is passed for itself is presumed to be written through. One that
		// merely sits in a struct counts only if the function is known to write.
		if in.reachesLocals(arg) && (isBarePointer(arg) || in.summaries.WritesThrough(call, i)) {
			in.giveUp(mayWrite(call))
		}
	}
}

// checkCopy is checkKeepsLocals for the built-in copy.
func (in *inliner) checkCopy(call *tree.Builtin) {
	if in.reachesLocals(call.Args[0]) {
		in.giveUp(mayWrite(call))
	}
}

func mayWrite(call tree.Expr) *obstacle {
	return obstaclef(call.Info().Origin, finding.SideEffect,
		"cannot translate %s, which may change what its pointer argument points to; "+
			"use a function that returns the value, or call it in the last projection", gosrc.Text(call))
}

// isBarePointer reports whether arg is a pointer or the like, and is not read from a field or an element.
func isBarePointer(arg tree.Expr) bool {
	if convert, ok := arg.(*tree.Convert); ok {
		return isBarePointer(convert.X)
	}
	kind := arg.Info().Type.Kind
	return kind != tree.KindStruct && kind != tree.KindArray && effects.PlaceOf(arg).IsWhole()
}

// reachesLocals reports whether arg leads to memory that the lambda has a name for.
func (in *inliner) reachesLocals(arg tree.Expr) bool {
	return slices.ContainsFunc(in.lets.Reachable(nil, arg), func(place effects.Place) bool {
		if v := place.Local(); v != nil {
			return in.symbols[v].addressed
		}
		isInsideResult := place.IsReturned() && len(place.Path) > 1 && !slices.Contains(place.Path[1:], effects.Deref)
		return (place.IsAllocated() || isInsideResult) && !isMadeIn(arg, place)
	})
}

// isMadeIn reports whether arg itself makes the memory of place, so that nothing else can reach that.
func isMadeIn(arg tree.Expr, place effects.Place) bool {
	return tree.Has(arg, func(e tree.Expr) bool { return e == place.Root.Value })
}

// checkNoEffects is for the value of a statement that others follow. It gives up if
// evaluating that may change what they read: the value may never be evaluated, or too late.
func (in *inliner) checkNoEffects(v value) {
	switch v := v.(type) {
	case code:
		tree.Inspect(v.expr, in.checkNodeHasNoEffect)
	case *subquery:
		tree.Inspect(v.expr, in.checkNodeHasNoEffect)
	}
	for _, part := range partsOf(v) {
		in.checkNoEffects(part)
	}
}

func (in *inliner) checkNodeHasNoEffect(e tree.Expr) (enter bool) {
	in.step(e.Info().Origin)
	switch e := e.(type) {
	case *tree.Opaque:
		if e.Code == string(finding.SideEffect) {
			in.giveUp(&obstacle{at: e.Origin, code: finding.SideEffect, reason: e.Reason})
		}
	case *tree.Call:
		isPure := trees.OpOf(e) != "" || trees.HasSQL(e.Fun)
		if !isPure && slices.ContainsFunc(e.Args, func(arg tree.Expr) bool { return in.exposes(e, arg) }) {
			in.giveUp(mayWrite(e))
		}
	}
	return !e.Info().Type.IsQuery() // a query does nothing until it runs
}

// exposes reports whether arg lets call change what later statements may read, besides the lambda's own memory.
func (in *inliner) exposes(call *tree.Call, arg tree.Expr) bool {
	switch arg := arg.(type) {
	case *tree.Convert:
		return in.exposes(call, arg.X)
	case *tree.Ref: // an object that an earlier call returned, and that this one may put the row in
		return slices.ContainsFunc(in.lets.Reachable(nil, arg), effects.Place.IsReturned) && in.exprNeedsRow(call)
	}
	return isAddressOfVariable(arg)
}

// isAddressOfVariable reports whether the source of e may be &v or &v.f. An atom has replaced v in it.
func isAddressOfVariable(e tree.Expr) bool {
	address, ok := e.(*tree.Unary)
	return ok && address.Op == token.AND && isAtom(address.X)
}

func (in *inliner) isAddressOfRow(e tree.Expr) bool {
	return isAddressOfVariable(e) && in.exprNeedsRow(e)
}

// Pointers in an Update. Reducing has replaced each read of the row by a value, so the places
// are those of the source, and in.state.memory follows them. Outside an Update these do nothing.

// scope gives each variable of fr the identity of its slot, and all the names of the row's pointer one identity.
func (in *inliner) scope(fr *frame) effects.Scope {
	return func(v *tree.Var) *tree.Var {
		s := fr.lookup(v)
		switch {
		case s == nil:
			return v
		case in.update.isRowPointer(in.load(fr, s)):
			return in.update.pointer
		}
		return s.place().Root.Var
	}
}

func (u *update) rowPlace() effects.Place { return effects.Variable(u.pointer).Then(effects.Deref) }

// noteStoredRow records that the row starts as a copy of old, so that its pointers have targets.
func (in *inliner) noteStoredRow(old *tree.Var) {
	memory := &in.state.memory
	memory.Store(in.update.rowPlace(), memory.PointersIn(nil, tree.RefTo(old)))
}

func (in *inliner) noteAssignment(fr *frame, target tree.Expr, pointers effects.Pointers) {
	if !fr.row.updates {
		return
	}
	if s := fr.slotNamed(target); s != nil { // nothing points to it, or it could not be assigned
		in.state.memory.Store(s.place(), pointers)
		return
	}
	change := effects.Change{Target: target, At: fr.origin(target.Info().Origin)}
	in.state.memory.Assign(in.scope(fr), change, pointers)
}

// checkNoStaleReads gives up if s uses a pointer or a query whose target has changed since it was made.
func (in *inliner) checkNoStaleReads(fr *frame, s tree.Stmt) {
	if in.update == nil {
		return
	}
	check := func(e tree.Expr) tree.Expr {
		in.checkNoConflict(in.state.memory.Stale(in.scope(fr), e))
		return e
	}
	if assign, ok := s.(*tree.Assign); ok && assign.Op == token.ASSIGN {
		s = &tree.Assign{Values: assign.Values} // its targets are not read
	}
	tree.MapStmt(s, check, func(nested []tree.Stmt) []tree.Stmt { return nested })
}

// checkNoStalePointerInRow is for the end of an Update, where the whole row is read.
func (in *inliner) checkNoStalePointerInRow() {
	in.checkNoConflict(in.state.memory.StaleIn(in.update.rowPlace()))
}

// checkPointsOutsideRow is for an assignment to target through deref. The reduced lambda
// gives the pointer a new value in its place, which is wrong if it points into the row.
func (in *inliner) checkPointsOutsideRow(fr *frame, target, deref tree.Expr) {
	if slices.ContainsFunc(in.state.memory.Resolve(in.scope(fr), deref), in.update.rowPlace().Contains) {
		in.checkNoConflict(&effects.Conflict{Change: effects.Change{Target: target, At: fr.origin(target.Info().Origin)}})
	}
}

func (in *inliner) checkNoConflict(conflict *effects.Conflict) {
	if conflict == nil {
		return
	}
	format := "%s is changed while a pointer refers to it; copy the value instead of the pointer"
	if conflict.InQuery {
		format = changedAfterCapture
	}
	in.giveUp(obstaclef(conflict.At, finding.Capture, format, gosrc.Text(conflict.Target)))
}
