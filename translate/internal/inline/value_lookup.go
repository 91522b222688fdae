package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// Looking a key up among known functions is a choice between them:
//
//	map[string]Key{"name": byName, "city": byCity}[sort]
//	=>  byName if sort == "name", byCity if sort == "city", and else nil

// A dictionary is a map literal with constant keys and static values.
type dictionary struct {
	header
	keys   []tree.Expr
	elems  []value
	global tree.Expr // the package-level variable that holds it, or nil
}

// dictionaryOf returns the value of a map literal, or nil if the inliner does not follow it.
func (in *inliner) dictionaryOf(shape tree.Composite, elems []value) value {
	isVariable := func(key tree.Expr) bool {
		_, isConst := key.(*tree.Const)
		return !isConst
	}
	holdsFuncs := shape.Type.Kind == tree.KindMap && HoldsFunc(shape.Type.Elem) && slices.ContainsFunc(elems, isStatic)
	if !in.Thorough || !holdsFuncs || slices.ContainsFunc(shape.Keys, isVariable) || in.lessons.leavesType(shape.Type) {
		return nil
	}
	d := &dictionary{header: header{shape.Meta}, keys: shape.Keys}
	for _, elem := range elems {
		if makesCall(elem) {
			return nil
		}
		d.elems = append(d.elems, elem)
	}
	return d
}

// evalGlobal returns the value of a package-level variable.
func (in *inliner) evalGlobal(fr *frame, g *tree.Global, meta tree.Meta) value {
	outside := &frame{lambda: fr.lambda, via: fr.via, isRow: fr.isRow} // its initializer sees none of the frame's variables
	if g.Value != nil {
		return in.eval(outside, g.Value)
	}
	name := tree.With(g, meta)
	if _, isLiteral := g.Init.(*tree.Composite); !isLiteral || !in.Thorough {
		return in.fromGo(name)
	}
	switch v := in.eval(outside, g.Init).(type) {
	case *dictionary:
		v.global = name
		return v
	case *literal:
		v.global = name
		return v
	}
	return in.fromGo(name)
}

// lookUp returns the value of d[key]. If meta is that of a tuple, it also says whether the key is there.
func (in *inliner) lookUp(fr *frame, d *dictionary, key value, meta tree.Meta) value {
	elem := tree.Meta{Origin: meta.Origin, Type: d.info.Type.Elem}
	chosen := choiceByKey(elem, in.steadyKey(fr, key), d.keys, d.elems)
	var found tree.Expr
	for _, guard := range chosen.guards {
		found = tree.Test(found, token.LOR, guard.Cond)
	}
	chosen.guards = append(chosen.guards, tree.Guard{Cond: tree.Not(found), Text: gosrc.Text(in.asGo(key)) + " is none of those"})
	chosen.variants = append(chosen.variants, zero(elem))
	if meta.Type.Kind != tree.KindTuple {
		return chosen
	}
	both := []value{chosen, code{found}}
	if fr.isRow {
		return &results{header: header{meta}, packed: in.bundle(meta.Origin, both)}
	}
	return &results{header: header{meta}, values: both}
}

// elementAt returns the value of list[index] in host code.
func (in *inliner) elementAt(fr *frame, list *literal, index value, meta tree.Meta) value {
	i := in.steadyKey(fr, index)
	var indexes []tree.Expr
	for n := range list.elems {
		indexes = append(indexes, tree.With(tree.IntConst(n), *i.Info()))
	}
	isOutside := tree.Test(tree.Test(i, token.LSS, indexes[0]), token.LOR, tree.Test(i, token.GTR, indexes[len(indexes)-1]))
	in.emit(&tree.If{Cond: isOutside, Then: []tree.Stmt{panicWith("index out of range")}})
	return choiceByKey(meta, i, indexes, list.elems)
}

// steadyKey returns key so that it can be tested at any later time.
func (in *inliner) steadyKey(fr *frame, key value) tree.Expr {
	if fr.isRow {
		return in.asGo(key)
	}
	return in.saveExpr(in.asGo(key), "key")
}

func choiceByKey(meta tree.Meta, key tree.Expr, keys []tree.Expr, elems []value) *choice {
	out := &choice{header: header{meta}, variants: slices.Clip(elems)}
	for _, k := range keys {
		test := tree.Test(key, token.EQL, k)
		out.guards = append(out.guards, tree.Guard{Cond: test, Text: gosrc.Text(test)})
	}
	return out
}

// fieldOfChoice returns a field of whichever struct was chosen.
func (in *inliner) fieldOfChoice(c *choice, selector tree.Field) value {
	out := &choice{header: header{selector.Meta}, guards: c.guards}
	for _, variant := range c.variants {
		if isZero(variant) {
			out.variants = append(out.variants, zero(selector.Meta))
		} else {
			out.variants = append(out.variants, in.selectField(variant, selector))
		}
	}
	if !slices.ContainsFunc(out.variants, isStatic) {
		return code{assemble(out, in.asGo)}
	}
	out.onDatabase = selector.Type.IsQuery() && in.anyUsesDatabase(out.variants)
	return out
}
