package catalog

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkTable compares a table of a schema struct, and its row type, with a source.
// It returns what the source lacks, in the words that a refusal would use.
func (c *check) checkTable(t *target, declared plan.Table, s *source) (missing []string) {
	table := s.schema.Table(declared.Namespace, declared.Name)
	switch {
	case table == nil:
		c.reportMissingTable(t, declared, s)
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
		message := fmt.Sprintf("table %s in %s has no column %q for %s", table.FullName(), s.name, field.Name, describeField(declared, field.Field))
		if s.isCatalog() && finding.Nearest(field.Name, unmapped) == "" {
			message += "; if the database has it, run linqgen pull"
		}
		c.reportMissing(declared, field.Field, field.Name, unmapped, message)
	}
	return missing
}

func (c *check) reportMissingTable(t *target, declared plan.Table, s *source) {
	others := s.schema.TableNames(declared.Namespace)
	message := fmt.Sprintf("there is no table %q in %s", nameOf(declared), s.name)
	if !s.isCatalog() {
		c.reportMissing(declared, declared.Field, declared.Name, others, message+engine.AttachAdvice(s.schema, declared.Namespace))
		return
	}
	// A catalog has only the tables that its struct named. So a name is misspelt only if it is close to one that has lost its field.
	others = slices.DeleteFunc(others, func(name string) bool {
		table := s.schema.Table(declared.Namespace, name)
		return slices.ContainsFunc(t.tables, func(d plan.Table) bool { return s.schema.Table(d.Namespace, d.Name) == table })
	})
	if finding.Nearest(declared.Name, others) == "" {
		c.reportNotPulled(declared, s.dialect)
		return
	}
	c.reportMissing(declared, declared.Field, declared.Name, others, message+" (if it is new, run linqgen pull)")
}

// reportMissing reports a name that a source lacks, with the nearest one that it has.
func (c *check) reportMissing(table plan.Table, field tree.StructField, name string, others []string, message string) {
	meant := finding.Nearest(name, others)
	if spoilt := withOddSpace(name, others); spoilt != "" {
		meant = ""
		message += fmt.Sprintf("; the name %+q has %s", spoilt, ddl.OddSpaceIn(spoilt))
	} else if meant != "" {
		message += fmt.Sprintf("; did you mean %q?", meant)
	}
	isNew := c.report(originOfField(table, field), finding.Schema, missingSubject(table, name), "%s", message)
	if isNew && meant != "" {
		c.offerFix(change{field: field.Pos, name: meant})
	}
}

func missingSubject(table plan.Table, name string) string {
	return "missing " + table.Name + "." + name
}

// withOddSpace returns the first of others in which name is joined to something by a character that only looks like a space, or "".
func withOddSpace(name string, others []string) string {
	for _, other := range others {
		words := strings.FieldsFunc(other, ddl.IsOddSpace)
		if ddl.OddSpaceIn(other) != "" && slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(word, name) }) {
			return other
		}
	}
	return ""
}

func (c *check) checkColumn(declared plan.Table, field mapping.Column, table *dbschema.Table, column *dbschema.Column, s *source) {
	at := originOfField(declared, field.Field)
	goType := field.Field.Type.Format(c.typeName)
	name := table.FullName().String() + "." + column.Name
	fits, advice := translate.Fits(s.dialect, field, table, column)
	holdsNull := field.Nullable || field.Class == mapping.Custom || field.Class == mapping.Scanned // a Scanner is handed the NULL
	if fits && (holdsNull || !column.Nullable) {
		return
	}
	c.advised[declared.Name+"."+field.Name] = true // a pull would not mend what follows
	if space := ddl.OddSpaceIn(column.Type); space != "" {
		c.report(at, finding.Schema, "type "+name, "column %s in %s has the type %+q, with %s", name, s.name, column.Type, space)
		return
	}
	if !fits {
		c.report(at, finding.Schema, "type "+name, "column %s in %s is %s, which does not scan into %s of type %s; %s",
			name, s.name, column.Describe(), describeField(declared, field.Field), goType, advice)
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
