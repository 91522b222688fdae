package bind

import (
	"go/token"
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
		if c.Op == tree.Update { // its callers know the table; only the lambda can be checked here
			b.eachComputed(b.updated(r, c), func(v *computed) { b.require(v, c) })
		}
		return nil
	}
	if c.Op == tree.Update || c.Op == tree.Delete {
		if r.target == nil {
			b.reportf(c, finding.Write, "%s works on a table that is only filtered, ordered or paged; use a subquery in a Where for the rest", c.Op)
			return nil
		}
		return b.change(b.wrap(r), c)
	}
	if _, isBare := rows.(*tree.Table); !isBare || r.target == nil {
		b.reportf(c, finding.Write, "%s works on a table itself, with no operator before it", c.Op)
		return nil
	}
	return b.insert(r.target, c)
}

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

// stored returns v as it is assigned to a column, whose old value is before.
func (b *binder) stored(v value, before *scalar, at place) sqlir.Expr {
	if wholeOf(before) != nil {
		return b.Dialect.Stored(b.wholeLike(v, before.sql, at), before.sql)
	}
	return b.Dialect.Stored(b.held(v, at), before.sql)
}

// updated returns a row of r after the lambda of an Update.
func (b *binder) updated(r *relation, c *tree.Clause) value {
	return b.apply(c.Args[0], nil, addressOf(tree.PointerTo(r.row.typ()), r.row))
}

// change binds Update and Delete, as a SELECT of the rows' keys and new values.
func (b *binder) change(r *relation, c *tree.Clause) *Statement {
	change := &sqlir.Change{Table: r.target.name(), Keys: r.target.keyNames(), Deletes: c.Op == tree.Delete}
	for _, key := range r.identity {
		r.draft.columns.Add("id", key)
	}
	if c.Op == tree.Update {
		change.Set = b.newValues(r, c)
	}
	write := &plan.Write{Namespace: change.Table.Namespace, Table: change.Table.Name, Keys: change.Keys}
	for _, value := range change.Set {
		write.Written = append(write.Written, value.Column)
	}
	return &Statement{Op: c.Op, Rows: r.draft.freeze(), Change: change, Write: write}
}

// newValues returns what an Update assigns. The values that depend on the row become columns of r.
func (b *binder) newValues(r *relation, c *tree.Clause) []sqlir.NewValue {
	row := b.updated(r, c)
	if is[*computed](row) {
		b.require(row, c)
		return nil
	}
	b.checkUnmapped(r.row, row, bodyOf(c.Args[0]))
	var set []sqlir.NewValue
	for _, column := range r.target.columns {
		before, isReadable := b.columnOf(r.row, column).(*scalar)
		after := b.columnOf(row, column)
		if !isReadable || isUnchanged(before, after) { // checkUnmapped has seen to the first
			continue
		}
		if stored := b.stored(after, before, c); !sqlir.Equal(stored, before.sql) {
			set = append(set, newValue(r.draft, column, stored))
		}
	}
	if set == nil { // the rows are still to be counted, so one column is given the value that it has
		i := max(0, slices.IndexFunc(r.target.columns, func(c mapping.Column) bool { return !c.Auto }))
		column := r.target.columns[i]
		set = append(set, newValue(r.draft, column, b.raw(b.columnOf(r.row, column), c)))
	}
	return set
}

func newValue(rows *draft, column mapping.Column, e sqlir.Expr) sqlir.NewValue {
	if sqlir.IsConstant(e) {
		return sqlir.NewValue{Column: column.Name, Constant: e}
	}
	index := len(rows.columns.Outputs())
	rows.columns.Add(column.Name, e)
	return sqlir.NewValue{Column: column.Name, Index: index}
}

