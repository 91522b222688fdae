package catalog

import (
	"slices"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// describe sets the schema of a real source, for one target.
func (c *check) describe(t *target, s *source) (err error) {
	tables := slices.Concat(t.tables, t.queriedTables())
	var names []dbschema.Name
	for _, table := range tables {
		names = append(names, nameOf(table))
	}
	if s.schema, err = s.Describe(c.ctx, names); err != nil || s.dialect != engine.SQLite {
		return err
	}
	return c.addForms(t, s, tables)
}

// addForms says in the schema of a SQLite source how the columns of some tables hold their values. That is
// as the catalog says, since the compiler goes by it. Without one, it is as a pull would find.
func (c *check) addForms(t *target, s *source, tables []plan.Table) error {
	s.schema = s.schema.CopyWith(s.schema.Tables)
	probes := engine.Probes(s.schema, tables)
	if err := engine.Sample(c.ctx, s.files, probes, c.config.Timeout); err != nil {
		return err
	}
	s.probes = map[*dbschema.Column]*engine.Probe{}
	for _, probe := range probes {
		s.probes[probe.Column] = probe
		probe.Column.Holds, _ = probe.Holds()
		if section := t.catalogs[engine.SQLite]; section != nil {
			if recorded := probe.In(section.Database); recorded != nil {
				probe.Column.Holds = recorded.Holds
			}
		}
	}
	return nil
}
