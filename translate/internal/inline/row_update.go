package inline

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// An update is the lambda of an Update or a Merge that is being reduced. That lambda returns nothing, and
// changes its row through a pointer. It is reduced to the row that it leaves behind:
//
//	func(r *R) { r.N++ }  =>  func(r *R) R { old := *r; return R{ID: old.ID, N: old.N + 1} }
type update struct {
	pointer *tree.Var
	row     *slot // what pointer points to
}

// isRowPointer reports whether v is the pointer to the row. Outside an Update, u is nil and nothing is.
func (u *update) isRowPointer(v value) bool {
	ref, ok := exprAs[*tree.Ref](v)
	return ok && u != nil && ref.Var == u.pointer
}

// updatedRow returns the row of the Update as it stands here.
func (in *inliner) updatedRow() value { return in.state.values[in.update.row] }

// reduceUpdateBody returns the row that the call s leaves behind. fr is the frame of the reduced lambda.
func (in *inliner) reduceUpdateBody(fr *frame, s site) tree.Expr {
	pointer := fr.lambda.Params[0]
	meta := tree.Meta{Origin: s.meta.Origin, Type: pointer.Type.Elem}
	stored := &tree.Unary{Meta: meta, Op: token.MUL, X: tree.RefTo(pointer)}
	old := in.rowVariable(pointer.Name, meta.Type)
	var changed tree.Expr
	why := in.attemptRowCode(func() {
		in.state = in.state.fork()
		in.update = &update{pointer: pointer, row: in.bind(fr, old, code{&tree.Ref{Meta: meta, Var: old}})}
		in.follow(in.update.row)
		in.noteStoredRow(old)
		changed = in.rowExpr(in.reduceProcedure(s, nil, func() value {
			in.checkNoStalePointerInRow()
			return in.updatedRow()
		}))
	})
	if why != nil {
		return why.around(stored)
	}
	return &tree.Let{Meta: meta, Var: old, Value: stored, Body: changed}
}

// reduceProcedure reduces a call that changes the row of an Update, and then all that follows.
// list has an aim for each argument.
func (in *inliner) reduceProcedure(s site, list aims, then continuation) value {
	if direct := s.direct(); len(direct.args) > len(s.args) {
		list = append(aims{{}}, list...) // for the receiver
	}
	s = s.direct()
	var callee *frame
	switch f := s.fun.(type) {
	case *choice:
		return in.reduceProcedureChoice(f, s, list, then)
	case *closure:
		callee = in.rowFrame(f)
	case *function:
		if !in.hasBody(f.node) {
			in.giveUp(obstaclef(s.name, finding.Call,
				"cannot translate a call of %s in an Update; assign to the row's fields", f.node.Name))
		}
		callee = in.helperFrame(f.node, s)
	default:
		why := obstaclef(s.name, finding.Structural, unknownStructural, describe(unconverted(f)))
		if in.isFromCaller(f) {
			why.code = finding.Deferred
		}
		in.giveUp(why)
	}
	if why := in.whyNotEnter(callee, s.meta.Origin); why != nil {
		in.giveUp(why)
	}
	callee.row.updates = true
	callee.row.returns = func([]value) value { return then() }
	return in.rowBody(callee, s, list)
}

func (in *inliner) reduceProcedureChoice(f *choice, s site, list aims, then continuation) value {
	out := &tree.Choice{Guards: f.guards}
	before := in.state
	for _, variant := range f.variants {
		in.state = before.fork()
		s.fun = variant
		out.Variants = append(out.Variants, in.rowExpr(in.reduceProcedure(s, list, then)))
	}
	out.Meta = *out.Variants[0].Info()
	return code{out}
}

// isMapInRow reports whether e is a map that is a field of the row of an Update, at any depth.
func (in *inliner) isMapInRow(fr *frame, e tree.Expr) bool {
	if !fr.row.updates || e.Info().Type.Kind != tree.KindMap {
		return false
	}
	for {
		switch inner := e.(type) {
		case *tree.Field:
			e = inner.X
		case *tree.Index:
			e = inner.X
		case *tree.Unary:
			if _, isInRow := in.targetInRow(fr, inner.X); isInRow {
				return true
			}
			e = inner.X
		default:
			return false
		}
	}
}

// editMap changes a map of the row, through the named function of linqrt. That returns a changed copy:
//
//	r.M[k] = v  =>  r.M = WithKey(r.M, k, v)
func (in *inliner) editMap(fr *frame, target, m tree.Expr, function string, locals *lets, args ...value) {
	operands := append([]tree.Expr{in.evalAsGo(fr, m)}, in.allAsGo(args)...)
	edited := tree.CallOf(gosrc.Runtime, function, fr.typ(m.Info().Type), operands...)
	edited.Origin = fr.origin(target.Info().Origin)
	in.store(fr, target, m, in.name("value", in.fromGo(edited), locals), locals)
}

// rowDelete reduces delete(r.M, k) in an Update. It reports whether s is that.
func (in *inliner) rowDelete(fr *frame, s *tree.Do, locals *lets) bool {
	call, ok := s.X.(*tree.Builtin)
	if !ok || call.Name != "delete" || s.Keyword != token.ILLEGAL || !in.isMapInRow(fr, call.Args[0]) {
		return false
	}
	m := call.Args[0]
	entry := &tree.Index{Meta: tree.Meta{Origin: call.Origin, Type: m.Info().Type.Elem}, X: m, Key: call.Args[1]}
	in.noteAssignment(fr, entry, nil)
	in.editMap(fr, entry, m, "WithoutKey", locals, in.eval(fr, entry.Key))
	return true
}
