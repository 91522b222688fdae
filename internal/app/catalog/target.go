package catalog

import (
	"context"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linqvet/linqvet/internal/base/dbschema"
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
}

// names returns the tables that t declares, and those that its queries filter or change.
func (t *target) names() []dbschema.Name {
	var names []dbschema.Name
	for _, table := range t.tables {
		names = append(names, nameOf(table))
	}
	for _, q := range t.queries {
		for _, s := range q.Statements {
			if s.Write != nil {
				names = append(names, dbschema.Name{Namespace: s.Write.Namespace, Table: s.Write.Table})
			}
			for _, filter := range s.Filters {
				names = append(names, dbschema.Name{Namespace: filter.Namespace, Table: filter.Table})
			}
		}
	}
	return names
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
			dir: filepath.Dir(sourceFile(in.Fset, s.Pos)), dialects: s.Dialects, ddl: s.DDL, tables: s.Tables,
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
