package bind

import (
	"go/constant"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

func (b *binder) builtin(e *tree.Builtin, args []value) value {
	switch e.Name {
	case tree.BuiltinValid:
		return retyped(b.field(args[0], nullValidField), e.Meta)
	case tree.BuiltinPack:
		return b.pack(e, args)
	case "new":
		if args == nil {
			return addressOf(e.Type, zero(e.Type.Elem))
		}
	case "panic":
		return &computed{node: e, parts: args, sql: sqlir.WithNotes(sqlir.Null(dialect.TypeOf(e.Type)), sqlir.NotePanic)}
	case "len":
		return b.length(e, args)
	case "append":
		return b.appendTo(e, args)
	case "min", "max":
		return b.fold(e, args)
	}
	return b.unsupported(e, args)
}

func (b *binder) length(e *tree.Builtin, args []value) value {
	if rows, ok := args[0].(*subquery); ok {
		return b.aggregateRows(b.query(rows.expr, rows.env), &tree.Clause{Meta: e.Meta, Op: tree.Count}, nil)
	}
	if slice := sliceOf(args[0]); slice != nil {
		return &scalar{t: e.Type, sql: b.Dialect.Length(slice)}
	}
	if m := wholeOf(args[0]); m != nil && args[0].typ().Kind == tree.KindMap && !args[0].typ().Marshals {
		return &scalar{t: e.Type, sql: sqlir.WithOnlyTraits(b.Dialect.Apply(dialect.KeyCount, sqlir.Int, b.Dialect.Plain(m)), 0)}
	}
	if !hasBytes(args[0].typ()) {
		return b.unsupported(e, args)
	}
	return b.lift(e, args, exact, func() sqlir.Expr { return b.function(dialect.FunctionNamed(e.Name), e, args) })
}

// hasBytes reports whether t is a column type that can be measured, sliced and indexed.
func hasBytes(t *tree.Type) bool {
	return mapping.IsColumn(t) && t.Kind != tree.KindArray && t.Kind != tree.KindPointer
}

// fold binds a builtin that takes any number of arguments, two at a time.
func (b *binder) fold(e *tree.Builtin, args []value) value {
	return b.lift(e, args, exact, func() sqlir.Expr {
		result := b.operand(args[0], e)
		for _, next := range args[1:] {
			result = b.function(dialect.FunctionNamed(e.Name), e, []value{&scalar{t: e.Type, sql: result}, next})
		}
		return result
	})
}

// severalResults gives an operation for each result of the functions that have several.
var severalResults = map[string][]dialect.Operation{
	"strings.Cut":       {dialect.CutBefore, dialect.CutAfter, dialect.Contains},
	"strings.CutPrefix": {dialect.TrimPrefix, dialect.HasPrefix},
	"strings.CutSuffix": {dialect.TrimSuffix, dialect.HasSuffix},
}

// pack binds the several results of a call, as a struct. In the last projection, Go makes the call.
func (b *binder) pack(e *tree.Builtin, args []value) value {
	packed := b.unsupported(e, args)
	call, isComputed := args[0].(*computed)
	if _, isIndex := e.Args[0].(*tree.Index); isIndex && isComputed && wholeOf(call.parts[0]) != nil {
		return b.entryAndPresence(e, packed, call.parts[0], call.parts[1])
	}
	if _, isIndex := e.Args[0].(*tree.Index); isIndex && isComputed && isLookUp(call.parts[0]) {
		return b.valueAndPresence(e, packed, call.parts[0], call.parts[1])
	}
	if clockParts[tree.Callee(e.Args[0])] != nil && isComputed {
		return b.partsOfClock(e, call.parts[1])
	}
	results := severalResults[tree.Callee(e.Args[0])]
	if !isComputed || results == nil {
		return packed
	}
	out := newRecord(e.Type)
	for i, op := range results {
		field := tree.FieldOf(e, i)
		out.fields[i] = b.lift(field, []value{packed}, inexact, func() sqlir.Expr {
			return b.applyToStrings(op, field.Type, b.operand(call.parts[1], e), b.operand(call.parts[2], e))
		})
	}
	return out
}

// slice binds s[low:high]. It counts bytes, and may cut a character in half, so its result is bytes.
func (b *binder) slice(e *tree.Slice, parts []value) value {
	if !hasBytes(parts[0].typ()) || e.Max != nil {
		return b.unsupported(e, parts)
	}
	return b.lift(e, parts, exact, func() sqlir.Expr {
		s := b.operand(parts[0], e)
		low := sqlir.Integer(0)
		if e.Low != nil {
			low = b.integer(parts[1], e)
		}
		if e.High == nil {
			return mayPanic(b.Dialect.Apply(dialect.SliceRest, sqlir.Bytes, s, fromOne(low)))
		}
		length := offset(b.integer(parts[len(parts)-1], e), sqlir.Minus, low)
		return mayPanic(b.Dialect.Apply(dialect.Slice, sqlir.Bytes, s, fromOne(low), length))
	})
}

func (b *binder) index(e *tree.Index, parts []value) value {
	switch t := parts[0].typ(); {
	case sliceOf(parts[0]) != nil:
		return b.elementAt(e, parts)
	case wholeOf(parts[0]) != nil && t.Kind == tree.KindMap && e.Type.Kind != tree.KindTuple:
		return b.entry(e, parts, parts[0], parts[1])
	case isLookUp(parts[0]) && e.Type.Kind != tree.KindTuple:
		return b.orInSQL(e, parts, func() value { return b.lookUp(parts[0], parts[1], e) })
	case elementOfLiteral(parts[0], e.Key) != nil:
		return b.orInSQL(e, parts, func() value { return elementOfLiteral(parts[0], e.Key) })
	case !hasBytes(t) && !is[*known](parts[0]):
		return b.refused(e, parts, finding.Unsupported,
			"cannot translate %s, because the elements depend on the row; use a variable for each, or choose with if or switch", gosrc.Text(e))
	case !hasBytes(t):
		return b.refused(e, parts, finding.Unsupported,
			"cannot translate the look-up %s; do it in the last projection, or join with a linq.Of list", gosrc.Text(e))
	}
	return b.lift(e, parts, exact, func() sqlir.Expr {
		position := fromOne(b.integer(parts[1], e))
		return mayPanic(b.Dialect.Apply(dialect.ByteAt, sqlir.Int, b.operand(parts[0], e), position))
	})
}

func mayPanic(e sqlir.Expr) sqlir.Expr { return sqlir.WithNotes(e, sqlir.NotePanic) }

// fromOne returns an index of Go's as a position of SQL's.
func fromOne(index sqlir.Expr) sqlir.Expr { return offset(index, sqlir.Plus, sqlir.Integer(1)) }

// offset returns x + y or x - y, folded if it can be.
func offset(x sqlir.Expr, op sqlir.ArithOp, y sqlir.Expr) sqlir.Expr {
	m, xIsFixed := sqlir.IntegerValue(x)
	n, yIsFixed := sqlir.IntegerValue(y)
	switch {
	case yIsFixed && n == 0:
		return x
	case !xIsFixed || !yIsFixed:
		return sqlir.Arith(x, op, y)
	case op == sqlir.Plus:
		return sqlir.Integer(m + n)
	}
	return sqlir.Integer(m - n)
}

// elementOfLiteral returns the element that a constant index picks from a plain array or slice literal, or nil.
func elementOfLiteral(container value, index tree.Expr) value {
	list, isComputed := container.(*computed)
	position, isConstant := index.(*tree.Const)
	if !isComputed || !isConstant {
		return nil
	}
	literal, ok := list.node.(*tree.Composite)
	if !ok || literal.Keys != nil || literal.Type.Kind == tree.KindMap {
		return nil
	}
	i, _ := constant.Int64Val(constant.ToInt(position.Value))
	if i >= int64(len(list.parts)) {
		return nil
	}
	return list.parts[i]
}
