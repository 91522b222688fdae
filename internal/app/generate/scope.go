package generate

import (
	"go/token"
	"maps"
	"slices"

	"github.com/linqvet/linqvet/translate/tree"
)

// ours are the names that the generated code gives to its own variables.
var ours = []string{"q", "ctx", "db", "err", "row", "yield", "conn", "options", "tx", "args", "callbacks"}

// A scope names the variables, labels and local types of one function, in one
// pass. Each gets a name of its own, so none can hide another. It is a [gosrc.Names].
type scope struct {
	*imports
	used       map[string]bool
	own        map[string]string // the names of ours, which a package's own may have displaced
	vars       map[*tree.Var]string
	labels     map[*tree.Label]string
	localTypes map[localType]string
	typeDecls  []string // the declarations of the local types

	// aliases holds the names that embedded fields need for their types. The
	// passes share it, so that the next gives these names to nothing else.
	aliases map[string]bool

	live  map[*tree.Var]bool // what the last pass read; nil in the first
	reads map[*tree.Var]bool // what this pass has read
}

// A localType identifies a type that some function declares.
type localType struct {
	pkgPath, name string
	number        int
}

func newScope(im *imports, live map[*tree.Var]bool, aliases map[string]bool) *scope {
	s := &scope{
		imports:    im,
		used:       map[string]bool{},
		own:        map[string]string{},
		vars:       map[*tree.Var]string{},
		labels:     map[*tree.Label]string{},
		localTypes: map[localType]string{},
		aliases:    aliases,
		live:       live,
		reads:      map[*tree.Var]bool{},
	}
	maps.Copy(s.used, aliases)
	for _, name := range ours {
		s.own[name] = s.fresh(name)
	}
	return s
}

// fresh takes a name that is free, as near to the given one as it can.
func (s *scope) fresh(name string) string {
	if !token.IsIdentifier(name) || name == "_" {
		name = "arg"
	}
	name = unique(name, func(name string) bool { return s.used[name] || s.taken[name] || isPredeclared(name) })
	s.used[name] = true
	return name
}

// inner runs print, and then frees the names of the variables that it declared.
func (s *scope) inner(print func()) {
	outer := maps.Clone(s.vars)
	print()
	for v, name := range s.vars {
		if outer[v] == "" {
			delete(s.used, name)
		}
	}
	s.vars = outer
}

// Type returns the name of a defined type. The twin cannot see a local type, and so declares it anew.
func (s *scope) Type(t *tree.Type) string {
	if t.Local == 0 {
		return s.Symbol(tree.Symbol{Pkg: t.Pkg, Name: t.Name})
	}
	id := localType{pkgPath: t.Pkg.Path, name: t.Name, number: t.Local}
	if s.localTypes[id] == "" {
		name := s.fresh(t.Name)
		s.localTypes[id] = name // first, because the definition may refer to it
		definition := s.definition(t)
		s.typeDecls = append(s.typeDecls, "type "+name+" "+definition+"\n")
	}
	return s.localTypes[id]
}

// definition returns what follows the name in the declaration of t.
func (s *scope) definition(t *tree.Type) string {
	if t.Time {
		return s.Symbol(tree.Symbol{Pkg: tree.Package{Path: "time", Name: "time"}, Name: "Time"})
	}
	underlying := *t
	underlying.Name = ""
	underlying.Args = nil
	underlying.Fields = slices.Clone(t.Fields)
	for i, f := range t.Fields {
		if f.Embedded {
			underlying.Fields[i].Type = s.embeddedAs(f.Name, f.Type)
		}
	}
	return underlying.Format(s.Type)
}

// embeddedAs returns t under the name that the field needs, with an alias if we spell it otherwise.
func (s *scope) embeddedAs(name string, t *tree.Type) *tree.Type {
	if t.Kind == tree.KindPointer && t.Name == "" {
		return tree.PointerTo(s.embeddedAs(name, t.Elem))
	}
	if t.Name == name && (t.Local == 0 || s.Type(t) == name) {
		return t
	}
	alias := "type " + name + " = " + t.Format(s.Type) + "\n"
	if !slices.Contains(s.typeDecls, alias) {
		s.aliases[name] = true
		s.typeDecls = append(s.typeDecls, alias)
	}
	return &tree.Type{Name: name}
}

func (s *scope) Label(l *tree.Label) string {
	if s.labels[l] == "" {
		s.labels[l] = s.fresh(l.Name)
	}
	return s.labels[l]
}

func (s *scope) isDeclared(v *tree.Var) bool { return s.vars[v] != "" }

func (s *scope) Declare(v *tree.Var) string {
	if !s.isDeclared(v) {
		s.vars[v] = s.fresh(v.Name)
	}
	return s.vars[v]
}

func (s *scope) Use(v *tree.Var) string {
	s.reads[v] = true
	return s.Declare(v)
}

func (s *scope) Live(v *tree.Var) bool { return s.live == nil || s.live[v] }
