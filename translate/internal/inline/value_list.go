package inline

import (
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/translate/tree"
)

// A collection is a slice of functions that host code builds with append. The
// inliner knows each item that it may have, and the run knows which of them it does.
type collection struct {
	header
	items []*item
}

// An item is one element of a collection or, if a loop has added them, any number.
type item struct {
	guard  tree.Guard // it is there only if this holds; with no Cond it always is
	value  value
	rounds *rounds // in place of value
}

// isCollectionType reports whether the inliner follows slices of type t as collections.
func (in *inliner) isCollectionType(t *tree.Type) bool {
	return in.Thorough && t.Kind == tree.KindSlice && HoldsFunc(t.Elem) && !in.lessons.leavesType(t)
}

// asCollection returns v as a collection, or nil if its elements are not known.
func asCollection(v value) *collection {
	if c, ok := v.(*collection); ok {
		return c
	}
	elems, isKnown := knownElements(v)
	if !isKnown && !isEmptySlice(v) {
		return nil
	}
	c := &collection{header: header{v.meta()}}
	for _, elem := range elems {
		c.items = append(c.items, &item{value: elem})
	}
	return c
}

// isEmptySlice reports whether v is make(T, 0) or make(T, 0, n).
func isEmptySlice(v value) bool {
	made, ok := exprAs[*tree.Builtin](v)
	if !ok || made.Name != "make" || len(made.Args) == 0 {
		return false
	}
	length, ok := made.Args[0].(*tree.Const)
	return ok && length.Value.ExactString() == "0"
}

// mustBeCollection is asCollection where the inliner cannot go on without one.
func (in *inliner) mustBeCollection(v value) *collection {
	c := asCollection(v)
	if c == nil {
		in.giveUpOnType(typeOf(v))
	}
	return c
}

// appended returns the value of append(base, elems...).
func (in *inliner) appended(base *collection, elems []value, spread bool) value {
	if in.state.extended[base] { // the two results may share their elements
		in.giveUpOnType(base.info.Type)
	}
	put(&in.state.extended, base, true)
	out := &collection{header: base.header, items: slices.Clip(base.items)}
	if spread {
		out.items = append(out.items, in.mustBeCollection(in.save(elems[0], "f")).items...)
		return out
	}
	for _, elem := range elems {
		out.items = append(out.items, &item{value: in.save(elem, "f")})
	}
	return out
}

// mergeCollections merges the collections of the paths into j. An item that some paths lack gets a guard.
func (in *inliner) mergeCollections(j *junction, values []value) value {
	var items []*item
	pathsWith := map[*item][]int{}
	for path, v := range values {
		for _, item := range in.mustBeCollection(v).items {
			if slices.Contains(pathsWith[item], path) {
				in.giveUpOnType(typeOf(v))
			}
			if pathsWith[item] == nil {
				items = append(items, item)
			}
			pathsWith[item] = append(pathsWith[item], path)
		}
	}
	merged := &collection{header: header{values[0].meta()}}
	for _, it := range items {
		if paths := pathsWith[it]; len(paths) < len(values) {
			it = &item{guard: in.tookOneOf(j, paths).And(it.guard), value: it.value, rounds: it.rounds}
		}
		merged.items = append(merged.items, it)
	}
	return merged
}

// lengthOf returns how many elements the items are.
func lengthOf(items []*item) tree.Expr {
	certain := 0
	var uncertain []tree.Expr
	var tests []tree.Expr
	for _, it := range items {
		switch {
		case it.rounds != nil:
			uncertain = append(uncertain, it.rounds.length(it.guard))
		case it.guard.Cond != nil:
			tests = append(tests, it.guard.Cond)
		default:
			certain++
		}
	}
	if tests != nil {
		uncertain = append(uncertain, tree.CallOf(gosrc.Runtime, "HowMany", tree.Int, tests...))
	}
	if certain > 0 || uncertain == nil {
		uncertain = append(uncertain, tree.IntConst(certain))
	}
	sum := uncertain[0]
	for _, more := range uncertain[1:] {
		sum = &tree.Binary{Meta: tree.Meta{Type: tree.Int}, Op: token.ADD, X: sum, Y: more}
	}
	return sum
}

// itemsOf returns the items of list, if it is a collection, a literal with static values, or nil.
func itemsOf(list value) (items []*item, ok bool) {
	if _, isPlain := list.(code); isPlain && !isZero(list) {
		return nil, false
	}
	c := asCollection(list)
	if c == nil {
		return nil, false
	}
	return c.items, true
}
