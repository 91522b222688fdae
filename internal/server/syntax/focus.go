package syntax

import (
	"go/ast"
	"go/token"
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

// index lists the names that each function mentions, once for each version of a file.
func (f *File) index() map[*ast.FuncDecl]names {
	f.indexed.Do(func() {
		f.mentions = map[*ast.FuncDecl]names{}
		for _, d := range f.AST.Decls {
			if fn, ok := d.(*ast.FuncDecl); ok && fn.Body != nil {
				f.mentions[fn] = namesIn(fn.Body)
			}
		}
	})
	return f.mentions
}

// Focus returns the files without the functions that cannot matter to target.
// It keeps what target may call, whatever may assign a package-level variable
// that those use, and target's callers, which decide whether its function
// parameters are checked here. The others keep their signatures.
func Focus(files []*File, target ast.Decl) []*ast.File {
	kept := reachable(files, target)
	focused := make([]*ast.File, len(files))
	for i, f := range files {
		tree := *f.AST
		tree.Decls = make([]ast.Decl, 0, len(f.AST.Decls))
		for _, d := range f.AST.Decls {
			if fn, ok := d.(*ast.FuncDecl); ok && !kept[fn] {
				d = withoutBody(fn)
			}
			tree.Decls = append(tree.Decls, d)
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

func reachable(files []*File, target ast.Decl) map[ast.Node]bool {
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
	kept := map[ast.Node]bool{target: true}
	var used []string
	seen := names{"_": true}
	for queue := []ast.Node{target}; len(queue) > 0; queue = queue[1:] {
		for name := range namesIn(queue[0]) {
			if seen[name] {
				continue
			}
			seen[name] = true
			if variables[name] {
				used = append(used, name)
			}
			for _, n := range declaring[name] {
				if !kept[n] {
					kept[n] = true
					queue = append(queue, n)
				}
			}
		}
	}
	if fn, ok := target.(*ast.FuncDecl); ok {
		used = append(used, fn.Name.Name)
	}
	for _, f := range files {
		for fn, mentioned := range f.index() {
			if slices.ContainsFunc(used, func(name string) bool { return mentioned[name] }) {
				kept[fn] = true
			}
		}
	}
	return kept
}
