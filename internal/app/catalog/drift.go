package catalog

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// checkDrift reports where the catalog of t differs from a real source in a way that can change a query's
// SQL or result. What the source itself lacks is left to the check of the fields.
func (c *check) checkDrift(t *target, s *source) {
	recorded := t.catalogs[s.dialect].Database
	var differences []string
	if s.isLive && recorded.Engine != s.schema.Engine {
		differences = append(differences, fmt.Sprintf("the engine is %s, not %s", s.schema.Engine, recorded.Engine))
	}
	for _, declared := range t.tables {
		table := s.schema.Table(declared.Namespace, declared.Name)
		if table == nil || table.Broken != "" {
			continue
		}
		if recorded.Table(declared.Namespace, declared.Name) == nil {
			c.reportNotPulled(declared, s.dialect)
			continue
		}
		for _, difference := range tableDrift(declared, recorded, s) {
			if !slices.Contains(differences, difference) { // two fields may name one table
				differences = append(differences, difference)
			}
		}
	}
	if len(differences) == 0 {
		return
	}
	more := ""
	if len(differences) > 1 {
		more = fmt.Sprintf(" (and %d more)", len(differences)-1)
	}
	c.report(t.at, finding.Catalog, "drift "+s.dialect, "the catalog is out of date: in %s %s%s; run linqgen pull", s.name, differences[0], more)
}

// tableDrift lists the differences in a table that both the catalog and the source have. The catalog
// may have been pulled from a database that differs from its DDL, so there only a column that it lacks counts.
func tableDrift(declared plan.Table, recorded *dbschema.Database, s *source) (differences []string) {
	table := s.schema.Table(declared.Namespace, declared.Name)
	oldTable := recorded.Table(declared.Namespace, declared.Name)
	for _, field := range declared.Columns {
		column := s.schema.Column(table, field.Name)
		if column == nil {
			continue
		}
		difference := ""
		if old := recorded.Column(oldTable, field.Name); old == nil {
			difference = "is new"
		} else if s.isLive {
			difference = columnDrift(old, column, s.probes[column])
			if difference == "" && field.Default && column.Default != old.Default { // InsertFrom has it in its SQL
				difference = "has another default"
			}
		}
		if difference != "" {
			differences = append(differences, fmt.Sprintf("column %s.%s %s", table.FullName(), column.Name, difference))
		}
	}
	if !s.isLive {
		return differences
	}
	if table.Kind != oldTable.Kind || table.Strict != oldTable.Strict {
		differences = append(differences, fmt.Sprintf("%s is another kind of table", table.FullName()))
	}
	if !slices.Equal(uniqueKeys(table), uniqueKeys(oldTable)) {
		differences = append(differences, fmt.Sprintf("%s has other unique keys", table.FullName()))
	}
	return differences
}

// columnDrift returns the gravest difference of a column from what it was, or "". The probe may be nil.
func columnDrift(old, now *dbschema.Column, probe *engine.Probe) string {
	switch {
	case now.Type != old.Type:
		return fmt.Sprintf("is %s, not %s", cmp.Or(now.Type, "of no type"), cmp.Or(old.Type, "of no type"))
	case now.Base != old.Base:
		return fmt.Sprintf("rests on %s, not %s", cmp.Or(now.Base, now.Type), cmp.Or(old.Base, old.Type))
	case !slices.Equal(now.Labels, old.Labels):
		return "has other labels"
	case now.Nullable && !old.Nullable:
		return "can be NULL"
	case now.Charset != old.Charset:
		return fmt.Sprintf("has the character set %s, not %s", now.Charset, old.Charset)
	case now.Collation != old.Collation || now.Nondeterministic != old.Nondeterministic:
		return fmt.Sprintf("has the collation %s, not %s", now.Collation, old.Collation)
	case now.Generation != old.Generation:
		return "is generated in another way"
	case now.Default == "" && old.Default != "":
		return "has no default"
	case probe != nil && !probe.AgreesWith(old.Holds):
		return fmt.Sprintf("holds values in the forms %v", probe.Seen)
	}
	return ""
}

// uniqueKeys describes, in order, the sets of columns that are unique in all rows of a table.
func uniqueKeys(table *dbschema.Table) (keys []string) {
	for _, index := range table.Indexes {
		if isKey(index) {
			keys = append(keys, strings.Join(slices.Sorted(slices.Values(index.Columns)), "\x00"))
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

func isKey(index *dbschema.Index) bool { return index.Unique && !index.Partial && !index.Expression }

// checkAssumptions reports, for a target with no catalog, each column that a query takes for plain and that is not.
func (c *check) checkAssumptions(q *plan.Query, s *source) {
	if q.Misjudged == nil {
		return
	}
	column := q.Misjudged(s.schema)
	if column == "" || c.advised[column] {
		return
	}
	c.advised[column] = true
	c.report(originOf(q), finding.Catalog, "misjudged "+column,
		"column %s in %s is not the plain one that this query's SQL assumes, so the result may be wrong; run linqgen pull", column, s.name)
}
