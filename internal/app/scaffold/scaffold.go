package scaffold

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/linqvet/linqvet/internal/app/catalog/engine"
	"github.com/linqvet/linqvet/internal/app/catalog/pull"
	"github.com/linqvet/linqvet/internal/app/generate"
	"github.com/linqvet/linqvet/internal/app/load"
	"github.com/linqvet/linqvet/internal/base/directive"
	"github.com/linqvet/linqvet/internal/base/goimport"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/base/safefile"
	"github.com/linqvet/linqvet/translate"
	"github.com/linqvet/linqvet/translate/tree"
)

const defaultName = "DB"

// Options are those of the command.
type Options struct {
	Dir        string         // of the package; absolute
	DDL        string         // a pattern of //linq:ddl, which is absolute; or ""
	Tables     *regexp.Regexp // nil for all
	Name       string         // of the schema struct, or ""
	Tags       string
	Extensions []translate.Extension
}

// A Report says what a run has done.
type Report struct {
	Name            string // of the schema struct
	IsNew           bool   // it was not there before
	Tables, Columns int    // those that are new; Columns counts only those of old tables
	Example         string // a query function on the first table

	Written      []string // paths
	Required     []string // the packages that go.mod was changed for
	Skipped      []string // each with its reason
	HasGenerator bool     // "go tool linqgen" works
	HasQueries   bool     // the package has query functions
}

// A run is one use of the command.
type run struct {
	Options
	module module
	pkg    *load.Package // as it was; it has no files if the folder had none
	schema *plan.Schema  // nil if it is to be new
	others int           // the number of its other schema structs
	report Report
}

// Run writes or completes the schema of a package, and pulls its catalog. It writes none of that unless it can write all.
func Run(ctx context.Context, puller *pull.Puller, opts Options) (*Report, error) {
	r := &run{Options: opts}
	if err := r.readPackage(); err != nil {
		return nil, err
	}
	survey, err := r.survey(ctx, puller)
	if err != nil {
		return nil, err
	}
	m, err := r.modelWithLibraries(survey)
	if err != nil {
		return nil, err
	}
	files, err := r.files(m)
	if err != nil {
		return nil, err
	}
	catalog, err := r.pull(ctx, puller, files)
	if err != nil {
		return nil, err
	}
	r.summarize(m)
	return &r.report, r.save(files, catalog)
}

// readPackage finds the module, the package and its schema struct.
func (r *run) readPackage() (err error) {
	if r.module, err = findModule(r.Dir); err != nil {
		return err
	}
	importPath := r.module.importPath(r.Dir)
	r.pkg = &load.Package{Dir: r.Dir, Input: plan.Input{Pkg: types.NewPackage(importPath, packageName(path.Base(importPath)))}}
	if hasSource(r.Dir) {
		if r.pkg, err = r.load(nil); err != nil {
			return err
		}
		schemas := r.schemasOf(r.pkg)
		if r.schema, err = chooseSchema(schemas, r.Name); err != nil {
			return err
		}
		r.others = len(schemas)
	}
	if r.schema != nil {
		r.Name = r.schema.Name
		return nil
	}
	r.Name = cmp.Or(r.Name, defaultName)
	switch {
	case !token.IsIdentifier(r.Name) || r.Name == "_" || r.Name == "db" || types.Universe.Lookup(r.Name) != nil:
		return fmt.Errorf("%q cannot be the name of a schema struct; give -name one such as DB or Shop", r.Name)
	case r.pkg.Pkg.Scope().Lookup(r.Name) != nil:
		return fmt.Errorf("the package has a %s that is no schema struct; give -name another name", r.Name)
	}
	return nil
}

func hasSource(dir string) bool {
	entries, _ := os.ReadDir(dir) // it may be yet to be made
	return slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return strings.HasSuffix(e.Name(), ".go") && !strings.HasSuffix(e.Name(), "_test.go") && !strings.ContainsAny(e.Name()[:1], "._")
	})
}

func (r *run) load(overlay map[string][]byte) (*load.Package, error) {
	config := load.Config{Tool: "linqgen", Dir: r.module.root, Tags: r.Tags, Extensions: r.Extensions, Overlay: overlay, SkipBrokenOutput: true}
	packages, err := load.Packages(config, r.Dir)
	if err != nil {
		return nil, err
	}
	packages[0].Dir = r.Dir
	return packages[0], errors.Join(packages[0].Errors...)
}

