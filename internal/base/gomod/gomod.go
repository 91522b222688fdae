// Package gomod finds the go.mod and the go.work that govern a folder, and
// reads what they say, without running the go command.
//
// A root is the folder that holds a go.mod. Every function reads through the
// [ReadFunc] that it is given, so a caller with a cache of files learns of each
// path that an answer depends on, also of those where nothing was found.
package gomod

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"
)

// A ReadFunc returns the content of a file, as [os.ReadFile] does.
type ReadFunc func(path string) ([]byte, error)

// FindRoot returns the root of the module that dir lies in, or "" if there is none.
func FindRoot(dir string, read ReadFunc) string {
	return nearestFolderWith("go.mod", dir, read)
}

// FindWorkFile returns the go.work that the go command would use in dir: the
// one that $GOWORK names, or else the nearest. It returns "" if there is none.
func FindWorkFile(dir string, read ReadFunc) string {
	setting := os.Getenv("GOWORK")
	if filepath.IsAbs(setting) {
		return setting
	}
	if setting != "" && setting != "auto" {
		return "" // it is "off", or a relative path, which the go command refuses
	}
	folder := nearestFolderWith("go.work", dir, read)
	if folder == "" {
		return ""
	}
	return filepath.Join(folder, "go.work")
}

func nearestFolderWith(name, dir string, read ReadFunc) string {
	for {
		if _, err := read(filepath.Join(dir, name)); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return ""
		}
		dir = parent
	}
}

// A Workspace is what a go.work says.
type Workspace struct {
	Roots        []string // of the modules that it uses
	Replacements []Replacement
}

// A Replacement is a module that a replace directive takes from a folder.
type Replacement struct {
	Module string
	Root   string
}

// ReadWorkspace reads the go.work at path. One that cannot be read is empty;
// one that does not parse is an error.
func ReadWorkspace(path string, read ReadFunc) (Workspace, error) {
	content, _ := read(path)
	parsed, err := modfile.ParseWork(path, content, nil)
	if err != nil {
		return Workspace{}, err
	}
	dir := filepath.Dir(path)
	workspace := Workspace{Replacements: replacementsByFolders(dir, parsed.Replace)}
	for _, use := range parsed.Use {
		workspace.Roots = append(workspace.Roots, resolve(dir, use.Path))
	}
	return workspace, nil
}

// A Module is a module's path, and the paths of the modules that it requires.
type Module struct {
	Path     string
	Requires []string
}

// ReadModule reads the go.mod in root. It passes over directives that it does
// not know, since a newer Go may have written them.
func ReadModule(root string, read ReadFunc) (Module, error) {
	path := filepath.Join(root, "go.mod")
	content, err := read(path)
	if err != nil {
		return Module{}, err
	}
	parsed, err := modfile.ParseLax(path, content, nil)
	if err != nil {
		return Module{}, err
	}
	if parsed.Module == nil {
		return Module{}, fmt.Errorf("%s has no module line", path)
	}
	module := Module{Path: parsed.Module.Mod.Path}
	for _, required := range parsed.Require {
		module.Requires = append(module.Requires, required.Mod.Path)
	}
	return module, nil
}

// ReadReplacements returns the replacements of the go.mod in root. Only the
// strict parser reads these, so an unknown directive is an error here.
func ReadReplacements(root string, read ReadFunc) ([]Replacement, error) {
	path := filepath.Join(root, "go.mod")
	content, err := read(path)
	if err != nil {
		return nil, err
	}
	parsed, err := modfile.Parse(path, content, nil)
	if err != nil {
		return nil, err
	}
	return replacementsByFolders(root, parsed.Replace), nil
}

// Mentions reports whether modulePath stands anywhere in the go.mod in root.
// It is a quick way to rule out that one module depends on another.
func Mentions(root, modulePath string, read ReadFunc) (bool, error) {
	content, err := read(filepath.Join(root, "go.mod"))
	return bytes.Contains(content, []byte(modulePath)), err
}

func replacementsByFolders(dir string, directives []*modfile.Replace) []Replacement {
	var replacements []Replacement
	for _, r := range directives {
		if r.New.Version == "" { // a folder has no version
			replacements = append(replacements, Replacement{Module: r.Old.Path, Root: resolve(dir, r.New.Path)})
		}
	}
	return replacements
}

// resolve returns the folder that a file in dir means by path.
func resolve(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}
