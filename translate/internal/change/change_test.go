package change_test

import (
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsql"
)

func TestPlans(t *testing.T) {
	cases.Run(t, "testdata/plans.txtar", func(t *testing.T, input string) string {
		q := testsql.Query(t, input, plan.Options{})
		if len(q.Statements) == 0 {
			return testsql.Findings(q)
		}
		s := q.Statements[0]
		if s.Write.Steps != nil {
			return s.SQL.Preview().SQL + "\nfound by:\n" + s.Write.Steps.Find.Preview().SQL
		}
		if s.Write.Count.Fragments == nil {
			return s.SQL.Preview().SQL
		}
		return s.SQL.Preview().SQL + "\ncounted by:\n" + s.Write.Count.Preview().SQL
	})
}
