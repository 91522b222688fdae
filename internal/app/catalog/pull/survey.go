package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Survey is all that a source has, for a package that is yet to name its tables.
type Survey struct {
	*dbschema.Database
	Source     string                    // for messages
	PassedOver []string                  // the schemas that were not read
	HasZero    map[*dbschema.Column]bool // the columns that the engine numbers, and in which a row has 0
}

// Survey reads the database or, if the Puller has none, the DDL that patterns name from dir.
// wants says which schemas to read besides those that the DSN leads to.
func (p *Puller) Survey(ctx context.Context, dir string, patterns []plan.DDL, wants func(namespace string) bool) (*Survey, error) {
	if p.dsn == nil && patterns == nil {
		return nil, errors.New("name a database with -dsn or LINQVET_DSN, or SQLite DDL with -ddl")
	}
	s := &Survey{Source: p.source(), HasZero: map[*dbschema.Column]bool{}}
	var err error
	if p.dialect() == engine.SQLite {
		err = p.surveySQLite(ctx, s, dir, patterns)
	} else {
		err = p.surveyServer(ctx, s, wants)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", s.Source, err)
	}
	return s, nil
}

func (p *Puller) surveySQLite(ctx context.Context, s *Survey, dir string, patterns []plan.DDL) error {
	if p.dsn != nil {
		patterns = nil
	}
	set, err := ddl.Find(dir, patterns, nil)
	if err != nil {
		return err
	}
	all, err := p.describeAll(ctx, dir, nil, set.Files)
	if err != nil {
		return err
	}
	s.Database = all.CopyWith(all.Tables)
	var declared []plan.Table
	for _, t := range s.Tables {
		if t.Broken == "" && t.Belongs == "" {
			declared = append(declared, plan.Table{Namespace: t.Namespace, Name: t.Name})
		}
	}
	probes, err := p.probe(ctx, dir, declared, s.Database)
	for _, probe := range probes {
		probe.Column.Holds, probe.Column.Sampled = probe.Holds()
		s.HasZero[probe.Column] = probe.HasZero
	}
	return err
}

func (p *Puller) surveyServer(ctx context.Context, s *Survey, wants func(string) bool) error {
	server, err := p.connect(ctx)
	if err != nil {
		return err
	}
	namespaces, err := server.Namespaces(ctx)
	if err != nil {
		return err
	}
	var names []dbschema.Name
	for _, namespace := range namespaces {
		if namespace.IsReached || wants(namespace.Name) {
			names = append(names, dbschema.Name{Namespace: namespace.Name})
		} else if namespace.IsInDatabase {
			s.PassedOver = append(s.PassedOver, namespace.Name)
		}
	}
	if s.Database, err = server.Describe(ctx, names); err != nil {
		return err
	}
	for _, t := range s.Distinct() {
		for _, c := range t.Columns {
			if !c.IsNumbered() || t.Belongs != "" || len(t.Indexes) == 0 || t.Indexes[0].Columns[0] != c.Name {
				continue // without an index the question would read the whole table
			}
			if s.HasZero[c], err = server.HasZero(ctx, t, c); err != nil {
				return err
			}
		}
	}
	return nil
}

// Distinct returns each table once, under its shortest name.
func (s *Survey) Distinct() []*dbschema.Table {
	unqualified := map[dbschema.Name]bool{}
	for _, t := range s.Tables {
		if t.Namespace == "" {
			unqualified[dbschema.Name{Namespace: t.Home, Table: t.Name}] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.Tables), func(t *dbschema.Table) bool { return t.Namespace != "" && unqualified[t.FullName()] })
}

// Find returns the one of [Survey.Distinct] that a name stands for, or nil.
func (s *Survey) Find(name dbschema.Name) *dbschema.Table {
	if t := s.Table("", name.Table); t != nil && t.Home == name.Namespace {
		return t
	}
	return s.Table(name.Namespace, name.Table)
}
