package catalog

import (
	"context"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/dbschema"
	"github.com/linqvet/linqvet/internal/base/mapping"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/translate/tree"
)

// A target is a schema struct, with the queries that one package makes on it.
type target struct {
	name     string
	at       tree.Origin
	dir      string // what its patterns are relative to
	dialects []string
	ddl      []plan.DDL
	tables   []plan.Table
	queries  []*plan.Query
	foreign  bool // declared in another package, so it has no positions and no tables

	settings      *tree.Schema
	catalogs      map[string]*catalogfile.Section // by dialect
	hasBadCatalog bool
}

// queriedTables returns the tables in the queries of t. They have no Field.
func (t *target) queriedTables() (tables []plan.Table) {
	for _, q := range t.queries {
		tables = append(tables, tablesIn(q)...)
	}
	return tables
}

func tablesIn(q *plan.Query) (tables []plan.Table) {
	tree.Inspect(q.Run.Query, func(e tree.Expr) bool {
		if table, ok := e.(*tree.Table); ok {
			columns, _ := mapping.Columns(table.Type.Args[0], table.Schema != nil && table.Schema.ExactNames) // the compiler reports the problems
			tables = append(tables, plan.Table{Namespace: table.Namespace, Name: table.Name, Columns: columns})
		}
		return true
	})
	return tables
}

func nameOf(table plan.Table) dbschema.Name {
	return dbschema.Name{Namespace: table.Namespace, Table: table.Name}
}

// targets groups queries by schema struct. Every one that p declares is a target.
func (c *Checker) targets(ctx context.Context, in plan.Input, p *plan.Package, queries []*plan.Query) []*target {
	var targets []*target
	declared := map[*tree.Schema]*target{}
	for _, s := range p.Schemas {
		t := &target{
			name: s.Name, at: tree.Origin{Pos: s.Pos, End: s.Pos + token.Pos(len(s.Name))},
			dir: filepath.Dir(sourceFile(in.Fset, s.Pos)), dialects: s.Dialects, ddl: s.DDL, tables: slices.Clone(s.Tables), settings: s.Settings,
		}
		for i := range t.tables {
			if field := &t.tables[i].Field; !field.Pos.IsValid() { // it is embedded from another package
				field.Pos = t.at.Pos
				field.Name = t.name
			}
		}
		declared[s.Settings] = t
		targets = append(targets, t)
	}
	imported := importedSchemas{ctx: ctx, in: in, readFile: c.config.ReadFile, targets: map[*tree.Schema]*target{}}
	if imported.readFile == nil {
		imported.readFile = os.ReadFile
	}
	for _, q := range queries {
		if q.Schema == nil || tree.Has(q.Run.Query, isUnknown) {
			continue
		}
		t := declared[q.Schema]
		if t == nil {
			t = imported.targetOf(q)
			if !slices.Contains(targets, t) {
				targets = append(targets, t)
			}
		}
		t.queries = append(t.queries, q)
	}
	return targets
}

// isUnknown reports whether e is a query from elsewhere, which the SQL has only a made-up name for.
func isUnknown(e tree.Expr) bool {
	table, ok := e.(*tree.Table)
	return ok && table.Unknown
}

// sourceFile returns the file that holds pos. A //line directive counts only
// in the output of cgo, which lies in the build cache.
func sourceFile(fset *token.FileSet, pos token.Pos) string {
	name := fset.PositionFor(pos, false).Filename
	if filepath.Ext(name) != ".go" || strings.HasSuffix(name, ".cgo1.go") {
		return fset.Position(pos).Filename
	}
	return name
}
