package catalog

import (
	"errors"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// An access is how one form of a statement finds the rows of one table.
type access struct {
	table  *dbschema.Table
	values []*dbschema.Column // compared with a value: the equalities, then the ranges
	equal  int                // how many of values are equalities
	joins  []*dbschema.Column // compared with another table's column
	inner  bool               // read for each row of another table, whatever the engine prefers
}

// scans reports the indexes that would spare a statement a scan of a whole table.
func (c *check) scans(q *plan.Query, statement *plan.Statement, s *source) error {
	texts := statement.SQL.Samples() // one for each form
	for i, form := range forms(statement) {
		indexes, err := c.needed(form, accesses(texts[i], statement.Filters, s.schema), s)
		if _, refused := errors.AsType[*engine.Refusal](err); err != nil && !refused {
			return err
		}
		for _, index := range indexes {
			columns := columnList(index)
			c.report(originOf(q), finding.TableScan, "scan "+index.Table.FullName().String()+" "+columns,
				"this query scans all of %s to find rows by %s; an index would serve it: %s", index.Table.FullName(), columns, index.Create(s.dialect))
		}
	}
	return nil
}

func columnList(index engine.Index) string {
	names := make([]string, len(index.Columns))
	for i, column := range index.Columns {
		names[i] = column.Name
	}
	return strings.Join(names, ", ")
}

// needed returns the missing indexes that would serve one form of a statement.
func (c *check) needed(form engine.Statement, all []access, s *source) ([]engine.Index, error) {
	advisor, ok := s.Database.(engine.Advisor)
	if !ok {
		return unindexed(all), nil
	}
	var candidates []engine.Index
	for _, a := range all {
		for _, index := range []engine.Index{a.byValue(), a.byJoin()} {
			if len(index.Columns) > 0 && a.table.Kind.TakesIndexes() {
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

func (a access) indexed(columns []*dbschema.Column) bool {
	return slices.ContainsFunc(columns, func(c *dbschema.Column) bool {
		startsWithIt := func(index *dbschema.Index) bool { return index.Columns[0] == c.Name && index.Method != "fulltext" }
		return isRowid(c) || slices.ContainsFunc(a.table.Indexes, startsWithIt)
	})
}

func isRowid(c *dbschema.Column) bool { return c.Hidden && c.Name == "rowid" }

// unindexed goes by the indexes that a server or a catalog has, and not by its plan: on the
// few rows of a development database a server scans tables by choice.
//
// One table leads, best one that is filtered by a value. Each of the others
// needs an index on what it is joined by.
func unindexed(all []access) []engine.Index {
	leader := leaderOf(all)
	var indexes []engine.Index
	for i, a := range all {
		joined := i != leader && len(a.joins) > 0
		isServed := a.indexed(a.values) || joined && a.indexed(a.joins)
		if !a.table.Kind.TakesIndexes() || isServed {
			continue
		}
		if joined {
			indexes = append(indexes, a.byJoin())
		} else if len(a.values) > 0 {
			indexes = append(indexes, a.byValue())
		}
	}
	return indexes
}

// leaderOf returns the index of the table that is best read first, or -1.
func leaderOf(all []access) int {
	preferences := []func(access) bool{
		func(a access) bool { return a.indexed(a.values) },
		func(a access) bool { return len(a.values) > 0 },
		func(a access) bool { return !a.indexed(a.joins) },
	}
	for _, prefers := range preferences {
		if i := slices.IndexFunc(all, func(a access) bool { return !a.inner && prefers(a) }); i >= 0 {
			return i
		}
	}
	return -1
}

// accesses narrows the filters of a whole statement to what one of its forms compares.
func accesses(form plan.Rendered, filters []plan.Filter, schema *dbschema.Database) []access {
	var all []access
	for _, filter := range filters {
		if table := schema.Table(filter.Namespace, filter.Table); table != nil {
			all = append(all, accessTo(schema, table, filter, form))
		}
	}
	return all
}

func accessTo(schema *dbschema.Database, table *dbschema.Table, filter plan.Filter, form plan.Rendered) access {
	a := access{table: table, inner: filter.Inner}
	add := func(names []string) {
		for _, name := range names {
			column := schema.Column(table, name)
			if column == nil || slices.Contains(a.values, column) || slices.Contains(a.joins, column) {
				continue
			}
			withValue, withColumn := filter.Compares(name, form)
			if withValue {
				a.values = append(a.values, column)
			} else if withColumn {
				a.joins = append(a.joins, column)
			}
		}
	}
	add(filter.Equal)
	a.equal = len(a.values)
	add(filter.Range)
	return a
}
