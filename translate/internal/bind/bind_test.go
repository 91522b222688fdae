package bind_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/gosrc"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/testsql"
	"github.com/linqvet/linqvet/translate/tree"
)

// These cases show the statement as the binder leaves it.
func TestNaiveSQL(t *testing.T) {
	cases.Run(t, "testdata/naive.txtar", func(t *testing.T, input string) string {
		return testsql.Statement(t, input, plan.Options{Stages: true}).Stages["bound"]
	})
}

// These show the simplified SQL, which is shorter to read, and what is left to Go; or else the findings.
func TestBinding(t *testing.T) {
	for _, topic := range []string{"values", "order", "groups", "projector"} {
		t.Run(topic, func(t *testing.T) {
			cases.Run(t, filepath.Join("testdata", topic+".txtar"), func(t *testing.T, input string) string {
				q := testsql.Query(t, input, plan.Options{})
				if len(q.Statements) == 0 {
					return testsql.Findings(q)
				}
				s := q.Statements[0]
				if topic != "projector" {
					return s.SQL.Preview().SQL
				}
				return fmt.Sprintf("%s\nprojector: %s\nin Go: %s", s.SQL.Preview().SQL, describe(s.Projector), strings.Join(s.InGo, "; "))
			})
		})
	}
}

// describe returns a projector as Go, with col0, col1, … for the fetched columns.
func describe(projector tree.Expr) string {
	var p gosrc.Printer
	named := tree.Rewrite(projector, func(e tree.Expr) tree.Expr {
		if column, ok := e.(*tree.Column); ok {
			return tree.RefTo(&tree.Var{Name: fmt.Sprint("col", column.Index), Type: column.Type})
		}
		return e
	})
	return strings.Join(strings.Fields(p.Print(named)), " ")
}
