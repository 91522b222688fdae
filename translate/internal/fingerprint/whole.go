package fingerprint

import (
	"fmt"
	"go/token"
	"strconv"

	"github.com/linqvet/linqvet/translate/internal/trees"
	"github.com/linqvet/linqvet/translate/tree"
)

// This file writes what the first release left out, though it shows in generated code.

// sameInAllBuilds writes the names of the constants that c is made of, in place of its value.
func (w *writer) sameInAllBuilds(c *tree.Const) tree.Expr {
	w.expr(c.Built)
	return c
}

func (w *writer) declaredTypes(s tree.Stmt) {
	for _, v := range trees.DeclaredBy(s) {
		w.write(w.hasher.name(v.Type), ";")
	}
}

func (w *writer) moreDetails(e tree.Expr) {
	switch e := e.(type) {
	case *tree.Const:
		if token.IsExported(e.Symbol.Name) && e.Symbol.Pkg == e.Type.Pkg { // the twin names it
			w.write(e.Symbol.Name)
		}
	case *tree.Lambda:
		w.write(w.hasher.name(e.Type))
	case *tree.Global:
		w.write(e.Pkg.Name)
		if e.Init != nil && w.depth < maxDepth {
			w.depth++
			w.expr(e.Init)
			w.depth--
		}
	case *tree.Func:
		w.write(e.Pkg.Name, strconv.FormatBool(e.Variance == tree.Steady))
	}
	w.methods(e.Info().Type)
}

// methods writes, once, which of the methods that decide its SQL a type has, and the same for its parts.
func (w *writer) methods(t *tree.Type) {
	if t.IsQuery() {
		t = t.Args[0]
	}
	if t.Pkg.Path == "" && t.Elem == nil || w.described[w.hasher.name(t)] {
		return
	}
	w.described[w.hasher.name(t)] = true
	if t.Scanner || t.PtrValuer {
		w.text = fmt.Appendf(w.text, "%s %t %t %t\n", t.Name, t.Scanner, t.PtrValuer, t.Converts)
	}
	if t.Marshals && !t.Time {
		w.write(t.Name, " marshals\n")
	}
	if t.Elem != nil {
		w.methods(t.Elem)
	}
	for _, f := range t.Fields {
		if f.PkgPath == "" || f.Embedded {
			w.methods(f.Type)
		}
	}
}
