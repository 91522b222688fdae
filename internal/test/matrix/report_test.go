package matrix

import (
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/matrix/runner"
)

// A failure is a wrong result or an error.
type failure struct {
	runner.Failure
	target string // or "" if the cell never ran
}

func (c *cell) fail(message string) {
	c.failures = append(c.failures, failure{Failure: runner.Failure{Error: message}})
}

func (c *cell) outcome() string {
	switch {
	case c.failures != nil && c.failures[0].Error == "":
		return "wrong"
	case c.failures != nil:
		return "error"
	case c.refusal != "":
		return "refused"
	case !c.mustBeRight() || *onlyTranslate:
		return "generated"
	}
	return "right"
}

// mostRefused is the share of the cells, with a catalog, that the full matrix may not refuse.
const mostRefused = 0.10

// report fails the test for failed cells, and for too many refused ones.
func report(t *testing.T, cells []*cell, dir string) {
	outcomes := map[string]tally{}
	var failed, refused []*cell
	total := 0
	totalRefused := 0
	for _, c := range cells {
		key := string(c.unit.engine) + " " + string(c.mode)
		if outcomes[key] == nil {
			outcomes[key] = tally{}
		}
		outcomes[key][c.outcome()]++
		if c.failures != nil {
			failed = append(failed, c)
		} else if c.refusal != "" && c.mustBeRight() {
			refused = append(refused, c)
		}
		if c.mode == pulled && c.unit.scenario == "" {
			total++
			if c.refusal != "" {
				totalRefused++
			}
		}
	}
	for _, key := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%s: %s", key, outcomes[key].top(len(outcomes[key])))
	}
	t.Logf("%d of %d cells are refused with a catalog", totalRefused, total)
	if *full && !isNarrowed() && total > 0 && float64(totalRefused) >= mostRefused*float64(total) {
		t.Errorf("%.0f%% or more of the cells are refused", 100*mostRefused)
	}

	failures := describeGroups(failed)
	if *keep != "" {
		check(t, os.WriteFile(filepath.Join(dir, "failures.txt"), []byte(strings.Join(failures, "\n")), 0o666))
		check(t, os.WriteFile(filepath.Join(dir, "refusals.txt"), []byte(strings.Join(describeGroups(refused), "\n")), 0o666))
	}
	if failed != nil {
		t.Errorf("%d cells fail, in %d groups:\n%s", len(failed), len(failures), strings.Join(failures[:min(len(failures), *groupLimit)], ""))
	}
}

// A tally counts names.
type tally map[string]int

// top lists the n commonest names.
func (t tally) top(n int) string {
	names := slices.SortedFunc(maps.Keys(t), func(a, b string) int { return cmp.Or(t[b]-t[a], strings.Compare(a, b)) })
	text := strings.Join(mapped(names[:min(n, len(names))], func(name string) string { return fmt.Sprintf("%s×%d", name, t[name]) }), " ")
	if len(names) > n {
		text += fmt.Sprintf(" and %d more", len(names)-n)
	}
	return text
}

// particulars are the parts of a message that differ between like failures.
var particulars = regexp.MustCompile(`(?i)\bcell\w+|\bt_\w+|"(\\.|[^"])*"|'[^']*'|\$?\b\d{1,3}\b|(?s:\n.*)|cannot translate .*?: `)

// likeness is what like failures have in common: an error's words, or else the column and Go type.
func (c *cell) likeness() string {
	message := c.refusal
	if c.failures != nil {
		message = c.failures[0].Error
	}
	if message == "" {
		return fmt.Sprint(c.unit.engine, c.unit.column.name, c.unit.name)
	}
	return string(c.unit.engine) + particulars.ReplaceAllString(message, "_")
}

// describeGroups describes each group of like cells, the largest first.
func describeGroups(cells []*cell) []string {
	groups := map[string][]*cell{}
	for _, c := range cells {
		groups[c.likeness()] = append(groups[c.likeness()], c)
	}
	keys := slices.SortedFunc(maps.Keys(groups), func(a, b string) int { return cmp.Or(len(groups[b])-len(groups[a]), strings.Compare(a, b)) })
	return mapped(keys, func(key string) string { return describeGroup(groups[key]) })
}

// describeGroup says what the cells are, and shows the one with the shortest Go.
func describeGroup(cells []*cell) string {
	pairs := tally{}
	operations := tally{}
	settings := tally{}
	for _, c := range cells {
		pairs[c.unit.column.name+"/"+c.unit.name]++
		operations[c.op.name]++
		settings[string(c.unit.form)]++
		settings[string(c.mode)]++
		for _, f := range c.failures {
			settings[f.target]++
		}
	}
	delete(settings, "")
	c := slices.MinFunc(cells, func(a, b *cell) int { return len(a.unit.source(a.op)) - len(b.unit.source(b.op)) })
	f := failure{Failure: runner.Failure{Error: c.refusal}}
	if c.failures != nil {
		f = c.failures[0]
	}
	var b strings.Builder
	fmt.Fprintf(&b, "== %d %s on %s: %s\n", len(cells), c.outcome(), c.unit.engine, pairs.top(8))
	line := func(label, text string) {
		if text != "" {
			fmt.Fprintf(&b, "%7s %.900s\n", label, strings.Join(strings.Fields(text), " "))
		}
	}
	line("ops", operations.top(14))
	line("in", settings.top(len(settings)))
	line("cell", fmt.Sprintf("%s %s %s %s (%s)", c.unit, c.op.name, c.mode, f.target, c.unit.column.sqlType))
	line("go", c.unit.source(c.op))
	line("args", f.Args)
	for _, statement := range f.SQL[max(0, len(f.SQL)-8):] {
		line("sql", statement)
	}
	line("error", f.Error)
	got, want := differingParts(f.Got, f.Want)
	line("got", got)
	line("want", want)
	return b.String()
}

// differingParts leaves out most of a long start and a long end that two results share.
func differingParts(got, want string) (string, string) {
	const context = 6 // in words
	a := strings.Split(got, " ")
	b := strings.Split(want, " ")
	shorter := min(len(a), len(b))
	start := 0
	for start < shorter && a[start] == b[start] {
		start++
	}
	end := 0
	for start+end < shorter && a[len(a)-1-end] == b[len(b)-1-end] {
		end++
	}
	shorten := func(words []string) string {
		if end > 2*context {
			words = append(words[:len(words)-end+context], "…")
		}
		if start > 2*context {
			words = append([]string{"…"}, words[start-context:]...)
		}
		return strings.Join(words, " ")
	}
	return shorten(a), shorten(b)
}
