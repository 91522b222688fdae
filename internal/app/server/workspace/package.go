package workspace

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Package is the package of an open file, parsed and with its imports
// loaded. It never changes: an edit gives a new Package.
type Package struct {
	Dir     string
	Files   []*syntax.File
	Tests   bool // it has the _test.go files too
	Guessed bool // it is built with other constraints than the project's, to include the file

	key    packageKey
	serial uint64
	graph  graphKey
	needs
	unit    *unit
	whole   func() *Checked
	checked atomic.Pointer[Checked] // the result of whole, once there is one

	mu      sync.Mutex
	focus   ast.Decl
	focused *Checked
}

type packageKey struct {
	dir, name string
	tests     bool
}

// Checked is a type-checked package.
type Checked struct {
	plan.Input
	Errors []types.Error
}

// File returns the file at path, or nil.
func (p *Package) File(path string) *syntax.File {
	for _, f := range p.Files {
		if f.Tokens.Name() == path {
			return f
		}
	}
	return nil
}

// Replaces reports whether p is old itself, or a later version of it.
func (p *Package) Replaces(old *Package) bool {
	return p.key == old.key && p.graph == old.graph && p.serial >= old.serial
}

// Check type-checks the whole package, once.
func (p *Package) Check() *Checked { return p.whole() }

// CheckFor type-checks enough of the package to compile decl.
func (p *Package) CheckFor(decl ast.Decl) *Checked {
	p.mu.Lock()
	defer p.mu.Unlock()
	if whole := p.checked.Load(); whole != nil {
		p.focus = nil
		p.focused = nil
		return whole
	}
	if p.focus != decl {
		p.focused = p.unit.check(syntax.Focus(p.Files, decl), nil)
		p.focus = decl
	}
	return p.focused
}

func (g *graph) openPackage(importPath string, key packageKey, at place, headers []*header) *Package {
	g.w.opened++
	p := &Package{Dir: at.dir, key: key, graph: g.graphKey, serial: g.w.opened, needs: needs{dirs: []string{at.dir}}}
	unparsed := slices.DeleteFunc(slices.Clone(headers), func(h *header) bool { return g.w.parsed[h.path] != nil })
	for _, f := range g.w.parseAll(unparsed, watched, syntax.Parse) {
		g.w.parsed[f.Tokens.Name()] = f
	}
	for _, h := range headers {
		if f := g.w.parsed[h.path]; f != nil {
			p.Files = append(p.Files, f)
		}
	}
	p.unit = g.newUnit(importPath, p.Files, &p.needs)
	p.whole = sync.OnceValue(func() *Checked {
		checked := p.unit.check(trees(p.Files), nil)
		p.checked.Store(checked)
		return checked
	})
	return p
}

func trees(files []*syntax.File) []*ast.File {
	all := make([]*ast.File, len(files))
	for i, f := range files {
		all[i] = f.AST
	}
	return all
}

// A unit has all that checking a package takes, so that the check needs no lock.
type unit struct {
	graph   *graph
	path    string
	imports imports
	tokens  []*token.File
	nodes   map[*types.Package]*node // all it depends on, outside the standard library
}

func (g *graph) newUnit(importPath string, files []*syntax.File, needed *needs) *unit {
	const inStd = false
	u := &unit{graph: g, path: importPath, imports: g.resolve(trees(files), inStd, needed), nodes: map[*types.Package]*node{}}
	for _, f := range files {
		u.tokens = append(u.tokens, f.Tokens)
	}
	u.gather(needed.imports)
	return u
}

func (u *unit) gather(nodes []*node) {
	for _, n := range nodes {
		if n.module != nil && u.nodes[n.types] == nil {
			u.nodes[n.types] = n
			u.tokens = append(u.tokens, n.tokens...)
			u.gather(n.imports)
		}
	}
}

// check type-checks files. summarizing lists the packages whose facts wait for the result.
func (u *unit) check(files []*ast.File, summarizing []*node) *Checked {
	c := &Checked{Input: plan.Input{
		Fset:  token.NewFileSet(),
		Files: files,
		Info: &types.Info{
			Types:      map[ast.Expr]types.TypeAndValue{},
			Defs:       map[*ast.Ident]types.Object{},
			Uses:       map[*ast.Ident]types.Object{},
			Implicits:  map[ast.Node]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{},
			Instances:  map[*ast.Ident]types.Instance{},
		},
		Fact: func(obj types.Object) []byte { return u.fact(obj, summarizing) },
	}}
	c.Fset.AddExistingFiles(u.tokens...)
	config := u.graph.config(u.imports, func(err error) {
		if e, ok := errors.AsType[types.Error](err); ok {
			c.Errors = append(c.Errors, e)
		}
	})
	c.Pkg, _ = config.Check(u.path, c.Fset, files, c.Info)
	return c
}
