package format_test

import (
	"cmp"
	"fmt"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsql"
	"github.com/linqvet/linqvet/translate/internal/dialect"
	"github.com/linqvet/linqvet/translate/internal/format"
	"github.com/linqvet/linqvet/translate/internal/sqlir"
)

func TestPreviews(t *testing.T) {
	cases.Run(t, "testdata/previews.txtar", func(t *testing.T, input string) string {
		return testsql.Statement(t, input, plan.Options{}).SQL.Preview().SQL
	})
}

// These cases show statements that can really run, from the one with no optional part on.
func TestDynamicClauses(t *testing.T) {
	cases.Run(t, "testdata/dynamic.txtar", func(t *testing.T, input string) string {
		var lines []string
		for _, sample := range testsql.Statement(t, input, plan.Options{}).SQL.Samples() {
			lines = append(lines, strings.Join(strings.Fields(sample.SQL), " "))
		}
		return strings.Join(lines, "\n")
	})
}

// These cases show which runs of a statement are marked as not to be reused.
func TestSingleUse(t *testing.T) {
	cases.Run(t, "testdata/singleuse.txtar", func(t *testing.T, input string) string {
		text := testsql.Statement(t, input, plan.Options{}).SQL
		return fmt.Sprintf("static: %t\nmarked: %q", text.Static(), marks(text.Fragments, "always"))
	})
}

// marks says, for each plan.SingleUse among fragments, which runs have it.
func marks(fragments []plan.Fragment, runs string) []string {
	var found []string
	for _, f := range fragments {
		switch f := f.(type) {
		case plan.SingleUse:
			found = append(found, runs)
		case *plan.List:
			found = append(found, marks(f.Body, runs)...)
		case *plan.Each:
			found = append(found, marks(f.Body, "in the loop")...)
		case *plan.When:
			for _, c := range f.Cases {
				found = append(found, marks(c.Body, cmp.Or(c.Guard.Text, runs))...)
			}
		}
	}
	return found
}

func TestTooLongAStatementIsRefused(t *testing.T) {
	defer func() {
		if r := recover(); r != (sqlir.TooLarge{}) {
			t.Errorf("got the panic %v, want TooLarge", r)
		}
	}()
	long := sqlir.NewOutput("long", sqlir.NewLiteral(sqlir.Text, strings.Repeat("x", format.MaxSize)))
	format.Statement(&sqlir.Read{Query: &sqlir.Select{Columns: []sqlir.Output{long}}}, dialect.Lookup(dialect.Default))
}
