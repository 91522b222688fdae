package catalog

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// insert reports a required column that an INSERT leaves out. Engines prepare
// such a statement, and then fail on every row.
func (c *check) insert(q *plan.Query, statement *plan.Statement, s *source, missing []string) {
	for _, write := range insertsOf(statement) {
		table := s.schema.Table(write.Namespace, write.Table)
		if table == nil || table.Triggered {
			continue
		}
		// A misspelt column is one fault, not two.
		if slices.ContainsFunc(write.Inserted, func(name string) bool { return slices.Contains(missing, name) }) {
			return
		}
		for _, column := range table.Columns {
			if isRequired(table, column) && !namesColumn(s.schema, table, write.Inserted, column) {
				c.report(originOf(q), finding.Schema, "omits "+column.Name,
					"this insert gives no value to column %s.%s, which in %s is NOT NULL, has no default and is not numbered by the engine",
					table.FullName(), column.Name, s.name)
			}
		}
	}
}

// insertsOf returns the inserts that a statement may run.
func insertsOf(statement *plan.Statement) []*plan.Write {
	if !slices.Contains([]tree.Op{tree.Insert, tree.InsertAll, tree.Upsert}, statement.Op) {
		return nil
	}
	if fallback := statement.Write.Fallback; fallback != nil {
		return []*plan.Write{statement.Write, fallback.Write}
	}
	return []*plan.Write{statement.Write}
}

// isRequired reports whether an insert must give a column a value.
func isRequired(table *dbschema.Table, column *dbschema.Column) bool {
	takesFirstLabel := strings.HasPrefix(column.Type, "enum(") // as an enum of MySQL does
	isFilled := column.Default != "" || column.Generation != "" || takesFirstLabel
	return table.Kind.HasConstraints() && !column.Nullable && !isFilled
}

func namesColumn(db *dbschema.Database, table *dbschema.Table, names []string, column *dbschema.Column) bool {
	return slices.ContainsFunc(names, func(name string) bool { return db.Column(table, name) == column })
}
