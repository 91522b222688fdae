package inline

import (
	"go/token"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A next reduces whatever follows a statement.
type next func() tree.Expr

// targets are where break and continue go.
type targets struct{ leave, again next }

// lets are the local values that an expression is to be wrapped in.
type lets []*tree.Let

// around returns body inside the lets.
func (in *inliner) around(list lets, body tree.Expr) tree.Expr {
	if len(list) == 0 {
		return body
	}
	if in.isStatic(body) && !in.tied[body] && body.Info().Type.Kind == tree.KindFunc {
		in.carryLets(body, list)
		return body
	}
	body = in.closed(body)
	for _, l := range slices.Backward(list) {
		body = &tree.Let{Meta: *body.Info(), Var: l.Var, Value: l.Value, Body: body}
	}
	return body
}

// carryLets makes the closures in f take along the local values that they may use.
func (in *inliner) carryLets(f tree.Expr, list lets) {
	tree.Inspect(f, func(e tree.Expr) bool {
		if c := in.closure(e); c != nil {
			c.lets = slices.Concat(list, c.lets)
		}
		return true
	})
}

// isAtom reports whether e can be repeated at no cost.
func (in *inliner) isAtom(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Zero, *tree.Ref:
		return true
	case *tree.Field:
		return in.isAtom(e.X)
	case *tree.Composite:
		return e.Type.Kind == tree.KindStruct && !slices.ContainsFunc(e.Elems, func(elem tree.Expr) bool {
			_, nested := elem.(*tree.Composite)
			return nested || !in.isAtom(elem)
		})
	}
	return false
}

// name returns an atom that stands for value.
func (in *inliner) name(name string, value tree.Expr, list *lets) tree.Expr {
	if in.isAtom(value) || value.Info().Type.IsQuery() || in.isStatic(value) {
		return value
	}
	return in.let(name, value, list)
}

func (in *inliner) let(name string, value tree.Expr, list *lets) tree.Expr {
	meta := *value.Info()
	v := &tree.Var{Name: name, Type: meta.Type}
	in.rowVars[v] = in.onRow(value)
	in.noteLocal(v, in.memoryOf(value))
	*list = append(*list, &tree.Let{Var: v, Value: value})
	return &tree.Ref{Meta: meta, Var: v}
}

func (in *inliner) rowDefine(fr *frame, v *tree.Var, value tree.Expr, list *lets) {
	if v.Shared && v.Assigned {
		value = in.closed(value)
	}
	// A row is mostly addressed just to call its methods, which is no reason to leave SQL.
	isRow := v.Escapes && v.Type.Kind == tree.KindStruct && slices.Contains(fr.lambda.Params, v) && in.onRow(value)
	if v.Escapes && !isRow && !in.isStatic(value) && !value.Info().Type.IsQuery() {
		value = in.let(v.Name, value, list) // its address is not that of the caller's variable
		in.noteLocal(value.(*tree.Ref).Var, addressed)
	} else {
		value = in.name(v.Name, value, list)
	}
	in.bind(fr, v, value, v.Assigned)
}

func (in *inliner) rowValues(fr *frame, exprs []tree.Expr, n int, returns bool, list *lets) []tree.Expr {
	values := in.operands(fr, exprs)
	for i := 0; i < len(values) && !returns; i++ {
		in.checkEffects(values[i])
	}
	if len(values) != 1 || n < 2 {
		return values
	}
	packed := in.name("values", pack(values[0]), list)
	values = make([]tree.Expr, n)
	for i := range values {
		field := tree.FieldOf(packed, i)
		values[i] = in.field(packed, field, field.Meta)
	}
	return values
}

// rowStmts reduces list, followed by then, to one expression.
func (in *inliner) rowStmts(fr *frame, list []tree.Stmt, then next) tree.Expr {
	var lets lets
	for i, s := range list {
		in.step(fr.origin(s.Where()))
		rest := func() tree.Expr { return in.rowStmts(fr, list[i+1:], then) }
		if value := in.rowStmt(fr, s, &lets, rest); value != nil {
			return in.around(lets, value)
		}
	}
	return in.around(lets, then())
}

