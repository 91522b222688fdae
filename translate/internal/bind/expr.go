package bind

import (
	"go/token"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// apply binds the body of a lambda.
func (b *binder) apply(f tree.Expr, env *env, args ...value) value {
	lambda := f.(*tree.Lambda)
	for i, arg := range args {
		b.nameSources(lambda.Params[i], arg)
		env = env.with(lambda.Params[i], arg)
	}
	return b.expr(lambda.Value, env)
}

// test binds a predicate.
func (b *binder) test(f tree.Expr, env *env, args ...value) sqlir.Expr {
	defer func(outer bool) { b.inFilter = outer }(b.inFilter)
	b.inFilter = true
	return b.sql(b.apply(f, env, args...), bodyOf(f))
}

// bodyOf returns the narrowest place for a finding about what a lambda returns.
func bodyOf(f tree.Expr) place {
	body := f.(*tree.Lambda).Value
	if body.Info().Pos.IsValid() && body.Info().Via == f.Info().Via {
		return body
	}
	return f
}

func (b *binder) expr(e tree.Expr, env *env) value {
	b.step()
	v := b.node(e, env)
	if !b.Terms {
		return v
	}
	origin := e.Info().Origin
	if s, ok := v.(*scalar); ok && origin.Via == nil && origin.Pos.IsValid() {
		return &scalar{t: s.t, sql: sqlir.WithOrigins(s.sql, origin)}
	}
	return v
}

func (b *binder) node(e tree.Expr, env *env) value {
	switch e := e.(type) {
	case *tree.Const, *tree.Zero, *tree.Param, *tree.Global, *tree.Func:
		return &known{expr: e}
	case *tree.Ref:
		if v := env.lookup(e.Var); v != nil {
			return v
		}
		return &known{expr: e}
	case *tree.Let:
		return b.expr(e.Body, env.with(e.Var, b.expr(e.Value, env)))
	case *tree.Field:
		return b.selection(e, env)
	case *tree.Composite:
		return b.composite(e, env)
	case *tree.Cond:
		test := b.expr(e.If, env)
		return b.cond(e.Meta, test, b.expr(e.Then, env.given(test, true)), b.expr(e.Else, env.given(test, false)))
	case *tree.Choice:
		return b.variants(e, env)
	case *tree.Unary:
		return b.unary(e, b.expr(e.X, env))
	case *tree.Binary:
		x := b.expr(e.X, env)
		if e.Op == token.LAND || e.Op == token.LOR {
			env = env.given(x, e.Op == token.LAND)
		}
		return b.binary(e, x, b.expr(e.Y, env))
	case *tree.Convert:
		return b.convert(e, b.expr(e.X, env))
	case *tree.Call:
		return b.call(e, env)
	case *tree.Builtin:
		return b.builtin(e, b.parts(e, env))
	case *tree.Slice:
		return b.slice(e, b.parts(e, env))
	case *tree.Index:
		return b.index(e, b.parts(e, env))
	case *tree.Opaque:
		c := b.inGo(e.X, b.parts(e.X, env))
		c.why.Addf(e.Origin, finding.Code(e.Code), "%s", e.Reason)
		return c
	case *tree.Lambda:
		vars, values := env.captured(e)
		return &computed{node: e, vars: vars, parts: values}
	case *tree.Table:
		return &subquery{t: e.Type, expr: e}
	case *tree.Query:
		return b.subquery(e, env)
	}
	return b.unsupported(e, b.parts(e, env))
}

// parts binds the children of e.
func (b *binder) parts(e tree.Expr, env *env) []value {
	var parts []value
	tree.MapChildren(e, func(child tree.Expr) tree.Expr {
		parts = append(parts, b.expr(child, env))
		return child
	})
	return parts
}

func (b *binder) composite(e *tree.Composite, env *env) value {
	t := e.Type
	if t.Kind == tree.KindStruct && len(e.Elems) == 0 && mapping.IsColumn(t) {
		return zero(t)
	}
	if t.Kind != tree.KindStruct || hidesFields(t) {
		return b.inGo(e, b.parts(e, env))
	}
	out := newRecord(t)
	out.amends = e.Amends
	for i, elem := range e.Elems {
		out.fields[e.Fields[i]] = b.expr(elem, env)
	}
	for i, f := range t.Fields {
		if out.fields[i] == nil {
			out.fields[i] = zero(f.Type)
		}
	}
	return out
}

func (b *binder) unary(e *tree.Unary, x value) value {
	switch e.Op {
	case token.MUL:
		return b.deref(x, e.Origin)
	case token.AND:
		return addressOf(e.Type, x)
	case token.ADD:
		return x
	case token.NOT:
		return b.lift(e, []value{x}, exact, func() sqlir.Expr { return sqlir.Not(b.operand(x, e)) })
	case token.SUB, token.XOR:
		return b.negate(e, x)
	}
	return b.refused(e, []value{x}, finding.SideEffect, "receiving from a channel is a side effect, which SQL cannot have; receive before the query")
}

func (b *binder) binary(e *tree.Binary, x, y value) value {
	parts := []value{x, y}
	switch e.Op {
	case token.LAND:
		return b.lift(e, parts, exact, func() sqlir.Expr { return sqlir.And(b.operand(x, e), b.operand(y, e)) })
	case token.LOR:
		return b.lift(e, parts, exact, func() sqlir.Expr { return sqlir.Or(b.operand(x, e), b.operand(y, e)) })
	case token.EQL, token.NEQ:
		return b.equality(e, x, y)
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		return b.lift(e, parts, exact, func() sqlir.Expr { return b.compare(b.comparand(x, e), orderings[e.Op], b.comparand(y, e), e) })
	}
	return b.arithmetic(e, parts)
}
