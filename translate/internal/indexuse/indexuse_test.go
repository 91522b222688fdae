package indexuse_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsql"
)

// A case shows each form of its statement, and what that compares.
func TestFilters(t *testing.T) {
	cases.Run(t, "testdata/filters.txtar", func(t *testing.T, input string) string {
		s := testsql.Statement(t, input, plan.Options{})
		var out strings.Builder
		for _, form := range s.SQL.Samples() {
			fmt.Fprintln(&out, strings.Join(strings.Fields(form.SQL), " "))
			for _, filter := range s.Filters {
				describe(&out, filter, "equality", filter.Equal, form)
				describe(&out, filter, "range", filter.Range, form)
			}
		}
		return out.String()
	})
}

func describe(out *strings.Builder, filter plan.Filter, how string, columns []string, form plan.Rendered) {
	if filter.Inner {
		how = "inner " + how
	}
	for _, column := range columns {
		withValue, withColumn := filter.Compares(column, form)
		if withValue {
			fmt.Fprintf(out, "  %s.%s: %s with a value\n", filter.Table, column, how)
		}
		if withColumn {
			fmt.Fprintf(out, "  %s.%s: %s with a column\n", filter.Table, column, how)
		}
	}
}
