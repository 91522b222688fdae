package transform_test

import (
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/translate/internal/transform"
	"github.com/linqvet/linqvet/translate/tree"
)

const table = `
type DB struct{ Rows linq.Table[Row] }

type Row struct {
	A, B  int
	F     float64
	N     sql.NullString
	At    time.Time
	D     time.Duration
	Valid bool
	P     decimal.Decimal
}`

func TestRules(t *testing.T) {
	fired := map[string]bool{}
	ranAll := cases.Run(t, "testdata/rules.txtar", func(t *testing.T, lambda string) string {
		name, _, _ := strings.Cut(path.Base(t.Name()), ":")
		i := slices.IndexFunc(transform.Builtin, func(rule transform.Rule) bool { return rule.Name == name })
		if i < 0 {
			t.Fatalf("there is no rule %s", name)
		}
		query := stagetest.Run(t, "evaluate", "func f(db DB) { linq.Select(db.Rows, "+lambda+") }"+table).Queries()[0]
		before := query.(*tree.Call).Args[1].(*tree.Lambda).Value
		after := transform.Query(before, transform.Builtin[i:i+1])
		if after == before {
			return "unchanged"
		}
		fired[name] = true
		return stagetest.Expr(before) + "\n=> " + stagetest.Expr(after)
	})
	for _, rule := range transform.Builtin {
		if ranAll && !fired[rule.Name] {
			t.Errorf("testdata/rules.txtar has no case that %s changes", rule.Name)
		}
	}
}
