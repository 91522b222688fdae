package bind

import (
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

func (b *binder) binary(e *tree.Binary, x, y value) value {
	parts := []value{x, y}
	switch t := x.typ(); {
	case e.Op == token.LAND:
		return b.lift(e, parts, false, func() *sqlir.Expr { return sqlir.And(b.operand(x, e), b.operand(y, e)) })
	case e.Op == token.LOR:
		return b.lift(e, parts, false, func() *sqlir.Expr { return sqlir.Or(b.operand(x, e), b.operand(y, e)) })
	case e.Op == token.EQL || e.Op == token.NEQ:
		return b.equality(e, x, y)
	case e.Op.Precedence() == token.LSS.Precedence():
		return b.lift(e, parts, false, func() *sqlir.Expr { return b.compare(b.operand(x, e), e.Op.String(), b.operand(y, e)) })
	case t.Kind == tree.KindString:
		return b.lift(e, parts, false, func() *sqlir.Expr { return b.stringForm("concat", e.Type, b.operand(x, e), b.operand(y, e)) })
	case t.Kind == tree.KindFloat:
		// Go divides by zero to give an infinity, which only Go does exactly.
		inexact := e.Op == token.QUO && !isNonzero(y)
		return b.lift(e, parts, inexact, func() *sqlir.Expr { return b.rounded(b.floatOp(e.Op, b.operand(x, e), b.operand(y, e), inexact), e) })
	case t.IsInteger():
		overflows := e.Op == token.ADD || e.Op == token.SUB || e.Op == token.MUL || e.Op == token.SHL
		return b.lift(e, parts, overflows && !wrapsInSQL(t), func() *sqlir.Expr {
			result := b.intOp(e.Op, b.integer(x, e), b.integer(y, e), isNonzero(y))
			if overflows || e.Op == token.QUO && t.Kind == tree.KindInt && t.Bits < 32 {
				return b.overflowed(result, t)
			}
			return result
		})
	}
	return b.unsupported(e, parts)
}

// constantOf returns the value of v if it is a constant, and else nil.
func constantOf(v value) constant.Value {
	if k, ok := v.(*known); ok {
		if c, ok := k.expr.(*tree.Const); ok {
			return c.Value
		}
	}
	return nil
}

func isNonzero(v value) bool {
	c := constantOf(v)
	return c != nil && constant.Sign(c) != 0
}

// integer returns an operand of integer arithmetic, which is signed in SQL.
func (b *binder) integer(v value, at place) *sqlir.Expr {
	e := b.operand(v, at)
	if v.typ().Kind == tree.KindUint && e.Op == sqlir.OpRef {
		return b.d.Call("signed", sqlir.Int, e)
	}
	return e
}

// arith returns x op y in 64 bits.
func (b *binder) arith(x *sqlir.Expr, op string, y *sqlir.Expr) *sqlir.Expr {
	switch {
	case x.Is(sqlir.Wide) || y.Is(sqlir.Wide):
	case x.Op == sqlir.OpLiteral && y.Op != sqlir.OpLiteral:
		y = b.d.Wide(y)
	default:
		x = b.d.Wide(x)
	}
	return sqlir.Arith(x, op, y)
}

func (b *binder) intOp(op token.Token, x, y *sqlir.Expr, nonzero bool) *sqlir.Expr {
	switch op {
	case token.ADD, token.SUB, token.MUL:
		return b.arith(x, op.String(), y)
	case token.QUO, token.REM:
		// SQL may divide before it tests the guard that Go tests first.
		if !nonzero {
			y = b.d.Call("nonzero", sqlir.Int, y).With(sqlir.Nullable, sqlir.NotePanic)
		}
		if op == token.REM {
			return b.d.Call("remainder", sqlir.Int, x, y)
		}
		return b.d.Call("divide/int", sqlir.Int, x, y)
	case token.AND_NOT:
		op, y = token.AND, b.complement(y)
	}
	name := map[token.Token]string{token.AND: "and", token.OR: "or", token.XOR: "xor", token.SHL: "shift/left", token.SHR: "shift/right"}[op]
	return b.d.Call(name, sqlir.Int, x, y).With(sqlir.Wide, 0)
}

func (b *binder) complement(x *sqlir.Expr) *sqlir.Expr { return sqlir.Arith(sqlir.Integer(-1), "-", x) }

// wrapsInSQL reports whether arithmetic on t is left to SQL in the last
// projection. The small types wrap there as in Go, and int64 has nowhere better to go.
func wrapsInSQL(t *tree.Type) bool { return t.Bits < 32 || t.Bits == 64 && t.Kind == tree.KindInt }

// overflowed returns a result that may lie outside t. The types whose
// wrapping programs rely on do wrap; the others get a note.
func (b *binder) overflowed(e *sqlir.Expr, t *tree.Type) *sqlir.Expr {
	if t.Bits == 64 || t.Bits == 32 && t.Kind == tree.KindInt {
		return e.With(0, sqlir.NoteOverflow)
	}
	return b.wrapped(e, t)
}

// wrapped returns the low bits of e, as a value of the narrow type t.
func (b *binder) wrapped(e *sqlir.Expr, t *tree.Type) *sqlir.Expr {
	mask, half := sqlir.Integer(1<<t.Bits-1), sqlir.Integer(1<<(t.Bits-1))
	low := b.intOp(token.AND, e, mask, true)
	if t.Kind == tree.KindUint {
		return low
	}
	return sqlir.Arith(b.intOp(token.AND, sqlir.Arith(low, "+", half), mask, true), "-", half)
}

func (b *binder) floatOp(op token.Token, x, y *sqlir.Expr, mayBeZero bool) *sqlir.Expr {
	switch {
	case op != token.QUO:
		return b.arith(x, op.String(), y)
	case mayBeZero:
		return b.d.Call("divide/anyhow", sqlir.Float, x, y).With(sqlir.Wide|sqlir.Nullable|sqlir.NaN, sqlir.NoteNaN)
	}
	return b.d.Call("divide/float", sqlir.Float, x, y).With(sqlir.Wide, 0)
}

// rounded returns e rounded to the type of node, if that is float32.
func (b *binder) rounded(e *sqlir.Expr, node tree.Expr) *sqlir.Expr {
	if node.Info().Type.Bits == 64 {
		return e
	}
	if b.d.Form("float32") == nil {
		b.reportf(node, finding.Dialect, "%s cannot round to float32; convert the operands to float64", b.d.Name)
	}
	return b.d.Call("float32", sqlir.Float, e).With(sqlir.Wide, 0)
}

// negate binds -x and ^x.
func (b *binder) negate(e *tree.Unary, x value) value {
	t := e.Type
	if t.Kind != tree.KindFloat && !t.IsInteger() {
		return b.unsupported(e, []value{x})
	}
	return b.lift(e, []value{x}, t.IsInteger() && !wrapsInSQL(t), func() *sqlir.Expr {
		operand := b.integer(x, e)
		result := b.complement(operand)
		if e.Op == token.SUB {
			operand = b.d.Wide(operand)
			result = sqlir.New(sqlir.Expr{Op: sqlir.OpNegate, Kind: operand.Kind, Traits: operand.Traits, Args: []*sqlir.Expr{operand}})
		}
		if t.Kind == tree.KindUint || t.Kind == tree.KindInt && t.Bits < 32 {
			return b.overflowed(result, t)
		}
		return result
	})
}

func (b *binder) convert(e *tree.Convert, x value) value {
	from, to := x.typ(), e.Type
	fromClass, _ := mapping.Classify(from)
	toClass, _ := mapping.Classify(to)
	parts := []value{x}
	if _, ok := x.(*known); ok {
		return retyped(x, e.Meta)
	}
	switch {
	case to.Kind == tree.KindInterface:
		return &computed{node: e, parts: parts, why: b.causes(parts)}
	case tree.Identical(from, to):
		return x
	case fromClass == mapping.Custom || toClass == mapping.Custom:
		return b.inGo(e, parts, finding.Call, "cannot convert %s to %s in SQL, which only sees what a Value method gives", from, to)
	case from.IsInteger() && to.IsInteger():
		return b.resize(e, x)
	case from.Kind == to.Kind && from.Bits <= to.Bits && fromClass == toClass:
		return retyped(x, e.Meta)
	case to.Kind == tree.KindFloat && (from.IsInteger() || from.Kind == tree.KindFloat):
		return b.lift(e, parts, false, func() *sqlir.Expr {
			return b.rounded(b.d.Call("float", sqlir.Float, b.sql(x, e)).With(sqlir.Wide, 0), e)
		})
	case from.Kind == tree.KindFloat && to.IsInteger():
		return b.lift(e, parts, to.Bits < 64, func() *sqlir.Expr {
			return b.d.Call("int", sqlir.Int, b.sql(x, e)).With(sqlir.Wide, sqlir.NoteOverflow)
		})
	case from.Kind == tree.KindString && to.IsBytes(), from.IsBytes() && to.Kind == tree.KindString:
		return b.lift(e, parts, false, func() *sqlir.Expr { return b.d.Bytes(b.sql(x, e)) })
	}
	return b.unsupported(e, parts)
}

// resize converts between integer types.
func (b *binder) resize(e *tree.Convert, x value) value {
	from, to := x.typ(), e.Type
	holdsAll := from.Kind == to.Kind && from.Bits <= to.Bits || to.Kind == tree.KindInt && (from.Bits < to.Bits || to.Bits == 64)
	return b.lift(e, []value{x}, !holdsAll && to.Bits == 64, func() *sqlir.Expr {
		switch {
		case holdsAll:
			return b.integer(x, e)
		case to.Bits == 64:
			return b.integer(x, e).With(0, sqlir.NoteOverflow)
		}
		return b.wrapped(b.integer(x, e), to)
	})
}
