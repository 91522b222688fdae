package zeroschema

import (
	"go/ast"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/linqvet/linqvet/internal/base/linqtype"
)

// A path leads from a struct to one of its parts, through pointers too.
type path []*types.Var

// isZero reports whether the part of e at the end of a path is always zero.
func (x *index) isZero(e ast.Expr, part path) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v := x.named(e)
		return x.Info.Types[e].IsNil() || x.declared[v] && x.isPrivate(v) && x.holdsZero(v, part)
	case *ast.SelectorExpr:
		return x.isZeroField(e, part)
	case *ast.StarExpr:
		return x.isZero(e.X, part)
	case *ast.UnaryExpr:
		return e.Op == token.AND && x.isZero(e.X, part)
	case *ast.CompositeLit:
		return x.isZeroLiteral(e, part)
	case *ast.CallExpr:
		builtin, ok := typeutil.Callee(x.Info, e).(*types.Builtin)
		return ok && builtin.Name() == "new" && len(e.Args) == 1 && x.Info.Types[e.Args[0]].IsType()
	}
	return false
}

// isZeroField is isZero for a field. That is zero if its struct is, or if it is so in every struct of its type.
func (x *index) isZeroField(e *ast.SelectorExpr, part path) bool {
	selection := x.Info.Selections[e]
	if selection == nil || selection.Kind() != types.FieldVal {
		return false
	}
	fields := slices.Concat(fieldsOf(selection), part)
	for i, f := range fieldsOf(selection) {
		if x.isOwnField(f) && x.holdsZero(f, fields[i+1:]) {
			return true
		}
	}
	return x.isZero(e.X, fields)
}

func (x *index) isZeroLiteral(literal *ast.CompositeLit, part path) bool {
	for f, value := range elementsOf(x.Info, literal) {
		switch {
		case len(part) > 0 && f == part[0]:
			return x.isZero(value, part[1:])
		case len(part) == 0 && holdsTables(f) && !x.isZero(value, nil):
			return false
		}
	}
	return true
}

// holdsZero reports whether a part of v is zero, whichever of its values v has.
func (x *index) holdsZero(v *types.Var, part path) bool {
	if x.open[v] || x.visiting[v] {
		return false
	}
	x.visiting[v] = true
	defer delete(x.visiting, v)
	return !slices.ContainsFunc(x.values[v], func(value ast.Expr) bool { return !x.isZero(value, part) })
}

// isPrivate reports whether only this package can assign v.
func (x *index) isPrivate(v *types.Var) bool {
	return v.Pkg() == x.Pkg && (v.Kind() == types.LocalVar || !v.Exported() || x.Pkg.Name() == "main")
}

// isOwnField reports whether f holds a schema, and gets no value but those that the index has.
func (x *index) isOwnField(f *types.Var) bool {
	owner := x.owners[f]
	if !x.isPrivate(f) || !linqtype.IsSchema(f.Type()) || f.Exported() && isInjected(owner) {
		return false
	}
	// A struct that embeds a schema is one too, and a helper may be given it by a query function.
	return !linqtype.IsSchema(owner) || x.made[owner] && !x.databases[owner]
}

// isInjected reports whether a struct has the marks of one that a library fills by reflection: a tag, or an embedded In.
func isInjected(t types.Type) bool {
	s := t.Underlying().(*types.Struct)
	for i := range s.NumFields() {
		if s.Tag(i) != "" || s.Field(i).Embedded() && s.Field(i).Name() == "In" {
			return true
		}
	}
	return false
}

func holdsTables(f *types.Var) bool { return linqtype.IsQuery(f.Type()) || linqtype.IsSchema(f.Type()) }

// fieldsOf returns the fields that a selection goes through, embedded ones too.
func fieldsOf(selection *types.Selection) (fields path) {
	indexes := selection.Index()
	if selection.Kind() != types.FieldVal {
		indexes = indexes[:len(indexes)-1]
	}
	t := selection.Recv()
	for _, i := range indexes {
		s, ok := pointee(t).Underlying().(*types.Struct)
		if !ok {
			break
		}
		fields = append(fields, s.Field(i).Origin())
		t = s.Field(i).Type()
	}
	return fields
}

// elementsOf yields the fields that a literal sets, with their values. It yields none unless that is of a struct.
func elementsOf(info *types.Info, literal *ast.CompositeLit) iter.Seq2[*types.Var, ast.Expr] {
	return func(yield func(*types.Var, ast.Expr) bool) {
		t := info.TypeOf(literal)
		if t == nil {
			return
		}
		s, isStruct := pointee(t).Underlying().(*types.Struct)
		for i := 0; isStruct && i < min(len(literal.Elts), s.NumFields()); i++ {
			f := s.Field(i)
			value := literal.Elts[i]
			if pair, isKeyed := value.(*ast.KeyValueExpr); isKeyed {
				key, _ := pair.Key.(*ast.Ident)
				f, _ = info.Uses[key].(*types.Var)
				value = pair.Value
			}
			if f != nil && !yield(f.Origin(), value) {
				return
			}
		}
	}
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return types.Unalias(pointer.Elem())
	}
	return types.Unalias(t)
}
