// Package testsql compiles the short queries that the tests of the SQL stages are written in.
//
// An input is Go statements on the schema [testsrc.Shop], which may use the
// parameters db, n, id, s, flag, at and ids. A first line "// postgres" or
// "// mysql" names the dialect. Declarations may follow, after a blank line.
package testsql

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

const signature = "func query(db Shop, n int, id int64, s string, flag bool, at time.Time, ids []int64)"

// Query compiles an input, with the checker on, and returns its last query. That may have findings.
func Query(t *testing.T, input string, opts plan.Options) *plan.Query {
	t.Helper()
	opts.Check = true
	opts.Dialect = translate.Dialects()[0]
	firstLine, _, _ := strings.Cut(input, "\n")
	if name, ok := strings.CutPrefix(firstLine, "// "); ok && slices.Contains(translate.Dialects(), name) {
		opts.Dialect = name
	}
	body, declarations, _ := strings.Cut(input, "\n\n")
	source := testsrc.Snippet(t, "\n"+signature+" {\n"+body+"\n}\n"+declarations+"\n"+testsrc.Shop)
	for _, f := range translate.Compile(testsrc.Check(t, source), opts).Functions {
		if f.Name == "query" && len(f.Queries) > 0 {
			return slices.MaxFunc(f.Queries, func(a, b *plan.Query) int { return cmp.Compare(a.End, b.End) })
		}
	}
	t.Fatal("the input has no query")
	return nil
}

// Statement is like [Query], but returns the statement, and fails the test if there is none.
func Statement(t *testing.T, input string, opts plan.Options) *plan.Statement {
	t.Helper()
	q := Query(t, input, opts)
	if len(q.Statements) == 0 {
		t.Fatalf("the query has no statement:\n%s", Findings(q))
	}
	return q.Statements[0]
}

// Findings returns a line for each finding of q.
func Findings(q *plan.Query) string {
	var lines strings.Builder
	for _, f := range q.Findings {
		lines.WriteString(f.Message + " [" + string(f.Code) + "]\n")
	}
	return lines.String()
}
