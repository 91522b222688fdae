package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/tree"
)

func (in *inliner) hostDeclare(fr *frame, s *tree.Declare) {
	values := in.evalAll(fr, s.Values)
	if len(values) == 1 && len(s.Vars) > 1 {
		tuple := values[0]
		if !isResults(tuple) && !convertsToInterface(fr, s.Vars, typeOf(tuple)) {
			out := &tree.Declare{Values: in.allAsGo(values)}
			for _, v := range s.Vars {
				out.Vars = append(out.Vars, in.adopt(fr, v))
			}
			in.emit(out)
			return
		}
		values = in.unpack(fr, tuple)
	}
	for i, v := range s.Vars {
		initial := initialValue(fr, s, values, i)
		if !in.nameResult(fr, s, initial) {
			in.define(fr, v, initial)
		}
		name := tree.Origin{Pos: v.Pos, End: v.Pos + token.Pos(len(v.Name))}
		in.observe(fr, fr.origin(name), initial)
	}
}

// nameResult reports whether s only names the result of a query. The variable that took that result then serves.
//
//	count := run …; n := count  =>  n := run …
func (in *inliner) nameResult(fr *frame, s *tree.Declare, initial value) bool {
	source := s.Vars[0]
	result, ok := exprAs[*tree.Ref](initial)
	if !ok || len(s.Vars) > 1 || !result.Var.Fetched || source.Name == "_" || !in.callsOperator(s.Values[0]) {
		return false
	}
	*result.Var = *in.variable(fr, source)
	result.Var.Fetched = !source.Assigned
	in.bind(fr, source, code{tree.RefTo(result.Var)})
	return true
}

// initialValue returns the value that s gives to its variable i.
func initialValue(fr *frame, s *tree.Declare, values []value, i int) value {
	if values == nil {
		return zero(tree.Meta{Origin: fr.origin(s.Origin), Type: fr.typ(s.Vars[i].Type)})
	}
	return values[i]
}

// convertsToInterface reports whether one of vars is an interface that gets a value of another type from a tuple.
func convertsToInterface(fr *frame, vars []*tree.Var, tuple *tree.Type) bool {
	for i, v := range vars {
		if v.Type.Kind == tree.KindInterface && !tree.Identical(tuple.Fields[i].Type, fr.typ(v.Type)) {
			return true
		}
	}
	return false
}

// adopt returns a plain variable for source, which gets its first value from Go: it is a
// parameter, a loop's variable, or takes a result. The inliner may still follow it from there.
func (in *inliner) adopt(fr *frame, source *tree.Var) *tree.Var {
	v := in.variable(fr, source)
	if !fr.isAlwaysFollowed(source) {
		in.bind(fr, source, code{tree.RefTo(v)})
		return v
	}
	v.Assigned = false // the assignments go to the slot
	in.bindFollowed(fr, source, in.fromGo(tree.RefTo(v)))
	return v
}

// isAlwaysFollowed reports whether v is a query or function whose every change the inliner will see.
func (fr *frame) isAlwaysFollowed(v *tree.Var) bool {
	return isStaticType(fr.typ(v.Type)) && !v.Escapes && !fr.holdsRecursiveClosure(v)
}

// holdsRecursiveClosure reports whether v is assigned a closure that refers to v.
func (fr *frame) holdsRecursiveClosure(v *tree.Var) bool {
	if !v.Assigned || v.Type.Kind != tree.KindFunc {
		return false
	}
	found := false
	tree.InspectStmts(fr.lambda.Body, func(s tree.Stmt) {
		assign, ok := s.(*tree.Assign)
		if !ok {
			return
		}
		for i, assigned := range assign.Values {
			target, isVariable := assign.Targets[i].(*tree.Ref)
			l, isLambda := assigned.(*tree.Lambda)
			if isVariable && isLambda && target.Var == v && slices.Contains(l.Free, v) {
				found = true
			}
		}
	})
	return found
}

