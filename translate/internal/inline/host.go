package inline

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/finding"
	"github.com/linqvet/linqvet/internal/gosrc"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// stmts writes host code.
func (in *inliner) stmts(fr *frame, list []tree.Stmt) {
	for _, s := range list {
		if in.state == nil && fr.atGoto == nil {
			return
		} else if in.state == nil {
			in.state = fr.atGoto.fork()
		}
		in.stmt(fr, s)
	}
}

func (in *inliner) stmt(fr *frame, s tree.Stmt) {
	switch s := s.(type) {
	case *tree.Declare:
		in.declareStmt(fr, s)
	case *tree.Assign:
		in.assignStmt(fr, s)
	case *tree.Do:
		in.doStmt(fr, s)
	case *tree.If:
		in.ifStmt(fr, s)
	case *tree.For:
		in.forStmt(fr, s)
	case *tree.Range:
		in.rangeStmt(fr, s)
	case *tree.Block:
		j := in.junction()
		fr.setJump(s.Label, j)
		body := in.collect(func() { in.stmts(fr, s.Body); in.arrive(j, nil) })
		in.emit(&tree.Block{Label: j.label, Body: body})
		in.join(j, nil)
	case *tree.Branch:
		in.jump(fr.jumps[s.Label], s.Keyword, nil)
	case *tree.Return:
		in.returnStmt(fr, s)
	case *tree.Unsupported:
		in.refuse(fr.origin(s.Origin), finding.Unsupported, "%s cannot be copied into the generated method; move it into a function that has no query", s.What)
		before := in.state.fork()
		in.stmts(fr, s.Body)
		if in.state = before; s.What == "goto" {
			fr.atGoto = before.fork()
		}
	}
}

func (fr *frame) setJump(label *tree.Label, j *junction) {
	if fr.jumps == nil {
		fr.jumps = map[*tree.Label]*junction{}
	}
	fr.jumps[label] = j
}

// values evaluates the right side of an assignment of n values.
func (in *inliner) values(fr *frame, list []tree.Expr, n int) []tree.Expr {
	values := in.operands(fr, list)
	if len(values) == 1 && n > 1 {
		return in.unpack(fr, values[0])
	}
	return values
}

// unpack returns the several values of e.
func (in *inliner) unpack(fr *frame, e tree.Expr) []tree.Expr {
	if c, ok := e.(*tree.Composite); ok {
		return c.Elems
	}
	t := e.Info().Type
	values := make([]tree.Expr, len(t.Fields))
	if fr.row {
		packed := pack(e)
		for i := range values {
			values[i] = tree.FieldOf(packed, i)
		}
		return values
	}
	d := &tree.Declare{Values: []tree.Expr{e}}
	for i, f := range t.Fields {
		d.Vars = append(d.Vars, in.temp("value", f.Type))
		values[i] = in.sourced(&tree.Ref{Meta: tree.Meta{Origin: e.Info().Origin, Type: f.Type}, Var: d.Vars[i]})
	}
	in.emit(d)
	return values
}

func (in *inliner) declareStmt(fr *frame, s *tree.Declare) {
	values := in.operands(fr, s.Values)
	if in.state == nil {
		return
	}
	if len(values) == 1 && len(s.Vars) > 1 {
		converts := false
		for i, result := range values[0].Info().Type.Fields {
			converts = converts || s.Vars[i].Type.Kind == tree.KindInterface && !tree.Identical(result.Type, fr.typ(s.Vars[i].Type))
		}
		if _, inlined := values[0].(*tree.Composite); !inlined && !converts {
			d := &tree.Declare{Values: values}
			for _, v := range s.Vars {
				d.Vars = append(d.Vars, in.variable(fr, v))
				in.adopt(fr, v, d.Vars[len(d.Vars)-1])
			}
			in.emit(d)
			return
		}
		values = in.unpack(fr, values[0])
	}
	for i, v := range s.Vars {
		var value tree.Expr = &tree.Zero{Meta: tree.Meta{Origin: fr.origin(s.Origin), Type: fr.typ(v.Type)}}
		if values != nil {
			value = values[i]
		}
		in.define(fr, v, value)
		in.probe(fr, fr.origin(tree.Origin{Pos: v.Pos, End: v.Pos + token.Pos(len(v.Name))}), value)
	}
}

