// Package change decides how an UPDATE or a DELETE finds its rows.
//
// The binder gives such a write as a SELECT of the keys of its rows, and of their
// new values. Where that is only a filter on the table, the write takes over the
// filter and works in place:
//
//	UPDATE orders SET total = orders.total * 2 WHERE orders.total > 5
//
// Otherwise it finds the rows first, and then changes them by key:
//
//	UPDATE orders SET total = t1.total
//	FROM (SELECT t0.id, t0.total * 2 AS total FROM orders AS t0 ORDER BY t0.total LIMIT 3) AS t1
//	WHERE orders.id = t1.id
package change

import (
	"errors"
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

// ErrNeedsKey says that a write has to find its rows first, and cannot name them.
var ErrNeedsKey = errors.New("needs a key")

// Plan returns the statement that makes a change to the rows of a simplified SELECT.
func Plan(c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) (sqlir.Statement, error) {
	p := planner{Change: c, rows: rows, dialect: d}
	if p.canFilterInPlace() {
		if set, ok := p.safeOrder(); ok {
			return p.inPlace(set), nil
		}
	}
	if c.Keys == nil {
		return nil, ErrNeedsKey
	}
	return p.byKey(), nil
}

// Count returns the statement that counts the rows which an update matches, or
// nil if the engine reports that by itself, as all do for a delete.
func Count(c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) *sqlir.LockingCount {
	if c.Deletes || d.Writes.LockCounted == "" {
		return nil
	}
	counted := &sqlir.Select{
		Columns: []sqlir.Output{sqlir.NewOutput("matched", d.Aggregate(dialect.CountRows, sqlir.Int))},
		Grouped: true,
	}
	if rows.IsPlain() {
		counted.From = rows.From
		counted.Where = rows.Where
	} else {
		counted.From = []sqlir.Source{sqlir.DerivedFrom(rows)}
	}
	return &sqlir.LockingCount{Settings: d.Settings(rows), Query: sqlir.Copy(counted)}
}

type planner struct {
	*sqlir.Change
	rows    *sqlir.Select
	dialect *dialect.Dialect
}

func (p planner) canFilterInPlace() bool {
	if !p.rows.IsPlain() || len(p.rows.From) != 1 || !p.isTable(p.rows.From[0]) {
		return false
	}
	for _, column := range p.rows.Columns {
		if p.readsTable(column.Value) {
			return false // it would see rows that are already changed
		}
	}
	// Without a key there is no other way, and some versions of such an engine do take this one.
	mustNotRead := p.dialect.Avoids(dialect.ReadingWrittenTable) && p.Keys != nil
	return !mustNotRead || !slices.ContainsFunc(p.rows.Where, p.readsTable)
}

func (p planner) isTable(source sqlir.Source) bool {
	table, ok := source.Rows.(*sqlir.Table)
	return ok && table.Name == p.Table
}

// readsTable reports whether e has a subquery on the table that is written.
func (p planner) readsTable(e sqlir.Expr) bool {
	found := false
	sqlir.EachSelectIn(e, func(s *sqlir.Select, _ sqlir.Place) {
		found = found || slices.ContainsFunc(s.From, p.isTable)
	})
	return found
}

// safeOrder returns the assignments in an order in which each reads the old
// values of all columns. It fails if two of them read each other's.
func (p planner) safeOrder() (ordered []sqlir.NewValue, ok bool) {
	if !p.dialect.Avoids(dialect.ReadingAssignedColumn) {
		return p.Set, true
	}
	rest := slices.Clone(p.Set)
	isUnread := func(assigned sqlir.NewValue) bool {
		return !slices.ContainsFunc(rest, func(reader sqlir.NewValue) bool {
			return reader.Column != assigned.Column && p.reads(reader, assigned.Column)
		})
	}
	for len(rest) > 0 {
		i := slices.IndexFunc(rest, isUnread)
		if i < 0 {
			return nil, false
		}
		ordered = append(ordered, rest[i])
		rest = slices.Delete(rest, i, i+1)
	}
	return ordered, true
}

func (p planner) reads(v sqlir.NewValue, column string) bool {
	isColumn := func(ref *sqlir.Ref) bool { return ref.Column.Name == column }
	return v.Constant == nil && sqlir.UsesAny(p.rows.Columns[v.Index].Value, isColumn)
}

// assignments returns set, with what valueAt gives for each column of the SELECT.
func assignments(set []sqlir.NewValue, valueAt func(int) sqlir.Expr) []sqlir.Assignment {
	out := make([]sqlir.Assignment, len(set))
	for i, v := range set {
		out[i] = sqlir.Assignment{Column: v.Column, Value: v.Constant}
		if v.Constant == nil {
			out[i].Value = valueAt(v.Index)
		}
	}
	return out
}

func (p planner) settings() sqlir.Settings {
	var values []sqlir.Expr
	for _, assignment := range assignments(p.Set, p.valueAt) {
		values = append(values, assignment.Value)
	}
	return p.dialect.Settings(p.rows, values...)
}

func (p planner) valueAt(i int) sqlir.Expr { return p.rows.Columns[i].Value }

func (p planner) inPlace(set []sqlir.NewValue) sqlir.Statement {
	settings := p.settings()
	target := p.rows.From[0]
	if p.Deletes {
		return &sqlir.Delete{Settings: settings, Target: target, Where: p.rows.Where}
	}
	return &sqlir.Update{Settings: settings, Target: target, Set: assignments(set, p.valueAt), Where: p.rows.Where}
}

func (p planner) byKey() sqlir.Statement {
	settings := p.settings()
	found := sqlir.DerivedFrom(p.unmergeableRows())
	foundColumn := func(i int) sqlir.Expr { return found.Ref(p.rows.Column(i)) }

	target, keys := p.keyedTarget()
	match := make([]sqlir.Expr, len(keys))
	for i, key := range keys {
		match[i] = sqlir.Compare(key, sqlir.Equals, foundColumn(i))
	}
	if p.dialect.Writes.Joins {
		found.On = match
		if p.Deletes {
			return &sqlir.Delete{Settings: settings, Target: target, Join: &found}
		}
		return &sqlir.Update{Settings: settings, Target: target, Join: &found, Set: assignments(p.Set, foundColumn)}
	}
	if p.Deletes {
		return &sqlir.Delete{Settings: settings, Target: target, KeysIn: &sqlir.KeysIn{Keys: keys, Rows: found}}
	}
	return &sqlir.Update{Settings: settings, Target: target, Set: assignments(p.Set, foundColumn), From: &found, Where: match}
}

// unmergeableRows returns the rows in a form that the engine computes before it
// writes any. They have their keys, so a DISTINCT changes nothing else.
func (p planner) unmergeableRows() *sqlir.Select {
	next := *p.rows
	if p.dialect.Avoids(dialect.ReadingWrittenTable) && !p.rows.IsLimited() {
		next.Distinct = true
	}
	return p.rows.Updated(next)
}

// keyedTarget returns the table under an alias of its own, and its keys.
func (p planner) keyedTarget() (sqlir.Source, []sqlir.Expr) {
	columns := make([]*sqlir.Column, len(p.Keys))
	for i, name := range p.Keys {
		columns[i] = &sqlir.Column{Name: name, Type: p.rows.Column(i).Type, Stored: true}
	}
	target := sqlir.Source{Alias: new(sqlir.Alias), Rows: &sqlir.Table{Name: p.Table, Columns: columns}}
	keys := make([]sqlir.Expr, len(columns))
	for i, column := range columns {
		keys[i] = target.Ref(column)
	}
	return target, keys
}
