package workspace

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/token"
	"go/types"
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
	"github.com/linqvet/linqvet/translate/tree"
)

// A graph holds the packages of a project that were loaded for one target.
type graph struct {
	graphKey
	w        *Workspace
	project  *project
	context  build.Context
	listings map[listingKey][]*header
	std      map[string]*node // shared by the graphs of a target
	nodes    map[string]*node // by import path
	open     map[packageKey]*Package
}

type graphKey struct {
	target
	testsOf string // the folder whose package has its test files, as its external tests see it
}

type listingKey struct {
	dir   string
	tests bool
}

// A node is a package as its importers see it.
type node struct {
	path string
	place
	types   *types.Package // nil while it loads
	headers []*header
	tokens  []*token.File
	needs
	facts atomic.Pointer[map[string][]byte]
}

// needs lists what a package was computed from.
type needs struct {
	dirs    []string // its own, and those where an import was looked for in vain
	imports []*node
	cyclic  bool
}

func (w *Workspace) graph(p *project, key graphKey) *graph {
	g := p.graphs[key]
	if g == nil {
		g = &graph{
			graphKey: key, w: w, project: p, context: key.context(p.context),
			listings: map[listingKey][]*header{}, std: map[string]*node{}, nodes: map[string]*node{}, open: map[packageKey]*Package{},
		}
		for _, other := range p.graphs {
			if other.target == key.target {
				g.std = other.std
			}
		}
		p.graphs[key] = g
	}
	return g
}

// A listing is made with or without the _test.go files.
const (
	withTests    = true
	withoutTests = false
)

// listing returns the files of a folder that the target builds.
func (g *graph) listing(at place, tests bool) []*header {
	key := listingKey{at.dir, tests}
	headers, ok := g.listings[key]
	if ok {
		return headers
	}
	for _, name := range g.w.files.goFiles(at.dir, at.editable()) {
		unwantedTest := !tests && strings.HasSuffix(name, "_test.go")
		if unwantedTest || !matches(g.context, name, nil) {
			continue
		}
		if h := g.w.header(filepath.Join(at.dir, name), at.editable()); h != nil && h.pkg != "" && matches(g.context, name, h) {
			headers = append(headers, h)
		}
	}
	g.listings[key] = headers
	return headers
}

// importable returns the files of the package that an import of the folder means.
func (g *graph) importable(at place) []*header {
	var name string
	for _, h := range g.listing(at, withoutTests) {
		if name == "" || name == "main" {
			name = h.pkg
		}
	}
	return ofPackage(g.listing(at, at.dir == g.testsOf), name)
}

func ofPackage(headers []*header, name string) []*header {
	return slices.DeleteFunc(slices.Clone(headers), func(h *header) bool { return h.pkg != name })
}

// find returns the files of an import, and notes in needed where there were none.
func (g *graph) find(importPath string, needed *needs) (place, []*header) {
	for _, at := range g.project.places(importPath) {
		if headers := g.importable(at); len(headers) > 0 {
			return at, headers
		}
		needed.dirs = append(needed.dirs, at.dir)
	}
	return place{}, nil
}

// reachesLinq reports whether files import linq, however indirectly. Only then
// can they have a query. It reads no more than headers.
func (g *graph) reachesLinq(files []*header, seen map[string]bool) bool {
	for _, h := range files {
		if slices.Contains(h.imports, tree.LinqPath) {
			return true
		}
	}
	for _, h := range files {
		for _, importPath := range h.imports {
			if seen[importPath] {
				continue
			}
			seen[importPath] = true
			for _, at := range g.project.places(importPath) {
				if at.module != nil && at.module.mayUseLinq() && g.reachesLinq(g.importable(at), seen) {
					return true
				}
			}
		}
	}
	return false
}

// imports maps the import paths of a package to what they resolve to.
type imports map[string]*types.Package

func (m imports) Import(importPath string) (*types.Package, error) {
	if pkg := m[importPath]; pkg != nil {
		return pkg, nil
	}
	return nil, fmt.Errorf("cannot find package %q", importPath)
}

