package catalog

import (
	"fmt"
	"go/token"
	"slices"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkTable compares a table of a schema struct, and its row type, with a source.
// It returns what the source lacks, in the words that a refusal would use.
func (c *check) checkTable(declared plan.Table, s *source) (missing []string) {
	table := s.schema.Table(declared.Namespace, declared.Name)
	switch {
	case table == nil:
		names := s.schema.TableNames(declared.Namespace)
		c.reportMissing(declared, declared.Field, declared.Name, names, fmt.Sprintf("there is no table %q in %s", nameOf(declared), s.name))
		return []string{declared.Name}
	case table.Broken != "":
		c.report(originOfField(declared, declared.Field), finding.Schema, "broken "+table.Name, "view %s in %s cannot be read: %s", table.Name, s.name, table.Broken)
		return []string{table.Broken}
	}
	var mapped, unmapped []string
	for _, field := range declared.Columns {
		mapped = append(mapped, field.Name)
	}
	for _, column := range table.Columns {
		if !namesColumn(s.schema, table, mapped, column) {
			unmapped = append(unmapped, column.Name)
		}
	}
	for _, field := range declared.Columns {
		if column := s.schema.Column(table, field.Name); column != nil {
			c.checkColumn(declared, field, table, column, s)
			continue
		}
		missing = append(missing, field.Name)
		c.reportMissing(declared, field.Field, field.Name, unmapped,
			fmt.Sprintf("table %s in %s has no column %q for %s", table.FullName(), s.name, field.Name, describeField(declared, field.Field)))
	}
	return missing
}

// reportMissing reports a name that a source lacks, with the nearest one that it has.
func (c *check) reportMissing(table plan.Table, field tree.StructField, name string, others []string, message string) {
	meant := finding.Nearest(name, others)
	if meant != "" {
		message += fmt.Sprintf("; did you mean %q?", meant)
	}
	isNew := c.report(originOfField(table, field), finding.Schema, "missing "+table.Name+"."+name, "%s", message)
	if isNew && meant != "" {
		c.offerFix(change{field: field.Pos, name: meant})
	}
}

var classNames = map[mapping.Class]string{
	mapping.Bool: "bool", mapping.Int: "int64", mapping.Float: "float64",
	mapping.Text: "string", mapping.Bytes: "[]byte", mapping.Time: "time.Time",
}

func (c *check) checkColumn(declared plan.Table, field mapping.Column, table *dbschema.Table, column *dbschema.Column, s *source) {
	at := originOfField(declared, field.Field)
	goType := field.Field.Type.Format(c.typeName)
	name := table.FullName().String() + "." + column.Name
	if fitting := engine.Fitting(s.dialect, column); fitting != nil && field.Class != mapping.Custom && !slices.Contains(fitting, field.Class) {
		better := classNames[fitting[0]]
		if column.Nullable || field.Nullable {
			better = "*" + better
		}
		c.report(at, finding.Schema, "type "+name, "column %s in %s is %s, which does not scan into %s of type %s; use %s",
			name, s.name, column.Type, describeField(declared, field.Field), goType, better)
		return
	}
	holdsNull := field.Nullable || field.Class == mapping.Custom // a Scanner is handed the NULL
	if !column.Nullable || holdsNull {
		return
	}
	if field.Key || field.Auto {
		c.report(at, finding.NullColumn, "null "+name, "column %s in %s can be NULL, which %s cannot be as a key or auto column; declare the column NOT NULL",
			name, s.name, describeField(declared, field.Field))
		return
	}
	isNew := c.report(at, finding.NullColumn, "null "+name, "column %s in %s can be NULL, which %s of type %s cannot hold; use *%[4]s",
		name, s.name, describeField(declared, field.Field), goType)
	if isNew {
		c.offerFix(change{field: field.Field.Pos, pointer: true})
	}
}

func (c *check) typeName(t *tree.Type) string {
	if t.Pkg.Path == c.in.Pkg.Path() {
		return t.Name
	}
	return t.Pkg.Name + "." + t.Name
}

// originOfField returns where to report on a field. For a row type of another package
// that is the table's own field.
func originOfField(table plan.Table, field tree.StructField) tree.Origin {
	if !field.Pos.IsValid() {
		field = table.Field
	}
	return tree.Origin{Pos: field.Pos, End: field.Pos + token.Pos(len(field.Name))}
}

func describeField(table plan.Table, field tree.StructField) string {
	if row := table.Field.Type.Args; !field.Pos.IsValid() && len(row) == 1 {
		return "field " + row[0].String() + "." + field.Name
	}
	return "field " + field.Name
}
