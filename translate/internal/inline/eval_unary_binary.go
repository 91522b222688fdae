package inline

import (
	"cmp"
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/translate/internal/effects"
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

func (in *inliner) evalUnary(fr *frame, e *tree.Unary, meta tree.Meta) value {
	x := in.evalPlace(fr, e.X)
	if _, ok := x.(*database); ok && schemaOf(meta.Type) != nil { // &db, or *db
		return &database{header: header{meta}}
	}
	switch e.Op {
	case token.AND:
		if o, ok := x.(*object); ok {
			return o.address
		}
		if _, isLiteral := e.X.(*tree.Composite); isLiteral && !fr.isRow && in.isObjectType(typeOf(x)) {
			return in.newObject(fr, x).address
		}
		if in.isHolder(x) {
			return &holderAddress{header: header{meta}, holder: x.(*literal)}
		}
		in.noteAddressTaken(fr, e.X)
	case token.MUL:
		if target := in.knownTarget(x); target != nil {
			return target
		}
	case token.NOT:
		if b, known := boolOf(x); known {
			return code{&tree.Const{Meta: meta, Value: constant.MakeBool(!b)}}
		}
	}
	return in.fromGo(&tree.Unary{Meta: meta, Op: e.Op, X: in.asGo(x)})
}

func addressOf(meta tree.Meta, x tree.Expr) tree.Expr {
	return &tree.Unary{Meta: meta, Op: token.AND, X: x}
}

// noteAddressTaken is for &place: from here on, place may change out of the inliner's sight.
func (in *inliner) noteAddressTaken(fr *frame, place tree.Expr) {
	s := cmp.Or(in.slotAt(fr, place), fr.lookup(effects.PlaceOf(place).Local()))
	if s != nil && s.tentative {
		in.giveUpOnSlot(s)
	}
	in.refuseHolderChange(fr, place)
	if s != nil && s.ofRowCode && fr.isRow {
		s.addressed = true
	}
}

// knownTarget returns what pointer points to, or nil if only the run can tell.
func (in *inliner) knownTarget(pointer value) value {
	if in.update.isRowPointer(pointer) {
		return in.updatedRow()
	}
	if address, ok := pointer.(*objectAddress); ok {
		return address.object
	}
	if address, ok := pointer.(*holderAddress); ok {
		return address.holder
	}
	if address, ok := exprAs[*tree.Unary](pointer); ok && address.Op == token.AND {
		return code{address.X}
	}
	return nil
}

func (in *inliner) evalBinary(fr *frame, e *tree.Binary, meta tree.Meta) value {
	if e.Op == token.LAND || e.Op == token.LOR {
		return in.evalShortCircuit(fr, e, meta)
	}
	if test := in.countedToTest(fr, e, meta); test != nil {
		return test
	}
	operands := in.evalAll(fr, []tree.Expr{e.X, e.Y})
	x := operands[0]
	y := operands[1]
	if typeOf(x).Kind == tree.KindFunc && (isZero(x) || isStatic(x)) || isObjectAddress(x) && isZero(y) { // a function can only be compared with nil
		if e.Op == token.EQL {
			return code{isNil(x)}
		}
		return code{not(isNil(x))}
	}
	a, aIsConst := exprAs[*tree.Const](x)
	b, bIsConst := exprAs[*tree.Const](y)
	isComparison := e.Op.Precedence() == token.EQL.Precedence()
	if aIsConst && bIsConst && isComparison && tree.Identical(a.Type, b.Type) {
		return code{&tree.Const{Meta: meta, Value: constant.MakeBool(constant.Compare(a.Value, e.Op, b.Value))}}
	}
	out := &tree.Binary{Meta: meta, Op: e.Op, X: in.asGo(x), Y: in.asGo(y)}
	if test := in.comparedAge(out); test != nil {
		return code{test}
	}
	return code{out}
}

// evalShortCircuit evaluates && and ||. If the right side of host code needs
// statements, they must run only when the left side has not decided:
//
//	a && q.Any()  =>  ok := a; if ok { result := run …; ok = result }
func (in *inliner) evalShortCircuit(fr *frame, e *tree.Binary, meta tree.Meta) value {
	left := in.eval(fr, e.X)
	if b, known := boolOf(left); known {
		if b == decidingValue(e.Op) {
			return left
		}
		return in.eval(fr, e.Y)
	}
	x := in.asGo(left)
	if fr.isRow {
		return code{&tree.Binary{Meta: meta, Op: e.Op, X: x, Y: in.evalAsGo(fr, e.Y)}}
	}
	var y tree.Expr
	before := in.state.fork()
	needed := in.collect(func() { y = in.evalAsGo(fr, e.Y) })
	in.checkTentativeUnchanged(before)
	if len(needed) == 0 {
		return code{&tree.Binary{Meta: meta, Op: e.Op, X: x, Y: y}}
	}
	ok := in.temp("ok", meta.Type)
	ok.Assigned = true
	in.declare(ok, x)
	var undecided tree.Expr = tree.RefTo(ok)
	if e.Op == token.LOR {
		undecided = tree.Not(undecided)
	}
	in.emit(&tree.If{Cond: undecided, Then: append(needed, trees.Assign(ok, y))})
	return code{&tree.Ref{Meta: meta, Var: ok}}
}

// decidingValue returns the operand that gives the result of && or || on its own.
func decidingValue(op token.Token) bool { return op == token.LOR }

// boolOf returns the value of v, if v is the constant true or false.
func boolOf(v value) (b, known bool) {
	c, ok := exprAs[*tree.Const](v)
	if !ok || c.Value.Kind() != constant.Bool {
		return false, false
	}
	return constant.BoolVal(c.Value), true
}

func not(x tree.Expr) tree.Expr {
	if b, known := boolOf(code{x}); known {
		return tree.BoolConst(!b)
	}
	return tree.Not(x)
}

// logic returns x && y or x || y, folded if it can be. The operands must have no effects.
func logic(x tree.Expr, op token.Token, y tree.Expr) tree.Expr {
	if b, known := boolOf(code{x}); known {
		if b == decidingValue(op) {
			return x
		}
		return y
	}
	if _, known := boolOf(code{y}); known {
		return logic(y, op, x)
	}
	return tree.Test(x, op, y)
}

// isNil returns the condition that the function f is nil.
func isNil(f value) tree.Expr {
	switch f := f.(type) {
	case code:
		if isZero(f) {
			return tree.BoolConst(true)
		}
		return tree.Test(f.expr, token.EQL, &tree.Zero{Meta: f.meta()})
	case *conversion:
		return isNil(f.function)
	case *choice:
		var result tree.Expr = tree.BoolConst(false)
		for i, variant := range f.variants {
			result = logic(result, token.LOR, logic(isNil(variant), token.LAND, f.guards[i].Cond))
		}
		return result
	}
	return tree.BoolConst(false)
}
