package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/tree"
)

// A let is a local value of row code.
type let struct {
	variable *tree.Var
	value    tree.Expr
}

// lets are the local values that an expression is yet to be wrapped in, outermost first.
type lets []let

func (list lets) around(body tree.Expr) tree.Expr {
	for _, l := range slices.Backward(list) {
		body = &tree.Let{Meta: *body.Info(), Var: l.variable, Value: l.value, Body: body}
	}
	return body
}

// wrap returns v inside the lets. A function stays static, and takes them along to its calls.
func (in *inliner) wrap(list lets, v value) value {
	if len(list) == 0 {
		return v
	}
	if tuple, ok := v.(*results); ok {
		return &results{header: tuple.header, packed: in.wrap(list, tuple.packed)}
	}
	if isStatic(v) && typeOf(v).Kind == tree.KindFunc {
		giveLets(v, list)
		return v
	}
	return code{list.around(in.rowExpr(v))}
}

func giveLets(f value, list lets) {
	if c, ok := f.(*closure); ok {
		c.lets = slices.Concat(list, c.lets)
	}
	for _, part := range partsOf(f) {
		giveLets(part, list)
	}
}

// name returns a value that stands for v, and that costs nothing to repeat.
func (in *inliner) name(name string, v value, locals *lets) value {
	if c, ok := v.(code); ok && isAtom(c.expr) {
		return v
	}
	if isStatic(v) || typeOf(v).IsQuery() {
		return v
	}
	return code{in.addLet(name, v, locals)}
}

func (in *inliner) addLet(name string, v value, locals *lets) *tree.Ref {
	e := in.asGo(v)
	variable := &tree.Var{Name: name, Type: typeOf(v)}
	in.symbols[variable] = symbol{needsRow: in.needsRow(v)}
	if !isOnDatabase(v) { // what the database returns is a value, even if its type is a pointer
		in.lets.Store(effects.Variable(variable), in.lets.PointersIn(nil, e))
	}
	*locals = append(*locals, let{variable: variable, value: e})
	return &tree.Ref{Meta: v.meta(), Var: variable}
}

// rowDefine declares v in row code, with the given value.
func (in *inliner) rowDefine(fr *frame, v *tree.Var, initial value, locals *lets) *slot {
	if v.Shared && v.Assigned { // a slice that changes cannot stay static
		initial = code{in.rowExpr(initial)}
	}
	if in.needsOwnMemory(fr, v, initial) {
		own := in.addLet(v.Name, initial, locals)
		in.symbols.edit(own.Var, func(s *symbol) { s.addressed = true })
		initial = code{own}
	}
	if list, ok := exprAs[*tree.Composite](initial); ok && in.Thorough && !v.Shared && list.Type.Kind == tree.KindSlice && list.Keys == nil {
		initial = in.nameElements(list, locals) // so that a loop over it can be unrolled
	} else {
		initial = in.name(v.Name, initial, locals)
	}
	s := in.bindFollowed(fr, v, initial)
	if fr.row.updates && v.Type.Kind == tree.KindStruct { // store makes *v.P = 1 an assignment to v
		in.follow(s)
	}
	return s
}

func (in *inliner) nameElements(list *tree.Composite, locals *lets) value {
	named := *list
	named.Elems = nil
	for _, elem := range list.Elems {
		named.Elems = append(named.Elems, in.asGo(in.name("element", code{elem}, locals)))
	}
	return code{&named}
}

// needsOwnMemory reports whether the address of v is taken, so that v cannot be a mere name
// for its first value. A row is mostly addressed just to call its methods, which does not count.
func (in *inliner) needsOwnMemory(fr *frame, v *tree.Var, initial value) bool {
	if !v.Escapes || isStatic(initial) || typeOf(initial).IsQuery() {
		return false
	}
	isRow := v.Type.Kind == tree.KindStruct && slices.Contains(fr.lambda.Params, v) && in.needsRow(initial)
	return !isRow
}

// evalForLater evaluates the right side of a statement that others follow, to count values.
func (in *inliner) evalForLater(fr *frame, exprs []tree.Expr, count int, locals *lets) []value {
	values := in.evalAll(fr, exprs)
	for _, v := range values {
		in.checkNoEffects(v)
	}
	return in.oneEach(values, count, locals)
}

// oneEach returns count values: those of the list, or those of the one tuple in it.
func (in *inliner) oneEach(values []value, count int, locals *lets) []value {
	if len(values) != 1 || count < 2 {
		return values
	}
	packed := in.name("values", pack(values[0]), locals)
	values = make([]value, count)
	for i := range values {
		values[i] = in.fieldOf(packed, i)
	}
	return values
}

