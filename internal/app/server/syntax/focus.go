package syntax

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// names is a set of identifiers. Matching by name alone keeps too much, never too little.
type names map[string]bool

func namesIn(n ast.Node) names {
	found := names{}
	ast.Inspect(n, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			found[id.Name] = true
		}
		return true
	})
	return found
}

func (f *File) mentionsAny(fn *ast.FuncDecl, wanted []string) bool {
	f.indexed.Do(func() {
		f.mentions = map[*ast.FuncDecl]names{}
		for _, d := range f.AST.Decls {
			if fn, ok := d.(*ast.FuncDecl); ok && fn.Body != nil {
				f.mentions[fn] = namesIn(fn.Body)
			}
		}
	})
	return slices.ContainsFunc(wanted, func(name string) bool { return f.mentions[fn][name] })
}

// Focus returns the files without the functions that cannot matter to target.
// It keeps what target may call, whatever may assign a package-level variable
// that those use, and target's callers, which decide whether its function
// parameters are checked here. Other methods keep their signatures. Of
// linq_gen.go only the types stay, unless target may call into it.
func Focus(files []*File, target ast.Decl) []*ast.File {
	kept, watched := reachable(files, target)
	if fn, ok := target.(*ast.FuncDecl); ok {
		watched = append(watched, fn.Name.Name)
	}
	focused := make([]*ast.File, len(files))
	for i, f := range files {
		onlyTypes := f.Generated() && !slices.ContainsFunc(f.AST.Decls, func(d ast.Decl) bool { return kept[d] })
		tree := *f.AST
		tree.Decls = nil
		for _, d := range f.AST.Decls {
			switch d := d.(type) {
			case *ast.GenDecl:
				if !onlyTypes || d.Tok != token.VAR {
					tree.Decls = append(tree.Decls, d)
				}
			case *ast.FuncDecl:
				if onlyTypes {
					continue
				}
				switch {
				case kept[d] || f.mentionsAny(d, watched):
					tree.Decls = append(tree.Decls, d)
				case d.Recv != nil, types.Universe.Lookup(d.Name.Name) != nil: // it may hide a built-in from a helper
					tree.Decls = append(tree.Decls, withoutBody(d))
				}
			}
		}
		focused[i] = &tree
	}
	return focused
}

func withoutBody(fn *ast.FuncDecl) *ast.FuncDecl {
	bare := *fn
	bare.Body = nil
	return &bare
}

// Uses returns target, and the functions and variables that it may use, however indirectly.
func Uses(files []*File, target ast.Decl) []ast.Node {
	used, _ := reachable(files, target)
	return slices.Collect(maps.Keys(used))
}

func reachable(files []*File, target ast.Decl) (kept map[ast.Node]bool, usedVariables []string) {
	declaring := map[string][]ast.Node{}
	variables := names{}
	for _, f := range files {
		for _, d := range f.AST.Decls {
			switch d := d.(type) {
			case *ast.FuncDecl:
				declaring[d.Name.Name] = append(declaring[d.Name.Name], d)
			case *ast.GenDecl:
				for _, spec := range d.Specs {
					if v, ok := spec.(*ast.ValueSpec); ok && d.Tok == token.VAR {
						for _, id := range v.Names {
							declaring[id.Name] = append(declaring[id.Name], v)
							variables[id.Name] = id.Name != "_"
						}
					}
				}
			}
		}
	}
	kept = map[ast.Node]bool{target: true}
	seen := names{"_": true}
	for queue := []ast.Node{target}; len(queue) > 0; queue = queue[1:] {
		for name := range namesIn(queue[0]) {
			if seen[name] {
				continue
			}
			seen[name] = true
			if variables[name] {
				usedVariables = append(usedVariables, name)
			}
			for _, n := range declaring[name] {
				if !kept[n] {
					kept[n] = true
					queue = append(queue, n)
				}
			}
		}
	}
	return kept, usedVariables
}
