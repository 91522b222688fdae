package bind

import (
	"go/constant"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// variants binds variants of which the run chooses one, before it sends the statement.
func (b *binder) variants(e *tree.Choice, env *env) value {
	last := len(e.Variants) - 1
	result := b.expr(e.Variants[last], env)
	if s, ok := result.(*scalar); ok && last == 0 { // the guard may fail the run, so it must stay
		return &scalar{t: s.t, sql: sqlir.Choose(e.Guards, []sqlir.Expr{s.sql})}
	}
	for i := last - 1; i >= 0; i-- {
		guard := &e.Guards[i]
		if vars, _ := env.captured(guard.Cond); vars != nil {
			b.reportf(e, finding.Structural, "this function value depends on the row, so it cannot be chosen before the query runs; "+
				"call each function in a branch of an if")
		}
		result = b.cond(e.Meta, &known{expr: guard.Cond, guard: guard}, b.expr(e.Variants[i], env), result)
	}
	return result
}

// cond returns x where test holds, and else y.
func (b *binder) cond(meta tree.Meta, test, x, y value) value {
	b.step()
	if holds := constantOf(test); holds != nil {
		if constant.BoolVal(holds) {
			return x
		}
		return y
	}
	if isUnchanged(x, y) {
		return x
	}
	t := meta.Type
	parts := []value{test, x, y}
	vars := []*tree.Var{{Name: "test", Type: tree.Bool}, {Name: "then", Type: t}, {Name: "otherwise", Type: t}}
	node := &tree.Cond{Meta: meta, If: tree.RefTo(vars[0]), Then: tree.RefTo(vars[1]), Else: tree.RefTo(vars[2])}
	if whole := b.wholeCond(node, test, x, y); whole != nil {
		return whole
	}
	switch {
	case t.IsQuery():
		var scope *env
		for i, v := range vars {
			scope = scope.with(v, parts[i])
		}
		return &subquery{t: t, expr: node, env: scope}
	case mapping.IsColumn(t):
		return b.lift(node, parts, exact, func() sqlir.Expr {
			then := b.held(x, node)
			otherwise := b.held(y, node)
			return sqlir.WithTraits(b.either(test, then, otherwise, node), sqlir.TraitsOf(then, otherwise)&anyZone)
		})
	case is[*computed](x) || is[*computed](y) || isScanned(x) || isScanned(y):
		return b.inGo(node, parts)
	case t.Kind == tree.KindStruct:
		out := newRecord(t)
		out.choice = &choice{test: test, then: x, otherwise: y}
		out.amends = amends(x) || amends(y) || wholeOf(x) != nil || wholeOf(y) != nil
		for i, f := range t.Fields {
			out.fields[i] = b.cond(tree.Meta{Origin: meta.Origin, Type: f.Type}, test, b.field(x, i), b.field(y, i))
		}
		return out
	case t.Kind == tree.KindPointer && (is[*pointer](x) || is[*pointer](y) || amends(x) || amends(y)):
		return b.pointerCond(meta, test, x, y)
	}
	return b.inGo(node, parts)
}

// isScanned reports whether v is a column that only its type's Scan method can make sense of.
func isScanned(v value) bool {
	return is[*scalar](v) && wholeOf(v) == nil && !mapping.IsColumn(v.typ())
}

// either returns then where test holds, and otherwise elsewhere.
func (b *binder) either(test value, then, otherwise sqlir.Expr, at place) sqlir.Expr {
	then, otherwise = b.Dialect.Unify(then, otherwise)
	variant, isKnown := test.(*known)
	if !isKnown || variant.guard == nil {
		return sqlir.Case(b.sql(test, at), then, otherwise)
	}
	if others, ok := otherwise.(*sqlir.ChooseExpr); ok && len(others.Variants) > 1 {
		guards := slices.Concat([]tree.Guard{*variant.guard}, others.Guards)
		return sqlir.Choose(guards, slices.Concat([]sqlir.Expr{then}, others.Variants))
	}
	return sqlir.Either(*variant.guard, then, otherwise)
}

func (b *binder) pointerCond(meta tree.Meta, test, x, y value) value {
	origin := meta.Origin
	out := &pointer{t: meta.Type, choice: &choice{test: test, then: x, otherwise: y}}
	out.present = b.cond(tree.Meta{Origin: origin, Type: tree.Bool}, test, b.present(x), b.present(y))
	switch {
	case isZero(x):
		out.elem = b.deref(y, origin)
	case isZero(y):
		out.elem = b.deref(x, origin)
	default:
		out.elem = b.cond(tree.Meta{Origin: origin, Type: meta.Type.Elem}, test, b.deref(x, origin), b.deref(y, origin))
	}
	return out
}