func (r *run) schemasOf(pkg *load.Package) []*plan.Schema {
	noFunctions := plan.Options{Only: func(ast.Decl) bool { return false }}
	return translate.Compile(pkg.Input, noFunctions, r.Extensions...).Schemas
}

func (r *run) survey(ctx context.Context, puller *pull.Puller) (*pull.Survey, error) {
	var patterns []plan.DDL
	wants := filter{r.Tables}.spellsOut
	if r.schema != nil {
		patterns = r.schema.DDL
		wants = func(namespace string) bool {
			isDeclared := slices.ContainsFunc(r.schema.Tables, func(t plan.Table) bool { return t.Namespace == namespace })
			return isDeclared || filter{r.Tables}.spellsOut(namespace)
		}
	}
	if r.DDL != "" {
		patterns = []plan.DDL{{Pattern: r.DDL}}
	}
	survey, err := puller.Survey(ctx, r.Dir, patterns, wants)
	switch {
	case err != nil:
		return nil, err
	case len(survey.Tables) == 0:
		return nil, fmt.Errorf("%s has no tables; create them first, or name another", survey.Source)
	case r.schema != nil && !slices.Contains(r.schema.Dialects, survey.Dialect):
		return nil, fmt.Errorf("%s is for %s, and not for %s; add %s to its //linq:dialect, or give -name the name of a new schema struct",
			r.Name, strings.Join(r.schema.Dialects, " and "), survey.Source, survey.Dialect)
	}
	return survey, nil
}

// modelWithLibraries returns the model, once the module has all that it imports. It does without a library that cannot be had.
func (r *run) modelWithLibraries(survey *pull.Survey) (*model, error) {
	lacks := map[string]bool{}
	m := r.model(survey, lacks)
	if len(m.tables) == 0 {
		return nil, errors.New(strings.Join(append([]string{"no table of " + survey.Source + " is left to write"}, m.skipped()...), "\n\t"))
	}
	for _, library := range m.libraries() {
		isAdded, err := r.module.require(library)
		switch {
		case err != nil && library == tree.LinqPath:
			return nil, fmt.Errorf("the module cannot import %s; add it as linqvet's README says: %w", library, err)
		case err != nil:
			lacks[library] = true
			r.report.Skipped = append(r.report.Skipped, fmt.Sprintf("the types of %s, for which string stands in: %v", library, err))
		case isAdded:
			r.report.Required = append(r.report.Required, library)
		}
	}
	if len(lacks) > 0 {
		m = r.model(survey, lacks)
	}
	return m, nil
}

func (r *run) model(survey *pull.Survey, lacks map[string]bool) *model {
	pkg := r.pkg.Pkg
	m := &model{survey: survey, pkg: tree.Package{Path: pkg.Path(), Name: pkg.Name()}, name: r.Name, lacks: lacks, fields: namespace{}}
	m.globals = r.takenNames()
	if r.schema != nil {
		m.adopt(r.schema, pkg)
	}
	m.complete(filter{r.Tables})
	if r.schema == nil {
		m.exact = m.prefersExactNames()
	}
	return m
}

// takenNames returns those that the package has, in any build, and those that generated code will want.
func (r *run) takenNames() namespace {
	taken := namespace{r.Name: true, plan.ReceiverName(""): true, "Querier": true}
	for _, name := range r.pkg.Pkg.Scope().Names() {
		taken[name] = true
	}
	if folder, err := generate.ReadFolder(r.Dir, r.pkg.Input); err == nil { // a folder that is yet to be made has none
		maps.Copy(taken, folder.Declared)
	}
	return taken
}

// libraries returns the packages outside the standard library that the new code imports, linq first.
func (m *model) libraries() []string {
	libraries := []string{tree.LinqPath}
	for _, t := range m.tables {
		for _, c := range t.columns {
			if !c.isNew || c.typ == nil {
				continue
			}
			if library := libraryOf(c.typ); library != m.pkg.Path && !goimport.IsStandard(library) && !slices.Contains(libraries, library) {
				libraries = append(libraries, library)
			}
		}
	}
	return libraries
}

// files returns the text of each file that is to be written, by its path.
func (r *run) files(m *model) (map[string][]byte, error) {
	if r.schema != nil {
		return changedFiles(m, r.pkg.Input)
	}
	source, err := newFile(m, r.pkg.Pkg, r.directives(m), !r.hasGenerateLine())
	return map[string][]byte{r.freePath(): source}, err
}