// rowStmt reduces s. It returns nil if the next statement simply follows, and
// else the value of s and the rest.
func (in *inliner) rowStmt(fr *frame, s tree.Stmt, list *lets, rest next) tree.Expr {
	at := fr.origin(s.Where())
	switch s := s.(type) {
	case *tree.Declare:
		if fr.updates {
			in.updating.noteAliases(s.Values)
		}
		values := in.rowValues(fr, s.Values, len(s.Vars), false, list)
		for i, v := range s.Vars {
			if values == nil {
				in.rowDefine(fr, v, &tree.Zero{Meta: tree.Meta{Origin: at, Type: fr.typ(v.Type)}}, list)
			} else {
				in.rowDefine(fr, v, values[i], list)
			}
			if fr.updates && v.Type.IsQuery() && i < len(s.Values) {
				in.updating.noteReader(fr.slots[v], s.Values[i])
			}
		}
	case *tree.Assign:
		in.rowAssign(fr, s, list)
	case *tree.Return:
		return fr.result(in.rowValues(fr, s.Values, len(fr.lambda.Type.Results), true, list))
	case *tree.If:
		return in.rowIf(fr, s, list, rest)
	case *tree.Block:
		fr.setTargets(s.Label, targets{leave: rest})
		return in.rowStmts(fr, s.Body, rest)
	case *tree.Branch:
		if s.Keyword == token.CONTINUE {
			return fr.onward[s.Label].again()
		}
		return fr.onward[s.Label].leave()
	case *tree.Range:
		return in.rowRange(fr, s, rest)
	case *tree.Do:
		return in.rowDo(fr, s, rest)
	case *tree.Unsupported:
		panic(giveUp{at, finding.Unsupported, "cannot translate " + s.What})
	default:
		panic(loopIn(at))
	}
	return nil
}

func loopIn(at tree.Origin) giveUp {
	return giveUp{at, finding.Unsupported, "cannot translate a loop inside a lambda; use slices.Contains or a subquery, or loop outside the lambda and add a Where in each round"}
}

func (fr *frame) setTargets(label *tree.Label, t targets) {
	if fr.onward == nil {
		fr.onward = map[*tree.Label]targets{}
	}
	fr.onward[label] = t
}

func (in *inliner) rowDo(fr *frame, s *tree.Do, rest next) tree.Expr {
	meta := fr.meta(s.X)
	if b, ok := s.X.(*tree.Builtin); ok && b.Name == "panic" && len(fr.lambda.Type.Results) == 1 {
		if meta.Type = fr.typ(fr.lambda.Type.Results[0]); mapping.IsColumn(meta.Type) {
			return &tree.Builtin{Meta: meta, Name: b.Name, Args: in.plainAll(in.operands(fr, b.Args))}
		}
	}
	if call, ok := s.X.(*tree.Call); ok && fr.updates && s.Keyword == token.ILLEGAL {
		parts := in.operands(fr, append([]tree.Expr{call.Fun}, call.Args...))
		if slices.ContainsFunc(parts[1:], in.updating.points) {
			return in.procedure(site{Meta: meta, fun: parts[0], name: fr.origin(call.Fun.Info().Origin), args: parts[1:], spread: call.Spread}, rest)
		}
	}
	panic(giveUp{meta.Origin, finding.SideEffect, gosrc.Text(s.X) + " is there only for its side effects, which SQL cannot have; move it out of the lambda"})
}

func (in *inliner) rowAssign(fr *frame, s *tree.Assign, list *lets) {
	values := in.rowValues(fr, s.Values, len(s.Targets), false, list)
	if !slices.ContainsFunc(s.Targets, func(target tree.Expr) bool { return target != nil }) && slices.ContainsFunc(s.Values, hasCall) {
		panic(giveUp{fr.origin(s.Origin), finding.SideEffect, "this value is thrown away, so it is there only for its side effects"})
	}
	if s.Op != token.ASSIGN {
		old := in.expr(fr, s.Targets[0])
		values[0] = &tree.Binary{Meta: tree.Meta{Origin: fr.origin(s.Origin), Type: old.Info().Type}, Op: s.Op, X: old, Y: values[0]}
	}
	for i, value := range values {
		values[i] = in.name("value", value, list)
	}
	for i, target := range s.Targets {
		if target == nil {
			continue
		}
		if fr.updates {
			in.updating.checkAliases(target, fr.origin(target.Info().Origin))
		}
		in.store(fr, target, target, values[i], list)
	}
	if fr.updates {
		in.updating.noteAliases(s.Values)
	}
}

// store gives place, which is target or holds it, a new value.
func (in *inliner) store(fr *frame, target, place, value tree.Expr, list *lets) {
	at := fr.origin(target.Info().Origin)
	switch place := place.(type) {
	case *tree.Ref:
		s := fr.lookup(place.Var)
		if s == nil || !s.inRow {
			break
		}
		if s.pinned || fr.slots[place.Var] == nil {
			panic(giveUp{at, finding.Capture, place.Var.Name + " is changed after its address was taken or a closure captured it; use a new variable"})
		}
		in.state.values[s] = value
		return
	case *tree.Field:
		old := in.expr(fr, place.X)
		changed := &tree.Composite{Meta: *old.Info()}
		for i, f := range changed.Type.Fields {
			field := tree.FieldOf(old, i)
			field.Implicit = true
			elem := in.field(old, field, field.Meta)
			if i == place.Index {
				elem = value
			}
			if _, zero := elem.(*tree.Zero); !zero && f.Name != "_" {
				changed.Fields, changed.Elems = append(changed.Fields, i), append(changed.Elems, elem)
			}
		}
		in.store(fr, target, place.X, in.name("value", changed, list), list)
		return
	case *tree.Unary:
		if fr.updates && in.updating.points(in.expr(fr, place.X)) {
			in.state.values[in.updating.row] = value
			return
		}
		// In an Update, *r.N = 1 is r.N = new(1).
		if _, isField := place.X.(*tree.Field); isField && fr.updates {
			in.store(fr, target, place.X, &tree.Unary{Meta: fr.meta(place.X), Op: token.AND, X: value}, list)
			return
		}
	}
	panic(sideEffect(at, target))
}

