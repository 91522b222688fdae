package effects

import (
	"go/token"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Mode is what code does with a place.
type Mode uint8

// The modes. Taking an address counts as a read.
const (
	Read    Mode = iota
	Written      // it gets a value that replaces the old one
	Stepped      // it gets a value that depends on the old one, as in n++ or n += 2
)

// An Access is one use of a place.
type Access struct {
	Place Place
	Mode  Mode
	Expr  tree.Expr // as the code names it
}

// Accesses returns the uses of variables in e, in the order in which they are
// written. It enters function literals, but not the functions that e calls.
// Each has its longest path: c.Address.City is one access, not three.
func Accesses(e tree.Expr) []Access {
	var list accessList
	list.read(e)
	return list
}

type accessList []Access

func (list *accessList) read(e tree.Expr) tree.Expr {
	list.add(e, Read)
	return e
}

func (list *accessList) add(e tree.Expr, mode Mode) {
	if l, ok := e.(*tree.Lambda); ok && l.Value == nil {
		list.block(l.Body)
		return
	}
	place := PlaceOf(e)
	if place.Root.Value != nil {
		tree.MapChildren(e, list.read)
		return
	}
	*list = append(*list, Access{Place: place, Mode: mode, Expr: e})
	list.indexes(e)
}

// indexes adds the reads in the brackets of a place: the i of xs[i].
func (list *accessList) indexes(place tree.Expr) {
	switch place := place.(type) {
	case *tree.Field:
		list.indexes(place.X)
	case *tree.Unary:
		list.indexes(place.X)
	case *tree.Index:
		list.indexes(place.X)
		list.read(place.Key)
	}
}

func (list *accessList) block(body []tree.Stmt) []tree.Stmt {
	for _, s := range body {
		if assign, ok := s.(*tree.Assign); ok {
			list.assignment(assign)
		} else {
			tree.MapStmt(s, list.read, list.block)
		}
	}
	return body
}

func (list *accessList) assignment(s *tree.Assign) {
	mode := Stepped
	if s.Op == token.ASSIGN {
		mode = Written
	}
	for _, target := range s.Targets {
		if target != nil {
			list.add(target, mode)
		}
	}
	for _, value := range s.Values {
		list.read(value)
	}
}

// accessesThatMatter is like [Accesses], but leaves out what cannot show where a pointer's target
// has changed: a test for nil, and those fields of an argument that the function does not use.
func accessesThatMatter(e tree.Expr) []Access {
	var list []Access
	var visit func(e tree.Expr) tree.Expr
	visit = func(e tree.Expr) tree.Expr {
		switch e := e.(type) {
		case *tree.Binary:
			if _, isVariable := e.X.(*tree.Ref); !isVariable || !trees.IsZero(e.Y) {
				tree.MapChildren(e, visit)
			}
		case *tree.Call:
			visit(e.Fun)
			for i, arg := range e.Args {
				if used, known := fieldsUsed(e, i); known {
					list = append(list, used...)
				} else {
					visit(arg)
				}
			}
		default:
			list = append(list, Accesses(e)...)
		}
		return e
	}
	visit(e)
	return list
}

// fieldsUsed returns the accesses that call makes to argument i, if that is a struct variable and the function has a body.
func fieldsUsed(call *tree.Call, i int) (used []Access, known bool) {
	f, isFunc := call.Fun.(*tree.Func)
	arg, isVariable := call.Args[i].(*tree.Ref)
	if !isFunc || !isVariable || arg.Type.Kind != tree.KindStruct || arg.Type.IsQuery() {
		return nil, false
	}
	if f.Def == nil || f.Def.Body == nil || f.Def.Body.Type.Variadic {
		return nil, false
	}
	for _, access := range Accesses(f.Def.Body) {
		if access.Place.Root.Var == f.Def.Body.Params[i] {
			access.Place.Root.Var = arg.Var
			used = append(used, access)
		}
	}
	return used, true
}
