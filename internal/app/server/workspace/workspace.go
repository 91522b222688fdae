package workspace

import (
	"context"
	"go/types"
	"maps"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/linqvet/linqvet/internal/app/server/syntax"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// An Observer hears what the user should know. It must not call the Workspace.
type Observer interface {
	// Loading announces the first load of the project in dir.
	Loading(dir string) (done func())
	Warn(message string)
}

// A Workspace is safe for concurrent use.
type Workspace struct {
	files     *Files
	lifetime  context.Context // of go commands, which outlive the request that starts them
	observer  Observer
	summarize func(plan.Input) map[types.Object][]byte
	retry     atomic.Bool

	mu           sync.Mutex
	loaded       func() // ends the Observer's Loading
	opened       uint64 // counts Packages
	projects     map[string]*project
	projectByDir map[string]*project
	headers      map[string]*header
	parsed       map[string]*syntax.File // the files of open packages
}

// New returns a workspace on files. summarize gives the facts of a package.
func New(lifetime context.Context, files *Files, observer Observer, summarize func(plan.Input) map[types.Object][]byte) *Workspace {
	return &Workspace{
		files: files, lifetime: lifetime, observer: observer, summarize: summarize,
		projects: map[string]*project{}, projectByDir: map[string]*project{},
		headers: map[string]*header{}, parsed: map[string]*syntax.File{},
	}
}

// Retry loads again, at the next request, the projects that lacked something.
func (w *Workspace) Retry() { w.retry.Store(true) }

// Package returns the package of the Go file at path, built with the extra
// tags. It returns nil if the package can have neither a query nor a directive.
func (w *Workspace) Package(ctx context.Context, path string, tags []string) (*Package, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	defer w.endLoading()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	w.applyChanges()
	if !isGoFile(filepath.Base(path)) {
		return nil, nil
	}
	dir := filepath.Dir(path)
	h := w.header(path, watched)
	project := w.projectOf(dir)
	if h == nil || h.pkg == "" || project == nil {
		return nil, nil
	}
	if project.err != nil {
		return nil, project.err
	}
	target, own, ok := project.targetFor(h, tags)
	if !ok {
		return nil, nil
	}
	importPath, at := project.placeOf(dir)
	g := w.graph(project, graphKey{target: target})
	if tested, external := strings.CutSuffix(h.pkg, "_test"); external && h.isTest() {
		importPath += "_test"
		if slices.ContainsFunc(ofPackage(g.listing(at, withTests), tested), (*header).isTest) {
			g = w.graph(project, graphKey{target: target, testsOf: dir})
		}
	}
	key := packageKey{dir: dir, name: h.pkg, tests: h.isTest()}
	if p := g.open[key]; p != nil {
		return p, nil
	}
	headers := ofPackage(g.listing(at, key.tests), h.pkg)
	notable := func(h *header) bool { return h.directive || h.broken }
	if !slices.ContainsFunc(headers, notable) && !g.reachesLinq(headers, map[string]bool{}) {
		return nil, nil
	}
	p := g.openPackage(importPath, key, at, headers)
	p.Tests = key.tests
	p.Guessed = !own
	g.open[key] = p
	return p, nil
}

func (w *Workspace) startLoading(dir string) { w.loaded = w.observer.Loading(dir) }

func (w *Workspace) endLoading() {
	if w.loaded != nil {
		w.loaded()
		w.loaded = nil
	}
}

// applyChanges drops what was computed from files that have changed.
func (w *Workspace) applyChanges() {
	retry := w.retry.Swap(false)
	reload := false
	dirs := map[string]bool{}
	for path := range w.files.takeChanges() {
		if isProjectFile(path) {
			reload = true
			continue
		}
		dirs[path] = true // it may be a folder, whatever its name
		if strings.HasSuffix(path, ".go") {
			delete(w.headers, path)
			delete(w.parsed, path)
			dirs[filepath.Dir(path)] = true
		}
	}
	for file, p := range w.projects {
		if reload || retry && p.retry {
			delete(w.projects, file)
			clear(w.projectByDir)
		} else if len(dirs) > 0 {
			for _, g := range p.graphs {
				g.invalidate(dirs)
			}
		}
	}
	if reload {
		clear(w.projectByDir)
	}
}

// Trim frees the syntax and types of the packages that no longer have an open file.
func (w *Workspace) Trim() {
	w.mu.Lock()
	defer w.mu.Unlock()
	unused := func(dir string) bool { return len(w.files.buffersIn(dir)) == 0 }
	for _, project := range w.projects {
		for key, g := range project.graphs {
			maps.DeleteFunc(g.open, func(_ packageKey, p *Package) bool { return unused(p.Dir) })
			if key.testsOf != "" && unused(key.testsOf) {
				delete(project.graphs, key)
			}
		}
	}
	maps.DeleteFunc(w.parsed, func(path string, _ *syntax.File) bool { return unused(filepath.Dir(path)) })
}

// parseAll parses the files that can be read, in parallel. It needs no lock.
func (w *Workspace) parseAll(headers []*header, watch bool, parse func(string, []byte) *syntax.File) []*syntax.File {
	files := make([]*syntax.File, len(headers))
	var next atomic.Int64
	var failure atomic.Pointer[any]
	var workers sync.WaitGroup
	work := func() {
		defer func() {
			if r := recover(); r != nil {
				failure.Store(&r)
			}
		}()
		for i := int(next.Add(1)) - 1; i < len(headers); i = int(next.Add(1)) - 1 {
			if content, err := w.read(headers[i].path, watch); err == nil {
				files[i] = parse(headers[i].path, content)
			}
		}
	}
	for range min(runtime.GOMAXPROCS(0), len(headers)) - 1 {
		workers.Go(work)
	}
	work()
	workers.Wait()
	if r := failure.Load(); r != nil {
		panic(*r) // on the request's goroutine, where it costs only that request
	}
	return slices.DeleteFunc(files, func(f *syntax.File) bool { return f == nil })
}
