package translate_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

func TestTheCatalogsEngineShapesTheSQL(t *testing.T) {
	source := testsrc.Snippet(t, `
//linq:dialect mysql
type DB struct{ A, B linq.Table[Row] }

type Row struct{ N int64 }

//linq:query
func common(db DB) linq.Query[Row] { return db.A.Intersect(db.B) }
`)
	fingerprints := map[string]bool{}
	for _, c := range []struct {
		engine                    string
		hasIntersect, isSingleUse bool
	}{
		{"engine=MariaDB version=10.11.19", true, true},
		{"engine=MySQL version=8.0.31", true, false},
		{"engine=MySQL version=8.0.9", false, false},
	} {
		catalog := testsrc.Catalog("schema DB mysql " + c.engine + "\n")
		f := translate.Compile(testsrc.Check(t, source, catalog), plan.Options{Check: true}).Functions[0]
		text := f.Queries[0].Statements[0].SQL
		isSingleUse := slices.Contains(text.Fragments, plan.Fragment(plan.SingleUse{}))
		if sql := text.Preview().SQL; strings.Contains(sql, "INTERSECT") != c.hasIntersect || isSingleUse != c.isSingleUse {
			t.Errorf("on %s single use is %v, for\n%s", c.engine, isSingleUse, sql)
		}
		fingerprints[f.Method.Fingerprint] = true
	}
	if len(fingerprints) != 3 {
		t.Error("a change of engine would not make the method stale")
	}
}
