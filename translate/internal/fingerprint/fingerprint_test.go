package fingerprint_test

import (
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/cases"
	"github.com/linqvet/linqvet/internal/test/stagetest"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

func TestReleasedValues(t *testing.T) {
	cases.Run(t, "testdata/released.txtar", func(t *testing.T, input string) string {
		in := testsrc.Check(t, testsrc.Snippet(t, "\n"+input+testsrc.Shop))
		return translate.Compile(in, plan.Options{Only: stagetest.IsF}).Functions[0].Method.FirstFingerprint()
	})
}

// A pull makes a twin stale only if it changes a column that decided the SQL.
func TestWhatCountsInACatalog(t *testing.T) {
	const source = `
//linq:dialect postgres
type DB struct{ Rows linq.Table[struct{ Name string }] }

//linq:query
func count(db DB) int { return db.Rows.Where(func(r struct{ Name string }) bool { return r.Name == "a" }).Count() }`
	const section = "schema DB postgres version=15.4\n\ntable rows\n\tcolumn name status labels=a,b\n\tcolumn other bigint\n"
	of := func(section string) string {
		in := testsrc.Check(t, testsrc.Snippet(t, source), testsrc.Catalog(section))
		return translate.Compile(in, plan.Options{}).Functions[0].Method.Fingerprint
	}
	for _, tt := range []struct {
		old, new string
		changes  bool
	}{
		{"status labels=a,b", "text", true},
		{"labels=a,b", "labels=b", true},
		{"other bigint", "other text", false},
		{"15.4", "16.1", false},
	} {
		if changed := of(strings.ReplaceAll(section, tt.old, tt.new)) != of(section); changed != tt.changes {
			t.Errorf("%q to %q: changed is %t", tt.old, tt.new, changed)
		}
	}
}

func TestWhatCounts(t *testing.T) {
	const source = `
const floor = 10

//linq:dialect sqlite
type DB struct {
	Rows  linq.Table[Row]
	Other linq.Table[struct{ N int }]
}

type Row struct {
	N    int
	Name string
	Kind Kind
}

type Kind string

//linq:sql lower({0})
func fold(s string) string { return s }

func large(r Row) bool { return r.N > floor && fold(r.Name) != "" }

func pick() int { return 1 }

func zero[T any]() int { return 0 }

//linq:query
func count(db DB, limit int) int {
	return zero[int8]() + db.Rows.Where(large).Where(func(row Row) bool { return row.N < limit+pick() }).Count()
}`
	of := func(source string) string {
		p := translate.Compile(testsrc.Check(t, testsrc.Snippet(t, source)), plan.Options{})
		return p.Functions[len(p.Functions)-1].Method.Fingerprint
	}
	base := of(source)
	for _, tt := range []struct {
		old, new string
		changes  bool
	}{
		{"floor = 10", "floor = 11", true},
		{"r.N > floor", "r.N >= floor", true},
		{"lower({0})", "upper({0})", true},
		{"Name string", "Name string `db:\"title\"`", true},
		{"N    int", "N    int\n\tM int", true},
		{"linq.Table[Row]", "linq.Table[Row] `db:\"lines\"`", true},
		{"dialect sqlite", "dialect sqlite mysql", true},
		{"limit+pick()", "pick()+limit", true},
		{"zero[int8]", "zero[uint8]", true},
		{"limit int)", "limit int, _ ...int)", true},
		{"//linq:query", "// count counts.\n//linq:query", true},
		{"	return zero", "	var unread int8\n	_ = unread\n	return zero", true},
		{"type Kind string", "type Kind string\n\nfunc (*Kind) Scan(any) error { return nil }", true},
		{"limit", "ceiling", false},
		{"const floor", "\n\n// moved\nconst floor", false},
		{"return 1", "return 2", false}, // it is called, not inlined
		{"struct{ N int }", "struct{ M int }", false},
	} {
		if changed := of(strings.ReplaceAll(source, tt.old, tt.new)) != base; changed != tt.changes {
			t.Errorf("%q to %q: changed is %t", tt.old, tt.new, changed)
		}
	}
}
