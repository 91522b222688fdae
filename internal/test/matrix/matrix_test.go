package matrix

import (
	"flag"
	"log"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linqvet/linqvet/internal/test/testdb"
	"github.com/linqvet/linqvet/tools/linqgen"
)

var (
	full          = flag.Bool("full", false, "run every cell, and not a sample")
	seed          = flag.Uint64("seed", 1, "choose the sample by this `number`")
	enginePattern = patternFlag("engine", "engines")
	columnPattern = patternFlag("column", "columns; those of scenarios begin with fault-, unreadable- and index-")
	typePattern   = patternFlag("type", "Go types")
	formPattern   = patternFlag("form", "forms: notnull, pointer, generic, kin, zero, key")
	opPattern     = patternFlag("op", "operations")
	modePattern   = patternFlag("mode", "modes: pulled (with a catalog), plain (without)")
	targetPattern = patternFlag("target", "targets: mattn, modernc, pgx, pgxpool, simple, pq, mysql, parsetime")
	keep          = flag.String("keep", "", "build in a new folder inside this `folder`, and keep it, with a report of every failure")
	onlyTranslate = flag.Bool("translate", false, "find the refused cells, and run none")
	checkTrees    = flag.Bool("check", true, "verify the compiler's trees, as plan.Options.Check does")
	updateFiles   = flag.Bool("update", false, "rewrite the record of refused cells and the manual's page")
	groupLimit    = flag.Int("groups", 25, "print this `many` groups of failures")
)

// A pattern is a flag that is a regular expression. It matches everything until it is set.
type pattern struct{ expr *regexp.Regexp }

func patternFlag(name, what string) *pattern {
	p := &pattern{}
	flag.Func(name, "a `regexp` that chooses the "+what, func(text string) (err error) {
		p.expr, err = regexp.Compile(text)
		return err
	})
	return p
}

func (p *pattern) matches(text string) bool { return p.expr == nil || p.expr.MatchString(text) }

func isNarrowed() bool {
	return slices.ContainsFunc([]*pattern{enginePattern, columnPattern, typePattern, formPattern, opPattern}, func(p *pattern) bool { return p.expr != nil })
}

func isSample() bool { return !*full && !isNarrowed() }

const asLinqgen = "MATRIX_AS_LINQGEN"

// TestMain lets the test binary stand in for linqgen, which saves building it.
func TestMain(m *testing.M) {
	if os.Getenv(asLinqgen) != "" {
		linqgen.Main()
		return
	}
	// The temporary module has a go.work of its own.
	if err := os.Unsetenv("GOWORK"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

// A mode says whether a cell is translated with a catalog.
type mode string

const (
	pulled mode = "pulled"
	plain  mode = "plain"
)

// A cell is an operation on a unit in one mode, and what came of it.
type cell struct {
	unit     *unit
	op       operation
	mode     mode
	refusal  string // the finding, if there is one
	failures []failure
}

// mustBeRight is false for a cell that only has to generate.
func (c *cell) mustBeRight() bool {
	if c.mode == pulled {
		return !c.unit.catalogExplains
	}
	mixesTypes := c.unit.column.otherZone && strings.HasSuffix(c.op.name, "-tidy")
	upsertsOwnForm := c.unit.column.ownForm && c.unit.form == primaryKey && slices.Contains([]string{"upsert", "merge", "insert-new"}, c.op.name)
	return !c.unit.needsCatalog && !mixesTypes && !upsertsOwnForm
}

func TestMatrix(t *testing.T) {
	start := time.Now()
	step := func(name string) { t.Logf("%s at %.0f s", name, time.Since(start).Seconds()) }

	databases := map[testdb.Engine]*testdb.DB{}
	var units []*unit
	for _, engine := range testdb.Engines {
		chosen := chooseUnits(engine)
		if len(chosen) == 0 || !hasServer(t, engine) {
			continue
		}
		databases[engine], chosen = newDatabase(t, engine, chosen)
		units = append(units, chosen...)
	}
	if len(units) == 0 {
		t.Fatal("the flags choose no cell on an engine that is at hand")
	}
	step("created the tables")

	m := newModule(t, units)
	var cells []*cell
	if modePattern.matches(string(plain)) {
		cells = m.translate(t, plain)
	}
	if modePattern.matches(string(pulled)) {
		m.pull(t, databases)
		cells = append(cells, m.translate(t, pulled)...)
	}
	step("translated")

	if !*onlyTranslate {
		m.build(t, cells)
		step("built")
		m.run(t, databases, cells)
		step("ran")
	}
	report(t, cells, m.dir)
	checkRecord(t, cells)
}

// hasServer skips in a subtest, so that the output says what was left out.
func hasServer(t *testing.T, engine testdb.Engine) (found bool) {
	t.Run(string(engine), func(t *testing.T) {
		testdb.Require(t, engine)
		found = true
	})
	return found
}

// sampledUnits is how many of each engine's units are in the sample.
const sampledUnits = 6

func chooseUnits(engine testdb.Engine) []*unit {
	isLeftOut := func(u *unit) bool {
		matches := enginePattern.matches(string(u.engine)) && columnPattern.matches(u.column.name) &&
			typePattern.matches(u.name) && formPattern.matches(string(u.form))
		hasOperation := slices.ContainsFunc(u.operations, func(o operation) bool { return opPattern.matches(o.name) })
		return u.engine != engine || !matches || !hasOperation || !u.inThisGo()
	}
	units := slices.DeleteFunc(matrixUnits(), isLeftOut)
	if isSample() {
		rand.New(rand.NewPCG(*seed, 0)).Shuffle(len(units), func(i, j int) { units[i], units[j] = units[j], units[i] })
		units = units[:sampledUnits]
	}
	return append(units, slices.DeleteFunc(scenarioUnits(), isLeftOut)...)
}

// chosenOperations always has readAll, which writes need.
func (u *unit) chosenOperations() []operation {
	return slices.DeleteFunc(slices.Clone(u.operations), func(o operation) bool { return o.name != readAll.name && !opPattern.matches(o.name) })
}
