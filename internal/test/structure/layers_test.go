package structure

import (
	"fmt"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// layers lists the layers from the bottom up. A package is in the first layer
// that names it, and "x/..." names x and all below it. Every package may import
// the standard library; "modules" stands for all other people's modules.
// Test files may import anything.
var layers = []layer{
	{name: "linq", packages: "linq", mayImport: ""},
	{name: "drivers", packages: "linq/internal/...", mayImport: "drivers"},
	{name: "linqrt", packages: "linq/linqrt", mayImport: "drivers"},
	{name: "linqpgx", packages: "linq/linqpgx", mayImport: "modules drivers linqrt"},
	{name: "tree", packages: "translate/tree", mayImport: "modules"},
	{name: "base", packages: "internal/base/...", mayImport: "modules tree base"},

	// The compiler. Only package translate imports a stage, and the front end knows no SQL.
	{name: "sql", packages: inCompiler("sqlir dialect"), mayImport: "modules tree base support sql"},
	{name: "frontend", packages: inCompiler("parse inline fuse evaluate transform model"), mayImport: "modules tree base support"},
	{name: "backend", packages: inCompiler("bind simplify sqlcheck change format indexuse"), mayImport: "modules tree base support sql"},
	{name: "support", packages: inCompiler("..."), mayImport: "modules tree base support sql"},
	{name: "translate", packages: "translate", mayImport: "modules tree base support sql frontend backend"},

	{name: "app", packages: "internal/app/...", mayImport: "modules tree base translate app"},
	{name: "tools", packages: "analyzers/... tools/... golangci cmd/...", mayImport: "modules tree base translate app tools"},

	// No other layer may import these.
	{name: "examples", packages: "examples/...", mayImport: "modules linq linqrt linqpgx tree translate tools examples"},
	{name: "benchmarks", packages: "benchmarks/...", mayImport: "modules linq linqrt linqpgx base app examples benchmarks"},
	{name: "test", packages: "internal/test/... docs", mayImport: "modules linq linqrt linqpgx tree base translate app tools test"},
}

// exceptions are the imports that are allowed in spite of the layers.
var exceptions = []edge{
	{from: "translate/internal/queryfunc", to: "translate/internal/parse"},
	{from: "translate/internal/zeroschema", to: "translate/internal/parse"},
}

// A layer is a set of packages, and the layers that they may import. Spaces separate the items of both.
type layer struct{ name, packages, mayImport string }

// An edge is an import of one package of this repository by another.
type edge struct{ from, to string }

// An importGraph maps the folder of each package to the paths that it imports.
type importGraph map[string][]string

const ourModule = "github.com/linqvet/linqvet/"

func inCompiler(names string) string {
	const folder = "translate/internal/"
	return folder + strings.ReplaceAll(names, " ", " "+folder)
}

func TestImportsFollowTheLayers(t *testing.T) {
	graph := importGraph{}
	for _, file := range repositoryFiles(t) {
		dir := path.Dir(file.path)
		imports := graph[dir]
		if !strings.HasSuffix(file.path, "_test.go") {
			for _, spec := range file.syntax.Imports {
				imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
				imports = append(imports, imported)
			}
		}
		graph[dir] = imports
	}
	for _, fault := range layerFaults(graph) {
		t.Errorf("%s; see the table in layers_test.go", fault)
	}
}

func TestWrongImportsAreCaught(t *testing.T) {
	const compiler = ourModule + "translate/internal/"
	got := layerFaults(importGraph{
		"cmd/linqvet":                  {ourModule + "tools/linqvet", ourModule + "internal/test/testdb"},
		"internal/app/load":            {ourModule + "translate", ourModule + "analyzers"},
		"internal/base/plan":           {ourModule + "translate/tree", ourModule + "translate"},
		"internal/basement":            {"fmt"},
		"linq":                         {"database/sql", ourModule + "linq/linqrt"},
		"linq/linqrt":                  {"sync", "github.com/jackc/pgx/v5"},
		"translate":                    {compiler + "parse", compiler + "bind", "golang.org/x/tools/go/analysis"},
		"translate/internal/bind":      {compiler + "sqlir", compiler + "unlisted", compiler + "simplify"},
		"translate/internal/dialect":   {compiler + "sqlir", compiler + "format"},
		"translate/internal/model":     {compiler + "unlisted", compiler + "dialect", compiler + "evaluate"},
		"translate/internal/queryfunc": {compiler + "parse", compiler + "inline"},
		"translate/internal/unlisted":  {compiler + "parse"},
	})
	want := []string{
		"cmd/linqvet (tools) may not import internal/test/testdb (test)",
		"internal/app/load (app) may not import analyzers (tools)",
		"internal/base/plan (base) may not import translate (translate)",
		"internal/basement is in no layer",
		"linq (linq) may not import linq/linqrt (linqrt)",
		"linq/linqrt (linqrt) may not import github.com/jackc/pgx/v5 (modules)",
		"translate/internal/bind (backend) may not import translate/internal/simplify (backend)",
		"translate/internal/dialect (sql) may not import translate/internal/format (backend)",
		"translate/internal/model (frontend) may not import translate/internal/dialect (sql)",
		"translate/internal/model (frontend) may not import translate/internal/evaluate (frontend)",
		"translate/internal/queryfunc (support) may not import translate/internal/inline (frontend)",
		"translate/internal/unlisted (support) may not import translate/internal/parse (frontend)",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got:\n%s\nwant:\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

// layerFaults describes each package that is in no layer, and each import that its layer forbids.
func layerFaults(graph importGraph) []string {
	var faults []string
	for _, dir := range slices.Sorted(maps.Keys(graph)) {
		own, ok := layerOf(dir)
		if !ok {
			faults = append(faults, dir+" is in no layer")
			continue
		}
		for _, importPath := range slices.Compact(slices.Sorted(slices.Values(graph[dir]))) {
			if isStandard(importPath) {
				continue
			}
			imported, isOurs := strings.CutPrefix(importPath, ourModule)
			target := layer{name: "modules"}
			if isOurs {
				target, _ = layerOf(imported)
			}
			allowed := slices.Contains(strings.Fields(own.mayImport), target.name)
			if !allowed && !slices.Contains(exceptions, edge{from: dir, to: imported}) {
				faults = append(faults, fmt.Sprintf("%s (%s) may not import %s (%s)", dir, own.name, imported, target.name))
			}
		}
	}
	return faults
}

func layerOf(dir string) (layer, bool) {
	for _, l := range layers {
		for pattern := range strings.FieldsSeq(l.packages) {
			top, isTree := strings.CutSuffix(pattern, "/...")
			if dir == top || isTree && strings.HasPrefix(dir, top+"/") {
				return l, true
			}
		}
	}
	return layer{name: "no layer"}, false
}

// isStandard goes by the rule that only other paths have a dot in their first element.
func isStandard(importPath string) bool {
	first, _, _ := strings.Cut(importPath, "/")
	return !strings.Contains(first, ".")
}
