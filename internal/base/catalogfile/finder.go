package catalogfile

import (
	"encoding/binary"
	"fmt"
	"go/token"
	"go/types"
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A Finder finds the catalogs that one package can see: its own, and those in the facts of its imports.
type Finder struct {
	in      plan.Input
	text    string // of the package's own catalog
	answers map[question]answer
}

type question struct {
	schema  tree.Symbol
	dialect string
}

type answer struct {
	section *Section
	err     error
}

// NewFinder returns a Finder for a package. It parses nothing until it is asked.
func NewFinder(in plan.Input) *Finder {
	return &Finder{in: in, text: textIn(in.Fset, in.Files), answers: map[question]answer{}}
}

// Fault returns what is wrong with the package's own file, if it has one.
func (f *Finder) Fault() error {
	if f.text == "" {
		return nil
	}
	return parseOnce(f.text).err
}

// Find returns the section of a schema struct, or nil. For a struct that has none it joins
// those of the structs that it embeds, in a section with no Struct and no DDL.
// The result is shared, and must not be changed.
func (f *Finder) Find(schema *tree.Schema, dialect string) (*Section, error) {
	if schema == nil || schema.Struct.Name == "" {
		return nil, nil
	}
	key := question{schema.Struct, dialect}
	known, ok := f.answers[key]
	if !ok {
		if name := f.typeName(schema.Struct); name != nil {
			known.section, known.err = f.find(name, dialect)
		}
		f.answers[key] = known
	}
	return known.section, known.err
}

// Finding returns an error of [Finder.Find] as a finding. It stands at the schema struct,
// because linters hide what lies in a generated file. It has no place if the struct is another package's.
func (f *Finder) Finding(schema *tree.Schema, err error) finding.Finding {
	var at tree.Origin
	if name := f.typeName(schema.Struct); name != nil && name.Pkg() == f.in.Pkg {
		at = tree.Origin{Pos: name.Pos(), End: name.Pos() + token.Pos(len(name.Name()))}
	}
	return finding.At(at, finding.Catalog, "%v", err)
}

func (f *Finder) typeName(symbol tree.Symbol) *types.TypeName {
	seen := map[*types.Package]bool{}
	for queue := []*types.Package{f.in.Pkg}; len(queue) > 0; queue = queue[1:] {
		if pkg := queue[0]; pkg.Path() == symbol.Pkg.Path {
			name, _ := pkg.Scope().Lookup(symbol.Name).(*types.TypeName)
			return name
		}
		for _, imported := range queue[0].Imports() {
			if !seen[imported] {
				seen[imported] = true
				queue = append(queue, imported)
			}
		}
	}
	return nil
}

func (f *Finder) find(name *types.TypeName, dialect string) (*Section, error) {
	section, err := f.sectionOf(name, dialect)
	if err != nil && name.Pkg() != f.in.Pkg {
		return nil, fmt.Errorf("in package %s, %w", name.Pkg().Path(), err)
	}
	if section != nil || err != nil {
		return section, err
	}
	fields, isStruct := name.Type().Underlying().(*types.Struct)
	if !isStruct {
		return nil, nil
	}
	var joined *Section
	for field := range fields.Fields() {
		named, isNamed := types.Unalias(field.Type()).(*types.Named)
		if !field.Embedded() || !isNamed || named.Obj().Pkg() == nil {
			continue
		}
		part, err := f.find(named.Obj(), dialect)
		if err != nil {
			return nil, err
		}
		joined = join(joined, part)
	}
	return joined, nil
}

// join returns a new section with the tables of both. Either may be nil.
func join(first, second *Section) *Section {
	if second == nil {
		return first
	}
	db := *second.Database
	if first != nil {
		db.Tables = slices.Concat(first.Tables, second.Tables)
	}
	return &Section{Database: &db}
}

// sectionOf returns the section that has the name of a type, in the catalog of the type's package.
func (f *Finder) sectionOf(name *types.TypeName, dialect string) (*Section, error) {
	file := f.fileOf(name)
	if file == nil {
		return nil, nil
	}
	if file.err != nil {
		return nil, file.err
	}
	section := Lookup(file.sections, name.Name(), dialect)
	if section != nil && section.Lost {
		return nil, fmt.Errorf("%s has lost what it held of %s for %s; run linqgen pull on a %[3]s database", Name, name.Name(), dialect)
	}
	return section, nil
}

func (f *Finder) fileOf(name *types.TypeName) *parsed {
	if name.Pkg() == f.in.Pkg {
		if f.text == "" {
			return nil
		}
		return parseOnce(f.text)
	}
	if f.in.Fact == nil {
		return nil
	}
	if _, text := SplitFact(f.in.Fact(name)); len(text) > 0 {
		return parseOnce(text)
	}
	return nil
}

// Export returns the part of the package's catalog that importers need for one of its schema structs, or "".
func (f *Finder) Export(name *types.TypeName) string {
	file := f.fileOf(name)
	if file == nil {
		return ""
	}
	own := slices.DeleteFunc(slices.Clone(file.sections), func(s *Section) bool { return s.Struct != name.Name() })
	switch {
	case file.err != nil: // importers find the same fault
		return file.text
	case len(own) == 0:
		return ""
	case len(own) == len(file.sections):
		return file.text
	}
	return format(own)
}

// JoinFact returns the fact about a schema struct: its encoded directives, and what [Finder.Export] gave.
func JoinFact(settings []byte, catalog string) []byte {
	fact := binary.AppendUvarint(nil, uint64(len(settings)))
	fact = append(fact, settings...)
	return append(fact, catalog...)
}

// SplitFact undoes [JoinFact]. Both parts are empty if there is no fact, or if it is cut short.
func SplitFact(fact []byte) (settings, catalog []byte) {
	size, start := binary.Uvarint(fact)
	if start <= 0 || size > uint64(len(fact)-start) {
		return nil, nil
	}
	return fact[start:][:size], fact[start:][size:]
}
