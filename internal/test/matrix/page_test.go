package matrix

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/testdb"
)

const (
	pageFile   = "../../../docs/column-types.md"
	pageMarker = "<!-- The rest is generated from internal/test/matrix by make generate. -->\n"
)

const pageLegend = `
## What is tested

` + "`make test-matrix`" + ` runs every operation on every row of these tables; [Conformance](conformance.md#the-matrix-of-column-types) has the method.
Each Go type also stands for its nullable forms. Types of the package ` + "`values`" + ` are
[the tests' own](../internal/test/matrix/values/values.go): Scanners and Valuers of each habit, and documents.
A finding is named by its [operation](../internal/test/matrix/family_test.go), and is one even with a catalog.
`

var engineTitles = map[testdb.Engine]string{sqlite: "SQLite", postgres: "PostgreSQL", mysql: "MySQL and MariaDB"}

func TestPage(t *testing.T) {
	old, err := os.ReadFile(pageFile)
	check(t, err)
	handWritten, _, found := strings.Cut(string(old), pageMarker)
	if !found {
		t.Fatalf("%s lacks the line %s", pageFile, pageMarker)
	}
	page := handWritten + pageMarker + pageLegend
	r := readRecord(t)
	units := matrixUnits()
	for _, engine := range testdb.Engines {
		page += "\n## " + engineTitles[engine] + "\n\n| Column | Go types | Needs a catalog | Findings |\n|---|---|---|---|\n"
		for _, c := range columns[engine] {
			page += pageRows(c, slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return u.engine != engine || u.column.name != c.name }), r)
		}
	}
	switch {
	case page == string(old):
	case *updateFiles:
		check(t, os.WriteFile(pageFile, []byte(page), 0o666))
	default:
		t.Errorf("%s is stale; run make generate", pageFile)
	}
}

// pageRows gives one row to the Go types of a column that behave alike.
func pageRows(c column, units []*unit, r record) string {
	var behaviours []string
	types := map[string][]string{}
	for name := range strings.FieldsSeq(c.plain + " " + c.pulled) {
		ofType := slices.DeleteFunc(slices.Clone(units), func(u *unit) bool { return u.name != name })
		behaviour := catalogCell(ofType[0]) + " | " + findingsCell(ofType, r)
		if types[behaviour] == nil {
			behaviours = append(behaviours, behaviour)
		}
		types[behaviour] = append(types[behaviour], typeCell(goTypes[name]))
	}
	var rows string
	for _, behaviour := range behaviours {
		rows += fmt.Sprintf("| %s | %s | %s |\n", columnCell(c), strings.Join(types[behaviour], ", "), behaviour)
	}
	return rows
}

func columnCell(c column) string {
	text := "no type"
	if c.sqlType != "" {
		text = "`" + c.sqlType + "`"
	}
	if c.holds != "" {
		text += ": " + c.holds
	}
	if c.shape != ordinary {
		text += ", in a " + string(c.shape)
	}
	return text
}

func typeCell(t *goType) string {
	switch {
	case t.needsGo != "":
		return "Go " + strings.TrimPrefix(t.needsGo, "go") + "'s `" + strings.TrimPrefix(t.expr, "std") + "`"
	case t.tag != "":
		return "`" + t.expr + "` tagged `" + t.tag + "`"
	}
	return "`" + t.expr + "`"
}

func catalogCell(u *unit) string {
	switch {
	case u.needsCatalog:
		return "yes"
	case u.column.ownForm:
		return "only as the key of an `Upsert`"
	case u.column.otherZone && u.tidy != nil:
		return "only beside a `" + u.tidy.sqlType(u.engine) + "`"
	}
	return "no"
}

// findingsCell lists the operations that are refused in any form.
func findingsCell(units []*unit, r record) string {
	var names []string
	all := true
	for _, u := range units {
		refused := r.refusedIn(u)
		names = append(names, refused...)
		all = all && len(refused) == len(u.operations)
	}
	if all {
		return "all"
	}
	slices.Sort(names)
	return cmp.Or(strings.Join(slices.Compact(names), ", "), "none")
}
