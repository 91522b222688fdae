package vetcache

import (
	"os"
	"path"
	"slices"

	"github.com/linqvet/linqvet/internal/base/gomod"
	"github.com/linqvet/linqvet/translate/tree"
)

var linqModule = path.Dir(tree.LinqPath)

// modules returns the roots of the modules whose source can change under a go
// command in dir: the workspace's or the main one, and those that they replace
// with a folder. If none of them has to do with package linq, it returns nil,
// and so other people's code costs a look at one go.mod.
//
// It passes over a file that does not parse, which the go command has already refused.
func modules(dir string) []string {
	mains := mainModules(dir)
	if !slices.ContainsFunc(mains, mentionsLinq) {
		return nil
	}
	roots := slices.Clone(mains)
	for _, root := range mains {
		replacements, _ := gomod.ReadReplacements(root, os.ReadFile)
		roots = append(roots, usersRoots(replacements)...)
	}
	slices.Sort(roots)
	return slices.Compact(roots)
}

// mainModules returns the roots that go.work names, or else that of dir's module.
func mainModules(dir string) []string {
	if file := gomod.FindWorkFile(dir, os.ReadFile); file != "" {
		workspace, _ := gomod.ReadWorkspace(file, os.ReadFile)
		if roots := append(usersRoots(workspace.Replacements), workspace.Roots...); len(roots) > 0 {
			return roots
		}
	}
	if root := gomod.FindRoot(dir, os.ReadFile); root != "" {
		return []string{root}
	}
	return nil
}

func mentionsLinq(root string) bool {
	mentions, _ := gomod.Mentions(root, linqModule, os.ReadFile)
	return mentions
}

// usersRoots leaves out a checkout of this module, which is no part of the user's code.
func usersRoots(replacements []gomod.Replacement) []string {
	var roots []string
	for _, r := range replacements {
		if r.Module != linqModule {
			roots = append(roots, r.Root)
		}
	}
	return roots
}
