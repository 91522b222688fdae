package inline

import (
	"go/token"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// Row code becomes one expression. So a statement is not reduced on its own, but with
// all that follows it, which it gets as a continuation:
//
//	if a { return x }; rest  =>  Cond(a, x, rest)
//	n := f(); rest           =>  Let(n, f(), rest)

// A continuation reduces whatever follows a statement, and returns the function's result.
type continuation func() value

// rowFlow is what a frame of row code knows of its control flow.
type rowFlow struct {
	returns func(values []value) value // the continuation of a return statement
	jumps   map[*tree.Label]rowJumps
	splits  bool // each arm of an if goes on to the rest by itself
	updates bool // it may assign to the row of an Update
}

// rowJumps are the continuations of the break and continue statements with one label.
type rowJumps struct{ onBreak, onContinue continuation }

// rowStmts reduces list, followed by then.
func (in *inliner) rowStmts(fr *frame, list []tree.Stmt, then continuation) value {
	var locals lets
	for i, s := range list {
		in.step(fr.origin(s.Where()))
		in.checkNoStaleReads(fr, s)
		rest := func() value { return in.rowStmts(fr, list[i+1:], then) }
		if result := in.rowStmt(fr, s, &locals, rest); result != nil {
			return in.wrap(locals, result)
		}
	}
	return in.wrap(locals, then())
}

// rowStmt reduces s. If the next statement simply follows, it adds to locals and
// returns nil. Otherwise it returns the result of s and the rest.
func (in *inliner) rowStmt(fr *frame, s tree.Stmt, locals *lets, rest continuation) value {
	at := fr.origin(s.Where())
	switch s := s.(type) {
	case *tree.Declare:
		in.rowDeclare(fr, s, locals)
	case *tree.Assign:
		in.rowAssign(fr, s, locals)
	case *tree.Return:
		values := in.evalAll(fr, s.Values)
		return fr.row.returns(in.oneEach(values, len(fr.lambda.Type.Results), locals))
	case *tree.If:
		return in.rowIf(fr, s, locals, rest)
	case *tree.Block:
		put(&fr.row.jumps, s.Label, rowJumps{onBreak: rest})
		return in.rowStmts(fr, s.Body, rest)
	case *tree.Branch:
		if s.Keyword == token.CONTINUE {
			return fr.row.jumps[s.Label].onContinue()
		}
		return fr.row.jumps[s.Label].onBreak()
	case *tree.Range:
		return in.rowRange(fr, s, rest)
	case *tree.Do:
		if !in.rowDelete(fr, s, locals) {
			return in.rowDo(fr, s, rest)
		}
	case *tree.SelectStmt:
		in.giveUp(obstaclef(at, finding.SideEffect, "a select statement is a side effect, which SQL cannot have; move it out of the lambda"))
	case *tree.Unsupported:
		in.giveUp(obstaclef(at, finding.Unsupported, "cannot translate %s", s.What))
	default:
		in.giveUp(loopInLambda(at))
	}
	return nil
}

// rowDo reduces a statement that is only an expression. That is a panic in place of a
// column's value, a call that changes the row of an Update, or a reason to give up.
func (in *inliner) rowDo(fr *frame, s *tree.Do, rest continuation) value {
	at := fr.origin(s.X.Info().Origin)
	resultTypes := fr.types(fr.lambda.Type.Results)
	switch x := s.X.(type) {
	case *tree.Builtin:
		if x.Name == "panic" && len(resultTypes) == 1 && mapping.IsColumn(resultTypes[0]) {
			meta := tree.Meta{Origin: at, Type: resultTypes[0]}
			return code{&tree.Builtin{Meta: meta, Name: x.Name, Args: in.allAsGo(in.evalAll(fr, x.Args))}}
		}
	case *tree.Call:
		if fr.row.updates && s.Keyword == token.ILLEGAL {
			call := in.evalSite(fr, x)
			aims := in.aimsOf(fr, x.Args)
			if slices.ContainsFunc(call.args, in.update.isRowPointer) || slices.ContainsFunc(aims, aim.isIntoRow) {
				return in.reduceProcedure(call, aims, rest)
			}
		}
	}
	in.giveUp(obstaclef(at, finding.SideEffect,
		"%s is there only for its side effects, which SQL cannot have; move it out of the lambda", gosrc.Text(s.X)))
	return nil
}

func (in *inliner) rowIf(fr *frame, s *tree.If, locals *lets, rest continuation) value {
	cond := in.evalAsGo(fr, s.Cond)
	in.checkNoEffects(code{cond})
	if holds, known := boolOf(code{cond}); known {
		if holds {
			return in.rowStmts(fr, s.Then, rest)
		}
		return in.rowStmts(fr, s.Else, rest)
	}
	assigned := in.assignedIn(fr, s)
	isStaticVariable := func(s *slot) bool { return isStaticType(s.source.Type) }
	if fr.row.splits || mayJump(s) || slices.ContainsFunc(assigned, isStaticVariable) {
		return in.rowArms(fr, s, cond, rest)
	}

	// Both arms go on to the rest, so it need not be copied. The variables become conditional instead.
	var memory effects.Memory
	merged := in.rowArms(fr, s, cond, func() value {
		memory.Join(&in.state.memory)
		values := make([]value, len(assigned))
		for i, variable := range assigned {
			values[i] = in.state.values[variable]
		}
		return in.bundle(fr.origin(s.Origin), values)
	})
	merged = in.name("value", merged, locals)
	in.state.memory = memory
	for i, variable := range assigned {
		if len(assigned) == 1 {
			in.state.set(variable, merged)
		} else {
			in.state.set(variable, code{tree.FieldOf(in.asGo(merged), i)})
		}
	}
	return nil
}

// rowArms reduces each arm of s, followed by then, and returns the choice between the two.
func (in *inliner) rowArms(fr *frame, s *tree.If, cond tree.Expr, then continuation) value {
	before := in.state
	out := &tree.Cond{If: cond}
	in.state = before.fork()
	out.Then = in.rowExpr(in.rowStmts(fr, s.Then, then))
	in.state = before.fork()
	out.Else = in.rowExpr(in.rowStmts(fr, s.Else, then))
	in.state = before
	out.Meta = tree.Meta{Origin: fr.origin(s.Origin), Type: out.Then.Info().Type}
	return code{out}
}

// mayJump reports whether some path through s does not go on to the next statement.
func mayJump(s *tree.If) bool {
	return trees.HasStmt([]tree.Stmt{s}, func(s tree.Stmt) bool {
		switch s := s.(type) {
		case *tree.Return, *tree.Branch:
			return true
		case *tree.Do:
			_, isCall := s.X.(*tree.Call) // anything else may be a panic
			return !isCall
		}
		return false
	})
}

// assignedIn returns the variables from before s that s may assign.
func (in *inliner) assignedIn(fr *frame, s tree.Stmt) []*slot {
	var assigned []*slot
	if fr.row.updates {
		assigned = append(assigned, in.update.row)
	}
	trees.EachStmt([]tree.Stmt{s}, func(s tree.Stmt) {
		assign, ok := s.(*tree.Assign)
		if !ok {
			return
		}
		for _, target := range assign.Targets {
			variable := fr.slots[effects.PlaceOf(target).Root.Var]
			if in.state.values[variable] != nil && !slices.Contains(assigned, variable) {
				assigned = append(assigned, variable)
			}
		}
	})
	return assigned
}

// rowRange unrolls a range over known elements.
func (in *inliner) rowRange(fr *frame, s *tree.Range, rest continuation) value {
	list := in.eval(fr, s.X)
	known := asCollection(list)
	if known == nil || slices.ContainsFunc(known.items, func(it *item) bool { return it.rounds != nil }) {
		if in.isFromCaller(list) && HoldsFunc(typeOf(list)) {
			in.giveUp(deferred(fr.origin(s.Origin)))
		}
		if HoldsFunc(typeOf(list)) {
			in.giveUp(obstaclef(fr.origin(s.Origin), finding.Structural, "the functions in %s are structural parameters whose "+
				"values are unknown here; list them in a literal, or add a Where for each outside the lambda", describe(list)))
		}
		return in.rowLoop(fr, s, list, rest)
	}
	items := known.items
	fr.unrolled = true
	var roundsFrom func(i int) value
	roundsFrom = func(i int) value {
		if i == len(items) {
			return rest()
		}
		// A later round binds the same variables, and another arm of this round may be reduced after it.
		slots := maps.Clone(fr.slots)
		jumps := maps.Clone(fr.row.jumps)
		var locals lets
		if s.Key != nil {
			in.rowDefine(fr, s.Key, code{lengthOf(items[:i])}, &locals)
		}
		if s.Value != nil {
			in.rowDefine(fr, s.Value, items[i].value, &locals)
		}
		next := func() value { return roundsFrom(i + 1) }
		put(&fr.row.jumps, s.Label, rowJumps{onBreak: rest, onContinue: next})
		before := in.state
		guard := items[i].guard
		if guard.Cond != nil {
			in.state = before.fork()
		}
		result := in.wrap(locals, in.rowStmts(fr, s.Body, next))
		fr.slots = slots
		fr.row.jumps = jumps
		if guard.Cond == nil {
			return result
		}
		present := in.rowExpr(result)
		in.state = before
		return code{&tree.Cond{Meta: *present.Info(), If: guard.Cond, Then: present, Else: in.rowExpr(next())}}
	}
	return roundsFrom(0)
}

// knownElements is like staticElements, but also takes a literal of plain values.
func knownElements(list value) (elems []value, ok bool) {
	l, isPlainLiteral := exprAs[*tree.Composite](list)
	if !isPlainLiteral || !isList(l.Type, l.Keys, len(l.Elems)) {
		return staticElements(list)
	}
	for _, elem := range l.Elems {
		elems = append(elems, code{elem})
	}
	return elems, true
}
