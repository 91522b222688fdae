package inline

import (
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A tuple is the several values of one expression. It is results if the
// expression is an inlined call, and else code.

func isResults(v value) bool {
	_, ok := v.(*results)
	return ok
}

// spreadResults returns the arguments of f(g()), if g was inlined. Any others stay as they are.
func (in *inliner) spreadResults(fr *frame, args []value) []value {
	if len(args) == 1 && isResults(args[0]) {
		return in.unpack(fr, args[0])
	}
	return args
}

// unpack returns the several values of a tuple.
func (in *inliner) unpack(fr *frame, tuple value) []value {
	if !fr.isRow {
		return in.unpackInHost(tuple)
	}
	packed := pack(tuple)
	values := make([]value, len(typeOf(packed).Fields))
	for i := range values {
		if l, ok := packed.(*literal); ok {
			values[i] = l.field(i)
		} else {
			values[i] = code{tree.FieldOf(in.asGo(packed), i)}
		}
	}
	return values
}

func (in *inliner) unpackInHost(tuple value) []value {
	if inlined, ok := tuple.(*results); ok {
		return inlined.values
	}
	declaration := &tree.Declare{Values: []tree.Expr{in.asGo(tuple)}}
	var values []value
	for _, field := range typeOf(tuple).Fields {
		v := in.temp("value", field.Type)
		declaration.Vars = append(declaration.Vars, v)
		values = append(values, in.fromGo(&tree.Ref{Meta: tree.Meta{Origin: originOf(tuple), Type: field.Type}, Var: v}))
	}
	in.emit(declaration)
	return values
}

// pack returns a tuple of row code as a struct, which one variable can hold.
func pack(tuple value) value {
	if inlined, ok := tuple.(*results); ok {
		return inlined.packed
	}
	e := tuple.(code).expr
	meta := packedMeta(*e.Info())
	packed := &tree.Builtin{Meta: meta, Name: tree.BuiltinPack, Args: []tree.Expr{e}}
	if opaque, ok := e.(*tree.Opaque); ok {
		return code{&tree.Opaque{Meta: meta, X: packed, Code: opaque.Code, Reason: opaque.Reason}}
	}
	return code{packed}
}

// packedMeta returns the meta of the struct that holds a tuple.
func packedMeta(tuple tree.Meta) tree.Meta {
	var types []*tree.Type
	for _, field := range tuple.Type.Fields {
		types = append(types, field.Type)
	}
	return tree.Meta{Origin: tuple.Origin, Type: trees.StructType(types)}
}

// bundle returns the one value of a list, or else a struct that has them all.
func (in *inliner) bundle(at tree.Origin, values []value) value {
	if len(values) == 1 {
		return values[0]
	}
	var shape tree.Composite
	var types []*tree.Type
	for i, v := range values {
		shape.Fields = append(shape.Fields, i)
		types = append(types, typeOf(v))
	}
	shape.Meta = tree.Meta{Origin: at, Type: trees.StructType(types)}
	return in.composite(shape, values)
}