// define declares v in host code, with the given value. It decides whether the inliner follows v, or Go keeps it.
func (in *inliner) define(fr *frame, v *tree.Var, initial value) {
	t := fr.typ(v.Type)
	if t.Kind == tree.KindInterface && !tree.Identical(typeOf(initial), t) { // it is one of several results
		meta := tree.Meta{Origin: originOf(initial), Type: t}
		initial = code{&tree.Convert{Meta: meta, X: in.asGo(initial), Implicit: true}}
	}
	if fr.via == nil && in.isResultOfAll(initial) {
		in.unreadRows = v
	}
	mayFollow := !slices.Contains(in.lessons.variables, v)
	switch {
	case v.Name == "_" && !isStatic(initial):
		in.emit(&tree.Do{X: in.asGo(initial)})
	case isOnDatabase(initial) && schemaOf(t) != nil:
		in.bindSchema(fr, v, initial)
	case fr.isAlwaysFollowed(v):
		in.bindFollowed(fr, v, in.saveAs(fr, v, initial))
	case mayFollow && t.IsQuery() && v.Assigned && isOnDatabase(initial):
		in.bindFollowed(fr, v, initial).tentative = true
	case mayFollow && v.Assigned && in.isCollectionType(t) && asCollection(initial) != nil:
		in.bindFollowed(fr, v, asCollection(in.saveList(initial, v.Name))).tentative = true
	case in.isObjectType(t) && (v.Assigned || v.Escapes):
		in.bind(fr, v, in.newObject(fr, initial))
	case isObjectAddress(initial) && (!v.Escapes || fr.holdsFields):
		in.bind(fr, v, initial)
	case mayFollow && in.keepsStaticValue(v, initial):
		saved := in.save(initial, v.Name)
		takeOwnership(v, saved)
		in.bind(fr, v, saved)
	default:
		in.definePlain(fr, v, in.asGo(initial))
	}
}

// saveList is save for a slice whose elements are known.
func (in *inliner) saveList(list value, name string) value {
	if isEmptySlice(list) {
		return list
	}
	if elems, ok := knownElements(list); ok && !isStatic(list) {
		list = &literal{header: header{list.meta()}, elems: elems}
	}
	return in.save(list, name)
}

// keepsStaticValue reports whether v starts with a static value, such as a literal with functions in it, and never changes.
func (in *inliner) keepsStaticValue(v *tree.Var, initial value) bool {
	if v.Assigned || v.Shared {
		return false
	}
	return isStatic(initial) && !v.Escapes || in.isHolder(initial)
}

// takeOwnership makes owner answer for the slices in v that have no owner yet.
func takeOwnership(owner *tree.Var, v value) {
	if _, isChoice := v.(*choice); isChoice {
		return
	}
	if l, ok := v.(*literal); ok && l.info.Type.Kind == tree.KindSlice && l.owner == nil {
		l.owner = owner
	}
	for _, part := range partsOf(v) {
		takeOwnership(owner, part)
	}
}

func (in *inliner) definePlain(fr *frame, source *tree.Var, initial tree.Expr) {
	isHelpersName := fr.via != nil && !source.Assigned && !source.Escapes
	if isHelpersName && isStable(initial) {
		in.bind(fr, source, code{initial})
		return
	}
	v := in.variable(fr, source)
	if isHelpersName {
		v.Stands = initial // previews show the value, as the name means nothing to the helper's caller
	}
	if !source.Assigned && !source.Escapes {
		v.Init = initial
	}
	in.declare(v, initial)
	in.bind(fr, source, code{tree.RefTo(v)})
}

// saveAs saves the first value of v. Previews then show it by the name of v, unless v is a helper's.
func (in *inliner) saveAs(fr *frame, v *tree.Var, initial value) value {
	saved := in.save(initial, v.Name)
	if ref, ok := exprAs[*tree.Ref](saved); ok && saved != initial && fr.via == nil {
		ref.Var.Stands = nil
	}
	return saved
}

func (in *inliner) bindSchema(fr *frame, v *tree.Var, schema value) {
	if v.Assigned {
		in.refuse(tree.Origin{Pos: v.Pos, End: v.Pos, Via: fr.via}, finding.Escape,
			"the schema %s is assigned to, but it stands for the database; filter a copy of the table in a local variable", v.Name)
	}
	in.bind(fr, v, schema)
}
