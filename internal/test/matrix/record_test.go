package matrix

import (
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
)

// recordFile has a line for each unit with cells that are refused with a catalog.
// It lets the manual's page be written without a server.
const recordFile = "testdata/refused.txt"

// A record maps a unit to the set of its refused operations.
type record map[string]map[string]bool

func readRecord(t *testing.T) record {
	text, err := os.ReadFile(recordFile)
	check(t, err)
	r := record{}
	for line := range strings.Lines(string(text)) {
		unit, operations, _ := strings.Cut(line, ": ")
		for name := range strings.FieldsSeq(operations) {
			r.set(unit, name, true)
		}
	}
	return r
}

func (r record) set(unit, operation string, isRefused bool) {
	if r[unit] == nil {
		r[unit] = map[string]bool{}
	}
	r[unit][operation] = isRefused
}

// refusedIn returns the names of the unit's refused operations.
func (r record) refusedIn(u *unit) []string {
	var names []string
	for _, o := range u.operations {
		if r[u.String()][o.name] {
			names = append(names, o.name)
		}
	}
	return names
}

// checkRecord compares the cells with the record, or under -update records them.
func checkRecord(t *testing.T, cells []*cell) {
	r := readRecord(t)
	stale := map[string]bool{}
	for _, c := range cells {
		isRefused := c.refusal != ""
		if c.mode == pulled && c.unit.scenario == "" && r[c.unit.String()][c.op.name] != isRefused {
			stale[c.unit.String()] = true
			r.set(c.unit.String(), c.op.name, isRefused)
		}
	}
	if !*updateFiles {
		if len(stale) > 0 {
			t.Errorf("%s is stale for %d units, such as %s; run make generate-matrix", recordFile, len(stale), slices.Min(slices.Collect(maps.Keys(stale))))
		}
		return
	}
	var b strings.Builder
	for _, u := range matrixUnits() {
		if names := r.refusedIn(u); names != nil {
			b.WriteString(u.String() + ": " + strings.Join(names, " ") + "\n")
		}
	}
	check(t, os.WriteFile(recordFile, []byte(b.String()), 0o666))
}
