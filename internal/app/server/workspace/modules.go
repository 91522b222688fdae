package workspace

import (
	"fmt"
	"go/build"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/gomod"
	"github.com/linqvet/linqvet/translate/tree"
)

// A project is what one run of the go command sees: a go.work or a go.mod, and
// the modules it requires. The go command is asked once where those lie. From
// then on an import path leads to its folder with no further command.
type project struct {
	file    string    // go.work or go.mod
	modules []*module // longest path first
	vendor  string
	context build.Context
	err     error // why it did not load
	retry   bool  // something was missing that may have been downloaded since
	graphs  map[graphKey]*graph
}

type module struct {
	path, dir string
	editable  bool  // not in the module cache
	usesLinq  *bool // nil until asked
}

func isProjectFile(path string) bool {
	switch filepath.Base(path) {
	case "go.mod", "go.sum", "go.work", "go.work.sum", "modules.txt":
		return true
	}
	return path == os.Getenv("GOWORK")
}

// projectOf returns the project that builds dir, or nil outside a module.
func (w *Workspace) projectOf(dir string) *project {
	p, ok := w.projectByDir[dir]
	if ok {
		return p
	}
	if file, mains := w.findProject(dir); file != "" {
		p = w.projects[file]
		if p == nil {
			p = w.loadProject(file, mains)
			w.projects[file] = p
		}
	}
	w.projectByDir[dir] = p
	return p
}

// findProject returns the go.work that uses dir's module, or else its go.mod,
// and the folders of the main modules.
func (w *Workspace) findProject(dir string) (file string, mains []string) {
	root := gomod.FindRoot(dir, w.files.readDisk)
	if root == "" {
		return "", nil
	}
	if workFile := gomod.FindWorkFile(root, w.files.readDisk); workFile != "" {
		work, err := gomod.ReadWorkspace(workFile, w.files.readDisk)
		if err != nil {
			return workFile, []string{root} // the go command will say what is wrong
		}
		if slices.Contains(work.Roots, root) {
			return workFile, work.Roots
		}
	}
	return filepath.Join(root, "go.mod"), []string{root}
}

func (w *Workspace) loadProject(file string, mains []string) *project {
	p := &project{file: file, graphs: map[graphKey]*graph{}}
	w.startLoading(filepath.Dir(file))
	if err := w.readProject(p, mains); err != nil {
		p.err = fmt.Errorf("cannot load %s: %w", file, err)
		p.retry = true
	}
	slices.SortStableFunc(p.modules, func(a, b *module) int { return len(b.path) - len(a.path) })
	return p
}

func (w *Workspace) readProject(p *project, mains []string) error {
	root := filepath.Dir(p.file)
	_, _ = w.files.readDisk(filepath.Join(root, "go.work.sum")) // to watch it
	if _, err := w.files.readDisk(filepath.Join(root, "vendor", "modules.txt")); err == nil {
		p.vendor = filepath.Join(root, "vendor")
	}
	required := map[string]bool{}
	for _, dir := range mains {
		_, _ = w.files.readDisk(filepath.Join(dir, "go.sum"))
		declared, err := gomod.ReadModule(dir, w.files.readDisk)
		if err != nil {
			return err
		}
		p.modules = append(p.modules, &module{path: declared.Path, dir: dir, editable: true})
		for _, modulePath := range declared.Requires {
			required[modulePath] = true
		}
	}
	for _, m := range p.modules {
		delete(required, m.path)
	}
	return w.askGo(p, required)
}

// A place is where a package lies.
type place struct {
	dir    string
	module *module // nil for the standard library
}

func (p place) editable() bool { return p.module != nil && p.module.editable }

// places returns the folders that may hold the package of an import path, best first.
func (p *project) places(importPath string) []place {
	if importPath == "" || path.Clean(importPath) != importPath || !filepath.IsLocal(importPath) {
		return nil
	}
	var found []place
	for _, m := range p.modules {
		if rest, ok := strings.CutPrefix(importPath+"/", m.path+"/"); ok && m.dir != "" {
			found = append(found, place{filepath.Join(m.dir, rest), m})
		}
	}
	if first, _, _ := strings.Cut(importPath, "/"); !strings.Contains(first, ".") {
		if dir := filepath.Join(p.context.GOROOT, "src", importPath); len(found) == 0 || len(goFilesOnDisk(dir)) > 0 {
			return []place{{dir: dir}}
		}
	}
	return found
}

// placeOf returns the import path and the place of a folder of a main module.
func (p *project) placeOf(dir string) (string, place) {
	var owner *module
	var rest string
	for _, m := range p.modules {
		rel, err := filepath.Rel(m.dir, dir)
		if err == nil && filepath.IsLocal(rel) && (owner == nil || len(m.dir) > len(owner.dir)) {
			owner = m
			rest = filepath.ToSlash(rel)
		}
	}
	return path.Join(owner.path, rest), place{dir, owner}
}

// mayUseLinq reports whether a package of m could import linq, however indirectly.
func (m *module) mayUseLinq() bool {
	if m.usesLinq == nil {
		mentionsLinq, err := gomod.Mentions(m.dir, path.Dir(tree.LinqPath), os.ReadFile)
		m.usesLinq = new(m.editable || err != nil || mentionsLinq)
	}
	return *m.usesLinq
}
