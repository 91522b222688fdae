package conformance

import (
	"flag"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/conformance/oracle"
	"github.com/linqvet/linqvet/internal/test/conformance/randquery"
	"github.com/linqvet/linqvet/internal/test/testdb"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random query; the others count up from it")
	queries   = flag.Uint64("queries", 300, "the number of random queries")
)

const (
	batchSize   = 1000
	mostRefused = 0.02
	// Of risky functions many must be refused. The limit only keeps the test from proving nothing.
	mostRiskyRefused = 0.6
)

// A family is one kind of random query, and what its module needs.
type family struct {
	prefix   string // of a function's name
	function func(seed uint64) (string, error)
	count    uint64
	module   func(*testing.T) module
	schemas  map[string][]testdb.Engine // those that the functions take
	// isRisky says that the functions may do what SQL cannot. Any finding then excuses one, even a warning.
	isRisky bool
}

func TestRandom(t *testing.T) {
	t.Parallel()
	plainFamily().test(t)
}

func plainFamily() family {
	return family{
		prefix: "random", function: randquery.Function, count: *queries,
		module:  plainModule,
		schemas: map[string][]testdb.Engine{"DB": testdb.Engines},
	}
}

func plainModule(t *testing.T) module {
	m := newModule(t, sharedFiles...)
	m.write(t, "subsets.go", goFile(subsetSchemas(testdb.Engines, `
		Customers linq.Table[Customer]
		Orders    linq.Table[Order]
		Samples   linq.Table[Sample]
		Gadgets   linq.Table[Gadget]
		Marks     linq.Table[Mark]
		Blanks    linq.Table[Blank]
		Voids     linq.Table[Void]`)))
	return m
}

// A tally counts, for each dialect, the queries that it was given and those that it refused.
type tally struct{ given, refused map[testdb.Engine]int }

func (f family) test(t *testing.T) {
	counts := tally{given: map[testdb.Engine]int{}, refused: map[testdb.Engine]int{}}
	for from, end := *firstSeed, *firstSeed+f.count; from < end; from += batchSize {
		to := min(from+batchSize, end)
		t.Run(fmt.Sprintf("%d-%d", from, to-1), func(t *testing.T) { f.testBatch(t, from, to, counts) })
	}
	for _, engine := range slices.Sorted(maps.Keys(counts.given)) {
		rate := float64(counts.refused[engine]) / float64(counts.given[engine])
		t.Logf("%s refuses %d of %d queries (%.2f%%)", engine, counts.refused[engine], counts.given[engine], 100*rate)
		if rate >= mostRefused && !f.isRisky || rate >= mostRiskyRefused {
			t.Errorf("%s refuses too many", engine)
		}
	}
}

func (f family) testBatch(t *testing.T, from, to uint64, counts tally) {
	wanted := must(regexp.Compile(*only))(t)
	sources := map[string]string{}
	for seed := from; seed < to; seed++ {
		source := must(f.function(seed))(t)
		engines := f.enginesOf(source)
		for _, engine := range engines {
			counts.given[engine]++
		}
		if name := fmt.Sprint(f.prefix, seed); wanted.MatchString(name) && len(engines) > 0 {
			sources[name] = source
		}
	}
	if len(sources) == 0 {
		return
	}
	m := f.module(t)
	m.write(t, "random.go", randomFile(sources))
	_, plans := m.plans(t)
	for _, function := range plans.Functions {
		switch {
		case function.Method == nil:
		case f.isRisky && isReported(function):
			f.leaveOut(t, function, sources, counts)
		case function.Findings.Blocks():
			f.avoidRefusals(t, function, sources, counts)
		}
	}
	m.write(t, "random.go", randomFile(sources))
	m.build(t)
	m.test(t, oracle.ForRandom(), "-brief")
}

var schemaParameter = regexp.MustCompile(`\(db (\w+)`)

// enginesOf returns the engines that a function is meant for.
func (f family) enginesOf(source string) []testdb.Engine {
	return f.schemas[schemaParameter.FindStringSubmatch(source)[1]]
}

// isReported reports whether a user who has set no flag sees a finding in function.
func isReported(function *plan.Function) bool {
	return slices.ContainsFunc(function.Findings, func(found finding.Finding) bool { return !found.Strict })
}

// leaveOut counts a function as refused by every dialect.
func (f family) leaveOut(t *testing.T, function *plan.Function, sources map[string]string, counts tally) {
	for _, found := range function.Findings {
		if found.Code == finding.Internal {
			t.Errorf("%s\n%s", found.Message, sources[function.Name])
		} else if !found.Strict {
			t.Logf("%s: %s [%s]", function.Name, found.Message, found.Code)
		}
	}
	for _, engine := range f.enginesOf(sources[function.Name]) {
		counts.refused[engine]++
	}
	delete(sources, function.Name)
}

// avoidRefusals moves a function to a schema of those dialects that can express it.
func (f family) avoidRefusals(t *testing.T, function *plan.Function, sources map[string]string, counts tally) {
	source, isRandom := sources[function.Name]
	if !isRandom {
		t.Fatalf("%s: %s", function.Name, function.Findings[0].Message)
	}
	onlyDialects := true
	for _, found := range function.Findings {
		if found.Code == finding.Internal {
			t.Errorf("%s\n%s", found.Message, source)
		} else if !found.Strict {
			t.Logf("%s: %s [%s]", function.Name, found.Message, found.Code)
		}
		onlyDialects = onlyDialects && (found.Strict || found.Code == finding.Dialect)
	}
	if !onlyDialects {
		t.Log(source)
	}
	var able []testdb.Engine
	for _, engine := range f.enginesOf(source) {
		lacks := func(q *plan.Query) bool {
			return !slices.ContainsFunc(q.Statements, func(s *plan.Statement) bool { return s.Dialect == string(engine) })
		}
		if onlyDialects && !slices.ContainsFunc(function.Queries, lacks) {
			able = append(able, engine)
		} else {
			counts.refused[engine]++
		}
	}
	if len(able) == 0 {
		delete(sources, function.Name)
		return
	}
	sources[function.Name] = schemaParameter.ReplaceAllString(source, "(db "+subsetName(able))
}

// subsetSchemas declares a schema for each subset of the engines.
// They exist before any query needs them, so that a pull can give them their catalogs.
func subsetSchemas(engines []testdb.Engine, tables string) (source string) {
	subsets := [][]testdb.Engine{nil}
	for _, engine := range engines {
		for _, smaller := range subsets {
			subset := append(slices.Clip(smaller), engine)
			subsets = append(subsets, subset)
			source += schemaStruct(subsetName(subset), subset, tables)
		}
	}
	return source
}

func subsetName(engines []testdb.Engine) string {
	name := "Only"
	for _, engine := range engines {
		name += string(engine)
	}
	return name
}

// schemaStruct declares a schema, whose generated names start with its own.
func schemaStruct(name string, engines []testdb.Engine, tables string) string {
	dialects := ""
	for _, engine := range engines {
		dialects += " " + string(engine)
	}
	if slices.Contains(engines, testdb.Postgres) {
		dialects += "\n//linq:driver pgx"
	}
	return fmt.Sprintf("//linq:dialect%s\n//linq:prefix %s\ntype %[2]s struct {%s\n}\n", dialects, name, tables)
}

func randomFile(sources map[string]string) string {
	var body strings.Builder
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		body.WriteString(sources[name] + "\n")
	}
	return goFile(body.String())
}
