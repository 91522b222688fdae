package inline

import (
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// An instance is a generic function with its type arguments.
type instance struct {
	types  map[*tree.Type]*tree.Type // the arguments, and the types made from them
	number int                       // the same for the same arguments
}

// instantiate returns the instance that f names, or nil.
func (in *inliner) instantiate(f *tree.Func) *instance {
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
	types, key := map[*tree.Type]*tree.Type{}, ""
	for i, param := range f.Def.TypeParams {
		types[param] = args[i]
		key += args[i].Format(func(t *tree.Type) string { return fmt.Sprint(t.Pkg.Path, ".", t.Name, t.Local) }) + ";"
	}
	if in.instances == nil {
		in.instances = map[string]int{}
	}
	if in.instances[key] == 0 {
		in.instances[key] = len(in.instances) + 1
	}
	return &instance{types, in.instances[key]}
}

// typ returns t with the frame's type arguments in place.
func (fr *frame) typ(t *tree.Type) *tree.Type {
	if fr.types == nil || t == nil {
		return t
	}
	if known := fr.types.types[t]; known != nil {
		return known
	}
	if t.Name != "" && t.Args == nil && t.Local == 0 {
		return t
	}
	c := *t
	fr.types.types[t] = &c
	if c.Local > 0 { // each instance has local types of its own
		c.Local += fr.types.number << 16
	}
	c.Elem, c.Key = fr.typ(t.Elem), fr.typ(t.Key)
	c.Args, c.Params, c.Results = fr.typs(t.Args), fr.typs(t.Params), fr.typs(t.Results)
	c.Fields = slices.Clone(t.Fields)
	for i := range c.Fields {
		c.Fields[i].Type = fr.typ(c.Fields[i].Type)
	}
	return &c
}

func (fr *frame) typs(list []*tree.Type) []*tree.Type {
	if fr.types == nil {
		return list
	}
	list = slices.Clone(list)
	for i, t := range list {
		list[i] = fr.typ(t)
	}
	return list
}
