package translate_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/linqvet/linqvet/internal/base/finding"
	"github.com/linqvet/linqvet/internal/base/plan"
	"github.com/linqvet/linqvet/internal/test/testsrc"
	"github.com/linqvet/linqvet/translate"
)

// levels repeats a format with the numbers i and i-1, for i from 1 to n.
func levels(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&b, format+"\n", i, i-1)
	}
	return b.String()
}

func where(test string) string {
	return "func bad(db Shop) { db.Customers.Where(func(c Customer) bool {\n" + test + "\n}) }\n"
}

// Past a limit the result is a finding, and the next query is still checked.
// The cap is on bytes allocated, which bounds time too and does not depend on the machine.
func TestLimits(t *testing.T) {
	const maxAllocated = 400 << 20
	for name, tt := range map[string]struct {
		source  string
		allowed bool
	}{
		"doubling helpers": {source: "func f0(n int64) int64 { return n }\n" +
			levels(40, "func f%d(n int64) int64 { return f%d(n) + f%[2]d(n) }") + where("return f40(c.ID) > 0")},
		"doubling query helpers": {source: "type Q = linq.Query[Order]\nfunc f0(q Q) Q { return q.Skip(1) }\n" +
			levels(40, "func f%d(q Q) Q { return f%d(f%[2]d(q)) }") + "func bad(db Shop) { f40(db.Orders) }"},
		"doubling closures": {source: "func bad(db Shop) {\np0 := func(c Customer) bool { return c.ID > 0 }\n" +
			levels(40, "p%d := func(c Customer) bool { return p%d(c) && p%[2]d(c) }") + "db.Customers.Where(p40)\n}"},
		"doubling variables": {source: where("v0 := c.ID\n" + levels(40, "v%d := v%d + v%[2]d") + "return v40 > 0")},
		"doubling structs": {source: "func bad(db Shop) { linq.Select(db.Customers, func(c Customer) int64 {\nv0 := c.ID\n" +
			levels(40, "v%d := max(v%d, v%[2]d-1)") + "return v40\n}).Distinct() }"},
		"doubling queries": {source: "func bad(db Shop) {\nq0 := db.Orders\n" + levels(40, "q%d := q%d.Concat(q%[2]d)") + "q40.Count()\n}"},
		"doubling subqueries": {source: "func bad(db Shop) { db.Customers.Where(func(c Customer) bool {\nn0 := c.ID\n" +
			levels(40, "n%d := linq.Sum(db.Orders, func(o Order) int64 { return o.ID + n%d*n%[2]d })") + "return n40 > 0 }) }"},
		"doubling branches": {source: where(levels(60, "if c.ID > %d { if c.Name == \"%d\" { return true } }") + "return false")},
		"variants":          {source: "func bad(db Shop, n int) {\nq := db.Orders\n" + levels(40, "if n > %d+%d { q = q.Distinct() }") + "q.Count()\n}"},
		"deep helpers":      {source: "func f0(n int64) int64 { return n }\n" + levels(150, "func f%d(n int64) int64 { return f%d(n) }") + where("return f150(c.ID) > 0")},
		"deep operators":    {source: where("return " + strings.Repeat("-(", 10_000) + "c.ID" + strings.Repeat(")", 10_000) + " > 0")},
		"long text":         {source: where(`return c.Name == "` + strings.Repeat("x", 2<<20) + `"`)},
		"deep parentheses":  {source: where("return " + strings.Repeat("(", 10_000) + "c.ID" + strings.Repeat(")", 10_000) + " > 0"), allowed: true},
		"doubling Selects":  {source: "func fine(db Shop) {\nq := linq.Select(db.Orders, func(o Order) int64 { return o.ID })\n" + levels(40, "q = linq.Select(q, func(n int64) int64 { return n + n + %d + %d })") + "q.Slice()\n}", allowed: true},
		"optional filters":  {source: "func fine(db Shop, n int64) {\nq := db.Orders\n" + levels(200, "if n > %d { q = q.Where(func(o Order) bool { return o.ID != %d }) }") + "q.Slice()\n}", allowed: true},
		"conditional parts": {source: where("n := 0\n" + levels(12, "if c.ID > %d { n = %d }") + "return n > 3"), allowed: true},
	} {
		t.Run(name, func(t *testing.T) {
			in := testsrc.Check(t, testsrc.Snippet(t, tt.source+"\nfunc next(db Shop) { db.Orders.Last() }\n"+testsrc.Shop))
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			p := translate.Compile(in, plan.Options{})
			runtime.ReadMemStats(&after)

			want := []finding.Code{finding.Limit, finding.Unordered}
			if tt.allowed {
				want = want[1:]
			}
			if got := slices.Compact(codesOf(p)); !slices.Equal(got, want) {
				t.Errorf("got the findings %v, want %v", got, want)
			}
			if allocated := after.TotalAlloc - before.TotalAlloc; allocated > maxAllocated {
				t.Errorf("allocated %d MiB", allocated>>20)
			}
		})
	}
}
