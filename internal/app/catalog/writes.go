package catalog

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// checkWrite reports what the description of a table tells against a write to it. That serves where there is
// no engine to ask, and where the engine prepares the statement and then fails on every row.
// It returns false if it has found a fault for which an engine may refuse the statement.
func (c *check) checkWrite(q *plan.Query, statement *plan.Statement, s *source, missing []string) bool {
	if statement.Write == nil {
		return true
	}
	table := s.schema.Table(statement.Write.Namespace, statement.Write.Table)
	if table == nil || table.Broken != "" {
		return true
	}
	w := write{check: c, query: q, statement: statement, source: s, table: table}
	if table.ReadOnly || meetsRows(statement.Op) && table.Kind == dbschema.View && s.dialect == engine.SQLite {
		w.fault("read-only", "%s in %s is a view that takes no such write", table.FullName(), s.name)
		return false
	}
	// A misspelt column is one fault, not two.
	if slices.ContainsFunc(statement.Write.Written, func(name string) bool { return slices.Contains(missing, name) }) {
		return true
	}
	w.checkRequired()
	w.checkLiterals()
	hasKey := w.checkConflictKey()
	return w.checkGenerated() && hasKey
}

// A write is a statement that changes a table, as one source describes that table.
type write struct {
	*check
	query     *plan.Query
	statement *plan.Statement
	source    *source
	table     *dbschema.Table
}

// meetsRows reports whether op inserts rows unless their key is taken.
func meetsRows(op tree.Op) bool { return op == tree.Upsert || op == tree.InsertNew || op == tree.Merge }

// fault reports on the whole write, and says whether that is the first finding on its subject.
func (w write) fault(what, format string, args ...any) bool {
	return w.report(originOf(w.query), finding.Schema, what, format, args...)
}

// inserts returns the inserts that the statement may run.
func (w write) inserts() []*plan.Write {
	if op := w.statement.Op; !meetsRows(op) && !slices.Contains([]tree.Op{tree.Insert, tree.InsertAll, tree.InsertReturning, tree.InsertFrom}, op) {
		return nil
	}
	if fallback := w.statement.Write.Fallback; fallback != nil {
		return []*plan.Write{w.statement.Write, fallback.Write}
	}
	return []*plan.Write{w.statement.Write}
}

func (w write) isAmong(names []string, column *dbschema.Column) bool {
	return namesColumn(w.source.schema, w.table, names, column)
}

func namesColumn(db *dbschema.Database, table *dbschema.Table, names []string, column *dbschema.Column) bool {
	return slices.ContainsFunc(names, func(name string) bool { return db.Column(table, name) == column })
}

// fieldOf returns the field that maps to a column.
func (w write) fieldOf(column *dbschema.Column) (mapping.Column, bool) {
	for _, field := range w.statement.Write.Columns {
		if column != nil && w.source.schema.Column(w.table, field.Name) == column {
			return field, true
		}
	}
	return mapping.Column{}, false
}

// checkRequired reports each column that needs a value and that an insert leaves out.
func (w write) checkRequired() {
	for _, insert := range w.inserts() {
		for _, column := range w.table.Columns {
			if !isRequired(w.table, column) {
				continue
			}
			if field, _ := w.fieldOf(column); field.Default {
				w.fault("omits "+column.Name,
					"field %s is tagged default, and column %s.%s in %s is NOT NULL and has none, so this insert fails on a zero; remove the tag",
					field.Field.Name, w.table.FullName(), column.Name, w.source.name)
			} else if !w.isAmong(insert.Written, column) {
				w.fault("omits "+column.Name,
					"this insert gives no value to column %s.%s, which in %s is NOT NULL, has no default and is not numbered by the engine",
					w.table.FullName(), column.Name, w.source.name)
			}
		}
	}
}

func isRequired(table *dbschema.Table, column *dbschema.Column) bool {
	takesFirstLabel := strings.HasPrefix(column.Type, "enum(") // as an enum of MySQL does
	isFilled := column.Default != "" || column.Generation != "" || takesFirstLabel || table.Triggered
	return table.Kind.HasConstraints() && !column.Nullable && !isFilled
}

// checkGenerated reports each column that gets a value though the engine makes its own.
func (w write) checkGenerated() bool {
	ok := true
	for _, column := range w.table.Columns {
		isOverridden := w.statement.Write.OverridesAuto && column.Generation == dbschema.IdentityAlways
		if !column.Generation.RefusesValues() || isOverridden || !w.isAmong(w.statement.Write.Written, column) {
			continue
		}
		ok = false
		field, _ := w.fieldOf(column)
		option := "generated"
		if column.Generation == dbschema.IdentityAlways {
			option = "auto"
		}
		isNew := w.fault("writes "+column.Name, "this statement gives a value to column %s.%s, which in %s is always generated by the engine; tag field %s %s",
			w.table.FullName(), column.Name, w.source.name, field.Field.Name, option)
		if isNew && !field.Auto && !field.Default {
			w.offerFix(change{field: field.Field.Pos, option: option})
		}
	}
	return ok
}
