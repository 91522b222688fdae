package parse

import (
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/translate/tree"
)

// hidden stands for the type of a field that no query can reach.
var hidden = &tree.Type{Basic: "hidden"}

// Type returns the tree of t.
func (p *Package) Type(t types.Type) *tree.Type {
	t = types.Default(types.Unalias(t))
	if sig, ok := t.(*types.Signature); ok {
		return p.signature(sig)
	}
	if known := p.types[t]; known != nil {
		return known
	}
	out := new(tree.Type)
	p.types[t] = out // before it is filled, because a type may refer to itself
	switch t := t.(type) {
	case *types.TypeParam:
		out.Kind = tree.KindTypeParam
		out.Name = t.Obj().Name()
	case *types.Named:
		p.named(out, t)
	case *types.Basic:
		out.Name = t.Name()
		p.structure(out, t)
	default:
		p.structure(out, t)
	}
	return out
}

// A signatureKey identifies a function type that has few parameters and one result.
type signatureKey struct {
	params   [4]*tree.Type
	result   *tree.Type
	variadic bool
}

// signature returns the tree of a function type. go/types makes a new one for each
// lambda and each call of an operator, so those that are alike are found by their parts.
func (p *Package) signature(sig *types.Signature) *tree.Type {
	key := signatureKey{variadic: sig.Variadic()}
	count := sig.Params().Len()
	if count > len(key.params) || sig.Results().Len() != 1 {
		out := new(tree.Type)
		p.structure(out, sig)
		return out
	}
	for i := range count {
		key.params[i] = p.Type(sig.Params().At(i).Type())
	}
	key.result = p.Type(sig.Results().At(0).Type())
	known := p.signatures[key]
	if known == nil {
		known = key.tree(count)
		p.signatures[key] = known
	}
	return known
}

// tree returns the function type, which has count parameters.
func (key signatureKey) tree(count int) *tree.Type {
	return &tree.Type{Kind: tree.KindFunc, Params: key.params[:count:count], Results: []*tree.Type{key.result}, Variadic: key.variadic}
}

// named fills out with the defined type t.
func (p *Package) named(out *tree.Type, t *types.Named) {
	obj := t.Obj()
	out.Name = obj.Name()
	out.Pkg = packageOf(obj)
	if isLocal(obj) {
		if p.locals[obj] == 0 {
			p.locals[obj] = len(p.locals) + 1
		}
		out.Local = p.locals[obj]
	}
	for arg := range t.TypeArgs().Types() {
		out.Args = append(out.Args, p.Type(arg))
	}
	out.Time = isTime(t)
	switch {
	case types.IsInterface(t) && out.Local == 0:
		// Only a local interface needs its methods, because generated code declares it anew.
		out.Kind = tree.KindInterface
		return
	case out.Time || out.IsQuery() || out.IsFrame():
		out.Kind = tree.KindStruct // their fields are no business of a query
	default:
		p.structure(out, t.Underlying())
	}
	embeds := slices.ContainsFunc(out.Fields, func(f tree.StructField) bool { return f.Embedded })
	if t.NumMethods() > 0 || embeds {
		p.noteMethods(out, t)
	}
	if out.Schema != nil {
		out.Schema = importFact[tree.Schema](p, obj)
		if out.Schema == nil {
			out.Schema = directive.Settings(p.typeDocs[obj])
		}
		out.Schema.Struct = symbolOf(obj)
	}
}

// isLocal reports whether a function declares obj.
func isLocal(obj *types.TypeName) bool {
	return obj.Pkg() != nil && obj.Parent() != nil && obj.Parent() != obj.Pkg().Scope()
}

var arrows = [...]string{types.SendRecv: "chan", types.SendOnly: "chan<-", types.RecvOnly: "<-chan"}

