package inline

import (
	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// symbols is the table of the variables of the output. Those of the source are slots.
type symbols map[*tree.Var]symbol

// A symbol is what is known of a variable of the output.
type symbol struct {
	// Of host code.
	loops      int       // how many loops are around its declaration
	fromCaller bool      // it is a parameter that each caller fills, or a copy of a part of one
	unknown    *obstacle // why the function that it holds could not be followed
	readByAll  bool      // it holds the rows that were read for a call of All

	// Of row code.
	needsRow  bool // it is a row, or its value depends on one
	addressed bool // its address is taken
}

func (table symbols) edit(v *tree.Var, change func(*symbol)) {
	s := table[v]
	change(&s)
	table[v] = s
}

// variable returns a new variable of host code, to stand for source.
func (in *inliner) variable(fr *frame, source *tree.Var) *tree.Var {
	v := *source
	v.Type = fr.typ(source.Type)
	in.symbols[&v] = symbol{loops: in.loops}
	return &v
}

// temp returns a new variable of host code that the source lacks.
func (in *inliner) temp(name string, t *tree.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	in.symbols[v] = symbol{loops: in.loops}
	return v
}

// rowVariable returns a new variable that holds a row.
func (in *inliner) rowVariable(name string, t *tree.Type) *tree.Var {
	v := &tree.Var{Name: name, Type: t}
	in.symbols[v] = symbol{needsRow: true}
	return v
}

// declare emits the declaration of v. A nil value means the zero value.
func (in *inliner) declare(v *tree.Var, initial tree.Expr) {
	declaration := &tree.Declare{Vars: []*tree.Var{v}}
	if initial != nil && !trees.IsZero(initial) {
		declaration.Values = []tree.Expr{initial}
		if in.isFromCaller(code{initial}) {
			in.markFromCaller(v)
		}
	}
	in.emit(declaration)
}

func (in *inliner) markFromCaller(v *tree.Var) {
	in.symbols.edit(v, func(s *symbol) { s.fromCaller = true })
}

// isFromCaller reports whether v is a parameter that each caller fills, or a part of one.
// That a function is unknown is then no fault: it is checked at each call.
func (in *inliner) isFromCaller(v value) bool {
	c, ok := v.(code)
	if !ok {
		return false
	}
	switch e := c.expr.(type) {
	case *tree.Ref:
		return in.symbols[e.Var].fromCaller
	case *tree.Field:
		return in.isFromCaller(code{e.X})
	case *tree.Index:
		return in.isFromCaller(code{e.X})
	case *tree.Unary:
		return in.isFromCaller(code{e.X})
	case *tree.Convert:
		return in.isFromCaller(code{e.X})
	}
	return false
}