func (in *inliner) assignStmt(fr *frame, s *tree.Assign) {
	static := slices.ContainsFunc(s.Targets, func(t tree.Expr) bool { return fr.varying(t) != nil })
	out := &tree.Assign{StmtMeta: fr.at(s), Op: s.Op}
	places := make([]tree.Expr, len(s.Targets)) // of the targets with calls, which come before the values'
	for i, target := range s.Targets {
		if target != nil && hasCall(target) {
			places[i] = in.callsMade(in.target(fr, target))
		}
	}
	values := in.operands(fr, s.Values)
	if in.state == nil {
		return
	}
	if _, inlined := values[0].(*tree.Composite); len(values) < len(s.Targets) && (static || inlined) {
		values = in.unpack(fr, values[0])
	}
	for i, value := range values {
		if static {
			values[i] = in.stable(value, "value")
		}
	}
	for i, target := range s.Targets {
		if target != nil {
			in.noteAssignment(fr, target)
		}
		if slot := fr.varying(target); slot != nil {
			in.assignStatic(slot, values[i], fr.origin(s.Origin))
			in.probe(fr, fr.origin(target.Info().Origin), values[i])
			continue
		}
		if i < len(values) {
			if target == nil && (in.tied[values[i]] || in.isStatic(values[i])) {
				in.stable(values[i], "value") // for its calls
				continue
			}
			out.Values = append(out.Values, in.plain(values[i]))
		}
		if places[i] == nil {
			places[i] = in.target(fr, target)
		}
		out.Targets = append(out.Targets, places[i])
	}
	if len(out.Targets) > 0 {
		in.emit(out)
	}
}

// callsMade makes the calls in a target now.
func (in *inliner) callsMade(place tree.Expr) tree.Expr {
	if index, ok := place.(*tree.Index); ok && hasCall(index.Key) {
		return &tree.Index{Meta: index.Meta, X: in.callsMade(index.X), Key: in.stable(index.Key, "key")}
	}
	switch place.(type) {
	case *tree.Field, *tree.Index, *tree.Unary:
		return tree.MapChildren(place, in.callsMade)
	case *tree.Call:
		return in.stable(place, "value")
	}
	return place
}

func (in *inliner) target(fr *frame, e tree.Expr) tree.Expr {
	target := in.expr(fr, e)
	if !in.checkHolder(fr, e) && in.tied[target] {
		in.refuse(target.Info().Origin, finding.Escape, "a table of the schema is assigned to, but it stands for the database; use a local variable")
	}
	return target
}

// varying returns the slot of e, if e is a static variable that gets assigned.
func (fr *frame) varying(e tree.Expr) *slot {
	if ref, ok := e.(*tree.Ref); ok {
		if s := fr.lookup(ref.Var); s != nil && s.varies && !s.row {
			return s
		}
	}
	return nil
}

// noteAssignment checks an assignment by host code against the lambdas around and before it.
func (in *inliner) noteAssignment(fr *frame, target tree.Expr) {
	at := fr.origin(target.Info().Origin)
	base, whole := baseOf(target)
	var s *slot
	if ref, ok := base.(*tree.Ref); ok {
		s = fr.lookup(ref.Var)
	}
	_, global := base.(*tree.Global)
	switch {
	case in.rows > 0 && (global || s != nil && !s.inRow):
		why := sideEffect(at, target)
		in.report(why.at, why.code, "%s", why.reason)
	case s == nil:
	case s.row:
		panic(giveUp{at, finding.Unsupported, "cannot translate an assignment to " + s.source.Name + " from inside a closure"})
	case whole || s.loops > 0 && parse.Root(target) != nil:
		in.noteChange(s, at)
	}
}

// baseOf returns the variable or other value that a target is reached from,
// and whether the target is all of it.
func baseOf(e tree.Expr) (base tree.Expr, whole bool) {
	switch e := e.(type) {
	case *tree.Field:
		base, _ = baseOf(e.X)
	case *tree.Index:
		base, _ = baseOf(e.X)
	case *tree.Unary:
		base, _ = baseOf(e.X)
	default:
		return e, true
	}
	return base, false
}

func sideEffect(at tree.Origin, target tree.Expr) giveUp {
	return giveUp{at, finding.SideEffect, "assigning to " + gosrc.Text(target) + " is a side effect, and SQL does not run a lambda once for each row; return the value instead"}
}

func (in *inliner) doStmt(fr *frame, s *tree.Do) {
	if call, ok := s.X.(*tree.Call); ok && s.Keyword != token.ILLEGAL {
		parts := in.operands(fr, append([]tree.Expr{call.Fun}, call.Args...))
		x := &tree.Call{Meta: fr.meta(call), Fun: in.plain(parts[0]), Args: in.plainAll(parts[1:]), Spread: call.Spread}
		in.emit(&tree.Do{StmtMeta: fr.at(s), Keyword: s.Keyword, X: x})
		return
	}
	x := in.expr(fr, s.X)
	if c, ok := x.(*tree.Composite); in.state == nil || in.tied[x] || ok && c.Type.Kind == tree.KindTuple {
		return
	}
	in.emit(&tree.Do{StmtMeta: fr.at(s), Keyword: s.Keyword, X: in.plain(x)})
	if b, ok := x.(*tree.Builtin); ok && b.Name == "panic" && s.Keyword == token.ILLEGAL {
		in.state = nil
	}
}

