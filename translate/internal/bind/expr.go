package bind

import (
	"go/constant"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// apply binds the body of a lambda.
func (b *binder) apply(f tree.Expr, env *env, args ...value) value {
	l := f.(*tree.Lambda)
	for i, arg := range args {
		env = env.with(l.Params[i], arg)
	}
	return b.expr(l.Value, env)
}

// test binds a predicate.
func (b *binder) test(f tree.Expr, env *env, args ...value) *sqlir.Expr {
	return b.sql(b.apply(f, env, args...), bodyOf(f))
}

// bodyOf returns the narrowest place for a finding about what a lambda returns.
func bodyOf(f tree.Expr) place {
	if body := f.(*tree.Lambda).Value; body.Info().Pos.IsValid() && body.Info().Via == f.Info().Via {
		return body
	}
	return f
}

func (b *binder) expr(e tree.Expr, env *env) value {
	b.step()
	v := b.node(e, env)
	if s, ok := v.(*scalar); ok && b.Terms && e.Info().Via == nil && e.Info().Pos.IsValid() {
		sql := *s.sql
		sql.Terms = append(slices.Clip(sql.Terms), e.Info().Origin)
		return &scalar{s.t, &sql}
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
		return b.cond(e.Meta, b.expr(e.If, env), b.expr(e.Then, env), b.expr(e.Else, env))
	case *tree.Choice:
		return b.choice(e, env)
	case *tree.Unary:
		return b.unary(e, b.expr(e.X, env))
	case *tree.Binary:
		return b.binary(e, b.expr(e.X, env), b.expr(e.Y, env))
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
		parts := b.parts(e.X, env)
		c := &computed{node: e.X, parts: parts, why: b.causes(parts)}
		c.why.Addf(e.Origin, finding.Code(e.Code), "%s", e.Reason)
		return c
	case *tree.Lambda:
		c := &computed{node: e}
		c.vars, c.parts = env.captured(e)
		return c
	case *tree.Table:
		return &subquery{e.Type, e, nil}
	case *tree.Query:
		return b.subquery(e, env)
	}
	return b.unsupported(e, b.parts(e, env))
}

// parts binds the children of e.
func (b *binder) parts(e tree.Expr, env *env) (parts []value) {
	tree.MapChildren(e, func(child tree.Expr) tree.Expr {
		parts = append(parts, b.expr(child, env))
		return child
	})
	return parts
}

func (b *binder) unsupported(e tree.Expr, parts []value) value {
	return b.inGo(e, parts, finding.Unsupported, "cannot translate %s; compute it in the last projection, or give it SQL with //linq:sql", gosrc.Text(e))
}

func (b *binder) selection(e *tree.Field, env *env) value {
	x := b.expr(e.X, env)
	if _, opaque := x.(*computed); opaque && !x.typ().IsSQLNull() {
		return b.inGo(e, []value{x}, finding.Unsupported, "cannot translate %s", gosrc.Text(e))
	}
	v := b.field(x, e.Index)
	switch v := v.(type) {
	case *known:
		if v.unmapped && !e.Implicit {
			b.reportf(e, finding.Unmapped, "field %s has no column, so it is always zero in a query; map it, or compute it from the columns", e.Name())
		}
	case *computed:
		if v.fatal && !e.Implicit || isCustom(x.typ()) && !x.typ().IsSQLNull() {
			return v.at(e.Origin)
		}
	}
	return v
}

// at returns c with its findings moved to where it is used.
func (c *computed) at(origin tree.Origin) *computed {
	moved := *c
	moved.why = nil
	for _, f := range c.why {
		moved.why.Addf(origin, f.Code, "%s", f.Reason)
	}
	return &moved
}

func (b *binder) composite(e *tree.Composite, env *env) value {
	switch t := e.Type; {
	case len(e.Elems) == 0 && t.Kind == tree.KindStruct && mapping.IsColumn(t):
		return zero(t)
	case t.Kind != tree.KindStruct || isCustom(t) && !t.IsSQLNull():
		parts := b.parts(e, env)
		return &computed{node: e, parts: parts, why: b.causes(parts)}
	}
	out := &record{e.Type, make([]value, len(e.Type.Fields))}
	for i, elem := range e.Elems {
		out.fields[e.Fields[i]] = b.expr(elem, env)
	}
	for i, f := range e.Type.Fields {
		if out.fields[i] == nil {
			out.fields[i] = zero(f.Type)
		}
	}
	return out
}

func (b *binder) choice(e *tree.Choice, env *env) value {
	guarded := func(i int) value {
		guard := &e.Guards[i]
		if vars, _ := env.captured(guard.Cond); vars != nil {
			b.reportf(e, finding.Structural, "this structural parameter depends on the row, so no variant can be chosen before the query runs")
		}
		return &known{expr: guard.Cond, guard: guard}
	}
	last := len(e.Variants) - 1
	result := b.expr(e.Variants[last], env)
	if s, ok := result.(*scalar); ok && last == 0 { // the guard may fail the run
		return &scalar{s.t, sqlir.Choose(e.Guards, []*sqlir.Expr{s.sql})}
	}
	for i := last - 1; i >= 0; i-- {
		result = b.cond(e.Meta, guarded(i), b.expr(e.Variants[i], env), result)
	}
	return result
}

// cond returns x where test holds, and else y.
func (b *binder) cond(meta tree.Meta, test, x, y value) value {
	b.step()
	t := meta.Type
	holds, _ := test.(*known)
	if holds != nil {
		if c, ok := holds.expr.(*tree.Const); ok && constant.BoolVal(c.Value) {
			return x
		} else if ok {
			return y
		}
	}
	if x == y || isZero(x) && isZero(y) {
		return x
	}
	vars := []*tree.Var{{Name: "test", Type: tree.Bool}, {Name: "then", Type: t}, {Name: "otherwise", Type: t}}
	node := &tree.Cond{Meta: meta, If: tree.RefTo(vars[0]), Then: tree.RefTo(vars[1]), Else: tree.RefTo(vars[2])}
	parts := []value{test, x, y}
	_, xOpaque := x.(*computed)
	_, yOpaque := y.(*computed)
	part := func(t *tree.Type) tree.Meta { return tree.Meta{Origin: meta.Origin, Type: t} }
	switch {
	case t.IsQuery():
		return &subquery{t, node, (*env)(nil).with(vars[0], test).with(vars[1], x).with(vars[2], y)}
	case mapping.IsColumn(t):
		return b.lift(node, parts, false, func() *sqlir.Expr {
			then, otherwise := b.d.Unify(b.sql(x, node), b.sql(y, node))
			if holds != nil && holds.guard != nil {
				return choose(*holds.guard, then, otherwise)
			}
			return sqlir.Case(b.sql(test, node), then, otherwise)
		})
	case xOpaque || yOpaque:
	case t.Kind == tree.KindStruct:
		out := &record{t, make([]value, len(t.Fields))}
		for i, f := range t.Fields {
			out.fields[i] = b.cond(part(f.Type), test, b.field(x, i), b.field(y, i))
		}
		return out
	case t.Kind == tree.KindPointer && (isPointer(x) || isPointer(y)):
		out := &pointer{t: t, present: b.cond(part(tree.Bool), test, b.present(x), b.present(y))}
		switch {
		case isZero(x):
			out.elem = b.deref(y, meta.Origin)
		case isZero(y):
			out.elem = b.deref(x, meta.Origin)
		default:
			out.elem = b.cond(part(t.Elem), test, b.deref(x, meta.Origin), b.deref(y, meta.Origin))
		}
		return out
	}
	return &computed{node: node, parts: parts, why: b.causes(parts)}
}

func isPointer(v value) bool {
	_, ok := v.(*pointer)
	return ok
}

func choose(guard tree.Guard, then, otherwise *sqlir.Expr) *sqlir.Expr {
	if otherwise.Op == sqlir.OpChoose && len(otherwise.Args) > 1 {
		return sqlir.Choose(append([]tree.Guard{guard}, otherwise.Guards...), append([]*sqlir.Expr{then}, otherwise.Args...))
	}
	return sqlir.Choose([]tree.Guard{guard, sqlir.Otherwise}, []*sqlir.Expr{then, otherwise})
}

func (b *binder) unary(e *tree.Unary, x value) value {
	switch e.Op {
	case token.MUL:
		return b.deref(x, e.Origin)
	case token.AND:
		return &pointer{t: e.Type, present: &known{expr: tree.BoolConst(true)}, elem: x}
	case token.ADD:
		return x
	case token.NOT:
		return b.lift(e, []value{x}, false, func() *sqlir.Expr { return sqlir.Not(b.operand(x, e)) })
	case token.SUB, token.XOR:
		return b.negate(e, x)
	}
	return b.inGo(e, []value{x}, finding.SideEffect, "receiving from a channel is a side effect, which SQL cannot have; receive before the query")
}

// operand returns v for an operator or function, which cannot look inside a Valuer.
func (b *binder) operand(v value, at place) *sqlir.Expr {
	if isCustom(v.typ()) {
		b.reportf(at, finding.Call, "%s is stored as its Value method says, so SQL can only test it for equality; give it a method with //linq:sql", v.typ())
	}
	return b.sql(v, at)
}
