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
	"github.com/linqvet/linqvet/internal/test/conformance/randquery"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random query; the others count up from it")
	queries   = flag.Uint64("queries", 300, "the number of random queries")
)

const (
	batchSize   = 1000
	mostRefused = 0.02
)

var dialects = []string{"sqlite", "postgres", "mysql"}

func TestRandom(t *testing.T) {
	t.Parallel()
	refused := map[string]int{}
	wanted := must(regexp.Compile(*only))(t)
	for from, end := *firstSeed, *firstSeed+*queries; from < end; from += batchSize {
		to := min(from+batchSize, end)
		t.Run(fmt.Sprintf("%d-%d", from, to-1), func(t *testing.T) {
			sources := map[string]string{}
			for seed := from; seed < to; seed++ {
				if name := fmt.Sprint("random", seed); wanted.MatchString(name) {
					sources[name] = must(randquery.Function(seed))(t)
				}
			}
			if len(sources) == 0 {
				return
			}
			m := newModule(t, "schema.go", "records.go", "rows.go", "data.go", "corpus_test.go")
			m.write(t, "random.go", randomFile(sources))
			_, plans := m.plans(t)
			for _, f := range plans.Functions {
				if f.Method != nil && f.Findings.Blocks() {
					avoidRefusals(t, f, sources, refused)
				}
			}
			m.write(t, "random.go", randomFile(sources))
			m.build(t)
			m.test(t, "-brief")
		})
	}
	for _, dialect := range dialects {
		rate := float64(refused[dialect]) / float64(*queries)
		t.Logf("%s refuses %d of %d queries (%.2f%%)", dialect, refused[dialect], *queries, 100*rate)
		if rate >= mostRefused {
			t.Errorf("%s refuses too many", dialect)
		}
	}
}

// avoidRefusals moves f to a schema of those dialects that can express it.
func avoidRefusals(t *testing.T, f *plan.Function, sources map[string]string, refused map[string]int) {
	onlyDialects := true
	for _, found := range f.Findings {
		if found.Code == finding.Internal {
			t.Errorf("%s\n%s", found.Message, sources[f.Name])
		} else if !found.Strict {
			t.Logf("%s: %s [%s]", f.Name, found.Message, found.Code)
		}
		onlyDialects = onlyDialects && (found.Strict || found.Code == finding.Dialect)
	}
	if !onlyDialects {
		t.Log(sources[f.Name])
	}
	var able []string
	for _, dialect := range dialects {
		lacks := func(q *plan.Query) bool {
			return !slices.ContainsFunc(q.Statements, func(s *plan.Statement) bool { return s.Dialect == dialect })
		}
		if onlyDialects && !slices.ContainsFunc(f.Queries, lacks) {
			able = append(able, dialect)
		} else {
			refused[dialect]++
		}
	}
	if len(able) == 0 {
		delete(sources, f.Name)
		return
	}
	schema := "Only" + strings.Join(able, "")
	sources[f.Name] = strings.Replace(sources[f.Name], "(db DB", "(db "+schema, 1)
	sources[schema] = fmt.Sprintf(`//linq:dialect %s
//linq:prefix %s
type %[2]s struct {
	Customers linq.Table[Customer]
	Orders    linq.Table[Order]
	Samples   linq.Table[Sample]
	Gadgets   linq.Table[Gadget]
	Marks     linq.Table[Mark]
	Blanks    linq.Table[Blank]
	Voids     linq.Table[Void]
}
`, strings.Join(able, " "), schema)
}

func randomFile(sources map[string]string) string {
	var body strings.Builder
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		body.WriteString(sources[name] + "\n")
	}
	return goFile(body.String())
}