// structure fills out with the kind and the parts of t, which is no defined type.
func (p *Package) structure(out *tree.Type, t types.Type) {
	switch t := t.(type) {
	case *types.Basic:
		basic(out, t)
	case *types.Pointer:
		out.Kind = tree.KindPointer
		out.Elem = p.Type(t.Elem())
	case *types.Slice:
		out.Kind = tree.KindSlice
		out.Elem = p.Type(t.Elem())
	case *types.Array:
		out.Kind = tree.KindArray
		out.Len = t.Len()
		out.Elem = p.Type(t.Elem())
	case *types.Map:
		out.Kind = tree.KindMap
		out.Key = p.Type(t.Key())
		out.Elem = p.Type(t.Elem())
	case *types.Chan:
		out.Kind = tree.KindChan
		out.Arrow = arrows[t.Dir()]
		out.Elem = p.Type(t.Elem())
	case *types.Signature:
		out.Kind = tree.KindFunc
		out.Variadic = t.Variadic()
		out.Params = p.typesOf(t.Params())
		out.Results = p.typesOf(t.Results())
	case *types.Tuple:
		out.Kind = tree.KindTuple
		for _, elem := range p.typesOf(t) {
			out.Fields = append(out.Fields, tree.StructField{Type: elem})
		}
	case *types.Interface:
		out.Kind = tree.KindInterface
		for m := range t.Methods() {
			out.Fields = append(out.Fields, tree.StructField{Name: m.Name(), Type: p.Type(m.Type())})
		}
	case *types.Struct:
		p.fields(out, t)
	}
}

func (p *Package) fields(out *tree.Type, t *types.Struct) {
	out.Kind = tree.KindStruct
	out.Fields = make([]tree.StructField, t.NumFields())
	for i := range out.Fields {
		v := t.Field(i)
		f := tree.StructField{Name: v.Name(), Type: hidden, Tag: t.Tag(i), Embedded: v.Embedded(), Table: linqtype.IsTable(v.Type())}
		if v.Pkg() == p.Pkg {
			f.Pos = v.Pos()
		}
		if !v.Exported() {
			f.PkgPath = packageOf(v).Path
		}
		// The insides of other packages' types would make every fact large.
		isVisible := v.Exported() || v.Embedded() || v.Pkg() == p.Pkg
		if isVisible || f.Table || isBasicOrTime(v.Type()) {
			f.Type = p.Type(v.Type())
		}
		out.Fields[i] = f
	}
	if linqtype.IsSchema(t) {
		out.Schema = new(tree.Schema)
	}
}

func isBasicOrTime(t types.Type) bool {
	_, ok := t.Underlying().(*types.Basic)
	return ok || isTime(t)
}

func (p *Package) typesOf(vars *types.Tuple) []*tree.Type {
	list := make([]*tree.Type, vars.Len())
	for i := range list {
		list[i] = p.Type(vars.At(i).Type())
	}
	return list
}

// sizes is the same on every machine, so that the SQL is too.
var sizes = types.SizesFor("gc", "amd64")

func bitsOf(t *types.Basic) int { return 8 * int(sizes.Sizeof(t)) }

func basic(out *tree.Type, t *types.Basic) {
	out.Basic = types.Typ[t.Kind()].Name()
	switch info := t.Info(); {
	case info&types.IsBoolean != 0:
		out.Kind = tree.KindBool
	case info&types.IsString != 0:
		out.Kind = tree.KindString
	case info&types.IsUnsigned != 0:
		out.Kind = tree.KindUint
		out.Bits = bitsOf(t)
	case info&types.IsInteger != 0:
		out.Kind = tree.KindInt
		out.Bits = bitsOf(t)
	case info&types.IsFloat != 0:
		out.Kind = tree.KindFloat
		out.Bits = bitsOf(t)
	case t.Kind() == types.UnsafePointer:
		out.Pkg = tree.Package{Path: "unsafe", Name: "unsafe"}
	}
}

func packageOf(obj types.Object) tree.Package {
	if obj.Pkg() == nil {
		return tree.Package{}
	}
	return tree.Package{Path: obj.Pkg().Path(), Name: obj.Pkg().Name()}
}

// HasTypeErrors reports whether t, or a field of it, is not valid.
func HasTypeErrors(t types.Type) bool {
	s, ok := t.Underlying().(*types.Struct)
	if !ok {
		return t.Underlying() == invalid
	}
	for f := range s.Fields() {
		if f.Type().Underlying() == invalid {
			return true
		}
	}
	return false
}

// isTime reports whether t is time.Time or a type defined on it, which only the fields can tell.
func isTime(t types.Type) bool {
	s, ok := t.Underlying().(*types.Struct)
	return ok && s.NumFields() > 0 && s.Field(0).Name() == "wall" && packageOf(s.Field(0)).Path == "time"
}
