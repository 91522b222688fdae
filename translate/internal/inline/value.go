package inline

import (
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/translate/tree"
)

// A closure is a function literal with the frame that it was made in.
type closure struct {
	lambda *tree.Lambda
	frame  *frame
	frozen map[*slot]tree.Expr
	lets   lets // of the row code that made it
	copied bool // it was written out as plain Go
}

// closureOf returns the value of a function literal: an empty Lambda that
// stands for the closure.
func (in *inliner) closureOf(fr *frame, l *tree.Lambda) tree.Expr {
	c := &closure{lambda: l, frame: fr}
	for outer := fr; outer != nil && c.frame == fr; outer = outer.parent {
		if outer.unrolled { // a later round has other variables under the same names
			c.frame = &frame{lambda: fr.lambda, parent: fr, via: fr.via, types: fr.types, slots: map[*tree.Var]*slot{}}
			for _, v := range l.Free {
				c.frame.slots[v] = fr.lookup(v)
			}
		}
	}
	for _, v := range l.Free {
		s := fr.lookup(v)
		if s == nil || !v.Assigned {
			continue
		}
		s.pinned = s.row
		in.state.captured[capture{c, s}] = true
		if s.varies {
			if c.frozen == nil {
				c.frozen = map[*slot]tree.Expr{}
			}
			c.frozen[s] = in.load(fr, s)
		}
	}
	handle := &tree.Lambda{Meta: fr.meta(l)}
	in.closures[handle] = c
	return handle
}

func (in *inliner) closure(e tree.Expr) *closure {
	l, _ := e.(*tree.Lambda)
	return in.closures[l]
}

// isStatic reports whether the inliner knows more of e than plain Go says.
func (in *inliner) isStatic(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Func, *tree.MethodValue:
		return true
	case *tree.Lambda:
		return in.closures[e] != nil
	case *tree.Choice:
		return isStaticType(e.Type)
	case *tree.Composite:
		return (e.Type.Kind == tree.KindStruct || isList(e)) && slices.ContainsFunc(e.Elems, in.isStatic)
	case *tree.Convert:
		return e.Type.Kind == tree.KindFunc && in.isStatic(e.X)
	case *tree.Unary:
		return e.Op == token.AND && in.isHolder(e.X)
	}
	return in.tied[e] && !isScalarQuery(e)
}

// isList reports whether c is a slice or array with all its elements written out, in order.
func isList(c *tree.Composite) bool {
	return c.Keys == nil && (c.Type.Kind == tree.KindSlice || c.Type.Kind == tree.KindArray && c.Type.Len == int64(len(c.Elems)))
}

// touches reports whether e draws on the database.
func (in *inliner) touches(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Lambda:
		return in.closures[e] != nil && in.closureTouches(in.closures[e])
	case *tree.MethodValue:
		return in.touches(e.Recv)
	case *tree.Convert:
		return in.touches(e.X)
	case *tree.Unary:
		if e.Op == token.AND && in.isHolder(e.X) {
			return true
		}
	case *tree.Choice:
		return slices.ContainsFunc(e.Variants, in.touches)
	case *tree.Composite:
		return slices.ContainsFunc(e.Elems, in.touches)
	}
	return in.tied[e] && !isScalarQuery(e) || !in.IsQuery && schemaOf(e.Info().Type) != nil
}

func (in *inliner) closureTouches(c *closure) bool {
	in.step(c.lambda.Origin)
	for _, v := range c.lambda.Free {
		s := c.frame.lookup(v)
		if s == nil {
			continue
		}
		value, ok := c.frozen[s]
		if !ok {
			value = s.value
		}
		if in.touches(value) {
			return true
		}
	}
	return !in.IsQuery && tree.Has(c.lambda, func(e tree.Expr) bool { return schemaOf(e.Info().Type) != nil })
}

// isStable reports whether e means the same, at no cost, wherever it stands.
func (in *inliner) isStable(e tree.Expr) bool {
	switch e := e.(type) {
	case *tree.Const, *tree.Zero, *tree.Func:
		return true
	case *tree.Ref:
		return !e.Var.Assigned && !e.Var.Escapes
	case *tree.Field:
		return in.isStable(e.X)
	}
	return false
}

// stable evaluates the plain parts of e now, and returns e in terms of variables.
func (in *inliner) stable(e tree.Expr, name string) tree.Expr {
	switch e.(type) {
	case *tree.Composite, *tree.MethodValue, *tree.Convert, *tree.Unary:
		if in.isStatic(e) {
			return tree.MapChildren(e, func(part tree.Expr) tree.Expr { return in.stable(part, name) })
		}
	}
	if in.isStatic(e) || in.isStable(e) || in.tied[e] {
		return e
	}
	v := in.temp(name, e.Info().Type)
	v.Stands = in.plain(e)
	in.declare(v, v.Stands)
	return &tree.Ref{Meta: *e.Info(), Var: v}
}

// plain returns e as Go that needs nothing from the inliner.
func (in *inliner) plain(e tree.Expr) tree.Expr {
	if e == nil {
		return nil
	}
	if c := in.closure(e); c != nil {
		return in.writeOut(c)
	}
	switch {
	case !in.isStatic(e):
		return e
	case in.tied[e]:
		return in.escape(e)
	case in.owners[e] != nil:
		in.distrust(in.owners[e])
	}
	return tree.MapChildren(e, in.plain)
}

func (in *inliner) plainAll(list []tree.Expr) []tree.Expr {
	out := make([]tree.Expr, len(list))
	for i, e := range list {
		out[i] = in.plain(e)
	}
	return out
}

