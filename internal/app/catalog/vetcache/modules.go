package vetcache

import (
	"bytes"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/linqvet/linqvet/translate/tree"
)

// modules returns the roots of the modules whose source can change under a go
// command in dir: the workspace's or the main one, and those that they replace
// with a folder. If none of them has to do with package linq, it returns nil,
// and so other people's code costs a look at one go.mod.
func modules(dir string) []string {
	ours := []byte(path.Dir(tree.LinqPath))
	roots := workspace(dir)
	if goMod := findUp(dir, "go.mod"); len(roots) == 0 && goMod != "" {
		roots = []string{filepath.Dir(goMod)}
	}
	usesLinq := false
	for _, root := range slices.Clone(roots) {
		data, _ := os.ReadFile(filepath.Join(root, "go.mod"))
		usesLinq = usesLinq || bytes.Contains(data, ours)
		if mod, err := modfile.Parse("go.mod", data, nil); err == nil {
			roots = append(roots, replacements(root, mod.Replace)...)
		}
	}
	if !usesLinq {
		return nil
	}
	slices.Sort(roots)
	return slices.Compact(roots)
}

// workspace returns the folders that go.work names. The go command has already
// refused one that does not parse.
func workspace(dir string) []string {
	goWork := os.Getenv("GOWORK")
	if goWork == "" || goWork == "auto" {
		goWork = findUp(dir, "go.work")
	}
	if !filepath.IsAbs(goWork) {
		return nil
	}
	data, _ := os.ReadFile(goWork)
	work, err := modfile.ParseWork(goWork, data, nil)
	if err != nil {
		return nil
	}
	roots := replacements(filepath.Dir(goWork), work.Replace)
	for _, use := range work.Use {
		roots = append(roots, resolve(filepath.Dir(goWork), use.Path))
	}
	return roots
}

func replacements(dir string, list []*modfile.Replace) (roots []string) {
	for _, r := range list {
		// A checkout of this module is no part of the user's code.
		if r.New.Version == "" && r.Old.Path != path.Dir(tree.LinqPath) {
			roots = append(roots, resolve(dir, r.New.Path))
		}
	}
	return roots
}

func resolve(dir, name string) string {
	if filepath.IsAbs(name) {
		return filepath.Clean(name)
	}
	return filepath.Join(dir, name)
}

func findUp(dir, name string) string {
	for {
		if info, err := os.Stat(filepath.Join(dir, name)); err == nil && !info.IsDir() {
			return filepath.Join(dir, name)
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}
