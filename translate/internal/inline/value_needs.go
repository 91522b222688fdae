package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// usesDatabase reports whether v is, holds or has captured the schema or a query on it.
func (in *inliner) usesDatabase(v value) bool {
	switch v := v.(type) {
	case code:
		return !in.IsQuery && holdsSchema(v.expr)
	case *closure:
		return in.capturesDatabase(v)
	case *object, *objectAddress: // whatever they hold by now, Go cannot have them
		return true
	}
	if isOnDatabase(v) {
		return isStatic(v)
	}
	return in.anyUsesDatabase(partsOf(v))
}

func (in *inliner) anyUsesDatabase(values []value) bool {
	return slices.ContainsFunc(values, in.usesDatabase)
}

// holdsSchema reports whether e is a schema, or a literal with one in it. Outside a
// query function a schema is plain Go, and any of them is taken to be the database.
func holdsSchema(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Convert:
		return holdsSchema(e.X)
	case *tree.Choice:
		return slices.ContainsFunc(e.Variants, holdsSchema)
	case *tree.Composite:
		return slices.ContainsFunc(e.Elems, holdsSchema)
	}
	return isSchema(e)
}

func isSchema(e tree.Expr) bool { return schemaOf(e.Info().Type) != nil }

func (in *inliner) capturesDatabase(c *closure) bool {
	in.step(c.lambda.Origin)
	for _, v := range c.lambda.Free {
		s := c.frame.lookup(v)
		if s == nil {
			continue
		}
		captured, isFrozen := c.frozen[s]
		if !isFrozen {
			captured = s.value
		}
		if _, isCollection := captured.(*collection); isCollection && s.tentative || in.usesDatabase(captured) {
			return true
		}
	}
	return !in.IsQuery && tree.Has(c.lambda, isSchema)
}

// needsRow reports whether v depends on a row or a table, so that Go cannot compute it
// before the query runs. A closure does not, whatever it does once it is called.
func (in *inliner) needsRow(v value) bool {
	if isOnDatabase(v) {
		return true
	}
	switch v := v.(type) {
	case code:
		return in.exprNeedsRow(v.expr)
	case *choice:
		if slices.ContainsFunc(v.guards, func(g tree.Guard) bool { return in.exprNeedsRow(g.Cond) }) {
			return true
		}
	}
	in.step(originOf(v))
	return in.anyNeedsRow(partsOf(v))
}

func (in *inliner) anyNeedsRow(values []value) bool { return slices.ContainsFunc(values, in.needsRow) }

func (in *inliner) exprNeedsRow(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		switch e := e.(type) {
		case *tree.Ref:
			return in.symbols[e.Var].needsRow
		case *tree.Table:
			return true
		}
		return false
	})
}

// makesCall reports whether evaluating v may call something, so that its order among other calls matters.
func makesCall(v value) bool {
	if c, ok := v.(code); ok {
		return hasCall(c.expr)
	}
	return slices.ContainsFunc(partsOf(v), makesCall)
}

func hasCall(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		switch e := e.(type) {
		case *tree.Call, *tree.Builtin:
			return true
		case *tree.Unary:
			return e.Op == token.ARROW
		}
		return false
	})
}

// isStable reports whether e means the same, at no cost, wherever it stands in host code.
func isStable(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Zero:
		return true
	case *tree.Ref:
		return !e.Var.Assigned && !e.Var.Escapes
	case *tree.Field:
		return isStable(e.X)
	}
	return false
}

// isAtom reports whether row code can repeat e at no cost.
func isAtom(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Zero, *tree.Ref:
		return true
	case *tree.Field:
		return isAtom(e.X)
	case *tree.Composite:
		isCostly := func(elem tree.Expr) bool {
			_, nested := elem.(*tree.Composite)
			return nested || !isAtom(elem)
		}
		return e.Type.Kind == tree.KindStruct && !slices.ContainsFunc(e.Elems, isCostly)
	}
	return false
}

// isHolder reports whether v is a struct literal with a schema or query in it, such as
// a repository. The inliner follows pointers to a holder, so a holder must not change.
func (in *inliner) isHolder(v value) bool {
	l, ok := v.(*literal)
	return ok && in.IsQuery && l.info.Type.Kind == tree.KindStruct && l.info.Type.Schema == nil && in.usesDatabase(l)
}
