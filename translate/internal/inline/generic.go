package inline

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// generics is what the inliner has seen of the type arguments of helpers.
type generics struct {
	numbers map[string]int // numbers each list of type arguments, from 1
	methods []*tree.Func   // the methods that constraints ask of them
}

// An instance is a generic function with its type arguments.
type instance struct {
	types  map[*tree.Type]*tree.Type // the arguments, and the types that were made from them
	number int                       // the same for the same arguments
}

// localsPerInstance is the room for the local types of one instance, in [tree.Type.Local].
const localsPerInstance = 1 << 16

// instantiate returns the instance that f names, or nil if f is not generic.
func (g *generics) instantiate(f *tree.Func) *instance {
	args := f.TypeArgs
	if recv := f.Recv; recv != nil {
		if recv.Kind == tree.KindPointer && recv.Name == "" {
			recv = recv.Elem
		}
		args = slices.Concat(recv.Args, args)
	}
	if len(args) == 0 || len(args) != len(f.Def.TypeParams) {
		return nil
	}
	types := map[*tree.Type]*tree.Type{}
	key := ""
	for i, param := range f.Def.TypeParams {
		types[param] = args[i]
		key += args[i].Format(uniqueName) + ";"
	}
	if g.numbers[key] == 0 {
		put(&g.numbers, key, len(g.numbers)+1)
	}
	return &instance{types: types, number: g.numbers[key]}
}

func uniqueName(t *tree.Type) string { return fmt.Sprint(t.Pkg.Path, ".", t.Name, t.Local) }

// funcIn returns f with the frame's type arguments in place. A method of a type
// parameter becomes the method of the type argument.
func (in *inliner) funcIn(fr *frame, source *tree.Func) *tree.Func {
	f := *source
	f.Meta = fr.meta(source)
	f.Recv = fr.typ(source.Recv)
	f.TypeArgs = fr.types(source.TypeArgs)
	in.generics.methods = append(in.generics.methods, source.Methods...)
	if source.Recv == nil || source.Recv.Kind != tree.KindTypeParam {
		return &f
	}
	for _, concrete := range in.generics.methods {
		if concrete.Name == f.Name && tree.Identical(concrete.Recv, f.Recv) {
			f.Symbol = concrete.Symbol
			f.Def = concrete.Def
			f.Decl = concrete.Decl
		}
	}
	return &f
}

// typ returns t with the frame's type arguments in place.
func (fr *frame) typ(t *tree.Type) *tree.Type {
	if fr.instance == nil || t == nil {
		return t
	}
	if known := fr.instance.types[t]; known != nil {
		return known
	}
	if t.Name != "" && t.Args == nil && t.Local == 0 {
		return t // declared outside the function, so it cannot mention a type parameter
	}
	out := *t
	fr.instance.types[t] = &out // before its parts, which may lead back to it
	if t.Local > 0 {
		out.Local += fr.instance.number * localsPerInstance
	}
	out.Elem = fr.typ(t.Elem)
	out.Key = fr.typ(t.Key)
	out.Args = fr.types(t.Args)
	out.Params = fr.types(t.Params)
	out.Results = fr.types(t.Results)
	out.Fields = slices.Clone(t.Fields)
	for i, field := range t.Fields {
		out.Fields[i].Type = fr.typ(field.Type)
	}
	return &out
}

func (fr *frame) types(list []*tree.Type) []*tree.Type {
	if fr.instance == nil {
		return list
	}
	list = slices.Clone(list)
	for i, t := range list {
		list[i] = fr.typ(t)
	}
	return list
}
