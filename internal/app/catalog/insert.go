package catalog

import (
	"slices"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// insert reports a required column that an INSERT leaves out. Engines prepare
// such a statement, and then fail on every row.
func (c *check) insert(q *plan.Query, statement *plan.Statement, s *source, missing []string) {
	if !statement.Op.Writes() {
		return
	}
	for _, form := range slices.Concat(forms(statement), companions(statement)) {
		name, given := inserted(form.SQL)
		table := s.Schema().Table(name)
		if table == nil || table.Triggered {
			continue
		}
		// A misspelt column is one fault, not two.
		if slices.ContainsFunc(given, func(name string) bool { return slices.Contains(missing, name) }) {
			return
		}
		for _, column := range table.Columns {
			if column.Required && !namesColumn(table, given, column) {
				c.report(originOf(q), finding.Schema, "omits "+column.Name,
					"this insert gives no value to column %s.%s, which in %s is NOT NULL, has no default and is not numbered by the engine",
					table.Name, column.Name, s.name)
			}
		}
	}
}

func namesColumn(table *engine.Table, names []string, column *engine.Column) bool {
	return slices.ContainsFunc(names, func(name string) bool { return table.Column(name) == column })
}

// inserted returns the table and the columns of an INSERT, or "" for other SQL.
func inserted(sql string) (table string, columns []string) {
	tokens := slices.Collect(sqltoken.All(sql))
	if len(tokens) < 3 || !tokens[0].Is("INSERT") {
		return "", nil
	}
	inList := false
	for _, t := range tokens[3:] {
		switch {
		case t.Is(")"), !inList && t.Is("VALUES", "SELECT"):
			return tokens[2].Value(), columns
		case t.Is("("):
			inList = true
		case inList && !t.Is(","):
			columns = append(columns, t.Value())
		}
	}
	return "", nil
}
