package change

import (
	"slices"

	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
	"github.com/linqvet/linqvet/translate/tree"
)

// Count returns the statement that locks and counts the rows which an update matches, or
// nil if the engine reports that by itself, as all do for a delete.
func Count(c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) *sqlir.Read {
	if c.Deletes || !d.Writes.CountsChanged {
		return nil
	}
	rows = newPlanner(c, rows, d).lockedAhead()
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
	return &sqlir.Read{Settings: d.Settings(rows), Query: sqlir.Copy(counted)}
}

// A Search is the first step of a write that takes several.
type Search struct {
	Find   *sqlir.Read // locks the rows, and gives their keys
	Rekeys bool        // and then their keys after the change
	Whole  bool        // the new values read the table, so one statement must write them all
}

// Find returns the first step of a change to the rows of a simplified SELECT.
func Find(c *sqlir.Change, rows *sqlir.Select, d *dialect.Dialect) Search {
	p := newPlanner(c, rows, d)
	p.rows = p.lockedAhead()
	search := Search{Whole: p.valuesReadTable()}
	set := p.assignments(c.Set, p.valueAt)
	var before, after []sqlir.Output
	for i, name := range c.Keys {
		key := p.valueAt(i)
		before = append(before, sqlir.NewOutput(name, d.FetchedTime(key)))
		if j := slices.IndexFunc(set, func(a sqlir.Assignment) bool { return a.Column == name }); j >= 0 {
			search.Rekeys = true
			key = either(set[j].Guard, set[j].Value, key)
		}
		after = append(after, sqlir.NewOutput("new_"+name, d.FetchedTime(key)))
	}
	find := *p.rows
	find.Columns = before
	if search.Rekeys {
		find.Columns = append(before, after...)
	}
	search.Find = &sqlir.Read{Settings: p.settings(), Query: &find}
	return search
}

func either(guard tree.Guard, then, otherwise sqlir.Expr) sqlir.Expr {
	if guard.Cond == nil {
		return then
	}
	return sqlir.Either(guard, then, otherwise)
}
