package syntax

import (
	"go/ast"
	"go/token"
	"slices"
)

// Outline cuts a package down, in place, to what its importers can see: the
// exported declarations and all they mention, with no function body. The
// imports that are then unused go too, so that most of a program is never read.
// nameOf returns the name of an imported package.
func Outline(files []*ast.File, nameOf func(path string) string) {
	o := outliner{parts: map[string][]ast.Node{}, seen: names{"_": true}, kept: map[ast.Node]bool{}}
	for _, f := range files {
		for _, d := range f.Decls {
			o.declare(d)
		}
	}
	for name := range o.parts {
		if token.IsExported(name) {
			o.mention(name)
		}
	}
	for _, f := range files {
		unused := func(spec *ast.ImportSpec) bool {
			if spec.Name != nil {
				return spec.Name.Name == "_" || spec.Name.Name != "." && !o.seen[spec.Name.Name]
			}
			return !o.seen[nameOf(ImportPath(spec))]
		}
		f.Imports = slices.DeleteFunc(f.Imports, unused)
		f.Decls = slices.DeleteFunc(f.Decls, func(d ast.Decl) bool {
			group, ok := d.(*ast.GenDecl)
			if !ok || group.Tok == token.CONST {
				return !o.kept[d]
			}
			group.Specs = slices.DeleteFunc(group.Specs, func(spec ast.Spec) bool {
				if imported, ok := spec.(*ast.ImportSpec); ok {
					return !slices.Contains(f.Imports, imported)
				}
				return !o.kept[spec]
			})
			return len(group.Specs) == 0
		})
	}
}

// ImportPath returns the path that spec imports.
func ImportPath(spec *ast.ImportSpec) string {
	if quoted := spec.Path.Value; len(quoted) >= 2 {
		return quoted[1 : len(quoted)-1]
	}
	return ""
}

type outliner struct {
	parts map[string][]ast.Node // what a name needs; for a type, its methods too
	seen  names
	kept  map[ast.Node]bool
}

func (o *outliner) declare(d ast.Decl) {
	add := func(name string, n ast.Node) { o.parts[name] = append(o.parts[name], n) }
	switch d := d.(type) {
	case *ast.FuncDecl:
		d.Body = nil
		if d.Recv == nil || len(d.Recv.List) == 0 {
			add(d.Name.Name, d)
		} else {
			add(baseName(d.Recv.List[0].Type), d)
		}
	case *ast.GenDecl:
		for _, spec := range d.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				add(spec.Name.Name, spec)
				if spec.Assign.IsValid() { // methods may be declared on the alias
					add(baseName(spec.Type), spec)
				}
			case *ast.ValueSpec:
				var part ast.Node = spec
				if d.Tok == token.CONST {
					part = d // iota ties the group together
				} else if spec.Type != nil {
					spec.Values = nil
				}
				for _, id := range spec.Names {
					add(id.Name, part)
				}
			}
		}
	}
}

func (o *outliner) mention(name string) {
	if o.seen[name] {
		return
	}
	o.seen[name] = true
	for _, part := range o.parts[name] {
		if !o.kept[part] {
			o.kept[part] = true
			ast.Inspect(part, o.visit)
		}
	}
}

func (o *outliner) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		o.mention(n.Name)
	case *ast.SelectorExpr:
		ast.Inspect(n.X, o.visit)
		return false
	case *ast.Field:
		ast.Inspect(n.Type, o.visit)
		return false
	case *ast.FuncLit:
		n.Body.List = nil
	case *ast.CompositeLit:
		array, _ := n.Type.(*ast.ArrayType)
		if array == nil || array.Len == nil { // the elements of [...]T give its length
			n.Elts = nil
		}
	}
	return true
}

// baseName returns the T of *T[P], or "_".
func baseName(e ast.Expr) string {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return e.Name
	case *ast.StarExpr:
		return baseName(e.X)
	case *ast.IndexExpr:
		return baseName(e.X)
	case *ast.IndexListExpr:
		return baseName(e.X)
	}
	return "_"
}
