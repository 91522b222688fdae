package queryfunc

import (
	"go/ast"
	"go/token"
	"strings"

	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/finding"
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
				obj := p.Info.Defs[spec.Name]
				if obj == nil || spec.Assign.IsValid() || spec.TypeParams != nil || !parse.IsSchema(obj.Type()) {
					continue
				}
				if t := p.Type(obj.Type()); t.Schema != nil {
					s := &plan.Schema{Name: t.Name, Pos: spec.Name.Pos(), Settings: t.Schema, Dialects: Dialects(t.Schema), DDL: ddl(directive.TypeDoc(decl, spec))}
					addTables(s, t, findings)
					schemas = append(schemas, s)
				}
			}
		}
	}
	return schemas
}

func ddl(doc *ast.CommentGroup) (patterns []plan.DDL) {
	for _, d := range directive.In(doc) {
		for _, w := range d.Words() {
			if d.Name == directive.DDL {
				patterns = append(patterns, plan.DDL{Pattern: w.Text, Pos: w.Pos, End: w.End})
			}
		}
	}
	return patterns
}

func addTables(s *plan.Schema, t *tree.Type, findings *finding.List) {
	for _, f := range t.Fields {
		if f.Embedded && !f.Table && f.Type.Schema != nil {
			addTables(s, f.Type, findings)
		}
		if !f.Table || mapping.Skipped(f) || !f.Type.IsQuery() {
			continue
		}
		columns, problems := mapping.Columns(f.Type.Args[0], s.Settings.ExactNames)
		s.Tables = append(s.Tables, plan.Table{Name: mapping.Name(f, s.Settings.ExactNames), Field: f, Columns: columns})
		for _, problem := range problems {
			at := problem.Pos
			if !at.IsValid() {
				at = f.Pos
			}
			if at.IsValid() && !strings.Contains(problem.Message, "invalid type") {
				findings.Addf(tree.Origin{Pos: at, End: at}, finding.Column, "%s", problem.Message)
			}
		}
	}
}
