// Package reach checks that the generated file can spell every name that a
// query function needs. Inlining may bring in names from other packages.
package reach

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

type checker struct {
	pkg      *types.Package
	findings *finding.List
	at       tree.Origin // of the innermost node that has one
	seen     map[*tree.Type]bool
}

// Check adds a finding to f for each name that pkg cannot reach.
func Check(pkg *types.Package, f *plan.Function) {
	c := &checker{pkg: pkg, findings: &f.Findings, at: f.Method.Func.Origin, seen: map[*tree.Type]bool{}}
	c.typ(f.Method.Func.Type)
	c.block(f.Method.Body.Body)
	for _, q := range f.Queries {
		c.at = tree.Origin{Pos: q.Pos, End: q.End}
		for _, s := range q.Statements {
			s.Exprs(func(e tree.Expr) { c.expr(e) })
		}
	}
}

func (c *checker) block(body []tree.Stmt) []tree.Stmt {
	for _, s := range body {
		switch s := s.(type) {
		case *tree.Run:
			continue // only the Go in its statements is generated, and Check visits that
		case *tree.Declare:
			if s.Values == nil { // var x T
				c.typ(s.Vars[0].Type)
			}
		}
		tree.MapStmt(s, c.expr, c.block)
	}
	return body
}

// expr checks the names and types that printing e writes out. It returns e, so that it can be given to the walkers.
func (c *checker) expr(e tree.Expr) tree.Expr {
	if origin := e.Info().Origin; origin.Pos.IsValid() || origin.Via != nil {
		defer func(outer tree.Origin) { c.at = outer }(c.at)
		c.at = origin
	}
	switch e := e.(type) {
	case *tree.Param:
		c.expr(e.Value)
		if e.Guard != nil || e.Recover { // it is declared with its type
			c.typ(e.Type)
		}
	case *tree.Global:
		c.name(e.Pkg, e.Name)
	case *tree.Builtin:
		if types.Universe.Lookup(e.Name) != nil && c.pkg.Scope().Lookup(e.Name) != nil {
			c.findings.Addf(c.at, finding.Unreachable, "the generated file would need the built-in %s, which this package hides with its own; rename that", e.Name)
		}
	case *tree.Func:
		c.function(e)
	case *tree.MethodValue:
		c.function(e.Func)
	case *tree.Field:
		holder := e.X.Info().Type
		f := holder.Fields[e.Index]
		if isLeftOut := e.Implicit && f.Embedded; !isLeftOut {
			c.field(holder, f)
		}
	case *tree.Composite:
		c.typ(e.Type)
		c.elements(e)
		return e
	case *tree.Assert:
		c.typ(e.To)
	case *tree.Lambda:
		c.typ(e.Type)
		if e.Value == nil {
			c.block(e.Body)
			return e
		}
	case *tree.Const, *tree.Zero, *tree.Convert, *tree.Column, *tree.Cond, *tree.Let, *tree.Choice:
		c.typ(e.Info().Type)
	}
	return tree.MapChildren(e, c.expr)
}

// elements checks the elements of a literal. The fields of an embedded struct can be set without naming it.
func (c *checker) elements(e *tree.Composite) {
	for i, elem := range e.Elems {
		if e.Fields != nil {
			f := e.Type.Fields[e.Fields[i]]
			if inner, ok := elem.(*tree.Composite); ok && f.Embedded && c.isHidden(f) {
				c.elements(inner)
				continue
			}
			c.field(e.Type, f)
		}
		c.expr(elem)
	}
}

// isHidden reports whether f is an unexported field of another package.
func (c *checker) isHidden(f tree.StructField) bool {
	return f.PkgPath != "" && f.PkgPath != c.pkg.Path()
}

func (c *checker) function(f *tree.Func) {
	if !CanCall(c.pkg.Path(), f) {
		c.report(f.Pkg.Name + "." + f.Name)
	}
	if f.Explicit {
		for _, t := range f.TypeArgs {
			c.typ(t)
		}
	}
}

func (c *checker) field(holder *tree.Type, f tree.StructField) {
	if c.isHidden(f) {
		c.report("field " + f.Name + " of " + holder.String())
	}
}

// embedding checks a field of a struct that has no name. Trees know aliases only as the names of such fields.
func (c *checker) embedding(f tree.StructField) {
	t := f.Type
	if t.Kind == tree.KindPointer && t.Name == "" {
		t = t.Elem
	}
	if f.Embedded && t.Name != f.Name {
		c.findings.Addf(c.at, finding.Unreachable, "the generated file cannot spell a struct that has no name and embeds %s as %s; declare a type for it", t, f.Name)
	}
}

// typ checks a type that the generated file writes out.
func (c *checker) typ(t *tree.Type) {
	if t == nil || c.seen[t] {
		return
	}
	c.seen[t] = true
	// The generated file declares a local type anew, with fields of its own, and so needs only its parts.
	isLocal := t.Local != 0
	if t.Name != "" && !isLocal {
		c.name(t.Pkg, t.Name)
		for _, arg := range t.Args {
			c.typ(arg)
		}
		return
	}
	parts := slices.Concat([]*tree.Type{t.Elem, t.Key}, t.Params, t.Results)
	for _, f := range t.Fields {
		parts = append(parts, f.Type)
		if !isLocal {
			c.field(t, f)
			c.embedding(f)
		}
	}
	for _, part := range parts {
		c.typ(part)
	}
}

func (c *checker) name(pkg tree.Package, name string) {
	if !canName(c.pkg.Path(), pkg, name) {
		c.report(pkg.Name + "." + name)
	}
}

// CanCall reports whether the package at path can spell a call of f.
func CanCall(path string, f *tree.Func) bool {
	isExportedMethod := f.Recv != nil && token.IsExported(f.Name) // its call needs no import
	return isExportedMethod || canName(path, f.Pkg, f.Name)
}

func canName(from string, pkg tree.Package, name string) bool {
	if isPredeclared := pkg.Path == ""; isPredeclared || pkg.Path == from {
		return true
	}
	return token.IsExported(name) && canImport(from, pkg.Path)
}

// canImport applies Go's rule that only the packages under a/ can import a/internal/b.
func canImport(from, path string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	if i < 0 {
		return true
	}
	parent := path[:i] // with its slash; empty for the standard library's own
	return parent != "" && strings.HasPrefix(from+"/", parent)
}

func (c *checker) report(what string) {
	c.findings.Addf(c.at, finding.Unreachable, "the generated file would need %s, which it cannot reach from this package; export it, or pass its value as an argument", what)
}
