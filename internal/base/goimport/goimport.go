// Package goimport adds imports to a file of the user's, by an edit that touches nothing else.
package goimport

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A File names packages as one file does, and remembers those that it has yet to import.
type File struct {
	syntax  *ast.File
	pkg     *types.Package
	names   map[string]string // by path; "" for one that is imported with a dot
	missing []string          // as they are to be written
}

// Of returns the imports of a file of pkg.
func Of(file *ast.File, pkg *types.Package, info *types.Info) *File {
	f := &File{syntax: file, pkg: pkg, names: map[string]string{pkg.Path(): ""}}
	for _, spec := range file.Imports {
		if name := info.PkgNameOf(spec); name != nil && name.Name() != "_" {
			f.names[name.Imported().Path()] = strings.TrimPrefix(name.Name(), ".")
		}
	}
	return f
}

// Qualifier returns the name by which the file refers to a package, or "" if it needs none.
func (f *File) Qualifier(path, packageName string) string {
	if name, isImported := f.names[path]; isImported {
		return name
	}
	name := packageName
	for n := 2; f.isTaken(name); n++ {
		name = packageName + strconv.Itoa(n)
	}
	f.names[path] = name
	spec := strconv.Quote(path)
	if name != packageName {
		spec = name + " " + spec
	}
	f.missing = append(f.missing, spec)
	return name
}

func (f *File) isTaken(name string) bool {
	for _, other := range f.names {
		if other == name {
			return true
		}
	}
	return f.pkg.Scope().Lookup(name) != nil
}

// Edits returns the insertions that import what [File.Qualifier] was asked for, in the order of their positions.
func (f *File) Edits() (edits []analysis.TextEdit) {
	slices.SortFunc(f.missing, func(a, b string) int { return strings.Compare(pathOf(a), pathOf(b)) })
	list, end := f.list()
	if list == nil && f.missing != nil {
		return []analysis.TextEdit{{Pos: end, End: end, NewText: []byte("\n\n" + Declaration(f.missing))}}
	}
	specsAt := map[gap][]string{}
	for _, spec := range f.missing {
		where := gapFor(list, spec)
		specsAt[where] = append(specsAt[where], spec)
	}
	for where, specs := range specsAt {
		text := where.before + strings.Join(specs, "\n\t") + where.after
		edits = append(edits, analysis.TextEdit{Pos: where.pos, End: where.pos, NewText: []byte(text)})
	}
	slices.SortFunc(edits, func(a, b analysis.TextEdit) int { return cmp.Compare(a.Pos, b.Pos) })
	return edits
}

// Declaration returns the declaration of some sorted imports, with those of the standard library in a group before the others.
func Declaration(specs []string) string {
	if len(specs) == 1 {
		return "import " + specs[0]
	}
	var standard, others string
	for _, spec := range specs {
		if IsStandard(pathOf(spec)) {
			standard += "\t" + spec + "\n"
		} else {
			others += "\t" + spec + "\n"
		}
	}
	if standard != "" && others != "" {
		standard += "\n"
	}
	return "import (\n" + standard + others + ")"
}

// list returns the file's first list of imports in parentheses. If it has none, it returns where its imports end.
func (f *File) list() (*ast.GenDecl, token.Pos) {
	end := f.syntax.Name.End()
	for _, decl := range f.syntax.Decls {
		list, ok := decl.(*ast.GenDecl)
		if !ok || list.Tok != token.IMPORT {
			break
		}
		if list.Lparen.IsValid() && len(list.Specs) > 0 {
			return list, token.NoPos
		}
		end = list.End()
	}
	return nil, end
}

// A gap is a place in a list of imports, with the space that new ones need around them.
type gap struct {
	pos           token.Pos
	before, after string
}

// gapFor returns where spec belongs: in order among those of its kind, or else in a group of its own.
func gapFor(list *ast.GenDecl, spec string) gap {
	var previous *ast.ImportSpec
	for _, other := range list.Specs {
		other := other.(*ast.ImportSpec)
		switch {
		case IsStandard(pathOf(other.Path.Value)) != IsStandard(pathOf(spec)):
		case pathOf(other.Path.Value) < pathOf(spec):
			previous = other
		case previous == nil:
			return gap{pos: startOf(other), after: "\n\t"}
		}
	}
	switch {
	case previous != nil:
		return gap{pos: endOf(previous), before: "\n\t"}
	case IsStandard(pathOf(spec)):
		return gap{pos: list.Lparen + 1, before: "\n\t", after: "\n"}
	}
	return gap{pos: list.Rparen, before: "\n\t", after: "\n"}
}

func startOf(spec *ast.ImportSpec) token.Pos {
	if spec.Doc != nil {
		return spec.Doc.Pos()
	}
	return spec.Pos()
}

func endOf(spec *ast.ImportSpec) token.Pos {
	if spec.Comment != nil {
		return spec.Comment.End()
	}
	return spec.End()
}

// pathOf returns the path of an import as it is written.
func pathOf(spec string) string { return strings.Trim(spec[strings.IndexAny(spec, "\"`"):], "\"`") }

// IsStandard goes by the rule that only paths outside the standard library have a dot in their first element.
func IsStandard(path string) bool {
	first, _, _ := strings.Cut(path, "/")
	return !strings.Contains(first, ".")
}
