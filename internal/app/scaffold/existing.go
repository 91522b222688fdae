package scaffold

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// chooseSchema returns the schema struct to add to, or nil if there is to be a new one. name is that of the flag, or "".
func chooseSchema(schemas []*plan.Schema, name string) (*plan.Schema, error) {
	var names []string
	for _, s := range schemas {
		if s.Name == name || name == "" && (len(schemas) == 1 || s.Name == defaultName) {
			return s, nil
		}
		names = append(names, s.Name)
	}
	if name == "" && len(schemas) > 1 {
		return nil, fmt.Errorf("the package has the schema structs %s; say with -name which is meant", strings.Join(names, " and "))
	}
	return nil, nil
}

// adopt makes the tables of a schema struct, as the user has them, the start of the model.
func (m *model) adopt(schema *plan.Schema, pkg *types.Package) {
	m.exact = schema.Settings.ExactNames
	m.namespace = schema.Settings.Namespace
	schemaType := pkg.Scope().Lookup(schema.Name).Type()
	m.fields = membersOf(schemaType)
	for _, declared := range schema.Tables {
		real := m.survey.Find(dbschema.Name{Namespace: declared.Namespace, Table: declared.Name})
		row := declared.Field.Type.Args[0]
		if real == nil {
			continue // the pull will say so
		}
		t := &table{real: real, field: declared.Field.Name, row: row.Name}
		// A row type that serves two tables, or one of two that serve a table, has just the fields that its author wants.
		t.isClosed = row.Pkg.Path != pkg.Path() || row.Args != nil
		for _, other := range m.tables {
			if other.row == t.row || other.real == real {
				other.isClosed = true
				t.isClosed = true
			}
		}
		if !t.isClosed {
			t.members = membersOf(pkg.Scope().Lookup(row.Name).Type())
			m.adoptColumns(t, declared, row)
		}
		m.tables = append(m.tables, t)
	}
}

func (m *model) adoptColumns(t *table, declared plan.Table, row *tree.Type) {
	for _, field := range declared.Columns {
		real := m.survey.Column(t.real, field.Name)
		if real == nil {
			continue
		}
		t.columns = append(t.columns, &column{real: real, field: field.Field.Name, typ: field.Field.Type})
		m.adoptEnum(real, field.Field.Type)
	}
	// A field that is tagged as having no column says that the user wants none.
	for _, real := range t.real.Columns {
		isDeclined := func(f tree.StructField) bool { return mapping.Skipped(f) && f.Name == goName(real.Name) }
		if slices.ContainsFunc(row.Fields, isDeclined) {
			t.columns = append(t.columns, &column{real: real})
		}
	}
}

// adoptEnum lets new columns of an enum have the type that the user has for an old one.
func (m *model) adoptEnum(c *dbschema.Column, t *tree.Type) {
	t = mapping.Payload(t)
	if t.Kind == tree.KindSlice && t.Name == "" {
		t = t.Elem
	}
	if id := m.enumID(c); id != "" && t.Kind == tree.KindString {
		m.enums = append(m.enums, &enum{id: id, typ: t})
	}
}

// membersOf returns the names of the fields and methods of a struct, with those that it gets by embedding.
func membersOf(t types.Type) namespace {
	members := namespace{}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		members[method.Obj().Name()] = true
	}
	var addFields func(types.Type)
	addFields = func(t types.Type) {
		s, _ := t.Underlying().(*types.Struct)
		for i := 0; s != nil && i < s.NumFields(); i++ {
			members[s.Field(i).Name()] = true
			if s.Field(i).Embedded() {
				addFields(s.Field(i).Type())
			}
		}
	}
	addFields(t)
	return members
}