// resolve loads the imports of files, and records them in needed.
func (g *graph) resolve(files []*ast.File, inStd bool, needed *needs) imports {
	resolved := imports{"unsafe": types.Unsafe, "C": nil}
	for _, f := range files {
		for _, spec := range f.Imports {
			written := syntax.ImportPath(spec)
			if _, done := resolved[written]; done {
				continue
			}
			importPath := written
			if inStd && strings.HasPrefix(written, "golang.org/") {
				importPath = "vendor/" + written
			}
			resolved[written] = nil
			n := g.load(importPath, needed)
			if n == nil {
				continue
			}
			if n.types == nil { // it is still loading, so it imports this package
				needed.cyclic = true
				continue
			}
			resolved[written] = n.types
			if !slices.Contains(needed.imports, n) {
				needed.imports = append(needed.imports, n)
			}
		}
	}
	return resolved
}

// load returns the outline of a package, or nil if there is none.
func (g *graph) load(importPath string, needed *needs) *node {
	if n := g.std[importPath]; n != nil {
		return n
	}
	if n := g.nodes[importPath]; n != nil {
		return n
	}
	at, headers := g.find(importPath, needed)
	if headers == nil {
		g.noteMissing(importPath)
		return nil
	}
	n := &node{path: importPath, place: at, headers: headers, needs: needs{dirs: []string{at.dir}}}
	cache := g.nodes
	if at.module == nil {
		cache = g.std
	}
	cache[importPath] = n
	defer func() {
		if n.types == nil { // a panic
			delete(cache, importPath)
		}
	}()
	var files []*ast.File
	for _, f := range g.w.parseAll(headers, at.editable(), syntax.ParseBare) {
		files = append(files, f.AST)
		n.tokens = append(n.tokens, f.Tokens)
	}
	syntax.Outline(files, g.packageName)
	config := g.config(g.resolve(files, at.module == nil, &n.needs), func(error) {})
	config.IgnoreFuncBodies = true
	fset := token.NewFileSet()
	fset.AddExistingFiles(n.tokens...)
	n.types, _ = config.Check(importPath, fset, files, nil)
	return n
}

// noteMissing tells the user when the module of an import is not downloaded.
func (g *graph) noteMissing(importPath string) {
	for _, m := range g.project.modules {
		if m.dir == "" && strings.HasPrefix(importPath+"/", m.path+"/") {
			g.project.retry = true
			g.w.observer.Warn(fmt.Sprintf("Module %s is not downloaded. Run go mod download in %s, then save a file.", m.path, filepath.Dir(g.project.file)))
		}
	}
}

func (g *graph) config(resolved imports, onError func(error)) *types.Config {
	return &types.Config{Importer: resolved, Error: onError, FakeImportC: true, Sizes: types.SizesFor("gc", g.goarch)}
}

func (g *graph) packageName(importPath string) string {
	for _, at := range g.project.places(importPath) {
		if at.module == nil {
			break
		}
		if headers := g.importable(at); len(headers) > 0 {
			return headers[0].pkg
		}
	}
	return path.Base(strings.TrimSuffix(importPath, "/v2"))
}

// invalidate drops what was computed from the given folders.
func (g *graph) invalidate(dirs map[string]bool) {
	for dir := range dirs {
		delete(g.listings, listingKey{dir: dir, tests: withoutTests})
		delete(g.listings, listingKey{dir: dir, tests: withTests})
	}
	changed := func(dir string) bool { return dirs[dir] }
	dropped := func(n *node) bool { return n.module != nil && g.nodes[n.path] != n }
	stale := func(n *needs) bool {
		return n.cyclic || slices.ContainsFunc(n.dirs, changed) || slices.ContainsFunc(n.imports, dropped)
	}
	// Dropping a node makes its importers stale, so this repeats until none is dropped.
	for before := -1; before != len(g.nodes); {
		before = len(g.nodes)
		maps.DeleteFunc(g.nodes, func(_ string, n *node) bool { return stale(&n.needs) })
	}
	maps.DeleteFunc(g.open, func(_ packageKey, p *Package) bool { return stale(&p.needs) })
}