func (in *inliner) rowIf(fr *frame, s *tree.If, list *lets, rest next) tree.Expr {
	cond := in.expr(fr, s.Cond)
	in.checkEffects(cond)
	if b, known := boolValue(cond); known && b {
		return in.rowStmts(fr, s.Then, rest)
	} else if known {
		return in.rowStmts(fr, s.Else, rest)
	}
	both := func(then next) *tree.Cond {
		before := in.state
		c := &tree.Cond{If: cond}
		in.state = before.fork()
		c.Then = in.closed(in.rowStmts(fr, s.Then, then))
		in.state = before.fork()
		c.Else = in.closed(in.rowStmts(fr, s.Else, then))
		in.state, c.Meta = before, tree.Meta{Origin: fr.origin(s.Origin), Type: c.Then.Info().Type}
		return c
	}
	slots, simple := in.assignedIn(fr, s)
	if !simple {
		return both(rest)
	}
	// Where no arm jumps, the variables become conditional and the rest is not copied.
	merged := in.name("value", both(func() tree.Expr {
		values := make([]tree.Expr, len(slots))
		for i, s := range slots {
			values[i] = in.state.values[s]
		}
		if len(values) == 1 {
			return values[0]
		}
		return structOf(fr.origin(s.Origin), values)
	}), list)
	for i, s := range slots {
		if in.state.values[s] = merged; len(slots) > 1 {
			in.state.values[s] = tree.FieldOf(merged, i)
		}
	}
	return nil
}

// assignedIn returns the outer variables that s assigns, and whether s always
// goes on to the next statement with only plain values changed.
func (in *inliner) assignedIn(fr *frame, s *tree.If) (slots []*slot, simple bool) {
	if fr.updates {
		slots = append(slots, in.updating.row)
	}
	jumps := hasStmt([]tree.Stmt{s}, func(s tree.Stmt) bool {
		switch s := s.(type) {
		case *tree.Return, *tree.Branch:
			return true
		case *tree.Do:
			_, isCall := s.X.(*tree.Call)
			return !isCall
		case *tree.Assign:
			for _, target := range s.Targets {
				base, _ := baseOf(target)
				if ref, ok := base.(*tree.Ref); ok {
					if slot := fr.slots[ref.Var]; slot != nil && in.state.values[slot] != nil && !slices.Contains(slots, slot) {
						slots = append(slots, slot)
					}
				}
			}
		}
		return false
	})
	return slots, !jumps && !slices.ContainsFunc(slots, func(s *slot) bool { return isStaticType(s.source.Type) })
}

// rowRange unrolls a range over a literal.
func (in *inliner) rowRange(fr *frame, s *tree.Range, rest next) tree.Expr {
	x := in.expr(fr, s.X)
	elems, ok := in.elements(x)
	if c, literal := x.(*tree.Composite); literal && isList(c) {
		elems, ok = c.Elems, true
	}
	if !ok && in.isSupplied(x) && HoldsFunc(x.Info().Type) {
		panic(giveUp{fr.origin(s.Origin), finding.Deferred, ""})
	} else if !ok {
		panic(loopIn(fr.origin(s.Origin)))
	}
	fr.unrolled = true
	var round func(i int) tree.Expr
	round = func(i int) tree.Expr {
		if i == len(elems) {
			return rest()
		}
		// A later round binds the same variables, and this one may go on after it.
		slots, onward := maps.Clone(fr.slots), maps.Clone(fr.onward)
		defer func() { fr.slots, fr.onward = slots, onward }()
		var lets lets
		if s.Key != nil {
			in.rowDefine(fr, s.Key, tree.IntConst(i), &lets)
		}
		if s.Value != nil {
			in.rowDefine(fr, s.Value, elems[i], &lets)
		}
		again := func() tree.Expr { return round(i + 1) }
		fr.setTargets(s.Label, targets{leave: rest, again: again})
		return in.around(lets, in.rowStmts(fr, s.Body, again))
	}
	return round(0)
}