// checkUnmapped reports an assignment that no column would keep.
func (b *binder) checkUnmapped(old, changed value, at place) {
	row, ok := old.(*record)
	if !ok {
		return
	}
	isReplacedWhole := is[*known](changed)
	for i, before := range row.fields {
		after := b.field(changed, i)
		switch before.(type) {
		case *record:
			b.checkUnmapped(before, after, at)
		case *known:
			if !isZero(after) && !isReplacedWhole {
				b.reportf(at, finding.Unmapped, "field %s has no column, so assigning to it changes nothing; map it, or leave it alone", row.t.Fields[i].Name)
			}
		case *computed:
			if after != before {
				b.require(before, at)
			}
		}
	}
}

// insert binds Insert, InsertAll and Upsert.
func (b *binder) insert(t *target, c *tree.Clause) *Statement {
	for _, p := range t.problems {
		b.findings.Add(problemFinding(t.table, p))
	}
	if t.problems != nil {
		return nil
	}
	arg := c.Args[0]
	switch c.Op {
	case tree.InsertAll:
		each := &tree.Var{Name: "record", Type: arg.Info().Type.Elem}
		out := b.insertRow(t, c.Op, tree.RefTo(each), c)
		out.Write.Rows = arg
		out.Write.Row = each
		return out
	case tree.Upsert:
		return b.upsert(t, arg, c)
	}
	return b.insertRow(t, c.Op, arg, c)
}

func (b *binder) upsert(t *target, row tree.Expr, at place) *Statement {
	out := b.insertRow(t, tree.Upsert, row, at)
	keys := t.keys()
	if len(keys) == 0 {
		b.reportf(at, finding.Write, "Upsert needs a key, and %s has none; tag its key fields with `db:\",key\"`", row.Info().Type)
	}
	if len(keys) == 1 && keys[0].Auto {
		key := b.goColumnOf(row, keys[0])
		out.Write.Fresh = tree.Test(key, token.EQL, &tree.Zero{Meta: *key.Info()})
		out.Fallback = b.insertRow(t, tree.Insert, row, at)
	}
	return out
}

func (b *binder) insertRow(t *target, op tree.Op, row tree.Expr, at place) *Statement {
	table := sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.Table{Name: t.name(), Columns: t.stored}}
	insert := &sqlir.Insert{Target: table, Keys: t.keyNames(), Upsert: op == tree.Upsert}
	write := &plan.Write{Namespace: t.table.Namespace, Table: t.table.Name, Keys: insert.Keys, Echo: !b.Dialect.Writes.Returning, AutoAt: -1}
	givesRow := op != tree.InsertAll
	var values []sqlir.Expr
	for i, c := range t.columns {
		switch {
		case !c.Auto || c.Key && insert.Upsert:
			if c.Class != mapping.Document {
				b.checkWritable(c.Field.Type, at)
			}
			value := b.Dialect.Supply(b.goColumnOf(row, c), t.stored[i].Type)
			values = append(values, value)
			insert.Values = append(insert.Values, sqlir.Assignment{Column: c.Name, Value: value})
			insert.OverridesAuto = insert.OverridesAuto || c.Auto
		case insert.Auto != "" && write.Echo && givesRow:
			b.reportf(at, finding.Dialect, "%s numbers only one column of a table, and %s has several auto fields", b.Dialect.Name, row.Info().Type)
		default:
			insert.Auto = c.Name
			write.AutoAt = i
		}
		if givesRow && !write.Echo {
			insert.Returns = append(insert.Returns, sqlir.NewOutput(c.Name, b.Dialect.Fetched(table.Ref(t.stored[i]))))
		}
	}
	insert.Settings = b.Dialect.Settings(nil, values...)
	write.Written = insert.Columns()
	write.OverridesAuto = insert.OverridesAuto
	out := &Statement{Op: op, Insert: insert, Write: write}
	if givesRow {
		result := t.row(func(i int, c mapping.Column) value {
			reader := dialect.ReaderOf(table.Ref(t.stored[i]))
			return &known{expr: &tree.Column{Meta: tree.Meta{Type: c.Field.Type}, Index: i, Reader: string(reader)}}
		})
		out.Projector = b.project(result, at, nil, nil) // the row has no SQL to fetch
	}
	return out
}
