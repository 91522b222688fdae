package format

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Statement prints a statement. It panics with [sqlir.TooLarge] if that is longer than [MaxSize].
func Statement(stmt sqlir.Statement, d *dialect.Dialect) Result {
	w := newWriter(d)
	switch stmt := stmt.(type) {
	case *sqlir.Read:
		w.settings(stmt.Settings)
		w.query(stmt.Query, stmt.Query)
	case *sqlir.LockingCount:
		w.settings(stmt.Settings)
		w.query(stmt.Query, nil)
		w.line(d.Writes.LockCounted)
	case *sqlir.Insert:
		w.insert(stmt)
	case *sqlir.Update:
		w.settings(stmt.Settings)
		w.update(stmt)
	case *sqlir.Delete:
		w.settings(stmt.Settings)
		w.delete(stmt)
	default:
		panic(fmt.Sprintf("format: unexpected statement %T", stmt))
	}
	return w.finish()
}

func (w *writer) settings(s sqlir.Settings) {
	w.write(s.Prefix)
	w.column = 0
	w.hint = s.Hint
}

// InsertHead returns an insert up to its tuple of values, for more tuples to follow.
// With no values, a tuple is for the column that the engine numbers.
func InsertHead(insert *sqlir.Insert, d *dialect.Dialect) string {
	columns := insert.Columns()
	if columns == nil {
		columns = []string{insert.Auto}
	}
	head := insertInto(insert, d) + " (" + strings.Join(identifiers(columns, d), ", ") + ")\n"
	if insert.OverridesAuto && d.Writes.OverridesAuto != "" {
		head += d.Writes.OverridesAuto + " "
	}
	return head + "VALUES "
}

func insertInto(insert *sqlir.Insert, d *dialect.Dialect) string {
	return insert.Settings.Prefix + "INSERT " + insert.Settings.Hint + "INTO " + d.TableName(insert.Target.Rows.(*sqlir.Table).Name)
}

func identifiers(names []string, d *dialect.Dialect) []string {
	var spelt []string
	for _, name := range names {
		spelt = append(spelt, d.Identifier(name))
	}
	return spelt
}

func (w *writer) insert(insert *sqlir.Insert) {
	d := w.dialect
	if len(insert.Values) == 0 {
		w.write(insertInto(insert, d), " ", d.Writes.DefaultRow)
	} else {
		w.write(InsertHead(insert, d), "(")
		for i, assignment := range insert.Values {
			if i > 0 {
				w.write(", ")
			}
			w.bare(assignment.Value)
		}
		w.write(")")
	}
	if insert.Upsert {
		w.onConflict(insert)
	}
	w.returns(insert)
}

func (w *writer) onConflict(insert *sqlir.Insert) {
	d := w.dialect
	others := slices.DeleteFunc(insert.Columns(), func(name string) bool { return slices.Contains(insert.Keys, name) })
	conflict := dialect.Conflict{Keys: identifiers(insert.Keys, d), Others: identifiers(others, d)}
	if insert.Auto != "" {
		conflict.Auto = d.Identifier(insert.Auto)
	}
	w.line(d.Writes.OnConflict(conflict))
}

func (w *writer) returns(insert *sqlir.Insert) {
	w.target(insert.Target)
	w.returning = true
	for i, output := range insert.Returns {
		if i == 0 {
			w.line("RETURNING ")
		} else {
			w.write(", ")
		}
		w.plain(output.Value)
		if !isNamed(output.Value, output.Column.Name) {
			w.write(" AS ")
			w.identifier(output.Column.Name)
		}
	}
}

// target returns the table that a statement writes. Its name, without its schema, also serves as its alias.
func (w *writer) target(source sqlir.Source) string {
	name := source.Rows.(*sqlir.Table).Name
	w.aliases.taken = name.Name
	w.aliases.names[source.Alias] = w.dialect.Identifier(name.Name)
	return w.dialect.TableName(name)
}

func (w *writer) update(update *sqlir.Update) {
	w.keyword("UPDATE")
	w.write(w.target(update.Target))
	switch {
	case update.Join != nil:
		w.joinFound(*update.Join)
		w.assignments(w.aliases.of(update.Target.Alias)+".", update.Set)
	case update.From != nil:
		w.aliases.nameSource(*update.From)
		w.assignments("", update.Set)
		w.line("FROM ")
		w.source(*update.From)
	default:
		w.assignments("", update.Set)
	}
	w.where(update.Where)
}

func (w *writer) delete(del *sqlir.Delete) {
	table := w.target(del.Target)
	w.keyword("DELETE")
	switch {
	case del.Join != nil:
		w.write(table, " FROM ", table)
		w.joinFound(*del.Join)
	case del.KeysIn != nil:
		w.aliases.nameSource(del.KeysIn.Rows)
		w.write("FROM ", table)
		w.line("WHERE (")
		w.exprs(del.KeysIn.Keys)
		w.write(") IN ")
		w.nested(del.KeysIn.Rows.Query(), nil)
	default:
		w.write("FROM ", table)
		w.where(del.Where)
	}
}

func (w *writer) joinFound(found sqlir.Source) {
	w.aliases.nameSource(found)
	w.line("JOIN ")
	w.source(found)
	w.filter(" ON ", found.On)
}

// assignments prints a SET clause, with qualifier before each column.
func (w *writer) assignments(qualifier string, set []sqlir.Assignment) {
	for i, assignment := range set {
		if i == 0 {
			w.line("SET ")
		} else {
			w.write(",", w.newline(1))
		}
		w.write(qualifier, w.dialect.Identifier(assignment.Column), " = ")
		w.depth++
		w.bare(assignment.Value)
		w.depth--
	}
}
