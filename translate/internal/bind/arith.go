package bind

import (
	"go/constant"
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// plainOps are the operators that all engines spell as Go does.
var plainOps = map[token.Token]sqlir.ArithOp{
	token.ADD: sqlir.Plus,
	token.SUB: sqlir.Minus,
	token.MUL: sqlir.Times,
}

var bitOps = map[token.Token]dialect.Op{
	token.AND: dialect.BitAnd,
	token.OR:  dialect.BitOr,
	token.XOR: dialect.BitXor,
	token.SHL: dialect.ShiftLeft,
	token.SHR: dialect.ShiftRight,
}

// arithmetic binds a binary operator that gives a value of its operands' type.
func (b *binder) arithmetic(e *tree.Binary, operands []value) value {
	x := operands[0]
	y := operands[1]
	t := x.typ()
	switch {
	case t.Kind == tree.KindString:
		return b.lift(e, operands, exact, func() sqlir.Expr {
			return b.applyToStrings(dialect.Concat, e.Type, b.operand(x, e), b.operand(y, e))
		})
	case t.Kind == tree.KindFloat:
		// Dividing by zero gives an infinity, which only Go does exactly.
		mayDivideByZero := e.Op == token.QUO && !isNonzero(y)
		return b.lift(e, operands, exactUnless(mayDivideByZero), func() sqlir.Expr { return b.rounded(b.floatOp(e, x, y), e) })
	case t.IsInteger():
		grows := e.Op == token.ADD || e.Op == token.SUB || e.Op == token.MUL || e.Op == token.SHL
		return b.lift(e, operands, exactUnless(grows && !wrapsInSQL(t)), func() sqlir.Expr {
			result := b.intOp(e, x, y)
			dividesLeastByMinusOne := e.Op == token.QUO && isSmallSigned(t)
			if grows || dividesLeastByMinusOne {
				return b.overflowed(result, t)
			}
			return result
		})
	}
	return b.unsupported(e, operands)
}

func isNonzero(v value) bool {
	c := constantOf(v)
	return c != nil && constant.Sign(c) != 0
}

func isSmallSigned(t *tree.Type) bool { return t.Kind == tree.KindInt && t.Bits < 32 }

// integer returns an operand of integer arithmetic, which is signed in SQL.
func (b *binder) integer(v value, at place) sqlir.Expr {
	e := b.operand(v, at)
	if v.typ().Kind == tree.KindUint && sqlir.IsRef(e) && !dialect.IsUnsigned(e) {
		return b.Dialect.Apply(dialect.ToSigned, sqlir.Int, e)
	}
	return e
}

// signed returns an integer that may be above math.MaxInt64 with its highest bit as a sign, and any other as it is.
func (b *binder) signed(e sqlir.Expr) sqlir.Expr {
	if dialect.IsUnsigned(e) {
		return b.Dialect.Apply(dialect.ToSigned, sqlir.Int, e)
	}
	return e
}

// wideArith returns x op y in 64 bits. One wide operand is enough for that.
func (b *binder) wideArith(x sqlir.Expr, op sqlir.ArithOp, y sqlir.Expr) sqlir.Expr {
	switch {
	case x.Is(sqlir.Wide) || y.Is(sqlir.Wide):
		return sqlir.Arith(x, op, y)
	case sqlir.IsLiteral(x) && !sqlir.IsLiteral(y):
		return sqlir.Arith(x, op, b.Dialect.Wide(y))
	}
	return sqlir.Arith(b.Dialect.Wide(x), op, y)
}

func (b *binder) intOp(e *tree.Binary, left, right value) sqlir.Expr {
	x := b.integer(left, e)
	y := b.integer(right, e)
	x = b.Dialect.BesideUnsigned(x, y)
	y = b.Dialect.BesideUnsigned(y, x)
	result := b.signedOp(e, x, y, isNonzero(right))
	if !dialect.IsUnsigned(x) && !dialect.IsUnsigned(y) {
		return result
	}
	if _, isBitOp := bitOps[e.Op]; isBitOp || e.Op == token.AND_NOT {
		result = b.Dialect.Apply(dialect.ToUnsigned, sqlir.Int, result)
	}
	return sqlir.WithType(result, dialect.Unsigned)
}

func (b *binder) signedOp(e *tree.Binary, x, y sqlir.Expr, yIsNonzero bool) sqlir.Expr {
	if op, ok := plainOps[e.Op]; ok {
		return b.wideArith(x, op, y)
	}
	if op, ok := bitOps[e.Op]; ok {
		return b.bitOp(x, op, y)
	}
	if e.Op == token.AND_NOT {
		return b.bitOp(x, dialect.BitAnd, complement(b.signed(y)))
	}
	if !yIsNonzero { // SQL may divide before it tests the guard that Go tests first
		y = mayPanic(sqlir.WithTraits(b.Dialect.Apply(dialect.NullIfZero, sqlir.Int, y), sqlir.Nullable))
	}
	if e.Op == token.REM {
		return b.Dialect.Apply(dialect.Remainder, sqlir.Int, x, y)
	}
	return b.Dialect.Apply(dialect.DivideInt, sqlir.Int, x, y)
}

func (b *binder) bitOp(x sqlir.Expr, op dialect.Op, y sqlir.Expr) sqlir.Expr {
	return sqlir.WithTraits(b.Dialect.Apply(op, sqlir.Int, x, y), sqlir.Wide)
}

// complement returns ^x.
func complement(x sqlir.Expr) sqlir.Expr { return sqlir.Arith(sqlir.Integer(-1), sqlir.Minus, x) }

// wrapsInSQL reports whether arithmetic on t is left to SQL in the last
// projection. The small types wrap there as in Go, and int64 has nowhere better to go.
func wrapsInSQL(t *tree.Type) bool { return t.Bits < 32 || t.Bits == 64 && t.Kind == tree.KindInt }

// overflowed returns a result that may lie outside t. The types whose
// wrapping programs rely on do wrap; the others get a note.
func (b *binder) overflowed(e sqlir.Expr, t *tree.Type) sqlir.Expr {
	if t.Bits == 64 || t.Bits == 32 && t.Kind == tree.KindInt {
		return sqlir.WithNotes(e, sqlir.NoteOverflow)
	}
	return b.wrapped(e, t)
}

// wrapped returns the low bits of e, as a value of the narrow type t.
func (b *binder) wrapped(e sqlir.Expr, t *tree.Type) sqlir.Expr {
	if t.Kind == tree.KindTypeParam { // a generic helper is only being checked
		return e
	}
	mask := sqlir.Integer(1<<t.Bits - 1)
	low := b.bitOp(e, dialect.BitAnd, mask)
	if t.Kind == tree.KindUint {
		return low
	}
	half := sqlir.Integer(1 << (t.Bits - 1))
	shifted := b.bitOp(sqlir.Arith(low, sqlir.Plus, half), dialect.BitAnd, mask)
	return sqlir.Arith(shifted, sqlir.Minus, half)
}

func (b *binder) floatOp(e *tree.Binary, left, right value) sqlir.Expr {
	x := b.operand(left, e)
	y := b.operand(right, e)
	if e.Op != token.QUO {
		return b.wideArith(x, plainOps[e.Op], y)
	}
	if isNonzero(right) {
		return sqlir.WithTraits(b.Dialect.Apply(dialect.DivideFloat, sqlir.Float, x, y), sqlir.Wide)
	}
	quotient := b.Dialect.Apply(dialect.DivideAnyhow, sqlir.Float, x, y)
	return sqlir.WithNotes(sqlir.WithTraits(quotient, sqlir.Wide|sqlir.Nullable|sqlir.NaN), sqlir.NoteNaN)
}

// rounded returns e rounded to the type of node, if that is float32.
func (b *binder) rounded(e sqlir.Expr, node tree.Expr) sqlir.Expr {
	if node.Info().Type.Bits == 64 {
		return e
	}
	if !b.Dialect.Supports(dialect.ToFloat32) {
		b.reportf(node, finding.Dialect, "%s cannot round to float32; convert the operands to float64", b.Dialect.Name)
		return e
	}
	return sqlir.WithTraits(b.Dialect.Apply(dialect.ToFloat32, sqlir.Float, e), sqlir.Wide)
}

// negate binds -x and ^x.
func (b *binder) negate(e *tree.Unary, x value) value {
	t := e.Type
	parts := []value{x}
	if t.Kind != tree.KindFloat && !t.IsInteger() {
		return b.unsupported(e, parts)
	}
	return b.lift(e, parts, exactUnless(t.IsInteger() && !wrapsInSQL(t)), func() sqlir.Expr {
		var result sqlir.Expr
		if e.Op == token.SUB {
			result = sqlir.Negate(b.Dialect.Wide(b.integer(x, e)))
		} else {
			result = complement(b.integer(x, e))
		}
		if t.Kind == tree.KindUint || isSmallSigned(t) {
			return b.overflowed(result, t)
		}
		return result
	})
}
