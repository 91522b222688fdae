package parse

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

func (f *function) declare(obj types.Object) *tree.Var {
	v := f.temp(obj.Name(), f.Type(obj.Type()))
	v.Pos = obj.Pos()
	f.vars[obj] = v
	return v
}

// temp returns a new variable of the innermost lambda.
func (f *function) temp(name string, t *tree.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	f.level[v] = len(f.lambdas)
	return v
}

// capture notes a use of v in each lambda between its declaration and here.
func (f *function) capture(v *tree.Var) {
	for _, s := range f.lambdas[f.level[v]:] {
		if !slices.Contains(s.lambda.Free, v) {
			s.lambda.Free = append(s.lambda.Free, v)
		}
	}
}

// assigned parses the left side of an assignment, and notes what it changes.
func (f *function) assigned(e ast.Expr) tree.Expr {
	place := f.expr(e)
	if v := rootVar(place); v != nil {
		v.Assigned = true
		if isCaptured := f.level[v] < len(f.lambdas); isCaptured {
			v.Escapes = true
		}
	}
	markShared(place)
	return place
}

// markShared is told of a place that may change. If that is a slice or lies
// inside one, it marks the variable that holds the slice.
func markShared(place tree.Expr) {
	inSlice := false
	for {
		if place.Info().Type.Kind == tree.KindSlice {
			inSlice = true
		}
		switch e := place.(type) {
		case *tree.Field:
			place = e.X
		case *tree.Index:
			place = e.X
		case *tree.Ref:
			if inSlice {
				e.Var.Shared = true
			}
			return
		default:
			return
		}
	}
}

// rootVar returns the variable that e is, or is a part of, or nil.
func rootVar(e tree.Expr) *tree.Var {
	switch e := e.(type) {
	case *tree.Ref:
		return e.Var
	case *tree.Field:
		return rootVar(e.X)
	case *tree.Index:
		if e.X.Info().Type.Kind == tree.KindArray {
			return rootVar(e.X)
		}
	}
	return nil
}
