package generate

import (
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"

	"github.com/linqvet/linqvet/internal/base/goimport"
	"github.com/linqvet/linqvet/translate/tree"
)

// imports names the packages that a file uses.
type imports struct {
	pkg      *types.Package
	declared map[string]bool   // the names that the user's files declare, in any build and in tests
	names    map[string]string // by path
	taken    map[string]bool   // the imports' names, and the package's own that the file uses
}

func newImports(pkg *types.Package, declared map[string]bool) *imports {
	return &imports{pkg: pkg, declared: declared, names: map[string]string{}, taken: map[string]bool{}}
}

// Symbol returns how the file spells s, and imports its package if need be.
func (im *imports) Symbol(s tree.Symbol) string {
	if s.Pkg.Path == "" || s.Pkg.Path == im.pkg.Path() {
		im.taken[s.Name] = true
		return s.Name
	}
	if im.names[s.Pkg.Path] == "" {
		name := unique(s.Pkg.Name, im.isReserved)
		im.names[s.Pkg.Path] = name
		im.taken[name] = true
	}
	return im.names[s.Pkg.Path] + "." + s.Name
}

// isReserved reports whether an import cannot have name.
func (im *imports) isReserved(name string) bool {
	isInPackage := im.pkg.Scope().Lookup(name) != nil || im.declared[name]
	return im.taken[name] || isInPackage || isPredeclared(name) || slices.Contains(ours, name)
}

// isUsers reports whether the user has a name for something, so that the file cannot declare it.
func (im *imports) isUsers(name string) bool {
	for file := range im.pkg.Scope().Children() { // for what is imported with a dot
		if file.Lookup(name) != nil {
			return true
		}
	}
	return im.declared[name]
}

func isPredeclared(name string) bool { return types.Universe.Lookup(name) != nil }

func (im *imports) declaration() string {
	var specs []string
	for _, p := range slices.Sorted(maps.Keys(im.names)) {
		spec := strconv.Quote(p)
		if im.names[p] != path.Base(p) {
			spec = im.names[p] + " " + spec
		}
		specs = append(specs, spec)
	}
	return goimport.Declaration(specs) + "\n"
}

// unique returns the first of name, name2, name3 and so on that is not taken.
func unique(name string, taken func(string) bool) string {
	candidate := name
	for n := 2; taken(candidate); n++ {
		candidate = name + strconv.Itoa(n)
	}
	return candidate
}

// free takes a name for a declaration. It gives way, to otherwise, if the user has the wanted one.
func (im *imports) free(wanted, otherwise string) string {
	name := wanted
	if im.isUsers(name) {
		name = unique(otherwise, im.isUsers)
	}
	im.taken[name] = true
	return name
}
