package bind

import (
	"slices"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// write binds a query whose last clause changes a table.
func (b *binder) write(q *tree.Query) *Statement {
	c := lastClause(q)
	rows := beforeLast(q)
	r := b.query(rows, nil)
	if r.target == nil && tree.Has(q.Source, isUnknownTable) {
		if updates(c.Op) { // its callers know the table; only the lambda can be checked here
			b.eachComputed(b.updated(r.row, c.Args[0]), func(v *computed) { b.require(v, c) })
		}
		return nil
	}
	if updates(c.Op) || deletes(c.Op) {
		if r.target == nil {
			b.reportf(c, finding.Write, "%s works on a table that is only filtered, ordered or paged; use a subquery in a Where for the rest", c.Op)
			return nil
		}
		return b.change(r, c)
	}
	if _, isBare := rows.(*tree.Table); !isBare || r.target == nil {
		b.reportf(c, finding.Write, "%s works on a table itself, with no operator before it", c.Op)
		return nil
	}
	return b.insert(r.target, c)
}

func updates(op tree.Op) bool { return op == tree.Update || op == tree.UpdateReturning }
func deletes(op tree.Op) bool { return op == tree.Delete || op == tree.DeleteReturning }

func isUnknownTable(e tree.Expr) bool {
	table, ok := e.(*tree.Table)
	return ok && table.Unknown
}

func (t *target) keys() []mapping.Column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c mapping.Column) bool { return !c.Key })
}

func (t *target) keyNames() []string {
	var names []string
	for _, key := range t.keys() {
		names = append(names, key.Name)
	}
	return names
}

// columnOf returns the value that a row has for a column.
func (b *binder) columnOf(row value, c mapping.Column) value {
	for _, i := range c.Path {
		if k, ok := row.(*known); ok && !isZero(k) {
			field := tree.FieldOf(k.expr, i)
			field.Implicit = true
			row = &known{expr: field}
		} else {
			row = b.field(row, i)
		}
	}
	return row
}

// goColumnOf is columnOf for a row that Go supplies.
func (b *binder) goColumnOf(row tree.Expr, c mapping.Column) tree.Expr {
	return b.columnOf(&known{expr: row}, c).(*known).expr
}

// newWrite returns what any write to t says of itself.
func (t *target) newWrite(at place) *plan.Write {
	return &plan.Write{At: at.Info().Pos, Namespace: t.table.Namespace, Table: t.table.Name, Columns: t.columns, Keys: t.keyNames(), AutoAt: -1}
}

// source returns t as the table that a statement writes.
func (t *target) source() sqlir.Source {
	return sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.Table{Name: t.name(), Columns: t.readable()}}
}

// generated stands for the columns of t that the engine may fill.
func (t *target) generated() (columns []sqlir.Expr) {
	for i, c := range t.columns {
		if (c.Generated || c.Default) && t.stored[i] != nil {
			columns = append(columns, sqlir.Null(t.stored[i].Type))
		}
	}
	return columns
}

// isWhole reports the fields of t that have no column, and whether there is none.
func (b *binder) isWhole(t *target) bool {
	for _, p := range t.problems {
		b.findings.Add(problemFinding(t.table, p))
	}
	return t.problems == nil
}

// returning returns all the columns of a written row, as the driver is to get them.
func (b *binder) returning(t *target) sqlir.Returning {
	row := t.source()
	out := sqlir.Returning{Row: row.Alias}
	for i, c := range t.columns {
		out.Outputs = append(out.Outputs, sqlir.NewOutput(c.Name, b.Dialect.Fetched(row.Ref(t.stored[i]))))
	}
	return out
}

// rowReader returns the Go that builds a row of t from all its columns.
func (b *binder) rowReader(t *target, at place) tree.Expr {
	row := t.row(func(i int, c mapping.Column) value {
		reader := dialect.ReaderOf(sqlir.Null(t.stored[i].Type))
		return &known{expr: &tree.Column{Meta: tree.Meta{Type: c.Field.Type}, Index: i, Reader: string(reader)}}
	})
	return b.project(row, at, nil, nil) // the row has no SQL to fetch
}
