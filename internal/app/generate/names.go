package generate

import (
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/translate/tree"
)

// ours are the names that the generated code gives to its own variables.
var ours = []string{"q", "ctx", "db", "err", "row", "yield", "conn", "options", "tx", "args"}

// imports names the packages that a file uses.
type imports struct {
	pkg   *types.Package
	names map[string]string // by path
	taken map[string]bool   // the imports' names, and the package's own that the file uses
}

func newImports(pkg *types.Package) *imports {
	return &imports{pkg, map[string]string{}, map[string]bool{}}
}

func (im *imports) symbol(s tree.Symbol) string {
	if s.Pkg.Path == "" || s.Pkg.Path == im.pkg.Path() {
		im.taken[s.Name] = true
		return s.Name
	}
	if im.names[s.Pkg.Path] == "" {
		name := unique(s.Pkg.Name, func(name string) bool {
			return im.taken[name] || im.pkg.Scope().Lookup(name) != nil || slices.Contains(ours, name) || types.Universe.Lookup(name) != nil
		})
		im.names[s.Pkg.Path], im.taken[name] = name, true
	}
	return im.names[s.Pkg.Path] + "." + s.Name
}

func (im *imports) declaration() string {
	var groups [2]string
	for _, p := range slices.Sorted(maps.Keys(im.names)) {
		line := strconv.Quote(p) + "\n"
		if im.names[p] != path.Base(p) {
			line = im.names[p] + " " + line
		}
		if first, _, _ := strings.Cut(p, "/"); strings.Contains(first, ".") {
			groups[1] += line
		} else {
			groups[0] += line
		}
	}
	return "import (\n" + groups[0] + "\n" + groups[1] + ")\n"
}

func unique(name string, taken func(string) bool) string {
	candidate := name
	for n := 2; taken(candidate); n++ {
		candidate = name + strconv.Itoa(n)
	}
	return candidate
}

// A scope names the variables, labels and local types of one function. Each
// gets a name of its own, so none can hide another.
type scope struct {
	*imports
	own    map[string]string // the names of ours, which a package's own may have displaced
	vars   map[*tree.Var]string
	labels map[*tree.Label]string
	local  map[string]string
	used   map[string]bool
	types  []string // the declarations of the local types

	embedded map[string]bool // the names that embedded fields need for their types

	live  map[*tree.Var]bool // as the last pass found; nil in the first
	reads map[*tree.Var]bool
}

func newScope(im *imports, live map[*tree.Var]bool, embedded map[string]bool) *scope {
	s := &scope{
		imports: im, live: live, embedded: embedded, reads: map[*tree.Var]bool{}, used: map[string]bool{},
		own: map[string]string{}, vars: map[*tree.Var]string{}, labels: map[*tree.Label]string{}, local: map[string]string{},
	}
	maps.Copy(s.used, embedded)
	for _, name := range ours {
		s.own[name] = s.fresh(name)
	}
	return s
}

func (s *scope) fresh(name string) string {
	if !token.IsIdentifier(name) || name == "_" {
		name = "arg"
	}
	name = unique(name, func(name string) bool { return s.used[name] || s.taken[name] || types.Universe.Lookup(name) != nil })
	s.used[name] = true
	return name
}

// inner runs print, and then frees the names of the variables that it declared.
func (s *scope) inner(print func() string) string {
	vars := maps.Clone(s.vars)
	text := print()
	for v, name := range s.vars {
		if vars[v] == "" {
			delete(s.used, name)
		}
	}
	s.vars = vars
	return text
}

func (s *scope) Symbol(sym tree.Symbol) string { return s.symbol(sym) }

func (s *scope) Type(t *tree.Type) string {
	if t.Local == 0 {
		return s.symbol(tree.Symbol{Pkg: t.Pkg, Name: t.Name})
	}
	id := fmt.Sprint(t.Pkg.Path, ".", t.Name, ".", t.Local)
	if s.local[id] == "" {
		s.local[id] = s.fresh(t.Name)
		underlying := *t
		underlying.Name, underlying.Args = "", nil
		if t.Time {
			underlying = tree.Type{Pkg: tree.Package{Path: "time", Name: "time"}, Name: "Time"}
		}
		underlying.Fields = slices.Clone(underlying.Fields)
		for i, f := range underlying.Fields {
			if f.Embedded {
				underlying.Fields[i].Type = s.embeddedAs(f.Name, f.Type)
			}
		}
		definition := underlying.Format(s.Type)
		s.types = append(s.types, "type "+s.local[id]+" "+definition+"\n")
	}
	return s.local[id]
}

// embeddedAs returns t under the name that the field needs, with an alias if we spell it otherwise.
func (s *scope) embeddedAs(name string, t *tree.Type) *tree.Type {
	if t.Kind == tree.KindPointer && t.Name == "" {
		return tree.PointerTo(s.embeddedAs(name, t.Elem))
	}
	if t.Name == name && (t.Local == 0 || s.Type(t) == name) {
		return t
	}
	if alias := "type " + name + " = " + t.Format(s.Type) + "\n"; !slices.Contains(s.types, alias) {
		s.embedded[name], s.types = true, append(s.types, alias)
	}
	return &tree.Type{Name: name}
}

func (s *scope) Label(l *tree.Label) string {
	if s.labels[l] == "" {
		s.labels[l] = s.fresh(l.Name)
	}
	return s.labels[l]
}

func (s *scope) Declare(v *tree.Var) string {
	if s.vars[v] == "" {
		s.vars[v] = s.fresh(v.Name)
	}
	return s.vars[v]
}

func (s *scope) Use(v *tree.Var) string {
	s.reads[v] = true
	return s.Declare(v)
}

func (s *scope) Live(v *tree.Var) bool { return s.live == nil || s.live[v] }
