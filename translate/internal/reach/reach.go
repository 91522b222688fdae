// Package reach checks that the generated file can spell every name that a
// query function needs. Inlining may bring in names from other packages.
package reach

import (
	"go/token"
	"go/types"
	"strings"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

type checker struct {
	pkg      *types.Package
	path     string
	findings *finding.List
	at       tree.Origin // of the innermost node that has one
	seen     map[*tree.Type]bool
}

// Check adds a finding to f for each name that pkg cannot reach.
func Check(pkg *types.Package, f *plan.Function) {
	c := &checker{pkg: pkg, path: pkg.Path(), findings: &f.Findings, at: f.Method.Func.Origin, seen: map[*tree.Type]bool{}}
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
			continue
		case *tree.Declare:
			if s.Values == nil {
				c.typ(s.Vars[0].Type)
			}
		}
		tree.MapStmt(s, c.expr, c.block)
	}
	return body
}

func (c *checker) expr(e tree.Expr) tree.Expr {
	if origin := e.Info().Origin; origin.Pos.IsValid() || origin.Via != nil {
		defer func(outer tree.Origin) { c.at = outer }(c.at)
		c.at = origin
	}
	switch e := e.(type) {
	case *tree.Param:
		if c.expr(e.Value); e.Guard != nil || e.Recover {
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
		if f := e.X.Info().Type.Fields[e.Index]; !e.Implicit || !f.Embedded {
			c.field(e.X.Info().Type, f)
		}
	case *tree.Composite:
		c.composite(e, true)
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

// composite checks a literal. The fields of an embedded struct can be set without naming it.
func (c *checker) composite(e *tree.Composite, named bool) {
	if named {
		c.typ(e.Type)
	}
	for i, elem := range e.Elems {
		if e.Fields != nil {
			f := e.Type.Fields[e.Fields[i]]
			if inner, ok := elem.(*tree.Composite); ok && f.Embedded && f.PkgPath != "" && f.PkgPath != c.path {
				c.composite(inner, false)
				continue
			}
			c.field(e.Type, f)
		}
		c.expr(elem)
	}
}

func (c *checker) function(f *tree.Func) {
	if !CanCall(c.path, f) {
		c.report(f.Pkg.Name + "." + f.Name)
	}
	for _, t := range f.TypeArgs {
		if f.Explicit {
			c.typ(t)
		}
	}
}

func (c *checker) field(holder *tree.Type, f tree.StructField) {
	if f.PkgPath != "" && f.PkgPath != c.path {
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

func (c *checker) typ(t *tree.Type) {
	if t == nil || c.seen[t] {
		return
	}
	c.seen[t] = true
	parts := t.Args
	if t.Name != "" && t.Local == 0 {
		c.name(t.Pkg, t.Name)
	} else {
		parts = append(append([]*tree.Type{t.Elem, t.Key}, t.Params...), t.Results...)
		for _, f := range t.Fields {
			if parts = append(parts, f.Type); t.Local == 0 {
				c.field(t, f)
				c.embedding(f)
			}
		}
	}
	for _, part := range parts {
		c.typ(part)
	}
}

func (c *checker) name(pkg tree.Package, name string) {
	if !canName(c.path, pkg, name) {
		c.report(pkg.Name + "." + name)
	}
}

// CanCall reports whether the package at path can spell a call of f.
func CanCall(path string, f *tree.Func) bool {
	return f.Recv != nil && token.IsExported(f.Name) || canName(path, f.Pkg, f.Name)
}

func canName(from string, pkg tree.Package, name string) bool {
	return pkg.Path == "" || pkg.Path == from || token.IsExported(name) && canImport(from, pkg.Path)
}

func canImport(from, path string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	return i < 0 || i > 0 && strings.HasPrefix(from+"/", path[:i])
}

func (c *checker) report(what string) {
	c.findings.Addf(c.at, finding.Unreachable, "the generated file would need %s, which it cannot reach from this package; export it, or pass its value as an argument", what)
}
