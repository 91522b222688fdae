package queryfunc

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/linqtype"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/parse"
	"github.com/linqvet/linqvet/translate/tree"
)

// Schemas returns the schema structs of a package, and reports the fields that cannot be mapped.
func Schemas(p *parse.Package, findings *finding.List) (schemas []*plan.Schema) {
	for _, file := range p.Files {
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.GenDecl)
			if !ok || decl.Tok != token.TYPE {
				continue
			}
			for _, spec := range decl.Specs {
				spec := spec.(*ast.TypeSpec)
				t := schemaType(p, spec)
				if t == nil {
					continue
				}
				s := &plan.Schema{
					Name:     t.Name,
					Pos:      spec.Name.Pos(),
					Settings: t.Schema,
					Dialects: Dialects(t.Schema),
					DDL:      ddl(directive.TypeDoc(decl, spec)),
				}
				addTables(s, t, findings)
				schemas = append(schemas, s)
			}
		}
	}
	return schemas
}

// schemaType returns the schema struct that spec defines, or nil. An alias or a generic type defines none.
func schemaType(p *parse.Package, spec *ast.TypeSpec) *tree.Type {
	if isAlias := spec.Assign.IsValid(); isAlias || spec.TypeParams != nil {
		return nil
	}
	obj := p.Info.Defs[spec.Name]
	if obj == nil || !linqtype.IsSchema(obj.Type()) {
		return nil
	}
	t := p.Type(obj.Type())
	if t.Schema == nil { // it only points to a schema
		return nil
	}
	return t
}

// ddl returns the patterns of the //linq:ddl directives in doc.
func ddl(doc *ast.CommentGroup) (patterns []plan.DDL) {
	for _, d := range directive.In(doc) {
		if d.Name != directive.DDL {
			continue
		}
		for _, w := range d.Words() {
			patterns = append(patterns, plan.DDL{Pattern: w.Text, Pos: w.Pos, End: w.End})
		}
	}
	return patterns
}

// addTables adds to s the tables of the struct t, and of the schemas that t embeds.
func addTables(s *plan.Schema, t *tree.Type, findings *finding.List) {
	for _, f := range t.Fields {
		if f.Embedded && !f.Table && f.Type.Schema != nil {
			addTables(s, f.Type, findings)
		}
		if !f.Table || mapping.Skipped(f) || !f.Type.IsQuery() {
			continue
		}
		columns, problems := mapping.Columns(f.Type.Args[0], s.Settings.ExactNames)
		s.Tables = append(s.Tables, plan.Table{
			Namespace: mapping.Namespace(f, s.Settings),
			Name:      mapping.Name(f, s.Settings.ExactNames),
			Field:     f,
			Columns:   columns,
		})
		for _, problem := range problems {
			at := problem.Pos
			if !at.IsValid() {
				at = f.Pos // the problem is the whole row type, or lies in another package
			}
			isTypeError := strings.Contains(problem.Message, "invalid type") // the Go compiler reports those
			if at.IsValid() && !isTypeError {
				findings.Addf(tree.Origin{Pos: at, End: at}, finding.Column, "%s", problem.Message)
			}
		}
	}
}
