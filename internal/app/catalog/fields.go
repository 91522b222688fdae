package catalog

import (
	"fmt"
	"go/token"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// table compares a table of a schema struct, and its row type, with a source.
// It returns what the source lacks, in the words that a refusal would use.
func (c *check) table(declared plan.Table, s *source) (missing []string) {
	table := s.Schema().Table(declared.Name)
	switch {
	case table == nil:
		var names []string
		for _, t := range s.Schema().Tables {
			names = append(names, t.Name)
		}
		c.missing(declared, declared.Field, declared.Name, names, fmt.Sprintf("there is no table %q in %s", declared.Name, s.name))
		return []string{declared.Name}
	case table.Broken != "":
		c.report(place(declared, declared.Field), finding.Schema, "broken "+table.Name, "view %s in %s cannot be read: %s", table.Name, s.name, table.Broken)
		return []string{table.Broken}
	}
	var mapped, unmapped []string
	for _, field := range declared.Columns {
		mapped = append(mapped, field.Name)
	}
	for _, column := range table.Columns {
		if !namesColumn(table, mapped, column) {
			unmapped = append(unmapped, column.Name)
		}
	}
	for _, field := range declared.Columns {
		if column := table.Column(field.Name); column != nil {
			c.column(declared, field, table, column, s)
			continue
		}
		missing = append(missing, field.Name)
		c.missing(declared, field.Field, field.Name, unmapped,
			fmt.Sprintf("table %s in %s has no column %q for %s", table.Name, s.name, field.Name, describe(declared, field.Field)))
	}
	return missing
}

// missing reports a name that a source lacks, with the nearest one that it has.
func (c *check) missing(table plan.Table, field tree.StructField, name string, others []string, message string) {
	meant := finding.Nearest(name, others)
	if meant != "" {
		message += fmt.Sprintf("; did you mean %q?", meant)
	}
	if c.report(place(table, field), finding.Schema, "missing "+table.Name+"."+name, "%s", message) && meant != "" {
		c.mend(change{field: field.Pos, name: meant})
	}
}

var classNames = map[mapping.Class]string{
	mapping.Bool: "bool", mapping.Int: "int64", mapping.Float: "float64",
	mapping.Text: "string", mapping.Bytes: "[]byte", mapping.Time: "time.Time",
}

func (c *check) column(declared plan.Table, field mapping.Column, table *engine.Table, column *engine.Column, s *source) {
	at := place(declared, field.Field)
	goType := field.Field.Type.Format(c.typeName)
	name := table.Name + "." + column.Name
	switch {
	case !column.Fits(field.Class):
		better := classNames[column.Natural()]
		if column.Nullable || field.Nullable {
			better = "*" + better
		}
		c.report(at, finding.Schema, "type "+name, "column %s in %s is %s, which does not scan into %s of type %s; use %s",
			name, s.name, column.Type, describe(declared, field.Field), goType, better)
	case !column.Nullable || field.Nullable || field.Class == mapping.Custom: // a Scanner is handed the NULL
	case field.Key || field.Auto:
		c.report(at, finding.NullColumn, "null "+name, "column %s in %s can be NULL, which %s cannot be as a key or auto column; declare the column NOT NULL",
			name, s.name, describe(declared, field.Field))
	default:
		if c.report(at, finding.NullColumn, "null "+name, "column %s in %s can be NULL, which %s of type %s cannot hold; use *%[4]s",
			name, s.name, describe(declared, field.Field), goType) {
			c.mend(change{field: field.Field.Pos, pointer: true})
		}
	}
}

func (c *check) typeName(t *tree.Type) string {
	if t.Pkg.Path == c.in.Pkg.Path() {
		return t.Name
	}
	return t.Pkg.Name + "." + t.Name
}

// place returns where to report on a field. For a row type of another package
// that is the table's own field.
func place(table plan.Table, field tree.StructField) tree.Origin {
	if !field.Pos.IsValid() {
		field = table.Field
	}
	return tree.Origin{Pos: field.Pos, End: field.Pos + token.Pos(len(field.Name))}
}

func describe(table plan.Table, field tree.StructField) string {
	if row := table.Field.Type.Args; !field.Pos.IsValid() && len(row) == 1 {
		return "field " + row[0].String() + "." + field.Name
	}
	return "field " + field.Name
}
