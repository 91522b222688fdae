package dialect

import (
	"flag"
	"os"
	"path"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the manual's page of functions")

const introduction = `# Functions

<!-- Generated from translate/internal/dialect by make generate. -->

These Go functions have SQL. {0} is the first argument, or the receiver; {0:name} is that argument
converted, to bytes or to a 64-bit number for example. Any other function can run in the last projection, be
inlined, or get SQL from [//linq:sql](directives.md#linqsql).

An arrow stands for the cell to its left. Those marked † run in Go when they stand in the last projection, ` + `because [their SQL may differ](differences.md).
`

// sqlOf returns the whole template of a function, or "" if it has none.
func sqlOf(d *Dialect, f Function) string {
	expander := compiler{given: &d.templates}
	return expander.expand(expander.textOf(string(f.Name)))
}

// describe returns a cell of the page.
func describe(f Function, sql string) string {
	const longest = 90
	switch {
	case f.means != "":
		return f.means
	case f.Operator != 0:
		return "`{0} " + f.Operator.String() + " {1}`"
	case f.ThreeWay:
		return "-1, 0 or 1, by `CASE`"
	case sql == "":
		return "**a finding**, except in the last projection"
	case len(sql) > longest:
		return "`" + strings.ReplaceAll(strings.ToValidUTF8(sql[:longest], ""), "|", `\|`) + "`…"
	default:
		return "`" + strings.ReplaceAll(sql, "|", `\|`) + "`"
	}
}

func TestFunctionsPage(t *testing.T) {
	page := introduction + "\n| Go | " + strings.Join(Names(), " | ") + " |\n|---|" + strings.Repeat("---|", len(Names())) + "\n"
	for _, f := range functions {
		cells := []string{"`" + path.Base(string(f.Name)) + "`"}
		if f.Inexact {
			cells[0] += " †"
		}
		previous := ""
		for i, name := range Names() {
			sql := sqlOf(Lookup(name), f)
			if i > 0 && sql == previous {
				cells = append(cells, "←")
			} else {
				cells = append(cells, describe(f, sql))
			}
			previous = sql
		}
		page += "| " + strings.Join(cells, " | ") + " |\n"
	}
	const file = "../../../docs/functions.md"
	if *update {
		if err := os.WriteFile(file, []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if old, _ := os.ReadFile(file); string(old) != page {
		t.Error("docs/functions.md is out of date; run make generate")
	}
}