func (r *run) directives(m *model) []string {
	lines := []string{directive.Marker + directive.Dialect + " " + m.survey.Dialect}
	if r.DDL != "" && m.survey.Dialect == engine.SQLite {
		relative, _ := filepath.Rel(r.Dir, r.DDL) // it fails only across volumes, where the whole path has to serve
		pattern := filepath.ToSlash(cmp.Or(relative, r.DDL))
		if strings.ContainsAny(pattern, " \t\"") {
			pattern = strconv.Quote(pattern)
		}
		lines = append(lines, directive.Marker+directive.DDL+" "+pattern)
	}
	if m.exact {
		lines = append(lines, directive.Marker+directive.Names+" exact")
	}
	if r.others > 0 {
		lines = append(lines, directive.Marker+directive.Prefix+" "+exported(r.Name))
	}
	return lines
}

func (r *run) hasGenerateLine() bool {
	for _, file := range r.pkg.Files {
		for _, group := range file.Comments {
			for _, c := range group.List {
				if strings.HasPrefix(c.Text, "//go:generate ") && strings.Contains(c.Text, "linqgen") {
					return true
				}
			}
		}
	}
	return false
}

// freePath returns that of schema.go, unless the user has such a file.
func (r *run) freePath() string {
	for n := 1; ; n++ {
		path := filepath.Join(r.Dir, "schema.go")
		if n > 1 {
			path = filepath.Join(r.Dir, fmt.Sprintf("schema%d.go", n))
		}
		if _, err := os.Lstat(path); err != nil {
			return path
		}
	}
}

// pull returns the catalog of the package as it will be with files. It fails if those add a type error.
func (r *run) pull(ctx context.Context, puller *pull.Puller, files map[string][]byte) (*pull.Result, error) {
	pkg := r.pkg
	if len(files) > 0 {
		var err error
		if pkg, err = r.load(files); err != nil {
			return nil, err
		}
	}
	for _, e := range pkg.TypeErrors {
		isOld := slices.ContainsFunc(r.pkg.TypeErrors, func(old types.Error) bool { return old.Msg == e.Msg })
		if files[pkg.Fset.Position(e.Pos).Filename] != nil && !isOld {
			return nil, fmt.Errorf("the schema would not compile: %w", e)
		}
	}
	r.report.HasQueries = hasQueryFunctions(pkg.Files)
	puller.Only = r.Name
	return puller.Package(ctx, pkg, r.schemasOf(pkg))
}

func hasQueryFunctions(files []*ast.File) bool {
	return slices.ContainsFunc(files, func(file *ast.File) bool {
		return slices.ContainsFunc(file.Decls, func(decl ast.Decl) bool {
			fn, ok := decl.(*ast.FuncDecl)
			return ok && directive.Has(fn.Doc, directive.Query)
		})
	})
}

func (r *run) summarize(m *model) {
	r.report.Name = r.Name
	r.report.IsNew = r.schema == nil
	r.report.HasGenerator = r.module.hasGenerator()
	r.report.Skipped = append(r.report.Skipped, m.skipped()...)
	for _, namespace := range m.survey.PassedOver {
		r.report.Skipped = append(r.report.Skipped, "schema "+quoted(namespace)+": the DSN does not lead there; name it in -tables to have it")
	}
	for _, t := range m.tables {
		if t.isNew {
			r.report.Tables++
			continue
		}
		for _, c := range t.columns {
			if c.isNew && c.typ != nil {
				r.report.Columns++
			}
		}
	}
	r.report.Example = fmt.Sprintf("//linq:query\nfunc count%s(db %s) int { return db.%[1]s.Count() }", m.tables[0].field, r.Name)
}

func (r *run) save(files map[string][]byte, catalog *pull.Result) error {
	if err := os.MkdirAll(r.Dir, 0o777); err != nil {
		return err
	}
	for _, path := range slices.Sorted(maps.Keys(files)) {
		if err := safefile.Replace(path, files[path]); err != nil {
			return err
		}
		r.report.Written = append(r.report.Written, load.Relative(path))
	}
	r.report.Skipped = append(r.report.Skipped, catalog.Notes...)
	if catalog.Drift() == nil {
		return nil
	}
	r.report.Written = append(r.report.Written, catalog.Path())
	return catalog.Save()
}
