package format

import (
	"fmt"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// Statement prints a statement. It panics with [sqlir.TooLarge] if that is longer than [MaxSize].
func Statement(stmt sqlir.Statement, d *dialect.Dialect) Result {
	w := newWriter(d)
	w.aliases.survey(stmt)
	return w.statement(stmt)
}

// Numbered is like [Statement], but calls the sources t0, t1, …. That suits the binder's SQL, which has several for each lambda.
func Numbered(stmt sqlir.Statement, d *dialect.Dialect) Result {
	w := newWriter(d)
	w.aliases.numbered = true
	return w.statement(stmt)
}

func (w *writer) statement(stmt sqlir.Statement) Result {
	switch stmt := stmt.(type) {
	case *sqlir.Read:
		w.settings(stmt.Settings)
		w.query(stmt.Query, stmt.Query)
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

func identifiers(names []string, d *dialect.Dialect) []string {
	var spelt []string
	for _, name := range names {
		spelt = append(spelt, d.Identifier(name))
	}
	return spelt
}

// returns prints a RETURNING clause. Beside another source, its columns need their table.
func (w *writer) returns(r sqlir.Returning, target sqlir.Source, hasOtherSource bool) {
	if r.Outputs != nil {
		w.line("RETURNING ")
		w.returned(r, target, hasOtherSource)
	}
}

func (w *writer) returned(r sqlir.Returning, target sqlir.Source, hasOtherSource bool) {
	w.target(sqlir.Source{Alias: r.Row, Rows: target.Rows})
	w.returning = !hasOtherSource
	for i, output := range r.Outputs {
		if i > 0 {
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
	w.aliases.names[source.Alias] = w.dialect.Identifier(name.Name)
	return w.dialect.TableName(name)
}

func (w *writer) update(update *sqlir.Update) {
	table := w.target(update.Target)
	isNamed := w.nameIfLocking(update.From)
	w.keyword("UPDATE")
	w.write(table)
	qualifier := ""
	if update.Join != nil {
		w.joinFound(*update.Join)
		qualifier = w.aliases.of(update.Target.Alias) + "."
	}
	w.assignments(&list{first: w.newline(0) + "SET ", next: "," + w.newline(1)}, qualifier, update.Set)
	if update.From != nil {
		w.found("FROM ", *update.From, isNamed)
	}
	w.where(update.Where)
	w.limit(update.Paging)
	w.returns(update.Returning, update.Target, update.From != nil)
}

func (w *writer) delete(del *sqlir.Delete) {
	table := w.target(del.Target)
	isNamed := w.nameIfLocking(del.Using)
	w.keyword("DELETE")
	if del.Join != nil {
		w.write(table, " ")
	}
	w.write("FROM ", table)
	switch {
	case del.Join != nil:
		w.joinFound(*del.Join)
	case del.Using != nil:
		w.found("USING ", *del.Using, isNamed)
	case del.KeysIn != nil:
		w.aliases.nameSource(del.KeysIn.Rows)
		w.line("WHERE (")
		w.exprs(del.KeysIn.Keys)
		w.write(") IN ")
		w.nested(del.KeysIn.Rows.Query(), nil)
	}
	w.where(del.Where)
	w.limit(del.Paging)
	w.returns(del.Returning, del.Target, del.Using != nil)
}

// nameIfLocking prints the rows that a write finds as a WITH query, if the engine locks them. It
// could run a derived table again for each row of the write, and find other rows each time.
func (w *writer) nameIfLocking(found *sqlir.Source) bool {
	if found == nil {
		return false
	}
	w.aliases.nameSource(*found)
	if w.dialect.Writes.Locks == nil {
		return false
	}
	w.write("WITH ", w.aliases.of(found.Alias), " AS ")
	w.nested(found.Query(), found.Query())
	w.line()
	return true
}

func (w *writer) found(keyword string, found sqlir.Source, isNamed bool) {
	w.line(keyword)
	if isNamed {
		w.write(w.aliases.of(found.Alias))
	} else {
		w.source(found)
	}
}

func (w *writer) limit(page sqlir.Paging) {
	w.order(w.newline(0)+"ORDER BY ", page.Order, w.plain)
	w.page(page)
}

func (w *writer) joinFound(found sqlir.Source) {
	w.aliases.nameSource(found)
	w.line("JOIN ")
	w.source(found)
	w.filter(" ON ", found.On)
}

// assignments prints set as the items of l, with qualifier before each column. The first has no guard.
func (w *writer) assignments(l *list, qualifier string, set []sqlir.Assignment) {
	for _, assignment := range set {
		w.when(sqlir.Branch{Guard: assignment.Guard, Body: assignment.Value}, func() {
			w.separate(l)
			w.write(qualifier, w.dialect.Identifier(assignment.Column), " = ")
			w.depth++
			w.bare(assignment.Value)
			w.depth--
		})
	}
}

// Probe returns a statement that has all the columns of a user's SELECT, and no rows. An argument from a row is NULL in it.
func Probe(rows *sqlir.FunctionRows, d *dialect.Dialect) plan.Text {
	w := newWriter(d)
	w.write("SELECT * FROM ")
	w.plain(sqlir.MapOperands(rows.Call, func(arg sqlir.Expr) sqlir.Expr {
		if sqlir.IsConstant(arg) {
			return arg
		}
		return sqlir.Null(sqlir.Type{Kind: arg.Kind()})
	}))
	w.write(" AS probe LIMIT 0")
	return w.finish().Text
}
