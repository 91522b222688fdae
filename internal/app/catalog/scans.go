package catalog

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/sqltoken"
)

// An access is how one form of a statement finds the rows of one table.
type access struct {
	table  *engine.Table
	values []*engine.Column // compared with a value: the equalities, then the ranges
	equal  int              // how many of values are equalities
	joins  []*engine.Column // compared with another table's column
	inner  bool             // read for each row of another table, whatever the engine prefers
}

// scans reports the indexes that would spare a statement a scan of a whole table.
func (c *check) scans(q *plan.Query, statement *plan.Statement, s *source) error {
	for _, form := range forms(statement) {
		indexes, err := c.needed(form, accesses(form.SQL, statement.Filters, s.Schema()), s)
		if _, refused := errors.AsType[*engine.Refusal](err); err != nil && !refused {
			return err
		}
		for _, index := range indexes {
			names := make([]string, len(index.Columns))
			for i, column := range index.Columns {
				names[i] = column.Name
			}
			columns := strings.Join(names, ", ")
			c.report(originOf(q), finding.TableScan, "scan "+index.Table.Name+" "+columns,
				"this query scans all of %s to find rows by %s; an index would serve it: %s", index.Table.Name, columns, s.CreateIndex(index))
		}
	}
	return nil
}

func (c *check) needed(form engine.Statement, all []access, s *source) ([]engine.Index, error) {
	advisor, ok := s.Database.(engine.Advisor)
	if !ok {
		return unindexed(all), nil
	}
	var candidates []engine.Index
	for _, a := range all {
		for _, index := range []engine.Index{a.byValue(), a.byJoin()} {
			if len(index.Columns) > 0 && !a.table.Derived {
				candidates = append(candidates, index)
			}
		}
	}
	if len(candidates) == 0 {
		return nil, nil
	}
	return advisor.Needed(c.ctx, form, candidates)
}

// byValue has one range at most, since an index is of no use past the first.
func (a access) byValue() engine.Index {
	return engine.Index{Table: a.table, Columns: a.values[:min(a.equal+1, len(a.values))]}
}

func (a access) byJoin() engine.Index { return engine.Index{Table: a.table, Columns: a.joins} }

func (a access) indexed(columns []*engine.Column) bool {
	return slices.ContainsFunc(columns, func(c *engine.Column) bool { return namesColumn(a.table, a.table.Indexed, c) })
}

// unindexed goes by the indexes that a server has, and not by its plan: on the
// few rows of a development database a server scans tables by choice.
//
// One table leads, best one that is filtered by a value. Each of the others
// needs an index on what it is joined by.
func unindexed(all []access) []engine.Index {
	leader := -1
	for _, leads := range []func(access) bool{
		func(a access) bool { return a.indexed(a.values) },
		func(a access) bool { return len(a.values) > 0 },
		func(a access) bool { return !a.indexed(a.joins) },
	} {
		if leader < 0 {
			leader = slices.IndexFunc(all, func(a access) bool { return !a.inner && leads(a) })
		}
	}
	var indexes []engine.Index
	for i, a := range all {
		joined := i != leader && len(a.joins) > 0
		switch {
		case a.table.Derived || a.indexed(a.values) || joined && a.indexed(a.joins):
		case joined:
			indexes = append(indexes, a.byJoin())
		case len(a.values) > 0:
			indexes = append(indexes, a.byValue())
		}
	}
	return indexes
}

// accesses narrows the filters of a whole statement to what one of its forms compares.
func accesses(sql string, filters []plan.Filter, schema *engine.Schema) []access {
	uses := readUses(sql)
	var all []access
	for _, filter := range filters {
		alias, _ := sqltoken.Next(filter.Alias, 0) // it may be quoted
		a := access{table: schema.Table(filter.Table), inner: uses.inner[alias.Value()]}
		if a.table == nil {
			continue
		}
		for i, name := range slices.Concat(filter.Equal, filter.Range) {
			column, ref := a.table.Column(name), columnRef{alias.Value(), name}
			switch {
			case column == nil || slices.Contains(a.values, column) || slices.Contains(a.joins, column):
			case uses.compared[ref]:
				if a.values = append(a.values, column); i < len(filter.Equal) {
					a.equal++
				}
			case uses.joined[ref]:
				a.joins = append(a.joins, column)
			}
		}
		all = append(all, a)
	}
	return all
}
