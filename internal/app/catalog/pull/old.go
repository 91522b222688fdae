package pull

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// otherDialects returns the sections of a struct for the dialects that it
// declares, other than the pulled one, with only the tables that it still names.
func (f *oldFile) otherDialects(schema *plan.Schema, pulled string) (kept []*catalogfile.Section) {
	for _, dialect := range schema.Dialects {
		old := catalogfile.Lookup(f.sections, schema.Name, dialect)
		if old == nil || dialect == pulled {
			continue
		}
		var tables []*dbschema.Table
		for _, declared := range schema.Tables {
			if table := old.Table(declared.Namespace, declared.Name); table != nil && !slices.Contains(tables, table) {
				tables = append(tables, table)
			}
		}
		section := *old
		section.Database = old.CopyWith(tables)
		kept = append(kept, &section)
	}
	return kept
}

// outOfSight returns the sections of the structs that only other build tags would bring in.
func (f *oldFile) outOfSight(pkg *load.Package, schemas []*plan.Schema) (kept []*catalogfile.Section) {
	for _, section := range f.sections {
		inSight := slices.ContainsFunc(schemas, func(s *plan.Schema) bool { return s.Name == section.Struct })
		declares := func(path string) bool { return declaresType(path, section.Struct) }
		if !inSight && slices.ContainsFunc(pkg.IgnoredFiles, declares) {
			kept = append(kept, section)
		}
	}
	return kept
}

func declaresType(path, name string) bool {
	file, _ := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution) // what does parse is enough
	if file == nil {
		return false
	}
	for n := range ast.Preorder(file) {
		if spec, ok := n.(*ast.TypeSpec); ok && spec.Name.Name == name {
			return true
		}
	}
	return false
}
