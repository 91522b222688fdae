package inline

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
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
