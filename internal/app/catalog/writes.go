package catalog

import (
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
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
	if table.ReadOnly || statement.Op == tree.Upsert && table.Kind == dbschema.View && s.dialect == engine.SQLite {
		w.fault("read-only", "%s in %s is a view that takes no such write", table.FullName(), s.name)
		return false
	}
	// A misspelt column is one fault, not two.
	if slices.ContainsFunc(statement.Write.Written, func(name string) bool { return slices.Contains(missing, name) }) {
		return true
	}
	w.checkRequired()
	hasKey := w.checkUpsertKey()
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

func (w write) fault(what, format string, args ...any) {
	w.report(originOf(w.query), finding.Schema, what, format, args...)
}

// inserts returns the inserts that the statement may run.
func (w write) inserts() []*plan.Write {
	if !slices.Contains([]tree.Op{tree.Insert, tree.InsertAll, tree.Upsert}, w.statement.Op) {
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

// checkRequired reports each column that needs a value and that an insert leaves out.
func (w write) checkRequired() {
	for _, insert := range w.inserts() {
		for _, column := range w.table.Columns {
			if isRequired(w.table, column) && !w.isAmong(insert.Written, column) {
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

// checkUpsertKey reports an Upsert whose key is no unique index. MySQL would run it, and store the key twice.
func (w write) checkUpsertKey() bool {
	if w.statement.Op != tree.Upsert || !w.table.Kind.HasConstraints() {
		return true
	}
	key := w.keyColumns()
	isIndexOfKey := func(index *dbschema.Index) bool {
		return isKey(index) && !index.Deferrable && slices.Equal(slices.Sorted(slices.Values(index.Columns)), key)
	}
	keyIsRowid := len(key) == 1 && isRowid(w.source.schema.Column(w.table, key[0]))
	if key == nil || keyIsRowid || slices.ContainsFunc(w.table.Indexes, isIndexOfKey) {
		return true
	}
	w.fault("upsert key", "this Upsert finds its row by %s, and %s in %s has no unique index on just that; tag the fields of one as the key, or add one",
		strings.Join(key, ", "), w.table.FullName(), w.source.name)
	return false
}

// keyColumns returns the sorted names of the columns whose fields are tagged as the key.
func (w write) keyColumns() (key []string) {
	for _, name := range w.statement.Write.Keys {
		column := w.source.schema.Column(w.table, name)
		if column == nil {
			return nil // it is reported as missing
		}
		key = append(key, column.Name)
	}
	slices.Sort(key)
	return key
}

// checkGenerated reports each column that gets a value though the engine makes its own.
func (w write) checkGenerated() bool {
	ok := true
	for _, column := range w.table.Columns {
		isOverridden := w.statement.Write.OverridesAuto && column.Generation == dbschema.IdentityAlways
		if column.Generation.RefusesValues() && !isOverridden && w.isAmong(w.statement.Write.Written, column) {
			ok = false
			w.fault("writes "+column.Name, "this statement gives a value to column %s.%s, which in %s is always generated by the engine",
				w.table.FullName(), column.Name, w.source.name)
		}
	}
	return ok
}