func (in *inliner) rowDeclare(fr *frame, s *tree.Declare, locals *lets) {
	aims := in.aimsOf(fr, s.Values)
	values := in.evalForLater(fr, s.Values, len(s.Vars), locals)
	for i, v := range s.Vars {
		declared := in.rowDefine(fr, v, initialValue(fr, s, values, i), locals)
		in.noteDeclaration(declared, aims.at(i))
	}
}

func (in *inliner) rowAssign(fr *frame, s *tree.Assign, locals *lets) {
	at := fr.origin(s.Origin)
	aims := in.aimsOf(fr, s.Values)
	values := in.evalForLater(fr, s.Values, len(s.Targets), locals)
	keepsAny := slices.ContainsFunc(s.Targets, func(target tree.Expr) bool { return target != nil })
	if !keepsAny && slices.ContainsFunc(s.Values, hasCall) {
		in.giveUp(obstaclef(at, finding.SideEffect, "this value is thrown away, so it is there only for its side effects; move it out of the lambda"))
	}
	if s.Op != token.ASSIGN {
		old := in.evalAsGo(fr, s.Targets[0])
		meta := tree.Meta{Origin: at, Type: old.Info().Type}
		values[0] = code{&tree.Binary{Meta: meta, Op: s.Op, X: old, Y: in.asGo(values[0])}}
	}
	for i, v := range values {
		values[i] = in.name("value", v, locals)
	}
	for i, target := range s.Targets {
		if target != nil {
			in.noteAssignment(fr, target, aims.at(i).pointers)
			in.store(fr, target, target, values[i], locals)
		}
	}
}

// store gives a new value to place, which is the target of an assignment or holds it. A variable
// has no memory to change, so one whose field is assigned gets a whole new struct:
//
//	c.Name = x  =>  c = Customer{ID: c.ID, Name: x, City: c.City}
func (in *inliner) store(fr *frame, target, place tree.Expr, v value, locals *lets) {
	at := fr.origin(target.Info().Origin)
	switch place := place.(type) {
	case *tree.Ref:
		s := fr.lookup(place.Var)
		if s == nil || !s.inRowLambda {
			break
		}
		if isCaptured := fr.slots[place.Var] == nil; isCaptured || in.isPinned(s, target) {
			in.giveUp(obstaclef(at, finding.Capture,
				"%s is changed after its address was taken or a closure captured it; use a new variable", place.Var.Name))
		}
		in.state.set(s, v)
		return
	case *tree.Field:
		changed := in.withField(in.eval(fr, place.X), place.Index, v)
		in.store(fr, target, place.X, in.name("value", changed, locals), locals)
		return
	case *tree.Index:
		if in.isMapInRow(fr, place.X) {
			in.editMap(fr, target, place.X, "WithKey", locals, in.eval(fr, place.Key), v)
			return
		}
	case *tree.Unary:
		if !fr.row.updates {
			break
		}
		if path, isInRow := in.pathInRow(fr, place); isInRow {
			in.storeInRow(path, v, locals)
			return
		}
		if in.update.isRowPointer(in.eval(fr, place.X)) { // a helper has returned it
			in.storeInRow(nil, v, locals)
			return
		}
		_, isField := place.X.(*tree.Field)
		if _, isInRow := in.pathInRow(fr, place.X); isField || isInRow { // *r.N = 1 becomes r.N = &1
			in.checkPointsOutsideRow(fr, target, place)
			in.store(fr, target, place.X, code{addressOf(fr.meta(place.X), in.asGo(v))}, locals)
			return
		}
	}
	if fr.row.updates && effects.PlaceOf(target).IsIndirect() {
		in.giveUp(obstaclef(at, finding.SideEffect, "cannot tell which field of the row %s is; "+
			"assign to the fields themselves, in the branches of an if", gosrc.Text(target)))
	}
	in.giveUp(assignmentIsSideEffect(at, target))
}

// withField returns the struct old, with another value in one field.
func (in *inliner) withField(old value, index int, changed value) value {
	shape := tree.Composite{Meta: old.meta(), Amends: true}
	var elems []value
	for i, field := range shape.Type.Fields {
		elem := in.fieldOf(old, i)
		if i == index {
			elem = changed
		}
		if !isZero(elem) && field.Name != "_" {
			shape.Fields = append(shape.Fields, i)
			elems = append(elems, elem)
		}
	}
	return in.composite(shape, elems)
}
