package pull

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// describe returns a copy of the tables that a struct names.
func (p *Puller) describe(ctx context.Context, dir string, schema *plan.Schema, files []ddl.File) (*dbschema.Database, error) {
	var names []dbschema.Name
	for _, table := range schema.Tables {
		names = append(names, dbschema.Name{Namespace: table.Namespace, Table: table.Name})
	}
	source := p.source()
	all, err := p.describeAll(ctx, dir, names, files)
	if err != nil {
		return nil, fmt.Errorf("cannot read %s: %w", source, err)
	}
	var tables []*dbschema.Table
	for _, name := range names {
		switch table := all.Table(name.Namespace, name.Table); {
		case table == nil:
			err = errors.Join(err, fmt.Errorf("there is no table %q in %s%s", name, source, hint(all, name)))
		case table.Broken != "":
			err = errors.Join(err, fmt.Errorf("view %q in %s cannot be read: %s", name, source, table.Broken))
		case !slices.Contains(tables, table):
			tables = append(tables, table)
		}
	}
	return all.CopyWith(tables), err
}

// source names what is being read, for messages.
func (p *Puller) source() string {
	if p.dsn == nil {
		return "the DDL"
	}
	return p.dsn.String()
}

// connect returns the one connection to the server.
func (p *Puller) connect(ctx context.Context) (engine.Server, error) {
	if p.server == nil && p.serverErr == nil {
		p.server, p.serverErr = p.dsn.Connect(ctx, p.limit)
	}
	return p.server, p.serverErr
}

func (p *Puller) describeAll(ctx context.Context, dir string, names []dbschema.Name, files []ddl.File) (_ *dbschema.Database, err error) {
	if p.dialect() != engine.SQLite {
		server, err := p.connect(ctx)
		if err != nil {
			return nil, err
		}
		return server.Describe(ctx, names)
	}
	if p.dsn != nil {
		if files, err = engine.Dump(ctx, p.dsn.Files(dir), p.limit); err != nil {
			return nil, err
		}
	}
	db, err := engine.Load(ctx, files, p.limit)
	if err != nil {
		return nil, err
	}
	defer func() { _ = db.Close() }() // it is only in memory
	return db.Describe(ctx, names)
}

// hint returns what to add to the message that db lacks a table.
func hint(db *dbschema.Database, name dbschema.Name) string {
	if meant := finding.Nearest(name.Table, db.TableNames(name.Namespace)); meant != "" {
		return fmt.Sprintf("; did you mean %q?", meant)
	}
	return engine.AttachAdvice(db, name.Namespace)
}

// sameRelease reports whether two engines differ at most by a patch. The version of
// SQLite is that of the library in this tool, which says nothing of the database.
func sameRelease(a, b *dbschema.Database) bool {
	release := func(db *dbschema.Database) []string {
		parts := strings.Split(db.Version, ".")
		count := map[string]int{engine.SQLite: 0, engine.Postgres: 1, engine.MySQL: 2}[db.Dialect]
		return parts[:min(count, len(parts))]
	}
	return a.Engine == b.Engine && slices.Equal(release(a), release(b))
}
