// Package pull makes linq_catalog.go from a database.
//
// A [Puller] has one source: the database of a DSN or, without one, the SQLite
// DDL of each schema struct. For each struct that declares the source's dialect
// it makes a fresh section. The other sections of the old file stay, less the
// structs, dialects and tables that the package no longer has.
//
//	pull.go    the Puller, and the sections of one package
//	source.go  describing the tables of one struct
//	survey.go  describing all that the source has, for linqgen init
//	forms.go   how SQLite holds the values of each column
//	old.go     what stays of the old file
//	file.go    reading, comparing and writing the file
package pull

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"
	"time"

	"github.com/linqvet/linqvet/internal/app/catalog/ddl"
	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/catalogfile"
	"github.com/linqvet/linqvet/internal/base/plan"
)

// A Puller pulls the catalogs of packages from one source.
type Puller struct {
	Only string // if it is set, the name of the one schema struct to pull

	dsn   *engine.DSN // nil to use each struct's DDL
	limit time.Duration

	server    engine.Server
	serverErr error
	sampled   map[question]*engine.Probe // the answers that the rows of the database have given
}

// New returns a Puller for a DSN, which may be empty. The time limit is for each request.
func New(dsn string, limit time.Duration) (*Puller, error) {
	p := &Puller{limit: limit, sampled: map[question]*engine.Probe{}}
	if dsn == "" {
		return p, nil
	}
	parsed, err := engine.ParseDSN(dsn)
	p.dsn = &parsed
	return p, err
}

// PreferFilesIn makes a relative path in the DSN start at dir, if it leads to a file from there.
func (p *Puller) PreferFilesIn(dir string) {
	if p.dsn != nil {
		p.dsn = new(p.dsn.PreferringFilesIn(dir))
	}
}

// Close ends the connection, if there is one.
func (p *Puller) Close() {
	if p.server != nil {
		_ = p.server.Close() // nothing was written that a failure could lose
	}
}

// A Result is the catalog that a package should have.
type Result struct {
	Pulled int      // the number of fresh sections
	Notes  []string // for the user, on what was passed over or lost

	old         *oldFile
	packageName string
	sections    []*catalogfile.Section
	// tolerated is sections with the old values wherever a difference is no drift.
	tolerated []*catalogfile.Section
}

// Package returns the catalog for the schema structs of pkg. It writes nothing.
func (p *Puller) Package(ctx context.Context, pkg *load.Package, schemas []*plan.Schema) (*Result, error) {
	old, err := readOld(pkg.Dir)
	if errors.Is(err, errNotOurs) && len(schemas) == 0 {
		return &Result{old: new(oldFile)}, nil // nothing needs its name
	}
	if err != nil {
		return nil, err
	}
	if err := checkTypes(pkg, schemas, old); err != nil {
		return nil, err
	}
	r := &Result{old: old, packageName: pkg.Pkg.Name()}
	for _, schema := range schemas {
		pulled := ""
		switch reason := p.whyNot(schema); {
		case p.Only != "" && p.Only != schema.Name:
		case reason != "":
			r.Notes = append(r.Notes, schema.Name+" is not pulled: "+reason)
		default:
			pulled = p.dialect()
			fresh, tolerated, err := p.section(ctx, pkg.Dir, schema, catalogfile.Lookup(old.sections, schema.Name, pulled))
			if err != nil {
				return nil, fmt.Errorf("%s: %w", schema.Name, err)
			}
			r.Pulled++
			r.sections = append(r.sections, fresh)
			r.tolerated = append(r.tolerated, tolerated)
		}
		r.keep(old.otherDialects(schema, pulled))
	}
	r.keep(old.outOfSight(pkg, schemas))
	return r, nil
}

func (r *Result) keep(sections []*catalogfile.Section) {
	r.sections = append(r.sections, sections...)
	r.tolerated = append(r.tolerated, sections...)
	for _, s := range sections {
		if s.Lost {
			r.Notes = append(r.Notes, fmt.Sprintf("what the catalog held of %s for %s was damaged; pull that too", s.Struct, s.Dialect))
		}
	}
}

func (p *Puller) dialect() string {
	if p.dsn == nil {
		return engine.SQLite
	}
	return p.dsn.Dialect
}

// whyNot returns why the source has nothing to say of a schema struct, or "".
func (p *Puller) whyNot(schema *plan.Schema) string {
	declared := strings.Join(schema.Dialects, " or ")
	switch isDeclared := slices.Contains(schema.Dialects, p.dialect()); {
	case p.dsn != nil && !isDeclared:
		return fmt.Sprintf("the DSN is for %s, and its //linq:dialect is %s", p.dsn.Dialect, declared)
	case !isDeclared:
		return fmt.Sprintf("name a %s database with -dsn or LINQVET_DSN", declared)
	case p.dsn == nil && len(schema.DDL) == 0:
		return fmt.Sprintf("name a %s database with -dsn or LINQVET_DSN, or the SQLite DDL with //linq:ddl", declared)
	}
	return ""
}

// checkTypes refuses a struct with a type error, since that may hide its tables.
func checkTypes(pkg *load.Package, schemas []*plan.Schema, old *oldFile) error {
	var names []string
	for _, schema := range schemas {
		names = append(names, schema.Name)
	}
	for _, section := range old.sections {
		names = append(names, section.Struct)
	}
	for _, name := range names {
		obj, isType := pkg.Pkg.Scope().Lookup(name).(*types.TypeName)
		if isType && strings.Contains(obj.Type().Underlying().String(), "invalid type") {
			return fmt.Errorf("%s: %s has a type error", load.Position(pkg.Fset, obj.Pos()), name)
		}
	}
	return nil
}

// section returns the fresh section of a struct, and the one to compare with old for drift. old may be nil.
func (p *Puller) section(
	ctx context.Context, dir string, schema *plan.Schema, old *catalogfile.Section,
) (fresh, tolerated *catalogfile.Section, err error) {
	set, err := ddl.Find(dir, schema.DDL, nil)
	if err != nil {
		return nil, nil, err
	}
	fresh = &catalogfile.Section{Struct: schema.Name}
	if len(set.Files) > 0 {
		fresh.DDL = ddl.Digest(set.Files)
	}
	if fresh.Database, err = p.describe(ctx, dir, schema, set.Files); err != nil {
		return nil, nil, err
	}
	tolerated = new(*fresh)
	tolerated.Database = fresh.CopyWith(fresh.Tables)
	if old == nil {
		old = new(catalogfile.Section)
	} else if sameRelease(old.Database, fresh.Database) {
		tolerated.Version = old.Version
	}
	if fresh.Dialect != engine.SQLite {
		return fresh, tolerated, nil
	}
	probes, err := p.probe(ctx, dir, schema.Tables, fresh.Database)
	for _, probe := range probes {
		recordForms(probe, old.Database, tolerated.Database)
	}
	return fresh, tolerated, err
}