// writeOut returns a closure as a function literal.
func (in *inliner) writeOut(c *closure) tree.Expr {
	meta := c.frame.meta(c.lambda)
	if slices.Contains(in.active, c.lambda) {
		in.refuse(meta.Origin, finding.Recursion, "these closures call each other; make them top-level functions")
		return &tree.Zero{Meta: meta}
	}
	c.copied = true
	outer, path, active := in.state, in.path, in.active
	in.state, in.path, in.active = outer.fork(), nil, append(active, c.lambda)
	in.nested++
	defer func() { in.state, in.path, in.active, in.nested = outer, path, active, in.nested-1 }()
	fr := &frame{lambda: c.lambda, parent: c.frame, via: c.frame.via, types: c.frame.types}
	out := in.hostFunction(fr, c.lambda.Params)
	out.Body = hoist(tidy(out.Body))
	return in.around(c.lets, out)
}

// escape handles a query or schema that plain Go gets hold of.
func (in *inliner) escape(e tree.Expr) tree.Expr {
	meta := *e.Info()
	switch _, bare := e.(*tree.Table); {
	case !meta.Type.IsQuery():
		in.refuse(meta.Origin, finding.Escape, "the schema stands for the database, and only its tables can be used here; pass other values as parameters")
	case in.IsQuery:
		in.used[e] = true
		in.report(meta.Origin, finding.Escape, "this query goes where it cannot be followed; keep it in a local variable, pass it to a helper, or read its rows with Slice")
	case !bare && in.rows == 0:
		in.run(e, nil, false)
	}
	return &tree.Zero{Meta: meta}
}

// sourced gives a meaning to a query that plain Go produced. In a query
// function it can only be rows in memory; elsewhere it may be anything.
func (in *inliner) sourced(e tree.Expr) tree.Expr {
	t := e.Info().Type
	if in.IsQuery || !t.IsQuery() {
		return e
	}
	name := "source"
	switch e := e.(type) {
	case *tree.Ref:
		if in.rowVars[e.Var] {
			return e
		}
		name = e.Var.Name
	case *tree.Field:
		name = e.Name()
	case *tree.Global:
		name = e.Name
	}
	if in.onRow(e) {
		return e
	}
	return in.unknownSource(*e.Info(), name)
}

func (in *inliner) unknownSource(meta tree.Meta, name string) tree.Expr {
	return in.tie(&tree.Table{Meta: meta, Name: mapping.SnakeCase(name), Unknown: true})
}

// onRow reports whether e needs a row or a table.
func (in *inliner) onRow(e tree.Expr) bool {
	return tree.Has(e, func(e tree.Expr) bool {
		in.step(e.Info().Origin)
		ref, ok := e.(*tree.Ref)
		return ok && in.rowVars[ref.Var] || in.tied[e]
	})
}

// field selects from x, which may be static.
func (in *inliner) field(x tree.Expr, source *tree.Field, meta tree.Meta) tree.Expr {
	t := x.Info().Type
	f := t.Fields[source.Index]
	if c, ok := x.(*tree.Composite); ok && (in.isStatic(c) || t.Schema == nil && in.isAtom(c)) {
		return c.Elem(source.Index)
	}
	switch {
	case f.Table:
		if in.IsQuery && !in.tied[x] {
			in.report(meta.Origin, finding.Escape, "table %s does not come from the function's schema parameter, so it is not in the database", f.Name)
		}
		if mapping.Skipped(f) || strings.ContainsRune(mapping.Name(f, true), 0) {
			in.report(meta.Origin, finding.Column, "the db tag of %s names no table that an engine can have", f.Name)
		}
		schema := t.Schema
		if outer, ok := x.(*tree.Field); ok && outer.X.Info().Type.Schema != nil {
			schema = outer.X.Info().Type.Schema
		}
		return in.tie(&tree.Table{Meta: meta, Name: mapping.Name(f, schema.ExactNames), Schema: schema})
	case in.tied[x] && f.Embedded && f.Type.Schema != nil:
		return in.tie(&tree.Field{Meta: meta, X: x, Index: source.Index})
	case in.tied[x]:
		in.refuse(meta.Origin, finding.Escape, "%s is not a table, and the generated method has no %s to read it from; pass it as a parameter", f.Name, t.Name)
		return &tree.Zero{Meta: meta}
	}
	return in.sourced(&tree.Field{Meta: meta, X: in.plain(x), Index: source.Index, Implicit: source.Implicit})
}

// isNil returns whether the static function f is nil.
func isNil(f tree.Expr) tree.Expr {
	switch f := f.(type) {
	case *tree.Lambda, *tree.Func, *tree.MethodValue:
		return tree.BoolConst(false)
	case *tree.Zero:
		return tree.BoolConst(true)
	case *tree.Convert:
		return isNil(f.X)
	case *tree.Choice:
		var result tree.Expr = tree.BoolConst(false)
		for i, v := range f.Variants {
			result = logic(result, token.LOR, logic(isNil(v), token.LAND, f.Guards[i].Cond))
		}
		return result
	}
	return tree.Test(f, token.EQL, &tree.Zero{Meta: *f.Info()})
}

// describe names a function value for people.
func (in *inliner) describe(f tree.Expr) []string {
	if c := in.closure(f); c != nil {
		return []string{gosrc.Text(c.lambda)}
	}
	switch f := f.(type) {
	case *tree.Convert:
		return in.describe(f.X)
	case *tree.Choice:
		var all []string
		for _, v := range f.Variants {
			all = append(all, in.describe(v)...)
		}
		return all
	}
	return []string{gosrc.Text(f)}
}