func (in *inliner) returnStmt(fr *frame, s *tree.Return) {
	values := in.values(fr, s.Values, len(fr.lambda.Type.Results))
	if in.state == nil {
		return
	}
	if fr.exit != nil {
		in.jump(fr.exit, token.BREAK, values)
		return
	}
	if fr.yields {
		in.yield(values[0], values[1:], fr.origin(s.Origin))
	} else {
		in.emit(&tree.Return{StmtMeta: fr.at(s), Values: in.plainAll(values)})
	}
	in.state = nil
}

// yield returns the rows of q, unless the error beside it is set.
func (in *inliner) yield(q tree.Expr, rest []tree.Expr, at tree.Origin) {
	_, none := q.(*tree.Zero)
	if len(rest) > 0 {
		if _, succeeds := rest[0].(*tree.Zero); !succeeds {
			err := in.stable(in.plain(rest[0]), "err")
			null := &tree.Zero{Meta: *err.Info()}
			if none {
				in.emit(&tree.Return{Values: []tree.Expr{err}})
				return
			}
			in.emit(&tree.If{Cond: tree.Test(err, token.NEQ, null), Then: []tree.Stmt{&tree.Return{Values: []tree.Expr{err}}}})
			rest = []tree.Expr{null}
		}
	}
	if !in.touches(q) {
		meta := tree.Meta{Origin: at, Type: &tree.Type{Kind: tree.KindTuple}}
		in.emit(&tree.Do{X: &tree.Builtin{Meta: meta, Name: tree.BuiltinYield, Args: []tree.Expr{in.plain(q)}}})
		in.emit(&tree.Return{Values: rest})
		return
	}
	in.run(q, nil, true)
}

// hostCall writes the body of a helper or closure in place of its call.
func (in *inliner) hostCall(callee *frame, s site) tree.Expr {
	leave, why := in.enter(callee, s.Origin)
	if leave != nil {
		defer leave()
		if hasDefer(callee.lambda) {
			why = giveUp{s.Origin, finding.Unsupported, "cannot inline a helper that has a defer, select or goto statement; move that into a function that has no query"}
		}
	}
	if why.code != "" {
		if !in.IsQuery {
			return in.plainCall(s)
		}
		in.report(why.at, why.code, "%s", why.reason)
		return in.failure(s)
	}
	for i, arg := range callee.parameters(s) {
		in.define(callee, callee.lambda.Params[i], arg)
	}
	for _, r := range callee.lambda.Results {
		in.define(callee, r, &tree.Zero{Meta: tree.Meta{Type: callee.typ(r.Type)}})
	}
	j := in.junction()
	callee.exit = j
	body := in.collect(func() { in.stmts(callee, callee.lambda.Body); in.arrive(j, nil) })
	in.emit(&tree.Block{Label: j.label, Body: body})
	return in.joinResults(j, s.Meta, callee.typs(callee.lambda.Type.Results))
}

func panicWith(text string) tree.Stmt {
	message := &tree.Const{Meta: tree.Meta{Type: tree.String}, Value: constant.MakeString(text)}
	return &tree.Do{X: &tree.Builtin{Meta: tree.Meta{Type: &tree.Type{Kind: tree.KindTuple}}, Name: "panic", Args: []tree.Expr{message}}}
}

// hostChoice calls whichever function was chosen.
func (in *inliner) hostChoice(fr *frame, f *tree.Choice, s site) tree.Expr {
	for i, arg := range s.args {
		s.args[i] = in.stable(arg, "value")
	}
	j, before := in.junction(), in.state
	var chain []tree.Stmt
	for i := range slices.Backward(f.Variants) {
		in.state, s.fun = before.fork(), f.Variants[i]
		body := in.branch(f.Guards[i].Text, func() {
			if _, isNil := s.fun.(*tree.Zero); isNil {
				in.emit(panicWith("call of a nil function"))
				return
			}
			values := []tree.Expr{in.apply(fr, s)}
			if len(f.Type.Results) == 0 {
				if _, inlined := values[0].(*tree.Composite); !inlined {
					in.emit(&tree.Do{X: values[0]})
				}
				values = nil
			} else if len(f.Type.Results) > 1 {
				values = in.unpack(fr, values[0])
			}
			in.arrive(j, values)
		})
		if chain != nil {
			body = []tree.Stmt{&tree.If{Cond: f.Guards[i].Cond, Then: body, Else: chain}}
		}
		chain = body
	}
	*in.block = append(*in.block, chain...)
	return in.joinResults(j, s.Meta, f.Type.Results)
}
