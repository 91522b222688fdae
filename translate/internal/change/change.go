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
	p := newPlanner(c, rows, d)
	if d.Writes.Rechecks {
		p.rows = p.restated()
	}
	if p.canFilterInPlace() {
		if set, ok := p.safeOrder(); ok {
			p.rows = p.lockedInPlace()
			return p.inPlace(set), nil
		}
	}
	if c.Keys == nil {
		return nil, ErrNeedsKey
	}
	p.rows = p.lockedByKey()
	return p.byKey(), nil
}

type planner struct {
	*sqlir.Change
	rows    *sqlir.Select
	dialect *dialect.Dialect

	proposed *sqlir.Alias // of a Merge, the row that could not be inserted
}

func newPlanner(c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) planner {
	return planner{Change: c, rows: rows, dialect: d}
}

func (p planner) canFilterInPlace() bool {
	rows := p.rows
	if len(rows.From) != 1 || !p.isTable(rows.From[0]) || rows.Distinct || rows.Grouped || rows.HasWindow() {
		return false
	}
	skipsLocked := rows.Lock() == sqlir.SkipLock && p.dialect.Writes.Locks != nil
	if skipsLocked || rows.IsLimited() && !p.canLimitInPlace() || p.valuesReadTable() {
		return false
	}
	// Without a key there is no other way, and some versions of such an engine do take this one.
	mustNotRead := p.dialect.Avoids(dialect.ReadingWrittenTable) && p.Keys != nil
	return !mustNotRead || !slices.ContainsFunc(rows.Where, p.readsTable)
}

func (p planner) canLimitInPlace() bool {
	sortsBySubquery := slices.ContainsFunc(p.rows.Order, func(key sqlir.Key) bool { return key.Expr.Has(sqlir.HasSubquery) })
	return p.dialect.Writes.Limits && p.rows.Offset == nil && !sortsBySubquery && !slices.ContainsFunc(p.rows.Where, p.readsTable)
}

// valuesReadTable reports whether a new value has a subquery that, in place, would see rows which are already changed.
func (p planner) valuesReadTable() bool {
	return slices.ContainsFunc(p.rows.Columns, func(column sqlir.Output) bool { return p.readsTable(column.Value) })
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

func (p planner) settings() sqlir.Settings {
	values := slices.Clone(p.Generated)
	for _, assignment := range p.assignments(p.Set, p.valueAt) {
		values = append(values, assignment.Value)
	}
	return p.dialect.Settings(p.rows, values...)
}

func (p planner) valueAt(i int) sqlir.Expr { return p.rows.Columns[i].Value }

func (p planner) inPlace(set []sqlir.NewValue) sqlir.Statement {
	settings := p.settings()
	target := p.rows.From[0]
	var paging sqlir.Paging
	if p.rows.IsLimited() {
		paging = p.rows.Paging
	}
	if p.Deletes {
		return &sqlir.Delete{Settings: settings, Target: target, Where: p.rows.Where, Paging: paging, Returning: p.Returning}
	}
	return &sqlir.Update{
		Settings: settings, Target: target, Set: p.assignments(set, p.valueAt),
		Where: p.rows.Where, Paging: paging, Returning: p.Returning,
	}
}

func (p planner) byKey() sqlir.Statement {
	settings := p.settings()
	found := sqlir.DerivedFrom(p.unmergeableRows())
	found.Alias.Name = "chosen"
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
		return &sqlir.Update{Settings: settings, Target: target, Join: &found, Set: p.assignments(p.Set, foundColumn)}
	}
	switch {
	case !p.Deletes:
		set := p.assignments(p.Set, foundColumn)
		return &sqlir.Update{Settings: settings, Target: target, Set: set, From: &found, Where: match, Returning: p.Returning}
	case p.dialect.Writes.Locks != nil: // under IN, the engine could find its rows more than once
		return &sqlir.Delete{Settings: settings, Target: target, Using: &found, Where: match, Returning: p.Returning}
	}
	return &sqlir.Delete{Settings: settings, Target: target, KeysIn: &sqlir.KeysIn{Keys: keys, Rows: found}, Returning: p.Returning}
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
